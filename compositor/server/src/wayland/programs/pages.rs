//! Which windows are pages, and telling the shell of them.

use quire_protocols::{CHUNK, wire_text};
use quire_windows::WindowId;
use wayland_server::protocol::wl_surface::WlSurface;

use super::Programs;
use super::window::{Standing, Window};
use crate::state::State;

/// X11 windows can be each other's parents. A window with more ancestors than this is a page.
const DEEPEST_DIALOG: usize = 16;

impl Programs {
    pub fn leaf(&self, handle: u32) -> Option<WindowId> {
        self.windows.iter().find(|window| window.handle == handle).map(|window| window.leaf)
    }

    /// Closes the page's foremost dialog, or else the page.
    pub fn close(&self, handle: u32) {
        self.leaf(handle)
            .and_then(|leaf| self.stack_in(leaf).pop())
            .inspect(|window| window.close());
    }

    pub fn disconnect(&self, handle: u32) {
        self.leaf(handle)
            .and_then(|leaf| self.stack_in(leaf).pop())
            .inspect(|window| window.disconnect());
    }

    /// The leaf that shows a window.
    pub(super) fn host_of(&self, window: &Window) -> WindowId {
        match window.standing {
            Standing::Page => window.leaf,
            Standing::Dialog(leaf, _) => leaf,
            Standing::Free => self.canopy,
        }
    }

    /// The windows that a leaf shows, from back to front.
    pub(super) fn stack_in(&self, leaf: WindowId) -> Vec<&Window> {
        let is_in_it = |window: &&Window| window.is_mapped && self.host_of(window) == leaf;
        let mut stack: Vec<_> = self.windows.iter().filter(is_in_it).collect();
        stack.sort_by_key(|window| match window.standing {
            Standing::Dialog(_, depth) => depth,
            _ => 0,
        });
        stack
    }

    pub(super) fn raise(&mut self, surface: &WlSurface) {
        if let Some(index) =
            self.windows.iter().position(|window| window.surface() == Some(surface))
        {
            self.windows[index..].rotate_left(1);
        }
    }

    fn standing_of(&self, window: &Window) -> Standing {
        if self.are_free || window.is_unmanaged() {
            return Standing::Free;
        }
        let lineage = std::iter::successors(Some(window), |window| {
            window.parent_among(&self.windows).filter(|parent| !parent.is_unmanaged())
        });
        match lineage.enumerate().take(DEEPEST_DIALOG + 1).last() {
            Some((depth @ 1..DEEPEST_DIALOG, page)) => Standing::Dialog(page.leaf, depth),
            _ => Standing::Page,
        }
    }
}

impl State {
    /// A new shell knows of no pages.
    pub fn announce_programs(&mut self) {
        self.programs
            .windows
            .iter_mut()
            .for_each(|window| (window.announced, window.announced_fullscreen) = (None, false));
    }

    pub(super) fn sort_out_windows(&mut self) {
        let mut opened = Vec::new();
        for window in &mut self.programs.windows {
            let has_content = window.has_content();
            if !std::mem::replace(&mut window.is_mapped, has_content)
                && has_content
                && !window.is_unmanaged()
            {
                opened.extend(window.surface().cloned());
            }
        }
        for index in 0..self.programs.windows.len() {
            let standing = self.programs.standing_of(&self.programs.windows[index]);
            let window = &mut self.programs.windows[index];
            window.standing = standing;
            let title = (window.is_mapped && standing == Standing::Page).then(|| window.title());
            let is_fullscreen = window.wishes.is_fullscreen;
            if window.announced.is_some()
                && std::mem::replace(&mut window.announced_fullscreen, is_fullscreen)
                    != is_fullscreen
            {
                self.documents.notebook.iter().for_each(|notebook| {
                    notebook.program_fullscreen(window.handle, is_fullscreen.into())
                });
            }
            if std::mem::replace(&mut window.announced, title.clone()) != title {
                let (handle, leaf, pid) = (window.handle, window.leaf, window.pid);
                match (title, &self.documents.notebook) {
                    (Some(title), Some(notebook)) => {
                        notebook.program(handle, wire_text(&title, CHUNK), pid)
                    }
                    (Some(_), None) => {}
                    (None, _) => {
                        window.announced_fullscreen = false;
                        self.tree.extract(leaf);
                        self.withdraw(handle);
                    }
                }
            }
        }
        for surface in opened {
            self.programs.raise(&surface);
            self.programs.popups.dismiss_grab();
            self.programs.panels.choose(None);
        }
    }

    /// Turns to the page that shows a window.
    pub(in crate::wayland) fn bring_forward(&mut self, surface: &WlSurface) -> Option<()> {
        self.programs.raise(surface);
        let window =
            self.programs.windows.last().filter(|window| window.surface() == Some(surface))?;
        let leaf =
            Some(self.programs.host_of(window)).filter(|leaf| !self.tree.is_on_screen(*leaf))?;
        let page = self.programs.windows.iter().find(|window| window.leaf == leaf)?;
        self.control.note_activity();
        self.documents.notebook.as_ref()?.program_activated(page.handle);
        Some(())
    }

    pub(super) fn withdraw(&mut self, handle: u32) {
        self.control.note_activity();
        self.documents.notebook.iter().for_each(|notebook| notebook.program_gone(handle));
    }
}
