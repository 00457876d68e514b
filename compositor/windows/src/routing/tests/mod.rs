mod chain;
mod contacts;
mod focus;
mod gestures;

use quire_imagepoint::ink::Pen;
use quire_imagepoint::{Color, Point};

use crate::tests::*;
use crate::*;

struct Hand {
    tree: Tree,
    router: Router,
    tool: Tool,
    time: u32,
    routed: Vec<Routed>,
}

impl Hand {
    fn over(mut tree: Tree) -> Self {
        tree.lay_out();
        Self { tree, router: Router::default(), tool: Tool::Pen, time: 0, routed: Vec::new() }
    }

    /// Touches at each point in turn and lifts at the last.
    fn draw(&mut self, points: &[(f64, f64)]) -> Vec<Routed> {
        points.iter().for_each(|point| self.touch(*point, true));
        self.touch(points[points.len() - 1], false);
        self.take()
    }

    fn touch(&mut self, at: (f64, f64), is_touching: bool) {
        let pointer = Pointer {
            device: Device::Pen,
            tool: self.tool,
            position: at.into(),
            pressure: 0.5,
            tilt: [0.0; 2],
            barrel: false,
            time: self.time,
        };
        self.router.report(pointer, is_touching);
        self.routed = self.take();
    }

    fn take(&mut self) -> Vec<Routed> {
        self.routed.extend(self.router.run(&mut self.tree));
        self.tree.lay_out();
        std::mem::take(&mut self.routed)
    }
}

fn phases(routed: &[Routed]) -> Vec<(WindowId, Phase)> {
    let parts = |routed: &Routed| match *routed {
        Routed::Window { window, event: Event::Pointer(phase, _), .. }
        | Routed::Ink { window, phase, .. } => Some((window, phase)),
        _ => None,
    };
    routed.iter().filter_map(parts).collect()
}

fn asking(tree: &mut Tree, parent: WindowId, flags: InputFlags) -> WindowId {
    let id = add(tree, parent, |_| {});
    tree.set_input(id, flags);
    id
}

fn pressable(tree: &mut Tree, id: WindowId) -> WindowId {
    tree.set_input(id, InputFlags::PEN);
    id
}

/// A 400 by 300 view of a window 1,000 high.
fn scrolling_page() -> (Tree, WindowId, WindowId) {
    let (mut tree, root) = tree();
    let scroller =
        add(&mut tree, root, |rules| rules.layout = Layout::Scroll(PerAxis::new(false, true)));
    let page = add(&mut tree, scroller, |rules| rules.min.y = 1000);
    (tree, scroller, page)
}

#[test]
fn a_contact_rises_to_the_first_window_that_asks_and_stays_there() {
    let (mut tree, root) = tree();
    let button = add(&mut tree, root, fixed(100, 100));
    add(&mut tree, button, |_| {});
    pressable(&mut tree, button);
    let routed = Hand::over(tree).draw(&[(160.0, 120.0), (10.0, 10.0)]);
    let [Routed::Window { origin, .. }, Routed::Window { is_inside, .. }] = routed[..] else {
        panic!("{routed:?}")
    };
    assert_eq!(phases(&routed), [(button, Phase::Down), (button, Phase::Up)]);
    assert_eq!((origin, is_inside), (Point::new(150.0, 100.0), false));
}

#[test]
fn dragging_a_button_in_a_list_scrolls_and_does_not_press() {
    let (mut tree, scroller, page) = scrolling_page();
    pressable(&mut tree, page);
    let mut hand = Hand::over(tree);
    let routed = hand.draw(&[(50.0, 50.0), (50.0, 55.0), (50.0, 130.0)]);
    assert_eq!(phases(&routed), [(page, Phase::Down), (page, Phase::Cancel)]);
    assert_eq!(hand.tree.windows[scroller].scroll_offset().y, 80);
}

#[test]
fn on_paper_the_tip_inks_the_eraser_is_reported_and_a_finger_scrolls() {
    let (mut tree, scroller, page) = scrolling_page();
    tree.set_input(page, InputFlags::PEN | InputFlags::MOTION);
    tree.set_ink(page, Some(Pen::new(Color::BLACK, 2.0)), false);
    let mut hand = Hand::over(tree);
    let line = [(50.0, 50.0), (50.0, 90.0)];
    assert!(matches!(
        hand.draw(&line)[..],
        [Routed::Ink { .. }, Routed::Ink { .. }, Routed::Ink { .. }]
    ));
    hand.tool = Tool::Eraser;
    assert!(matches!(
        hand.draw(&line)[1],
        Routed::Window { event: Event::Pointer(Phase::Move, _), .. }
    ));
    hand.tool = Tool::Finger;
    assert_eq!(hand.draw(&line), []);
    assert_eq!(hand.tree.windows[scroller].scroll_offset().y, 40);
}

#[test]
fn dragging_a_thumb_to_the_end_scrolls_to_the_end() {
    let (mut tree, scroller, _) = scrolling_page();
    let root = tree.root();
    let track = add(&mut tree, root, |rules| {
        (rules.layout, rules.align.x, rules.min.x) =
            (Layout::Track { scroller, axis: Axis::Y }, Align::Max, 20);
    });
    let thumb = add(&mut tree, track, |_| {});
    let mut hand = Hand::over(tree);
    assert_eq!(hand.tree.windows[thumb].bounds, crate::Bounds::new(0, 210, 20, 90));
    hand.draw(&[(390.0, 290.0), (390.0, 80.0)]);
    assert_eq!(hand.tree.windows[scroller].scroll_offset().y, 700);
    assert_eq!(hand.tree.windows[thumb].bounds.corner.y, 0);
}

#[test]
fn a_press_outside_a_pop_up_closes_it_and_reaches_nothing() {
    let (mut tree, root) = tree();
    let page = add(&mut tree, root, |_| {});
    let menu = add(&mut tree, root, fixed(50, 50));
    pressable(&mut tree, page);
    tree.pop_up(menu, page).unwrap();
    let mut hand = Hand::over(tree);
    assert_eq!(hand.draw(&[(300.0, 200.0)]), []);
    assert_eq!(hand.tree.take_notices(), [Notice::Dismissed(menu)]);
    assert_eq!(hand.draw(&[(300.0, 200.0)]).len(), 2);
}

#[test]
fn a_contact_whose_window_leaves_the_screen_is_called_off() {
    let (mut tree, root) = tree();
    let [back, front] = [(); 2].map(|()| add(&mut tree, root, |_| {}));
    [back, front].into_iter().for_each(|id| _ = pressable(&mut tree, id));
    let mut hand = Hand::over(tree);
    hand.touch((5.0, 5.0), true);
    hand.tree.extract(front);
    assert_eq!(phases(&hand.draw(&[(6.0, 6.0)])), [(front, Phase::Down), (front, Phase::Cancel)]);
}

#[test]
fn the_frontmost_binding_on_screen_gets_a_key() {
    let (mut tree, root) = tree();
    let shell = add(&mut tree, root, |_| {});
    let document = add(&mut tree, shell, |_| {});
    let chord = Chord { keysym: 'z'.into(), modifiers: 2 };
    [shell, document].into_iter().for_each(|id| tree.bind_key(id, chord, true));
    assert_eq!(tree.use_of(chord, false), KeyUse::Bound(document));
    tree.become_target(document);
    tree.set_input(shell, InputFlags::DISABLED);
    assert_eq!((tree.use_of(chord, false), tree.target()), (KeyUse::Nobody, None));
    tree.set_input(shell, InputFlags::empty());
    tree.edit_rules(document, |rules| rules.visible = false);
    assert_eq!(tree.use_of(chord, false), KeyUse::Bound(shell));
    assert_eq!(tree.use_of(Chord { modifiers: 0, ..chord }, false), KeyUse::Nobody);
}
