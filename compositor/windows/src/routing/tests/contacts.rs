use super::*;

const SPOT: (f64, f64) = (50.0, 50.0);

impl Hand {
    /// The phases of a press that starts after `pause` and lasts `length` milliseconds.
    fn press(&mut self, pause: u32, length: u32) -> Vec<Phase> {
        self.time += pause;
        self.touch(SPOT, true);
        self.time += length;
        self.touch(SPOT, false);
        phases(&self.take()).into_iter().map(|(_, phase)| phase).collect()
    }
}

#[test]
fn taps_are_counted_and_a_hold_tells_how_many_came_before() {
    let (mut tree, root) = tree();
    asking(&mut tree, root, InputFlags::TAP | InputFlags::HOLD);
    let mut hand = Hand::over(tree);
    assert_eq!(hand.press(0, 250), [Phase::Tap(1)]);
    assert_eq!(hand.press(300, 50), [Phase::Tap(2)]);
    assert_eq!(hand.press(301, 50), [Phase::Tap(1)]);
    assert_eq!(hand.press(100, 500), [Phase::Hold(1)]);
    assert_eq!(hand.press(1000, 251), []);
    assert_eq!(hand.draw(&[SPOT, (57.0, 50.0), SPOT]), [], "it strayed");
    hand.touch(SPOT, true);
    assert_eq!(hand.router.deadline(&hand.tree), Some(hand.time + 500));
}

#[test]
fn a_whole_visit_comes_in_order() {
    let (mut tree, desk) = free_tree();
    let all = InputFlags::PEN
        | InputFlags::MOTION
        | InputFlags::HOVER
        | InputFlags::HOVER_MOTION
        | InputFlags::RANGE
        | InputFlags::CROSSING;
    let [left, right] = [0, 100].map(|x| add(&mut tree, desk, at(x, 0, 100, 100)));
    [left, right].into_iter().for_each(|id| tree.set_input(id, all));
    let mut hand = Hand::over(tree);
    [(10.0, false), (10.5, false), (20.0, false), (20.0, true), (150.0, true), (150.0, false)]
        .into_iter()
        .for_each(|(x, is_touching)| hand.touch((x, 50.0), is_touching));
    hand.router.leave(Device::Pen, false);
    use Phase::*;
    let expected = [
        (left, InRange),
        (left, Enter),
        (left, Hover),
        (left, Down),
        (left, Move),
        (left, DragOut),
        (right, DragIn),
        (left, Up),
        (left, Leave),
        (right, Enter),
        (right, Leave),
        (left, OutOfRange),
    ];
    assert_eq!(phases(&hand.take()), expected);
}

#[test]
fn hit_detection_minds_transparent_disabled_and_destination_only_windows() {
    let (mut tree, root) = tree();
    let outer = asking(&mut tree, root, InputFlags::PEN);
    let middle = asking(&mut tree, outer, InputFlags::PEN | InputFlags::DESTINATION_ONLY);
    let leaf = asking(&mut tree, middle, InputFlags::empty());
    let mut hand = Hand::over(tree);
    for (flags, expected) in [
        (InputFlags::empty(), outer),
        (InputFlags::PEN, leaf),
        (InputFlags::PEN | InputFlags::TRANSPARENT, middle),
        (InputFlags::PEN | InputFlags::DISABLED, middle),
    ] {
        hand.tree.set_input(leaf, flags);
        assert_eq!(phases(&hand.draw(&[SPOT]))[0], (expected, Phase::Down), "{flags:?}");
    }
}

#[test]
fn dragging_out_of_a_scroller_scrolls_by_its_unit() {
    let (mut tree, scroller, page) = scrolling_page();
    tree.set_input(page, InputFlags::PEN | InputFlags::MOTION | InputFlags::AUTOSCROLL);
    let mut hand = Hand::over(tree);
    [SPOT, (50.0, -5.0)].into_iter().for_each(|point| hand.touch(point, true));
    for expected in [16, 32] {
        hand.router.tick(hand.router.deadline(&hand.tree).unwrap());
        hand.take();
        assert_eq!(hand.tree.windows[scroller].scroll_offset().y, expected);
    }
}

#[test]
fn a_title_drags_its_frame_a_corner_resizes_it_and_a_tap_raises_it() {
    let (mut tree, desk) = free_tree();
    let [frame, other] =
        [at(10, 10, 100, 100), at(300, 0, 10, 10)].map(|rules| add(&mut tree, desk, rules));
    let title = add(&mut tree, frame, |_| {});
    tree.set_style(frame, Style::RESIZE_CORNER);
    tree.set_style(title, Style::DRAG_ON_TRAVEL | Style::RAISE_ON_TAP | Style::DELEGATES);
    let mut hand = Hand::over(tree);
    hand.draw(&[SPOT, (70.0, 90.0)]);
    assert_eq!(hand.tree.windows[frame].bounds, Bounds::new(30, 50, 100, 100));
    hand.draw(&[(125.0, 55.0), (145.0, 25.0)]);
    assert_eq!(hand.tree.windows[frame].bounds, Bounds::new(30, 20, 120, 130));
    for expected in [[other, frame], [frame, other]] {
        hand.draw(&[(60.0, 100.0)]);
        assert_eq!(hand.tree.windows[desk].children, expected);
    }
}
