//! Controls, made of windows.

mod banner;
mod button;
mod icon;
mod menu;
mod scroll;
mod theme;

pub use banner::Banner;
pub use button::Button;
pub use icon::Icon;
pub use menu::{Menu, menu_bar};
pub use scroll::ScrollView;
pub use theme::Theme;
