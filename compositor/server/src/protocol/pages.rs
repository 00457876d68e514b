//! Windows of ordinary programs that the shell shows as pages, as it does toplevel surfaces.

use quire_protocols::{CHUNK, wire_text};
use quire_windows::WindowId;

use crate::state::State;

struct Page {
    handle: u32,
    window: WindowId,
    title: String,
}

#[derive(Default)]
pub struct Pages(Vec<Page>);

impl Pages {
    pub(super) fn window(&self, handle: u32) -> Option<WindowId> {
        self.0.iter().find(|page| page.handle == handle).map(|page| page.window)
    }
}

impl State {
    pub(super) fn show_as_page(&mut self, window: WindowId, title: String) {
        let before = self.pages.0.extract_if(.., |page| page.window == window).next();
        let page = Page {
            handle: before.map_or_else(|| self.programs.new_handle(), |page| page.handle),
            window,
            title,
        };
        self.announce_page(&page);
        self.pages.0.push(page);
    }

    pub(super) fn announce_pages(&self) {
        self.pages.0.iter().for_each(|page| self.announce_page(page));
    }

    pub(super) fn ask_page_to_close(&self, handle: u32) {
        self.pages
            .window(handle)
            .and_then(|id| self.windows.resource(id))
            .inspect(|window| window.close_requested());
    }

    pub(super) fn withdraw_page(&mut self, window: WindowId) {
        for page in self.pages.0.extract_if(.., |page| page.window == window) {
            self.control.note_activity();
            self.documents.notebook.iter().for_each(|notebook| notebook.program_gone(page.handle));
        }
    }

    fn announce_page(&self, page: &Page) {
        let pid = self
            .tree
            .owner_of(page.window)
            .and_then(|owner| self.clients.pid_of(owner))
            .unwrap_or(0);
        self.documents
            .notebook
            .iter()
            .for_each(|notebook| notebook.program(page.handle, wire_text(&page.title, CHUNK), pid));
    }
}
