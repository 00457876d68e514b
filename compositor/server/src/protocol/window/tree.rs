//! Requests about a window's place in the tree.

use quire_protocols::server::quire_window_v1::{self as wire, Request};
use quire_windows::{Place, PopupPlace, Proposal, Style, Tree, TreeError, WindowId};

use super::check::{Checked, bounds, known, point};
use super::{on_state, on_tree, window_id};
use crate::protocol::windows::Change;

pub fn change(id: WindowId, request: Request) -> Checked<Change> {
    Ok(match request {
        Request::Destroy => on_state(move |state| state.destroy_window(id)),
        Request::Insert { parent, place } => {
            let place = if known(place)? == wire::Place::Back { Place::Back } else { Place::Front };
            propose(move |tree| tree.propose_insertion(id, window_id(&parent), place))
        }
        Request::InsertBeside { sibling, place } => {
            let sibling = window_id(&sibling);
            let place = if known(place)? == wire::Place::Back {
                Place::Behind(sibling)
            } else {
                Place::InFrontOf(sibling)
            };
            propose(move |tree| {
                tree.propose_insertion(
                    id,
                    own_parent(tree, sibling).ok_or(TreeError::NotSibling)?,
                    place,
                )
            })
        }
        Request::Extract => propose(move |tree| tree.propose(id, Proposal::Extract)),
        Request::SetBounds { x, y, width, height } => {
            let bounds = bounds(x, y, width, height)?;
            propose(move |tree| tree.propose(id, Proposal::Bounds(bounds)))
        }
        Request::SetPosition { x, y } => {
            propose(move |tree| tree.propose_position(id, point(x, y)))
        }
        Request::PopUp { anchor, placement, x, y } => {
            let place = match known(placement)? {
                wire::Placement::Beside => PopupPlace::Beside,
                wire::Placement::Over => PopupPlace::Over,
                wire::Placement::Point => PopupPlace::Point(point(x, y)),
                _ => PopupPlace::Below,
            };
            let is_at_pen = known(placement)? == wire::Placement::Pen;
            Box::new(move |state| {
                let at = state.input.last_press - state.tree.screen_origin(window_id(&anchor));
                let place = if is_at_pen {
                    PopupPlace::Point(point(at.x as i32, at.y as i32))
                } else {
                    place
                };
                state.tree.set_popup_place(id, place);
                state.tree.pop_up(id, window_id(&anchor))
            })
        }
        Request::SetStyle { style } => {
            let style = Style::from_bits_truncate(known(style)?.bits());
            on_tree(move |tree| tree.set_style(id, style))
        }
        Request::SetTag { tag } => on_tree(move |tree| tree.set_tag(id, tag)),
        Request::BecomePage { title } => on_state(move |state| state.show_as_page(id, title)),
        Request::Offer => on_state(move |state| {
            let token = state.windows.offer(id);
            state.windows.resource(id).inspect(|window| window.token(token));
        }),
        Request::Embed { token } => Box::new(move |state| {
            state.windows.redeem(&token).map_or(Ok(()), |host| state.embed(id, host))
        }),
        other => super::names::change(id, other)?,
    })
}

fn propose(change: impl FnOnce(&mut Tree) -> Result<bool, TreeError> + 'static) -> Change {
    Box::new(|state| change(&mut state.tree).map(drop))
}

/// A guest cannot bring others into its host.
fn own_parent(tree: &Tree, id: WindowId) -> Option<WindowId> {
    tree.parent_to_be(id).filter(|parent| tree.owner_of(*parent) == tree.owner_of(id))
}
