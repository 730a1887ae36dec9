//! The budget constraint in its Cornish-Fisher form, for both regimes at once.
//!
//! With the spread written as `sd + cv·T`, one term of which is zero, a team costs
//! `N·S + N·P·T + P·(sd + cv·T)·(z·√N + γ·(z² − 1)/6)`.

use super::{Parameters, Regime};
use crate::math::special::{LEAST_CHANCE, normal_tail, normal_upper_quantile};

/// Whether `cost` is within `budget`, allowing for rounding error: twelve salaries of 8,333.33 fit
/// in 99,999.96.
pub(crate) fn fits(cost: f64, budget: f64) -> bool {
    cost <= budget * (1.0 + 8.0 * f64::EPSILON)
}

pub(crate) struct Frontier<'a> {
    pub(super) inputs: &'a Parameters,
    pub(super) sd: f64,
    pub(super) cv: f64,
    pub(crate) z: f64,
    /// `γ·(z² − 1)/6`, negative when the allowed risk is above 15.87%.
    pub(super) skew_term: f64,
}

impl<'a> Frontier<'a> {
    pub(crate) fn new(inputs: &'a Parameters) -> Self {
        let z = normal_upper_quantile(inputs.overrun_risk);
        let (sd, cv) = match inputs.regime {
            Regime::Fixed => (inputs.usage_sd, 0.0),
            Regime::Proportional => (0.0, inputs.usage_cv),
        };
        Self { inputs, sd, cv, z, skew_term: inputs.usage_skew * (z * z - 1.0) / 6.0 }
    }

    /// One engineer's standard deviation, in money.
    pub(crate) fn money_spread(&self, tokens: f64) -> f64 {
        self.inputs.token_price * (self.sd + self.cv * tokens)
    }

    pub(crate) fn risk_buffer(&self, headcount: f64, tokens: f64) -> f64 {
        self.z * self.money_spread(tokens) * headcount.sqrt()
    }

    pub(crate) fn skew_tax(&self, tokens: f64) -> f64 {
        // Adding zero turns -0 into 0.
        self.skew_term * self.money_spread(tokens) + 0.0
    }

    /// Tokens, buffer and skew tax together: the token bill that is passed at the allowed risk.
    pub(crate) fn token_bill(&self, headcount: f64, tokens: f64) -> f64 {
        headcount * self.inputs.token_price * tokens
            + self.risk_buffer(headcount, tokens)
            + self.skew_tax(tokens)
    }

    /// Whether the expansion has broken down here, and says that tokens cost nothing or less.
    pub(crate) fn breaks_down(&self, headcount: f64, tokens: f64) -> bool {
        self.money_spread(tokens) > 0.0 && self.token_bill(headcount, tokens) <= 0.0
    }

    /// The budget that `headcount` engineers need before their first token.
    pub(crate) fn entry_budget(&self, headcount: f64) -> f64 {
        headcount * self.inputs.head_cost() + self.token_bill(headcount, 0.0)
    }

    /// What one more MTok each adds to the cost.
    pub(super) fn token_slope(&self, root_headcount: f64) -> f64 {
        let x = root_headcount;
        self.inputs.token_price * (x * x + self.cv * (self.z * x + self.skew_term))
    }

    /// The most tokens each that the budget allows, satiation aside; infinite when they are free.
    pub(crate) fn affordable_tokens(&self, headcount: f64) -> Option<f64> {
        let entry = self.entry_budget(headcount);
        let slope = self.token_slope(headcount.sqrt());
        if slope <= 0.0 {
            return fits(entry, self.inputs.budget).then_some(f64::INFINITY);
        }
        Some((self.inputs.budget - entry) / slope).filter(|tokens| *tokens > 0.0)
    }

    /// The real-valued headcount that spends the whole budget at these `tokens` each.
    pub(crate) fn affordable_headcount(&self, tokens: f64) -> f64 {
        self.root_headcount(tokens).powi(2)
    }

    /// The root of the constraint as a quadratic in √N, in the form that cancels no digits.
    pub(super) fn root_headcount(&self, tokens: f64) -> f64 {
        let per_head = self.inputs.head_cost() + self.inputs.token_price * tokens;
        let buffer = self.z * self.money_spread(tokens);
        let left = self.inputs.budget - self.skew_tax(tokens);
        if left <= 0.0 {
            return 0.0;
        }
        2.0 * left / (buffer + (buffer * buffer + 4.0 * per_head * left).sqrt())
    }

    /// The chance that this team's month costs more than `limit`: the constraint solved for z on
    /// its rising branch.
    pub(crate) fn chance_above(&self, headcount: f64, tokens: f64, limit: f64) -> f64 {
        let payroll = headcount * self.inputs.head_cost();
        let mean = payroll + headcount * self.inputs.token_price * tokens;
        let spread = self.money_spread(tokens);
        if !fits(payroll, limit) || spread == 0.0 {
            return if fits(mean, limit) { 0.0 } else { 1.0 };
        }
        let curve = self.inputs.usage_skew / 6.0;
        let room = (limit - mean) / spread + curve;
        let z = 2.0 * room / (headcount.sqrt() + (headcount + 4.0 * curve * room).sqrt());
        if z.is_nan() {
            return if room > 0.0 { 0.0 } else { 1.0 };
        }
        normal_tail(z).max(LEAST_CHANCE)
    }
}
