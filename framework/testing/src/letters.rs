//! Generated handwriting.

/// Each stroke is pairs of hexadecimal digits, x and y, in a box 6 wide and 10 high with y upward.
const LETTERS: [(char, &str); 36] = [
    ('A', "003a60 1454"),
    ('B', "0a00 0a4a595745254563614000"),
    ('C', "694a2a08060311204061"),
    ('D', "0a00 0a3a586664523000"),
    ('E', "0a0060 0a6a 0555"),
    ('F', "0a00 0a6a 0555"),
    ('G', "694a2a0806031120406164 3464"),
    ('H', "0a00 6a60 0565"),
    ('I', "3a30 1a5a 1050"),
    ('J', "4a4230100203 1a6a"),
    ('K', "0a00 6a0560"),
    ('L', "0a0060"),
    ('M', "000a346a60"),
    ('N', "000a606a"),
    ('O', "3a19060320406367593a"),
    ('P', "0a00 0a4a69674505"),
    ('Q', "3a19060320406367593a 3370"),
    ('R', "0a00 0a4a6967450560"),
    ('S', "694a2a0907256361402001"),
    ('T', "3a30 0a6a"),
    ('U', "0a0311204051636a"),
    ('V', "0a306a"),
    ('W', "0a1036506a"),
    ('X', "0a60 6a00"),
    ('Y', "0a35 6a3530"),
    ('Z', "0a6a0060"),
    ('0', "3a29161320405357493a"),
    ('1', "183a30"),
    ('2', "082a4a5856430060"),
    ('3', "092a4a584525456361402001"),
    ('4', "3a0464 5850"),
    ('5', "1a06365563412001 1a6a"),
    ('6', "5a280502204062442503"),
    ('7', "0a6a20"),
    ('8', "593a191753613001135759"),
    ('9', "593a19071535595a50"),
];

/// The strokes of a text in block capitals and digits, `height` high, with its upper left corner at
/// `(left, top)` and y downward. Each character takes 0.85 of the height; any other is a gap.
pub fn block_letters(text: &str, (left, top): (f64, f64), height: f64) -> Vec<Vec<(f64, f64)>> {
    let mut ink = Vec::new();
    for (column, character) in (0u16..).zip(text.chars()) {
        let place = |pair: &[u8]| {
            let [x, y] =
                [pair[0], pair[1]].map(|digit| f64::from(char::from(digit).to_digit(16).unwrap()));
            (left + (f64::from(column) * 8.5 + x) * height / 10.0, top + (10.0 - y) * height / 10.0)
        };
        let strokes = LETTERS
            .iter()
            .filter(|(known, _)| *known == character)
            .flat_map(|(_, strokes)| strokes.split(' '));
        ink.extend(strokes.map(|stroke| stroke.as_bytes().chunks(2).map(place).collect()));
    }
    ink
}
