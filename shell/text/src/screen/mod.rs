//! The windows of a running Text, and what the user does in them.

mod contact;
mod gestures;
mod guests;
mod keys;
mod menus;
mod page;
mod transfer;
mod writing;

pub use contact::Contact;
pub use guests::Guests;
pub use menus::fill_menus;
pub use page::Page;
use quire_sdk::Bounds;
use quire_sdk::imagepoint::Rect;
pub use transfer::Offer;

fn bounds(rect: Rect) -> Bounds {
    Bounds::new(rect.left as i32, rect.bottom as i32, rect.width() as u32, rect.height() as u32)
}
