//! Moving and copying between processes: by dragging, and through the clipboard.

use std::any::Any;
use std::cell::Cell;
use std::fs::File;
use std::io::Read;
use std::os::fd::{AsFd, OwnedFd};

use quire_imagepoint::{Point, Rect};
use quire_protocols::client::quire_query_v1::{self, QuireQueryV1};
use quire_protocols::client::quire_window_v1::{Carry as WireCarry, Event};
use quire_protocols::client::quire_windows_v1::{Board, Reception};
use quire_protocols::{LARGEST_SEALED, Parcel, decode, encode, read_sealed_file, sealed_file};
use rustix::event::{PollFd, PollFlags, Timespec, poll};

use crate::link::Link;
use crate::window::Input;
use crate::{Error, Outcome, Result, Session, Window};

/// How long the program that has the clipboard may fall silent.
const PATIENCE: Timespec = Timespec { tv_sec: 10, tv_nsec: 0 };

/// What a drag does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Carry {
    /// The original goes. It starts with a press.
    Move,
    /// The original stays. It starts with a tap and a press.
    Copy,
}

/// What has been dropped on a window. Its places are measured from that window's origin.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Dropped {
    /// What it is.
    pub parcel: Parcel,
    /// Where the pen was lifted.
    pub at: Point,
    /// Where the dragged outline lay then.
    pub bounds: Rect,
    /// Whether it is being moved or copied.
    pub carry: Carry,
    /// It was dragged from this same window, which is then to do all of a move here.
    pub is_own: bool,
    keeps_original: Cell<bool>,
}

impl Dropped {
    /// Makes a move into a copy. Call it if what you take holds less than the original does.
    pub fn keep_original(&self) {
        self.keeps_original.set(true);
    }
}

fn sealed(parcel: &Parcel) -> Result<File> {
    let bytes = encode(parcel).map_err(|error| Error::App(error.to_string()))?;
    if bytes.len() > LARGEST_SEALED {
        return Err(Error::App("more than 64 MiB cannot be moved or copied at once".into()));
    }
    sealed_file(&bytes).map_err(Error::connection)
}

fn on_first_event(
    link: &Link,
    query: &QuireQueryV1,
    hear: impl FnOnce(&mut dyn Any, &quire_query_v1::Event) -> Result<()> + 'static,
) {
    let hear = Cell::new(Some(hear));
    link.listen_once(query, move |app, event| hear.take().map(|hear| hear(app, event)));
}

fn read_pipe(pipe: OwnedFd) -> std::io::Result<Vec<u8>> {
    let (mut pipe, mut bytes, mut block) = (File::from(pipe), Vec::new(), [0; 1 << 16]);
    while bytes.len() <= LARGEST_SEALED {
        if poll(&mut [PollFd::new(&pipe, PollFlags::IN)], Some(&PATIENCE))? == 0 {
            return Err(std::io::Error::other("the program that has it does not answer"));
        }
        match pipe.read(&mut block)? {
            0 => return Ok(bytes),
            count => bytes.extend(&block[..count]),
        }
    }
    Err(std::io::Error::other("it is larger than 64 MiB"))
}

/// The clipboard is that of ordinary programs too. Only the app that the user has last touched or
/// typed in can reach it.
impl<A: 'static> Session<A> {
    /// Puts a parcel on the clipboard, where it outlasts this process.
    pub fn copy(&self, parcel: &Parcel) -> Result<()> {
        self.link.edit().set_clipboard(Board::Clipboard, sealed(parcel)?.as_fd());
        Ok(())
    }

    /// Makes a parcel the primary selection, which ordinary programs paste at a middle click.
    pub fn offer_selection(&self, parcel: &Parcel) -> Result<()> {
        self.link.edit().set_clipboard(Board::Primary, sealed(parcel)?.as_fd());
        Ok(())
    }

    /// Asks the clipboard for the first of these types that it has. `then` gets a parcel with that
    /// form alone, or an empty one.
    pub fn paste<R: Outcome>(
        &self,
        kinds: &[&str],
        then: impl FnOnce(&mut A, Parcel) -> R + 'static,
    ) {
        self.paste_from(Board::Clipboard, kinds, then)
    }

    /// The same for what was last selected, in any program or document.
    pub fn paste_selection<R: Outcome>(
        &self,
        kinds: &[&str],
        then: impl FnOnce(&mut A, Parcel) -> R + 'static,
    ) {
        self.paste_from(Board::Primary, kinds, then)
    }

    fn paste_from<R: Outcome>(
        &self,
        board: Board,
        kinds: &[&str],
        then: impl FnOnce(&mut A, Parcel) -> R + 'static,
    ) {
        let query = self.link.edit().ask_clipboard(board, kinds.join("\n"), &self.link.handle, ());
        let session = self.clone();
        let failure = |error| Error::App(format!("cannot read the clipboard: {error}"));
        on_first_event(&self.link, &query, move |app, event| {
            let quire_query_v1::Event::Contents { kind, file } = event else {
                return crate::link::with_app(app, |app| then(app, Parcel::default()));
            };
            let (parcel, file) = (Parcel::default(), || file.try_clone().map_err(failure));
            match (kind.clone(), read_sealed_file(file()?), file()?) {
                (kind, Ok(bytes), _) => {
                    crate::link::with_app(app, |app| then(app, parcel.with(&kind, bytes)))
                }
                (kind, _, pipe) => session.in_background(
                    move || read_pipe(pipe),
                    move |app, bytes| {
                        then(app, parcel.with(&kind, bytes.map_err(failure)?)).into_result()
                    },
                ),
            }
        });
    }
}

impl<A: 'static> Window<A> {
    /// Turns the contact that this app has now into a drag of a parcel, shown as the outline
    /// `bounds`. When that ends, `then` learns whether to delete the original: whether it was moved,
    /// and another window has taken it.
    pub fn carry<R: Outcome>(
        &self,
        parcel: &Parcel,
        bounds: Rect,
        carry: Carry,
        then: impl FnOnce(&mut A, bool) -> R + 'static,
    ) -> Result<()> {
        let (link, mode) =
            (self.link(), if carry == Carry::Move { WireCarry::Move } else { WireCarry::Copy });
        let [x, y, width, height] = [bounds.left, bounds.bottom, bounds.width(), bounds.height()]
            .map(|length| length as i32);
        let query =
            self.edit().carry(sealed(parcel)?.as_fd(), mode, x, y, width, height, &link.handle, ());
        on_first_event(&link, &query, move |app, event| {
            crate::link::with_app(app, |app| {
                then(app, matches!(event, quire_query_v1::Event::Taken))
            })
        });
        Ok(())
    }

    /// Handles what is dropped on the window, or on anything in it that has refused it. `handler`
    /// returns whether it has taken it.
    pub fn on_drop(&self, handler: impl Fn(&mut A, &Dropped) -> Result<bool> + 'static) -> Self {
        let link = self.link();
        self.input(Input::Drops, true).on_event(move |app, event| {
            let &Event::Dropped {
                serial,
                ref parcel,
                carry,
                own,
                x,
                y,
                left,
                bottom,
                width,
                height,
            } = event
            else {
                return None;
            };
            let parcel = parcel
                .try_clone()
                .and_then(read_sealed_file)
                .ok()
                .and_then(|bytes| decode(&bytes).ok());
            let carry = if matches!(carry.into_result(), Ok(WireCarry::Move)) {
                Carry::Move
            } else {
                Carry::Copy
            };
            let bounds = Rect::new(left.into(), bottom.into(), width.into(), height.into());
            let dropped = Dropped {
                parcel: parcel.unwrap_or_default(),
                at: Point::new(x, y),
                bounds,
                carry,
                is_own: own != 0,
                keeps_original: Cell::new(false),
            };
            let outcome = handler(app, &dropped);
            let reception = match outcome {
                Ok(true) if dropped.keeps_original.get() => Reception::Copied,
                Ok(true) => Reception::Taken,
                _ => Reception::Refused,
            };
            link.edit().end_drop(serial, reception);
            Some(outcome.map(drop))
        })
    }

    /// Handles each move of a drag over a window that [takes drops](Self::on_drop), and with `None`
    /// its leaving.
    pub fn on_carry_over<R: Outcome>(
        &self,
        handler: impl Fn(&mut A, Option<Point>) -> R + 'static,
    ) -> Self {
        self.on_event(move |app, event| match *event {
            Event::CarriedOver { x, y } => Some(handler(app, Some(Point::new(x, y)))),
            Event::CarriedAway => Some(handler(app, None)),
            _ => None,
        })
    }

    /// Handles the window's coming into sight, and its going out of it by being scrolled or hidden.
    pub fn on_exposure<R: Outcome>(&self, handler: impl Fn(&mut A, bool) -> R + 'static) -> Self {
        self.edit().watch_exposure();
        self.on_event(move |app, event| match *event {
            Event::Exposure { exposed } => Some(handler(app, exposed != 0)),
            _ => None,
        })
    }
}
