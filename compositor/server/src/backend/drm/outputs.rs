//! The screens connected to a card.

use std::time::Duration;

use quire_imagepoint::raster::PixelRect;
use smithay::backend::drm::DrmDevice;
use smithay::reexports::drm::control::connector::{self, Interface};
use smithay::reexports::drm::control::{self, Device, ModeTypeFlags, crtc, property};

use crate::mode::{Panel, Rotation};

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Output {
    pub connector: connector::Handle,
    pub crtc: crtc::Handle,
    pub mode: control::Mode,
    /// Such as eDP-1.
    pub name: String,
    pub millimetres: Option<(f64, f64)>,
    pub is_built_in: bool,
    /// The rotation that makes the picture upright in the panel's casing.
    pub mounting: Rotation,
}

impl Output {
    pub fn size(&self) -> (u32, u32) {
        (self.mode.size().0.into(), self.mode.size().1.into())
    }

    pub fn area(&self) -> PixelRect {
        PixelRect::new(0, 0, self.size().0.into(), self.size().1.into())
    }

    pub fn panel(&self) -> Panel {
        Panel {
            size: self.size(),
            scale: scale_for(self.size(), self.millimetres),
            mounting: self.mounting,
        }
    }

    pub fn refresh_period(&self) -> Duration {
        let pixels = u64::from(self.mode.hsync().2) * u64::from(self.mode.vsync().2);
        Duration::from_nanos(pixels * 1_000_000 / u64::from(self.mode.clock().max(1)))
            .clamp(Duration::from_millis(2), Duration::from_millis(100))
    }
}

/// The connected screens, a built-in one first. Those in `before` keep their order and their CRTC.
pub(super) fn scan(device: &DrmDevice, before: &[Output]) -> Vec<Output> {
    let Ok(resources) = device.resource_handles() else { return Vec::new() };
    let connectors =
        resources.connectors().iter().filter_map(|handle| device.get_connector(*handle, true).ok());
    let mut connectors: Vec<_> =
        connectors.filter(|info| info.state() == connector::State::Connected).collect();
    let place_before =
        |info: &connector::Info| before.iter().position(|output| output.connector == info.handle());
    connectors.sort_by_key(|info| place_before(info).unwrap_or(usize::MAX));

    let mut outputs: Vec<Output> = Vec::new();
    for info in connectors
        .iter()
        .filter(|info| property_of(device, info, "non-desktop").is_none_or(|(_, value)| value == 0))
    {
        let encoders = info.encoders().iter().filter_map(|handle| device.get_encoder(*handle).ok());
        let possible =
            encoders.flat_map(|encoder| resources.filter_crtcs(encoder.possible_crtcs()));
        let mut crtcs =
            place_before(info).map(|place| before[place].crtc).into_iter().chain(possible);
        let crtc = crtcs.find(|crtc| outputs.iter().all(|output| output.crtc != *crtc));
        // One named on the kernel's command line comes before the screen's own choice.
        let flagged = |flag| info.modes().iter().find(|mode| mode.mode_type().contains(flag));
        let mode = flagged(ModeTypeFlags::USERDEF)
            .or(flagged(ModeTypeFlags::PREFERRED))
            .or(info.modes().first());
        let (Some(crtc), Some(&mode)) = (crtc, mode) else { continue };
        outputs.push(Output {
            connector: info.handle(),
            crtc,
            mode,
            name: format!("{}-{}", info.interface().as_str(), info.interface_id()),
            millimetres: info.size().map(|(width, height)| (width.into(), height.into())),
            is_built_in: matches!(
                info.interface(),
                Interface::EmbeddedDisplayPort
                    | Interface::LVDS
                    | Interface::DSI
                    | Interface::DPI
                    | Interface::Virtual
            ),
            mounting: mounting(device, info).unwrap_or_default(),
        });
    }
    outputs.sort_by_key(|output| !output.is_built_in);
    outputs
}

fn property_of(
    device: &DrmDevice,
    info: &connector::Info,
    name: &str,
) -> Option<(property::Info, u64)> {
    let properties = device.get_properties(info.handle()).ok()?;
    let mut properties = properties
        .into_iter()
        .filter_map(|(handle, value)| Some((device.get_property(handle).ok()?, value)));
    properties.find(|(property, _)| property.name().to_bytes() == name.as_bytes())
}

fn mounting(device: &DrmDevice, info: &connector::Info) -> Option<Rotation> {
    let (property, value) = property_of(device, info, "panel orientation")?;
    let property::ValueType::Enum(values) = property.value_type() else { return None };
    Rotation::for_edge_up(values.get_value_from_raw_value(value)?.name().to_str().ok()?)
}

/// The quarter step that comes nearest to a comfortable density, and leaves room for a page.
fn scale_for((width, height): (u32, u32), millimetres: Option<(f64, f64)>) -> f64 {
    // Projectors and televisions give no size, or only their aspect.
    let Some(inches) = millimetres.map(|(x, y)| x.hypot(y) / 25.4).filter(|inches| *inches > 5.0)
    else {
        return 1.0;
    };
    // Small screens are held closer.
    let comfortable = if inches < 20.0 { 135.0 } else { 110.0 };
    let ideal = f64::from(width).hypot(height.into()) / inches / comfortable;
    let roomy = (f64::from(width.min(height)) / 600.0 * 4.0).floor();
    ((ideal * 4.0).round().min(roomy) / 4.0).clamp(1.0, 4.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_scale_follows_the_panel_s_size() {
        for (pixels, millimetres, scale) in [
            ((2736, 1824), Some((260.0, 173.0)), 2.0),
            ((1920, 1080), Some((294.0, 165.0)), 1.25),
            ((1200, 1920), Some((135.0, 216.0)), 1.75),
            ((3840, 2160), Some((597.0, 336.0)), 1.5),
            ((1920, 1080), Some((527.0, 296.0)), 1.0),
            ((800, 1280), Some((94.0, 151.0)), 1.25),
            ((1920, 1080), Some((16.0, 9.0)), 1.0),
            ((3840, 2160), None, 1.0),
        ] {
            assert_eq!(scale_for(pixels, millimetres), scale, "{pixels:?} {millimetres:?}");
        }
    }
}
