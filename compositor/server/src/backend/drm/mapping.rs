//! Which part of the picture a pen or touchscreen points at.

use quire_imagepoint::raster::PixelRect;

use super::view::View;
use crate::config::Calibration;
use crate::mode::OutputPoint;

/// A digitiser is a little larger or smaller than the screen that it lies on.
const SIZE_TOLERANCE: f64 = 0.06;

pub(super) struct Screen<'a> {
    pub name: &'a str,
    pub millimetres: Option<(f64, f64)>,
    pub view: View,
}

/// What is known of a pen or touchscreen.
#[derive(Clone, Default)]
pub(super) struct Digitiser {
    /// Whether it lies on a screen, unlike a tablet on the desk.
    pub is_direct: bool,
    pub millimetres: Option<(f64, f64)>,
    /// The screen that the user or udev has named.
    pub output: Option<String>,
    pub calibration: Calibration,
}

impl Digitiser {
    /// The screen that it lies on: the one named, or else the one of its size, or else the main one.
    pub fn view(&self, screens: &[Screen]) -> Option<View> {
        let misfit = |screen: &Screen| {
            let ((x, y), (width, height)) = (self.millimetres?, screen.millimetres?);
            Some((x / width - 1.0).abs().max((y / height - 1.0).abs()))
                .filter(|misfit| *misfit <= SIZE_TOLERANCE)
        };
        let named = screens.iter().find(|screen| Some(screen.name) == self.output.as_deref());
        // Near equals go to the main screen.
        let fitting = screens
            .iter()
            .filter_map(|screen| Some(((misfit(screen)? * 50.0) as u32, screen)))
            .min_by_key(|(misfit, _)| *misfit);
        named
            .or(fitting.map(|(_, screen)| screen).or(screens.first()).filter(|_| self.is_direct))
            .map(|screen| screen.view)
    }

    /// The point of the picture, and the tilt in it, for shares of the digitiser's width and height.
    pub fn place(
        &self,
        share: [f64; 2],
        tilt: [f64; 2],
        screens: &[Screen],
        picture: PixelRect,
    ) -> (OutputPoint, [f64; 2]) {
        let (share, [width, height]) =
            (self.calibration.apply(share), [picture.width() as f64, picture.height() as f64]);
        if let Some(view) = self.view(screens) {
            return (view.at_share(share), view.turned.rotation.upright(tilt));
        }
        // The largest part of the tablet that has the picture's shape, so that circles stay round.
        let (across, down) =
            self.millimetres.filter(|(x, y)| *x > 0.0 && *y > 0.0).unwrap_or((width, height));
        let pixels_per_millimetre = (width / across).max(height / down);
        let along = |share: f64, tablet: f64, screen: f64| {
            (screen / 2.0 + (share - 0.5) * tablet * pixels_per_millimetre)
                .clamp(0.0, screen - 0.01)
        };
        (OutputPoint(along(share[0], across, width), along(share[1], down, height)), tilt)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mode::Rotation;

    const PORTRAIT: PixelRect = PixelRect::new(0, 0, 800, 1280);

    fn screens() -> [Screen<'static>; 2] {
        [
            Screen {
                name: "eDP-1",
                millimetres: Some((256.0, 160.0)),
                view: View::new(PORTRAIT, Rotation::Quarter, (1280, 800)),
            },
            Screen {
                name: "HDMI-A-1",
                millimetres: Some((344.0, 194.0)),
                view: View::new(PORTRAIT, Rotation::None, (1920, 1080)),
            },
        ]
    }

    fn at(digitiser: &Digitiser, share: [f64; 2]) -> [i64; 2] {
        let (OutputPoint(x, y), _) = digitiser.place(share, [0.0; 2], &screens(), PORTRAIT);
        [x.round() as i64, y.round() as i64]
    }

    #[test]
    fn a_built_in_pen_s_corners_and_tilt_follow_the_rotation() {
        let pen = Digitiser {
            is_direct: true,
            millimetres: Some((258.0, 161.0)),
            ..Digitiser::default()
        };
        assert_eq!([[1.0, 0.0], [0.0, 1.0]].map(|corner| at(&pen, corner)), [[0, 0], [800, 1280]]);
        assert_eq!(pen.place([0.5; 2], [30.0, 10.0], &screens(), PORTRAIT).1, [10.0, -30.0]);
    }

    #[test]
    fn a_pen_display_points_at_its_own_mirrored_picture() {
        let by_size = Digitiser {
            is_direct: true,
            millimetres: Some((348.0, 197.0)),
            ..Digitiser::default()
        };
        let by_name = Digitiser { output: Some("HDMI-A-1".into()), ..Digitiser::default() };
        for pen in [by_size, by_name] {
            assert_eq!(
                [[622.0 / 1920.0, 0.0], [1297.0 / 1920.0, 1.0]].map(|corner| at(&pen, corner)),
                [[0, 0], [800, 1280]]
            );
        }
    }

    #[test]
    fn a_tablet_of_another_shape_reaches_every_corner_and_keeps_circles_round() {
        let tablet = Digitiser { millimetres: Some((200.0, 128.0)), ..Digitiser::default() };
        assert_eq!(
            [[0.0, 0.0], [1.0, 1.0]].map(|corner| at(&tablet, corner)),
            [[0, 0], [800, 1280]]
        );
        let ten_millimetres_away = [[0.55, 0.5], [0.5, 0.5 + 10.0 / 128.0]];
        assert_eq!(ten_millimetres_away.map(|share| at(&tablet, share)), [[500, 640], [400, 740]]);
    }

    #[test]
    fn a_view_s_shares_lead_back_to_the_same_point() {
        for Screen { view, .. } in screens() {
            let OutputPoint(x, y) = view.at_share(view.share_at(OutputPoint(100.0, 300.0)));
            assert!((x - 100.0).abs() < 1e-6 && (y - 300.0).abs() < 1e-6);
        }
    }
}
