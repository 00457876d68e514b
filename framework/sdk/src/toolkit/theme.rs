use quire_imagepoint::{Color, Font};

/// The colours, fonts and measures of the desktop.
#[derive(Debug)]
#[non_exhaustive]
pub struct Theme {
    /// What the notebook lies on.
    pub desk: Color,
    /// A page.
    pub paper: Color,
    /// A menu or note above the page.
    pub card: Color,
    /// A tab that is not the current one.
    pub tab: Color,
    /// Dividers and borders.
    pub hairline: Color,
    /// Text and icons.
    pub ink: Color,
    /// Text that matters less.
    pub faint: Color,
    /// What cannot be used now.
    pub disabled: Color,
    /// What is current or chosen.
    pub accent: Color,
    /// The ground of what is current or chosen.
    pub selected: Color,
    /// The ground of what the pen hovers over.
    pub hovered: Color,
    /// The ground of what is being pressed.
    pub pressed: Color,
    /// Warnings.
    pub alarm: Color,
    /// Ordinary text.
    pub body: Font,
    /// Ordinary text that stands out.
    pub strong: Font,
    /// Titles.
    pub title: Font,
    /// Notes beside ordinary text.
    pub small: Font,
    /// The least width and height of anything that is tapped.
    pub target: u32,
    /// The radius of a control's corners.
    pub radius: f64,
}

const fn semibold(size: f64) -> Font {
    let mut font = Font::new(size);
    font.weight = 600;
    font
}

impl Theme {
    /// Dark ink on warm paper.
    pub const LIGHT: Self = Self {
        desk: Color::rgb(0xebe7de),
        paper: Color::rgb(0xfdfcf8),
        card: Color::WHITE,
        tab: Color::rgb(0xe0dbd0),
        hairline: Color::rgb(0xdfdbd1),
        ink: Color::rgb(0x1d2330),
        faint: Color::rgb(0x70747e),
        disabled: Color::rgb(0xbcbdc0),
        accent: Color::rgb(0x2456d6),
        selected: Color::rgb(0xe9eefb),
        hovered: Color::rgba(0x1d23300c),
        pressed: Color::rgba(0x1d23301e),
        alarm: Color::rgb(0xd23f31),
        body: Font::new(15.0),
        strong: semibold(15.0),
        title: semibold(17.0),
        small: Font::new(12.5),
        target: 40,
        radius: 8.0,
    };
}
