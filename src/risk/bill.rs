//! One team's monthly bill: payroll plus tokens.

use std::ops::Range;

use serde::Serialize;

use super::Demand;
use super::observed::ObservedSum;
use super::sum::TeamSum;
use super::swing::{REACH, Swing, Tolerance};
use crate::math::root;
use crate::math::special::LEAST_CHANCE;
use crate::model::{Frontier, Parameters, RiskModel, UsageShape, fits};
use crate::warning::NoChance;

/// A relative spread this small is treated as none.
const NO_SPREAD: f64 = 1e-6;
/// The tolerance for one engineer's mean over the swing. It is cheap, and searches need it tight.
const ENGINEER_TOLERANCE: Tolerance = Tolerance::smooth(1e-7);
/// A looser tolerance for a team's tail, which can cost a lattice at each node of the swing.
const TEAM_TOLERANCE: Tolerance = Tolerance::smooth(4e-3);
/// The tolerance for an observed shape, whose tail has jumps. Two passes leave an error of up to a
/// quarter of a jump, which this holds to half the stated accuracy.
const SHAPE_TOLERANCE: Tolerance = Tolerance { relative: 5e-3, small_mean: 0.015, jump: 0.05 };
/// Jumps average out when no engineer moves the total by more than this many standard deviations.
const SMALL_JUMP: f64 = 0.25;
/// Below this chance, overruns are too rare to average, and months that fit too rare to matter.
const RARE: f64 = 1e-4;
/// The area under a tail is complete once a strip adds less than this share of it.
const NEGLIGIBLE_STRIP: f64 = 1e-4;
/// How often demand is doubled to bracket a billed mean. Just under a cap, it can be vastly larger.
const DEMAND_DOUBLINGS: i32 = 200;
/// Enough doublings to go from the bill's own scale to any quantile short of its ceiling.
const QUANTILE_DOUBLINGS: i32 = 80;
/// A quantile that needs lattices is found to this many standard deviations. They are good to
/// about a thousandth, so more steps would only follow their noise.
const QUANTILE_SLACK: f64 = 1e-5;
/// A shape's chances are noisier under a swing, so its searches end this many times farther off.
const SHAPE_SLACK: f64 = 20.0;
/// The spread of a million person-months in which one has all the usage.
const WIDEST_SHAPE: f64 = 1000.0;

/// What a per-engineer cap costs.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct CapCost {
    /// The share of engineers who hit the cap in a month.
    pub capped_share: f64,
    /// The share of demand that the cap blocks.
    pub blocked_share: f64,
}

/// The range over which a model's chances are tested.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    model: RiskModel,
    pub(crate) headcount: u64,
    pub(crate) cv: f64,
}

impl Limits {
    pub(crate) fn of(inputs: &Parameters, model: RiskModel) -> Self {
        let (headcount, cv) = match model {
            _ if inputs.token_price == 0.0 => (u64::MAX, f64::INFINITY),
            RiskModel::CornishFisher => (u64::MAX, f64::INFINITY),
            RiskModel::Gamma if inputs.spend_cap.is_none() => (1_000_000_000, 1000.0),
            RiskModel::Gamma | RiskModel::Lognormal => (1_000_000, 30.0),
            RiskModel::Observed => (1_000_000, WIDEST_SHAPE),
        };
        Self { model, headcount, cv }
    }

    pub(crate) fn exceeded(self) -> NoChance {
        NoChance::Unverified {
            model: self.model.label(),
            max_headcount: self.headcount,
            max_cv: self.cv,
        }
    }
}

/// The chance that `headcount` engineers, billed for `tokens` MTok each on average, pass the
/// budget in a month, under the scenario's risk model.
///
/// # Errors
/// Under a named distribution: when `tokens` is not below the cap, or outside the verified range.
pub fn overrun_chance(
    parameters: &Parameters,
    headcount: u64,
    tokens: f64,
) -> Result<f64, NoChance> {
    Ok(Bill::from_billed(parameters, parameters.risk_model, headcount, tokens)?.overrun_chance())
}

#[derive(Clone, Copy)]
pub(crate) struct Bill<'a> {
    inputs: &'a Parameters,
    model: RiskModel,
    headcount: u64,
    /// Mean MTok wanted, before the cap.
    pub(crate) demand: f64,
    /// The bill's chances are quick estimates, which guide a search and are never shown.
    is_rough: bool,
}

impl<'a> Bill<'a> {
    /// A team that wants `demand` each, before the cap.
    pub(crate) fn from_demand(
        inputs: &'a Parameters,
        model: RiskModel,
        headcount: u64,
        demand: f64,
    ) -> Result<Self, NoChance> {
        let bill = Self::unchecked(inputs, model, headcount, demand);
        let limits = Limits::of(inputs, model);
        if headcount > limits.headcount || bill.cv() > limits.cv * (1.0 + 1e-9) {
            return Err(limits.exceeded());
        }
        Ok(bill)
    }

    /// Skips the check of [`Limits`], for a search that keeps within them by itself.
    pub(crate) fn unchecked(
        inputs: &'a Parameters,
        model: RiskModel,
        headcount: u64,
        demand: f64,
    ) -> Self {
        Self { inputs, model, headcount, demand: demand.max(0.0), is_rough: false }
    }

    pub(crate) fn rough(self) -> Self {
        Self { is_rough: true, ..self }
    }

    /// A team that is billed for `tokens` each, after the cap.
    pub(crate) fn from_billed(
        inputs: &'a Parameters,
        model: RiskModel,
        headcount: u64,
        tokens: f64,
    ) -> Result<Self, NoChance> {
        let bill = Self::unchecked(inputs, model, headcount, tokens);
        let cap = bill.cap();
        if cap == f64::INFINITY || bill.demand == 0.0 {
            return Self::from_demand(inputs, model, headcount, tokens);
        }
        let shortfall = |demand: f64| Self { demand, ..bill }.tokens() - tokens;
        let enough = (0..DEMAND_DOUBLINGS)
            .map(|doublings| tokens * 2f64.powi(doublings))
            .find(|d| shortfall(*d) >= 0.0);
        let demand = enough
            .filter(|_| tokens < cap)
            .and_then(|enough| root::find_root(shortfall, enough / 2.0, enough, 1e-13));
        Self::from_demand(
            inputs,
            model,
            headcount,
            demand.ok_or(NoChance::AboveCap { tokens, cap })?,
        )
    }

    /// The cap in MTok; infinite where there is none, or the model ignores it.
    fn cap(&self) -> f64 {
        match self.inputs.spend_cap {
            Some(cap) if self.model != RiskModel::CornishFisher => cap / self.inputs.token_price,
            _ => f64::INFINITY,
        }
    }

    fn shape(&self) -> Option<&'a UsageShape> {
        self.inputs.usage_shape.as_ref().filter(|_| self.model == RiskModel::Observed)
    }

    /// The standard deviation of one engineer's demand, in MTok.
    fn spread(&self) -> f64 {
        self.shape().map_or_else(|| self.inputs.spread(self.demand), |it| it.cv() * self.demand)
    }

    fn cv(&self) -> f64 {
        if self.demand > 0.0 { self.spread() / self.demand } else { 0.0 }
    }

    fn swing(&self) -> Swing {
        Swing::new(self.inputs.shared_swing)
    }

    pub(crate) fn payroll(&self) -> f64 {
        self.headcount as f64 * self.inputs.head_cost()
    }

    /// The money that one MTok for everyone costs.
    fn team_price(&self) -> f64 {
        self.headcount as f64 * self.inputs.token_price
    }

    pub(crate) fn mean(&self) -> f64 {
        self.payroll() + self.team_price() * self.tokens()
    }

    /// The most that the month can cost.
    pub(crate) fn ceiling(&self) -> f64 {
        // Nobody wants more than the heaviest seen, unless a swing lifts everyone.
        let most = match self.shape() {
            Some(shape) if self.swing().is_zero() => self.cap().min(shape.range().1 * self.demand),
            _ => self.cap(),
        };
        self.payroll() + if self.team_price() > 0.0 { self.team_price() * most } else { 0.0 }
    }

    /// Roughly the bill's standard deviation, as a scale for searches and charts.
    pub(crate) fn scale(&self) -> f64 {
        let shared =
            if self.model == RiskModel::CornishFisher { 0.0 } else { self.inputs.shared_swing };
        let own = self.spread() / (self.headcount as f64).sqrt();
        self.team_price() * own.hypot(shared * self.demand).min(self.cap() / 2.0)
    }

    /// The billed mean, in MTok.
    pub(crate) fn tokens(&self) -> f64 {
        let cap = self.cap() / self.demand;
        if cap == f64::INFINITY {
            return self.demand;
        }
        let billed = self.one_engineer(cap, |demand, cap| demand.capped_moments(cap).0, true);
        self.demand * billed.unwrap_or(1.0).min(cap).min(1.0)
    }

    pub(crate) fn cap_cost(&self) -> Option<CapCost> {
        if self.inputs.spend_cap.is_none() || self.model == RiskModel::CornishFisher {
            return None;
        }
        let cap = self.cap() / self.demand;
        if cap == f64::INFINITY {
            return Some(CapCost { capped_share: 0.0, blocked_share: 0.0 });
        }
        let capped_share = self.one_engineer(cap, |demand, cap| demand.tail(cap), false);
        Some(CapCost {
            capped_share: capped_share.unwrap_or(if cap < 1.0 { 1.0 } else { 0.0 }).min(1.0),
            blocked_share: 1.0 - self.tokens() / self.demand,
        })
    }

    /// A `figure` of one engineer's demand and its cap, averaged over the swing. One that `scales`
    /// is an amount, and grows with the swing's factor. `None` when demand never varies.
    fn one_engineer(
        &self,
        cap: f64,
        figure: impl Fn(Demand, f64) -> f64,
        scales: bool,
    ) -> Option<f64> {
        let (cv, swing) = (self.cv(), self.inputs.shared_swing);
        if cv < NO_SPREAD || self.model == RiskModel::Lognormal {
            // A product of log-normals is itself log-normal.
            let both = (cv * cv + swing * swing * (1.0 + cv * cv)).sqrt();
            return (both >= NO_SPREAD)
                .then(|| figure(Demand::new(RiskModel::Lognormal, both), cap));
        }
        if let Some(shape) = self.shape().filter(|_| swing >= NO_SPREAD) {
            // Under the swing, each step of the shape becomes a log-normal.
            let factor = Demand::new(RiskModel::Lognormal, swing);
            let part = |(level, chance): (f64, f64)| {
                chance * figure(factor, cap / level) * if scales { level } else { 1.0 }
            };
            return Some(shape.points().filter(|(level, _)| *level > 0.0).map(part).sum());
        }
        let demand = Demand::of(self.inputs, self.model, cv);
        Some(self.swing().mean_of((cap, cv), ENGINEER_TOLERANCE, |factor| {
            figure(demand, cap / factor) * if scales { factor } else { 1.0 }
        }))
    }

    pub(crate) fn overrun_chance(&self) -> f64 {
        self.chance_above(self.inputs.budget)
    }

    pub(crate) fn chance_above(&self, money: f64) -> f64 {
        let n = self.headcount as f64;
        if self.model == RiskModel::CornishFisher && self.headcount > 0 {
            return Frontier::new(self.inputs).chance_above(n, self.demand, money);
        }
        if self.demand == 0.0 || fits(self.ceiling(), money) {
            return if fits(self.payroll(), money) { 0.0 } else { 1.0 };
        }
        // Only a shape has months in which nobody uses anything.
        if money < self.payroll() || (money == self.payroll() && self.shape().is_none()) {
            return 1.0;
        }
        let limit = (money - self.payroll()) / (self.inputs.token_price * self.demand);
        if self.cv() >= NO_SPREAD {
            self.spread_tail(limit)
        } else if self.swing().is_zero() {
            if fits(self.mean(), money) { 0.0 } else { 1.0 }
        } else {
            Demand::new(RiskModel::Lognormal, self.inputs.shared_swing)
                .tail(limit / n)
                .max(LEAST_CHANCE)
        }
    }

    /// The chance that the team's total passes `limit`, in units of one engineer's mean demand.
    fn spread_tail(&self, limit: f64) -> f64 {
        let (n, swing, cap) = (self.headcount as f64, self.swing(), self.cap() / self.demand);
        let demand = Demand::of(self.inputs, self.model, self.cv());
        let mut sum = TeamSum::new(demand, self.headcount);
        let observed = self
            .shape()
            .filter(|_| !self.is_rough)
            .map(|shape| ObservedSum::new(shape, self.headcount, swing));
        let mut tail_of = |cap: f64, limit: f64| match &observed {
            Some(observed) => observed.tail(cap, limit),
            None if self.is_rough => super::rough::tail(demand, n, cap, limit),
            None => sum.tail(cap, limit),
        };
        let tail = if swing.is_zero() {
            tail_of(cap, limit)
        } else {
            // The chance rises from 0 to 1 around the factor at which the mean bill is the limit.
            let excess = |factor: f64| n * factor * demand.capped_moments(cap / factor).0 - limit;
            let (calm, wild) = (swing.factor(-REACH), swing.factor(REACH));
            let nearest_end = if excess(1.0) > 0.0 { calm } else { wild };
            let turn = root::find_root(excess, calm, wild, 1e-12).unwrap_or(nearest_end);
            let growth = 1.0 - demand.moments_above::<2>((cap / turn).min(f64::MAX))[1];
            let width = (demand.capped_moments(cap / turn).1 / n).sqrt() / growth;
            let width = if width > 0.0 { width } else { 1.0 };
            let tolerance = self.team_tolerance(cap / turn);
            swing.mean_of((turn, width), tolerance, |factor| tail_of(cap / factor, limit / factor))
        };
        tail.clamp(LEAST_CHANCE, 1.0)
    }

    fn team_tolerance(&self, cap: f64) -> Tolerance {
        let Some(shape) = self.shape().filter(|_| !self.is_rough) else { return TEAM_TOLERANCE };
        let variance = Demand::Observed(shape).capped_moments(cap).1 * self.headcount as f64;
        if cap.min(shape.range().1) > SMALL_JUMP * variance.sqrt() {
            SHAPE_TOLERANCE
        } else {
            Tolerance { jump: f64::INFINITY, ..SHAPE_TOLERANCE }
        }
    }

    /// The tolerance for a search on this bill's chance: about `wanted`, or 0 for a closed form.
    pub(crate) fn slack(&self, wanted: f64) -> f64 {
        match self.model {
            RiskModel::CornishFisher => 0.0,
            RiskModel::Gamma if self.inputs.spend_cap.is_none() => 0.0,
            RiskModel::Observed if !self.swing().is_zero() => SHAPE_SLACK * wanted,
            RiskModel::Gamma | RiskModel::Lognormal | RiskModel::Observed => wanted,
        }
    }

    /// The bill that is passed with this `chance`.
    pub(crate) fn upper_quantile(&self, chance: f64) -> f64 {
        self.quantile_within(chance, QUANTILE_SLACK)
    }

    /// The quantile to about `slack` standard deviations.
    pub(crate) fn quantile_within(&self, chance: f64, slack: f64) -> f64 {
        let (payroll, ceiling, mean) = (self.payroll(), self.ceiling(), self.mean());
        let scale = self.scale();
        if scale <= NO_SPREAD * (mean - payroll) || self.demand == 0.0 {
            return mean;
        }
        let slack = self.slack(slack);
        let excess = |money: f64| {
            let excess = probit(self.chance_above(money)) - probit(chance);
            if excess.abs() <= slack { 0.0 } else { excess }
        };
        let under_ceiling = payroll + (ceiling - payroll) * (1.0 - 1e-9);
        let mut low = (mean.min(under_ceiling), excess(mean.min(under_ceiling)));
        let direction = low.1.signum();
        let tolerance = (slack * scale / mean).max(1e-10);
        for doublings in 0..QUANTILE_DOUBLINGS {
            let money =
                (mean + direction * scale * 2f64.powi(doublings)).max(payroll).min(under_ceiling);
            let high = (money, excess(money));
            if high.1.signum() != direction {
                return root::find_root_from(excess, low, high, tolerance).unwrap_or(money);
            }
            if money == payroll || money == under_ceiling {
                break;
            }
            low = high;
        }
        if direction > 0.0 { ceiling } else { payroll }
    }

    /// The mean amount by which the budget is passed, in the months that pass it. `None` when
    /// those are too rare to measure.
    pub(crate) fn mean_overshoot(&self) -> Option<f64> {
        // The nodes run from e^-7 to e^30 times the median overshoot.
        const STEP: f64 = 0.25;
        const NODES: Range<i32> = -28..120;
        // With no swing to smooth it, a shape's tail falls in steps, which need closer nodes.
        const STEPPED_NODES: i32 = 8;
        let (budget, chance) = (self.inputs.budget, self.overrun_chance());
        if chance < RARE {
            return None;
        }
        if chance > 1.0 - RARE {
            return Some(self.mean() - budget);
        }
        // The area under the tail, on nodes spaced by ratio from the budget and from any ceiling.
        let (room, unit) = (self.ceiling() - budget, self.upper_quantile(chance / 2.0) - budget);
        let mut area = 0.0;
        let is_stepped = self.shape().is_some() && self.swing().is_zero();
        let closer = if is_stepped { STEPPED_NODES } else { 1 };
        let step = STEP / f64::from(closer);
        for node in NODES.start * closer..NODES.end * closer {
            let stretch = unit * (f64::from(node) * step).exp();
            let squeeze = 1.0 / (1.0 + stretch / room);
            let tail = self.chance_above(budget + stretch * squeeze);
            let strip = tail * stretch * squeeze * squeeze * step;
            area += strip;
            if node > 0 && (strip * f64::from(closer) < NEGLIGIBLE_STRIP * area || tail < 1e-9) {
                break;
            }
        }
        Some(area / chance)
    }
}

/// A chance on the normal scale, where it is nearly linear in money and in demand.
pub(crate) fn probit(chance: f64) -> f64 {
    -crate::math::special::normal_upper_quantile(chance.clamp(1e-12, 1.0 - 1e-12))
}
