use super::*;

const TAB: Chord = Chord { keysym: 0xff09, modifiers: 0 };
const CONTROL: InputFlags = InputFlags::FOCUSABLE.union(InputFlags::TEXT);

#[test]
fn tab_goes_round_the_controls_that_can_be_reached() {
    let (mut tree, root) = tree();
    let page = add(&mut tree, root, |_| {});
    let [first, hidden, last] = [(); 3].map(|()| asking(&mut tree, page, CONTROL));
    tree.edit_rules(hidden, |rules| rules.visible = false);
    let visited = [true, true, true, false].map(|is_forward| {
        tree.advance_focus(is_forward);
        tree.target().unwrap()
    });
    assert_eq!(visited, [first, last, first, last]);
    tree.extract(last);
    assert_eq!(tree.target(), None, "a control that was passed does not get the keys back");
}

#[test]
fn a_pop_up_keeps_the_focus_and_gives_it_back() {
    let (mut tree, root) = tree();
    let button = asking(&mut tree, root, CONTROL);
    let menu = add(&mut tree, root, |_| {});
    let item = asking(&mut tree, menu, CONTROL);
    tree.become_target(button);
    tree.pop_up(menu, button).unwrap();
    assert_eq!(tree.use_of(Chord { keysym: 0xff54, ..TAB }, false), KeyUse::Advance(true));
    [true, true].into_iter().for_each(|is_forward| tree.advance_focus(is_forward));
    assert_eq!(tree.target(), Some(item));
    tree.extract(menu);
    assert_eq!(tree.target(), Some(button));
}

#[test]
fn a_field_gets_its_letters_before_a_tool_that_has_bound_them() {
    let (mut tree, root) = tree();
    let (page, letter) = (add(&mut tree, root, |_| {}), Chord { keysym: 'p'.into(), modifiers: 0 });
    let (field, print) =
        (asking(&mut tree, page, CONTROL | InputFlags::ENTRY), Chord { modifiers: 2, ..letter });
    [letter, print].into_iter().for_each(|chord| tree.bind_key(page, chord, true));
    assert_eq!(tree.use_of(letter, false), KeyUse::Bound(page));
    tree.become_target(field);
    assert_eq!(
        [letter, print, TAB].map(|chord| tree.use_of(chord, true)),
        [KeyUse::Target, KeyUse::Bound(page), KeyUse::Advance(true)]
    );
    tree.unfocus();
    assert_eq!(tree.use_of(TAB, true), KeyUse::Nobody, "a terminal needs its Tab");
}
