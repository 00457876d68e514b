//! Changing how the selection is set.

use super::Editor;
use crate::story::{Form, Kind, Style};

impl Editor {
    /// That of the start of the selection, or else of what would be typed.
    pub fn style(&self) -> Style {
        let selection = self.selection();
        let is_inherited =
            selection.is_empty() && self.story.paragraph_start(self.caret) < self.caret;
        let source = if is_inherited {
            self.caret.saturating_sub(4)..self.caret
        } else {
            selection.start..selection.start + 1
        };
        let found = || self.story.stretches(source).last().map(|stretch| stretch.style);
        self.next_style.or_else(found).unwrap_or_default()
    }

    /// That of the first selected paragraph.
    pub fn form(&self) -> Form {
        self.story.form(self.selection().start)
    }

    /// Turns a style on, or off if all of the selection has it.
    pub fn toggle_style(&mut self, style: Style) {
        let mut stretches = self.story.stretches(self.selection());
        let lacks = stretches
            .any(|stretch| !stretch.style.contains(style) && !stretch.text.trim().is_empty());
        drop(stretches);
        self.set_style(style, lacks || !self.style().contains(style));
    }

    pub fn set_style(&mut self, style: Style, is_on: bool) {
        if self.selection().is_empty() {
            self.next_style = Some(if is_on { self.style() | style } else { self.style() - style });
        }
        self.story.set_style(self.selection(), style, is_on);
    }

    pub fn has_form(&self, form: Form) -> bool {
        let now = self.form();
        now.kind.unticked() == form.kind
            && (form.kind != Kind::Heading || now.level() == form.level())
    }

    /// Gives the selected paragraphs a form, or takes it away if the first has it.
    pub fn toggle_form(&mut self, form: Form) {
        let form = if self.has_form(form) { Form::default() } else { form };
        self.reform(|now| match form.kind.is_item() && now.kind.is_item() {
            true if now.kind.unticked() == form.kind => now,
            true => Form::new(form.kind, now.level()),
            false => form,
        });
    }

    pub fn indent(&mut self, levels: isize) {
        self.reform(|now| Form::new(now.kind, now.level().saturating_add_signed(levels)));
    }

    /// Ticks the task around an offset, or clears its tick.
    pub fn tick(&mut self, at: usize) {
        let form = self.story.form(at);
        let kind = if form.kind == Kind::Task { Kind::Done } else { form.kind.unticked() };
        self.story.set_form(at, Form::new(kind, form.level()));
    }

    fn reform(&mut self, change: impl Fn(Form) -> Form) {
        let selection = self.selection();
        // A selection that only reaches the start of a paragraph leaves that alone.
        let within = selection.start..selection.end - usize::from(!selection.is_empty());
        for paragraph in self.story.paragraphs(within).collect::<Vec<_>>() {
            self.story.set_form(paragraph.start, change(self.story.form(paragraph.start)));
        }
    }
}
