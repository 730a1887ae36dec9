//! The inputs of the model, and the production function that they define.

use std::f64::consts::LN_2;

use strum::VariantArray;

use super::{Ends, Ranges, UsageShape, Year};

/// How the spread of usage responds to its mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq, VariantArray)]
pub(crate) enum Regime {
    Fixed,
    Proportional,
}

impl Regime {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Fixed => "fixed",
            Self::Proportional => "proportional",
        }
    }

    pub(crate) fn other(self) -> Self {
        match self {
            Self::Fixed => Self::Proportional,
            Self::Proportional => Self::Fixed,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, VariantArray)]
pub(crate) enum RiskModel {
    CornishFisher,
    Gamma,
    Lognormal,
    /// The scenario's own `usage_shape`.
    Observed,
}

impl RiskModel {
    pub(crate) fn all() -> impl ExactSizeIterator<Item = Self> + Clone {
        Self::VARIANTS.iter().copied()
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::CornishFisher => "cornish_fisher",
            Self::Gamma => "gamma",
            Self::Lognormal => "lognormal",
            Self::Observed => "observed",
        }
    }

    pub(crate) fn label(self) -> &'static str {
        match self {
            Self::CornishFisher => "Cornish-Fisher",
            Self::Gamma => "gamma",
            Self::Lognormal => "log-normal",
            Self::Observed => "observed",
        }
    }

    /// Whether the budget is the paper's formula, which takes a skew and has a continuous optimum.
    pub(crate) fn has_closed_form(self) -> bool {
        match self {
            Self::CornishFisher => true,
            Self::Gamma | Self::Lognormal | Self::Observed => false,
        }
    }

    /// Only a model of each engineer's own month can apply a shared swing or a cap.
    pub(crate) fn applies_swing_and_cap(self) -> bool {
        match self {
            Self::CornishFisher => false,
            Self::Gamma | Self::Lognormal | Self::Observed => true,
        }
    }

    /// Whether a plan takes long enough to belong on a worker.
    pub(crate) fn is_slow(self) -> bool {
        match self {
            Self::CornishFisher => false,
            Self::Gamma | Self::Lognormal | Self::Observed => true,
        }
    }
}

/// The inputs of one scenario, each within its allowed range.
///
/// Money is per month, and tokens are in millions (MTok) per engineer per month.
#[derive(Clone, Debug, PartialEq)]
pub struct Parameters {
    pub(crate) budget: f64,
    pub(crate) salary: f64,
    pub(crate) token_price: f64,
    pub(crate) overrun_risk: f64,
    pub(crate) regime: Regime,
    pub(crate) usage_sd: f64,
    pub(crate) usage_cv: f64,
    pub(crate) usage_skew: f64,
    pub(crate) efficiency: f64,
    pub(crate) labor_elasticity: f64,
    pub(crate) token_elasticity: f64,
    pub(crate) friction: f64,
    pub(crate) min_headcount: u64,
    pub(crate) max_headcount: Option<u64>,
    pub(crate) current_headcount: Option<u64>,
    pub(crate) current_tokens: Option<f64>,
    pub(crate) risk_model: RiskModel,
    pub(crate) shared_swing: f64,
    pub(crate) spend_cap: Option<f64>,
    pub(crate) usage_shape: Option<UsageShape>,
    pub(crate) seat_fee: f64,
    pub(crate) ranges: Ranges,
    pub(crate) year: Year,
}

impl Parameters {
    /// The paper's baseline. Everything but its budget and prices is also the default of format 1,
    /// so changing a value here would change what stored scenarios mean.
    pub(crate) const BASELINE: Self = Self {
        budget: 900_000.0,
        salary: 15_000.0,
        token_price: 300.0,
        overrun_risk: 0.05,
        regime: Regime::Fixed,
        usage_sd: 20.0,
        usage_cv: 1.1,
        usage_skew: 2.0,
        efficiency: 1.0,
        labor_elasticity: 0.6,
        token_elasticity: 0.4,
        friction: 0.008,
        min_headcount: 1,
        max_headcount: None,
        current_headcount: None,
        current_tokens: None,
        risk_model: RiskModel::CornishFisher,
        shared_swing: 0.0,
        spend_cap: None,
        usage_shape: None,
        seat_fee: 0.0,
        ranges: Ranges::NONE,
        year: Year::DEFAULT,
    };

    /// Without what only the year uses, so that changing that needs no new plan.
    pub(crate) fn for_the_month(&self) -> Self {
        Self {
            seat_fee: self.seat_fees(),
            year: Year::DEFAULT,
            ranges: Ranges { spend_growth: None, is_growth_supplied: false, ..self.ranges },
            ..self.clone()
        }
    }

    /// What one engineer adds to the payroll.
    pub(crate) fn head_cost(&self) -> f64 {
        self.salary + self.seat_fees()
    }

    /// The scenario's risk model if that applies a swing and a cap, or else the best one that does.
    /// A shape scales with the mean, so it does not describe a fixed spread.
    pub(crate) fn model_for_caps(&self) -> RiskModel {
        match (&self.usage_shape, self.regime) {
            _ if self.risk_model.applies_swing_and_cap() => self.risk_model,
            (Some(_), Regime::Proportional) => RiskModel::Observed,
            _ => RiskModel::Gamma,
        }
    }

    /// The risk models that the scenario has the inputs for.
    pub(crate) fn risk_models(&self) -> impl Iterator<Item = RiskModel> + use<> {
        let has_shape = self.usage_shape.is_some();
        RiskModel::all().filter(move |model| has_shape || *model != RiskModel::Observed)
    }

    pub(crate) fn output(&self, headcount: f64, tokens: f64) -> f64 {
        let exponent = self.returns_to_scale() * headcount.ln()
            + self.token_elasticity * tokens.ln()
            - self.friction * tokens;
        self.efficiency * exponent.exp()
    }

    /// The tokens per engineer at which output peaks.
    pub(crate) fn satiation(&self) -> f64 {
        self.token_elasticity / self.friction
    }

    /// The output gained when tokens double, before friction.
    pub(crate) fn doubling_gain(&self) -> f64 {
        (self.token_elasticity * LN_2).exp_m1()
    }

    pub(crate) fn returns_to_scale(&self) -> f64 {
        self.labor_elasticity + self.token_elasticity
    }

    /// The headcount that reaches `output` with these `tokens` each.
    pub(crate) fn headcount_for_output(&self, tokens: f64, output: f64) -> f64 {
        (output / self.output(1.0, tokens)).powf(1.0 / self.returns_to_scale())
    }

    /// The standard deviation of one engineer's month, when the mean is `tokens`.
    pub(crate) fn spread(&self, tokens: f64) -> f64 {
        match self.regime {
            Regime::Fixed => self.usage_sd,
            Regime::Proportional => self.usage_cv * tokens,
        }
    }

    /// The scenario at each corner of its guesses' ranges, with no cap. With no ranges, the values
    /// themselves are the only corner.
    pub(crate) fn corners(&self) -> Vec<Self> {
        let ends = |range: Option<Ends>, value: f64| range.map_or(vec![value], Vec::from);
        let elasticities =
            self.ranges.doubling_gain.map(|gains| gains.map(|gain| gain.ln_1p() / LN_2));
        let mut corners = Vec::new();
        for token_elasticity in ends(elasticities, self.token_elasticity) {
            for satiation in ends(self.ranges.satiation, self.satiation()) {
                for labor_elasticity in ends(self.ranges.labor_elasticity, self.labor_elasticity) {
                    corners.push(Self {
                        token_elasticity,
                        friction: token_elasticity / satiation,
                        labor_elasticity,
                        spend_cap: None,
                        ranges: Ranges::NONE,
                        ..self.clone()
                    });
                }
            }
        }
        corners
    }

    /// The same scenario with usage known in advance.
    pub(crate) fn certain(&self) -> Self {
        Self {
            usage_sd: 0.0,
            usage_cv: 0.0,
            shared_swing: 0.0,
            spend_cap: None,
            risk_model: RiskModel::CornishFisher,
            ..self.clone()
        }
    }

    pub(crate) fn tokens_past_satiation(&self) -> Option<f64> {
        self.current_tokens.filter(|tokens| *tokens > self.satiation() * (1.0 + 1e-9))
    }

    /// Whether there is a cap, and the risk model applies it.
    pub(crate) fn is_capped(&self) -> bool {
        self.spend_cap.is_some() && self.risk_model.applies_swing_and_cap()
    }

    pub(crate) fn has_swing_or_cap(&self) -> bool {
        self.shared_swing > 0.0 || self.spend_cap.is_some()
    }

    pub(crate) fn allows_headcount(&self, headcount: f64) -> bool {
        headcount >= self.min_headcount as f64
            && self.max_headcount.is_none_or(|most| headcount <= most as f64)
    }

    pub(crate) fn has_crossed_limits(&self) -> bool {
        self.max_headcount.is_some_and(|most| most < self.min_headcount)
    }

    pub(crate) fn today(&self) -> Option<(u64, f64)> {
        self.current_headcount.zip(self.current_tokens)
    }

    /// Whether there is a team of today's that uses AI, and so a year to work out.
    pub(crate) fn has_team(&self) -> bool {
        self.today().is_some_and(|(_, tokens)| tokens > 0.0)
    }

    /// Whether outputs under the two sets of parameters are on one scale.
    pub(crate) fn same_production(&self, other: &Self) -> bool {
        let production =
            |p: &Self| (p.efficiency, p.labor_elasticity, p.token_elasticity, p.friction);
        production(self) == production(other)
    }
}
