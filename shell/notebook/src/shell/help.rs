//! Help: the notebook's own topics, and those that each app ships.

use quire_sdk::toolkit::{Bar, Frame, ScrollView, heading, label, paragraph, pop_up_choice};
use quire_sdk::{Align, Axis, Bounds, Session, Window};

use super::Shell;

const OWN_TOPICS: [(&str, &str); 4] = [
    ("Pages", include_str!("../../../../assets/help/pages.md")),
    ("Gestures", include_str!("../../../../assets/help/gestures.md")),
    ("Keyboard", include_str!("../../../../assets/help/keyboard.md")),
    ("Text", include_str!("../../../../assets/help/text.md")),
];

/// Floats the help, at the first topic of `app` if that has any.
pub fn show(shell: &mut Shell, app: Option<&str>) {
    let mut topics = OWN_TOPICS.map(|(name, text)| (name.to_owned(), text.to_owned())).to_vec();
    let mut first = 0;
    for kind in &shell.apps.all {
        let before = topics.len();
        let read = |(name, path)| {
            Some((format!("{}: {name}", kind.manifest.name), std::fs::read_to_string(path).ok()?))
        };
        topics.extend(kind.shipped("help").into_iter().filter_map(read));
        if Some(kind.manifest.id.as_str()) == app && topics.len() > before {
            first = before;
        }
    }

    let session = shell.desk.session().clone();
    let page = session.window("help").add(&typeset(&session, &topics[first].1));
    let scroll = ScrollView::new(&session, &page, &[Axis::Y]);
    let items: Vec<_> =
        topics.iter().enumerate().map(|(index, (name, _))| (index, name.as_str())).collect();
    let choice = pop_up_choice(&session, "Topic", first, &items);
    let frame = Frame::new(&session, "Help", &scroll.window().bounds(Bounds::new(0, 0, 560, 480)));
    frame.set_bar(Bar::Title, Some(&choice.window().padding(4, 0)));
    choice.on_change(move |_, index| {
        page.remove_children().add(&typeset(&session, &topics[index].1));
        scroll.scroller().scroll_to(0, 0);
    });
    shell.floats.help.take().inspect(Frame::close);
    shell.floats.help = Some(frame.float());
}

/// As much of Markdown as help needs: headings, paragraphs and lists.
fn typeset(session: &Session<Shell>, text: &str) -> Window<Shell> {
    let (column, mut blocks) =
        (session.window("topic").column(8).padding(28, 18), vec![String::new()]);
    for line in text.trim_start_matches('\u{feff}').lines().map(str::trim) {
        match blocks.last_mut() {
            Some(block)
                if !(line.is_empty() || line.starts_with(['#', '-']) || block.starts_with('#')) =>
            {
                *block = format!("{block} {line}").trim().to_owned()
            }
            _ => blocks.push(line.to_owned()),
        }
    }
    for block in blocks.iter().filter(|block| !block.is_empty()) {
        column.add(&match (block.strip_prefix('#'), block.strip_prefix("- ")) {
            (Some(title), _) => {
                heading(session, title.trim_start_matches(['#', ' '])).padding_each(0, 0, 0, 6)
            }
            (_, Some(item)) => session
                .window("item")
                .row(10)
                .add(&label(session, "•").align(Align::Min, Align::Max))
                .add(&paragraph(session, item).weight(1)),
            _ => paragraph(session, block),
        });
    }
    column
}
