//! The pen, the mouse and fingers on a program's surfaces.

use serde_json::json;
use wayland_client::WEnum;
use wayland_client::protocol::wl_data_device_manager::{DndAction, WlDataDeviceManager};
use wayland_client::protocol::wl_pointer::{ButtonState, Event};
use wayland_client::protocol::{wl_data_device as device, wl_data_source as source, wl_touch};
use wayland_protocols::wp::pointer_constraints::zv1::client::zwp_locked_pointer_v1 as locked;
use wayland_protocols::wp::pointer_constraints::zv1::client::zwp_pointer_constraints_v1::{
    Lifetime, ZwpPointerConstraintsV1,
};
use wayland_protocols::wp::pointer_gestures::zv1::client::{
    zwp_pointer_gesture_pinch_v1 as pinch, zwp_pointer_gestures_v1::ZwpPointerGesturesV1,
};
use wayland_protocols::wp::relative_pointer::zv1::client::{
    zwp_relative_pointer_manager_v1::ZwpRelativePointerManagerV1,
    zwp_relative_pointer_v1 as relative,
};
use wayland_protocols::wp::tablet::zv2::client::zwp_tablet_tool_v2 as tool;

use super::program::Program;
use super::{GREEN, RED};
use crate::harness::Desktop;

/// The serial and the button of the pointer's last press.
pub fn press(program: &mut Program) -> (u32, u32) {
    program.hear(|event| match event {
        Event::Button { serial, button, state: WEnum::Value(ButtonState::Pressed), .. } => {
            Some((serial, button))
        }
        _ => None,
    })
}

fn story(program: &mut Program) -> Vec<String> {
    let tell = |event| match event {
        Event::Enter { surface_x, surface_y, .. } => Some(format!("enter {surface_x} {surface_y}")),
        Event::Motion { surface_x, surface_y, .. } => Some(format!("move {surface_x} {surface_y}")),
        Event::Button { button, state, .. } => {
            Some(format!("{button:#x} {:?}", state.into_result().unwrap()))
        }
        Event::Leave { .. } => Some("leave".to_owned()),
        _ => None,
    };
    program.take().into_iter().filter_map(tell).collect()
}

#[test]
fn the_pen_is_a_pointer_until_the_program_speaks_of_tablets() {
    let desktop = Desktop::headless(&[]);
    let mut program = Program::of(&desktop);
    program.seat.get_pointer(&program.handle(), ());
    program.seat.get_touch(&program.handle(), ());
    program.page("Plain", RED);
    let (from, to) = (desktop.on_page(10, 20), desktop.on_page(30, -5));
    let stroke = json!([[[from.0, from.1, null, 0.25, 30, -20], [to.0, to.1, null, 1.0]]]);
    desktop.replay(&[json!({"strokes": stroke})]);
    assert_eq!(
        story(&mut program),
        ["enter 10 20", "0x110 Pressed", "move 30 -5", "0x110 Released", "leave"]
    );
    desktop.replay(&[json!({"strokes": [[from]], "button": true})]);
    assert_eq!(story(&mut program), ["enter 10 20", "0x111 Pressed", "0x111 Released", "leave"]);
    desktop.replay(&[json!({"strokes": [[from]], "tool": "finger"})]);
    assert!(matches!(
        program.take()[..],
        [wl_touch::Event::Down { x: 10.0, y: 20.0, .. }, _, wl_touch::Event::Up { .. }, _]
    ));

    program.speak_tablet();
    program.take::<tool::Event>();
    desktop.replay(&[json!({"strokes": stroke})]);
    assert!(story(&mut program).is_empty());
    let events = program.take::<tool::Event>();
    let touching =
        events.split_inclusive(|event| matches!(event, tool::Event::Frame { .. })).skip(2);
    assert!(
        matches!(
            touching.collect::<Vec<_>>()[..],
            [
                [
                    tool::Event::Motion { x: 10.0, y: 20.0 },
                    tool::Event::Pressure { pressure: 16384 },
                    tool::Event::Tilt { tilt_x: 30.0, tilt_y: -20.0 },
                    tool::Event::Down { .. },
                    _
                ],
                [
                    tool::Event::Motion { x: 30.0, y: -5.0 },
                    tool::Event::Pressure { pressure: 65535 },
                    ..
                ],
                [tool::Event::Up, _],
                [tool::Event::ProximityOut, _],
            ]
        ),
        "{events:?}"
    );
}

#[test]
fn the_pen_drags_and_drops_and_a_drag_ends_when_it_leaves_range() {
    for (speaks_tablet, is_dropped) in [(false, true), (true, true), (false, false), (true, false)]
    {
        let desktop = Desktop::headless(&[]);
        let mut program = Program::of(&desktop);
        program.seat.get_pointer(&program.handle(), ());
        speaks_tablet.then(|| program.speak_tablet());
        let (device, page, icon) =
            (program.data_device(), program.page("Files", RED), program.surface());
        desktop.hold_pen(desktop.on_page(10, 10), true);
        let serial = match speaks_tablet {
            true => program.hear(|event| {
                if let tool::Event::Down { serial } = event { Some(serial) } else { None }
            }),
            false => press(&mut program).0,
        };
        let source =
            program.bind::<WlDataDeviceManager>().create_data_source(&program.handle(), ());
        source.offer("text/plain".to_owned());
        source.set_actions(DndAction::Copy);
        device.start_drag(Some(&source), &page.surface, Some(&icon), serial);
        program.paint(&icon, (16, 16), GREEN);

        let to = desktop.on_page(300, 200);
        desktop.hold_pen(to, true);
        assert_eq!(desktop.extent_of(GREEN), Some([to.0 as i64, to.1 as i64, 16, 16]));
        let offer = program.hear(|event| {
            if let device::Event::Enter { x: 300.0, y: 200.0, id, .. } = event { id } else { None }
        });
        offer.accept(serial, Some("text/plain".to_owned()));
        offer.set_actions(DndAction::Copy, DndAction::Copy);
        program.catch_up();
        if is_dropped {
            desktop.hold_pen(to, false)
        } else {
            desktop.input(&[json!("PenOut")])
        }
        assert_eq!(
            program.take().iter().any(|event| matches!(event, device::Event::Drop)),
            is_dropped
        );
        assert_eq!(
            program.take().iter().any(|event| matches!(event, source::Event::Cancelled)),
            !is_dropped
        );
        assert_eq!(desktop.extent_of(GREEN), None);

        desktop.input(&[
            json!("PenOut"),
            json!({"Mouse": to}),
            json!({"MouseButton": {"button": 0x112, "is_pressed": true}}),
        ]);
        assert_eq!(press(&mut program).1, 0x112);
    }
}

#[test]
fn a_locked_mouse_reports_its_travel_and_is_free_again_once_the_page_turns() {
    let desktop = Desktop::headless(&[]);
    let mut program = Program::of(&desktop);
    let (handle, page) = (program.handle(), program.page("Game", RED));
    let pointer = program.seat.get_pointer(&handle, ());
    program.bind::<ZwpRelativePointerManagerV1>().get_relative_pointer(&pointer, &handle, ());
    program.bind::<ZwpPointerGesturesV1>().get_pinch_gesture(&pointer, &handle, ());
    program.bind::<ZwpPointerConstraintsV1>().lock_pointer(
        &page.surface,
        &pointer,
        None,
        Lifetime::Persistent,
        &handle,
        (),
    );
    program.catch_up();
    desktop.input(&[json!({"Mouse": desktop.on_page(100, 100)})]);
    assert!(matches!(program.take()[..], [locked::Event::Locked]));

    desktop.input(&[
        json!({"MouseBy": {"by": [5000, -4], "unaccelerated": [2500, -2]}}),
        json!({"Touchpad": {"PinchBegin": {"fingers": 2}}}),
        json!({"Touchpad": {"Pinch": {"by": [0, 0], "scale": 1.5, "rotation": 0}}}),
        json!({"Touchpad": {"PinchEnd": {"cancelled": false}}}),
    ]);
    assert_eq!(story(&mut program), ["enter 100 100"]);
    assert!(matches!(
        program.take()[..],
        [relative::Event::RelativeMotion { dx: 5000.0, dy_unaccel: -2.0, .. }]
    ));
    assert!(matches!(
        program.take()[..],
        [
            pinch::Event::Begin { fingers: 2, .. },
            pinch::Event::Update { scale: 1.5, .. },
            pinch::Event::End { cancelled: 0, .. }
        ]
    ));

    desktop.ctl(&["turn", "contents"]);
    assert!(matches!(program.take()[..], [locked::Event::Unlocked]));
    assert_eq!(story(&mut program), ["leave"]);
}

#[test]
fn text_is_dragged_from_a_program_to_a_document_and_back() {
    use std::io::{Read, Write};
    use std::os::fd::AsFd;

    let desktop = Desktop::headless(&[]);
    let text = desktop.ctl(&["new", "text"]);
    desktop.ctl(&["turn", &text]);
    ["Page", "Open beside"].into_iter().for_each(|label| desktop.tap(label));
    let mut program = Program::of(&desktop);
    program.seat.get_pointer(&program.handle(), ());
    let (device, page) = (program.data_device(), program.page("Files", RED));
    let (there, here) = (desktop.on_page(10, 10), desktop.tree().of_class("side-body")[0].centre());
    desktop.hold_pen(there, true);
    let serial = press(&mut program).0;
    let source = program.bind::<WlDataDeviceManager>().create_data_source(&program.handle(), ());
    source.offer("text/plain".to_owned());
    source.set_actions(DndAction::Copy);
    device.start_drag(Some(&source), &page.surface, None, serial);
    program.catch_up();
    [true, false].into_iter().for_each(|is_touching| desktop.hold_pen(here, is_touching));
    let pipe = program
        .hear(|event| if let source::Event::Send { fd, .. } = event { Some(fd) } else { None });
    std::fs::File::from(pipe).write_all(b"quill").unwrap();
    let exported = || std::fs::read_to_string(desktop.export(&text, "out.txt")).unwrap();
    crate::harness::eventually("it is dropped", || exported().trim_end() == "quill");

    desktop.input(&[json!("PenOut")]);
    desktop.write(&[vec![here]]);
    let (x, y) = desktop.tree().of_class("text-entry")[0].centre();
    desktop.key("ctrl+a");
    program.take::<device::Event>();
    desktop.hold_pen((x - 15.0, y), true);
    desktop.advance(std::time::Duration::from_secs(1));
    desktop.hold_pen(there, true);
    let offer =
        program.hear(|event| if let device::Event::Enter { id, .. } = event { id } else { None });
    offer.accept(0, Some("text/plain".to_owned()));
    offer.set_actions(DndAction::Copy, DndAction::Copy);
    program.catch_up();
    desktop.hold_pen(there, false);
    program.hear(|event| matches!(event, device::Event::Drop).then_some(()));
    let ((mut reader, writer), mut received) = (std::io::pipe().unwrap(), String::new());
    offer.receive("text/plain".to_owned(), writer.as_fd());
    program.catch_up();
    drop(writer);
    reader.read_to_string(&mut received).unwrap();
    assert_eq!((received.trim_end(), exported().trim_end()), ("quill", "quill"));
}
