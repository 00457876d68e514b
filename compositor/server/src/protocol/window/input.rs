//! Requests about what a window hears.

use quire_gestures::Gesture;
use quire_imagepoint::ink::{Nib, Pen};
use quire_imagepoint::{Color, Point};
use quire_protocols::server::quire_window_v1::{InjectionFlags, Request};
use quire_protocols::server::quire_windows_v1::Error;
use quire_windows::{Chord, GrabFlags, Injection, InputFlags, WindowId};

use super::check::{Checked, known, within};
use super::{on_state, on_tree, window_id};
use crate::protocol::windows::Change;

pub fn change(id: WindowId, request: Request) -> Checked<Change> {
    Ok(match request {
        Request::SetInput { flags } => {
            let flags = InputFlags::from_bits_truncate(known(flags)?.bits());
            on_tree(move |tree| tree.set_input(id, flags))
        }
        Request::SetInk { nib, color, width, acetate } => {
            let mut pen =
                Pen::new(Color::rgba(color), within("the ink's width", width, 0.0..=256.0)?);
            pen.nib =
                Nib::from_code(nib).ok_or((Error::BadValue, format!("there is no nib {nib}")))?;
            on_tree(move |tree| tree.set_ink(id, (width > 0.0).then_some(pen), acetate != 0))
        }
        Request::BindKey { keysym, modifiers } | Request::UnbindKey { keysym, modifiers } => {
            let chord = Chord { keysym, modifiers: known(modifiers)?.bits() };
            let is_bound = matches!(request, Request::BindKey { .. });
            on_tree(move |tree| tree.bind_key(id, chord, is_bound))
        }
        Request::BindGesture { name, bound } => on_tree(move |tree| {
            Gesture::from_name(&name)
                .into_iter()
                .for_each(|gesture| tree.bind_gesture(id, gesture.name(), bound != 0))
        }),
        Request::BecomeTarget => on_tree(move |tree| tree.become_target(id)),
        Request::ResignTarget => on_tree(move |tree| tree.resign_target(id)),
        Request::SetFilter { priority } => {
            let priority = u8::try_from(within("a filter's priority", priority, -1..=255)?).ok();
            on_state(move |state| state.input.router.set_filter(id, priority))
        }
        Request::Grab { kinds, flags } => {
            let (kinds, flags) = (
                InputFlags::from_bits_truncate(known(kinds)?.bits()),
                GrabFlags::from_bits_truncate(known(flags)?.bits()),
            );
            on_state(move |state| state.input.router.grab(&state.tree, id, kinds, flags))
        }
        Request::Ungrab => on_state(move |state| state.input.router.ungrab(id)),
        Request::Inject { serial, kind, value, x, y, listener, flags } => {
            let (flags, listener) = (known(flags)?, listener.as_ref().map(window_id));
            on_state(move |state| {
                let Some(owner) = state.tree.owner_of(id) else { return };
                let is_at_head = flags.contains(InjectionFlags::AtHead);
                let position = flags
                    .contains(InjectionFlags::Positioned)
                    .then(|| state.tree.screen_origin(id) + Point::new(x, y));
                let time = if is_at_head { 0 } else { crate::input::now() };
                state.input.router.inject(
                    Injection {
                        owner,
                        from: id,
                        serial,
                        words: [kind, value],
                        position,
                        listener,
                        time,
                    },
                    is_at_head,
                );
            })
        }
        _ => on_state(|_| {}),
    })
}
