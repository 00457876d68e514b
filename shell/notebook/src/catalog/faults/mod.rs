//! A fault at every step that touches the disk. Each deed must then be whole or not begun, and whole
//! if it was reported done.

mod power;
mod workload;

use std::cell::{Cell, RefCell};
use std::io;
use std::os::unix::fs::FileExt;
use std::path::Path;
use std::rc::Rc;

use fastrand::Rng;
use power::Platter;
use quire_sdk::storage::disk::{self, Step};
use rustix::io::Errno;
use tempfile::TempDir;
use workload::{DEEDS, Sight, look, perform};

use super::{Catalog, attributes, check};

const CUTS_AT_EACH_STEP: usize = 4;

/// In memory where that can be had, since nothing here needs a real sync.
fn scratch() -> TempDir {
    tempfile::tempdir_in("/dev/shm").or_else(|_| tempfile::tempdir()).unwrap()
}

/// A notebook on a disk that asks `fault` before each step.
struct Rig {
    root: TempDir,
    platter: Rc<RefCell<Platter>>,
}

impl Rig {
    fn new(mut fault: impl FnMut(Step, &Platter, &Path) -> io::Result<()> + 'static) -> Self {
        let (root, platter) = (scratch(), Rc::<RefCell<Platter>>::default());
        let (path, shared) = (root.path().to_owned(), platter.clone());
        disk::intercept(Some(Box::new(move |step| {
            let platter = &mut *shared.borrow_mut();
            platter.observe(&path);
            fault(step, platter, &path)?;
            if let Step::Sync(file) = step {
                platter.sync(file);
            }
            Ok(())
        })));
        Self { root, platter }
    }

    fn cut_power(&self, random: &mut Rng) -> TempDir {
        let (image, mut platter) = (scratch(), self.platter.borrow_mut());
        platter.observe(self.root.path());
        platter.cut_power(self.root.path(), image.path(), random);
        image
    }
}

impl Drop for Rig {
    fn drop(&mut self) {
        disk::intercept(None);
    }
}

/// What is seen before each deed and after the last, when nothing fails.
fn sights() -> Vec<Sight> {
    let root = scratch();
    let (mut catalog, mut sights) = (Catalog::open(root.path()).unwrap().0, vec![Sight::new()]);
    for deed in DEEDS {
        perform(deed, &mut catalog).unwrap();
        sights.push(look(root.path()));
    }
    assert_eq!(sights[DEEDS.len()]["final in physics in pages"], (false, vec![1, 2, 4, 5]));
    sights
}

#[test]
fn a_power_cut_at_any_step_leaves_all_confirmed_work() {
    let (sights, mut random) = (sights(), Rng::with_seed(1));
    let (done, images) = (Rc::new(Cell::new(0)), Rc::<RefCell<Vec<_>>>::default());
    let (count, taken) = (done.clone(), images.clone());
    let rig = Rig::new(move |_, platter, root| {
        for _ in 0..CUTS_AT_EACH_STEP {
            let image = scratch();
            platter.cut_power(root, image.path(), &mut random);
            taken.borrow_mut().push((count.get()..=count.get() + 1, image));
        }
        Ok(())
    });
    let (mut catalog, mut random) = (Catalog::open(rig.root.path()).unwrap().0, Rng::with_seed(2));
    for deed in DEEDS {
        perform(deed, &mut catalog).unwrap();
        done.update(|done| done + 1);
        let after =
            (0..CUTS_AT_EACH_STEP).map(|_| (done.get()..=done.get(), rig.cut_power(&mut random)));
        images.borrow_mut().extend(after);
    }
    drop(rig);
    println!("{} states", images.borrow().len());
    assert!(images.borrow().len() > 100 * CUTS_AT_EACH_STEP);
    for (allowed, image) in images.take() {
        let seen = look(image.path());
        assert!(sights[allowed.clone()].contains(&seen), "after {allowed:?} deeds: {seen:?}");
    }
}

/// Fails each step in turn, and with `lasts` all that follow it too.
fn fail_each_step(errno: Errno, lasts: bool) {
    let (sights, mut random) = (sights(), Rng::with_seed(3));
    for failing in 0.. {
        let steps = Rc::new(Cell::new(None::<usize>));
        let counted = steps.clone();
        let rig = Rig::new(move |step, platter, _| {
            let Some(number) = counted.get() else { return Ok(()) };
            counted.set(Some(number + 1));
            match step {
                _ if number < failing || (number > failing && !lasts) => return Ok(()),
                Step::Write(file, bytes, offset) => {
                    file.write_all_at(&bytes[..bytes.len() / 2], offset)?
                }
                Step::Sync(file) => platter.fail_to_sync(file),
                Step::Other => {}
            }
            Err(errno.into())
        });
        let root = rig.root.path();
        attributes::mark_as_notebook(root).unwrap();
        let mut catalog = Catalog::read(root).unwrap();
        steps.set(Some(0));
        let mut outcomes = DEEDS.into_iter().map(|deed| perform(deed, &mut catalog)).enumerate();
        let Some((index, outcome)) = outcomes.find(|_| steps.get() > Some(failing)) else {
            return assert!(failing > 100);
        };
        steps.set(None);
        let case = format!("step {failing}, in {:?}, gave {outcome:?}", DEEDS[index]);
        let allowed = &sights[index + usize::from(outcome.is_ok())..=index + 1];
        if let Err(error) = &outcome {
            assert!(error.to_string().contains(&io::Error::from(errno).to_string()), "{case}");
        }
        // A disk that goes on failing can promise nothing of a move that it has refused to take back.
        let image = (!lasts).then(|| rig.cut_power(&mut random));
        let seen = look(root);
        assert!(allowed.contains(&seen), "{case}: {seen:?}");
        assert_eq!(check::flaws(root).unwrap(), [""; 0], "{case}");
        let places = |catalog: &Catalog| {
            Vec::from_iter(catalog.entries().iter().map(|entry| entry.directory.clone()))
        };
        assert_eq!(places(&catalog), places(&Catalog::read(root).unwrap()), "{case}");
        drop(rig);
        assert!(image.is_none_or(|image| allowed.contains(&look(image.path()))), "{case}");
    }
}

#[test]
fn a_disk_that_fills_up_at_any_step_keeps_the_old_data() {
    fail_each_step(Errno::NOSPC, true);
}

#[test]
fn an_error_at_any_one_step_leaves_each_deed_whole_or_undone() {
    fail_each_step(Errno::IO, false);
}
