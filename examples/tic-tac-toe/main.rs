//! Tic-tac-toe: several views of one piece of data, an option card, and printing.

use quire_sdk::imagepoint::{Color, DrawingContext, LineStyle, Matrix, Path, Rect, Tone};
use quire_sdk::storage::Storage;
use quire_sdk::toolkit::{Action, Button, Card, Field, Menu, heading};
use quire_sdk::window::Tracks;
use quire_sdk::{
    Align, Context, Data, Document, Flow, Key, Menus, Origin, Printout, Result, Standard, Window,
};
use serde::{Deserialize, Serialize};

const LINES: [[usize; 3]; 8] =
    [[0, 1, 2], [3, 4, 5], [6, 7, 8], [0, 3, 6], [1, 4, 7], [2, 5, 8], [0, 4, 8], [2, 4, 6]];
const SIDE: u32 = 110;

/// The squares taken so far, in order. Player 0 begins, with the crosses.
#[derive(Default, Serialize, Deserialize)]
struct Board(Vec<usize>);

impl Board {
    fn player_on(&self, square: usize) -> Option<usize> {
        self.0.iter().position(|taken| *taken == square).map(|turn| turn % 2)
    }

    fn winner(&self) -> Option<usize> {
        let holder = |line: [usize; 3]| {
            self.player_on(line[0])
                .filter(|player| line.map(|square| self.player_on(square)) == [Some(*player); 3])
        };
        LINES.into_iter().find_map(holder)
    }

    fn status(&self, names: &[String; 2]) -> String {
        match self.winner() {
            Some(winner) => format!("{} has won", names[winner]),
            None if self.0.len() == 9 => "A draw".to_owned(),
            None => format!("{} to play", names[self.0.len() % 2]),
        }
    }

    /// Around the origin.
    fn draw_mark(&self, dc: &mut DrawingContext, square: usize) {
        dc.set_line(LineStyle::round(7.0));
        match self.player_on(square) {
            Some(0) => dc
                .set_color(Color::tone(Tone::Accent))
                .polyline([(-28.0, -28.0), (28.0, 28.0)])
                .polyline([(-28.0, 28.0), (28.0, -28.0)]),
            Some(_) => {
                dc.set_color(Color::tone(Tone::Alarm)).stroke(Path::circle((0.0, 0.0), 30.0))
            }
            None => dc,
        };
    }
}

struct Game {
    board: Data<Board>,
    names: Data<[String; 2]>,
}

impl Game {
    fn square(&self, context: &Context<Self>, square: usize) -> Window<Self> {
        let take = Action::new("Take", move |game: &mut Self| {
            game.board.change(|board| board.0.push(square))
        });
        let take = take.enabled_when(move |game| {
            game.board.get().player_on(square).or(game.board.get().winner()).is_none()
        });
        let window = context
            .window("square")
            .label(&format!("Square {}", square + 1))
            .origin(Origin::Centre);
        Button::around(context, &window.border(context.theme().disabled, 1.0)).performing(&take);
        self.board.view(&window, move |board, window| {
            let mut dc = DrawingContext::new();
            board.draw_mark(&mut dc, square);
            window.clear().draw(&dc.finish())
        })
    }
}

impl Document for Game {
    fn activate(context: &Context<Self>) -> Result<Self> {
        Ok(Self {
            board: context.data("board")?,
            names: context.data_or("names", ["X", "O"].map(String::from))?,
        })
    }

    fn open(&mut self, context: &Context<Self>) -> Result<Window<Self>> {
        let tracks = Tracks::count(3).sized(SIDE).gap(8);
        let board = (0..9).fold(context.window("board").table(tracks, tracks), |board, square| {
            board.add(&self.square(context, square))
        });
        let status = heading(context, "").text_flow(Flow::Line, Align::Centre);
        status.follow(|game, status| _ = status.text(&game.board.get().status(&game.names.get())));
        Ok(context
            .window("game")
            .column(16)
            .align(Align::Centre, Align::Centre)
            .add(&status)
            .add(&board))
    }

    fn menus(&self, menus: &mut Menus<Self>) {
        let restart = Action::new("New game", |game: &mut Self| game.board.set(Board::default()));
        menus.add(Menu::new("Game").action(restart.key(Key::new('n').ctrl())));
        menus.tool_for(Standard::Undo.name()).tool_for(Standard::Redo.name());
    }

    fn cards(&self, _: &Context<Self>) -> Vec<Card<Self>> {
        vec![Card::new("Players", |game: &Self, rows| {
            for (player, marks) in ["Crosses", "Noughts"].into_iter().enumerate() {
                let field = Field::new(rows.session(), marks).text(&game.names.get()[player]);
                rows.setting(marks, &field, move |game, name| {
                    game.names.change(|names| names[player] = name)
                });
            }
        })]
    }

    fn print(storage: Storage) -> Result<Printout> {
        let (board, side, mut dc) = (
            storage.data::<Board>("board")?.unwrap_or_default(),
            f64::from(SIDE),
            DrawingContext::new(),
        );
        for square in 0..9 {
            dc.set_matrix(Matrix::translate(
                side * (square % 3 + 1) as f64,
                side * (3 - square / 3) as f64,
            ));
            dc.set_color(Color::BLACK)
                .set_line(LineStyle::new(1.0))
                .stroke(Path::rounded(Rect::new(-side / 2.0, -side / 2.0, side, side), 0.0));
            board.draw_mark(&mut dc, square);
        }
        Ok(Printout::new(dc.finish(), Rect::new(0.0, 0.0, 4.0 * side, 4.0 * side)))
    }
}

fn main() -> std::process::ExitCode {
    quire_sdk::run::<Game>()
}
