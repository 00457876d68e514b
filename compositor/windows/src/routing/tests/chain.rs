use super::*;

const SPOT: (f64, f64) = (50.0, 50.0);
const GO_ON: Answer = Answer { verdict: Verdict::Continue, grabs: false };
const END: Answer = Answer { verdict: Verdict::Terminate, grabs: false };

impl Hand {
    /// Answers every question, and returns the windows that got an event, in order.
    fn converse(&mut self, answer: impl Fn(WindowId) -> Answer) -> Vec<WindowId> {
        let mut reached = Vec::new();
        while let Some(routed) = Some(self.take()).filter(|routed| !routed.is_empty()) {
            for routed in routed {
                let Routed::Window { window, question, .. } = routed else { continue };
                reached.push(window);
                question.inspect(|question| {
                    self.router.answer(
                        &self.tree,
                        self.tree.windows[window].owner,
                        *question,
                        answer(window),
                    )
                });
            }
        }
        reached
    }

    fn step(&mut self, is_touching: bool, answer: impl Fn(WindowId) -> Answer) -> Vec<WindowId> {
        self.touch(SPOT, is_touching);
        self.converse(answer)
    }
}

/// Three filters, of priorities 200, 10 and 10, behind a button.
fn filtered() -> (Hand, [WindowId; 4]) {
    let (mut tree, root) = tree();
    let ids = [(); 4].map(|()| asking(&mut tree, root, InputFlags::PEN));
    let mut hand = Hand::over(tree);
    ids.into_iter()
        .zip([200, 10, 10])
        .for_each(|(id, priority)| hand.router.set_filter(id, Some(priority)));
    (hand, ids)
}

#[test]
fn filters_are_served_by_priority_and_may_skip_or_purge() {
    let (mut hand, [late, first, second, button]) = filtered();
    assert_eq!(hand.step(true, |_| GO_ON), [first, second, late, button]);
    assert_eq!(
        hand.step(false, |_| Answer { verdict: Verdict::SkipTo(128), ..GO_ON }),
        [first, late, button]
    );
    assert_eq!(hand.step(true, |_| Answer { verdict: Verdict::Purge, ..GO_ON }), [first]);
    assert_eq!(hand.step(false, |_| GO_ON), []);
    hand.router.set_filter(first, None);
    assert_eq!(hand.take(), [Routed::Role(first, Role::NotFiltering)]);
}

#[test]
fn a_filter_sees_another_owner_s_events_only_if_it_is_trusted() {
    let (mut hand, [late, first, second, button]) = filtered();
    hand.tree.windows[button].owner = Owner(2);
    assert_eq!([true, false].map(|is_touching| hand.step(is_touching, |_| END)), [[button]; 2]);
    hand.router.trust(Owner(1));
    assert_eq!(hand.step(true, |_| GO_ON), [first, second, late, button]);
}

#[test]
fn events_wait_in_order_for_an_answer_but_only_once_for_the_silent() {
    let (mut hand, [.., button]) = filtered();
    assert_eq!(hand.draw(&[SPOT]).len(), 1);
    hand.router.stop_waiting(&hand.tree);
    let reached: Vec<_> =
        phases(&hand.take()).into_iter().filter(|(id, _)| *id == button).collect();
    assert_eq!(reached, [(button, Phase::Down), (button, Phase::Up)]);
}

#[test]
fn an_event_rises_across_owners_until_one_ends_it() {
    let (mut tree, root) = tree();
    let flags = InputFlags::PEN | InputFlags::ANSWERS;
    let outer = asking(&mut tree, root, flags);
    let host = asking(&mut tree, outer, flags);
    let leaf = guest(&mut tree, host, |_| {});
    tree.set_input(leaf, flags);
    assert_eq!(
        Hand::over(tree).step(true, |id| if id == host { END } else { GO_ON }),
        [leaf, host]
    );
}

#[test]
fn a_grab_lasts_while_its_answers_keep_it() {
    let (mut tree, root) = tree();
    let [grabber, button] = [(); 2].map(|()| asking(&mut tree, root, InputFlags::PEN));
    let mut hand = Hand::over(tree);
    hand.router.grab(&hand.tree, grabber, InputFlags::empty(), GrabFlags::empty());
    assert_eq!(hand.step(true, |_| Answer { grabs: true, ..GO_ON }), [grabber, button]);
    assert_eq!(hand.step(false, |_| GO_ON), [grabber, button]);
    assert_eq!(hand.step(true, |_| GO_ON), [button]);
    hand.step(false, |_| GO_ON);
    hand.router.grab(&hand.tree, grabber, InputFlags::empty(), GrabFlags::NO_HIT);
    assert_eq!(hand.step(true, |_| GO_ON), [grabber]);
}

#[test]
fn grabs_stack_and_an_owner_overrides_only_once() {
    let (mut tree, root) = tree();
    let (first, second) = (add(&mut tree, root, |_| {}), guest(&mut tree, root, |_| {}));
    let mut hand = Hand::over(tree);
    [first, second, first]
        .into_iter()
        .for_each(|id| hand.router.grab(&hand.tree, id, InputFlags::PEN, GrabFlags::empty()));
    hand.router.ungrab(second);
    let roles = [
        (first, Role::Grabbing(None)),
        (first, Role::NotGrabbing(Some(second))),
        (second, Role::Grabbing(None)),
        (first, Role::NotGrabbing(Some(second))),
        (second, Role::NotGrabbing(None)),
        (first, Role::Grabbing(Some(second))),
    ];
    assert_eq!(hand.take(), roles.map(|(id, role)| Routed::Role(id, role)));
}

#[test]
fn an_injected_event_goes_to_its_listener_else_by_position_else_to_the_target() {
    let (mut tree, root) = tree();
    let [listener, target, front] = [(); 3].map(|()| asking(&mut tree, root, InputFlags::INJECTED));
    tree.become_target(target);
    let mut hand = Hand::over(tree);
    let plain = Injection {
        owner: Owner(1),
        from: front,
        serial: 0,
        words: [0; 2],
        position: None,
        listener: None,
        time: 0,
    };
    let positioned = Injection { position: Some(SPOT.into()), ..plain };
    hand.router.inject(plain, false);
    hand.router.inject(positioned, false);
    hand.router.inject(Injection { listener: Some(listener), ..positioned }, true);
    assert_eq!(hand.converse(|_| END), [listener, target, front]);

    hand.tree.windows[target].owner = Owner(2);
    hand.router.inject(plain, false);
    assert_eq!(hand.take(), [Routed::Ended { owner: Owner(1), serial: 0, is_terminated: false }]);
}

#[test]
fn a_slow_window_gets_a_count_of_repeats_and_not_a_backlog() {
    let (mut tree, root) = tree();
    let field = asking(&mut tree, root, InputFlags::TEXT | InputFlags::COMPRESS);
    tree.become_target(field);
    let mut hand = Hand::over(tree);
    assert_eq!(hand.take(), [Routed::Role(field, Role::Target(true))]);
    let key = |phase| Key {
        phase,
        code: 30,
        chord: Chord { keysym: 97, modifiers: 0 },
        character: Some('a'),
    };
    [KeyPhase::Down, KeyPhase::Typed]
        .into_iter()
        .chain([KeyPhase::Repeated(1); 5])
        .for_each(|phase| hand.router.key(key(phase)));
    let [Routed::Window { question: Some(question), .. }] = hand.take()[..] else {
        panic!("one event should have come")
    };
    hand.router.answer(&hand.tree, Owner(1), question, END);
    assert!(
        matches!(hand.take()[..], [Routed::Window { event, .. }] if event == Event::Key(key(KeyPhase::Repeated(5))))
    );
}

#[test]
fn a_program_s_own_events_cannot_keep_the_pen_waiting() {
    let (mut tree, root) = tree();
    let listener = asking(&mut tree, root, InputFlags::INJECTED | InputFlags::ANSWERS);
    let button = asking(&mut tree, root, InputFlags::PEN);
    let mut hand = Hand::over(tree);
    let injection = Injection {
        owner: Owner(1),
        from: listener,
        serial: 0,
        words: [0; 2],
        position: None,
        listener: Some(listener),
        time: 0,
    };
    (0..50).for_each(|_| hand.router.inject(injection, true));
    assert_eq!(hand.step(true, |_| END)[..4], [listener, listener, button, listener]);
}

#[test]
fn nobody_is_waited_for_once_the_pen_is_far_behind_or_the_window_is_gone() {
    let (mut hand, [late, first, second, button]) = filtered();
    hand.touch(SPOT, true);
    [first, second, late].into_iter().for_each(|id| hand.tree.destroy(id));
    assert_eq!(phases(&hand.take()).last(), Some(&(button, Phase::Down)));

    hand.tree.set_input(button, InputFlags::PEN | InputFlags::ANSWERS);
    for time in [0, 10, 20, 30, 40, 1000] {
        hand.time = time;
        hand.touch(SPOT, time % 20 == 10);
    }
    let [Routed::Window { question: Some(question), .. }] = hand.take()[..] else {
        panic!("one event should have come")
    };
    hand.router.answer(&hand.tree, Owner(1), question, END);
    assert_eq!(hand.take().len(), 4);
}

#[test]
fn another_owner_s_grab_leaves_a_trusted_one_in_force() {
    let (mut tree, root) = tree();
    let (other, shell) = (guest(&mut tree, root, |_| {}), add(&mut tree, root, |_| {}));
    let mut hand = Hand::over(tree);
    hand.router.trust(Owner(1));
    [shell, other]
        .into_iter()
        .for_each(|id| hand.router.grab(&hand.tree, id, InputFlags::PEN, GrabFlags::empty()));
    assert_eq!(hand.step(true, |_| END), [shell]);
}
