//! Changing what a window is, and marking what that concerns.

use quire_imagepoint::ink::Pen;

use crate::window::Rare;
use crate::{
    Chord, Constraint, InputFlags, Label, Layout, Look, Origin, PerAxis, Rules, Style, SystemFont,
    Table, Tree, Unit, Window, WindowId,
};

impl Tree {
    /// Changes the system font, for every process's windows.
    pub fn set_system_font(&mut self, fonts: SystemFont) {
        self.fonts = fonts;
        for window in self.windows.values_mut() {
            window.unit = window.unit.map(|(unit, _)| (unit, self.fonts.pixels_per(unit)));
            window.forget_decoration();
        }
        self.invalidate_all();
    }

    /// Changes a window's layout rules.
    pub fn edit_rules(&mut self, id: WindowId, edit: impl FnOnce(&mut Rules)) {
        let Some(before) = self.get(id).map(|window| window.rules) else { return };
        let mut rules = before;
        edit(&mut rules);
        if matches!(rules.layout, Layout::Track { .. }) && !self.tracks.contains(&id) {
            self.tracks.push(id);
        }
        if rules != before {
            self.reshape(id, |window| window.rules = rules);
        }
    }

    /// Changes the rules of a window's table layout.
    pub fn edit_table(&mut self, id: WindowId, edit: impl FnOnce(&mut Table)) {
        self.reshape(id, |window| edit(&mut window.rare_mut().table));
    }

    /// Changes the constraints on a window's x, y, width and height in a custom layout.
    pub fn edit_constraints(&mut self, id: WindowId, edit: impl FnOnce(&mut [Constraint; 4])) {
        self.reshape(id, |window| edit(&mut window.rare_mut().constraints));
    }

    /// Sets the unit of a window's rules. `None` is the pixel.
    pub fn set_unit(&mut self, id: WindowId, unit: Option<Unit>) {
        let unit = unit.map(|unit| (unit, self.fonts.pixels_per(unit)));
        self.reshape(id, |window| window.unit = unit);
    }

    /// Sets a window's baselines, from its lower left corner. `None` is those of its text.
    pub fn set_baseline(&mut self, id: WindowId, baseline: Option<PerAxis<i64>>) {
        self.reshape(id, |window| window.rare_mut().baseline = baseline);
    }

    /// Rounds a window's desired size up to whole steps, such as pages. 0 is no rounding.
    pub fn set_step(&mut self, id: WindowId, step: PerAxis<i64>) {
        self.reshape(id, |window| window.rare_mut().step = step);
    }

    /// Gives a window a number to be found by.
    pub fn set_tag(&mut self, id: WindowId, tag: u32) {
        self.reshape(id, |window| window.tag = tag);
    }

    /// Sets how a window behaves.
    pub fn set_style(&mut self, id: WindowId, style: Style) {
        if self.windows.contains_key(id) {
            self.watch(id, style.contains(Style::NOTICES));
            _ = if style.contains(Style::REPAINTS) {
                self.repainters.0.insert(id)
            } else {
                self.repainters.0.remove(&id)
            };
            self.reshape(id, |window| window.style = style);
        }
    }

    /// Moves the origin of a window's drawing, input and free children.
    pub fn set_origin(&mut self, id: WindowId, origin: Origin) {
        self.reshape(id, |window| window.origin = origin);
    }

    /// Changes a window's text or its style.
    pub fn edit_label(&mut self, id: WindowId, edit: impl FnOnce(&mut Label)) {
        self.reshape(id, |window| {
            edit(window.paint.get_or_insert_default().label.get_or_insert_default())
        });
    }

    /// Changes a window's background, border or shadow.
    pub fn edit_look(&mut self, id: WindowId, edit: impl FnOnce(&mut Look)) {
        let Some(window) = self.windows.get_mut(id) else { return };
        let insets = window.insets();
        edit(&mut window.paint.get_or_insert_default().look);
        window.forget_decoration();
        if window.insets() == insets { self.touch() } else { self.invalidate_with_parent(id) }
    }

    /// Sets the events that a window asks for.
    pub fn set_input(&mut self, id: WindowId, flags: InputFlags) {
        let Some(before) =
            self.windows.get_mut(id).map(|window| std::mem::replace(&mut window.input, flags))
        else {
            return;
        };
        if (flags - before).contains(InputFlags::GEOMETRY) {
            self.invalidate(id);
        }
    }

    /// With a pen, lets the tip write live ink on a window, or on the acetate above all windows.
    pub fn set_ink(&mut self, id: WindowId, pen: Option<Pen>, is_acetate: bool) {
        self.edit_rare(id, |rare| (rare.ink, rare.is_acetate) = (pen, is_acetate));
        self.touch();
    }

    /// Gives a window a key while it is on screen, or takes it away.
    pub fn bind_key(&mut self, id: WindowId, chord: Chord, is_bound: bool) {
        self.edit_rare(id, |rare| include(&mut rare.keys, chord, is_bound));
    }

    /// Gives a window a gesture, or takes it away.
    pub fn bind_gesture(&mut self, id: WindowId, name: &'static str, is_bound: bool) {
        self.edit_rare(id, |rare| include(&mut rare.gestures, name, is_bound));
    }

    pub(crate) fn edit_rare(&mut self, id: WindowId, edit: impl FnOnce(&mut Rare)) {
        self.windows.get_mut(id).map(Window::rare_mut).map(edit);
    }

    fn reshape(&mut self, id: WindowId, change: impl FnOnce(&mut Window)) {
        if let Some(window) = self.windows.get_mut(id) {
            change(window);
            window.forget_decoration();
            self.invalidate_with_parent(id);
        }
    }
}

fn include<T: PartialEq>(all: &mut Vec<T>, item: T, is_included: bool) {
    all.retain(|other| *other != item);
    all.extend(is_included.then_some(item));
}
