//! Asking the compositor about windows. The answer comes after the next layout.

use std::cell::RefCell;

use quire_imagepoint::{DisplayList, Point};
use quire_protocols::client::quire_query_v1::{Event, QuireQueryV1};
use quire_protocols::client::quire_window_v1::Scope;
use quire_protocols::read_sealed_file;

use super::{Bounds, Window, length};
use crate::link::with_app;
use crate::{Error, Outcome, Result};

/// A window as the compositor has laid it out.
#[non_exhaustive]
pub struct Found<A> {
    /// The window.
    pub window: Window<A>,
    /// Its place and size.
    pub bounds: Bounds,
    /// What its shadow, border and padding leave, from its lower left corner.
    pub inner: Bounds,
}

/// All that a window shows.
#[non_exhaustive]
pub struct Recording {
    /// Measured from the lower left corner, and fit for an image device or a PDF page.
    pub list: DisplayList,
    /// The window's width and height.
    pub size: (u32, u32),
}

impl<A: 'static> Window<A> {
    /// Lists this app's windows in `scope`. Bounds are measured from the origin of `relative_to`,
    /// or else from each one's parent's lower left corner.
    pub fn list<R: Outcome>(
        &self,
        scope: Scope,
        relative_to: Option<&Self>,
        then: impl FnOnce(&mut A, Vec<Found<A>>) -> R + 'static,
    ) {
        let link = self.node.link.clone();
        let query = self.edit().list(scope, 0, relative_to.map(Self::edit), &link.handle, ());
        let read = move |event: &Event| {
            let &Event::Window {
                ref window,
                x,
                y,
                width,
                height,
                inner_x,
                inner_y,
                inner_width,
                inner_height,
                ..
            } = event
            else {
                return None;
            };
            let (bounds, inner) = (
                Bounds::from_wire(x, y, width, height),
                Bounds::from_wire(inner_x, inner_y, inner_width, inner_height),
            );
            Some(Found { window: Self::named(&link, Some(window))?, bounds, inner })
        };
        self.collect(query, read, |app, found| then(app, found).into_result());
    }

    /// Finds the index at which a new child of a table would land on a point, which is measured
    /// from the lower left corner.
    pub fn locate<R: Outcome>(
        &self,
        x: i32,
        y: i32,
        then: impl FnOnce(&mut A, usize) -> R + 'static,
    ) {
        self.collect_index(self.edit().locate(x, y, &self.node.link.handle, ()), then);
    }

    /// Finds the byte of the window's text at which a caret is nearest to a point, which is measured
    /// from the origin.
    pub fn locate_text<R: Outcome>(
        &self,
        point: Point,
        then: impl FnOnce(&mut A, usize) -> R + 'static,
    ) {
        let query =
            self.edit().locate_text(point.x as i32, point.y as i32, &self.node.link.handle, ());
        self.collect_index(query, then);
    }

    fn collect_index<R: Outcome>(
        &self,
        query: QuireQueryV1,
        then: impl FnOnce(&mut A, usize) -> R + 'static,
    ) {
        let read = |event: &Event| {
            if let Event::Index { index } = event { Some(*index as usize) } else { None }
        };
        self.collect(query, read, |app, mut indices| {
            then(app, indices.pop().unwrap_or(0)).into_result()
        });
    }

    /// Records the window and all in it but guests. One that has no parent is first laid out at
    /// `size`, where 0 stands for the length it desires.
    pub fn record<R: Outcome>(
        &self,
        size: (u32, u32),
        then: impl FnOnce(&mut A, Recording) -> R + 'static,
    ) {
        let read = |event: &Event| {
            let Event::Recording { list, width, height } = event else { return None };
            let list =
                DisplayList::decode(&list.try_clone().and_then(read_sealed_file).ok()?).ok()?;
            Some(Recording { list, size: (*width as u32, *height as u32) })
        };
        let query = self.edit().record(length(size.0), length(size.1), &self.node.link.handle, ());
        self.collect(query, read, |app, mut recordings| {
            then(
                app,
                recordings
                    .pop()
                    .ok_or_else(|| Error::App("a window is too large to record".to_owned()))?,
            )
            .into_result()
        });
    }

    fn collect<T: 'static>(
        &self,
        query: QuireQueryV1,
        read: impl Fn(&Event) -> Option<T> + 'static,
        then: impl FnOnce(&mut A, Vec<T>) -> Result<()> + 'static,
    ) {
        let (link, items, then) =
            (self.node.link.clone(), RefCell::new(Vec::new()), RefCell::new(Some(then)));
        self.node.link.listen(&query.clone(), move |app, event| {
            items.borrow_mut().extend(read(event));
            let Some(then) = then.borrow_mut().take_if(|_| matches!(event, Event::Done)) else {
                return Ok(());
            };
            link.forget(&query);
            with_app(app, |app| then(app, items.take()))
        });
    }
}
