//! Drawing as late as is safe, so that a frame holds the newest ink.

use std::time::Duration;

const LEAST_MARGIN: Duration = Duration::from_millis(2);
/// After this long without a flip, the screen's phase is no longer known.
const STALE: Duration = Duration::from_secs(1);

pub(super) fn monotonic() -> Duration {
    rustix::time::clock_gettime(rustix::time::ClockId::Monotonic).try_into().unwrap_or_default()
}

pub(super) struct Pacer {
    period: Duration,
    last_vblank: Option<Duration>,
    /// A maximum of recent drawing times that slowly fades.
    cost: Duration,
    /// For the GPU and the kernel, whose time we learn only by missing.
    margin: Duration,
    /// The vblank that the frame in flight should make.
    aim: Option<Duration>,
}

impl Pacer {
    pub fn new(period: Duration) -> Self {
        Self { period, last_vblank: None, cost: Duration::ZERO, margin: LEAST_MARGIN, aim: None }
    }

    /// How much longer drawing can wait, if at all.
    pub fn delay(&self, now: Duration) -> Option<Duration> {
        self.next_vblank(now)?
            .checked_sub(now + self.cost + self.margin)
            .filter(|delay| !delay.is_zero())
    }

    pub fn drew(&mut self, start: Duration, end: Duration) {
        self.aim = self.next_vblank(start).filter(|vblank| *vblank >= end + LEAST_MARGIN / 2);
        self.cost = end.saturating_sub(start).max(self.cost.mul_f64(0.9));
    }

    pub fn flipped(&mut self, vblank: Duration) {
        self.margin = match self.aim.take() {
            Some(aim) if vblank > aim + self.period / 2 => (self.margin * 2).min(self.period),
            _ => self.margin.mul_f64(0.995).max(LEAST_MARGIN),
        };
        self.last_vblank = Some(vblank);
    }

    fn next_vblank(&self, now: Duration) -> Option<Duration> {
        let last = self.last_vblank.filter(|last| now.saturating_sub(*last) < STALE)?;
        Some(
            last + self.period
                * (now.saturating_sub(last).div_duration_f64(self.period) as u32 + 1),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const fn ms(count: u64) -> Duration {
        Duration::from_millis(count)
    }

    #[test]
    fn drawing_waits_until_just_before_the_next_vblank() {
        let mut pacer = Pacer::new(ms(16));
        assert_eq!(pacer.delay(ms(0)), None);
        pacer.drew(ms(90), ms(93));
        pacer.flipped(ms(100));
        assert_eq!(
            [101, 111, 115, 134, 5000].map(|now| pacer.delay(ms(now))),
            [Some(ms(10)), None, None, Some(ms(9)), None]
        );
    }

    #[test]
    fn a_missed_vblank_makes_the_next_frame_start_sooner() {
        for (shown, delay) in [(116, 12), (132, 10)] {
            let mut pacer = Pacer::new(ms(16));
            pacer.flipped(ms(100));
            pacer.drew(ms(113), ms(114));
            pacer.flipped(ms(shown));
            assert_eq!(pacer.delay(ms(shown + 1)), Some(ms(delay)));
        }
    }
}
