//! The menus and the tool bar.

use quire_sdk::storage::Storage;
use quire_sdk::toolkit::{Action, Button, Icon, Menu, Note};
use quire_sdk::{Exchange, Key, Menus, Result, Session, Standard};

use crate::Text;
use crate::editor::{Case, Editor};
use crate::story::{Form, Kind, Style};

macro_rules! icon {
    ($file:literal) => {
        Icon::from_svg(include_str!(concat!("../../../../assets/icons/", $file, ".svg")))
    };
}

/// Each with the width below which it is left to the menus.
const TOOLS: [(&str, f64); 7] = [
    ("Bold", 520.0),
    ("Italic", 520.0),
    ("Underline", 520.0),
    ("Heading 1", 720.0),
    ("Bulleted list", 720.0),
    ("Numbered list", 720.0),
    ("Check list", 720.0),
];

fn ctrl(key: char) -> Key {
    Key::new(key).ctrl()
}

fn editing(name: &str, edit: impl Fn(&mut Editor) + 'static) -> Action<Text> {
    Action::new(name, move |text: &mut Text| {
        text.page.focus();
        text.edit_in_place(&edit)
    })
}

pub fn fill_menus(session: &Session<Text>, menus: &mut Menus<Text>) {
    let undo = Standard::Undo
        .action(|text: &mut Text| text.travel(false))
        .enabled_when(|text| text.editor.can_undo());
    let redo = Standard::Redo
        .action(|text: &mut Text| text.travel(true))
        .enabled_when(|text| text.editor.can_redo());
    menus.replace(Standard::Undo, Some(undo)).replace(Standard::Redo, Some(redo));
    menus.handle(Standard::Move, Text::cut).handle(Standard::Copy, Text::copy);
    menus
        .handle(Standard::Paste, |text| text.paste(true))
        .handle(Standard::SelectAll, Text::select_all);
    menus.handle(Standard::Delete, |text| text.edit(|editor| editor.delete(editor.selection())));
    let format = format();
    let actions = format.actions();
    for (name, least_width) in TOOLS {
        for action in actions.iter().filter(|action| action.name() == name) {
            menus.tool(&Button::for_action(session, action).window().follow(
                move |text, window| _ = window.visible(text.viewport.size().width >= least_width),
            ));
        }
    }
    menus.add(exports()).add(insert()).add(format).tool_for("Undo");
}

fn exports() -> Menu<Text> {
    let item = |name, format| Action::new(name, move |text: &mut Text| export(text, format));
    let formats = Menu::new("Export in another format")
        .action(item("Markdown…", "md"))
        .action(item("Plain text…", "txt"));
    Menu::new("Document").submenu(formats)
}

fn export(text: &Text, format: &str) -> Result<()> {
    let (context, mut lines) = (text.context.clone(), Vec::new());
    context.storage().journal().sync()?;
    let stored = Storage::read_only(context.storage().directory())?;
    let bytes = Text::export(&stored, format, None, &mut lines)?;
    text.context.save_file(format, bytes, move |_, path| {
        lines.insert(0, path.display().to_string());
        Note::new(&context, "Exported", &lines.join("\n")).cancel("Close").show();
    })
}

fn insert() -> Menu<Text> {
    Menu::new("Insert")
        .action(
            Action::new("Writing pad", Text::open_writing_pad)
                .icon(Icon::PEN)
                .key(ctrl('w').shift()),
        )
        .action(
            Action::new("Edit pad", Text::open_edit_pad).icon(Icon::RENAME).key(ctrl('e').shift()),
        )
        .action(Action::new("Document…", Text::choose_guest).icon(Icon::ADD).key(ctrl('d').shift()))
        .action(Action::new("What was last selected", Text::paste_selection).icon(Icon::PASTE))
        .divider()
        .action(editing("Paragraph break", Editor::break_paragraph))
        .action(editing("Line break", Editor::break_line))
        .action(editing("Tab", Editor::tab))
}

fn format() -> Menu<Text> {
    let style = |name, style: Style| {
        editing(name, move |editor| editor.toggle_style(style))
            .checked_when(move |text| text.editor.style().contains(style))
    };
    let case = |name, case| editing(name, move |editor| editor.set_case(case));
    let cases = Menu::new("Case")
        .action(case("Initial Capitals", Case::Initial).key(ctrl('i').shift()))
        .action(case("ALL CAPITALS", Case::Upper).key(ctrl('u').shift()))
        .action(case("lower case", Case::Lower).key(ctrl('l').shift()));
    let tick = editing("Tick the task", |editor| editor.tick(editor.caret()))
        .icon(Icon::CHECK)
        .key(Key::RETURN.ctrl());
    Menu::new("Format")
        .action(style("Bold", Style::BOLD).icon(icon!("bold")).key(ctrl('b')))
        .action(style("Italic", Style::ITALIC).icon(icon!("italic")).key(ctrl('i')))
        .action(style("Underline", Style::UNDERLINE).icon(icon!("underline")).key(ctrl('u')))
        .action(style("Strike out", Style::STRUCK).key(ctrl('k').shift()))
        .action(style("Fixed width", Style::CODE).key(ctrl('m').shift()))
        .action(editing("Plain", |editor| editor.set_style(Style::all(), false)).key(ctrl('\\')))
        .submenu(cases)
        .divider()
        .submenu(paragraph())
        .action(editing("Indent", |editor| editor.indent(1)).key(ctrl(']')))
        .action(editing("Outdent", |editor| editor.indent(-1)).key(ctrl('[')))
        .action(tick.enabled_when(|text| text.editor.form().kind.unticked() == Kind::Task))
}

fn paragraph() -> Menu<Text> {
    let form = |name, kind, level, digit| {
        let form = Form::new(kind, level);
        editing(name, move |editor| editor.toggle_form(form))
            .key(ctrl(digit))
            .checked_when(move |text| text.editor.has_form(form))
    };
    Menu::new("Paragraph")
        .action(form("Body", Kind::Body, 0, '0'))
        .action(form("Heading 1", Kind::Heading, 0, '1').icon(icon!("heading")))
        .action(form("Heading 2", Kind::Heading, 1, '2'))
        .action(form("Heading 3", Kind::Heading, 2, '3'))
        .action(form("Quotation", Kind::Quote, 0, '4'))
        .action(form("Code", Kind::Code, 0, '5'))
        .divider()
        .action(form("Numbered list", Kind::Number, 0, '7').icon(icon!("numbers")))
        .action(form("Bulleted list", Kind::Bullet, 0, '8').icon(icon!("bullets")))
        .action(form("Check list", Kind::Task, 0, '9').icon(icon!("tasks")))
}
