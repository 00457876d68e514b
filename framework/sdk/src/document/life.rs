//! The life of a document process.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::ffi::OsStr;
use std::io::Write;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::rc::Rc;
use std::time::Duration;

use quire_protocols::client::quire_document_v1::{Event, QuireDocumentV1};
use quire_protocols::document::{TakeSelection, Warn};
use quire_protocols::{CHUNK, wire_text};

use super::saving::Saver;
use super::{Context, Document, Menus, Selection};
use crate::imagepoint::Size;
use crate::objects::notebook::ADDRESS;
use crate::storage::Storage;
use crate::window::Kind;
use crate::{Error, Result, Session};

/// How long a page that is being left waits for its last words to be read.
const LAST_WORDS: Duration = Duration::from_secs(2);

type Steps = RefCell<VecDeque<Step>>;

enum Step {
    Activate { id: String, directory: PathBuf, device: String },
    Open { token: String },
    Close,
    Terminate,
}

/// Runs this process as a document of type `D`, until the user turns away. With the arguments
/// `--print DIRECTORY [WIDTH HEIGHT]` or `--passages DIRECTORY` it writes that document's
/// [printout](crate::Printout::to_bytes) or its passages instead.
pub fn run<D: Document>() -> ExitCode {
    let outcome = match &std::env::args_os().skip(1).collect::<Vec<_>>()[..] {
        [flag, directory, size @ ..] if flag == "--print" => {
            let size: Vec<_> =
                size.iter().filter_map(|length| length.to_str()?.parse().ok()).collect();
            write_out(directory, |storage| match size[..] {
                [width, height] => D::flow(storage, Size::new(width, height))?.to_bytes(),
                _ => D::print(storage)?.to_bytes(),
            })
        }
        [flag, directory] if flag == "--passages" => write_out(directory, |storage| {
            quire_protocols::encode(&D::passages(storage)?)
                .map_err(|error| Error::App(error.to_string()))
        }),
        _ => connect::<D>(),
    };
    outcome
        .inspect_err(|error| eprintln!("quire: {error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn write_out(directory: &OsStr, make: impl FnOnce(Storage) -> Result<Vec<u8>>) -> Result<()> {
    let bytes = make(Storage::read_only(Path::new(directory))?)?;
    std::io::stdout()
        .write_all(&bytes)
        .map_err(|error| Error::App(format!("cannot write the result: {error}")))
}

fn connect<D: Document>() -> Result<()> {
    let absence = "a document must be started by turning to its page: see `quire app install`";
    let session = Session::<D>::connect().map_err(|_| Error::App(absence.to_owned()))?;
    let proxy: QuireDocumentV1 = session.link.bind(absence)?;
    let steps = Rc::new(Steps::default());
    let (inbox, link) = (steps.clone(), session.link.clone());
    session.link.listen(&proxy, move |_, event| {
        inbox.borrow_mut().extend(match event {
            Event::Activate { id, directory, device, .. } => Some(Step::Activate {
                id: id.clone(),
                directory: OsStr::from_bytes(directory).into(),
                device: device.clone(),
            }),
            Event::Open { token } => Some(Step::Open { token: token.clone() }),
            &Event::ExpectSize { width, height } => {
                link.expected_size.set((width as u32, height as u32));
                None
            }
            Event::Close => Some(Step::Close),
            Event::Terminate => Some(Step::Terminate),
            _ => None,
        });
        Ok(())
    });
    live(&session, &proxy, &steps).inspect_err(|error| {
        proxy.fail(wire_text(&error.to_string(), CHUNK));
        // The shell must have the reason by the time it sees the exit.
        session.link.finish();
    })
}

fn live<D: Document>(session: &Session<D>, proxy: &QuireDocumentV1, steps: &Steps) -> Result<()> {
    let has_step = || !steps.borrow().is_empty();
    while session.link.dispatch(&mut (), has_step)? {
        let step = steps.borrow_mut().pop_front();
        if let Some(Step::Activate { id, directory, device }) = step {
            let context = Context::new(session, &id, Storage::open(&directory, &device)?)?;
            let _attendant = super::attendant::attend(session, &context.guests)?;
            let document = context.undo.unrecorded(|| D::activate(&context))?;
            let saver = Saver::new(&context, proxy);
            let has_selection = document.selection() != Selection::None;
            let mut running = Running { context, document, saver, is_open: false, has_selection };
            let served = running.serve(proxy, steps);
            let closed = running.close();
            let context = &running.context;
            let ended = context
                .undo
                .end_step()
                .and_then(|()| context.reverter.carry_out(context.storage()));
            let ended = ended.and(running.outlast_refusals());
            return running.saver.finish(&running.context).and(served).and(closed).and(ended);
        }
    }
    Ok(())
}

struct Running<D: Document> {
    context: Context<D>,
    document: D,
    saver: Saver,
    is_open: bool,
    has_selection: bool,
}

impl<D: Document> Running<D> {
    fn serve(&mut self, proxy: &QuireDocumentV1, steps: &Steps) -> Result<()> {
        let link = self.context.link.clone();
        let has_step = || !steps.borrow().is_empty();
        while has_step() || link.dispatch(&mut self.document, has_step)? {
            let step = steps.borrow_mut().pop_front();
            match step {
                Some(Step::Open { token }) => self.open(proxy, &token)?,
                // It may have changes that the disk refuses, so it must not end over this.
                Some(Step::Close) => match self.close() {
                    Err(Error::App(news)) => self.context.post(ADDRESS, &Warn { news })?,
                    closed => link.errors.borrow_mut().extend(closed.err()),
                },
                Some(Step::Terminate) => break,
                _ => {}
            }
            self.follow_selection()?;
            self.saver.save(&self.context);
            link.errors.take().iter().for_each(|error| self.context.warn(&error.to_string()));
            link.commit(&self.document);
        }
        Ok(())
    }

    /// Changes that the disk refuses would end with the process, so it waits while the desktop lasts.
    fn outlast_refusals(&mut self) -> Result<()> {
        let link = self.context.link.clone();
        while !self.saver.save_at_once(&self.context) {
            link.commit(&self.document);
            if !link.dispatch(&mut self.document, || false)? {
                break;
            }
        }
        Ok(())
    }

    fn follow_selection(&mut self) -> Result<()> {
        let has_selection = self.document.selection() != Selection::None;
        match (std::mem::replace(&mut self.has_selection, has_selection), has_selection) {
            (false, true) => self.context.post(ADDRESS, &TakeSelection {}),
            _ => Ok(()),
        }
    }

    fn open(&mut self, proxy: &QuireDocumentV1, token: &str) -> Result<()> {
        let (context, mut menus) = (&self.context, Menus::standard(&self.context));
        let body = context.window("body").kind(Kind::Document).add(&self.document.open(context)?);
        self.document.menus(&mut menus);
        proxy.set_body(body.edit());
        context.stage.show(&menus.around(context, &body)).embed(token);
        self.is_open = true;
        Ok(())
    }

    fn close(&mut self) -> Result<()> {
        if !std::mem::take(&mut self.is_open) {
            return Ok(());
        }
        let read = self.read_last_words();
        let settled = self.context.stage.settle(&mut self.document, None);
        self.context.stage.root.extract();
        self.context.stage.clear();
        self.document.close().and(settled).and(read)
    }

    /// A page may be turned before what was just written on it has become text.
    fn read_last_words(&mut self) -> Result<()> {
        let (link, stage) = (self.context.link.clone(), self.context.stage.clone());
        let patience = self.context.after(LAST_WORDS, |_| ());
        loop {
            if link.backlog.is_empty() {
                link.backlog.pause.take().map_or(Ok(()), |pause| pause(&mut self.document))?;
                if stage.readings.get() == 0 || !patience.is_waiting() {
                    return Ok(());
                }
            } else if !patience.is_waiting() {
                link.backlog.give_up();
            }
            self.saver.save(&self.context);
            link.commit(&self.document);
            if !link.dispatch(&mut self.document, || false)? {
                return Ok(());
            }
        }
    }
}
