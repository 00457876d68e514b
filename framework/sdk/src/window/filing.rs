//! Filing a tree of windows: each remembers the requests that made it what it is.
//!
//! Requests are filed by name, and the protocol never changes one, so what is filed stays readable.

use std::ffi::CString;
use std::os::fd::RawFd;
use std::rc::Rc;

use quire_protocols::CHUNK;
use quire_protocols::client::quire_window_v1::{QuireWindowV1, Request, Style};
use serde::{Deserialize, Serialize};
use wayland_client::Proxy;
use wayland_client::backend::ObjectId;
use wayland_client::backend::protocol::{AllowNull, Argument, ArgumentType, Message};

use super::{Node, Window};
use crate::{Error, Result, Session};

/// These set one of several things, which their first argument names.
const INDEXED: [&str; 3] = ["set_limits", "set_tracks", "set_constraint"];

/// The compositor changes these too, so asking again for the same may not be idle.
const SHARED: [&str; 3] = ["set_bounds", "set_position", "set_shrink_wrap"];

pub(super) type Setting = Message<ObjectId, RawFd>;

/// A tree of windows in a form that a journal can hold. It has their rules, looks, text and tags.
/// Handlers and drawings are the app's to give again, to the windows that it finds by tag.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Filed {
    /// Each parent before its children.
    windows: Vec<FiledWindow>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct FiledWindow {
    parent: Option<usize>,
    class: String,
    tag: u32,
    style: u32,
    settings: Vec<(String, Vec<Value>)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Value {
    Int(i32),
    Uint(u32),
    Fixed(i32),
    Text(String),
    Window(Option<usize>),
}

fn name_of(setting: &Setting) -> &'static str {
    QuireWindowV1::interface()
        .requests
        .get(usize::from(setting.opcode))
        .map_or("", |request| request.name)
}

impl Node {
    fn apply(&self, setting: Setting) {
        let is_outdated = |old: &Setting| {
            old.opcode == setting.opcode
                && (!INDEXED.contains(&name_of(old)) || old.args.first() == setting.args.first())
        };
        self.line.update(|line| line.filter(|_| !name_of(&setting).starts_with("layout_")));
        self.settings.borrow_mut().retain(|old| !is_outdated(old));
        self.settings.borrow_mut().push(setting.clone());
        self.link.send(setting);
    }
}

impl<A: 'static> Window<A> {
    /// Says whether the window is filed with its parent. It is, unless it is a pop-up.
    pub fn filed_with_parent(&self, is_filed: bool) -> Self {
        self.node.is_filed.set(is_filed);
        self.clone()
    }

    /// The window and its descendants, for [`Session::restore`].
    pub fn file(&self) -> Filed {
        let mut nodes = vec![(None, self.node.clone())];
        let mut index = 0;
        while let Some((_, node)) = nodes.get(index).cloned() {
            nodes.extend(
                node.children()
                    .into_iter()
                    .filter(|child| child.is_filed.get())
                    .map(|child| (Some(index), child)),
            );
            index += 1;
        }
        let value = |argument: &Argument<ObjectId, RawFd>| match argument {
            Argument::Int(number) => Some(Value::Int(*number)),
            Argument::Uint(number) => Some(Value::Uint(*number)),
            Argument::Fixed(number) => Some(Value::Fixed(*number)),
            Argument::Str(text) => Some(Value::Text(text.as_ref()?.to_string_lossy().into_owned())),
            Argument::Object(id) if id.is_null() => Some(Value::Window(None)),
            Argument::Object(id) => Some(Value::Window(Some(
                nodes.iter().position(|(_, node)| node.proxy.id() == *id)?,
            ))),
            _ => None,
        };
        // A setting that names a window which is not filed is left out.
        let setting = |setting: &Setting| {
            Some((
                name_of(setting).to_owned(),
                setting.args.iter().map(value).collect::<Option<_>>()?,
            ))
        };
        let file = |(parent, node): &(Option<usize>, Rc<Node>)| FiledWindow {
            parent: *parent,
            class: node.class.clone(),
            tag: node.tag.get(),
            style: node.style.get().bits(),
            settings: node.settings.borrow().iter().filter_map(setting).collect(),
        };
        Filed { windows: nodes.iter().map(file).collect() }
    }

    /// Makes a request that is part of what the window is, unless it would change nothing.
    pub(super) fn keep(&self, request: Request) -> Self {
        self.keep_unless(request, |name| name.starts_with("set_") && !SHARED.contains(&name))
    }

    /// As [`position`](Self::position), for a window that nothing else moves.
    pub(crate) fn stay_at(&self, x: i32, y: i32) -> Self {
        self.keep_unless(Request::SetPosition { x, y }, |_| true)
    }

    fn keep_unless(&self, request: Request, is_idle_if_same: fn(&str) -> bool) -> Self {
        // It fails only if it names a window that is gone, and then there is nothing to ask.
        if let Ok((setting, _)) = self.node.proxy.write_request(&self.node.link.connection, request)
        {
            let setting = setting.map_fd(|_| -1);
            let is_same = |old: &Setting| old.opcode == setting.opcode && old.args == setting.args;
            if !(is_idle_if_same(name_of(&setting))
                && self.node.settings.borrow().iter().any(is_same))
            {
                self.node.apply(setting);
            }
        }
        self.clone()
    }
}

impl<A: 'static> Session<A> {
    /// Makes the windows that were filed, and returns the outermost. They are laid out anew.
    pub fn restore(&self, filed: &Filed) -> Result<Window<A>> {
        let damaged = |what: &str| Error::App(format!("a filed window is damaged: {what}"));
        let windows: Vec<_> =
            filed.windows.iter().map(|window| self.window(&window.class)).collect();
        for (index, (window, filed)) in windows.iter().zip(&filed.windows).enumerate() {
            // Those styles call for handlers, which set them again.
            let style = Style::from_bits_truncate(filed.style)
                - (Style::Repaints | Style::CapturesGeometry | Style::Notices);
            window.tag(filed.tag).style(style, true);
            for (name, values) in &filed.settings {
                window
                    .node
                    .apply(setting(window, name, values, &windows).ok_or_else(|| damaged(name))?);
            }
            if let Some(parent) = filed.parent {
                windows[..index]
                    .get(parent)
                    .ok_or_else(|| damaged("its parent is missing"))?
                    .add(window);
            }
        }
        windows.into_iter().next().ok_or_else(|| damaged("it is empty"))
    }
}

fn setting<A>(
    window: &Window<A>,
    name: &str,
    values: &[Value],
    windows: &[Window<A>],
) -> Option<Setting> {
    let is_setting = ["set_", "layout_", "scroll_"].iter().any(|prefix| name.starts_with(prefix));
    let (opcode, request) = (0..)
        .zip(QuireWindowV1::interface().requests)
        .find(|(_, request)| is_setting && request.name == name)?;
    let argument = |(kind, value): (&ArgumentType, &Value)| match (kind, value) {
        (ArgumentType::Int, Value::Int(number)) => Some(Argument::Int(*number)),
        (ArgumentType::Uint, Value::Uint(number)) => Some(Argument::Uint(*number)),
        (ArgumentType::Fixed, Value::Fixed(number)) => Some(Argument::Fixed(*number)),
        (ArgumentType::Str(_), Value::Text(text)) if text.len() <= CHUNK => {
            Some(Argument::Str(Some(Box::new(CString::new(text.as_str()).ok()?))))
        }
        (ArgumentType::Object(AllowNull::Yes), Value::Window(None)) => {
            Some(Argument::Object(ObjectId::null()))
        }
        (ArgumentType::Object(_), Value::Window(Some(index))) => {
            Some(Argument::Object(windows.get(*index)?.node.proxy.id()))
        }
        _ => None,
    };
    let args = request.signature.iter().zip(values).map(argument).collect::<Option<_>>()?;
    (values.len() == request.signature.len()).then(|| Message {
        sender_id: window.node.proxy.id(),
        opcode,
        args,
    })
}
