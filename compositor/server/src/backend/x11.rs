//! A window on an X11 desktop. Frames go by `PutImage`, which needs no GPU and no extension.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Context, anyhow, ensure};
use calloop::channel::Sender;
use quire_imagepoint::raster::PixelRect;
use x11rb::connection::{Connection, RequestConnection};
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    AtomEnum, ConnectionExt, CreateGCAux, CreateWindowAux, EventMask, ImageFormat, ImageOrder,
    PropMode, WindowClass,
};
use x11rb::rust_connection::RustConnection;
use x11rb::wrapper::ConnectionExt as _;

use super::software::{Frame, Host};
use super::{BackendEvent, LONGEST_SIDE, TITLE, WHEEL_NOTCH};
use crate::input::{InputEvent, Keymap, LEFT_BUTTON, MIDDLE_BUTTON, RIGHT_BUTTON, now};
use crate::mode::{Panel, PanelPoint};

const DEPTH: u8 = 24;
/// X's key codes are evdev's plus this.
const KEY_OFFSET: u8 = 8;

x11rb::atom_manager! {
    Atoms: AtomsCookie { WM_PROTOCOLS, WM_DELETE_WINDOW, _XKB_RULES_NAMES, }
}

pub(super) struct X11 {
    connection: Arc<RustConnection>,
    window: u32,
    context: u32,
    is_exposed: Arc<AtomicBool>,
}

pub(super) fn connect(size: (u32, u32), sender: Sender<BackendEvent>) -> anyhow::Result<X11> {
    let display = std::env::var("DISPLAY").ok().filter(|name| !name.is_empty());
    let display = display.context("there is no X11 display: DISPLAY is not set")?;
    let (connection, screen) = x11rb::connect(Some(&display))
        .map_err(|error| anyhow!("cannot open the X11 display {display}: {error}"))?;
    let setup = connection.setup();
    let screen = setup.roots.get(screen).context("the X11 display has no such screen")?;
    let is_true_colour = setup
        .pixmap_formats
        .iter()
        .any(|format| (format.depth, format.bits_per_pixel) == (DEPTH, 32));
    ensure!(
        screen.root_depth == DEPTH
            && is_true_colour
            && setup.image_byte_order == ImageOrder::LSB_FIRST,
        "the X11 display {display} does not have 24-bit little-endian colour"
    );

    let (atoms, window, context) =
        (Atoms::new(&connection)?.reply()?, connection.generate_id()?, connection.generate_id()?);
    let pointer = EventMask::POINTER_MOTION
        | EventMask::BUTTON_PRESS
        | EventMask::BUTTON_RELEASE
        | EventMask::LEAVE_WINDOW;
    let keys = EventMask::KEY_PRESS | EventMask::KEY_RELEASE | EventMask::FOCUS_CHANGE;
    let settings = CreateWindowAux::new()
        .event_mask(pointer | keys | EventMask::EXPOSURE | EventMask::STRUCTURE_NOTIFY);
    let (width, height) = (size.0 as u16, size.1 as u16);
    connection.create_window(
        DEPTH,
        window,
        screen.root,
        0,
        0,
        width,
        height,
        0,
        WindowClass::INPUT_OUTPUT,
        0,
        &settings,
    )?;
    connection.change_property8(
        PropMode::REPLACE,
        window,
        AtomEnum::WM_NAME,
        AtomEnum::STRING,
        TITLE.as_bytes(),
    )?;
    connection.change_property8(
        PropMode::REPLACE,
        window,
        AtomEnum::WM_CLASS,
        AtomEnum::STRING,
        b"quire\0Quire\0",
    )?;
    connection.change_property32(
        PropMode::REPLACE,
        window,
        atoms.WM_PROTOCOLS,
        AtomEnum::ATOM,
        &[atoms.WM_DELETE_WINDOW],
    )?;
    connection.create_gc(context, window, &CreateGCAux::new().graphics_exposures(0))?;
    connection.map_window(window)?.check()?;

    let names = connection
        .get_property(false, screen.root, atoms._XKB_RULES_NAMES, AtomEnum::STRING, 0, 1024)?
        .reply()?
        .value;
    if !names.is_empty() {
        let mut names =
            names.split(|byte| *byte == 0).map(|name| String::from_utf8_lossy(name).into_owned());
        sender
            .send(BackendEvent::Keymap(Keymap::Names(std::array::from_fn(|_| {
                names.next().unwrap_or_default()
            }))))
            .ok();
    }

    let x11 = X11 { connection: Arc::new(connection), window, context, is_exposed: Arc::default() };
    let (connection, is_exposed) = (x11.connection.clone(), x11.is_exposed.clone());
    // A thread, since any request may read events and leave the socket with nothing to poll for.
    std::thread::Builder::new().name("x11".to_owned()).spawn(move || {
        let error = loop {
            match connection.wait_for_event() {
                Ok(event) => translate(event, &atoms, &is_exposed)
                    .into_iter()
                    .for_each(|event| _ = sender.send(event)),
                Err(error) => break error,
            }
        };
        sender
            .send(BackendEvent::Lost(anyhow!("the X11 display {display} has gone: {error}")))
            .ok();
    })?;
    Ok(x11)
}

fn translate(event: Event, atoms: &Atoms, is_exposed: &AtomicBool) -> Vec<BackendEvent> {
    let input = |time, event| vec![BackendEvent::Input(time, event)];
    let mouse =
        |x: i16, y: i16| InputEvent::Mouse(PanelPoint(f64::from(x) + 0.5, f64::from(y) + 0.5));
    let is_pressed = matches!(event, Event::ButtonPress(_) | Event::KeyPress(_));
    match event {
        Event::MotionNotify(event) => input(event.time, mouse(event.event_x, event.event_y)),
        Event::ButtonPress(event) | Event::ButtonRelease(event) => {
            let action = match event.detail {
                number @ 1..=3 => {
                    let button =
                        [LEFT_BUTTON, MIDDLE_BUTTON, RIGHT_BUTTON][usize::from(number) - 1];
                    InputEvent::MouseButton { button, is_pressed }
                }
                number @ 4..=7 if is_pressed => {
                    let (right, down) =
                        [(0.0, -1.0), (0.0, 1.0), (-1.0, 0.0), (1.0, 0.0)][usize::from(number) - 4];
                    InputEvent::Wheel(right * WHEEL_NOTCH, down * WHEEL_NOTCH)
                }
                _ => return Vec::new(),
            };
            // The window may have appeared under a pointer that has not moved since.
            let place = is_pressed.then(|| mouse(event.event_x, event.event_y));
            place
                .into_iter()
                .chain([action])
                .map(|action| BackendEvent::Input(event.time, action))
                .collect()
        }
        // With a button held, the pointer stays ours outside the window.
        Event::LeaveNotify(event) if u16::from(event.state) & 0x700 == 0 => {
            input(event.time, InputEvent::MouseOut)
        }
        Event::KeyPress(event) | Event::KeyRelease(event) => input(
            event.time,
            InputEvent::Key { code: event.detail.saturating_sub(KEY_OFFSET).into(), is_pressed },
        ),
        Event::FocusOut(_) => input(now(), InputEvent::KeysUp),
        Event::ConfigureNotify(event) => {
            let side = |length: u16| u32::from(length).clamp(1, LONGEST_SIDE);
            vec![BackendEvent::Resized(Panel::window((side(event.width), side(event.height)), 1.0))]
        }
        Event::Expose(event) if event.count == 0 => {
            is_exposed.store(true, Ordering::Relaxed);
            vec![BackendEvent::Redraw]
        }
        Event::ClientMessage(event) if event.data.as_data32()[0] == atoms.WM_DELETE_WINDOW => {
            vec![BackendEvent::Closed]
        }
        Event::DestroyNotify(_) => vec![BackendEvent::Closed],
        _ => Vec::new(),
    }
}

impl Host for X11 {
    fn present(&mut self, frame: &Frame, damage: &[PixelRect]) -> anyhow::Result<()> {
        let whole = [frame.panel()];
        let damage = if self.is_exposed.swap(false, Ordering::Relaxed) { &whole } else { damage };
        let most_pixels = (self.connection.maximum_request_bytes().min(1 << 20) - 64) / 4;
        for rect in damage.iter().filter(|rect| !rect.is_empty()) {
            let rows = (most_pixels / rect.width()).max(1);
            for top in rect.rows().step_by(rows) {
                let band = PixelRect { top, bottom: rect.bottom.min(top + rows as i64), ..*rect };
                let mut pixels = vec![[0; 4]; band.width() * band.height()];
                frame.copy(band, &mut pixels, band);
                let (width, height, x, y) =
                    (band.width() as u16, band.height() as u16, band.left as i16, band.top as i16);
                let (window, context, bytes) = (self.window, self.context, pixels.as_flattened());
                self.connection.put_image(
                    ImageFormat::Z_PIXMAP,
                    window,
                    context,
                    width,
                    height,
                    x,
                    y,
                    0,
                    DEPTH,
                    bytes,
                )?;
            }
        }
        self.connection.flush().context("the X11 display has gone")
    }
}
