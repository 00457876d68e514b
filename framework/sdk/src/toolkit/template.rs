//! Controls as data.

use serde::{Deserialize, Serialize};

use crate::{Error, Result};

/// A tree of controls, from which a [`Form`](super::Form) is built.
///
/// | Kind | Shows | Uses | Value |
/// |---|---|---|---|
/// | `column`, `row` | its children | | |
/// | `table` | its children, row by row | `columns` | |
/// | `heading`, `label`, `paragraph`, `divider` | | `text` | |
/// | `button` | | `text` | |
/// | `check-box`, `switch` | | `text` | a flag |
/// | `choice`, `segments`, `pop-up-choice` | | `items` | the item's text |
/// | `field` | | `text`, as the hint | text |
/// | `slider` | | `range` | a number |
///
/// ```
/// let template = quire_sdk::toolkit::Template::from_toml(r#"
///     kind = "row"
///     children = [
///         { kind = "field", id = "name", text = "Your name", focus = true },
///         { kind = "button", id = "greet", text = "Greet" },
///     ]
/// "#)?;
/// assert_eq!(template.children[1].id, "greet");
/// # Ok::<(), quire_sdk::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Template {
    /// What sort of thing it is.
    pub kind: String,
    /// The name by which the app knows it, at any depth.
    pub id: String,
    /// What it is called on the screen.
    pub text: String,
    /// Its Quick Help.
    pub help: String,
    /// The value that it starts with.
    pub value: Option<Value>,
    /// What can be chosen.
    pub items: Vec<String>,
    /// The least and the greatest value.
    pub range: [i32; 2],
    /// How many columns a table has.
    pub columns: u16,
    /// Its share of the room that its row or column has to spare.
    pub weight: u16,
    /// Whether it starts grey.
    pub disabled: bool,
    /// Whether it starts with the keyboard.
    pub focus: bool,
    /// What is in it.
    pub children: Vec<Template>,
}

/// The value of a control in a [`Form`](super::Form).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Value {
    /// On or off.
    Flag(bool),
    /// A whole number.
    Number(i32),
    /// Text.
    Text(String),
}

impl Template {
    /// A template of this kind, with nothing else set.
    pub fn new(kind: &str) -> Self {
        Self { kind: kind.to_owned(), ..Self::default() }
    }

    /// Reads a template. Any other format that serde reads will do as well.
    pub fn from_toml(text: &str) -> Result<Self> {
        toml_edit::de::from_str(text).map_err(|error| {
            let before = text.bytes().take(error.span().map_or(0, |span| span.start));
            let line = before.filter(|byte| *byte == b'\n').count() + 1;
            Error::App(format!("line {line} of a template: {}", error.message().trim()))
        })
    }
}

macro_rules! conversions {
    ($($variant:ident $type:ty),*) => {$(
        impl From<$type> for Value {
            fn from(value: $type) -> Self {
                Self::$variant(value)
            }
        }

        impl TryFrom<Value> for $type {
            type Error = Value;

            fn try_from(value: Value) -> Result<Self, Value> {
                if let Value::$variant(value) = value { Ok(value) } else { Err(value) }
            }
        }
    )*};
}

conversions!(Flag bool, Number i32, Text String);
