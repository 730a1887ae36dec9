//! The best whole team under a named distribution, which has no closed form.

mod guided;

use std::collections::BTreeMap;

use self::guided::Guide;
use super::NoPlan;
use super::team::Team;
use crate::math::root;
use crate::model::{Parameters, Regime, RiskModel, deterministic, fits};
use crate::risk::{Bill, Limits, probit};

/// Output is taken to have one peak between headcounts that differ by less than this share.
const SMOOTH_SPAN: f64 = 0.05;
/// How far demand is lowered at a time while looking for the largest that fits.
const DESCENT: f64 = 0.75;
/// A convolution's search ends this many standard deviations inside the allowed risk, or closer.
const NEAR_ENOUGH: f64 = 4e-6;
/// A shape's chance can jump over the allowed risk. The search ends within this share of the jump.
const NEAR_A_JUMP: f64 = 1e-6;
/// This many standard deviations from fitting, the chance has no dips, so long strides are safe.
const FAR_EXCESS: f64 = 5.0;
/// A dip is searched only if a step came within this many standard deviations of fitting.
const DIP_EXCESS: f64 = 0.5;
/// Golden-section rounds, which narrow a dip to about 0.2% of its first width.
const DIP_ROUNDS: usize = 14;
/// The share of a gap to step into it, so that the search for a peak needs the fewest teams.
const GOLDEN_SECTION: f64 = 0.382;
/// A team that cannot be judged matters only if it could reach this multiple of the best output.
const WINNING_RATIO: f64 = 1.001;
/// Steps by ratio never reach zero, so they stop at this share of the break-even demand.
const LEAST_DEMAND_SHARE: f64 = 1e-12;

pub(super) struct NamedSearch<'a> {
    inputs: &'a Parameters,
    limits: Limits,
    most_demand: f64,
    tried: BTreeMap<u64, Option<Team>>,
    /// This is a guide's own search, on quick estimates.
    is_rough: bool,
    guide: Option<Box<Guide<'a>>>,
}

impl<'a> NamedSearch<'a> {
    pub(super) fn new(inputs: &'a Parameters, most_demand: f64) -> Self {
        Self { guide: Guide::new(inputs, most_demand), ..Self::plain(inputs, most_demand) }
    }

    fn plain(inputs: &'a Parameters, most_demand: f64) -> Self {
        let limits = Limits::of(inputs, inputs.risk_model);
        Self { inputs, limits, most_demand, tried: BTreeMap::new(), is_rough: false, guide: None }
    }

    fn bill(&self, headcount: u64, demand: f64) -> Bill<'a> {
        let bill = Bill::unchecked(self.inputs, self.inputs.risk_model, headcount, demand);
        if self.is_rough { bill.rough() } else { bill }
    }

    /// The least demand whose spread is within the verified range.
    fn least_demand(&self) -> f64 {
        match self.inputs.regime {
            // A shape's spread is the same share of any demand.
            _ if self.inputs.risk_model == RiskModel::Observed => 0.0,
            Regime::Fixed => self.inputs.usage_sd / self.limits.cv,
            Regime::Proportional if self.inputs.usage_cv > self.limits.cv => f64::INFINITY,
            Regime::Proportional => 0.0,
        }
    }

    pub(super) fn team(&mut self, headcount: u64) -> Option<Team> {
        if let Some(known) = self.tried.get(&headcount) {
            return *known;
        }
        let demand = self.guided_demand(headcount).or_else(|| self.largest_demand(headcount));
        let team = demand.map(|demand| {
            let tokens = self.bill(headcount, demand).tokens();
            Team { headcount, tokens, demand, output: self.inputs.output(headcount as f64, tokens) }
        });
        self.tried.insert(headcount, team);
        team
    }

    /// Whether this many engineers fit, and give at least `output`.
    pub(super) fn reaches(&mut self, headcount: u64, output: f64) -> bool {
        let estimate = self.guide.as_mut().and_then(|guide| guide.reaches(headcount, output));
        estimate.unwrap_or_else(|| self.team(headcount).is_some_and(|team| team.output >= output))
    }

    /// The largest demand whose overrun chance is within the allowed risk.
    fn largest_demand(&self, headcount: u64) -> Option<f64> {
        let (p, least) = (self.inputs, self.least_demand());
        let n = headcount as f64;
        if headcount > self.limits.headcount || least > self.most_demand {
            return None;
        }
        if fits(self.bill(headcount, self.most_demand).ceiling(), p.budget) {
            return Some(self.most_demand);
        }
        let break_even = (p.budget - n * p.head_cost()) / (n * p.token_price);
        if break_even <= 0.0 || p.token_price == 0.0 {
            return None;
        }
        if self.bill(headcount, break_even).scale() == 0.0 {
            return Some(break_even.min(self.most_demand));
        }

        let is_closed_form = p.risk_model == RiskModel::Gamma && p.spend_cap.is_none();
        let slack = if is_closed_form { 0.0 } else { NEAR_ENOUGH / 2.0 };
        let mut largest_fitting: Option<f64> = None;
        let mut excess = |demand: f64| {
            let chance = self.bill(headcount, demand).overrun_chance();
            if chance <= p.overrun_risk {
                largest_fitting = Some(largest_fitting.map_or(demand, |known| known.max(demand)));
            }
            let excess = probit(chance) - probit(p.overrun_risk) + slack;
            if excess.abs() <= slack { 0.0 } else { excess }
        };
        // A larger team never affords more than a smaller one, so the search starts from there.
        let smaller = self.tried.range(..headcount).next_back().and_then(|(_, team)| *team);
        let top = smaller.map_or(self.most_demand, |team| team.demand);
        let start = if p.spend_cap.is_some() { top } else { top.min(break_even).max(least) };
        let bracket =
            bracket(&mut excess, start, (least.max(break_even * LEAST_DEMAND_SHARE), top));
        if let Some((low, high)) = bracket {
            let is_observed = p.risk_model == RiskModel::Observed;
            root::crossing_from(excess, low, high, if is_observed { NEAR_A_JUMP } else { 1e-10 });
        }
        largest_fitting
    }

    pub(super) fn best(&mut self, least: u64, most: u64) -> Result<Team, NoPlan> {
        if let Some(best) = self.guided_best(least, most) {
            return Ok(best);
        }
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
        self.branch_and_bound(least, guess.clamp(least, top), top);
        let best = self.refine_peak(least, top).ok_or(unverified.clone())?;

        // A team that could not be judged must not be able to win.
        let unjudged = self.tried.iter().any(|(&headcount, team)| {
            team.is_none()
                && (least..=most).contains(&headcount)
                && self.could_win(headcount, most, &best)
        });
        let at_the_edge =
            top < most && best.headcount as f64 > top as f64 * (1.0 - 2.0 * SMOOTH_SPAN);
        if unjudged || at_the_edge { Err(unverified) } else { Ok(best) }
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

    /// The bill at the allowed risk less its mean. A team that is not `sated` spends to the budget.
    pub(super) fn risk_buffer(&self, headcount: u64, demand: f64, sated: bool) -> f64 {
        let (p, bill) = (self.inputs, self.bill(headcount, demand));
        if bill.scale() == 0.0 {
            return 0.0;
        }
        let at_risk = if sated { bill.quantile(p.overrun_risk).min(p.budget) } else { p.budget };
        at_risk - bill.mean()
    }
}

type Probe = (f64, f64);

/// Two demands around the highest point where `excess` turns positive, searching from `start`.
///
/// Under a fixed spread the chance can dip as demand grows, because the tail thins, so a dip
/// that the steps straddle is searched for a demand that fits.
fn bracket(
    excess: &mut impl FnMut(f64) -> f64,
    start: f64,
    (least, most): (f64, f64),
) -> Option<(Probe, Probe)> {
    let mut last = (start, excess(start));
    while last.1 <= 0.0 {
        if last.0 >= most {
            return None;
        }
        let higher = (2.0 * last.0).min(most);
        let next = (higher, excess(higher));
        if next.1 > 0.0 {
            return Some((last, next));
        }
        last = next;
    }
    let mut before = last;
    while last.0 > least {
        let stride = if last.1 > FAR_EXCESS { DESCENT * DESCENT } else { DESCENT };
        let lower = (stride * last.0).max(least);
        let next = (lower, excess(lower));
        if next.1 <= 0.0 {
            return Some((next, last));
        }
        if last.1 <= before.1 && last.1 < next.1 && last.1 < DIP_EXCESS {
            let dip = root::lowest(&mut *excess, next.0, before.0, DIP_ROUNDS);
            if dip.1 <= 0.0 {
                return Some((dip, before));
            }
        }
        (before, last) = (last, next);
    }
    None
}
