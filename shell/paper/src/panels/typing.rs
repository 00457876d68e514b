//! Typing a text box, or changing one.

use std::cell::RefCell;
use std::rc::Rc;

use quire_sdk::imagepoint::{Point, Rect};
use quire_sdk::toolkit::{Button, Field, Note};
use quire_sdk::{Result, Session, Window};

use crate::Paper;
use crate::model::{Content, Item, ItemKey, TextBox};

/// A field takes a little more than this, so a longer paragraph is given several.
const CHARACTERS_A_FIELD: usize = 600;
const LEAST_WIDTH: f64 = 200.0;
const MARGIN: f64 = 40.0;

/// A field, with whether it starts a paragraph.
type Piece = (bool, Field<Paper>);

#[derive(Clone)]
struct Fields(Rc<RefCell<Vec<Piece>>>);

impl Fields {
    fn add(
        &self,
        session: &Session<Paper>,
        column: &Window<Paper>,
        starts: bool,
        text: &str,
    ) -> Field<Paper> {
        let name = format!("Paragraph {}", self.0.borrow().len() + 1);
        let field = Field::new(session, &name).max_length(usize::MAX).text(text);
        column.add(&field.window());
        self.0.borrow_mut().push((starts, field.clone()));
        field
    }

    fn text(&self) -> String {
        let piece =
            |(starts, field): &Piece| "\n".repeat(usize::from(*starts)) + &field.current_text();
        self.0.borrow().iter().map(piece).collect::<String>()[1..].trim_end().to_owned()
    }
}

/// A text box whose note is showing.
pub struct Typing {
    old: Option<(ItemKey, TextBox)>,
    at: Point,
    fields: Fields,
}

impl Paper {
    /// The topmost text box at a point of the column.
    pub(super) fn text_at(&mut self, at: Point) -> Result<Option<(ItemKey, TextBox)>> {
        let keys = self.pad.touching(Rect::spanning(at, at))?;
        Ok(keys.into_iter().rev().find_map(|key| match &self.pad.mark(key)?.0.item.content {
            Content::Text(text) => Some((key, TextBox::clone(text))),
            _ => None,
        }))
    }

    pub(crate) fn type_at(&mut self, at: Point) -> Result<()> {
        let (old, session) = (self.text_at(at)?, Session::clone(&self.session));
        let (fields, column) = (Fields(Rc::default()), session.window("paragraphs").column(6));
        for paragraph in old.as_ref().map_or("", |(_, text)| &text.text).split('\n') {
            let characters = Vec::from_iter(paragraph.chars());
            let mut pieces = characters.chunks(CHARACTERS_A_FIELD).map(String::from_iter);
            fields.add(&session, &column, true, &pieces.next().unwrap_or_default());
            pieces.for_each(|piece| _ = fields.add(&session, &column, false, &piece));
        }
        let (more, grown) = (fields.clone(), column.clone());
        let add = Button::text(&session, "Add a paragraph");
        add.on_press(move |paper: &mut Paper| {
            _ = more.add(&paper.session, &grown, true, "").focus()
        });
        let note =
            Note::new(&session, "Text box", "").with(&column).with(&add.window()).cancel("Cancel");
        note.on_dismissed(|paper| paper.typing = None).accept("Done", Self::end_typing).show();
        self.typing = Some(Typing { old, at, fields });
        Ok(())
    }

    pub(crate) fn end_typing(&mut self) -> Result<()> {
        let Some(Typing { old, at, fields }) = self.typing.take() else { return Ok(()) };
        self.set_text(old.as_ref(), at, fields.text())
    }

    fn set_text(
        &mut self,
        old: Option<&(ItemKey, TextBox)>,
        at: Point,
        words: String,
    ) -> Result<()> {
        let edited = match old {
            Some((_, text)) if text.text == words => return Ok(()),
            None if words.is_empty() => return Ok(()),
            Some((key, _)) if words.is_empty() => self.edit(|pad, change| pad.erase(*key, change)),
            Some((key, _)) => {
                let reword = |mut item: Item| {
                    if let Content::Text(text) = &mut item.content {
                        text.text = words;
                    }
                    item
                };
                self.edit(|pad, change| pad.remake(*key, reword, change))
            }
            None => {
                self.show_layer()?;
                let (kit, sheet) = (self.kit, self.pad.layout.at(at.y));
                let right = if sheet.along_roll.is_some() {
                    self.canvas.view().right
                } else {
                    sheet.rect().right
                };
                let mut text = TextBox::new(
                    &words,
                    at + Point::new(0.0, kit.text_size * 0.6),
                    kit.text_size,
                    kit.tip().color,
                );
                text.wrap = Some((right - MARGIN - at.x).max(LEAST_WIDTH));
                self.edit(|pad, change| {
                    pad.put(Item::new(kit.layer, Content::Text(Box::new(text))), None, change)
                })
            }
        };
        edited.map(drop)
    }
}
