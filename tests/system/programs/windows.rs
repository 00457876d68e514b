//! Pages, dialogs, menus, and frames.

use wayland_client::protocol::{
    wl_callback, wl_keyboard, wl_pointer, wl_subcompositor::WlSubcompositor,
};
use wayland_protocols::wp::fractional_scale::v1::client::{
    wp_fractional_scale_manager_v1::WpFractionalScaleManagerV1, wp_fractional_scale_v1 as scale,
};
use wayland_protocols::wp::presentation_time::client::{
    wp_presentation::WpPresentation, wp_presentation_feedback as feedback,
};
use wayland_protocols::wp::viewporter::client::wp_viewporter::WpViewporter;
use wayland_protocols::xdg::activation::v1::client::{
    xdg_activation_token_v1 as token, xdg_activation_v1::XdgActivationV1,
};
use wayland_protocols::xdg::decoration::zv1::client::{
    zxdg_decoration_manager_v1::ZxdgDecorationManagerV1, zxdg_toplevel_decoration_v1 as decoration,
};
use wayland_protocols::xdg::foreign::zv2::client::{
    zxdg_exported_v2 as exported, zxdg_exporter_v2::ZxdgExporterV2,
    zxdg_importer_v2::ZxdgImporterV2,
};
use wayland_protocols::xdg::shell::client::xdg_positioner::{ConstraintAdjustment, Gravity};
use wayland_protocols::xdg::shell::client::{xdg_popup, xdg_toplevel};

use super::pointing::press;
use super::program::{Program, Window};
use super::{BLUE, GREEN, RED};
use crate::harness::Desktop;

fn show_dialog(program: &mut Program, dialog: &Window) {
    program.configure(&dialog.surface, &dialog.xdg);
    program.paint(&dialog.surface, (200, 100), GREEN);
}

/// A green menu of 200 by 100 that would open downward and to the right from a point of its parent.
fn open_menu(
    program: &mut Program,
    parent: &Window,
    (x, y): (i32, i32),
) -> wayland_client::protocol::wl_surface::WlSurface {
    let (handle, surface) = (program.handle(), program.surface());
    let positioner = program.shell.create_positioner(&handle, ());
    positioner.set_size(200, 100);
    positioner.set_anchor_rect(x, y, 1, 1);
    positioner.set_gravity(Gravity::BottomRight);
    positioner
        .set_constraint_adjustment(ConstraintAdjustment::FlipY | ConstraintAdjustment::SlideX);
    let xdg = program.shell.get_xdg_surface(&surface, &handle, ());
    xdg.get_popup(Some(&parent.xdg), &positioner, &handle, ()).grab(&program.seat, 0);
    program.configure(&surface, &xdg);
    program.paint(&surface, (200, 100), GREEN);
    surface
}

fn is_dismissed(program: &mut Program) -> bool {
    program.take().iter().any(|event| matches!(event, xdg_popup::Event::PopupDone))
}

#[test]
fn a_dialog_lies_over_its_page_moves_by_pen_and_closes_first() {
    let desktop = Desktop::headless(&[]);
    let mut program = Program::of(&desktop);
    program.seat.get_pointer(&program.handle(), ());
    program.seat.get_keyboard(&program.handle(), ());
    let (page, dialog) = (program.page("Editor", RED), program.window("Save?"));
    dialog.toplevel.set_parent(Some(&page.toplevel));
    show_dialog(&mut program, &dialog);
    let [left, top, width, height] = desktop.page();
    let (x, y) = (left + (width - 200) / 2, top + (height - 100) / 2);
    assert_eq!(desktop.extent_of(GREEN), Some([x, y, 200, 100]));
    assert_eq!(
        (desktop.title().as_str(), desktop.extent_of(RED)),
        ("Editor", None),
        "the page is dimmed"
    );
    program.hear(|event| {
        matches!(event, wl_keyboard::Event::Enter { surface, .. } if surface == dialog.surface)
            .then_some(())
    });

    desktop.hold_pen((x as f64 + 10.0, y as f64 + 10.0), true);
    dialog.toplevel._move(&program.seat.clone(), press(&mut program).0);
    program.catch_up();
    desktop.hold_pen((x as f64 + 60.0, 0.0), false);
    assert_eq!(desktop.extent_of(GREEN), Some([x + 50, top, 200, 100]), "it stays on its page");

    desktop.tap("Close");
    program.hear(|event| matches!(event, xdg_toplevel::Event::Close).then_some(()));
    page.toplevel.destroy();
    program.catch_up();
    desktop.await_title("Save?");
}

#[test]
fn a_dialog_can_belong_to_another_client_s_page() {
    let desktop = Desktop::headless(&[]);
    let (mut editor, mut portal) = (Program::of(&desktop), Program::of(&desktop));
    let page = editor.page("Editor", RED);
    editor.bind::<ZxdgExporterV2>().export_toplevel(&page.surface, &editor.handle(), ());
    let name = editor.hear(|event| {
        if let exported::Event::Handle { handle } = event { Some(handle) } else { None }
    });
    let dialog = portal.window("Open");
    portal
        .bind::<ZxdgImporterV2>()
        .import_toplevel(name, &portal.handle(), ())
        .set_parent_of(&dialog.surface);
    show_dialog(&mut portal, &dialog);
    assert!(desktop.extent_of(GREEN).is_some());
    assert_eq!(desktop.title(), "Editor");
    desktop.ctl(&["turn", "contents"]);
    assert_eq!(desktop.extent_of(GREEN), None);
    assert!(desktop.tree().all().iter().all(|node| node.label != "Open"));
}

#[test]
fn a_menu_stays_on_the_screen_and_open_until_the_pen_lands_outside_its_program() {
    let desktop = Desktop::headless(&[]);
    let mut program = Program::of(&desktop);
    program.seat.get_pointer(&program.handle(), ());
    let (page, [_, top, width, height]) = (program.page("Editor", RED), desktop.page());
    desktop.tap_at(desktop.on_page(50, 50));
    let menu = open_menu(&mut program, &page, (width as i32 - 20, height as i32 - 20));
    let corner = (1280 - 200, top + height - 120);
    assert_eq!(desktop.extent_of(GREEN), Some([corner.0, corner.1, 200, 100]));

    program.take::<wl_pointer::Event>();
    desktop.tap_at((corner.0 as f64 + 195.0, corner.1 as f64 + 5.0));
    assert!(
        matches!(&program.take()[0], wl_pointer::Event::Enter { surface, surface_x: 195.0, surface_y: 5.0, .. } if *surface == menu)
    );
    assert!(!is_dismissed(&mut program));

    desktop.tap("Close");
    assert!(is_dismissed(&mut program));
    assert!(
        !program.take().iter().any(|event| matches!(event, xdg_toplevel::Event::Close)),
        "that tap does nothing else"
    );
    assert_eq!(desktop.extent_of(GREEN), None);
}

#[test]
fn a_menu_closes_when_its_page_is_turned() {
    let desktop = Desktop::headless(&[]);
    let mut program = Program::of(&desktop);
    let page = program.page("Editor", RED);
    open_menu(&mut program, &page, (10, 10));
    assert!(!is_dismissed(&mut program));
    desktop.ctl(&["turn", "contents"]);
    assert!(is_dismissed(&mut program));
    assert_eq!(desktop.extent_of(GREEN), None);
}

#[test]
fn a_hidden_program_gets_no_frames_and_only_the_one_in_use_can_bring_it_forward() {
    let desktop = Desktop::headless(&[]);
    let (mut browser, mut mail) = (Program::of(&desktop), Program::of(&desktop));
    let (hidden, shown) = (browser.page("Browser", RED), mail.page("Mail", BLUE));
    let (_, states) = browser.configuration();
    assert!(
        states.contains(&(xdg_toplevel::State::Suspended as u8))
            && !states.contains(&(xdg_toplevel::State::Activated as u8))
    );
    let activate = |asker: &mut Program| {
        asker.bind::<XdgActivationV1>().get_activation_token(&asker.handle(), ()).commit();
        asker
            .hear(|event| if let token::Event::Done { token } = event { Some(token) } else { None })
    };
    let own = activate(&mut browser);
    browser.bind::<XdgActivationV1>().activate(own, &hidden.surface);
    for (program, window) in [(&mut browser, &hidden), (&mut mail, &shown)] {
        window.surface.frame(&program.handle(), ());
        program.bind::<WpPresentation>().feedback(&window.surface, &program.handle(), ());
        program.paint(&window.surface, (50, 50), GREEN);
    }
    mail.expect::<wl_callback::Event>();
    assert!(
        browser.take::<wl_callback::Event>().is_empty()
            && browser.take::<feedback::Event>().is_empty()
    );
    assert_eq!(desktop.title(), "Mail");

    browser.bind::<XdgActivationV1>().activate(activate(&mut mail), &hidden.surface);
    browser.expect::<wl_callback::Event>();
    browser.hear(|event| matches!(event, feedback::Event::Presented { .. }).then_some(()));
    assert_eq!(desktop.title(), "Browser");
    let frames = desktop.stats()["frames"].clone();
    desktop.screenshot();
    assert_eq!(desktop.stats()["frames"], frames);
}

#[test]
fn a_page_is_told_its_scale_and_decoration_and_may_scale_its_subsurfaces() {
    let desktop = Desktop::headless(&["--scale", "1.5", "--size", "1200x900"]);
    let mut program = Program::of(&desktop);
    let (page, part, handle) = (program.page("Film", RED), program.surface(), program.handle());
    program.bind::<WpFractionalScaleManagerV1>().get_fractional_scale(&part, &handle, ());
    assert!(matches!(program.take()[..], [scale::Event::PreferredScale { scale: 180 }]));
    program
        .bind::<WlSubcompositor>()
        .get_subsurface(&part, &page.surface, &handle, ())
        .set_position(20, 40);
    program.bind::<WpViewporter>().get_viewport(&part, &handle, ()).set_destination(100, 60);
    program.paint(&part, (150, 90), GREEN);
    assert_eq!(desktop.extent_of(GREEN), None, "it waits for its parent");
    page.surface.commit();
    program.catch_up();
    let [left, top, ..] = desktop.page();
    assert_eq!(desktop.extent_of(GREEN), Some([left + 30, top + 60, 150, 90]));

    let other = program.window("Other");
    program
        .bind::<ZxdgDecorationManagerV1>()
        .get_toplevel_decoration(&other.toplevel, &handle, ())
        .set_mode(decoration::Mode::ClientSide);
    program.configure(&other.surface, &other.xdg);
    assert!(matches!(
        program.take()[..],
        [decoration::Event::Configure {
            mode: wayland_client::WEnum::Value(decoration::Mode::ServerSide)
        }]
    ));
}
