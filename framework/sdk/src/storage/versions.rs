//! The moments in a document's past that the user can go back to.

use super::marks::MARKS;
use super::record::Header;
use super::{Journal, Stamp};
use crate::Result;

const MINUTE: u64 = 60_000_000_000;
const DAY: u64 = 24 * 60 * MINUTE;
/// A rest this long ends a version.
const PAUSE: u64 = 5 * MINUTE;
/// Further back than this, a day has one version.
const RECENT: u64 = 30 * DAY;

pub(super) fn is_old(header: &Header, now: Stamp) -> bool {
    header.stamp < now.0.saturating_sub(RECENT)
}

/// Groups records, which come oldest first, by the version that they lead to. A checkpoint or a
/// revert always stands alone.
pub(super) fn by_version(headers: &[Header], now: Stamp) -> impl Iterator<Item = &[Header]> {
    headers.chunk_by(move |earlier, later| match is_old(earlier, now) {
        _ if earlier.part == MARKS || later.part == MARKS => false,
        true => earlier.stamp / DAY == later.stamp / DAY,
        false => later.stamp - earlier.stamp < PAUSE,
    })
}

impl Journal {
    /// The last record of each version, newest first.
    pub(crate) fn versions(&self, now: Stamp) -> Result<Vec<Stamp>> {
        let headers = self.headers()?;
        let ends = by_version(&headers, now).filter_map(<[Header]>::last);
        let mut versions: Vec<_> =
            ends.filter(|end| end.part != MARKS).map(|end| Stamp(end.stamp)).collect();
        versions.reverse();
        Ok(versions)
    }
}
