//! A document that holds only other documents, one under another.

use quire_sdk::imagepoint::{DisplayList, Rect};
use quire_sdk::search::{Passage, Target};
use quire_sdk::storage::Storage;
use quire_sdk::toolkit::{Action, Menu, ScrollView};
use quire_sdk::{
    Align, Axis, Bounds, Context, Data, Document, Embedding, Gesture, Menus, Parcel, Printout,
    Result, Standard, Window,
};

const GAP: u32 = 16;

struct Pinboard {
    context: Context<Self>,
    pins: Data<Vec<Embedding>>,
    board: Window<Self>,
}

impl Pinboard {
    fn pin(&mut self, guest: Embedding) -> Result<()> {
        self.pins.change(|pins| {
            pins.retain(|pin| pin.key != guest.key);
            pins.push(guest)
        })
    }
}

fn stored_pins(storage: &Storage) -> Result<Vec<Embedding>> {
    Ok(storage.data("pins")?.unwrap_or_default())
}

impl Document for Pinboard {
    fn activate(context: &Context<Self>) -> Result<Self> {
        let board = context.window("board").label("Board").column(GAP).padding(GAP, GAP);
        Ok(Self { context: context.clone(), pins: context.data("pins")?, board })
    }

    fn open(&mut self, context: &Context<Self>) -> Result<Window<Self>> {
        let maker = context.clone();
        self.pins.view(&self.board, move |pins, board| {
            board.remove_children();
            pins.iter()
                .for_each(|guest| _ = board.add(&maker.guest(guest).align(Align::Min, Align::Max)));
        });
        let view = ScrollView::new(context, &self.board, &[Axis::X, Axis::Y]).window();
        Ok(view.on_drop(|board, dropped| board.context.adopt(&dropped.parcel, Self::pin)))
    }

    fn menus(&self, menus: &mut Menus<Self>) {
        let choose =
            Action::new("Pin up…", |board: &mut Self| board.context.choose_guest(Self::pin));
        menus.add(Menu::new("Pins").action(choose.gesture(Gesture::DoubleCaret)));
        menus.handle(Standard::Paste, |board| {
            board.context.paste(&[Parcel::DOCUMENT], |board, parcel| {
                board.context.adopt(&parcel, Self::pin).map(drop)
            })
        });
    }

    fn guest_changed(&mut self, key: &str, now: Option<&Embedding>) -> Result<()> {
        let changed =
            |pin: &Embedding| if pin.key == key { now.cloned() } else { Some(pin.clone()) };
        self.pins.change(|pins| *pins = pins.iter().filter_map(changed).collect())
    }

    fn reveal(&mut self, target: &Target) -> Result<bool> {
        let Target::Guest(key) = target else { return Ok(true) };
        let (pins, windows) = (self.pins.get(), self.board.children());
        let found = pins.iter().zip(windows).find(|(pin, _)| pin.key == *key);
        Ok(found
            .map(|(pin, window)| {
                window.reveal(Bounds::new(0, 0, pin.extent()[0], pin.extent()[1]), None)
            })
            .is_some())
    }

    fn passages(storage: Storage) -> Result<Vec<Passage>> {
        Ok(stored_pins(&storage)?.into_iter().map(|pin| Passage::Guest(pin.key)).collect())
    }

    fn print(storage: Storage) -> Result<Printout> {
        let (mut guests, mut page) = (Vec::new(), Rect::new(0.0, -1.0, 1.0, 1.0));
        for pin in stored_pins(&storage)? {
            let [width, height] = pin.extent().map(f64::from);
            let place = Rect::new(0.0, page.bottom - f64::from(GAP) - height, width, height);
            page = page.union(place);
            guests.push((pin.key, place));
        }
        let mut printout = Printout::new(DisplayList::default(), page);
        printout.pages[0].guests = guests;
        Ok(printout)
    }
}

fn main() -> std::process::ExitCode {
    quire_sdk::run::<Pinboard>()
}
