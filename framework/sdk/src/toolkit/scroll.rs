use crate::{Align, Axis, Session, Window};

/// Contents that scroll by finger, by wheel, and by bars that a pen can catch.
///
/// The compositor does the scrolling, so it stays smooth whatever the app is doing.
pub struct ScrollView<A> {
    outer: Window<A>,
    scroller: Window<A>,
}

impl<A: 'static> ScrollView<A> {
    /// The breadth of a bar, most of which is clear. It lies over the contents' edge.
    pub const BAR: u32 = 28;

    /// A view of `contents` that scrolls along `axes`.
    pub fn new(session: &Session<A>, contents: &Window<A>, axes: &[Axis]) -> Self {
        let scroller = session.window("scroll-window").scrolling(axes).add(contents);
        let outer = session.window("scroll-view").add(&scroller);
        for &axis in axes {
            let thumb = session
                .window("thumb")
                .background(session.theme().pressed.with_alpha(0x38))
                .corners(3.0);
            let bar = session.window("scroll-bar").track(&scroller, axis).add(&thumb);
            outer.add(&match axis {
                Axis::X => bar.height(Self::BAR).align(Align::Fill, Align::Min).padding_each(
                    12,
                    8,
                    Self::BAR,
                    15,
                ),
                Axis::Y => {
                    bar.width(Self::BAR).align(Align::Max, Align::Fill).padding_each(15, 12, 8, 12)
                }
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
