//! The headcount at which output peaks.

use super::NamedSearch;
use crate::model::{deterministic, fits};
use crate::plan::NoPlan;
use crate::plan::team::Team;

/// Output is taken to have one peak between headcounts that differ by less than this share.
const SMOOTH_SPAN: f64 = 0.05;
/// The share of a gap to step into it, so that the search for a peak needs the fewest teams.
const GOLDEN_SECTION: f64 = 0.382;
/// An unverified team matters only if it could reach this multiple of the best output.
const WINNING_RATIO: f64 = 1.001;

impl NamedSearch<'_> {
    pub(in crate::plan) fn best(&mut self, least: u64, most: u64) -> Result<Team, NoPlan> {
        let p = self.inputs;
        let needed = least as f64 * p.head_cost();
        if !fits(needed, p.budget) || (needed >= p.budget && p.token_price > 0.0) {
            return Err(NoPlan::BudgetTooSmall { headcount: least, needed });
        }
        let unverified = NoPlan::Unverified(self.limits.exceeded());
        let guess = deterministic(p).ok_or(NoPlan::OutOfScale)?.headcount as u64;
        let payable = (p.budget / p.head_cost() * (1.0 + 4.0 * f64::EPSILON)) as u64;
        let most = most.min(payable).max(least);
        if guess.clamp(least, most) / 2 > self.limits.headcount || least > self.limits.headcount {
            return Err(unverified);
        }
        let top = most.min(self.limits.headcount);
        let guess = guess.clamp(least, top);
        // The peak may lie beyond the largest verified team, so a best team near that is refused.
        let edge = if top < most { top as f64 * (1.0 - 2.0 * SMOOTH_SPAN) } else { f64::INFINITY };
        let best = self.guided_peak(least, guess, most).or_else(|| self.peak(least, guess, most));
        best.filter(|best| best.headcount as f64 <= edge).ok_or(unverified)
    }

    /// The best team of `least` to `most` engineers, searched for from a `guess`. `None` where a
    /// team outside the verified range might be better.
    pub(super) fn peak(&mut self, least: u64, guess: u64, most: u64) -> Option<Team> {
        let top = most.min(self.limits.headcount);
        self.branch_and_bound(least, guess, top);
        let best = self.refine_peak(least, top)?;
        let mut unverified = self.tried.range(least..=most).filter(|(_, team)| team.is_none());
        (!unverified.any(|(headcount, _)| self.could_win(*headcount, most, &best))).then_some(best)
    }

    /// Whether a team of `from` to `most` engineers could beat `best` on less than the least
    /// verified demand.
    fn could_win(&self, from: u64, most: u64, best: &Team) -> bool {
        let p = self.inputs;
        let tokens = self.least_demand().min(self.most_demand);
        let enough =
            p.headcount_for_output(tokens, best.output * WINNING_RATIO).ceil().max(from as f64);
        enough <= most as f64 && enough * p.head_cost() < p.budget
    }

    fn best_tried(&self, least: u64, most: u64) -> Option<Team> {
        let teams = self.tried.range(least..=most).filter_map(|(_, team)| *team);
        teams.reduce(|best, team| if team.output > best.output { team } else { best })
    }

    /// Tokens never rise with headcount, so a gap between tried teams can do no better
    /// than its largest team with the tokens of its smallest.
    fn branch_and_bound(&mut self, least: u64, guess: u64, most: u64) {
        self.team(guess);
        loop {
            let best = self.best_tried(least, most).map_or(0.0, |team| team.output);
            let tried = self
                .tried
                .range(least..=most)
                .map(|(n, team)| (*n, team.map_or(0.0, |t| t.tokens)));
            let gap_ends: Vec<(u64, f64)> = std::iter::once((least - 1, self.most_demand))
                .chain(tried)
                .chain([(most + 1, 0.0)])
                .collect();
            let open = gap_ends.windows(2).filter_map(|pair| {
                let ((low, tokens), (high, _)) = (pair[0], pair[1]);
                let bound = self.inputs.output((high - 1) as f64, tokens);
                // Smaller teams than this lose even with those tokens.
                let first = (self.inputs.headcount_for_output(tokens, best) as u64).max(low + 1);
                let wide = (high - low) as f64 > (SMOOTH_SPAN * low as f64).max(1.0);
                (wide && bound > best).then(|| (bound, first.min(high - 1).midpoint(high - 1)))
            });
            match open.max_by(|a, b| a.0.total_cmp(&b.0)) {
                Some((_, headcount)) => self.team(headcount),
                None => return,
            };
        }
    }

    /// Closes in on the peak between the best tried team's neighbours.
    fn refine_peak(&mut self, least: u64, most: u64) -> Option<Team> {
        loop {
            let best = self.best_tried(least, most)?;
            let n = best.headcount;
            let span = (SMOOTH_SPAN * n as f64) as u64 + 2;
            let below = self.tried.range(least..n).next_back().map_or(least - 1, |(n, _)| *n);
            let above = self.tried.range(n..=most).nth(1).map_or(most + 1, |(n, _)| *n);
            let (down, up) = ((n - below).min(span), (above - n).min(span));
            if down.max(up) <= 1 {
                return Some(best);
            }
            let stride = |gap: u64| (gap as f64 * GOLDEN_SECTION).round().max(1.0) as u64;
            self.team(if up > down { n + stride(up) } else { n - stride(down) });
        }
    }
}
