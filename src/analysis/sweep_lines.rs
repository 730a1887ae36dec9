//! Sweeps for charts: a sensible range with round values, run over several scenarios at once.

use super::sweep::{Axis, grid, outcome_with};
use super::{Outcome, Progress, each};
use crate::math::round::{spaced, step_at_least, tidy};
use crate::model::{self, Parameters, Regime};
use crate::scenario::{Key, Kind};
use crate::text::number::round_to;

/// About what the common assistants charge for a seat.
const USUAL_SEAT_FEE: f64 = 40.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SweepRange {
    pub(crate) key: Key,
    pub(crate) from: f64,
    pub(crate) to: f64,
    pub(crate) log: bool,
}

/// The key's value; for one that is unset or zero, a value of the right size for the scenario.
pub(crate) fn typical(key: Key, p: &Parameters) -> f64 {
    p.get(key).filter(|value| *value > 0.0 && key != Key::MinHeadcount).unwrap_or_else(|| {
        let team = model::deterministic(p).map_or((1.0, 1.0), |best| (best.headcount, best.tokens));
        let size = match key.spec().kind {
            Kind::Headcount => team.0,
            Kind::Tokens => team.1,
            Kind::Money if key == Key::SeatFee => USUAL_SEAT_FEE,
            Kind::Money if key == Key::AiBudget => {
                let (headcount, tokens) =
                    p.today().map_or(team, |(count, tokens)| (count as f64, tokens));
                (2.0 * headcount * tokens * p.token_price).max(1.0)
            }
            Kind::Money => (3.0 * team.1 * p.token_price).max(1.0),
            Kind::Share => 0.2,
            _ => 1.0,
        };
        key.clamp(round_to(size, 2))
    })
}

impl SweepRange {
    /// A range around the present value that shows what the key does.
    pub(crate) fn around(key: Key, p: &Parameters) -> Self {
        let size = typical(key, p).clamp(1e-300, 1e300);
        let (from, to, log) = match key {
            Key::OverrunRisk => (size.min(0.001), size.max(0.3), true),
            Key::DoublingGain | Key::TokenElasticity | Key::LaborElasticity => {
                (size.min(0.1), size.max(0.9), false)
            }
            Key::SpendGrowth => (p.year.spend_growth.min(0.0), size.max(0.2), false),
            Key::SeatFee | Key::SeatCredit | Key::CurrentSpend => {
                (0.0, round_to(3.0 * size, 1), false)
            }
            Key::GrowthFade => (0.0, p.year.growth_fade.max(0.5), false),
            Key::SpendJumps => (0.0, p.year.spend_jumps.max(0.3), false),
            Key::UncappedShare => (0.0, 1.0, false),
            Key::Hires => {
                (-round_to(3.0 * size.max(-p.year.hires), 1), round_to(3.0 * size, 1), false)
            }
            Key::PeriodMonths => (1.0, (2.0 * size).max(24.0), false),
            Key::SharedSwing => (0.0, size.max(0.5), false),
            Key::Friction | Key::Satiation => {
                (round_to(size / 5.0, 1), round_to(size * 5.0, 1), true)
            }
            Key::TokenPrice | Key::UsageSd | Key::UsageCv | Key::CurrentTokens => {
                (0.0, round_to(3.0 * size, 1), false)
            }
            Key::UsageSkew => (0.0, round_to(3.0 * size, 1).max(10.0), false),
            Key::SpendCap => (round_to(size / 3.0, 1), round_to(3.0 * size, 1), false),
            _ => (round_to(size / 2.0, 1), round_to(2.0 * size, 2), false),
        };
        Self { key, from: key.clamp(from), to: key.clamp(to), log }
    }

    pub(crate) fn holds(&self, value: f64) -> bool {
        (self.from..=self.to).contains(&value)
    }

    /// The same range on the other kind of scale. A logarithmic one cannot start at zero.
    pub(crate) fn other_scale(self) -> Self {
        let from = if self.from == 0.0 {
            self.key.clamp(round_to(self.to / 1000.0, 1))
        } else {
            self.from
        };
        Self { from, log: !self.log, ..self }
    }

    /// At most `count` values that people would type, the ends among them, and any `extra` one.
    pub(crate) fn axis(&self, count: usize, extra: Option<f64>) -> Axis {
        let Self { key, from, to, log } = *self;
        let gaps = count.max(2) - 1;
        let mut values: Vec<f64> = if log {
            let digits = if to / from > 3.0 { 2 } else { 4 };
            spaced(from.ln(), to.ln(), gaps + 1)
                .map(|value| round_to(value.exp(), digits))
                .collect()
        } else {
            let step = step_at_least((to - from) / gaps as f64);
            (1..=gaps).map(|steps| tidy(((from / step).round() + steps as f64) * step)).collect()
        };
        values.extend([from, to].into_iter().chain(extra));
        values.retain(|value| self.holds(*value));
        values.iter_mut().for_each(|value| *value = key.clamp(*value));
        values.sort_by(f64::total_cmp);
        values.dedup_by(|a, b| (*a - *b).abs() <= 1e-9 * *b);
        if values.len() > gaps + 1 + usize::from(extra.is_some()) {
            values.remove(values.len() - 2);
        }
        Axis { key, values }
    }
}

/// One scenario's line in a sweep chart.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SweepLine {
    pub(crate) name: String,
    pub(crate) parameters: Parameters,
}

/// The MTok at which a fixed spread and a proportional one are taken as equal, where a sweep of one
/// has to move the other. Each regime ignores the other's key, and would draw a flat line.
pub(crate) fn matched_at(key: Key, lead: &Parameters, other: &Parameters) -> Option<f64> {
    let is_own_spread =
        matches!(key, Key::UsageSd | Key::UsageCv) && key.idle_reason(lead).is_none();
    let tokens = model::deterministic(lead)?.tokens;
    (is_own_spread && other.regime != lead.regime).then_some(tokens)
}

/// Each line's outcomes over the grid of `axes`. A swept spread is in the first line's regime.
pub(crate) fn run(
    lines: &[SweepLine],
    axes: &[Axis],
    work: impl Fn(&Parameters) -> Outcome + Sync,
    progress: Progress,
) -> Option<Vec<Vec<Outcome>>> {
    let lead = &lines.first()?.parameters;
    let follow = |SweepLine { parameters: p, .. }: &SweepLine| {
        let translate = |(key, value): (Key, f64)| match (matched_at(key, lead, p), p.regime) {
            (Some(tokens), Regime::Proportional) => (Key::UsageCv, value / tokens),
            (Some(tokens), Regime::Fixed) => (Key::UsageSd, value * tokens),
            (None, _) => (key, value),
        };
        let mut outcomes = each(grid(axes).ok()?, progress, |inputs| {
            outcome_with(p, &inputs.into_iter().map(translate).collect::<Vec<_>>(), &work)
        })?;
        Outcome::count_alike(outcomes.iter_mut());
        Some(outcomes)
    };
    lines.iter().map(follow).collect()
}
