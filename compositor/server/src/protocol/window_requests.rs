//! `quire_window_v1` requests: checked as they arrive, applied at the commit.

use std::fs::File;
use std::ops::RangeInclusive;
use std::os::fd::OwnedFd;
use std::os::unix::fs::FileExt;

use quire_imagepoint::ink::{Nib, Pen};
use quire_imagepoint::{Color, DisplayList};
use quire_protocols::server::quire_window_v1::{self as wire, QuireWindowV1, Request};
use quire_protocols::server::quire_windows_v1::Error;
use quire_windows::{
    Align, Axis, Chord, Input, InputFlags, Insets, Label, Layout, Look, Origin, PerAxis, Rules,
    Tree, WindowId,
};
use rustix::fs::{SealFlags, fcntl_get_seals};
use wayland_server::{Client, DataInit, Dispatch, DisplayHandle, Resource, WEnum};

use super::windows::Change;
use crate::clients::Peer;
use crate::state::State;

const LARGEST_LIST: u64 = 64 << 20;

type Checked<T> = Result<T, (Error, String)>;

impl Dispatch<QuireWindowV1, WindowId> for State {
    fn request(
        state: &mut Self,
        client: &Client,
        _: &QuireWindowV1,
        request: Request,
        id: &WindowId,
        _: &DisplayHandle,
        _: &mut DataInit<Self>,
    ) {
        let Some(binding) = state.windows.bindings.get_mut(&Peer::of(client).owner) else { return };
        match change(*id, request) {
            Ok(change) => binding.pending.push(change),
            Err((code, message)) => binding.resource.post_error(code, message),
        }
    }
}

pub fn window_id(window: &QuireWindowV1) -> WindowId {
    window.data().copied().unwrap_or_default()
}

fn change(id: WindowId, request: Request) -> Checked<Change> {
    Ok(match request {
        Request::Destroy => infallible(move |state| state.destroy_window(id)),
        Request::Insert { parent, sibling } => {
            let (parent, sibling) = (window_id(&parent), sibling.as_ref().map(window_id));
            Box::new(move |state| state.tree.insert(id, parent, sibling))
        }
        Request::Extract => tree(move |tree| tree.extract(id)),
        Request::PopUp { anchor } => {
            Box::new(move |state| state.tree.pop_up(id, window_id(&anchor)))
        }
        Request::SetName { class, label } => infallible(move |state| {
            state
                .windows
                .entries
                .entry(id)
                .and_modify(|entry| (entry.class, entry.label) = (class, label));
        }),
        Request::Offer => infallible(move |state| {
            let token = state.windows.offer(id);
            state.windows.resource(id).inspect(|window| window.token(token));
        }),
        Request::Embed { token } => Box::new(move |state| {
            state.windows.redeem(&token).map_or(Ok(()), |host| state.embed(id, host))
        }),
        Request::SetOrigin { origin } => {
            let origin = match known(origin)? {
                wire::Origin::UpperLeft => Origin::UpperLeft,
                wire::Origin::Centre => Origin::Centre,
                _ => Origin::LowerLeft,
            };
            tree(move |tree| tree.set_origin(id, origin))
        }
        Request::Draw { list } => {
            let list = read_list(list).map_err(|problem| (Error::BadList, problem))?;
            tree(move |tree| tree.draw(id, list))
        }
        Request::BecomeTarget => tree(move |tree| tree.become_target(id)),
        Request::Clear => tree(move |tree| tree.clear(id)),
        Request::SetInput { flags } => {
            let flags = InputFlags::from_bits_truncate(known(flags)?.bits());
            input(id, move |input| input.flags = flags)
        }
        Request::SetInk { nib, color, width } => {
            let mut pen =
                Pen::new(Color::rgba(color), within("the ink's width", width, 0.0..=256.0)?);
            pen.nib =
                Nib::from_code(nib).ok_or((Error::BadValue, format!("there is no nib {nib}")))?;
            input(id, move |input| input.ink = (width > 0.0).then_some(pen))
        }
        Request::BindKey { keysym, modifiers } => {
            let chord = Chord { keysym, modifiers: known(modifiers)?.bits() };
            input(id, move |input| {
                input.keys.extend((!input.keys.contains(&chord)).then_some(chord))
            })
        }
        other => change_of_look(id, other)?,
    })
}

fn change_of_look(id: WindowId, request: Request) -> Checked<Change> {
    Ok(match request {
        Request::SetBackground { color } => {
            look(id, move |look| look.background = Color::rgba(color))
        }
        Request::SetBorder { color, width } => look(id, move |look| {
            (look.border_color, look.border_width) = (Color::rgba(color), width as f32)
        }),
        Request::SetCorners { lower_left, lower_right, upper_right, upper_left } => {
            look(id, move |look| {
                look.corners = [lower_left, lower_right, upper_right, upper_left].map(|r| r as f32)
            })
        }
        Request::SetText { text } => label(id, move |label| label.text = text),
        Request::SetTextColor { color } => label(id, move |label| label.color = Color::rgba(color)),
        Request::SetFont { family, size, weight, italic } => {
            let mut font =
                quire_imagepoint::Font::new(within("a font's size", size, 0.0..=4096.0)?);
            (font.family, font.weight, font.italic) =
                (family, within("a font's weight", weight, 1..=1000)? as u16, italic != 0);
            label(id, move |label| label.font = font)
        }
        Request::SetTextFlow { flow, align: along } => {
            let (flow, along) = (known(flow)?, align(along)?);
            label(id, move |label| {
                (label.wraps, label.is_turned, label.align) =
                    (flow == wire::Flow::Wrapped, flow == wire::Flow::Turned, along);
            })
        }
        other => change_of_rules(id, other)?,
    })
}

fn change_of_rules(id: WindowId, request: Request) -> Checked<Change> {
    let layout = |layout| rules(id, move |rules| rules.layout = layout);
    Ok(match request {
        Request::LayoutStack => layout(Layout::Stack),
        Request::LayoutFree => layout(Layout::Free),
        Request::LayoutLine { axis: along, gap } => {
            layout(Layout::Line { axis: axis(along)?, gap: length(gap)? })
        }
        Request::LayoutScroll { x, y } => layout(Layout::Scroll(PerAxis::new(x != 0, y != 0))),
        Request::LayoutTrack { scroller, axis: along } => {
            layout(Layout::Track { scroller: window_id(&scroller), axis: axis(along)? })
        }
        Request::SetVisible { visible } => rules(id, move |rules| rules.visible = visible != 0),
        Request::SetPadding { left, bottom, right, top } => {
            let padding = Insets {
                left: length(left)?,
                bottom: length(bottom)?,
                right: length(right)?,
                top: length(top)?,
            };
            rules(id, move |rules| rules.padding = padding)
        }
        Request::SetLimits { axis: along, min, max } => {
            let (axis, limits) = (axis(along)?, (length(min)?, length(max)?));
            rules(id, move |rules| (rules.min[axis], rules.max[axis]) = limits)
        }
        Request::SetWeight { weight } => {
            let weight = within("a weight", weight, 0..=65535)? as u16;
            rules(id, move |rules| rules.weight = weight)
        }
        Request::SetAlign { x, y } => {
            let align = PerAxis::new(align(x)?, align(y)?);
            rules(id, move |rules| rules.align = align)
        }
        Request::SetPosition { x, y } => {
            rules(id, move |rules| rules.position = PerAxis::new(x.into(), y.into()))
        }
        Request::ScrollTo { right, down } => {
            tree(move |tree| tree.scroll_to(id, PerAxis::new(right.into(), down.into())))
        }
        _ => infallible(|_| {}),
    })
}

fn infallible(change: impl FnOnce(&mut State) + 'static) -> Change {
    Box::new(|state| {
        change(state);
        Ok(())
    })
}

fn tree(change: impl FnOnce(&mut Tree) + 'static) -> Change {
    infallible(|state| change(&mut state.tree))
}

fn rules(id: WindowId, edit: impl FnOnce(&mut Rules) + 'static) -> Change {
    tree(move |tree| tree.edit_rules(id, edit))
}

fn look(id: WindowId, edit: impl FnOnce(&mut Look) + 'static) -> Change {
    tree(move |tree| tree.edit_look(id, edit))
}

fn label(id: WindowId, edit: impl FnOnce(&mut Label) + 'static) -> Change {
    tree(move |tree| tree.edit_label(id, edit))
}

fn input(id: WindowId, edit: impl FnOnce(&mut Input) + 'static) -> Change {
    tree(move |tree| tree.edit_input(id, edit))
}

fn known<T>(value: WEnum<T>) -> Checked<T> {
    value.into_result().map_err(|error| (Error::BadValue, error.to_string()))
}

fn within<T: PartialOrd + std::fmt::Display>(
    what: &str,
    value: T,
    range: RangeInclusive<T>,
) -> Checked<T> {
    match range.contains(&value) {
        true => Ok(value),
        false => Err((
            Error::BadValue,
            format!("{what} is {value}, not from {} to {}", range.start(), range.end()),
        )),
    }
}

fn length(value: i32) -> Checked<i64> {
    within("a length", value, 0..=i32::MAX).map(i64::from)
}

fn axis(axis: WEnum<wire::Axis>) -> Checked<Axis> {
    Ok(if known(axis)? == wire::Axis::X { Axis::X } else { Axis::Y })
}

fn align(align: WEnum<wire::Align>) -> Checked<Align> {
    Ok(match known(align)? {
        wire::Align::Min => Align::Min,
        wire::Align::Centre => Align::Centre,
        wire::Align::Max => Align::Max,
        _ => Align::Fill,
    })
}

/// Only a memfd can carry seals, so reading never waits for a disk or a pipe.
fn read_list(fd: OwnedFd) -> Result<DisplayList, String> {
    if !fcntl_get_seals(&fd).is_ok_and(|seals| seals.contains(SealFlags::WRITE | SealFlags::SHRINK))
    {
        return Err(
            "a display list must be a memfd sealed against writing and shrinking".to_owned()
        );
    }
    let file = File::from(fd);
    let length = file.metadata().map_err(|error| error.to_string())?.len();
    if length > LARGEST_LIST {
        return Err(format!("a display list of {length} bytes exceeds the limit of 64 MiB"));
    }
    let mut bytes = vec![0; length as usize];
    file.read_exact_at(&mut bytes, 0)
        .map_err(|error| format!("cannot read a display list: {error}"))?;
    DisplayList::decode(&bytes).map_err(|error| error.to_string())
}
