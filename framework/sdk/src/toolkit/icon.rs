use quire_imagepoint::{Color, DisplayList, DrawingContext, LineStyle, Matrix, Path};

use crate::{Origin, Session, Window};

/// A line drawing on a grid of 24 by 24.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Icon(&'static str);

macro_rules! icons {
    ($($name:ident $file:literal),* $(,)?) => {
        impl Icon {
            $(
                #[doc = concat!("The standard icon \"", $file, "\".")]
                pub const $name: Self = Self(include_str!(concat!("../../../../assets/icons/", $file, ".svg")));
            )*
            #[cfg(test)]
            const ALL: &[Self] = &[$(Self::$name),*];
        }
    };
}

icons! {
    BACKSPACE "backspace",
    CHECK "check",
    CLOSE "close",
    DIM "dim",
    ERASER "eraser",
    LEAVE "leave",
    LOCK "lock",
    MOON "moon",
    NEXT "next",
    PAPER "paper",
    PEN "pen",
    POWER "power",
    PREVIOUS "previous",
    PROGRAM "program",
    REDO "redo",
    ROTATE "rotate",
    SECTION "section",
    SETTINGS "settings",
    SHIFT "shift",
    SUN "sun",
    TARGET "target",
    UNDO "undo",
}

impl Icon {
    const SIDE: u32 = 24;

    /// The icon whose lines are the first path of an SVG file.
    pub const fn from_svg(svg: &'static str) -> Self {
        Self(svg)
    }

    /// The icon, centred on the origin.
    pub fn drawing(self, color: Color) -> DisplayList {
        let middle = f64::from(Self::SIDE / 2);
        let mut dc = DrawingContext::new();
        dc.transform(Matrix([1.0, 0.0, 0.0, -1.0, -middle, middle]));
        dc.set_color(color).set_line(LineStyle::round(1.5)).stroke(self.path().unwrap_or_default());
        dc.finish()
    }

    /// A window as wide as the icon, that shows it.
    pub fn window<A: 'static>(self, session: &Session<A>, color: Color) -> Window<A> {
        session.window("icon").width(Self::SIDE).origin(Origin::Centre).draw(&self.drawing(color))
    }

    fn path(self) -> Option<Path> {
        Path::from_svg(self.0.split_once(" d=\"")?.1.split_once('"')?.0)
    }
}

#[cfg(test)]
mod tests {
    use quire_imagepoint::Rect;

    use super::*;

    #[test]
    fn every_icon_parses_and_fits_its_grid() {
        let grid = Rect::new(1.0, 1.0, 22.0, 22.0);
        for icon in Icon::ALL {
            assert_eq!(
                icon.path().and_then(|path| path.bounds()).unwrap().union(grid),
                grid,
                "{icon:?}"
            );
        }
    }
}
