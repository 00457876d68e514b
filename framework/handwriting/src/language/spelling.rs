//! Letter trigrams, which tell a plausible unknown word from a jumble.

/// The letters, and one symbol for the edge of a word or an apostrophe.
const SYMBOLS: usize = 27;
const EDGE: usize = 26;
/// How many observations the even distribution counts for.
const SMOOTHING: f32 = 8.0;
/// Abbreviations and codes follow no spelling.
const LAWLESS_SHARE: f32 = 0.1;

/// The last two symbols of a word.
#[derive(Clone, Copy)]
pub(super) struct Context(u16);

impl Context {
    pub const START: Self = Self((EDGE * SYMBOLS + EDGE) as u16);

    pub fn then(self, byte: u8) -> Self {
        Self((usize::from(self.0) % SYMBOLS * SYMBOLS + symbol(byte)) as u16)
    }
}

pub(super) struct Spelling(Vec<[f32; SYMBOLS]>);

impl Spelling {
    pub fn learn<'a>(words: impl Iterator<Item = &'a str>) -> Self {
        let mut table = vec![[SMOOTHING / SYMBOLS as f32; SYMBOLS]; SYMBOLS * SYMBOLS];
        for word in words.filter(|word| !word.contains('\'')) {
            let mut context = Context::START;
            for byte in word.bytes().chain([b' ']) {
                table[usize::from(context.0)][symbol(byte)] += 1.0;
                context = context.then(byte);
            }
        }
        for row in &mut table {
            let total: f32 = row.iter().sum();
            let even = LAWLESS_SHARE / SYMBOLS as f32;
            *row = row.map(|count| ((1.0 - LAWLESS_SHARE) * count / total + even).ln());
        }
        Self(table)
    }

    /// The log probability of a letter, or of the word's end if `byte` is no letter.
    pub fn score(&self, context: Context, byte: u8) -> f32 {
        self.0[usize::from(context.0)][symbol(byte)]
    }
}

fn symbol(byte: u8) -> usize {
    if byte.is_ascii_alphabetic() { usize::from(byte.to_ascii_lowercase() - b'a') } else { EDGE }
}
