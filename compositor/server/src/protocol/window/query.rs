//! Requests that are answered through a `quire_query_v1`.

use std::os::fd::AsFd;

use quire_imagepoint::Point;
use quire_protocols::server::quire_query_v1::{self, QuireQueryV1};
use quire_protocols::server::quire_window_v1::{self as wire, Request};
use quire_protocols::{LARGEST_SEALED, sealed_file};
use quire_windows::{Bounds, PerAxis, Scope, WindowId};
use wayland_server::{Client, DataInit, Dispatch, DisplayHandle};

use super::check::{Checked, bounds, known, point, size};
use super::{on_state, window_id};
use crate::protocol::carrying::Load;
use crate::protocol::notices::on_the_wire;
use crate::protocol::windows::Change;
use crate::state::State;

impl Dispatch<QuireQueryV1, ()> for State {
    fn request(
        _: &mut Self,
        _: &Client,
        _: &QuireQueryV1,
        _: quire_query_v1::Request,
        _: &(),
        _: &DisplayHandle,
        _: &mut DataInit<Self>,
    ) {
    }
}

pub fn change(id: WindowId, request: Request, init: &mut DataInit<State>) -> Checked<Change> {
    Ok(match request {
        Request::List { query, scope, tag, relative_to } => {
            let (query, reference) = (init.init(query, ()), relative_to.as_ref().map(window_id));
            let scope = match known(scope)? {
                wire::Scope::Children => Scope::Children,
                wire::Scope::Descendants => Scope::Descendants,
                wire::Scope::Ancestors => Scope::Ancestors,
                _ => Scope::Itself,
            };
            answer(query, move |state, query| {
                state
                    .tree
                    .list(id, scope)
                    .into_iter()
                    .for_each(|found| describe(state, query, found, tag, reference))
            })
        }
        Request::Locate { query, x, y } => answer(init.init(query, ()), move |state, query| {
            query.index(state.tree.table_index(id, point(x, y)) as u32)
        }),
        Request::LocateText { query, x, y } => answer(init.init(query, ()), move |state, query| {
            query.index(state.tree.text_index(id, Point::new(x.into(), y.into())) as u32)
        }),
        Request::Record { query, width, height } => {
            let (query, size) = (init.init(query, ()), size(width, height)?);
            answer(query, move |state, query| record(state, query, id, size))
        }
        Request::Carry { query, parcel, carry, x, y, width, height } => {
            let (query, bounds) = (init.init(query, ()), bounds(x, y, width, height)?.to_rect());
            let load = Load {
                source: id,
                parcel: parcel.into(),
                carry: known(carry)?,
                bounds,
                query: Some(query),
            };
            on_state(|state| state.begin_carrying(load))
        }
        Request::WatchExposure => on_state(move |state| state.exposures.watch(id)),
        other => super::tree::change(id, other)?,
    })
}

fn answer(query: QuireQueryV1, tell: impl FnOnce(&mut State, &QuireQueryV1) + 'static) -> Change {
    on_state(move |state| {
        state.tree.lay_out();
        tell(state, &query);
        query.done();
    })
}

fn describe(
    state: &State,
    query: &QuireQueryV1,
    id: WindowId,
    tag: u32,
    reference: Option<WindowId>,
) {
    let window = state.tree.get(id).filter(|window| tag == 0 || window.tag() == tag);
    let (Some(window), Some(resource)) = (window, state.windows.resource(id)) else { return };
    let bounds = reference.map_or(window.bounds(), |reference| {
        let origin = state.tree.screen_origin(reference);
        Bounds::moved(state.tree.screen_bounds(id), -PerAxis::new(origin.x as i64, origin.y as i64))
    });
    let ([x, y, width, height], [left, bottom, inner_width, inner_height]) =
        (on_the_wire(bounds), on_the_wire(window.inner()));
    query.window(
        &resource,
        window.tag(),
        x,
        y,
        width,
        height,
        left,
        bottom,
        inner_width,
        inner_height,
    );
}

fn record(state: &mut State, query: &QuireQueryV1, id: WindowId, size: PerAxis<i64>) {
    let [width, height] = [size.x, size.y].map(|length| (length > 0).then_some(length));
    state.tree.lay_out_apart(id, PerAxis::new(width, height));
    let [.., width, height] =
        on_the_wire(state.tree.get(id).map(|window| window.bounds()).unwrap_or_default());
    let Some(list) = state.tree.record(id, LARGEST_SEALED) else { return };
    match sealed_file(&list.encode()) {
        Ok(file) => query.recording(file.as_fd(), width, height),
        Err(error) => tracing::warn!("cannot record a window: {error}"),
    }
}
