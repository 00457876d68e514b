//! Telling the programs on screen that a frame was shown. Hidden ones are left waiting.

use std::time::Duration;

use smithay::desktop::utils::{
    OutputPresentationFeedback, send_frames_surface_tree, take_presentation_feedback_surface_tree,
};
use smithay::reexports::wayland_protocols::wp::presentation_time::server::wp_presentation_feedback::Kind;
use smithay::utils::{Clock, Monotonic};
use smithay::wayland::presentation::Refresh;

use crate::state::State;

/// Clients may draw this often, whatever the back end.
const FRAME_INTERVAL: Duration = Duration::from_millis(16);

#[derive(Default)]
pub(super) struct Frames {
    is_due: bool,
    /// For the frames that are on their way to the screen.
    feedback: Option<OutputPresentationFeedback>,
}

impl State {
    /// A frame has been composited. `is_new` says whether it differs from the last.
    pub fn programs_drawn(&mut self, is_new: bool) {
        if is_new {
            self.globals.captures.note_change();
        }
        if self.session.is_blank() || self.programs.shown().next().is_none() {
            return;
        }
        let (output, earlier) = (&self.globals.output, self.programs.frames.feedback.take());
        let mut feedback = earlier.unwrap_or_else(|| OutputPresentationFeedback::new(output));
        for (tree, _) in self.programs.shown() {
            take_presentation_feedback_surface_tree(
                tree,
                &mut feedback,
                |_, _| Some(output.clone()),
                |_, _| Kind::empty(),
            );
        }
        self.programs.frames.feedback = Some(feedback);
        if !std::mem::replace(&mut self.programs.frames.is_due, true) {
            self.after(FRAME_INTERVAL, Self::let_programs_draw);
        }
    }

    /// Answers those who wait for a frame to reach the screen.
    pub fn report_frames(&mut self) {
        if let Some(mut feedback) =
            self.programs.frames.feedback.take_if(|_| !self.screen.backend.is_behind())
        {
            feedback.presented(Clock::<Monotonic>::new().now(), Refresh::Unknown, 0, Kind::empty());
        }
        self.serve_captures();
    }

    fn let_programs_draw(&mut self) {
        self.programs.frames.is_due = false;
        let (output, now) =
            (&self.globals.output, Duration::from_millis(crate::input::now().into()));
        for (tree, _) in self.programs.shown() {
            send_frames_surface_tree(tree, output, now, None, |_, _| Some(output.clone()));
        }
    }
}
