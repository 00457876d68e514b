use std::collections::BTreeSet;
use std::sync::Mutex;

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
    ABOUT "about",
    ACCESSORIES "accessories",
    ADD "add",
    BACK "back",
    BACKSPACE "backspace",
    BESIDE "beside",
    CHECK "check",
    CLOCK "clock",
    CLOSE "close",
    COPY "copy",
    CUT "cut",
    DIM "dim",
    DOWN "down",
    ERASER "eraser",
    EXPORT "export",
    FIND "find",
    FLAG "flag",
    FLOAT "float",
    GRIP "grip",
    HELP "help",
    IN_BOX "in-box",
    KEYBOARD "keyboard",
    LEAVE "leave",
    LINK "link",
    LOCK "lock",
    MOON "moon",
    MORE "more",
    MOVE "move",
    NEXT "next",
    OUT_BOX "out-box",
    PAPER "paper",
    PASTE "paste",
    PEN "pen",
    POWER "power",
    PREVIOUS "previous",
    PRINT "print",
    PROGRAM "program",
    REDO "redo",
    RENAME "rename",
    REVERT "revert",
    ROTATE "rotate",
    SECTION "section",
    SETTINGS "settings",
    RETURN "return",
    SHIFT "shift",
    SNIP "snip",
    SPACE_BAR "space-bar",
    STATIONERY "stationery",
    SUN "sun",
    TARGET "target",
    TEXT "text",
    TRASH "trash",
    UNDO "undo",
    UP "up",
    ZOOM "zoom",
}

impl Icon {
    const SIDE: u32 = 24;

    /// The icon whose lines are the first path of an SVG file.
    pub const fn from_svg(svg: &'static str) -> Self {
        Self(svg)
    }

    /// The same for a file that is read while running, unless it has no such path. The path's text
    /// is kept for good, once.
    pub fn parse(svg: &str) -> Option<Self> {
        static KEPT: Mutex<BTreeSet<&str>> = Mutex::new(BTreeSet::new());
        let data = path_data(svg).filter(|data| Path::from_svg(data).is_some())?;
        let (short, mut kept) = (format!(" d=\"{data}\""), KEPT.lock().ok()?);
        let text = kept.get(short.as_str()).copied().unwrap_or_else(|| short.leak());
        kept.insert(text);
        Some(Self(text))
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
        Path::from_svg(path_data(self.0)?)
    }
}

fn path_data(svg: &str) -> Option<&str> {
    let is_attribute = |(at, _): &(usize, &str)| svg[..*at].ends_with(char::is_whitespace);
    let rest = &svg[svg.match_indices("d=").find(is_attribute)?.0 + 2..];
    rest.get(1..)?.split_once(rest.chars().next()?).map(|(data, _)| data)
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
