//! What an app's windows lie on: its contents, then floating frames, then notes, then bad news.

use std::cell::Cell;

use super::Icon;
use super::theme::THEME;
use crate::link::Link;
use crate::window::{Input, Kind};
use crate::{Align, Axis, Flow, Gesture, Origin, Result, Session, Window};

pub(crate) struct Stage<A> {
    pub root: Window<A>,
    /// The contents, the floating frames, and then each note. Only the last note takes input.
    layers: Window<A>,
    contents: Window<A>,
    pub(super) floats: Window<A>,
    banner: Window<A>,
    news: Window<A>,
    /// That of the field last edited. It is told which button has been pressed, if one has.
    pub(super) unsettled: Cell<Option<Settler<A>>>,
    /// How many translations are awaited.
    pub readings: Cell<usize>,
}

type Settler<A> = Box<dyn Fn(&mut A, Option<&Window<A>>) -> Result<()>>;

impl<A: 'static> Stage<A> {
    pub fn new(link: &std::rc::Rc<Link>) -> Self {
        let root = Window::new(link, "stage");
        let [layers, contents, floats] =
            ["layers", "contents", "floats"].map(|class| root.another(class));
        layers.add(&root.another("layer").add(&contents).add(&floats.overlay()));

        let news =
            root.another("label").text_flow(Flow::Wrapped, Align::Min).padding(0, 10).weight(1);
        let close = root
            .another("button")
            .label("Dismiss")
            .kind(Kind::Button)
            .width(THEME.target)
            .height(THEME.target);
        close.origin(Origin::Centre).draw(&Icon::CLOSE.drawing(THEME.ink));
        let card = root.another("card").kind(Kind::Alert).raised().border(THEME.alarm, 1.0);
        card.row(8).padding_each(15, 3, 3, 3).limit(Axis::X, 0, 640).add(&news).add(&close);
        let banner = root
            .another("banner")
            .align(Align::Centre, Align::Min)
            .padding(20, 20)
            .visible(false)
            .add(&card);
        let itself = banner.downgrade();
        let hide = move |_: &mut A| _ = itself.upgrade().map(|banner| banner.visible(false));
        banner.on_key(crate::Key::ESCAPE, hide.clone());
        close.on_activated(hide.clone()).on_gesture(Gesture::Tap, move |app, _| hide(app));
        root.add(&layers).add(&banner);
        let (unsettled, readings) = Default::default();
        Self { root, layers, contents, floats, banner, news, unsettled, readings }
    }

    /// What the user has put in a field counts before a button acts, and before the app leaves.
    pub fn settle(&self, app: &mut A, button: Option<&Window<A>>) -> Result<()> {
        self.unsettled.take().map_or(Ok(()), |settle| settle(app, button))
    }

    /// Returns the outermost window.
    pub fn show(&self, contents: &Window<A>) -> &Window<A> {
        self.contents.remove_children().add(contents);
        &self.root
    }

    /// Lets go of all that is on it, whose handlers may hold the session that holds this.
    pub fn clear(&self) {
        self.layers.children().iter().skip(1).for_each(|note| self.remove_note(note));
        self.contents.remove_children();
        self.floats.remove_children();
    }

    pub(super) fn add_note(&self, layer: &Window<A>) {
        self.layers.add(&layer.shrink_wrap(&[]));
        self.enable_last();
    }

    pub(super) fn remove_note(&self, layer: &Window<A>) {
        layer.extract();
        self.enable_last();
    }

    fn enable_last(&self) {
        for (index, layer) in self.layers.children().iter().rev().enumerate() {
            layer.input(Input::Disabled, index > 0);
        }
    }
}

impl<A: 'static> Window<A> {
    /// Covers its parent, asks for no room, and lets the pen through.
    pub(super) fn overlay(&self) -> Self {
        self.shrink_wrap(&[]).input(Input::Transparent, true)
    }
}

impl<A: 'static> Session<A> {
    /// Shows a line of bad news in front of the app, until the user closes it.
    pub fn warn(&self, news: &str) {
        self.stage.news.text(news);
        self.stage.banner.visible(true);
    }

    /// Takes the bad news away.
    pub fn withdraw_warning(&self) {
        self.stage.banner.visible(false);
    }
}
