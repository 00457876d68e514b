use super::*;

#[test]
fn a_table_and_constraints_are_solved_by_the_compositor() {
    let desktop = patient_desktop();
    let app = Remote::page(&desktop, "Layout");
    app.run(|app| {
        app.page.custom();
        let table = app
            .add(&app.page, 9)
            .table(Tracks::count(2).sized(50).gap(4), Tracks::default().uniform());
        table.constrain(Measure::X, Constraint::absolute(100));
        (1..=3).for_each(|tag| _ = app.add(&table, tag).height(tag * 10));
        table.locate(60, 55, |app, index| app.note(index));
        let beside = app
            .add(&app.page, 4)
            .constrain(Measure::X, Constraint::after(Edge::Max).of_tag(9).plus(6));
        beside.constrain(Measure::Width, Constraint::percent(50, Edge::Size).of(&table));
        beside.constrain(
            Measure::Height,
            Constraint::same_as(Edge::Size).of(&beside).with(ConstraintFlags::Opposite),
        );
    });
    assert_eq!(
        [2, 3, 4].map(|tag| bounds(&desktop, tag)),
        [[154, 30, 50, 30], [100, 0, 50, 30], [210, 0, 52, 52]]
    );
    assert_eq!(app.notes(), ["1"]);
}

#[test]
fn every_kind_of_layout_loop_is_named_and_the_rest_goes_on() {
    let desktop = patient_desktop();
    let app = Remote::page(&desktop, "Loops");
    app.run(|app| {
        let [table, custom, own] = [1, 2, 3]
            .map(|tag| app.add(&app.page, tag).on_layout_error(|app, error, _| app.note(error)));
        app.add(&table.table(Tracks::fitting().stretched(), Tracks::default()), 4);
        app.add(&custom.custom(), 5).width(10);
        app.add(&custom, 6).constrain(Measure::Width, Constraint::percent(150, Edge::Size));
        own.on_layout(|_, arrangement| arrangement.desired.0 += 1);
        app.add(&app.page, 7).bounds(Bounds::new(50, 50, 10, 10)).background(RED);
    });
    assert_eq!(
        (app.notes(), red(&desktop)),
        (["TableLoop", "CustomLoop", "Endless"].map(String::from).to_vec(), 100)
    );
}

#[test]
fn an_app_lays_out_in_code_and_its_last_answer_stands_while_it_hangs() {
    let desktop = Desktop::headless(&[]);
    let app = Remote::page(&desktop, "Own");
    app.run(|app| {
        app.add(&app.page, 1).width(10).height(20).background(RED);
        app.page.on_layout(|_, arrangement| {
            arrangement.children[0].1.x = arrangement.size.0 as i32 / 10
        });
    });
    let before = bounds(&desktop, 1);
    assert_eq!(before, [desktop.tree().of_class("page")[0].rect[2] / 10, 0, 10, 20]);

    let hung = app.hang();
    desktop.ctl(&["rotate", "90"]);
    assert_eq!((bounds(&desktop, 1), red(&desktop)), (before, 200));
    drop(hung);
    eventually("it catches up", || bounds(&desktop, 1)[0] < before[0]);
}

#[test]
fn a_new_system_font_lays_out_every_process_s_windows_in_one_frame() {
    let desktop = patient_desktop();
    let host = Remote::page(&desktop, "Fonts");
    host.run(|app| {
        app.add(&app.page, 1);
        app.session.on_environment(|app| app.note(app.session.environment().font_size));
        app.page.on_layout(|_, arrangement| {
            arrangement.children[0].1.y = arrangement.children[0].1.width as i32
        });
    });
    let guest = host.guest(1);
    guest
        .run(|app| _ = app.page.label("#2").unit(Unit::Layout).width(80).height(8).background(RED));
    let (tab, frames) = (
        || desktop.tree().labelled("Contents").rect,
        || desktop.stats()["frames"].as_u64().unwrap(),
    );
    let (tab_before, frames_before) = (tab(), frames());
    assert_eq!(bounds(&desktop, 2), [0, 150, 150, 15]);

    desktop.configure("[timing]\nanswer = 10000\n[text]\nsize = 20");
    eventually("the font changes", || host.notes() == ["20.0"]);
    assert_eq!(bounds(&desktop, 2), [0, 200, 200, 20]);
    assert!(tab()[3] > tab_before[3] && red(&desktop) == 4000);
    assert_eq!(frames() - frames_before, 1);
}

#[test]
fn the_largest_numbers_are_laid_out_and_drawn() {
    let desktop = patient_desktop();
    let app = Remote::page(&desktop, "Huge");
    app.run(|app| {
        let mut parent = app.page.clone();
        for (tag, corner) in (1..).zip([i32::MIN, i32::MAX, i32::MAX, i32::MIN]) {
            parent = app
                .add(&parent, tag)
                .unit(Unit::Line)
                .padding(u32::MAX, u32::MAX)
                .step(u32::MAX, 3)
                .border(RED, 4096.0);
            parent.table(Tracks::count(u16::MAX).sized(u32::MAX).gap(u32::MAX), Tracks::fitting());
            let all = Bounds::new(corner, corner, u32::MAX, u32::MAX);
            parent
                .bounds(all)
                .baseline(corner, corner)
                .copy_rect(all, (corner, corner), CopyFlags::empty())
                .reveal(all, None);
            parent
                .scroll_unit(u32::MAX, u32::MAX, true)
                .scroll_by(corner, corner)
                .scroll_pages(corner, corner);
            parent.record((u32::MAX, u32::MAX), |app, recording| app.note(recording.size.0));
        }
        app.add(&app.page, 9)
            .bounds(Bounds::new(-2_000_000_000, 0, 2_000_000_010, 10))
            .background(RED);
    });
    assert_eq!((app.notes().len(), red(&desktop)), (4, 100));
}
