use super::*;

fn outline(catalog: &Catalog) -> Vec<(String, usize, Option<usize>)> {
    catalog
        .entries()
        .iter()
        .map(|entry| (entry.attributes.name.clone(), entry.depth, entry.page))
        .collect()
}

#[test]
fn pages_are_numbered_through_sections_and_read_back_the_same() {
    let root = tempfile::tempdir().unwrap();
    let (mut catalog, _lock) = Catalog::open(root.path()).unwrap();
    let physics = catalog.create(SECTION, "Physics", None).unwrap();
    catalog.create("paper", "../a/b 🖋", None).unwrap();
    let waves = catalog.create(SECTION, "Waves", Some(&physics)).unwrap();
    catalog.create("paper", "Lab", Some(&physics)).unwrap();
    let lecture = catalog.create("paper", "Lecture", Some(&waves)).unwrap();

    let expected = [("Physics", 0), ("Waves", 1), ("Lecture", 2), ("Lab", 1), ("../a/b 🖋", 0)];
    let expected: Vec<_> = expected
        .into_iter()
        .zip(2..)
        .map(|((name, depth), page)| (name.into(), depth, Some(page)))
        .collect();
    assert_eq!(outline(&catalog), expected);
    assert_eq!(outline(&Catalog::read(root.path()).unwrap()), expected);
    assert_eq!(catalog.outermost(&lecture).unwrap().id, physics);
    assert_eq!(catalog.unused_name("Lab"), "Lab 2");
}

#[test]
fn a_page_goes_last_even_when_the_clock_is_behind() {
    let future = Attributes { order: "f".repeat(16), ..Attributes::unreadable() };
    assert!(Attributes::new("paper", "Paper", Some(&future)).order > future.order);
}

#[test]
fn an_unreadable_section_is_reported_and_its_pages_stay() {
    let root = tempfile::tempdir().unwrap();
    let (mut catalog, _lock) = Catalog::open(root.path()).unwrap();
    let section = catalog.create(SECTION, "Physics", None).unwrap();
    catalog.create("paper", "Lab", Some(&section)).unwrap();
    for (contents, problem) in [("{", "cannot understand"), (r#"{"format": 2}"#, "newer version")] {
        fs::write(root.path().join(&section).join("document.json"), contents).unwrap();
        let catalog = Catalog::read(root.path()).unwrap();
        assert!(catalog.problems[0].contains(problem), "{:?}", catalog.problems);
        assert_eq!(outline(&catalog)[1], ("Lab".into(), 1, Some(3)));
    }
}
