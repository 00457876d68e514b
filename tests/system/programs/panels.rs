//! Layer surfaces, idleness, and screen capture.

use wayland_client::protocol::{wl_keyboard, wl_output::WlOutput, wl_surface::WlSurface};
use wayland_protocols::ext::idle_notify::v1::client::{
    ext_idle_notification_v1 as idle, ext_idle_notifier_v1::ExtIdleNotifierV1,
};
use wayland_protocols::wp::idle_inhibit::zv1::client::zwp_idle_inhibit_manager_v1::ZwpIdleInhibitManagerV1;
use wayland_protocols_wlr::layer_shell::v1::client::zwlr_layer_shell_v1::{
    Layer, ZwlrLayerShellV1,
};
use wayland_protocols_wlr::layer_shell::v1::client::zwlr_layer_surface_v1::{
    Anchor, Event, KeyboardInteractivity, ZwlrLayerSurfaceV1,
};
use wayland_protocols_wlr::screencopy::v1::client::{
    zwlr_screencopy_frame_v1 as frame, zwlr_screencopy_manager_v1::ZwlrScreencopyManagerV1,
};

use super::program::Program;
use super::{BLUE, GREEN, RED};
use crate::harness::Desktop;

fn show(
    program: &mut Program,
    layer: Layer,
    color: [u8; 3],
    prepare: impl Fn(&ZwlrLayerSurfaceV1),
) -> (WlSurface, ZwlrLayerSurfaceV1) {
    let surface = program.surface();
    let panel = program.bind::<ZwlrLayerShellV1>().get_layer_surface(
        &surface,
        None,
        layer,
        String::new(),
        &program.handle(),
        (),
    );
    prepare(&panel);
    surface.commit();
    let (serial, size) = program.hear(|event| match event {
        Event::Configure { serial, width, height } => Some((serial, (width as i32, height as i32))),
        _ => None,
    });
    panel.ack_configure(serial);
    program.paint(&surface, size, color);
    (surface, panel)
}

#[test]
fn a_bar_takes_its_strip_from_the_notebook_and_a_wallpaper_stays_behind() {
    let desktop = Desktop::headless(&[]);
    let (before, mut program) = (desktop.screenshot(), Program::of(&desktop));
    show(&mut program, Layer::Background, BLUE, |wallpaper| wallpaper.set_anchor(Anchor::all()));
    let (surface, bar) = show(&mut program, Layer::Bottom, GREEN, |bar| {
        bar.set_anchor(Anchor::Top | Anchor::Left | Anchor::Right);
        bar.set_size(0, 30);
        bar.set_exclusive_zone(30);
    });
    assert_eq!([GREEN, BLUE].map(|color| desktop.extent_of(color)), [Some([0, 0, 1280, 30]), None]);
    assert_eq!(desktop.tree().of_class("desk")[0].children[0].rect, [0, 30, 1280, 770]);

    bar.destroy();
    surface.attach(None, 0, 0);
    surface.commit();
    program.commit().unwrap();
    assert_eq!(desktop.screenshot().differences(&before), 0);
}

#[test]
fn a_launcher_has_the_keys_lets_ink_pass_beside_it_and_is_hidden_by_the_lock() {
    let desktop = Desktop::session("");
    let (paper, mut program) = (desktop.turn_to_new_paper(), Program::of(&desktop));
    program.seat.get_keyboard(&program.handle(), ());
    show(&mut program, Layer::Overlay, GREEN, |launcher| {
        launcher.set_size(200, 100);
        launcher.set_keyboard_interactivity(KeyboardInteractivity::Exclusive);
    });
    assert_eq!(desktop.extent_of(GREEN), Some([540, 350, 200, 100]));
    desktop.drag("pen", (600.0, 400.0), (900.0, 400.0));
    assert!(desktop.strokes(&paper).is_empty());
    desktop.drag("pen", (900.0, 400.0), (600.0, 400.0));
    assert_eq!(desktop.strokes(&paper).len(), 1);

    let mut is_heard = || {
        program.take::<wl_keyboard::Event>();
        desktop.ctl(&["type", "a"]);
        program.take().iter().any(|event| matches!(event, wl_keyboard::Event::Key { .. }))
    };
    assert!(is_heard());
    desktop.ctl(&["key", "super+l"]);
    assert!(!is_heard());
    assert_eq!(desktop.extent_of(GREEN), None);
}

#[test]
fn a_film_holds_off_idleness_only_while_it_is_on_screen() {
    let desktop = Desktop::headless(&[]);
    let (mut player, mut watcher) = (Program::of(&desktop), Program::of(&desktop));
    let film = player.page("Film", RED);
    player.bind::<ZwpIdleInhibitManagerV1>().create_inhibitor(&film.surface, &player.handle(), ());
    player.catch_up();
    watcher.bind::<ExtIdleNotifierV1>().get_idle_notification(
        0,
        &watcher.seat,
        &watcher.handle(),
        (),
    );
    watcher.catch_up();
    // This one heeds no inhibitor, and is due later.
    player.bind::<ExtIdleNotifierV1>().get_input_idle_notification(
        1,
        &player.seat,
        &player.handle(),
        (),
    );
    player.expect::<idle::Event>();
    assert!(watcher.take::<idle::Event>().is_empty());

    desktop.ctl(&["turn", "contents"]);
    assert!(matches!(watcher.expect()[..], [idle::Event::Idled]));
    desktop.ctl(&["type", "a"]);
    assert!(matches!(watcher.expect()[..], [idle::Event::Resumed, ..]));
}

#[test]
fn a_recorder_gets_its_next_frame_only_when_the_screen_has_changed() {
    let desktop = Desktop::headless(&[]);
    let mut recorder = Program::of(&desktop);
    let (manager, output): (ZwlrScreencopyManagerV1, WlOutput) = (recorder.bind(), recorder.bind());
    let (buffer, _file) = recorder.buffer((1280, 800), RED);
    let mut has_frame = |asks: bool| {
        asks.then(|| {
            manager.capture_output(0, &output, &recorder.handle(), ()).copy_with_damage(&buffer)
        });
        recorder.catch_up();
        desktop.ctl(&["wait"]);
        recorder.take().iter().any(|event| matches!(event, frame::Event::Ready { .. }))
    };
    assert!(has_frame(true) && !has_frame(true));
    desktop.turn_to_new_paper();
    assert!(has_frame(false));
}
