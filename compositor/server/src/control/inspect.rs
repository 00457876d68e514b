//! The screen as a picture, and the window tree as JSON.

use quire_imagepoint::Rect;
use quire_imagepoint::raster::{Placement, encode_png};
use quire_windows::WindowId;
use serde_json::{Value, json};

use super::{Answer, reply};
use crate::protocol::Caller;
use crate::state::{State, watch};

impl State {
    /// Encodes on another thread, so that ink does not wait.
    pub(super) fn take_screenshot(&mut self, caller: Caller) {
        let (finished, encoded) = calloop::channel::channel();
        let started = self.screen.backend.capture().and_then(|image| {
            let opaque =
                image.pixels.into_iter().map(|[blue, green, red, _]| [blue, green, red, 255]);
            Ok(std::thread::Builder::new()
                .spawn(move || finished.send(encode_png(image.width, opaque)).ok())?)
        });
        if let Err(error) = started {
            return reply(caller, Err(error));
        }
        let mut caller = Some(caller);
        // The source leaves the loop by itself when the thread ends.
        let watched = watch(&self.events, encoded, move |event, _, _| {
            let png = match event {
                calloop::channel::Event::Msg(png) => png,
                calloop::channel::Event::Closed => {
                    Err(std::io::Error::other("the screenshot could not be encoded"))
                }
            };
            let answer = png.map(|png| Answer::Bytes(png.into())).map_err(Into::into);
            caller
                .take()
                .into_iter()
                .zip([answer])
                .for_each(|(caller, answer)| reply(caller, answer));
        });
        watched.inspect_err(|error| tracing::warn!("a screenshot is lost: {error:#}")).ok();
    }

    /// A window and those in it that are not hidden. A rectangle is not cut to what shows of it.
    pub(super) fn describe_window(&self, id: WindowId) -> Value {
        let Some(window) = self.tree.get(id) else { return Value::Null };
        let (class, label) = match (self.windows.name(id), self.programs.title(id)) {
            (Some((class, "")), _) => {
                (class, window.label().map(|label| label.text.clone()).unwrap_or_default())
            }
            (Some((class, label)), _) => (class, label.to_owned()),
            (None, Some(title)) => ("program", title),
            (None, None) if id == self.lock.desk => ("desk", String::new()),
            (None, None) if [self.lock.notebook, self.lock.panel].contains(&id) => {
                ("room", String::new())
            }
            (None, None) if Some(id) == self.carrying.overlay => ("carried", String::new()),
            (None, None) if id == self.lock.cover => ("cover", String::new()),
            (None, None) if id == self.tree.root() => ("root", String::new()),
            (None, None) if let Some(class) = self.input.class_of(id) => (class, String::new()),
            (None, None) if self.programs.is_canopy(id) => ("canopy", String::new()),
            (None, None) => ("lock-surface", String::new()),
        };
        let (mode, bounds) = (self.screen.mode(), self.tree.screen_bounds(id));
        let screen = Placement {
            origin: (0.0, mode.logical_size().1 as f64 * mode.scale),
            scale: mode.scale,
        };
        let rect = screen.snap(Rect::new(
            bounds.origin().x,
            bounds.origin().y,
            bounds.size.x as f64,
            bounds.size.y as f64,
        ));
        let rect = if id == self.tree.root() { mode.screen() } else { rect };
        let shown = window
            .children()
            .iter()
            .filter(|child| self.tree.get(**child).is_some_and(|child| child.rules().visible));
        let pid = self.programs.pid(id).or_else(|| self.clients.pid_of(window.owner()));
        let mut node = json!({
            "class": class,
            "label": label,
            "pid": pid.unwrap_or(std::process::id() as i32),
            "rect": [rect.left, rect.top, rect.width(), rect.height()],
            "children": shown.map(|child| self.describe_window(*child)).collect::<Vec<_>>(),
        });
        let states = self.states_of(id);
        if !states.is_empty() {
            node["states"] = json!(states);
        }
        if let Some(value) = self.value_of(id) {
            node["value"] = json!(value);
        }
        node
    }

    fn states_of(&self, id: WindowId) -> Vec<String> {
        let condition = self.windows.names(id).and_then(|names| names.condition);
        let named = condition
            .iter()
            .flat_map(|condition| condition.iter_names())
            .map(|(name, _)| name.to_lowercase());
        named.chain((self.tree.target() == Some(id)).then(|| "focused".to_owned())).collect()
    }
}
