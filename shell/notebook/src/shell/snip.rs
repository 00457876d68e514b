//! Cutting a picture out of the screen.

use std::time::Duration;

use quire_sdk::desk::session::{ADDRESS, Capture, Captured};
use quire_sdk::imagepoint::image::ImageFile;
use quire_sdk::imagepoint::{Image, Point, Rect};
use quire_sdk::toolkit::{Tracker, label};
use quire_sdk::window::Input;
use quire_sdk::{Align, Key, Parcel, Result};

use super::Shell;

const PATIENCE: Duration = Duration::from_secs(30);
/// Anything less is a tap, which calls it off.
const LEAST_SIDE: f64 = 8.0;

pub fn begin(shell: &mut Shell) {
    let session = shell.desk.session();
    let hint = label(session, "Drag across what you want to snip")
        .raised()
        .padding(18, 12)
        .align(Align::Centre, Align::Max);
    let veil = session
        .window("snip")
        .label("Snip area")
        .background(session.theme().scrim)
        .input(Input::NoInk, true);
    let (dragged, escaped) = (veil.downgrade(), veil.downgrade());
    veil.on_key(Key::ESCAPE, move |_| _ = escaped.upgrade().map(|veil| veil.extract()));
    veil.on_drag(move |_, _| {
        let veil = dragged.upgrade()?.remove_children().downgrade();
        let done = move |shell: &mut Shell, from: Point, to: Point| {
            veil.upgrade().inspect(|veil| veil.extract());
            Some(Rect::spanning(from, to))
                .filter(|area| area.width().min(area.height()) >= LEAST_SIDE)
                .map_or(Ok(()), |area| take(shell, area))
        };
        Some(Tracker::new(done).marquee())
    });
    shell.chrome.root.add(&veil.add(&hint.input(Input::Transparent, true)));
}

/// It becomes a Paper, and can be pasted too.
fn take(shell: &mut Shell, area: Rect) -> Result<()> {
    shell.desk.session().send(ADDRESS, &Capture, PATIENCE, move |shell, screen| {
        let snipped = || {
            let (Captured::Bytes(screen), environment) =
                (screen?, shell.desk.session().environment());
            let png = cut(
                &ImageFile::decode(&screen)?.image,
                area,
                environment.scale,
                environment.size.1.into(),
            )?
            .to_png()?;
            let file = xdg::BaseDirectories::with_prefix("quire")
                .place_cache_file(format!("{}/Snip.png", uuid::Uuid::new_v4()))?;
            std::fs::write(&file, &png)?;
            shell.desk.session().copy(&Parcel::default().with(Parcel::PNG, png))?;
            anyhow::Ok(file)
        };
        if let Some(file) = shell.report(snipped()) {
            shell.import(file, None, |file| _ = file.parent().map(std::fs::remove_dir_all));
        }
    })
}

fn cut(screen: &Image, area: Rect, scale: f64, screen_height: f64) -> anyhow::Result<Image> {
    let pixels = |length: f64, most: u32| ((length * scale).round() as u32).min(most);
    let [left, right] = [area.left, area.right].map(|x| pixels(x, screen.width()));
    let [top, bottom] = [area.top, area.bottom].map(|y| pixels(screen_height - y, screen.height()));
    Ok(Image::from_fn(right - left, bottom - top, |x, y| {
        screen.color(left + x, top + y).unwrap_or_default()
    })?)
}
