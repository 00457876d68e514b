//! A document that counts taps. It is filed, undone and printed without a line for any of that.

use quire_sdk::imagepoint::Font;
use quire_sdk::toolkit::{Action, Menu, command_bar};
use quire_sdk::{Align, Context, Data, Document, Flow, Gesture, Key, Menus, Result, Window};

struct Counter {
    count: Data<i64>,
}

fn add(name: &str, step: i64) -> Action<Counter> {
    Action::new(name, move |counter: &mut Counter| counter.count.change(|count| *count += step))
}

fn actions() -> [Action<Counter>; 2] {
    [
        add("Fewer", -1).key(Key::DOWN).gesture(Gesture::FlickDown),
        add("More", 1).key(Key::UP).gesture(Gesture::FlickUp),
    ]
}

impl Document for Counter {
    fn activate(context: &Context<Self>) -> Result<Self> {
        Ok(Self { count: context.data("count")? })
    }

    fn open(&mut self, context: &Context<Self>) -> Result<Window<Self>> {
        let number =
            context.window("number").font(&Font::new(96.0)).text_flow(Flow::Line, Align::Centre);
        self.count.view(&number, |count, number| number.text(&count.to_string()));
        let buttons = command_bar(context, &actions()).align(Align::Centre, Align::Fill);
        let page = context.window("counter").column(12).align(Align::Centre, Align::Centre);
        Ok(page.add(&number).add(&buttons))
    }

    fn menus(&self, menus: &mut Menus<Self>) {
        menus.add(actions().into_iter().fold(Menu::new("Count"), Menu::action));
    }
}

fn main() -> std::process::ExitCode {
    quire_sdk::run::<Counter>()
}
