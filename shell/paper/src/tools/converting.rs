//! From handwriting to text.

use quire_sdk::imagepoint::Point;
use quire_sdk::writing::Translator;
use quire_sdk::{Error, Result};

use super::parcels::bounds_of;
use crate::Paper;
use crate::model::{Content, Item, TextBox};

impl Paper {
    /// The selected handwriting becomes a text box in its place.
    pub(crate) fn convert_to_text(&mut self) -> Result<()> {
        let (keys, items): (Vec<_>, Vec<_>) =
            self.portable()?.into_iter().filter(|(_, item)| item.is_writing()).unzip();
        let (Some(bounds), Some(first)) = (bounds_of(&items), items.first().and_then(Item::ink))
        else {
            return Err(Error::App("there is no handwriting in the selection".into()));
        };
        let (color, layer) = (first.stroke.pen.color.to_rgba(), items[0].layer);
        self.session.translate(
            items.iter().filter_map(Item::ink).map(|ink| &ink.stroke),
            &Translator::default(),
            move |paper, read| {
                let words = Some(read?.text())
                    .filter(|words| !words.is_empty())
                    .ok_or(Error::App("nothing could be read in that".into()))?;
                let size = (bounds.height() / words.lines().count() as f64 * 0.7)
                    .clamp(paper.kit.text_size.min(40.0), 40.0);
                let text = Item::new(
                    layer,
                    Content::Text(Box::new(TextBox::new(
                        &words,
                        Point::new(bounds.left, bounds.top),
                        size,
                        color,
                    ))),
                );
                paper
                    .edit(|pad, change| {
                        pad.put(text, None, change)?;
                        keys.iter().try_for_each(|key| pad.erase(*key, change))
                    })
                    .map(drop)
            },
        )
    }
}
