use std::f64::consts::TAU;
use std::time::Duration;

use jiff::Timestamp;
use jiff::tz::TimeZone;
use quire_sdk::imagepoint::{DrawingContext, LineStyle, Path, Point};
use quire_sdk::toolkit::label;
use quire_sdk::window::Kind;
use quire_sdk::{Align, Context, Document, Flow, Menus, Origin, Result, Timer, Window};

/// A dial and the date. It has no second hand, and wakes once a minute.
pub struct Clock {
    context: Context<Self>,
    dial: Window<Self>,
    date: Window<Self>,
    radius: f64,
    timer: Option<Timer>,
}

impl Clock {
    fn show(&mut self) {
        let now = Timestamp::try_from(self.context.wall_clock())
            .unwrap_or_default()
            .to_zoned_datetime(TimeZone::system());
        let (theme, mut dc) = (self.context.theme(), DrawingContext::new());
        let at = |turns: f64, share: f64| {
            Point::new((turns * TAU).sin(), (turns * TAU).cos()) * (self.radius * share)
        };
        dc.set_color(theme.track)
            .set_line(LineStyle::round(1.5))
            .stroke(Path::circle((0.0, 0.0), self.radius));
        dc.set_color(theme.faint).set_line(LineStyle::round(2.0));
        (0..12)
            .map(|hour| f64::from(hour) / 12.0)
            .for_each(|turns| _ = dc.polyline([at(turns, 0.82), at(turns, 0.92)]));
        let minutes = f64::from(now.minute()) / 60.0;
        dc.set_color(theme.ink)
            .set_line(LineStyle::round(5.0))
            .polyline([at(0.0, 0.0), at((f64::from(now.hour()) + minutes) / 12.0, 0.5)]);
        dc.set_color(theme.accent)
            .set_line(LineStyle::round(3.0))
            .polyline([at(0.0, 0.0), at(minutes, 0.76)]);
        self.dial.label(&now.strftime("%H:%M").to_string()).draw(&dc.finish());
        self.date.text(&now.strftime("%A %-d %B %Y").to_string());
        self.timer =
            Some(self.context.after(
                Duration::from_secs(60 - u64::from(now.second().unsigned_abs())),
                Self::show,
            ));
    }
}

impl Document for Clock {
    fn activate(context: &Context<Self>) -> Result<Self> {
        let dial =
            context.window("dial").kind(Kind::Image).origin(Origin::Centre).weight(1).on_geometry(
                |clock: &mut Self, geometry| {
                    clock.radius = f64::from(geometry.width.min(geometry.height)) / 2.0 - 2.0;
                    clock.show()
                },
            );
        let date = label(context, "").text_flow(Flow::Line, Align::Centre);
        Ok(Self { context: context.clone(), dial, date, radius: 0.0, timer: None })
    }

    fn open(&mut self, context: &Context<Self>) -> Result<Window<Self>> {
        self.show();
        Ok(context.window("clock").column(10).padding(14, 14).add(&self.dial).add(&self.date))
    }

    fn menus(&self, menus: &mut Menus<Self>) {
        menus.hide();
    }
}
