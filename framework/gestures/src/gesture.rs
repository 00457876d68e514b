//! The gestures and their names.

use std::fmt;

macro_rules! gestures {
    ($($(#[$doc:meta])* $variant:ident = $name:literal,)*) => {
        /// A pen gesture. What it means is up to the window that receives it.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Gesture {
            $($(#[$doc])* $variant,)*
        }

        impl Gesture {
            /// Every gesture.
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            /// The stable name, such as `flick-left`.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

gestures! {
    /// Touch and lift.
    Tap = "tap",
    /// Two taps.
    DoubleTap = "double-tap",
    /// Three taps.
    TripleTap = "triple-tap",
    /// Four taps.
    QuadrupleTap = "quadruple-tap",
    /// Touch and hold.
    Press = "press",
    /// A tap, then a press.
    TapPress = "tap-press",
    /// A straight line drawn upward.
    FlickUp = "flick-up",
    /// A straight line drawn downward.
    FlickDown = "flick-down",
    /// A straight line drawn leftward.
    FlickLeft = "flick-left",
    /// A straight line drawn rightward.
    FlickRight = "flick-right",
    /// Two parallel lines drawn upward.
    DoubleFlickUp = "double-flick-up",
    /// Two parallel lines drawn downward.
    DoubleFlickDown = "double-flick-down",
    /// Two parallel lines drawn leftward.
    DoubleFlickLeft = "double-flick-left",
    /// Two parallel lines drawn rightward.
    DoubleFlickRight = "double-flick-right",
    /// Three parallel lines drawn upward.
    TripleFlickUp = "triple-flick-up",
    /// Three parallel lines drawn downward.
    TripleFlickDown = "triple-flick-down",
    /// Three parallel lines drawn leftward.
    TripleFlickLeft = "triple-flick-left",
    /// Three parallel lines drawn rightward.
    TripleFlickRight = "triple-flick-right",
    /// A vertical line and straight back.
    CounterFlick = "counter-flick",
    /// An X in two strokes.
    CrossOut = "cross-out",
    /// A horizontal zigzag of four passes or more.
    ScratchOut = "scratch-out",
    /// A stroke with one loop in it, drawn downward or sideways.
    Pigtail = "pigtail",
    /// One closed loop.
    Circle = "circle",
    /// A circle struck through horizontally.
    CircleLine = "circle-line",
    /// A loop drawn twice.
    DoubleCircle = "double-circle",
    /// A circle with an X on it.
    CircleCrossOut = "circle-cross-out",
    /// A circle and an upward line through it.
    CircleFlickUp = "circle-flick-up",
    /// A circle and a downward line through it.
    CircleFlickDown = "circle-flick-down",
    /// A ^ in one stroke.
    Caret = "caret",
    /// A caret and a dot.
    CaretTap = "caret-tap",
    /// Two carets.
    DoubleCaret = "double-caret",
    /// A check mark, or a V.
    Check = "check",
    /// A check mark and a dot.
    CheckTap = "check-tap",
    /// A + in two strokes.
    Plus = "plus",
    /// An opening square bracket.
    LeftBracket = "left-bracket",
    /// A closing square bracket.
    RightBracket = "right-bracket",
    /// A question mark, with or without its dot.
    Question = "question",
    /// Down, then right: an L.
    DownRight = "down-right",
    /// Down and right, and a separate flick.
    DownRightFlick = "down-right-flick",
    /// Down, then left.
    DownLeft = "down-left",
    /// Down and left, and a separate flick.
    DownLeftFlick = "down-left-flick",
    /// Up, then right.
    UpRight = "up-right",
    /// Right, then up.
    RightUp = "right-up",
    /// Right and up, and a separate flick.
    RightUpFlick = "right-up-flick",
    /// Right, then down.
    RightDown = "right-down",
    /// A capital B.
    LetterB = "letter-b",
    /// A capital F.
    LetterF = "letter-f",
    /// A capital I with both bars, which tell it from a flick.
    LetterI = "letter-i",
    /// A capital N.
    LetterN = "letter-n",
    /// A capital P.
    LetterP = "letter-p",
    /// A capital R.
    LetterR = "letter-r",
    /// A capital S.
    LetterS = "letter-s",
    /// A capital U.
    LetterU = "letter-u",
}

impl Gesture {
    /// The gesture with this [name](Self::name).
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|gesture| gesture.name() == name)
    }
}

impl fmt::Display for Gesture {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}
