//! What the command line says when things are wrong or left out.

use crate::harness::{Desktop, Process, QUIRE, complaint};

#[test]
fn a_missing_display_gives_one_line() {
    let desktop = Desktop::prepared();
    for (backend, variable, value, cause) in [
        ("wayland", "UNRELATED", "", "WAYLAND_DISPLAY is not set"),
        ("x11", "UNRELATED", "", "DISPLAY is not set"),
        ("auto", "WAYLAND_DISPLAY", "absent", "cannot open the Wayland display absent"),
        ("auto", "DISPLAY", "not a display", "cannot open the X11 display not a display"),
    ] {
        let line = complaint(
            desktop.quire().args(["--backend", backend]).env(variable, value).output().unwrap(),
        );
        assert!(line.contains(cause), "{line}");
    }
}

#[test]
fn a_missing_font_gives_one_line() {
    let desktop = Desktop::prepared();
    std::fs::write(
        desktop.path("fonts.conf"),
        format!("<fontconfig><dir>{}</dir></fontconfig>", desktop.path("").display()),
    )
    .unwrap();
    let line = complaint(
        desktop.quire().env("FONTCONFIG_FILE", desktop.path("fonts.conf")).output().unwrap(),
    );
    assert!(line.contains("no font") && line.contains("fonts-inter"), "{line}");
}

#[test]
fn a_missing_runtime_directory_gives_one_line() {
    let desktop = Desktop::prepared();
    for arguments in [&[][..], &["ctl", "wait"]] {
        assert!(
            complaint(
                desktop.quire().args(arguments).env_remove("XDG_RUNTIME_DIR").output().unwrap()
            )
            .contains("XDG_RUNTIME_DIR is not set")
        );
        assert!(
            complaint(
                desktop
                    .quire()
                    .args(arguments)
                    .env("XDG_RUNTIME_DIR", desktop.path("absent"))
                    .output()
                    .unwrap()
            )
            .contains("absent")
        );
    }
}

#[test]
fn an_unwritable_notebook_gives_one_line() {
    let desktop = Desktop::prepared();
    std::fs::write(desktop.path("file"), "").unwrap();
    // Permissions would not stop root; these do.
    for notebook in [desktop.path("file/notebook").to_str().unwrap(), "/proc/self"] {
        let line =
            complaint(desktop.command(QUIRE).args(["--notebook", notebook]).output().unwrap());
        assert!(
            line.starts_with("quire: cannot")
                && (line.contains(notebook) || line.contains("/proc/")),
            "{line}"
        );
    }
}

#[test]
fn a_notebook_or_socket_in_use_gives_one_line_and_harms_nothing() {
    let desktop = Desktop::headless(&[]);
    let line = complaint(
        desktop.command(QUIRE).arg("--notebook").arg(desktop.notebook()).output().unwrap(),
    );
    assert!(line.contains("first notebook is already in use"), "{line}");
    assert!(desktop.refusal(&[]).contains("first is already in use by another desktop"));
    desktop.turn_to_new_paper();
}

#[test]
fn mistakes_are_named() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    let section = desktop.ctl(&["new", "section"]);
    std::fs::write(desktop.path("bad.jsonl"), "{\"strokes\": [[[300, 300]]]}\n{\"strokes\": 5}\n")
        .unwrap();
    std::fs::write(desktop.path("picture.png"), [0x89, b'P', b'N', b'G', 0xff]).unwrap();
    for (arguments, cause) in [
        (&["ctl", "turn", "nonsense"][..], "no document \"nonsense\""),
        (&["ctl", "new", "spreadsheet"], "\"spreadsheet\" is not installed"),
        (&["ctl", "new", "paper", "--in", "nowhere"], "no document \"nowhere\""),
        (&["ctl", "pen", "absent.jsonl"], "cannot read absent.jsonl"),
        (&["ctl", "pen", "bad.jsonl"], "bad.jsonl: line 2"),
        (&["ctl", "pen", "picture.png"], "neither an evemu recording nor JSON Lines"),
        (&["ctl", "key", "ctrl+nonsense"], "no key named \"nonsense\""),
        (&["ctl", "rotate", "45"], "'45'"),
        (&["ctl", "run", "--", "no-such-program"], "cannot start no-such-program"),
        (&["ctl", "run", "--", "false"], "false ended without opening a window"),
        (&["ctl", "screenshot", "absent/a.png"], "cannot write absent/a.png"),
        (&["export", &paper, "-o", "a.doc"], "one of .pdf .svg .png .xopp"),
        (&["export", &paper, "-o", "absent/a.png"], "cannot write absent/a.png"),
        (&["export", &section, "-o", "a.png"], "is a section"),
        (&["--size", "big"], "1280x800"),
    ] {
        let line = desktop.refusal(arguments);
        assert!(line.contains(cause), "{arguments:?}: {line}");
    }
    assert_eq!((desktop.list().len(), desktop.strokes(&paper).len()), (2, 0));
    assert!(desktop.neighbour().refusal(&["ctl", "tree"]).contains("no desktop is running at"));
    assert!(desktop.neighbour().refusal(&["list"]).contains("cannot read the notebook"));
}

#[test]
fn with_no_options_it_runs_headless_says_so_and_is_found_by_its_notebook() {
    let desktop = Desktop::prepared();
    let log = std::fs::File::create(desktop.path("log")).unwrap();
    let run = |arguments: &[&str]| {
        assert!(
            desktop.command(QUIRE).args(arguments).output().unwrap().status.success(),
            "{arguments:?}"
        )
    };
    let _first = Process(desktop.command(QUIRE).stderr(log).spawn().unwrap());
    run(&["ctl", "wait"]);
    let _second = Process(
        desktop
            .command(QUIRE)
            .args(["--backend", "headless", "--notebook", "other"])
            .spawn()
            .unwrap(),
    );
    run(&["ctl", "wait", "--notebook", "other"]);
    run(&["ctl", "new", "--notebook", "other", "paper"]);

    assert!(std::fs::read_to_string(desktop.path("log")).unwrap().contains("ctl screenshot"));
    let list = |arguments: &[&str]| {
        desktop.command(QUIRE).arg("list").args(arguments).output().unwrap().stdout
    };
    let first: serde_json::Value = serde_json::from_slice(&list(&["--json"])).unwrap();
    assert_eq!((&first[0]["name"], first.get(1)), (&"Start here".into(), None));
    assert!(String::from_utf8(list(&["--notebook", "other"])).unwrap().ends_with("Paper\n"));
    assert!(desktop.path(".local/share/quire/notebook/notebook.json").exists());
}

#[test]
fn documents_link_no_graphics_or_input_library() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    let maps =
        std::fs::read_to_string(format!("/proc/{}/maps", desktop.pid_of(&paper).unwrap())).unwrap();
    assert!(maps.contains("libc"));
    for library in ["libdrm", "libinput", "libEGL", "libgbm", "libpam", "libpixman", "libxkbcommon"]
    {
        assert!(!maps.contains(library), "{library}");
    }
}

#[test]
fn recorded_ink_is_recognised_with_no_desktop() {
    let desktop = Desktop::prepared();
    let best = |ink: &str, options: &[&str]| {
        std::fs::write(desktop.path("ink.jsonl"), format!("{{\"strokes\": [{ink}]}}\n")).unwrap();
        let answer = desktop.run(&[&["recognize", "ink.jsonl"], options].concat());
        serde_json::from_str::<serde_json::Value>(&answer).unwrap()["candidates"][0].clone()
    };
    assert_eq!(best("[[0, 50], [20, 0], [40, 50]]", &["--as", "gesture"]), "caret");
    assert_eq!(best("[[0, 0], [20, 0], [6, 30]]", &["--as", "char", "--only", "-0123456789"]), "7");
    assert!(
        desktop.refusal(&["recognize", "--as", "word", "absent.jsonl"]).contains("absent.jsonl")
    );
}

#[test]
fn search_finds_names_and_text_with_no_desktop_and_follows_changes() {
    let mut desktop = Desktop::prepared();
    let (letter, _) = desktop.import_bytes("Letter.txt", "Dear Ärzte,\nthe list follows.");
    let (list, _) = desktop.import_bytes("List.txt", "Eggs");
    let found = |desktop: &Desktop, text| -> serde_json::Value {
        serde_json::from_str(&desktop.run(&["search", text, "--json"])).unwrap()
    };
    let hit = |id, name, snippet| serde_json::json!({"id": id, "name": name, "snippet": snippet});
    assert_eq!(found(&desktop, "ärzte")[0], hit(&letter, "Letter", "Dear Ärzte,"));
    assert_eq!(found(&desktop, "LIST")[1], hit(&list, "List", "List"));
    assert_eq!(found(&desktop, "milk"), serde_json::json!([]));
    assert!(desktop.refusal(&["search", " "]).contains("nothing to search for"));

    desktop.start(&[]);
    desktop.ctl(&["turn", &list]);
    desktop.type_text("Milk");
    assert_eq!(found(&desktop, "milk")[0]["id"], list);
}
