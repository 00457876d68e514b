//! Text fields, input methods, virtual keyboards and the clipboard.

use std::io::Write;
use std::os::fd::AsFd;

use wayland_client::protocol::wl_data_device_manager::WlDataDeviceManager;
use wayland_client::protocol::{wl_data_device as device, wl_data_source as source, wl_keyboard};
use wayland_protocols::wp::text_input::zv3::client::zwp_text_input_manager_v3::ZwpTextInputManagerV3;
use wayland_protocols::wp::text_input::zv3::client::zwp_text_input_v3::{
    ContentHint, ContentPurpose, Event, ZwpTextInputV3,
};
use wayland_protocols_misc::zwp_input_method_v2::client::zwp_input_method_keyboard_grab_v2 as grab;
use wayland_protocols_misc::zwp_input_method_v2::client::zwp_input_method_manager_v2::ZwpInputMethodManagerV2;
use wayland_protocols_misc::zwp_input_method_v2::client::zwp_input_method_v2::{
    self as method, ZwpInputMethodV2,
};

use super::program::Program;
use super::{GREEN, RED};
use crate::harness::{Desktop, Process, eventually};

pub struct InputMethod<'a>(Program<'a>, ZwpInputMethodV2);

impl<'a> InputMethod<'a> {
    /// Connects, and waits for a field. Returns its hint and purpose too.
    pub fn on_field(desktop: &'a Desktop) -> (Self, ContentHint, ContentPurpose) {
        let mut program = Program::of(desktop);
        let method = program.bind::<ZwpInputMethodManagerV2>().get_input_method(
            &program.seat,
            &program.handle(),
            (),
        );
        let (hint, purpose) = program.hear(|event| match event {
            method::Event::ContentType { hint, purpose } => {
                hint.into_result().ok().zip(purpose.into_result().ok())
            }
            _ => None,
        });
        (Self(program, method), hint, purpose)
    }

    #[track_caller]
    pub fn await_text(&mut self, wanted: &str) {
        self.0.hear(|event| {
            matches!(event, method::Event::SurroundingText { text, .. } if text == wanted)
                .then_some(())
        });
    }

    pub fn write(&mut self, text: &str) {
        self.1.commit_string(text.to_owned());
        self.1.commit(0);
        self.0.catch_up();
    }

    pub fn delete(&mut self, bytes: u32) {
        self.1.delete_surrounding_text(bytes, 0);
        self.1.commit(0);
        self.0.catch_up();
    }
}

fn enter_field(
    program: &mut Program,
    purpose: ContentPurpose,
    text: Option<&str>,
) -> ZwpTextInputV3 {
    program.seat.get_keyboard(&program.handle(), ());
    let field = program.bind::<ZwpTextInputManagerV3>().get_text_input(
        &program.seat,
        &program.handle(),
        (),
    );
    program.page("Form", RED);
    assert!(matches!(program.take()[..], [Event::Enter { .. }]));
    field.enable();
    field.set_content_type(ContentHint::None, purpose);
    field.set_cursor_rectangle(40, 50, 1, 20);
    text.inspect(|text| {
        field.set_surrounding_text((*text).to_owned(), text.len() as i32, text.len() as i32)
    });
    field.commit();
    assert!(matches!(program.take()[..], [Event::Done { serial: 1 }]));
    field
}

fn keys(program: &mut Program) -> Vec<u32> {
    let key =
        |event| if let wl_keyboard::Event::Key { key, .. } = event { Some(key) } else { None };
    program.take().into_iter().filter_map(key).collect()
}

#[test]
fn a_field_that_was_active_before_any_input_method_takes_text_until_its_page_turns() {
    let desktop = Desktop::headless(&[]);
    let mut program = Program::of(&desktop);
    enter_field(&mut program, ContentPurpose::Password, Some("né"));
    let (mut method, hint, purpose) = InputMethod::on_field(&desktop);
    assert_eq!((hint, purpose), (ContentHint::SensitiveData, ContentPurpose::Password));
    method.write("€s");
    method.delete(1);
    method.delete(5);
    let done = "Done { serial: 1 }";
    let deletion =
        |bytes| format!("DeleteSurroundingText {{ before_length: {bytes}, after_length: 0 }}");
    let events: Vec<_> = program.take::<Event>().iter().map(|event| format!("{event:?}")).collect();
    assert_eq!(
        events,
        [r#"CommitString { text: Some("€s") }"#, done, &deletion(1), done, &deletion(5), done]
    );

    desktop.ctl(&["turn", "contents"]);
    assert!(matches!(method.0.take()[..], [method::Event::Deactivate, method::Event::Done]));
    method.write("lost");
    assert!(matches!(program.take()[..], [Event::Leave { .. }]));
    assert!(keys(&mut program).is_empty());
}

#[test]
fn an_input_method_takes_the_keys_and_shows_its_candidates_below_the_caret() {
    const KEY_A: u32 = 30;
    let desktop = Desktop::headless(&[]);
    let mut program = Program::of(&desktop);
    let field = enter_field(&mut program, ContentPurpose::Normal, Some(""));
    let (InputMethod(mut helper, method), ..) = InputMethod::on_field(&desktop);
    let list = helper.surface();
    method.grab_keyboard(&helper.handle(), ());
    method.get_input_popup_surface(&list, &helper.handle(), ());
    helper.paint(&list, (80, 30), GREEN);
    let [left, top, ..] = desktop.page();
    assert_eq!(desktop.extent_of(GREEN), Some([left + 40, top + 70, 80, 30]));
    desktop.ctl(&["type", "a"]);
    assert!(matches!(helper.take()[..], [.., grab::Event::Key { key: KEY_A, .. }]));
    assert!(keys(&mut program).is_empty());

    field.disable();
    field.commit();
    program.catch_up();
    desktop.ctl(&["type", "a"]);
    assert_eq!(keys(&mut program), [KEY_A; 2]);
    assert_eq!(desktop.extent_of(GREEN), None);
}

#[test]
fn a_virtual_keyboard_reaches_documents_and_gives_the_layout_back() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    (0..2).for_each(|row| {
        desktop.drag("pen", (200.0, 300.0 + 50.0 * f64::from(row)), (400.0, 300.0))
    });
    assert!(desktop.client("wtype").args(["-M", "ctrl", "z"]).status().unwrap().success());
    eventually("a stroke is undone", || desktop.strokes(&paper).len() == 1);
    desktop.input(
        &[29, 44].map(|code| serde_json::json!({"Key": {"code": code, "is_pressed": true}})),
    );
    eventually("the other is too", || desktop.strokes(&paper).is_empty());
}

#[test]
fn the_owner_of_the_target_window_has_the_clipboard() {
    let desktop = Desktop::headless(&[]);
    let mut program = Program::of(&desktop);
    let (window, device) =
        (crate::harness::client::Client::window(&mut program), program.data_device());
    let copy = |program: &mut Program| {
        let source =
            program.bind::<WlDataDeviceManager>().create_data_source(&program.handle(), ());
        source.offer("text/plain".to_owned());
        device.set_selection(Some(&source), 0);
        program.commit().unwrap();
    };
    let _owner = desktop.copy("from outside");
    copy(&mut program);
    assert!(program.take::<device::Event>().is_empty());
    assert_eq!(desktop.paste(), "from outside");

    window.become_page("Notes".to_owned());
    window.become_target();
    program.commit().unwrap();
    let offer =
        program.hear(|event| if let device::Event::Selection { id } = event { id } else { None });
    program.seat.get_keyboard(&program.handle(), ());
    offer.receive(
        "text/plain".to_owned(),
        std::fs::File::create(desktop.path("pasted")).unwrap().as_fd(),
    );
    copy(&mut program);
    eventually("it has pasted", || desktop.read("pasted") == "from outside");

    let output = std::fs::File::create(desktop.path("pasted")).unwrap();
    let _reader = Process(desktop.client("wl-paste").arg("-n").stdout(output).spawn().unwrap());
    let pipe = program
        .hear(|event| if let source::Event::Send { fd, .. } = event { Some(fd) } else { None });
    std::fs::File::from(pipe).write_all(b"from inside").unwrap();
    eventually("it has copied", || desktop.read("pasted") == "from inside");
}
