//! Paper's menus, cards, notes and floating frames.

mod cards;
mod layers;
mod links;
mod menus;
mod overview;
mod sheets;
mod swatches;
mod task;
mod transfer;
mod typing;

pub use cards::cards;
pub use menus::fill_menus;
pub use overview::Overview;
pub use task::Task;
pub use typing::Typing;

macro_rules! icon {
    ($file:literal) => {
        quire_sdk::toolkit::Icon::from_svg(include_str!(concat!(
            "../../../../assets/icons/",
            $file,
            ".svg"
        )))
    };
}
use icon;
