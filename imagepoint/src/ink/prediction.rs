//! Where the pen will be by the time a frame shows. Only live ink uses it.

use super::Sample;

const AHEAD_MS: f64 = 10.0;
/// A wrong guess shows for a frame, so it is kept short.
const FARTHEST: f64 = 10.0;
/// Speed is measured over about this long, since single steps are noisy.
const SPAN_MS: u32 = 12;

/// A sample a little beyond the last, if the pen is moving steadily.
pub fn predict(samples: &[Sample]) -> Option<Sample> {
    let before = |later: &Sample| {
        let mut recent = samples.iter().rev().take(32);
        recent.find(|sample| sample.time.saturating_add(SPAN_MS) <= later.time)
    };
    let last = samples.last()?;
    let middle = before(last)?;
    let first = before(middle)?;
    let velocity = |from: &Sample, to: &Sample| {
        (to.position() - from.position()) * f64::from(to.time - from.time).recip()
    };
    let (earlier, now) = (velocity(first, middle), velocity(middle, last));
    // Falls to nothing in a turn, and as the pen slows to a stop.
    let trust = (now.dot(earlier) / earlier.dot(earlier).max(now.dot(now)).max(1e-9)).powi(3);
    let speed = now.dot(now).sqrt();
    let length = (speed * AHEAD_MS * trust).min(FARTHEST);
    (length > 1.0).then(|| {
        let Sample { x, y, .. } = Sample::new(last.position() + now * (length / speed), 0.0);
        Sample { x, y, ..*last }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ahead(points: [(f64, f64); 3]) -> Option<(f64, f64)> {
        let timed = |(at, time): ((f64, f64), u32)| Sample { time, ..Sample::new(at.into(), 0.5) };
        let samples: Vec<_> = points.into_iter().zip([0, 20, 40]).map(timed).collect();
        predict(&samples).map(|sample| (sample.position().x, sample.position().y))
    }

    #[test]
    fn only_a_steady_pen_is_run_ahead_of_and_never_far() {
        assert_eq!(ahead([(0.0, 0.0), (10.0, 0.0), (20.0, 0.0)]), Some((25.0, 0.0)));
        assert_eq!(ahead([(0.0, 0.0), (0.0, 90.0), (0.0, 180.0)]), Some((0.0, 190.0)));
        assert_eq!(ahead([(0.0, 0.0), (10.0, 0.0), (10.0, 10.0)]), None);
        assert_eq!(ahead([(0.0, 0.0), (10.0, 0.0), (0.0, 0.0)]), None);
        assert_eq!(ahead([(5.0, 5.0); 3]), None);
    }
}
