//! Places to write.

use quire_sdk::toolkit::{Button, Field, Look, Writing};
use quire_sdk::writing::{
    Case, Guides, Insistence, Matching, Pad, ScratchPaper, Template, Translator,
};
use quire_sdk::{Context, Result, Window};

use crate::Gallery;

type Windows = Result<Vec<Window<Gallery>>>;

pub fn fields(context: &Context<Gallery>) -> Windows {
    let field = |name: &'static str, hint, translator| {
        let field = Field::new(context, name).placeholder(hint).translator(translator);
        field.on_edit(move |gallery: &mut Gallery, text| gallery.note(name, text))
    };
    let one_of =
        |template| Translator::default().template(template, Matching::Exact, Insistence::Coerce);
    let colours = Template::Words(["Red", "Green", "Blue"].map(String::from).to_vec());
    let delayed = field("Delayed", "Ink that waits", Translator::default());
    let paper = delayed.paper().waiting(true);
    Ok(vec![
        field("In line", "Write here", Translator::default()).window(),
        field("Title", "Each word gets a capital", Translator::default().case(Case::EachWord))
            .window(),
        field("Colour", "Red, green or blue", one_of(colours)).window(),
        field("Plate", "", one_of(Template::Picture("AA999".into())))
            .writing(Writing::Overwrite(5))
            .window(),
        field("Pop-up", "A touch opens a pad", Translator::default())
            .writing(Writing::PopUp)
            .window(),
        delayed.window(),
        Button::text(context, "Read it")
            .look(Look::Plain)
            .on_press(move |_| paper.translate())
            .window(),
    ])
}

pub fn pads(context: &Context<Gallery>) -> Windows {
    let pad = |name: &'static str, guides| {
        Pad::new(context, guides)
            .on_accept(move |gallery, text| gallery.note(name, text))
            .window()
            .label(name)
    };
    Ok(vec![pad("Ruled pad", Guides::ruled(2)), pad("Boxed pad", Guides::boxed(7, 1))])
}

pub fn ink(context: &Context<Gallery>) -> Windows {
    let signature = Pad::new(context, Guides::Blank);
    let signed = signature.paper();
    signature
        .on_accept(move |gallery, _| gallery.note("Strokes", signed.scribble().strokes().count()));
    let paper = ScratchPaper::new(context, "Scratch paper", Guides::ruled(3));
    paper.on_translated(|gallery, translation| gallery.note("Scratch paper", translation.text()));
    Ok(vec![signature.window().label("Signature"), paper.window()])
}
