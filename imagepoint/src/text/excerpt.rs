//! A few glyphs of a font, loaded into fontdue.
//!
//! fontdue flattens every glyph that a font's character map names, which takes tens of milliseconds
//! and megabytes. So it is given a copy whose map names only those that are wanted.

/// `glyphs` keep their numbers. `index` is that of the face in a collection.
pub(super) fn load(file: &[u8], index: u32, glyphs: &[u16]) -> Option<fontdue::Font> {
    let number = |at: usize| Some(u32::from_be_bytes(*file.get(at..)?.first_chunk()?) as usize);
    let header = if file.starts_with(b"ttcf") { number(12 + 4 * index as usize)? } else { 0 };
    let (table_count, map) = (number(header + 4)? >> 16, character_map(glyphs));
    let mut copy = [file, &map].concat();
    let records = copy.get_mut(header + 12..header + 12 + 16 * table_count)?;
    for record in records.as_chunks_mut::<16>().0 {
        let [offset, length] = match &record[..4] {
            b"cmap" => [file.len(), map.len()],
            b"kern" => [0, 0],
            _ => continue,
        };
        record[8..12].copy_from_slice(&(offset as u32).to_be_bytes());
        record[12..].copy_from_slice(&(length as u32).to_be_bytes());
    }
    let (collection_index, load_substitutions) = (index, false);
    let settings =
        fontdue::FontSettings { collection_index, load_substitutions, ..Default::default() };
    fontdue::Font::from_bytes(copy, settings).ok()
}

/// A `cmap` table with one Unicode subtable, in format 6, whose characters are 0, 1, 2 and so on.
fn character_map(glyphs: &[u16]) -> Vec<u8> {
    let count = glyphs.len() as u16;
    let (header, subtable) = ([0, 1, 0, 3, 0, 12], [6, 10 + 2 * count, 0, 0, count]);
    header.iter().chain(&subtable).chain(glyphs).flat_map(|word| word.to_be_bytes()).collect()
}

#[cfg(test)]
mod tests {
    use crate::Font;
    use crate::text::Fonts;

    #[test]
    fn an_excerpt_draws_a_glyph_as_the_whole_font_does_and_holds_no_other() {
        let fonts = Fonts::system().unwrap();
        for family in ["Inter", "DejaVu Sans"] {
            let face = fonts.face(&(&Font { family: family.into(), ..Font::new(15.0) }).into());
            let [wanted, other] = ['é', 'x'].map(|character| face.glyph(character).unwrap());
            let whole = fontdue::Font::from_bytes(&face.file[..], Default::default()).unwrap();
            let part = super::load(&face.file, face.index, &[wanted]).unwrap();
            assert_eq!(part.rasterize_indexed(wanted, 20.0), whole.rasterize_indexed(wanted, 20.0));
            assert!(part.rasterize_indexed(other, 20.0).1.is_empty());
        }
    }
}
