//! Keeps frames from piling up on a slow link.
//!
//! SSH and tmux swallow output long before it is shown, so a write that returns proves nothing.
//! Each frame therefore ends with a status query, and a terminal that answers it is never more than
//! two frames behind. One that falls silent is not asked again until it has caught up.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

const MOST_IN_FLIGHT: usize = 2;
/// How long the next frame waits for the reply to a query.
const FRAME_TIMEOUT: Duration = Duration::from_secs(1);
/// How long the program waits for a reply before exiting, or the shell would read it as keys.
const EXIT_TIMEOUT: Duration = Duration::from_secs(2);

#[derive(Default)]
pub(super) struct Pace {
    /// When each query that is still unanswered was sent.
    in_flight: VecDeque<Instant>,
    has_answered: bool,
    is_silent: bool,
}

impl Pace {
    /// How long the next frame must wait, if at all. No key moves that deadline.
    pub(super) fn delay(&mut self, now: Instant) -> Option<Duration> {
        let oldest = self.in_flight.front().filter(|_| self.in_flight.len() >= MOST_IN_FLIGHT)?;
        let left = (*oldest + FRAME_TIMEOUT).saturating_duration_since(now);
        self.is_silent |= left.is_zero();
        (!self.is_silent).then_some(left)
    }

    pub(super) fn wants_receipt(&self) -> bool {
        self.in_flight.is_empty() || self.has_answered && !self.is_silent
    }

    pub(super) fn sent(&mut self, now: Instant) {
        if self.wants_receipt() {
            self.in_flight.push_back(now);
        }
    }

    pub(super) fn received(&mut self) {
        self.has_answered = true;
        self.in_flight.pop_front();
        self.is_silent &= !self.in_flight.is_empty();
    }

    /// Until when a receipt may still be on its way.
    pub(super) fn settled_by(&self) -> Option<Instant> {
        self.in_flight.back().map(|newest| *newest + EXIT_TIMEOUT)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_silent_terminal_costs_one_wait_and_is_asked_again_once_it_catches_up() {
        let (mut pace, start) = (Pace::default(), Instant::now());
        let at = |millis| start + Duration::from_millis(millis);
        pace.sent(start);
        pace.received();
        pace.sent(at(0));
        pace.sent(at(100));
        assert_eq!(pace.delay(at(400)), Some(Duration::from_millis(600)));
        assert_eq!((pace.delay(at(1000)), pace.wants_receipt()), (None, false));
        pace.sent(at(1000));
        assert_eq!((pace.delay(at(1001)), pace.settled_by()), (None, Some(at(2100))));
        pace.received();
        pace.received();
        assert!(pace.wants_receipt() && pace.settled_by().is_none());
    }
}
