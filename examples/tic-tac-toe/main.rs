//! Tic-tac-toe, with an undo that outlasts the process.

use quire_sdk::imagepoint::{DrawingContext, LineStyle, Path};
use quire_sdk::storage::{History, Journal, Storage};
use quire_sdk::toolkit::{Button, Icon, menu_bar};
use quire_sdk::window::Tracks;
use quire_sdk::{Align, Document, Flow, Key, Origin, Result, Session, Window};

/// The parts of the journal.
const MOVES: u64 = 0;
const HISTORY: u64 = 1;
const LINES: [[usize; 3]; 8] =
    [[0, 1, 2], [3, 4, 5], [6, 7, 8], [0, 3, 6], [1, 4, 7], [2, 5, 8], [0, 4, 8], [2, 4, 6]];

/// The squares taken so far, in order. X begins.
type Moves = Vec<usize>;

struct Game {
    session: Session<Self>,
    journal: Journal,
    /// The moves before and after each change.
    history: History<(Moves, Moves)>,
    moves: Moves,
    squares: [Button<Self>; 9],
    status: Window<Self>,
    undo: Button<Self>,
    redo: Button<Self>,
}

impl Game {
    fn mark(&self, square: usize) -> Option<char> {
        self.moves.iter().position(|taken| *taken == square).map(player)
    }

    fn winner(&self) -> Option<char> {
        LINES.into_iter().find_map(|[a, b, c]| {
            self.mark(a).filter(|mark| [b, c].map(|square| self.mark(square)) == [Some(*mark); 2])
        })
    }

    fn change(&mut self, moves: Moves) -> Result<()> {
        self.history.record((self.moves.clone(), moves.clone()))?;
        self.set(moves)
    }

    fn undo(&mut self) -> Result<()> {
        self.history.undo()?.map_or(Ok(()), |(before, _)| self.set(before))
    }

    fn redo(&mut self) -> Result<()> {
        self.history.redo()?.map_or(Ok(()), |(_, after)| self.set(after))
    }

    fn set(&mut self, moves: Moves) -> Result<()> {
        self.moves = moves;
        self.show();
        self.journal.append(MOVES, &self.moves).map(drop)
    }

    fn show(&self) {
        let theme = self.session.theme();
        for (index, square) in self.squares.iter().enumerate() {
            let mut dc = DrawingContext::new();
            dc.set_line(LineStyle::round(7.0));
            if self.mark(index) == Some('X') {
                dc.set_color(theme.accent)
                    .polyline([(-28.0, -28.0), (28.0, 28.0)])
                    .polyline([(-28.0, 28.0), (28.0, -28.0)]);
            } else if self.mark(index) == Some('O') {
                dc.set_color(theme.alarm).stroke(Path::circle((0.0, 0.0), 30.0));
            }
            square
                .enabled(self.mark(index).or(self.winner()).is_none())
                .window()
                .clear()
                .draw(&dc.finish());
        }
        self.status.text(&match self.winner() {
            Some(winner) => format!("{winner} has won"),
            None if self.moves.len() == 9 => "A draw".to_owned(),
            None => format!("{} to play", player(self.moves.len())),
        });
        self.undo.enabled(self.history.can_undo());
        self.redo.enabled(self.history.can_redo());
    }
}

fn player(turn: usize) -> char {
    ['X', 'O'][turn % 2]
}

impl Document for Game {
    fn activate(session: &Session<Self>, storage: Storage) -> Result<Self> {
        let (journal, theme) = (storage.journal(), session.theme());
        let square = |index: usize| {
            let window = session
                .window("square")
                .label(&format!("Square {}", index + 1))
                .origin(Origin::Centre);
            Button::around(session, &window.border(theme.disabled, 1.0))
                .on_press(move |game| game.change([&game.moves[..], &[index]].concat()))
        };
        Ok(Self {
            session: session.clone(),
            history: History::open(&journal, HISTORY)?,
            moves: journal.last(MOVES)?.map(|(_, moves)| moves).unwrap_or_default(),
            journal,
            squares: std::array::from_fn(square),
            status: session
                .window("status")
                .font(&theme.title)
                .text_flow(Flow::Line, Align::Centre),
            undo: Button::icon(session, Icon::UNDO, "Undo")
                .on_press_or_key(Key::new('z').ctrl(), Self::undo),
            redo: Button::icon(session, Icon::REDO, "Redo")
                .on_press_or_key(Key::new('y').ctrl(), Self::redo),
        })
    }

    fn open(&mut self) -> Result<Window<Self>> {
        let (session, tracks) = (&self.session, Tracks::count(3).sized(110).gap(8));
        let board = self
            .squares
            .iter()
            .fold(session.window("board").table(tracks, tracks), |board, square| {
                board.add(&square.window())
            });
        let game = session
            .window("game")
            .column(16)
            .align(Align::Centre, Align::Centre)
            .add(&self.status)
            .add(&board);
        let new_game = Button::text(session, "New game").on_press(|game| game.change(Moves::new()));
        self.show();
        Ok(menu_bar(
            session,
            &[new_game.window()],
            &[self.undo.window(), self.redo.window()],
            &session.window("body").add(&game),
        ))
    }
}

fn main() -> Result<()> {
    quire_sdk::run::<Game>()
}
