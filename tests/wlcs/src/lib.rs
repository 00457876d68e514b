//! The library through which wlcs drives a running desktop; see `run` beside this folder.
//!
//! Clients connect to the desktop's socket, and input takes the path of `quire ctl pen`. One
//! desktop serves all the tests, so whatever a test leaves behind in it counts against the next.

use std::cell::RefCell;
use std::collections::HashMap;
use std::io::{BufRead, BufReader, Write};
use std::os::fd::{AsRawFd, OwnedFd, RawFd};
use std::os::unix::net::UnixStream;
use std::process::{Child, Command, Stdio};
use std::sync::{LazyLock, Mutex};

use wayland_sys::client::{wl_display, wl_display_get_fd, wl_proxy, wl_proxy_get_id};
use wayland_sys::common::{wl_fixed_t, wl_fixed_to_double as pixels};
use wlcs::ffi_display_server_api::{
    WlcsExtensionDescriptor, WlcsIntegrationDescriptor, WlcsServerIntegration,
};
use wlcs::ffi_wrappers::wlcs_server;
use wlcs::{Wlcs, extension_list};

/// wlcs skips the tests of any other.
const EXTENSIONS: &[WlcsExtensionDescriptor] = extension_list!(
    ("wl_compositor", 6),
    ("wl_subcompositor", 1),
    ("wl_shm", 1),
    ("wl_data_device_manager", 3),
    ("wl_seat", 9),
    ("wl_output", 4),
    ("xdg_wm_base", 6),
    ("zxdg_output_manager_v1", 3),
    ("zwlr_layer_shell_v1", 4),
    ("zwp_primary_selection_device_manager_v1", 1),
    ("zwp_pointer_constraints_v1", 1),
    ("zwp_relative_pointer_manager_v1", 1),
    ("zwp_text_input_manager_v3", 1),
    ("zwp_input_method_manager_v2", 1),
);
const BUTTONS: std::ops::RangeInclusive<i32> = 0x110..=0x112;

#[unsafe(no_mangle)]
#[allow(non_upper_case_globals, reason = "wlcs looks it up by this name")]
static wlcs_server_integration: WlcsServerIntegration = wlcs_server::<Desktop>();

fn variable(name: &str) -> String {
    std::env::var(name).unwrap_or_else(|_| panic!("{name} is not set"))
}

/// Returns once the command has had its effect.
fn order(command: &str) {
    static SCRIPT: LazyLock<Mutex<Child>> = LazyLock::new(|| {
        let mut script = Command::new(variable("QUIRE"));
        script.args(["ctl", "script"]).stdin(Stdio::piped()).stdout(Stdio::piped());
        Mutex::new(script.spawn().expect("quire starts"))
    });
    let script = &mut *SCRIPT.lock().expect("no order has failed");
    let (orders, answers) =
        script.stdin.as_mut().zip(script.stdout.as_mut()).expect("both are pipes");
    writeln!(orders, "{command}").expect("the desktop is running");
    BufReader::new(answers).lines().next().and_then(Result::ok).expect("the desktop answers");
}

fn input(event: &str) {
    order(&format!(
        r#"{{"Replay": {{"events": [[0, {event}]], "is_fast": true, "is_first": false}}}}"#
    ));
}

struct Desktop {
    descriptor: WlcsIntegrationDescriptor,
    /// The number of each socket's connection, and of the last.
    connections: RefCell<(HashMap<RawFd, u64>, u64)>,
    fingers: u32,
}

impl Wlcs for Desktop {
    type Pointer = Mouse;
    type Touch = Finger;

    fn new() -> Self {
        let descriptor = WlcsIntegrationDescriptor {
            version: 1,
            num_extensions: EXTENSIONS.len(),
            supported_extensions: EXTENSIONS.as_ptr(),
        };
        Self { descriptor, connections: RefCell::default(), fingers: 0 }
    }

    fn start(&mut self) {
        order(r#"{"Place": "Free"}"#);
    }

    fn stop(&mut self) {
        BUTTONS.for_each(|button| Mouse::press(button, false));
        [r#"{"Mouse": [0, 0]}"#, r#""MouseOut""#, r#""TouchCancel""#].into_iter().for_each(input);
    }

    fn create_client_socket(&self) -> std::io::Result<OwnedFd> {
        let socket = UnixStream::connect(format!(
            "{}/{}",
            variable("XDG_RUNTIME_DIR"),
            variable("QUIRE_SOCKET")
        ))?;
        let (numbers, last) = &mut *self.connections.borrow_mut();
        *last += 1;
        numbers.insert(socket.as_raw_fd(), *last);
        Ok(socket.into())
    }

    fn position_window_absolute(
        &self,
        display: *mut wl_display,
        surface: *mut wl_proxy,
        x: i32,
        y: i32,
    ) {
        // SAFETY: wlcs passes the live display and surface of one of its clients.
        let (socket, surface) = unsafe { (wl_display_get_fd(display), wl_proxy_get_id(surface)) };
        let (numbers, last) = &*self.connections.borrow();
        let age = last - numbers[&socket];
        order(&format!(
            r#"{{"Place": {{"Move": {{"age": {age}, "surface": {surface}, "to": [{x}, {y}]}}}}}}"#
        ));
    }

    fn create_pointer(&mut self) -> Option<Mouse> {
        Some(Mouse)
    }

    fn create_touch(&mut self) -> Option<Finger> {
        self.fingers += 1;
        Some(Finger(self.fingers))
    }

    fn get_descriptor(&self) -> &WlcsIntegrationDescriptor {
        &self.descriptor
    }
}

struct Mouse;

impl Mouse {
    fn press(button: i32, is_pressed: bool) {
        input(&format!(r#"{{"MouseButton": {{"button": {button}, "is_pressed": {is_pressed}}}}}"#));
    }
}

impl wlcs::Pointer for Mouse {
    fn move_absolute(&mut self, x: wl_fixed_t, y: wl_fixed_t) {
        input(&format!(r#"{{"Mouse": {:?}}}"#, [x, y].map(pixels)));
    }

    fn move_relative(&mut self, dx: wl_fixed_t, dy: wl_fixed_t) {
        let by = [dx, dy].map(pixels);
        input(&format!(r#"{{"MouseBy": {{"by": {by:?}, "unaccelerated": {by:?}}}}}"#));
    }

    fn button_up(&mut self, button: i32) {
        Self::press(button, false);
    }

    fn button_down(&mut self, button: i32) {
        Self::press(button, true);
    }
}

struct Finger(u32);

impl wlcs::Touch for Finger {
    fn touch_down(&mut self, x: wl_fixed_t, y: wl_fixed_t) {
        self.touch_move(x, y);
    }

    /// Despite their type, wlcs gives these in whole pixels.
    fn touch_move(&mut self, x: wl_fixed_t, y: wl_fixed_t) {
        input(&format!(r#"{{"Touch": [{}, [{x}, {y}]]}}"#, self.0));
    }

    fn touch_up(&mut self) {
        input(&format!(r#"{{"TouchUp": {}}}"#, self.0));
    }
}
