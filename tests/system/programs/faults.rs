//! A program that fails harms no other.

use std::os::fd::AsFd;

use serde_json::json;
use wayland_client::protocol::{
    wl_compositor::WlCompositor, wl_shm::WlShm, wl_subcompositor::WlSubcompositor,
};
use wayland_protocols::wp::linux_dmabuf::zv1::client::{
    zwp_linux_buffer_params_v1 as params, zwp_linux_dmabuf_v1::ZwpLinuxDmabufV1,
};
use wayland_protocols::wp::viewporter::client::wp_viewporter::WpViewporter;
use wayland_protocols_misc::zwp_virtual_keyboard_v1::client::zwp_virtual_keyboard_manager_v1::ZwpVirtualKeyboardManagerV1;
use wayland_protocols_wlr::screencopy::v1::client::zwlr_screencopy_manager_v1::ZwlrScreencopyManagerV1;

use super::pointing::press;
use super::program::{Program, Window};
use super::{BLUE, GREEN, RED};
use crate::harness::{Desktop, eventually};

/// The other program is turned to, whole, and hears the pen.
fn assert_unharmed(desktop: &Desktop, other: &mut Program) {
    desktop.ctl(&["turn", "contents"]);
    desktop.tap("Other");
    assert_eq!(desktop.extent_of(BLUE), Some(desktop.page()));
    desktop.tap_at(desktop.on_page(5, 5));
    press(other);
}

fn other_program(desktop: &Desktop) -> Program<'_> {
    let mut other = Program::of(desktop);
    other.seat.get_pointer(&other.handle(), ());
    other.page("Other", BLUE);
    other
}

type Mistake = fn(&mut Program, &Window);

/// Each with whether it ends the program that makes it.
const MISTAKES: [(&str, bool, Mistake); 10] = [
    ("a truncated buffer", true, |program, page| {
        let (buffer, file) = program.buffer((300, 300), GREEN);
        program.catch_up();
        file.set_len(0).unwrap();
        page.surface.attach(Some(&buffer), 0, 0);
        page.surface.damage(0, 0, 300, 300);
    }),
    ("a capture into a truncated buffer", true, |program, _| {
        let (buffer, file) = program.buffer((1280, 800), GREEN);
        file.set_len(0).unwrap();
        program
            .bind::<ZwlrScreencopyManagerV1>()
            .capture_output(0, &program.bind(), &program.handle(), ())
            .copy(&buffer);
    }),
    ("a pool of no size", true, |program, _| {
        let (_, file) = program.buffer((1, 1), GREEN);
        program.bind::<WlShm>().create_pool(file.as_fd(), 4, &program.handle(), ()).resize(0);
    }),
    ("a keymap that is shorter than claimed", true, |program, _| {
        let keyboard = program.bind::<ZwpVirtualKeyboardManagerV1>().create_virtual_keyboard(
            &program.seat,
            &program.handle(),
            (),
        );
        keyboard.keymap(1, tempfile::tempfile().unwrap().as_fd(), u32::MAX);
        keyboard.key(0, 30, 1);
    }),
    ("a negative geometry", true, |_, page| page.xdg.set_window_geometry(0, 0, -1, -1)),
    ("subsurfaces without end", true, |program, page| {
        let nest = program.bind::<WlSubcompositor>();
        (0..100).fold(page.surface.clone(), |parent, _| {
            let child = program.surface();
            nest.get_subsurface(&child, &parent, &program.handle(), ());
            child
        });
    }),
    ("negative damage and regions", false, |program, page| {
        let region = program.bind::<WlCompositor>().create_region(&program.handle(), ());
        region.add(0, 0, -5, -5);
        region.add(i32::MIN, i32::MAX, i32::MAX, i32::MAX);
        page.surface.set_opaque_region(Some(&region));
        page.surface.set_input_region(Some(&region));
        page.surface.damage(0, 0, -1, -1);
    }),
    ("the largest numbers", false, |program, page| {
        let child = program.surface();
        program
            .bind::<WlSubcompositor>()
            .get_subsurface(&child, &page.surface, &program.handle(), ())
            .set_position(i32::MAX, i32::MIN);
        for surface in [&child, &page.surface] {
            program
                .bind::<WpViewporter>()
                .get_viewport(surface, &program.handle(), ())
                .set_destination(i32::MAX, i32::MAX);
        }
        program.paint(&child, (1, 1), GREEN);
        page.xdg.set_window_geometry(i32::MAX, i32::MAX, i32::MAX, i32::MAX);
    }),
    ("a popup that is its own parent", false, |program, _| {
        let (surface, handle) = (program.surface(), program.handle());
        let (xdg, positioner) = (
            program.shell.get_xdg_surface(&surface, &handle, ()),
            program.shell.create_positioner(&handle, ()),
        );
        positioner.set_size(i32::MAX, i32::MAX);
        positioner.set_anchor_rect(i32::MAX, i32::MAX, i32::MAX, i32::MAX);
        xdg.get_popup(Some(&xdg), &positioner, &handle, ());
        program.configure(&surface, &xdg);
        program.paint(&surface, (10, 10), GREEN);
    }),
    ("a dmabuf that is none", false, |program, _| {
        let (_, file) = program.buffer((8, 8), GREEN);
        let buffer = program.bind::<ZwpLinuxDmabufV1>().create_params(&program.handle(), ());
        buffer.add(file.as_fd(), 0, 0, 32, 0, 0);
        buffer.create(8, 8, u32::from_le_bytes(*b"XR24"), params::Flags::empty());
        assert!(matches!(program.take()[..], [params::Event::Failed]));
    }),
];

#[test]
fn a_mistake_ends_at_most_the_program_that_makes_it() {
    let desktop = Desktop::headless(&[]);
    let mut other = other_program(&desktop);
    for (name, is_fatal, make) in MISTAKES {
        let mut program = Program::of(&desktop);
        let page = program.page(name, RED);
        make(&mut program, &page);
        page.surface.commit();
        if is_fatal {
            eventually(&format!("{name} is refused"), || program.commit().is_err());
        } else {
            program.commit().expect(name);
            desktop.tap_at(desktop.on_page(5, 5));
        }
        drop((program, page));
        eventually("its page goes", || desktop.title() != name);
        assert_unharmed(&desktop, &mut other);
    }
}

#[test]
fn a_program_that_stops_reading_or_dies_under_the_pen_holds_up_nobody() {
    let desktop = Desktop::headless(&[]);
    let (mut other, mut deaf) = (other_program(&desktop), Program::of(&desktop));
    deaf.speak_tablet();
    deaf.page("Deaf", RED);
    // Several times what a socket holds.
    let samples: Vec<_> = (0..20_000).map(|step| [300 + step % 200, 300 + step % 7]).collect();
    desktop.replay(&[json!({"strokes": [samples]})]);
    assert_unharmed(&desktop, &mut other);

    let mut dying = Program::of(&desktop);
    dying.page("Dying", RED);
    desktop.hold_pen((300.0, 300.0), true);
    drop(dying);
    eventually("its page goes", || desktop.title() != "Dying");
    desktop.hold_pen((310.0, 300.0), false);
    assert_unharmed(&desktop, &mut other);
}
