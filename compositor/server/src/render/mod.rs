//! From the window tree to frames.
//!
//! Tiles are painted off the event loop, one picture at a time. Until a picture is whole the last
//! one stays on screen, and live ink and ordinary surfaces go on being composited over it.

mod composer;
mod cursor;
mod mosaic;
mod stage;
mod stats;
mod stills;
mod trimming;
mod turn;

use std::sync::{Arc, mpsc};

use calloop::LoopHandle;
pub use composer::Composer;
pub use cursor::Shape as CursorShape;
pub use mosaic::{TileRenderer, rectangle};
use quire_imagepoint::text::Fonts;
use quire_imagepoint::{Color, Palette, Tone};
use quire_windows::{Picture, Scene, SystemFont, TileCache, WindowId};
use smithay::utils::Rectangle;
pub use stage::Stage;
pub use stats::Stats;
pub use trimming::hold_freed_memory;

use crate::backend::{Backend, Readiness};
use crate::mode::{Mode, OutputPoint};
use crate::state::{State, watch};

/// What a picture is a picture of.
#[derive(Clone, Copy, PartialEq)]
struct Subject {
    revision: u64,
    mode: Mode,
}

pub struct Screen {
    pub backend: Box<dyn Backend>,
    pub stats: Stats,
    pub stills: stills::Stills,
    mode: Mode,
    painter: mpsc::Sender<(Scene, Subject)>,
    is_painting: bool,
    picture: Option<(Picture, Subject)>,
    needs_frame: bool,
    /// The revision that the last frame shows.
    drawn: Option<u64>,
    cursor: cursor::Cursor,
    turn: Option<turn::Turn>,
    /// It starts with the first picture after this revision.
    next_turn: Option<(u64, turn::Turn)>,
    fonts: Arc<Fonts>,
    /// Wakes the loop when the back end is ready.
    alarm: Option<calloop::RegistrationToken>,
    trimming: Option<calloop::RegistrationToken>,
}

impl Screen {
    pub fn new(
        backend: Box<dyn Backend>,
        mode: Mode,
        fonts: Arc<Fonts>,
        events: &LoopHandle<'static, State>,
    ) -> anyhow::Result<Self> {
        let (painter, scenes) = mpsc::channel();
        let (finished, pictures) = calloop::channel::channel();
        let mut cache = TileCache::new(fonts.clone());
        std::thread::Builder::new().name("painter".to_owned()).spawn(move || {
            scenes.into_iter().try_for_each(|(scene, subject)| {
                finished.send((cache.paint(scene), subject, cache.overspent())).ok()
            })
        })?;
        watch(events, pictures, |event, _, state| match event {
            calloop::channel::Event::Msg((picture, subject, overspent)) => {
                overspent.into_iter().for_each(|owner| state.refuse_slow_drawing(owner));
                state.accept_picture(picture, subject)
            }
            calloop::channel::Event::Closed => {
                state.quit(Some(anyhow::anyhow!("the thread that paints tiles has failed")))
            }
        })?;
        Ok(Self {
            backend,
            stats: Stats::default(),
            stills: stills::Stills::new(events)?,
            mode,
            painter,
            is_painting: false,
            picture: None,
            needs_frame: false,
            drawn: None,
            cursor: Default::default(),
            fonts,
            turn: None,
            next_turn: None,
            alarm: None,
            trimming: None,
        })
    }

    pub fn mode(&self) -> Mode {
        self.mode
    }

    /// Something other than the tree has changed.
    pub fn invalidate(&mut self) {
        self.needs_frame = true;
    }

    /// A host draws its own cursor.
    pub fn set_cursor(&mut self, at: Option<(CursorShape, OutputPoint)>) {
        self.needs_frame |= self.backend.console().is_some() && self.cursor.set(at);
    }

    /// What is drawn in place of the arrow, if anything.
    pub fn set_arrow(&mut self, shape: Option<CursorShape>) {
        self.needs_frame |= self.cursor.set_arrow(shape) && self.backend.console().is_some();
    }

    pub fn note_ink(&mut self) {
        self.stats.note_ink();
        self.invalidate();
    }

    /// Whether the screen shows the tree as it was at `revision` or later, and no frame is due.
    pub fn has_shown(&self, revision: u64) -> bool {
        self.is_drawn() && self.has_presented(revision)
    }

    /// The same, though the next frame may be due, as it always is while the pen moves.
    pub fn has_presented(&self, revision: u64) -> bool {
        self.drawn >= Some(revision) && !self.backend.is_behind()
    }

    /// Whether the last frame is up to date. It may still be on its way to the screen.
    pub fn is_drawn(&self) -> bool {
        !self.needs_frame && self.subject().is_some_and(|subject| subject.mode == self.mode)
    }

    fn subject(&self) -> Option<Subject> {
        self.picture.as_ref().map(|(_, subject)| *subject)
    }
}

impl State {
    pub fn set_mode(&mut self, mode: Mode) {
        self.screen.mode = mode;
        let (width, height) = mode.logical_size();
        self.tree.resize(width, height);
        self.globals.describe_output(mode);
        self.programs.rescale(&self.globals.output);
    }

    pub fn set_system_font(&mut self, family: &str, size: f64) {
        if !family.is_empty() && !self.screen.fonts.families().contains(&family) {
            let problem =
                format!("the font {family:?} is not installed, so the default one is used");
            self.tell_user(&problem);
            self.session.problem.get_or_insert(problem);
        }
        let fonts = Arc::new(self.screen.fonts.with_system_family(family));
        self.tree.set_system_font(SystemFont { fonts, size });
    }

    pub fn show_turn(&mut self, page: WindowId, is_forward: bool) {
        self.screen.stats.note_turn(self.tree.revision() + 1);
        let (mode, palette) = (self.screen.mode, self.tree.palette());
        let page = self.tree.screen_bounds(page).to_rect();
        let [from, to] = [(page.left, page.top), (page.right, page.bottom)]
            .map(|corner| mode.to_output(corner.into()));
        let page =
            Rectangle::from_extremities((from.0 as i32, from.1 as i32), (to.0 as i32, to.1 as i32));
        if palette != Palette::E_INK && !self.lock.is_locked() {
            let paper = palette.resolve(Color::tone(Tone::Paper));
            self.screen.next_turn =
                Some((self.tree.revision(), turn::Turn::new(page, is_forward, paper)));
        }
    }

    fn animate_turn(&mut self) {
        if let Some(turn) = &mut self.screen.turn {
            turn.step();
            self.screen.invalidate();
            self.after(turn::FRAME, Self::animate_turn);
        }
    }

    pub fn refresh_screen(&mut self) {
        let screen = &mut self.screen;
        screen.needs_frame |=
            screen.turn.take_if(|turn| turn.is_over() || self.control.is_awaited()).is_some();
        let subject = Subject { revision: self.tree.revision(), mode: screen.mode };
        let is_settled = self.shell.is_up() && !self.tree.awaits_layout();
        if is_settled && !screen.is_painting && screen.subject() != Some(subject) {
            let scene =
                self.tree.scene(subject.mode.screen(), subject.mode.scale, &self.acetate.windows());
            screen.is_painting = screen.painter.send((scene, subject)).is_ok();
        }

        if let Some(delay) = self.draw_frame().or_else(|| self.screen.backend.catch_up()) {
            self.screen.alarm.take().into_iter().for_each(|alarm| self.events.remove(alarm));
            self.screen.alarm = self.after(delay, |state| state.screen.alarm = None);
        }
    }

    /// Returns how long to wait, if a frame is due but the back end wants it later.
    fn draw_frame(&mut self) -> Option<std::time::Duration> {
        let screen = &mut self.screen;
        let (picture, shown) = screen
            .picture
            .as_ref()
            .filter(|(_, shown)| screen.needs_frame && shown.mode == screen.mode)?;
        match screen.backend.readiness() {
            Readiness::Now => screen.needs_frame = false,
            Readiness::After(delay) => return Some(delay),
            Readiness::Later => return None,
        }
        let cursor = screen.cursor.sprite(shown.mode.scale, &screen.fonts);
        let stage = Stage {
            mode: shown.mode,
            picture,
            acetate: &mut self.acetate,
            programs: &self.programs,
            turn: screen.turn.as_ref(),
            cursor,
        };
        match screen.backend.draw(stage) {
            Ok(is_new_frame) => {
                screen.drawn = Some(shown.revision);
                screen.stats.note_drawn(is_new_frame, shown.revision);
                self.programs_drawn(is_new_frame);
            }
            Err(error) => self.quit(Some(error)),
        }
        None
    }

    /// The strokes that the picture holds leave the acetate here, so no frame has both or neither.
    fn accept_picture(&mut self, picture: Picture, subject: Subject) {
        self.acetate.sweep(subject.revision, |window| self.tree.get(window).is_some());
        if let Some((_, turn)) =
            self.screen.next_turn.take_if(|(before, _)| *before < subject.revision)
            && self.screen.turn.replace(turn.starting_now()).is_none()
        {
            self.animate_turn();
        }
        self.screen.picture = Some((picture, subject));
        (self.screen.is_painting, self.screen.needs_frame) = (false, true);
        self.trim_memory_later();
    }
}
