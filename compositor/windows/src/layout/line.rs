//! Weighted rows and columns.

use crate::{Axis, Bounds, Window};

pub(super) fn gaps(children: usize, gap: i64) -> i64 {
    children.saturating_sub(1) as i64 * gap
}

/// Gives each child its wish, then shares by weight what is left over or lacking.
pub(super) fn share<'a>(
    children: impl Iterator<Item = (&'a Window, i64)>,
    axis: Axis,
    room: i64,
) -> Vec<i64> {
    let (windows, mut lengths): (Vec<&Window>, Vec<i64>) = children.unzip();
    let mut flexible: Vec<usize> =
        (0..windows.len()).filter(|index| windows[*index].rules.weight > 0).collect();
    let mut spare = room - lengths.iter().sum::<i64>();
    // A round that leaves anything over has brought a child to its limit, so this ends.
    while spare != 0 && !flexible.is_empty() {
        let mut weights: i128 =
            flexible.iter().map(|index| i128::from(windows[*index].rules.weight)).sum();
        let mut unshared = spare;
        flexible.retain(|&index| {
            let weight = i128::from(windows[index].rules.weight);
            let part = (i128::from(unshared) * weight / weights) as i64;
            (unshared, weights) = (unshared - part, weights - weight);
            let offered = lengths[index] + part;
            let taken = windows[index].limit(axis, offered);
            spare -= taken - std::mem::replace(&mut lengths[index], taken);
            taken == offered
        });
    }
    lengths
}

/// Cuts `length` and a gap off the left or top of `room`, and returns where that piece starts.
pub(super) fn take(room: &mut Bounds, axis: Axis, length: i64, gap: i64) -> i64 {
    let start = if axis == Axis::X { room.corner.x } else { room.top() - length };
    room.size[axis] -= length + gap;
    if axis == Axis::X {
        room.corner.x += length + gap;
    }
    start
}
