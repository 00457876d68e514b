//! The life of a document process.

use std::cell::RefCell;
use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Duration;

use quire_protocols::client::quire_document_v1::{Event, QuireDocumentV1};
use quire_protocols::{CHUNK, wire_text};

use crate::storage::{Journal, Storage};
use crate::toolkit::Banner;
use crate::{Error, Printout, Result, Session, Timer, Window};

/// A power cut loses at most this much; and a failed write is tried again this often.
const SYNC_DELAY: Duration = Duration::from_millis(500);

/// A type of document.
///
/// The process is activated once, opened and closed as the user turns to it and away, and then
/// ends. There is no step for saving: whatever is appended to the journal is saved.
pub trait Document: Sized + 'static {
    /// Loads the document. A new one has an empty journal.
    fn activate(session: &Session<Self>, storage: Storage) -> Result<Self>;

    /// Comes on screen, in the window that it returns.
    fn open(&mut self) -> Result<Window<Self>>;

    /// Leaves the screen.
    fn close(&mut self) -> Result<()> {
        Ok(())
    }

    /// Draws the whole document from its storage, with no desktop running.
    fn print(storage: Storage) -> Result<Printout> {
        Err(Error::App(format!(
            "the document in {} cannot be printed",
            storage.directory().display()
        )))
    }
}

enum Step {
    Activate { directory: PathBuf, device: String },
    Open { token: String },
    Close,
    Terminate,
}

/// Runs this process as a document of type `D`, until the user turns away.
pub fn run<D: Document>() -> Result<()> {
    let session = Session::<D>::connect()?;
    let proxy: QuireDocumentV1 =
        session.link.bind("a document must be started by turning to its page")?;
    let next_step = Rc::new(RefCell::new(None));
    let inbox = next_step.clone();
    session.link.listen(&proxy, move |_, event| {
        inbox.replace(match event {
            Event::Activate { directory, device, .. } => Some(Step::Activate {
                directory: OsStr::from_bytes(directory).into(),
                device: device.clone(),
            }),
            Event::Open { token } => Some(Step::Open { token: token.clone() }),
            Event::Close => Some(Step::Close),
            Event::Terminate => Some(Step::Terminate),
            _ => None,
        });
        Ok(())
    });
    live(&session, &next_step).inspect_err(|error| {
        proxy.fail(wire_text(&error.to_string(), CHUNK));
        // The shell must have the reason by the time it sees the exit.
        session.link.finish();
    })
}

fn live<D: Document>(session: &Session<D>, next_step: &RefCell<Option<Step>>) -> Result<()> {
    let has_step = || next_step.borrow().is_some();
    while session.link.dispatch(&mut (), has_step)? {
        if let Some(Step::Activate { directory, device }) = next_step.take() {
            let mut running = Running::activate(session, &directory, &device)?;
            let served = running.serve(next_step);
            let closed = running.close();
            return running.journal.sync().and(served).and(closed);
        }
    }
    Ok(())
}

struct Running<D: Document> {
    session: Session<D>,
    document: D,
    journal: Journal,
    banner: Banner<D>,
    frame: Option<Window<D>>,
    sync: Option<Timer>,
    is_save_failing: bool,
}

impl<D: Document> Running<D> {
    fn activate(session: &Session<D>, directory: &Path, device: &str) -> Result<Self> {
        let storage = Storage::open(directory, device)?;
        let (journal, banner) = (storage.journal(), Banner::new(session));
        let document = D::activate(session, storage)?;
        Ok(Self {
            session: session.clone(),
            document,
            journal,
            banner,
            frame: None,
            sync: None,
            is_save_failing: false,
        })
    }

    fn serve(&mut self, next_step: &RefCell<Option<Step>>) -> Result<()> {
        let link = self.session.link.clone();
        while link.dispatch(&mut self.document, || next_step.borrow().is_some())? {
            match next_step.take() {
                Some(Step::Open { token }) => self.open(&token)?,
                Some(Step::Close) => self.close()?,
                Some(Step::Terminate) => break,
                _ => {}
            }
            self.save();
            link.errors.take().iter().for_each(|error| self.banner.show(&error.to_string()));
            link.commit();
        }
        Ok(())
    }

    fn open(&mut self, token: &str) -> Result<()> {
        let frame =
            self.session.window("document").add(&self.document.open()?).add(&self.banner.window());
        frame.embed(token);
        self.frame = Some(frame);
        Ok(())
    }

    fn close(&mut self) -> Result<()> {
        self.frame.take().map_or(Ok(()), |_| self.document.close())
    }

    /// Writes before the frame that shows the change, and syncs soon after.
    fn save(&mut self) {
        let is_due = self.sync.take_if(|timer| !timer.is_waiting()).is_some();
        match if is_due { self.journal.sync() } else { self.journal.write() } {
            Ok(()) if is_due && std::mem::take(&mut self.is_save_failing) => self.banner.hide(),
            Ok(()) => {}
            Err(error) => {
                self.is_save_failing = true;
                self.banner.show(&format!("Not saved yet, still trying: {error}"));
            }
        }
        if self.sync.is_none() && !self.journal.is_synced() {
            self.sync = Some(self.session.after(SYNC_DELAY, |_| ()));
        }
    }
}
