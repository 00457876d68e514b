//! Generated gestures: ideal figures with random proportions, drawn by an imitated hand.
//! They stand in for the gestures of which no collection has real samples.

use std::f32::consts::{PI, TAU};

use fastrand::Rng;

use super::Ink;
use super::hand::{between, distorted, error, trace};
use crate::Gesture::{self, *};
use crate::Point;

type Path = Vec<(f32, f32)>;

/// A generated variation of a gesture. Letters have none, because real ones abound.
pub fn generated(rng: &mut Rng, gesture: Gesture) -> Option<Ink> {
    match gesture {
        Tap => Some(taps(rng, &[80])),
        DoubleTap => Some(taps(rng, &[80; 2])),
        TripleTap => Some(taps(rng, &[80; 3])),
        QuadrupleTap => Some(taps(rng, &[80; 4])),
        Press => Some(taps(rng, &[700])),
        TapPress => Some(taps(rng, &[80, 700])),
        _ => figure(rng, gesture).map(|paths| drawn(rng, &paths)),
    }
}

/// Generated ink that is no gesture: stray lines, scrawls, or two figures side by side.
pub fn generated_junk(rng: &mut Rng) -> Ink {
    let paths = match rng.u8(0..5) {
        0 => {
            let angle = between(rng, 0.0, PI);
            vec![line(rng, angle, 1.0)]
        }
        1 => (0..rng.u8(2..5)).map(|_| scrawl(rng, 2)).collect(),
        2 => [0.0, between(rng, 1.2, 2.0)]
            .into_iter()
            .flat_map(|x| {
                let part = [Circle, Check, FlickUp, FlickLeft, Question, Plus][rng.usize(0..6)];
                figure(rng, part).into_iter().flatten().map(move |path| shifted(path, x, 0.0))
            })
            .collect(),
        _ => {
            let corners = rng.usize(6..14);
            vec![scrawl(rng, corners)]
        }
    };
    drawn(rng, &paths)
}

fn drawn(rng: &mut Rng, paths: &[Path]) -> Ink {
    let corners = |path: &Path| path.iter().map(|&(x, y)| Point::new(x, y)).collect::<Vec<_>>();
    let ink = paths.iter().map(|path| trace(rng, &corners(path))).collect();
    distorted(rng, &ink)
}

fn taps(rng: &mut Rng, durations: &[u32]) -> Ink {
    let tap = |(index, duration): (u32, &u32)| {
        let down = Point::new(error(rng, 6.0), error(rng, 6.0)).at(250 * index);
        let up = Point::new(down.x + error(rng, 4.0), down.y + error(rng, 4.0));
        vec![down, up.at(down.time_ms + duration)]
    };
    (0..).zip(durations).map(tap).collect()
}

/// The strokes of a gesture about one unit in size, roughly centred on the origin.
fn figure(rng: &mut Rng, gesture: Gesture) -> Option<Vec<Path>> {
    let (up, down, left, right) = (PI / 2.0, -PI / 2.0, PI, 0.0);
    let through = between(rng, 1.0, 1.9);
    Some(match gesture {
        FlickUp => flicks(rng, up, 1),
        FlickDown => flicks(rng, down, 1),
        FlickLeft => flicks(rng, left, 1),
        FlickRight => flicks(rng, right, 1),
        DoubleFlickUp => flicks(rng, up, 2),
        DoubleFlickDown => flicks(rng, down, 2),
        DoubleFlickLeft => flicks(rng, left, 2),
        DoubleFlickRight => flicks(rng, right, 2),
        TripleFlickUp => flicks(rng, up, 3),
        TripleFlickDown => flicks(rng, down, 3),
        TripleFlickLeft => flicks(rng, left, 3),
        TripleFlickRight => flicks(rng, right, 3),
        CounterFlick => {
            let tip = sign(rng);
            vec![vec![(0.0, 0.0), (0.0, tip), (error(rng, 0.2), error(rng, 0.35))]]
        }
        CrossOut => cross(rng, 1.0),
        Plus => vec![line(rng, right, through / 1.4), line(rng, down, 1.0)],
        ScratchOut => vec![zigzag(rng)],
        Pigtail => vec![pigtail(rng)],
        Circle => vec![ring(rng, 1.0)],
        DoubleCircle if rng.f32() < 0.25 => vec![ring(rng, 1.0), ring(rng, 1.0)],
        DoubleCircle => vec![ring(rng, 2.0)],
        CircleLine => vec![ring(rng, 1.0), line(rng, right, through)],
        CircleFlickUp => vec![ring(rng, 1.0), line(rng, up, through)],
        CircleFlickDown => vec![ring(rng, 1.0), line(rng, down, through)],
        CircleCrossOut => [vec![ring(rng, 1.0)], cross(rng, through * 0.85)].concat(),
        Caret => vec![caret(rng)],
        CaretTap => vec![caret(rng), dot(rng, 0.0, -0.35)],
        DoubleCaret => {
            let beside = (between(rng, 0.5, 1.5), error(rng, 0.2));
            let (x, y) = if rng.bool() { beside } else { (0.0, between(rng, -0.9, -0.25)) };
            vec![caret(rng), shifted(caret(rng), x, y)]
        }
        Check => vec![check(rng)],
        CheckTap => vec![check(rng), dot(rng, -0.15, 0.35)],
        LeftBracket => vec![bracket(rng, 1.0)],
        RightBracket => vec![bracket(rng, -1.0)],
        Question => vec![question(rng)],
        DownRight => vec![corner(rng, down, right)],
        DownLeft => vec![corner(rng, down, left)],
        UpRight => vec![corner(rng, up, right)],
        RightUp => vec![corner(rng, right, up)],
        RightDown => vec![corner(rng, right, down)],
        DownRightFlick => corner_and_flick(rng, down, right),
        DownLeftFlick => corner_and_flick(rng, down, left),
        RightUpFlick => corner_and_flick(rng, right, up),
        _ => return None,
    })
}

fn sign(rng: &mut Rng) -> f32 {
    if rng.bool() { 1.0 } else { -1.0 }
}

fn polar(angle: f32, length: f32) -> (f32, f32) {
    (angle.cos() * length, angle.sin() * length)
}

fn shifted(path: Path, dx: f32, dy: f32) -> Path {
    path.into_iter().map(|(x, y)| (x + dx, y + dy)).collect()
}

fn scrawl(rng: &mut Rng, corners: usize) -> Path {
    (0..corners).map(|_| (rng.f32(), rng.f32())).collect()
}

fn dot(rng: &mut Rng, x: f32, y: f32) -> Path {
    shifted(vec![(0.0, 0.0), (0.01, 0.01)], x + error(rng, 0.1), y + error(rng, 0.15))
}

fn line(rng: &mut Rng, angle: f32, length: f32) -> Path {
    let (x, y) = polar(angle + error(rng, 0.15), length / 2.0);
    shifted(vec![(-x, -y), (x, y)], error(rng, 0.17), error(rng, 0.17))
}

fn flicks(rng: &mut Rng, angle: f32, count: u8) -> Vec<Path> {
    let (x, y) = polar(angle + PI / 2.0, between(rng, 0.15, 0.5));
    (0..count).map(f32::from).map(|n| shifted(line(rng, angle, 1.0), x * n, y * n)).collect()
}

fn cross(rng: &mut Rng, length: f32) -> Vec<Path> {
    let (angle, other) = (between(rng, 0.5, 1.1), length * error(rng, 0.35).exp());
    vec![line(rng, -angle, length), line(rng, PI + angle, other)]
}

fn zigzag(rng: &mut Rng) -> Path {
    let (side, descent, drift) = (sign(rng), between(rng, -0.03, 0.14), error(rng, 0.06));
    let passes = rng.u8(4..10);
    let end = |pass: u8| {
        let (n, side) = (f32::from(pass), if pass.is_multiple_of(2) { side } else { -side });
        (side * 0.5 + drift * n + error(rng, 0.2), error(rng, 0.05) - descent * n)
    };
    (0..=passes).map(end).collect()
}

/// A trochoid: one turn of a circle whose centre is moving.
fn pigtail(rng: &mut Rng) -> Path {
    let (speed, height) = (between(rng, 0.25, 0.65), between(rng, 0.7, 1.4));
    let (from, to) = (-between(rng, 2.6, 3.6), between(rng, 2.6, 3.6));
    let (downward, side, tail) = (rng.f32() < 0.75, sign(rng), between(rng, 0.0, 1.5));
    let point = |step: u8| {
        let t = from + (to - from) * f32::from(step) / 40.0;
        let along = speed * t - t.sin() + tail * t.signum() * (t.abs() - 2.2).max(0.0);
        let across = height * t.cos();
        if downward { (side * across / 4.0, -along / 4.0) } else { (along / 4.0, across / 4.0) }
    };
    (0..=40).map(point).collect()
}

fn ring(rng: &mut Rng, turns: f32) -> Path {
    let (start, sweep) =
        (between(rng, 0.0, TAU), sign(rng) * TAU * (turns + between(rng, -0.1, 0.22)));
    let (growth, flatness) = (error(rng, 0.25 * turns), between(rng, 0.6, 1.15));
    let point = |step: u8| {
        let share = f32::from(step) / 48.0;
        let (x, y) = polar(start + sweep * share, 0.5 * (1.0 + growth * (share - 0.5)));
        (x, y * flatness)
    };
    (0..=48).map(point).collect()
}

fn caret(rng: &mut Rng) -> Path {
    let half = between(rng, 0.25, 0.75);
    vec![(-half, error(rng, 0.25) - 0.5), (error(rng, 0.1), 0.5), (half, error(rng, 0.25) - 0.5)]
}

fn check(rng: &mut Rng) -> Path {
    let (short_angle, short) = (between(rng, 1.95, 2.5), between(rng, 0.25, 0.7));
    let long = polar(between(rng, 0.7, 1.25), 1.1);
    shifted(vec![polar(short_angle, short), (0.0, 0.0), long], -0.1, -0.5)
}

fn bracket(rng: &mut Rng, side: f32) -> Path {
    let arm = side * between(rng, 0.25, 0.8);
    let (top, bottom) = (arm * error(rng, 0.3).exp(), arm * error(rng, 0.3).exp());
    vec![(top, 0.5 + error(rng, 0.06)), (0.0, 0.5), (0.0, -0.5), (bottom, error(rng, 0.06) - 0.5)]
}

fn question(rng: &mut Rng) -> Path {
    let (from, radius) = (between(rng, 2.5, 3.7), between(rng, 0.22, 0.33));
    let bowl = (0..=16u8).map(|step| polar(from - (from + 1.3) * f32::from(step) / 16.0, radius));
    shifted(bowl.chain([(0.0, -radius - 0.08), (error(rng, 0.06), -0.75)]).collect(), 0.0, 0.25)
}

/// Two arms that meet at the origin.
fn corner(rng: &mut Rng, first: f32, second: f32) -> Path {
    let (arrive, leave) = (between(rng, 0.45, 1.0), between(rng, 0.45, 1.0));
    let start = polar(first + PI + error(rng, 0.12), arrive);
    vec![start, (0.0, 0.0), polar(second + error(rng, 0.12), leave)]
}

/// The flick is made near the end of the corner, along either axis.
fn corner_and_flick(rng: &mut Rng, first: f32, second: f32) -> Vec<Path> {
    let bend = corner(rng, first, second);
    let (x, y) = bend[2];
    let (angle, length) = (f32::from(rng.u8(0..4)) * PI / 2.0, between(rng, 0.35, 0.8));
    let (reach, (dx, dy)) = (between(rng, 0.6, 1.3), polar(first + PI, between(rng, 0.15, 0.45)));
    vec![bend, shifted(line(rng, angle, length), x * reach + dx, y * reach + dy)]
}
