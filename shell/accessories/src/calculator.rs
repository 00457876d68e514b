use quire_sdk::imagepoint::Font;
use quire_sdk::toolkit::{Button, Field, Icon, Look};
use quire_sdk::window::Kind;
use quire_sdk::writing::Translator;
use quire_sdk::{Align, Axis, Context, Data, Document, Flow, Menus, Result, Window};

use crate::arithmetic::evaluate;

const KEYS: [&str; 5] = ["C()÷", "789×", "456−", "123+", "⌫0.="];

/// A sum is tapped, typed or written, and its value shows as it grows.
pub struct Calculator {
    sum: Data<String>,
}

impl Calculator {
    fn press(&mut self, key: char) -> Result<()> {
        self.sum.change(|sum| match key {
            'C' => sum.clear(),
            '⌫' => _ = sum.pop(),
            '=' => _ = evaluate(sum).map(|value| *sum = value),
            _ => sum.push(key),
        })
    }
}

impl Document for Calculator {
    fn activate(context: &Context<Self>) -> Result<Self> {
        Ok(Self { sum: context.data("sum")? })
    }

    fn open(&mut self, context: &Context<Self>) -> Result<Window<Self>> {
        let (theme, field) =
            (context.theme(), Field::new(context, "Sum").placeholder("Write or tap a sum"));
        field.translator(Translator::default().verbatim().only("0123456789+-x/().%"));
        field
            .on_edit(|calculator: &mut Self, text| calculator.sum.set(text.to_owned()))
            .on_submit(|calculator, _| calculator.press('='));
        let (value, shown) = (
            context
                .window("value")
                .kind(Kind::Alert)
                .text_flow(Flow::Line, Align::Max)
                .height(44)
                .padding(10, 0),
            field.clone(),
        );
        self.sum.view(&value, move |sum, value| {
            if shown.current_text() != *sum {
                shown.text(sum);
            }
            match evaluate(sum) {
                Ok(result) => value.text(&result).font(&Font::new(26.0)).text_color(theme.ink),
                Err(problem) => value
                    .text(if sum.is_empty() { "" } else { problem })
                    .font(&theme.small)
                    .text_color(theme.faint),
            }
        });
        let page =
            context.window("calculator").column(6).padding(10, 10).add(&field.window()).add(&value);
        for keys in KEYS {
            let row = context.window("keys").row(6).weight(1);
            for key in keys.chars() {
                let button = if key == '⌫' {
                    Button::icon(context, Icon::BACKSPACE, "Backspace")
                } else {
                    Button::text(context, &key.to_string())
                };
                let face = button
                    .look(if key == '=' { Look::Primary } else { Look::Plain })
                    .on_press(move |calculator| calculator.press(key))
                    .window();
                face.font(&Font::new(19.0))
                    .limit(Axis::X, 0, u32::MAX)
                    .limit(Axis::Y, 0, u32::MAX)
                    .align(Align::Fill, Align::Fill);
                row.add(&context.window("key").shrink_wrap(&[]).weight(1).add(&face));
            }
            page.add(&row);
        }
        Ok(page)
    }

    fn menus(&self, menus: &mut Menus<Self>) {
        menus.hide();
    }
}
