//! Controls, made of windows.
//!
//! Each works by pen, finger, mouse and keyboard, follows the theme and the system font, and is
//! told to screen readers. Like a [`Window`](crate::Window), a control is a handle: clones name the
//! same control, setters chain, and it lives while a handle or its parent holds it.

mod action;
mod bars;
mod button;
mod card;
mod choice;
mod control;
mod face;
mod field;
mod form;
mod frame;
mod gauge;
mod help;
mod icon;
mod keyboard;
mod label;
mod list;
mod menu;
mod note;
mod option_sheet;
mod scroll;
pub(crate) mod stage;
mod template;
mod theme;
mod toggle;
mod tracker;

pub use action::Action;
pub(crate) use bars::command_button;
pub use bars::{command_bar, menu_bar, tool_bar};
pub use button::Button;
pub use card::{Card, Rows};
pub use choice::{optional_choice, pop_up_choice, radio_buttons, segments, tab_bar};
pub use control::{Control, Setter};
pub use face::Look;
pub use field::{Field, Writing};
pub use form::{Form, Kinds, Part};
pub use frame::{Bar, Frame};
pub use gauge::{Progress, slider};
pub use icon::Icon;
pub use keyboard::{Keystroke, keyboard};
pub use label::{divider, heading, label, paragraph};
pub use list::{List, Selecting};
pub use menu::Menu;
pub use note::Note;
pub use option_sheet::OptionSheet;
pub use scroll::ScrollView;
pub use template::{Template, Value};
pub(crate) use theme::THEME;
pub use theme::Theme;
pub use toggle::{check_box, check_list, icon_toggle, switch};
pub use tracker::Tracker;
