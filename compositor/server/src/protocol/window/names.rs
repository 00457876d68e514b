//! Requests about what a window is called, and what it is to a screen reader.

use quire_protocols::server::quire_window_v1::Request;
use quire_windows::WindowId;

use super::check::{Checked, known};
use super::on_state;
use crate::protocol::windows::{Change, Names};

pub fn change(id: WindowId, request: Request) -> Checked<Change> {
    Ok(match request {
        Request::SetName { class_name, label } => {
            edit(id, |names| (names.class, names.label) = (class_name, label))
        }
        Request::SetAddress { address } => edit(id, |names| names.address = address),
        Request::SetDescription { text } => edit(id, |names| names.description = text),
        Request::SetWritingRules { translator } => {
            edit(id, |names| names.writing_rules = translator)
        }
        Request::SetRange { min, max, value } => {
            edit(id, move |names| names.range = Some([min, max, value]))
        }
        Request::SetKind { kind } => {
            let kind = known(kind)?;
            edit(id, move |names| names.kind = Some(kind))
        }
        Request::SetCondition { condition } => {
            let condition = known(condition)?;
            edit(id, move |names| names.condition = Some(condition))
        }
        other => super::layout::change(id, other)?,
    })
}

fn edit(id: WindowId, edit: impl FnOnce(&mut Names) + 'static) -> Change {
    on_state(move |state| {
        state.windows.edit_names(id, edit);
        state.accessibility.invalidate();
    })
}
