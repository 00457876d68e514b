use quire_imagepoint::{Color, Font, Tone};

const fn semibold(size: f64) -> Font {
    let mut font = Font::new(size);
    font.weight = 600;
    font
}

macro_rules! theme {
    ($($field:ident $tone:ident),*) => {
        /// The colours, fonts and measures of the desktop.
        ///
        /// The colours are [tones](Tone) and the fonts have no family, so whatever is drawn with
        /// them follows the user's settings with no word from the app.
        #[derive(Debug)]
        #[non_exhaustive]
        pub struct Theme {
            $(#[doc = concat!("[`Tone::", stringify!($tone), "`].")] pub $field: Color,)*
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

        pub(crate) static THEME: Theme = Theme {
            $($field: Color::tone(Tone::$tone),)*
            body: Font::new(15.0),
            strong: semibold(15.0),
            title: semibold(17.0),
            small: Font::new(12.5),
            target: 40,
            radius: 8.0,
        };
    };
}

theme! {
    desk Desk, paper Paper, card Card, tab Tab, well Well, hairline Hairline, outline Outline,
    ink Ink, faint Faint, disabled Disabled, accent Accent, on_accent OnAccent, selected Selected,
    on_selected OnSelected, highlight Highlight, hovered Hovered, pressed Pressed, track Track,
    shadow Shadow, scrim Scrim, alarm Alarm
}
