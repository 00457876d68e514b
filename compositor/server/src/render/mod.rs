//! From the window tree to frames.
//!
//! Tiles are painted off the event loop, one picture at a time. Until a picture is whole the last
//! one stays on screen, and live ink and ordinary surfaces go on being composited over it.

mod mosaic;
mod stage;
mod stats;

use std::sync::{Arc, mpsc};

use calloop::LoopHandle;
use quire_imagepoint::text::Fonts;
use quire_windows::{Picture, Scene, TileCache};
pub use stage::{Stage, Textures};
pub use stats::Stats;

use crate::backend::Backend;
use crate::mode::Mode;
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
    mode: Mode,
    painter: mpsc::Sender<(Scene, Subject)>,
    is_painting: bool,
    picture: Option<(Picture, Subject)>,
    needs_frame: bool,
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
        std::thread::Builder::new().name("painter".to_owned()).spawn(move || {
            let mut cache = TileCache::new(fonts);
            scenes
                .into_iter()
                .try_for_each(|(scene, subject)| finished.send((cache.paint(scene), subject)).ok())
        })?;
        watch(events, pictures, |event, _, state| match event {
            calloop::channel::Event::Msg((picture, subject)) => {
                state.accept_picture(picture, subject)
            }
            calloop::channel::Event::Closed => {
                state.quit(Some(anyhow::anyhow!("the thread that paints tiles has failed")))
            }
        })?;
        Ok(Self {
            backend,
            stats: Stats::default(),
            mode,
            painter,
            is_painting: false,
            picture: None,
            needs_frame: false,
        })
    }

    pub fn mode(&self) -> Mode {
        self.mode
    }

    /// Something other than the tree has changed.
    pub fn invalidate(&mut self) {
        self.needs_frame = true;
    }

    pub fn note_ink(&mut self) {
        self.stats.note_ink();
        self.invalidate();
    }

    /// Whether the last frame shows the tree as it was at `revision` or later.
    pub fn has_shown(&self, revision: u64) -> bool {
        !self.needs_frame
            && self
                .subject()
                .is_some_and(|subject| subject.revision >= revision && subject.mode == self.mode)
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

    pub fn refresh_screen(&mut self) {
        let screen = &mut self.screen;
        let subject = Subject { revision: self.tree.revision(), mode: screen.mode };
        if self.shell.is_up() && !screen.is_painting && screen.subject() != Some(subject) {
            let scene =
                self.tree.scene(subject.mode.screen(), subject.mode.scale, &self.acetate.windows());
            screen.is_painting = screen.painter.send((scene, subject)).is_ok();
        }

        let Some((picture, shown)) = &screen.picture else { return };
        if !screen.needs_frame || shown.mode != screen.mode {
            return;
        }
        screen.needs_frame = false;
        let stage = Stage {
            mode: shown.mode,
            picture,
            acetate: &mut self.acetate,
            programs: &self.programs,
        };
        match screen.backend.draw(stage) {
            Ok(is_new_frame) => screen.stats.note_drawn(is_new_frame),
            Err(error) => self.quit(Some(error)),
        }
        self.schedule_program_frames();
    }

    /// The strokes that the picture holds leave the acetate here, so no frame has both or neither.
    fn accept_picture(&mut self, picture: Picture, subject: Subject) {
        self.acetate.sweep(subject.revision, |window| self.tree.get(window).is_some());
        self.screen.picture = Some((picture, subject));
        (self.screen.is_painting, self.screen.needs_frame) = (false, true);
        self.focus_program();
    }
}
