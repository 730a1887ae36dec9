//! Each input moved down and up: what it does to the plan, and what guessing it wrong costs.

use super::{Measure, NO_PROGRESS, Outcome, Progress, each};
use crate::math::round::tidy;
use crate::model::{Optimum, Parameters};
use crate::plan::{NoPlan, Plan, Planner};
use crate::scenario::{Key, Kind};

/// What one input does.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Effect {
    /// The input.
    pub key: Key,
    /// With the input lowered.
    pub down: Shift,
    /// With the input raised.
    pub up: Shift,
}

/// The result with one input moved.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Shift {
    /// The input's value, kept within its range.
    pub value: f64,
    /// `None` where no plan fits.
    pub plan: Option<Plan>,
    /// `None` where there is none, as under a named distribution.
    pub optimum: Option<Optimum>,
    /// The share of this plan's output that is lost by keeping the original headcount and tokens,
    /// with the tokens cut if they no longer fit. `None` when that team is no longer possible.
    pub regret: Option<f64>,
    #[serde(skip)]
    pub(crate) outcome: Outcome,
}

impl Shift {
    /// The plan's money per engineer.
    pub(crate) fn spend(&self) -> Option<f64> {
        Some(self.plan?.tokens * self.outcome.trend?.price)
    }
}

/// What the inputs are ranked by.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Rank {
    Effect(Measure),
    Regret,
}

impl Rank {
    pub(crate) const ALL: [Self; 7] = [
        Self::Effect(Measure::Headcount),
        Self::Effect(Measure::Tokens),
        Self::Effect(Measure::Output),
        Self::Regret,
        Self::Effect(Measure::Spend),
        Self::Effect(Measure::YearTotal),
        Self::Effect(Measure::YearOverrun),
    ];

    pub(crate) fn is_for_the_year(self) -> bool {
        matches!(self, Self::Effect(measure) if measure.is_for_the_year())
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Effect(measure) => measure.name(),
            Self::Regret => "regret",
        }
    }
}

/// How engineers are counted under a named distribution. The paper's optimum is always in fractions.
#[derive(Clone, Copy)]
pub(crate) enum Count {
    /// Whole engineers, for JSON and CSV, which list the plans and so are ranked by them.
    Whole,
    Fractions,
}

#[derive(Clone, Debug)]
pub(crate) struct Sensitivity {
    pub(crate) by: f64,
    pub(crate) base: Outcome,
    pub(crate) effects: Vec<Effect>,
}

/// Moves each input that the scenario uses down and up by the share `by` of its value, such as 0.1.
/// The inputs that move headcount most come first.
///
/// # Errors
/// When the scenario itself has no plan.
pub fn sensitivity(parameters: &Parameters, by: f64) -> Result<Vec<Effect>, NoPlan> {
    let plan = Planner::new(parameters).plan()?;
    let study = Sensitivity::of(parameters, &plan, by, Count::Whole, NO_PROGRESS);
    Ok(study
        .map(|study| study.ranked(Rank::Effect(Measure::Headcount)).cloned().collect())
        .unwrap_or_default())
}

impl Sensitivity {
    pub(crate) fn of(
        p: &Parameters,
        plan: &Plan,
        by: f64,
        count: Count,
        progress: Progress,
    ) -> Option<Self> {
        let moves_plan = |key: Key, value: f64| match key {
            Key::CurrentHeadcount | Key::CurrentTokens => false,
            Key::MinHeadcount => value > 1.0,
            _ => value > 0.0 && !key.is_for_the_year() && key.idle_reason(p).is_none(),
        };
        let counted = |outcome: Outcome, p: &Parameters| match count {
            Count::Whole => outcome,
            Count::Fractions => outcome.smoothed(p),
        };
        let shift = |key: Key, value: f64| {
            let moved = p.with(key, value).ok();
            let outcome = moved.as_ref().map_or(Outcome::NONE, |p| counted(Outcome::of(p), p));
            let regret = moved.zip(outcome.plan).and_then(|(p, best)| regret(&p, plan, &best));
            Shift { value, plan: outcome.plan, optimum: outcome.optimum, regret, outcome }
        };
        let mut base = counted(Outcome::with_plan(p, Ok(*plan)), p);
        let mut effects = effects(p, by, moves_plan, shift, progress)?;
        let shifted = effects.iter_mut().flat_map(|it| [&mut it.down.outcome, &mut it.up.outcome]);
        Outcome::count_alike(shifted.chain([&mut base]));
        Some(Self { by, base, effects })
    }

    /// What moves the year of today's team. Its shifts hold no plans.
    pub(crate) fn of_the_year(p: &Parameters, by: f64, progress: Progress) -> Option<Self> {
        let moves_year = |key: Key, value: f64| {
            (value != 0.0 || p.range(key).is_some()) && key.moves_the_year(p)
        };
        let shift = |key: Key, value: f64| {
            let outcome = p.with(key, value).map_or(Outcome::NONE, |p| Outcome::of_the_year(&p));
            Shift { value, plan: None, optimum: None, regret: None, outcome }
        };
        Some(Self {
            by,
            base: Outcome::of_the_year(p),
            effects: effects(p, by, moves_year, shift, progress)?,
        })
    }

    /// How far a shift moves the ranked figure. `None` where there is no plan or, for regret, where
    /// the original team no longer fits.
    pub(crate) fn change(&self, shift: &Shift, rank: Rank) -> Option<f64> {
        match rank {
            Rank::Effect(measure) => {
                Some(shift.outcome.measure(measure)? - self.base.measure(measure)?)
            }
            Rank::Regret => shift.regret,
        }
    }

    /// The effects, largest first. Losing the plan altogether counts as the largest of all.
    pub(crate) fn ranked(&self, rank: Rank) -> impl Iterator<Item = &Effect> {
        let size = |effect: &Effect, rank: Rank| {
            let changes = self.change(&effect.down, rank).zip(self.change(&effect.up, rank));
            let Some((down, up)) = changes else { return f64::INFINITY };
            down.max(up).max(0.0) - down.min(up).min(0.0)
        };
        let mut effects: Vec<&Effect> = self.effects.iter().collect();
        let order = |a: &Effect, b: &Effect, rank: Rank| size(b, rank).total_cmp(&size(a, rank));
        effects.sort_by(|a, b| order(a, b, rank).then(order(a, b, Rank::Regret)));
        effects.into_iter()
    }
}

fn effects(
    p: &Parameters,
    by: f64,
    matters: impl Fn(Key, f64) -> bool,
    shift: impl Fn(Key, f64) -> Shift + Sync,
    progress: Progress,
) -> Option<Vec<Effect>> {
    // A guess with a range is moved under its range's key: `satiation`, say, and not `friction`.
    let by_range = |key: Key| if p.range(key.handle()).is_some() { key.handle() } else { key };
    let inputs = Key::stored().map(by_range).filter_map(|key| Some((key, p.get(key)?)));
    let inputs: Vec<(Key, f64)> = inputs.filter(|(key, value)| matters(*key, *value)).collect();
    each(inputs.into_iter(), progress, |(key, value)| {
        let least = if key.spec().kind == Kind::Headcount { 1.0 } else { 0.0 };
        let change = (value * by).abs().max(least);
        // Clamping to the allowed range must not turn a move down into a move up, or the reverse.
        let down = key.clamp(tidy(value - change)).min(value);
        let up = key.clamp(tidy(value + change)).max(value);
        let [down, up] = p.range(key).unwrap_or([down, up]);
        Effect { key, down: shift(key, down), up: shift(key, up) }
    })
}

fn regret(p: &Parameters, kept: &Plan, best: &Plan) -> Option<f64> {
    let tokens = Planner::new(p)
        .affordable_tokens(kept.headcount, kept.demand)
        .filter(|_| p.allows_headcount(kept.headcount as f64))?;
    Some((1.0 - p.output(kept.headcount as f64, tokens) / best.output).max(0.0))
}
