use super::theme::THEME;
use crate::{Align, Axis, Key, Session, Window};

/// Contents that scroll by pen, finger, wheel and keys, and by bars that a pen can catch. What is
/// thrown coasts on.
///
/// The compositor does the scrolling, so it stays smooth whatever the app is doing.
pub struct ScrollView<A> {
    outer: Window<A>,
    scroller: Window<A>,
}

impl<A: 'static> ScrollView<A> {
    /// The breadth of a bar, most of which is clear. It lies over the contents' edge, on the side
    /// of the hand that writes.
    pub const BAR: u32 = 28;

    /// A view of `contents` that scrolls along `axes`.
    pub fn new(session: &Session<A>, contents: &Window<A>, axes: &[Axis]) -> Self {
        let scroller = session.window("scroll-window").scrolling(axes).add(contents);
        let outer = session.window("scroll-view").add(&scroller);
        for &axis in axes {
            let thumb = session.window("thumb").background(THEME.track).corners(3.0);
            let bar = session.window("scroll-bar").track(&scroller, axis).add(&thumb);
            let session = session.clone();
            outer.add(&match axis {
                Axis::X => bar.height(Self::BAR).align(Align::Fill, Align::Min).padding_each(
                    12,
                    8,
                    Self::BAR,
                    15,
                ),
                Axis::Y => bar.width(Self::BAR).follow(move |_, bar| {
                    match session.environment().is_left_handed {
                        true => bar.align(Align::Min, Align::Fill).padding_each(8, 12, 15, 12),
                        false => bar.align(Align::Max, Align::Fill).padding_each(15, 12, 8, 12),
                    };
                }),
            });
        }
        let steps = [
            (Key::UP, -1, false),
            (Key::DOWN, 1, false),
            (Key::PAGE_UP, -1, true),
            (Key::PAGE_DOWN, 1, true),
        ];
        for (key, step, is_page) in steps.into_iter().filter(|_| axes.contains(&Axis::Y)) {
            let itself = scroller.downgrade();
            scroller.on_key(key, move |_| {
                itself.upgrade().map(|view| {
                    if is_page { view.scroll_pages(0, step) } else { view.scroll_by(0, 3 * step) }
                });
            });
        }
        Self { outer, scroller }
    }

    /// The window to put in a parent.
    pub fn window(&self) -> Window<A> {
        self.outer.clone()
    }

    /// The window that scrolls, for [`Window::scroll_to`] and [`Window::on_geometry`].
    pub fn scroller(&self) -> Window<A> {
        self.scroller.clone()
    }
}
