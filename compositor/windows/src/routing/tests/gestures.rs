use super::*;

const CARET: [(f64, f64); 5] =
    [(50.0, 50.0), (60.0, 70.0), (70.0, 90.0), (80.0, 70.0), (90.0, 50.0)];
const UPWARD: [(f64, f64); 4] = [(50.0, 50.0), (51.0, 70.0), (50.0, 90.0), (50.0, 130.0)];

fn listening() -> (Hand, WindowId, WindowId) {
    let (mut tree, scroller, page) = scrolling_page();
    pressable(&mut tree, page);
    tree.bind_gesture(scroller, "caret", true);
    (Hand::over(tree), scroller, page)
}

impl Hand {
    fn wait(&mut self, time: u32) -> Vec<usize> {
        self.time += time;
        self.router.tick(self.time);
        self.take();
        self.router.take_gestures().iter().map(Vec::len).collect()
    }

    fn scrolled(&self, scroller: WindowId) -> i64 {
        self.tree.windows[scroller].scroll_offset().y
    }

    /// Drags upward by 100 at a pixel a millisecond, rests, and lifts.
    fn throw(&mut self, rest: u32) {
        for step in 0..=10 {
            self.time += 10;
            self.touch((50.0, 50.0 + 10.0 * f64::from(step)), true);
        }
        self.time += rest;
        self.touch((50.0, 150.0), false);
    }
}

#[test]
fn strokes_near_in_time_and_place_are_one_gesture_and_call_the_press_off() {
    let (mut hand, scroller, page) = listening();
    let heard = phases(&hand.draw(&CARET));
    assert_eq!(heard[..2], [(page, Phase::Down), (page, Phase::Cancel)]);
    assert_eq!(hand.wait(399), []);
    assert!(phases(&hand.draw(&[(70.0, 60.0)])).iter().all(|(window, _)| *window != page));
    assert_eq!((hand.wait(400), hand.scrolled(scroller)), (vec![2], 0));

    hand.draw(&CARET);
    assert_eq!(phases(&hand.draw(&[(300.0, 60.0)])), [(page, Phase::Down), (page, Phase::Up)]);
    assert_eq!(hand.wait(0), [1]);
}

#[test]
fn a_straight_line_scrolls_unless_a_window_inside_wants_the_flick() {
    let (mut hand, scroller, page) = listening();
    hand.draw(&UPWARD);
    assert_eq!((hand.wait(500), hand.scrolled(scroller)), (vec![], 80));
    hand.tree.bind_gesture(page, "flick-up", true);
    hand.draw(&UPWARD);
    assert_eq!((hand.wait(500), hand.scrolled(scroller)), (vec![1], 80));
}

#[test]
fn a_shaky_press_is_still_a_press() {
    let (mut hand, _, page) = listening();
    assert_eq!(
        phases(&hand.draw(&[(50.0, 50.0), (58.0, 56.0)])),
        [(page, Phase::Down), (page, Phase::Up)]
    );
}

#[test]
fn a_thrown_list_coasts_to_the_same_place_however_often_it_is_stepped() {
    let ends = [1, 300].map(|steps| {
        let (mut hand, scroller, _) = listening();
        hand.throw(0);
        (0..steps).for_each(|_| _ = hand.wait(3000 / steps));
        assert_eq!(hand.router.deadline(&hand.tree), None);
        hand.scrolled(scroller)
    });
    assert_eq!(ends, [100 + 319; 2]);
}

#[test]
fn a_hand_that_rests_throws_nothing_and_a_touch_stops_a_list_without_pressing() {
    let (mut hand, scroller, _) = listening();
    hand.throw(100);
    hand.wait(3000);
    assert_eq!(hand.scrolled(scroller), 100);

    hand.throw(0);
    hand.wait(100);
    let caught = hand.scrolled(scroller);
    hand.take();
    assert_eq!(hand.draw(&[(50.0, 50.0)]), []);
    hand.wait(3000);
    assert!(caught > 200 && hand.scrolled(scroller) == caught);
}
