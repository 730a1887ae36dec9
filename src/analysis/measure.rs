//! The results that analyses track as inputs move.

use serde::Serialize;

use super::forecast::YearOutcome;
use crate::model::{self, Frontier, Optimum, Parameters};
use crate::plan::{NoPlan, Plan, Planner, Point, smooth_optimum};
use crate::scenario::{Kind, Reader, Scenario, Style};
use crate::text::number::{self, Currency};

/// A figure that analyses track.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Measure {
    /// Engineers.
    Headcount,
    /// Mean MTok per engineer per month.
    Tokens,
    /// The output index.
    Output,
    /// Money for tokens, per engineer per month.
    Spend,
    /// The typical AI bill of today's team over the budget period.
    YearTotal,
    /// The chance that today's team passes what is available for the budget period.
    YearOverrun,
    /// The chance that today's team passes the budget in one month.
    TodayOverrun,
}

impl Measure {
    pub(crate) const ALL: [Self; 7] = [
        Self::Headcount,
        Self::Tokens,
        Self::Output,
        Self::Spend,
        Self::YearTotal,
        Self::YearOverrun,
        Self::TodayOverrun,
    ];

    pub(crate) fn needs_a_team(self) -> bool {
        self.is_for_the_year() || self == Self::TodayOverrun
    }

    pub(crate) fn is_for_the_year(self) -> bool {
        matches!(self, Self::YearTotal | Self::YearOverrun)
    }

    /// A value for a table's cell.
    pub(crate) fn show(self, value: f64, money: &Currency) -> String {
        match self {
            Self::Spend => money.amount(value),
            Self::YearTotal => money.with(value, |size| number::compact(size, 3)),
            Self::TodayOverrun => number::chance(value),
            Self::YearOverrun => number::whole_chance(value),
            Self::Headcount | Self::Tokens | Self::Output => number::significant(value, 3),
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Headcount => "headcount",
            Self::Tokens => "tokens",
            Self::Spend => "spend",
            Self::YearTotal => "year_total",
            Self::YearOverrun => "year_overrun",
            Self::TodayOverrun => "today_overrun",
            Self::Output => "output",
        }
    }

    pub(crate) fn unit(self) -> &'static str {
        match self {
            Self::Headcount => "engineers",
            Self::Tokens => "MTok each",
            Self::Spend => "AI spend each",
            Self::YearTotal => "year's AI total",
            Self::YearOverrun => "year's overrun chance",
            Self::TodayOverrun => "today's monthly overrun chance",
            Self::Output => "output",
        }
    }

    /// `None` for a figure that is not a team's.
    pub(crate) fn of(self, point: Point, price: f64) -> Option<f64> {
        match self {
            Self::Headcount => Some(point.headcount),
            Self::Tokens => Some(point.tokens),
            Self::Spend => Some(point.tokens * price),
            Self::Output => Some(point.output),
            Self::YearTotal | Self::YearOverrun | Self::TodayOverrun => None,
        }
    }

    /// A goal, as people type it.
    pub(crate) fn read(self, text: &str, scenario: &Scenario) -> Result<f64, String> {
        let reader = Reader::new(scenario, Style::Flag);
        let kind = match self {
            Self::Headcount => Kind::Headcount,
            Self::Tokens => Kind::Tokens,
            Self::Spend => Kind::Money,
            Self::YearTotal => return reader.yearly_total(text),
            Self::YearOverrun | Self::TodayOverrun => Kind::Share,
            Self::Output => Kind::Number,
        };
        reader.figure(kind, text)
    }

    /// `50 engineers`, `an output of 120`.
    pub(crate) fn phrase(self, value: f64) -> String {
        let (share, value) = (number::trimmed(100.0 * value, 3), number::trimmed(value, 4));
        match self {
            Self::YearTotal => format!("a year's AI total of {value}"),
            Self::YearOverrun => format!("a {share}% chance that the year overruns"),
            Self::TodayOverrun => format!("a {share}% chance that today's team overruns a month"),
            Self::Spend => format!("an AI spend of {value} each"),
            Self::Output => format!("an output of {value}"),
            _ => format!("{value} {}", self.unit()),
        }
    }
}

/// The plan and the optimum for one set of parameters.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct Outcome {
    pub(crate) plan: Option<Plan>,
    pub(crate) optimum: Option<Optimum>,
    /// What charts and rankings follow: the optimum, which moves smoothly, unless a headcount
    /// limit binds or there is none, and then the plan. See also [`Outcome::smoothed`].
    #[serde(skip)]
    pub(crate) trend: Option<Trend>,
    /// A smooth trend was wanted, and none would fit.
    #[serde(skip)]
    pub(crate) is_uneven: bool,
    /// Only where it was asked for.
    pub(crate) year: Option<YearOutcome>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Trend {
    pub(crate) point: Point,
    pub(crate) risk_buffer: f64,
    pub(crate) skew_tax: f64,
    pub(crate) salary: f64,
    pub(crate) price: f64,
}

impl Outcome {
    pub(crate) const NONE: Self =
        Self { plan: None, optimum: None, trend: None, is_uneven: false, year: None };

    pub(crate) fn of_the_year(p: &Parameters) -> Self {
        Self { year: YearOutcome::of(p), ..Self::NONE }
    }

    pub(crate) fn of(p: &Parameters) -> Self {
        Self::with_plan(p, Planner::new(p).plan())
    }

    pub(crate) fn with_plan(p: &Parameters, plan: Result<Plan, NoPlan>) -> Self {
        let has_optimum = p.risk_model.has_closed_form()
            && !matches!(plan, Err(NoPlan::ApproximationFails { .. }));
        let (plan, optimum) = (plan.ok(), has_optimum.then(|| model::optimum(p)).flatten());
        let trend = plan.map(|plan| {
            let (point, risk_buffer, skew_tax) = match optimum {
                Some(best) if p.allows_headcount(best.headcount) => {
                    let frontier = Frontier::new(p);
                    (
                        best.into(),
                        frontier.risk_buffer(best.headcount, best.tokens),
                        frontier.skew_tax(best.tokens),
                    )
                }
                _ => (plan.into(), plan.costs.risk_buffer, plan.costs.skew_tax),
            };
            Trend { point, risk_buffer, skew_tax, salary: p.head_cost(), price: p.token_price }
        });
        Self { plan, optimum, trend, ..Self::NONE }
    }

    /// For the eye: under a named distribution too, the trend counts engineers in fractions.
    pub(crate) fn smoothed(mut self, p: &Parameters) -> Self {
        let Some((plan, trend)) = self.plan.zip(self.trend.as_mut()) else { return self };
        if p.risk_model.has_closed_form() {
            return self;
        }
        let is_at_a_limit =
            plan.headcount == p.min_headcount || Some(plan.headcount) == p.max_headcount;
        match smooth_optimum(p, &plan) {
            Some(point) if p.allows_headcount(point.headcount) => {
                let mean = point.headcount * (p.head_cost() + p.token_price * point.tokens);
                (trend.point, trend.risk_buffer) = (point, p.budget - mean);
            }
            _ => self.is_uneven = !is_at_a_limit,
        }
        self
    }

    /// A step from a fraction to a whole team would look like an effect. So if any of these
    /// `outcomes` has no smooth trend, all follow their plans.
    pub(crate) fn count_alike<'a>(outcomes: impl Iterator<Item = &'a mut Self>) {
        let outcomes: Vec<&mut Self> = outcomes.collect();
        if outcomes.iter().any(|outcome| outcome.is_uneven) {
            for outcome in outcomes {
                if let Some((plan, trend)) = outcome.plan.zip(outcome.trend.as_mut()) {
                    (trend.point, trend.risk_buffer) = (plan.into(), plan.costs.risk_buffer);
                }
            }
        }
    }

    /// Whether the trend counts engineers in fractions.
    pub(crate) fn is_smooth(&self) -> bool {
        self.plan.zip(self.trend).is_some_and(|(plan, trend)| trend.point != plan.into())
    }

    pub(crate) fn measure(&self, measure: Measure) -> Option<f64> {
        match measure {
            Measure::YearTotal => self.year.map(|year| year.total),
            Measure::YearOverrun => self.year?.overrun_chance,
            _ => self.trend.and_then(|trend| measure.of(trend.point, trend.price)),
        }
    }
}
