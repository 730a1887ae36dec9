//! The results that analyses track as inputs move.

use serde::Serialize;

use crate::model::{self, Frontier, Optimum, Parameters};
use crate::plan::{NoPlan, Plan, Planner, Point};
use crate::scenario::{Kind, positive};
use crate::text::number;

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
}

impl Measure {
    pub(crate) const ALL: [Self; 4] = [Self::Headcount, Self::Tokens, Self::Output, Self::Spend];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Headcount => "headcount",
            Self::Tokens => "tokens",
            Self::Spend => "spend",
            Self::Output => "output",
        }
    }

    pub(crate) fn unit(self) -> &'static str {
        match self {
            Self::Headcount => "engineers",
            Self::Tokens => "MTok each",
            Self::Spend => "AI spend each",
            Self::Output => "output",
        }
    }

    pub(crate) fn of(self, point: Point, price: f64) -> f64 {
        match self {
            Self::Headcount => point.headcount,
            Self::Tokens => point.tokens,
            Self::Spend => point.tokens * price,
            Self::Output => point.output,
        }
    }

    /// A goal, as people type it.
    pub(crate) fn read(self, text: &str) -> Result<f64, String> {
        let kind = match self {
            Self::Headcount => Kind::Headcount,
            Self::Tokens => Kind::Tokens,
            Self::Spend => Kind::Money,
            Self::Output => Kind::Number,
        };
        positive(text, kind)
    }

    /// `50 engineers`, `an output of 120`.
    pub(crate) fn phrase(self, value: f64) -> String {
        let value = number::trimmed(value, 4);
        match self {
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
    /// limit binds or there is none, and then the plan.
    #[serde(skip)]
    pub(crate) trend: Option<Trend>,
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
    pub(crate) const NONE: Self = Self { plan: None, optimum: None, trend: None };

    pub(crate) fn of(p: &Parameters) -> Self {
        let plan = Planner::new(p).plan();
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
        Self { plan, optimum, trend }
    }

    pub(crate) fn measure(&self, measure: Measure) -> Option<f64> {
        self.trend.map(|trend| measure.of(trend.point, trend.price))
    }
}
