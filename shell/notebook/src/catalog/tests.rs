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
    let physics = catalog.create(Attributes::new(SECTION, "Physics"), None, None).unwrap();
    catalog.create(Attributes::new("paper", "../a/b 🖋"), None, None).unwrap();
    let waves = catalog.create(Attributes::new(SECTION, "Waves"), Some(&physics), None).unwrap();
    catalog.create(Attributes::new("paper", "Lab"), Some(&physics), None).unwrap();
    let lecture = catalog.create(Attributes::new("paper", "Lecture"), Some(&waves), None).unwrap();

    let expected = [("Physics", 0), ("Waves", 1), ("Lecture", 2), ("Lab", 1), ("../a/b 🖋", 0)];
    let expected: Vec<_> = expected
        .into_iter()
        .zip(2..)
        .map(|((name, depth), page)| (name.into(), depth, Some(page)))
        .collect();
    assert_eq!(outline(&catalog), expected);
    assert_eq!(outline(&Catalog::read(root.path()).unwrap()), expected);
    assert_eq!(catalog.lineage(&lecture).last().unwrap().id, physics);
    assert_eq!(catalog.unused_name("Lab", Some(&physics), None), "Lab 2");
}

#[test]
fn a_page_goes_last_even_when_the_clock_is_behind() {
    let future = "f".repeat(16);
    assert!(order::after(Some(&future)) > future);
}

#[test]
fn an_unreadable_section_is_reported_and_its_pages_stay() {
    let root = tempfile::tempdir().unwrap();
    let (mut catalog, _lock) = Catalog::open(root.path()).unwrap();
    let section = catalog.create(Attributes::new(SECTION, "Physics"), None, None).unwrap();
    catalog.create(Attributes::new("paper", "Lab"), Some(&section), None).unwrap();
    for (contents, problem) in [("{", "cannot understand"), (r#"{"format": 2}"#, "newer version")] {
        fs::write(root.path().join(&section).join("document.json"), contents).unwrap();
        let catalog = Catalog::read(root.path()).unwrap();
        assert!(catalog.problems[0].contains(problem), "{:?}", catalog.problems);
        assert_eq!(outline(&catalog)[1], ("Lab".into(), 1, Some(3)));
    }
}

#[test]
fn random_filing_keeps_the_list_equal_to_the_disk() {
    let (root, mut random) = (tempfile::tempdir().unwrap(), fastrand::Rng::with_seed(5));
    let (mut catalog, _lock) = Catalog::open(root.path()).unwrap();
    let mut trash = catalog.beside("trash");
    for step in 0..150 {
        let [subject, host] = [(); 2].map(|()| random.choice(catalog.entries()).cloned());
        let parent = host.as_ref().map(|host| host.id.as_str()).filter(|_| random.bool());
        let count = catalog.entries().len() + trash.entries().len();
        match (random.u8(..5), subject) {
            (0, Some(entry)) if count < 40 => {
                let size = 1 + catalog.inside(Some(&entry.id)).len();
                catalog
                    .create(entry.attributes.copied("Copy"), parent, Some(&entry.directory))
                    .unwrap();
                assert_eq!(catalog.entries().len() + trash.entries().len(), count + size);
            }
            (1 | 2, Some(entry)) => {
                let is_into_itself =
                    parent.is_some_and(|id| catalog.lineage(id).any(|above| above.id == entry.id));
                assert_eq!(catalog.receive(&entry, parent, |_| {}).is_err(), is_into_itself);
                assert_eq!(catalog.entries().len() + trash.entries().len(), count);
            }
            (3, Some(entry)) => {
                trash.receive(&entry, None, |_| {}).unwrap();
                catalog.forget(&entry.id);
            }
            _ => {
                _ = catalog
                    .create(
                        Attributes::new([SECTION, "paper"][step % 2], &step.to_string()),
                        parent,
                        None,
                    )
                    .unwrap()
            }
        }
        assert_eq!(outline(&catalog), outline(&Catalog::read(root.path()).unwrap()));
        assert_eq!(outline(&trash), outline(&catalog.beside("trash")));
    }
}

#[test]
fn a_change_keeps_what_a_later_version_has_added() {
    let root = tempfile::tempdir().unwrap();
    let (mut catalog, _lock) = Catalog::open(root.path()).unwrap();
    let mut attributes = Attributes::new("paper", "Lab");
    attributes.others.insert("colour".to_owned(), "green".into());
    let id = catalog.create(attributes, None, None).unwrap();
    catalog.change(&id, |attributes| attributes.name = "Notes".to_owned()).unwrap();
    assert_eq!(Attributes::read(&root.path().join(id)).unwrap().others["colour"], "green");
}
