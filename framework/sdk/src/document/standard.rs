use crate::toolkit::{Action, Icon};
use crate::{Gesture, Key, Outcome};

/// An item of the standard menus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Standard {
    /// Marks the state to revert to.
    Checkpoint,
    /// Goes back to it.
    Revert,
    /// Gives the document another name.
    Rename,
    /// Copies the document.
    Duplicate,
    /// Keeps a copy for new documents to start from.
    SaveAsStationery,
    /// Gives the document a tab.
    Tab,
    /// Keeps its process alive when the user turns away.
    KeepRunning,
    /// Prints it.
    Print,
    /// Writes it to a PDF file.
    Export,
    /// Shows its app's help.
    Help,
    /// Says what its app is.
    About,
    /// Moves it to the Trash.
    Trash,
    /// Takes back the last step.
    Undo,
    /// Makes it again.
    Redo,
    /// Cuts the selection, to be pasted elsewhere.
    Move,
    /// Copies the selection.
    Copy,
    /// Inserts what is on the clipboard. Unless the app does that, a document or link goes in the margin.
    Paste,
    /// Deletes the selection.
    Delete,
    /// Selects everything.
    SelectAll,
    /// Searches the document.
    Find,
    /// Checks its spelling.
    Spell,
}

impl Standard {
    /// An action with the item's name, icon, keys and gestures.
    pub fn action<D: 'static, R: Outcome>(self, run: impl Fn(&mut D) -> R + 'static) -> Action<D> {
        let (action, ctrl) = (Action::new(self.name(), run), |letter| Key::new(letter).ctrl());
        match self {
            Self::Checkpoint => action.icon(Icon::FLAG).key(ctrl('s')),
            Self::Revert => action.icon(Icon::REVERT),
            Self::Rename => action.icon(Icon::RENAME).key(Key::function(2)),
            Self::Duplicate => action.icon(Icon::COPY),
            Self::SaveAsStationery => action.icon(Icon::STATIONERY),
            Self::Tab | Self::KeepRunning => action,
            Self::Print => action.icon(Icon::PRINT).key(ctrl('p')),
            Self::Export => action.icon(Icon::EXPORT),
            Self::Help => action.icon(Icon::HELP).key(Key::function(1)).gesture(Gesture::Question),
            Self::About => action.icon(Icon::ABOUT),
            Self::Trash => action.icon(Icon::TRASH),
            Self::Undo => action.icon(Icon::UNDO).key(ctrl('z')).gesture(Gesture::CircleCrossOut),
            Self::Redo => action.icon(Icon::REDO).key(ctrl('z').shift()).key(ctrl('y')),
            Self::Move => action.icon(Icon::CUT).key(ctrl('x')),
            Self::Copy => action.icon(Icon::COPY).key(ctrl('c')),
            Self::Paste => action.icon(Icon::PASTE).key(ctrl('v')),
            Self::Delete => action.icon(Icon::CLOSE).key(Key::DELETE).gesture(Gesture::CrossOut),
            Self::SelectAll => action.key(ctrl('a')),
            Self::Find => {
                let gestures = [
                    Gesture::LetterF,
                    Gesture::LetterR,
                    Gesture::CircleFlickUp,
                    Gesture::CircleFlickDown,
                ];
                gestures.into_iter().fold(action.icon(Icon::FIND).key(ctrl('f')), Action::gesture)
            }
            Self::Spell => {
                action.key(Key::function(7)).gesture(Gesture::LetterS).gesture(Gesture::LetterP)
            }
        }
    }

    /// What menus call it.
    pub fn name(self) -> &'static str {
        self.names().0
    }

    /// The id of the [service](crate::objects::notebook::Service) that carries it out, unless the
    /// document does that itself.
    pub fn service(self) -> Option<&'static str> {
        Some(self.names().1).filter(|id| !id.is_empty())
    }

    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Checkpoint => ("Checkpoint", ""),
            Self::Revert => ("Revert…", ""),
            Self::Rename => ("Rename…", "rename"),
            Self::Duplicate => ("Duplicate", "duplicate"),
            Self::SaveAsStationery => ("Save as stationery", "stationery"),
            Self::Tab => ("Show a tab", "tab"),
            Self::KeepRunning => ("Keep running", "hot"),
            Self::Print => ("Print or send…", "print"),
            Self::Export => ("Export as PDF", "export"),
            Self::Help => ("Help", "help"),
            Self::About => ("About", "about"),
            Self::Trash => ("Move to Trash", "trash"),
            Self::Undo => ("Undo", ""),
            Self::Redo => ("Redo", ""),
            Self::Move => ("Cut", ""),
            Self::Paste => ("Paste", ""),
            Self::Copy => ("Copy", ""),
            Self::Delete => ("Delete", ""),
            Self::SelectAll => ("Select all", ""),
            Self::Find => ("Find…", "find"),
            Self::Spell => ("Spelling…", "spell"),
        }
    }
}
