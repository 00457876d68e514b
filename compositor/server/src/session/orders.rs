//! What the shell's system menu asks for.

use anyhow::{Context, anyhow};
use quire_imagepoint::Point;
use quire_protocols::session::{Order, Report};

use crate::config::{Edit, PowerAction};
use crate::mode::Rotation;
use crate::state::State;

impl State {
    pub fn carry_out(&mut self, order: Order) -> anyhow::Result<Report> {
        match order {
            Order::Report => {}
            Order::Rotate => {
                self.store(Edit::Rotation(Some(self.session.turn.then(Rotation::Quarter))))
            }
            Order::FollowSensor(follows) => {
                self.store(Edit::Rotation((!follows).then_some(self.session.turn)))
            }
            Order::SetPressure(points) => {
                self.store(Edit::Pressure(points.try_into().map_err(anyhow::Error::msg)?))
            }
            Order::SetTheme(theme) => self.store(Edit::Theme(theme)),
            Order::SetTextSize(size) => self.store(Edit::TextSize(size.clamp(10.0, 24.0))),
            Order::SetFont(family) => self.store(Edit::Font(family)),
            Order::SetScale(scale) => {
                let scale = scale.map(TryInto::try_into).transpose().map_err(anyhow::Error::msg)?;
                self.store(Edit::Scale(scale))
            }
            Order::SetLeftHanded(is_so) => self.store(Edit::LeftHanded(is_so)),
            Order::Calibrate(taps) => self.calibrate(&taps)?,
            Order::Brighten(is_up) => self.session.brighten(is_up),
            Order::Lock => self.act(PowerAction::Lock),
            Order::Suspend => self.act(PowerAction::Suspend),
            Order::LogOut => self.act(PowerAction::LogOut),
            Order::PowerOff => self.act(PowerAction::PowerOff),
        }
        let session = &self.session;
        Ok(Report {
            is_session: session.is_login(),
            scale: session.config.display.scale.map(|scale| scale.0),
            has_power: session.power.has_logind,
            has_backlight: session.backlight().is_some(),
            follows_sensor: session.sensed.map(|_| session.config.display.rotation.is_none()),
            can_calibrate: self
                .screen
                .backend
                .console()
                .is_some_and(|console| console.last_pen().is_some()),
            pressure: session.config.pen.pressure.points().to_vec(),
        })
    }

    fn calibrate(&mut self, taps: &[[[f64; 2]; 2]]) -> anyhow::Result<()> {
        let console = self
            .screen
            .backend
            .console()
            .context("only a pen that Quire reads itself can be calibrated")?;
        let (name, view) = console.last_pen().context("no pen has been used on a screen")?;
        let mode = self.screen.mode();
        let taps: Vec<_> = taps
            .iter()
            .map(|pair| pair.map(|[x, y]| view.share_at(mode.to_output(Point::new(x, y)))))
            .collect();
        let before = self
            .session
            .config
            .device
            .get(&name)
            .map(|device| device.calibration)
            .unwrap_or_default();
        self.store(Edit::Calibration(
            name,
            before.corrected(&taps).map_err(|problem| anyhow!("{problem}"))?,
        ));
        Ok(())
    }

    /// The change holds at once, even if the file cannot be written.
    fn store(&mut self, edit: Edit) {
        let before = self.session.config.clone();
        let config = &mut self.session.config;
        match &edit {
            Edit::Rotation(rotation) => {
                (config.display.rotation, self.session.turn) =
                    (*rotation, rotation.unwrap_or(self.session.turn))
            }
            Edit::Theme(theme) => config.look.theme = *theme,
            Edit::TextSize(size) => config.text.size.0 = *size,
            Edit::Font(family) => config.text.font = family.clone(),
            Edit::Scale(scale) => config.display.scale = *scale,
            Edit::LeftHanded(is_so) => config.look.left_handed = *is_so,
            Edit::Pressure(curve) => config.pen.pressure = curve.clone(),
            Edit::Calibration(name, calibration) => {
                config.device.entry(name.clone()).or_default().calibration = *calibration
            }
        }
        self.apply_config(Some(&before));
        if let Some(file) = &self.session.file {
            file.edit(edit);
        }
    }
}
