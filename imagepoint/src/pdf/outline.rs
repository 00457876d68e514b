//! The tree of titles that viewers show beside the pages.

use pdf_writer::{Pdf, Ref, TextStr};

pub(super) struct Bookmark {
    pub id: Ref,
    pub title: String,
    pub depth: usize,
    pub page: usize,
}

/// Each of the outermost bookmarks, with all that lie under it.
fn families(mut rest: &[Bookmark]) -> Vec<(&Bookmark, &[Bookmark])> {
    let mut families = Vec::new();
    while let Some((head, after)) = rest.split_first() {
        let under;
        (under, rest) =
            after.split_at(after.iter().take_while(|next| next.depth > head.depth).count());
        families.push((head, under));
    }
    families
}

fn ends(bookmarks: &[Bookmark]) -> Option<(Ref, Ref)> {
    Some((bookmarks.first()?.id, families(bookmarks).last()?.0.id))
}

pub(super) fn write(file: &mut Pdf, root: Ref, bookmarks: &[Bookmark], pages: &[Ref]) {
    if let Some((first, last)) = ends(bookmarks) {
        file.outline(root).first(first).last(last).count(bookmarks.len() as i32);
    }
    let mut levels = vec![(root, bookmarks)];
    while let Some((parent, bookmarks)) = levels.pop() {
        let siblings = families(bookmarks);
        for (index, (bookmark, under)) in siblings.iter().enumerate() {
            let mut item = file.outline_item(bookmark.id);
            item.title(TextStr(&bookmark.title))
                .parent(parent)
                .dest()
                .page(pages[bookmark.page])
                .fit();
            index.checked_sub(1).map(|before| item.prev(siblings[before].0.id));
            siblings.get(index + 1).map(|(next, _)| item.next(next.id));
            ends(under).map(|(first, last)| item.first(first).last(last).count(under.len() as i32));
            levels.push((bookmark.id, under));
        }
    }
}
