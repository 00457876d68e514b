//! Arguments, checked and put in the tree's terms.

use std::fmt::Display;
use std::ops::RangeInclusive;

use quire_protocols::server::quire_window_v1 as wire;
use quire_protocols::server::quire_windows_v1::Error;
use quire_windows::{Align, Axis, Bounds, PerAxis};
use wayland_server::WEnum;

pub type Checked<T> = Result<T, (Error, String)>;

pub fn known<T>(value: WEnum<T>) -> Checked<T> {
    value.into_result().map_err(|error| (Error::BadValue, error.to_string()))
}

pub fn within<T: PartialOrd + Display>(
    what: &str,
    value: T,
    range: RangeInclusive<T>,
) -> Checked<T> {
    match range.contains(&value) {
        true => Ok(value),
        false => Err((
            Error::BadValue,
            format!("{what} is {value}, not from {} to {}", range.start(), range.end()),
        )),
    }
}

pub fn length(value: i32) -> Checked<i64> {
    within("a length", value, 0..=i32::MAX).map(i64::from)
}

pub fn point(x: i32, y: i32) -> PerAxis<i64> {
    PerAxis::new(x.into(), y.into())
}

pub fn size(width: i32, height: i32) -> Checked<PerAxis<i64>> {
    Ok(PerAxis::new(length(width)?, length(height)?))
}

pub fn bounds(x: i32, y: i32, width: i32, height: i32) -> Checked<Bounds> {
    Ok(Bounds { corner: point(x, y), size: size(width, height)? })
}

pub fn axis(axis: WEnum<wire::Axis>) -> Checked<Axis> {
    Ok(if known(axis)? == wire::Axis::X { Axis::X } else { Axis::Y })
}

pub fn align(align: WEnum<wire::Align>) -> Checked<Align> {
    Ok(match known(align)? {
        wire::Align::Min => Align::Min,
        wire::Align::Centre => Align::Centre,
        wire::Align::Max => Align::Max,
        wire::Align::Baseline => Align::Baseline,
        _ => Align::Fill,
    })
}
