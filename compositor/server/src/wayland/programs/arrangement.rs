//! What lies where in each leaf.

use quire_windows::{InputFlags, Insets, Owner, Place, WindowId};
use smithay::backend::renderer::element::Id;
use smithay::desktop::WindowSurfaceType;
use smithay::desktop::utils::under_from_surface_tree;
use wayland_server::protocol::wl_surface::WlSurface;

use super::window::{Standing, Window};
use super::{Area, Position, Programs, Spot, geometry_of};
use crate::state::State;
use crate::wayland::objects::is_same_client;
use crate::wayland::surfaces::has_buffer;

/// A tree of surfaces.
#[derive(PartialEq)]
pub struct Part {
    pub surface: WlSurface,
    /// Its origin, from the leaf's upper left corner.
    pub offset: Spot,
    /// Present if what lies behind it is dimmed.
    pub shade: Option<Id>,
    takes_input: bool,
}

impl Part {
    fn new(surface: WlSurface, offset: Spot) -> Self {
        Self { surface, offset, shade: None, takes_input: true }
    }
}

#[derive(PartialEq)]
pub(super) struct Leaf {
    id: WindowId,
    /// Where it is, if it is on the screen.
    area: Option<Area>,
    /// From back to front.
    pub parts: Vec<Part>,
}

/// A surface under a point, with its origin on the screen.
#[derive(Clone, PartialEq)]
pub struct Hit {
    pub surface: WlSurface,
    pub origin: Position,
}

impl Leaf {
    fn hit(&self, at: Position) -> Option<Hit> {
        let area = self.area.filter(|area| area.to_f64().contains(at))?;
        let (surface, origin) =
            self.parts.iter().rev().filter(|part| part.takes_input).find_map(|part| {
                under_from_surface_tree(
                    &part.surface,
                    at,
                    area.loc + part.offset,
                    WindowSurfaceType::ALL,
                )
            })?;
        Some(Hit { surface, origin: origin.to_f64() })
    }
}

impl Programs {
    /// What a leaf shows, from back to front.
    pub fn parts(&self, leaf: WindowId) -> &[Part] {
        self.leaves.iter().find(|other| other.id == leaf).map_or(&[], |leaf| &leaf.parts)
    }

    /// The trees of surfaces that are on the screen, with their origins there.
    pub(super) fn shown(&self) -> impl Iterator<Item = (&WlSurface, Spot)> {
        let leaves = self.leaves.iter().filter_map(|leaf| Some((leaf, leaf.area?.loc)));
        leaves.flat_map(|(leaf, corner)| {
            leaf.parts.iter().map(move |part| (&part.surface, corner + part.offset))
        })
    }

    /// Where a tree of surfaces is, if it is on the screen.
    pub fn origin_of(&self, root: &WlSurface) -> Option<Spot> {
        self.shown().find(|(surface, _)| *surface == root).map(|(_, origin)| origin)
    }

    /// The surface at a point of one leaf, or of any. While a menu is open, only its client's count.
    pub fn hit(&self, leaf: Option<WindowId>, at: Position) -> Option<Hit> {
        let menu = self.popups.grabber();
        let is_searched =
            |other: &&Leaf| menu.is_some() || leaf.is_none_or(|leaf| leaf == other.id);
        let hit = self.leaves.iter().rev().filter(is_searched).find_map(|leaf| leaf.hit(at));
        hit.filter(|hit| menu.is_none_or(|menu| is_same_client(menu, &hit.surface)))
    }

    pub fn has_open_menu(&self) -> bool {
        self.popups.grabber().is_some()
    }

    fn part_for(&self, window: &Window, leaf_corner: Spot) -> Option<Part> {
        let surface = window.surface()?;
        let offset = window.area().loc - leaf_corner - geometry_of(surface).loc;
        let shade = matches!(window.standing, Standing::Dialog(..)).then(|| window.shade.clone());
        Some(Part { shade, ..Part::new(surface.clone(), offset) })
    }

    fn float(&mut self, parts: impl IntoIterator<Item = Part>) {
        self.leaves
            .last_mut()
            .into_iter()
            .zip([parts])
            .for_each(|(canopy, parts)| canopy.parts.extend(parts));
    }
}

impl State {
    /// Makes the canopy take the input at a point only if there is something on it. Returns whether so.
    pub fn aim_at_canopy(&mut self, at: Position) -> bool {
        let programs = &self.programs;
        let is_taken = programs.are_free
            || programs.has_open_menu()
            || programs.hit(Some(programs.canopy), at).is_some();
        self.tree.set_input(
            programs.canopy,
            if is_taken { InputFlags::empty() } else { InputFlags::TRANSPARENT },
        );
        is_taken
    }

    fn area_on_screen(&self, id: WindowId) -> Area {
        let (bounds, height) = (self.tree.screen_bounds(id), self.screen.mode().logical_size().1);
        let [x, y, width, height] = [
            bounds.corner.x,
            height - bounds.corner.y - bounds.size.y,
            bounds.size.x,
            bounds.size.y,
        ]
        .map(|length| length.clamp(-(1 << 24), 1 << 24) as i32);
        Area::new((x, y).into(), (width.max(0), height.max(0)).into())
    }

    pub(super) fn is_leaf_shown(&self, leaf: WindowId) -> bool {
        if leaf == self.programs.canopy {
            !self.lock.is_locked()
        } else {
            self.tree.is_on_screen(leaf)
        }
    }

    pub(super) fn arrange_surfaces(&mut self) {
        if self.tree.get(self.programs.canopy).is_none() {
            self.programs.canopy = self.tree.create_surface(Owner::default());
        }
        let screen = self.area_on_screen(self.tree.root());
        let room = self.programs.panels.arrange(screen);
        self.tree.edit_rules(self.lock.desk, |rules| rules.padding = insets(screen, room));
        self.tree.lay_out();
        self.give_rooms(screen, room);

        let mut leaves = self.page_leaves();
        leaves.push(Leaf { id: self.programs.canopy, area: Some(screen), parts: Vec::new() });
        let before = std::mem::replace(&mut self.programs.leaves, leaves);
        if self.lock.is_locked() {
            self.programs.popups.dismiss_grab();
        } else {
            self.fill_canopy(screen);
        }
        self.choose_cursor();
        if before != self.programs.leaves {
            self.screen.invalidate();
        }

        let Programs { canopy, are_free, .. } = self.programs;
        let is_needed =
            !self.programs.parts(canopy).is_empty() || self.programs.has_open_menu() || are_free;
        match (is_needed, self.tree.is_on_screen(canopy)) {
            (true, false) => {
                _ = self.tree.insert(canopy, self.tree.root(), Place::InFrontOf(self.lock.desk))
            }
            (false, true) => self.tree.extract(canopy),
            _ => {}
        }
    }

    fn give_rooms(&mut self, screen: Area, room: Area) {
        for index in 0..self.programs.windows.len() {
            let window = &self.programs.windows[index];
            let host = self.programs.host_of(window);
            let room = match window.standing {
                Standing::Free if window.wishes.is_fullscreen => screen,
                Standing::Free => room,
                _ if self.tree.is_on_screen(host) => self.area_on_screen(host),
                _ => continue,
            };
            self.programs.windows[index].room = Some(room).filter(|room| !room.is_empty());
        }
    }

    /// Hidden leaves too, since the picture on screen may be older than the tree.
    fn page_leaves(&self) -> Vec<Leaf> {
        let programs = &self.programs;
        let leaf = |id, parts| Leaf {
            id,
            area: self.tree.is_on_screen(id).then(|| self.area_on_screen(id)),
            parts,
        };
        let pages = programs
            .windows
            .iter()
            .filter(|window| window.is_mapped && window.standing == Standing::Page);
        let pages = pages.map(|page| {
            let part =
                |window: &Window| programs.part_for(window, window.room.unwrap_or_default().loc);
            leaf(page.leaf, programs.stack_in(page.leaf).into_iter().filter_map(part).collect())
        });
        let locks = programs.lock_surfaces.iter();
        pages
            .chain(locks.map(|(id, surface, _)| {
                leaf(*id, vec![Part::new(surface.clone(), Spot::default())])
            }))
            .collect()
    }

    fn fill_canopy(&mut self, screen: Area) {
        let programs = &self.programs;
        // The menu of an X11 program goes when all its windows have.
        let is_orphan = |window: &Window| {
            let mut kin = programs
                .windows
                .iter()
                .filter(|other| other.pid == window.pid && other.is_mapped && !other.is_unmanaged())
                .peekable();
            window.is_unmanaged()
                && kin.peek().is_some()
                && !kin.any(|other| self.is_leaf_shown(programs.host_of(other)))
        };
        let free =
            programs.stack_in(programs.canopy).into_iter().filter(|window| !is_orphan(window));
        let panels = |are_above| {
            programs
                .panels
                .shown(are_above, !programs.are_free)
                .map(|(surface, at)| Part::new(surface, at))
        };
        let free = free.filter_map(|window| programs.part_for(window, screen.loc));
        let parts: Vec<_> = panels(false).chain(free).chain(panels(true)).collect();
        self.programs.float(parts);

        let mut popups = std::mem::take(&mut self.programs.popups);
        popups.arrange(screen, &mut self.programs, |programs, surface, at| {
            programs.float([Part::new(surface, at)])
        });
        self.programs.popups = popups;

        let origin = self.focused_surface().and_then(|surface| self.programs.origin_of(&surface));
        if let Some((origin, caret)) = origin.zip(self.text_field().map(|field| field.caret)) {
            let lists = self
                .globals
                .input_method
                .place_popups(Area::new(origin + caret.loc, caret.size), screen);
            self.programs.float(lists.into_iter().map(|(surface, at)| Part::new(surface, at)));
        }
        let carried = self.carried_surfaces().filter(|(surface, _)| has_buffer(surface));
        let carried: Vec<_> = carried
            .map(|(surface, at)| Part { takes_input: false, ..Part::new(surface, at) })
            .collect();
        self.programs.float(carried);
    }
}

fn insets(outer: Area, inner: Area) -> Insets {
    let (start, end) = (inner.loc - outer.loc, (outer.loc + outer.size) - (inner.loc + inner.size));
    Insets { left: start.x.into(), top: start.y.into(), right: end.x.into(), bottom: end.y.into() }
}
