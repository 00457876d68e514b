//! A disk that keeps only what it has promised to: the bytes of a file that was synced, and a name
//! once the directory that it was in, or is in, was synced. All else may or may not survive.

use std::ffi::OsString;
use std::fs::{self, File};
use std::os::unix::fs::{FileExt, MetadataExt};
use std::path::Path;

use fastrand::Rng;

/// A directory's inode, and a name in it.
type Place = Option<(u64, OsString)>;

struct Node {
    inode: u64,
    /// Keeps the inode from being used again.
    file: File,
    place: Place,
    synced_place: Place,
    synced_bytes: Vec<u8>,
}

impl Node {
    fn is_directory(&self) -> bool {
        self.file.metadata().unwrap().is_dir()
    }

    fn bytes(&self) -> Vec<u8> {
        let mut bytes = vec![0; self.file.metadata().unwrap().len() as usize];
        self.file.read_exact_at(&mut bytes, 0).unwrap();
        bytes
    }

    fn surviving_bytes(&self, random: &mut Rng) -> Vec<u8> {
        let mut bytes = self.bytes();
        let same = bytes.iter().zip(&self.synced_bytes).take_while(|(a, b)| a == b).count();
        let tear = random.usize(same..=bytes.len());
        match random.u8(..4) {
            0 => return self.synced_bytes.clone(),
            1 => bytes.truncate(tear),
            2 => bytes[tear..].fill(0),
            _ => {}
        }
        bytes
    }
}

/// The oldest first, so that a file replaces the one that it was renamed over.
#[derive(Default)]
pub struct Platter(Vec<Node>);

impl Platter {
    /// Notes where everything under `root` now is.
    pub fn observe(&mut self, root: &Path) {
        self.0.iter_mut().for_each(|node| node.place = None);
        self.walk(root);
    }

    fn walk(&mut self, folder: &Path) {
        let parent = folder.metadata().unwrap().ino();
        for entry in folder.read_dir().unwrap().map(Result::unwrap) {
            let (metadata, place) = (entry.metadata().unwrap(), Some((parent, entry.file_name())));
            match self.0.iter_mut().find(|node| node.inode == metadata.ino()) {
                Some(node) => node.place = place,
                None => self.0.push(Node {
                    inode: metadata.ino(),
                    file: File::open(entry.path()).unwrap(),
                    place,
                    synced_place: None,
                    synced_bytes: Vec::new(),
                }),
            }
            if metadata.is_dir() {
                self.walk(&entry.path());
            }
        }
    }

    pub fn sync(&mut self, file: &File) {
        let inode = file.metadata().unwrap().ino();
        for node in &mut self.0 {
            if node.inode == inode && !node.is_directory() {
                node.synced_bytes = node.bytes();
            }
            let mut places = node.place.iter().chain(&node.synced_place);
            if places.any(|(parent, _)| *parent == inode) {
                node.synced_place = node.place.clone();
            }
        }
    }

    /// Linux takes what a failed sync could not write for written, and does not try again.
    pub fn fail_to_sync(&self, file: &File) {
        let inode = file.metadata().unwrap().ino();
        if let Some(node) = self.0.iter().find(|node| node.inode == inode && !node.is_directory()) {
            let kept = node.synced_bytes.len();
            let lost = vec![0; node.bytes().len().saturating_sub(kept)];
            // One that is open only for reading is a copy, which is then thrown away.
            file.write_all_at(&lost, kept as u64).ok();
        }
    }

    /// Fills `image` with one of the things that a power cut might leave of `root`.
    pub fn cut_power(&self, root: &Path, image: &Path, random: &mut Rng) {
        let choose = |node: &Node| match node.place.is_some() && random.bool() {
            true => node.place.clone(),
            false => node.synced_place.clone(),
        };
        let places: Vec<_> = self.0.iter().map(choose).collect();
        let mut folders = vec![(root.metadata().unwrap().ino(), image.to_owned())];
        while let Some((inode, folder)) = folders.pop() {
            for (node, place) in self.0.iter().zip(&places) {
                let Some((_, name)) = place.as_ref().filter(|(parent, _)| *parent == inode) else {
                    continue;
                };
                if node.is_directory() {
                    fs::create_dir_all(folder.join(name)).unwrap();
                    folders.push((node.inode, folder.join(name)));
                } else {
                    fs::write(folder.join(name), node.surviving_bytes(random)).unwrap();
                }
            }
        }
    }
}
