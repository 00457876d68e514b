//! Sheets, PDF pages, and files, from the screen.

use crate::harness::{Desktop, eventually};
use crate::paper_files::pdf::{GREEN, file, middle};
use crate::paper_files::xopp;

const SQUARE_PAGE: &str = "/MediaBox [0 0 450 450]";

impl Desktop {
    fn wait_for(&self, label: &str) {
        eventually(label, || self.tree().find(label).is_some());
    }

    fn scrolled_down(&self) -> i64 {
        let tree = self.tree();
        let holder = tree
            .of_class("scroll-window")
            .into_iter()
            .find(|view| !view.of_class("paper").is_empty());
        holder.unwrap().rect[1] - tree.of_class("paper")[0].rect[1]
    }

    fn on_pdf(pages: usize) -> (Self, String) {
        let desktop = Self::headless(&[]);
        let (id, _) = desktop.import_bytes("in.pdf", file(&vec![SQUARE_PAGE; pages]));
        desktop.ctl(&["turn", &id]);
        (desktop, id)
    }
}

#[test]
fn a_roll_becomes_sheets_of_any_size_and_ruling() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    desktop.drag("pen", (100.0, 300.0), (500.0, 300.0));
    desktop.taps("Options,Paper…,Letter,Pattern,Blank,Apply and close,View,This sheet,Add sheet");
    let (first, second) = (desktop.exported_page(&paper, 1), desktop.exported_page(&paper, 2));
    assert!(first.size() == (1632, 2112) && first.ink() > 3000.0);
    assert_eq!(second.count([255; 3]), 1632 * 2112);

    desktop.taps("Options,Paper…,This sheet");
    desktop.write(&[vec![desktop.tree().of_class("field")[0].centre()]]);
    desktop.key("ctrl+a");
    desktop.type_text("127");
    desktop.tap("Apply and close");
    assert_eq!([1, 2].map(|page| desktop.exported_page(&paper, page).size().0), [1632, 960]);
}

#[test]
fn the_overview_reorders_and_deletes_sheets() {
    let (desktop, paper) = Desktop::on_pdf(3);
    desktop.taps("View,All sheets,Sheet 3,Move earlier,Move earlier,Sheet 3,Delete sheet");
    assert_eq!(desktop.exported_text(&paper), "Leaf 3.\n\nLeaf 1.\n");
    desktop.tap("Undo");
    assert_eq!(desktop.exported_text(&paper), "Leaf 3.\n\nLeaf 1.\n\nLeaf 2.\n");
}

#[test]
fn links_the_outline_and_search_lead_through_a_pdf() {
    let (desktop, _) = Desktop::on_pdf(9);
    let (x, y) = middle(&desktop.screenshot().part([0, 0, 1280, 600]), GREEN);
    desktop.touch(&[[(x as i32, y as i32); 2]]);
    let at_the_end = desktop.scrolled_down();
    assert!(at_the_end > 7 * 616);

    desktop.key("ctrl+f");
    desktop.type_text("leaf 4");
    desktop.tap("Next");
    crate::harness::eventually("it is shown", || {
        (3 * 616..4 * 616).contains(&desktop.scrolled_down())
    });
    desktop.taps("View,Outline of the PDF…,The end");
    assert_eq!(desktop.scrolled_down(), at_the_end);
}

#[test]
fn a_link_to_the_web_opens_once_the_user_agrees_and_one_to_a_file_never() {
    let desktop = Desktop::with_script("xdg-open", r#"echo "$@" >>"$HOME/opened""#);
    let follow = |address: &str| {
        let link = format!(
            "<< /Subtype /Link /Rect [120 150 150 180] /A << /S /URI /URI ({address}) >> >>"
        );
        let pdf = file(&[&format!("{SQUARE_PAGE} /Annots [{link}]")]);
        desktop.ctl(&["turn", &desktop.import_bytes("in.pdf", pdf).0]);
        let (x, y) = middle(&desktop.screenshot(), GREEN);
        desktop.touch(&[[(x as i32, y as i32); 2]]);
        desktop.wait_for(address);
    };
    follow("file:///bin/sh");
    assert!(desktop.tree().find("Open it").is_none());
    desktop.tap("Copy it");
    assert_eq!(desktop.paste(), "file:///bin/sh");
    follow("https://example.org/declined");
    desktop.tap("Cancel");
    follow("https://example.org/?a=1&b=$x");
    desktop.tap("Open it");
    eventually("it is opened", || desktop.read("opened") == "https://example.org/?a=1&b=$x\n");
}

#[test]
fn a_search_of_the_notebook_turns_to_the_page_of_a_pdf() {
    let (desktop, _) = Desktop::on_pdf(9);
    desktop.taps("Contents,Find in the notebook");
    desktop.type_text("leaf 4");
    eventually("it is found", || desktop.tree().labels_of("result") == ["in"]);
    desktop.write(&[vec![desktop.tree().of_class("result")[0].centre()]]);
    eventually("it is shown", || {
        !desktop.tree().of_class("paper").is_empty()
            && (3 * 616..4 * 616).contains(&desktop.scrolled_down())
    });
}

#[test]
fn a_pdf_is_sharp_at_the_greatest_zoom() {
    let (desktop, _) = Desktop::on_pdf(1);
    let (x, y) = middle(&desktop.screenshot(), GREEN);
    let (x, y) = (x as i32, y as i32);
    desktop.touch(&[[(x - 20, y), (x - 200, y)], [(x + 20, y), (x + 200, y)]]);
    let row = desktop.screenshot().part([i64::from(x) - 250, y.into(), 500, 1]);
    assert!(
        (319..=320).contains(&row.count(GREEN)) && row.count(GREEN) + row.count([255; 3]) >= 498
    );
}

#[test]
fn files_are_imported_and_exported_from_the_screen() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    std::fs::create_dir(desktop.path("Documents")).unwrap();
    std::fs::write(desktop.path("open.pdf"), file(&[SQUARE_PAGE; 2])).unwrap();
    let lock = ["--encrypt", "secret", "owner", "256", "--", "open.pdf", "Documents/locked.pdf"];
    assert!(desktop.command("qpdf").args(lock).status().unwrap().success());
    let mut blue = tiny_skia::Pixmap::new(40, 30).unwrap();
    blue.fill(tiny_skia::Color::from_rgba8(0, 0, 255, 255));
    blue.save_png(desktop.path("blue.png")).unwrap();

    desktop.taps("Document,Import…,Documents/,locked.pdf");
    for (title, password) in [("This PDF is locked", "guess"), ("That password is wrong", "secret")]
    {
        desktop.wait_for(title);
        desktop.type_text(password);
        desktop.tap("Open");
    }
    desktop.wait_for("Imported, with these losses");
    desktop.taps("Close,Document,Import…,blue.png");
    eventually("the picture shows", || desktop.screenshot().count([0, 0, 255]) > 1100);
    assert_eq!(desktop.exported_text(&paper), "Leaf 1.\n\nLeaf 2.\n");

    std::fs::write(desktop.path("Documents/Paper.xopp"), vec![b'x'; 1 << 20]).unwrap();
    desktop.taps("Document,Export in another format,Xournal++…");
    desktop.wait_for("Export “Paper” to");
    desktop.taps("Export,Replace");
    desktop.wait_for("Exported");
    assert!(desktop.path("Documents/Paper.xopp").metadata().unwrap().len() < 1 << 19);
    let copy = desktop.import(desktop.path("Documents/Paper.xopp"));
    assert!(desktop.exported_page(&copy, 1).count([0, 0, 255]) > 4400);
}

#[test]
fn an_import_from_the_screen_asks_for_its_background_and_can_be_cancelled() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    std::fs::write(desktop.path("slides.pdf"), file(&[SQUARE_PAGE])).unwrap();
    let background = "<background type='pdf' domain='absolute' filename='slides.pdf' pageno='1'/>";
    std::fs::write(desktop.path("notes.xopp"), xopp(background, "")).unwrap();
    desktop.taps("Document,Import…,Cancel");
    assert!(desktop.tree().of_class("banner").is_empty());
    desktop.taps("Document,Import…,notes.xopp");
    desktop.wait_for("Where is its background?");
    desktop.taps("Choose it…,slides.pdf");
    eventually("it has the page", || desktop.exported_text(&paper) == "Leaf 1.\n");
}

#[test]
fn black_ink_shows_on_dark_paper_and_beside_a_white_page_in_the_dark_theme() {
    let mut desktop = Desktop::prepared();
    desktop.configure("[look]\ntheme = \"dark\"\n");
    desktop.start(&[]);
    let slate = xopp("<background type='solid' color='#202020ff' style='plain'/>", "");
    for (name, bytes) in [("a.pdf", file(&[SQUARE_PAGE])), ("a.xopp", slate.into())] {
        desktop.ctl(&["turn", &desktop.import_bytes(name, bytes).0]);
        desktop.drag("pen", (200.0, 200.0), (600.0, 200.0));
        let picture = desktop.screenshot();
        for x in [220, 580] {
            let [ink, ground] = [200, 210].map(|y| picture.part([x, y, 1, 1]).pixels[0][0]);
            assert!(ink.abs_diff(ground) > 150, "{name} at {x}: {ink} on {ground}");
        }
    }
}

#[test]
fn an_import_outlasts_a_turn_or_says_why_not() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    std::fs::write(desktop.path("open.pdf"), file(&[SQUARE_PAGE])).unwrap();
    let lock = ["--encrypt", "secret", "owner", "256", "--", "open.pdf", "locked.pdf"];
    assert!(desktop.command("qpdf").args(lock).status().unwrap().success());
    for name in ["open.pdf", "locked.pdf"] {
        desktop.ctl(&["turn", &paper]);
        desktop.taps("Document,Import…");
        desktop.while_stopped(&paper, || desktop.taps(&format!("{name},Contents")));
        eventually("it has ended", || desktop.pid_of(&paper).is_none());
    }
    desktop.wait_for("“Paper”: locked.pdf was not imported: it needs a password");
    assert_eq!(desktop.exported_text(&paper), "Leaf 1.\n");
}

#[test]
fn the_place_in_a_pdf_is_kept_when_the_view_gets_narrower_or_wider() {
    let (desktop, paper) = Desktop::on_pdf(40);
    desktop.taps("View,All sheets,Sheet 4,Close");
    (0..4).for_each(|_| desktop.key("Page_Down"));
    let share = || {
        desktop.scrolled_down() as f64 / desktop.tree().of_class("paper")[0].rect[3] as f64 * 40.0
    };
    let sheet = share();
    assert!(sheet > 4.0, "{sheet}");
    let stays = |when| assert!((share() - sheet).abs() < 0.02, "{when}: {} {sheet}", share());
    desktop.taps("Page,Open beside");
    stays("beside");
    for angle in ["90", "0"] {
        desktop.ctl(&["rotate", angle]);
        stays(angle);
    }
    desktop.taps("Close this sheet");
    desktop.ctl(&["turn", &paper]);
    stays("opened again");
}
