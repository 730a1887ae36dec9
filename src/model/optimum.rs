//! The continuous optimum: where an equal-output curve touches the frontier.

use serde::Serialize;

use super::{Frontier, Parameters};
use crate::math::{root, round::spaced};

/// Points scanned where the frontier may hold more than one peak.
const SCAN_POINTS: usize = 400;
/// The secant method gets this many steps before the bracketed search takes over.
const SECANT_STEPS: usize = 6;

/// The paper's optimum: a real-valued headcount, with no headcount limits.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Optimum {
    /// Engineers, not rounded.
    pub headcount: f64,
    /// Mean MTok per engineer per month.
    pub tokens: f64,
    /// The output index.
    pub output: f64,
    /// Output gained per extra unit of money.
    pub shadow_price: f64,
    /// The bordered Hessian's determinant, positive at a maximum.
    pub hessian: f64,
    /// Output per extra engineer, at the same tokens each.
    pub marginal_headcount: f64,
    /// Output per extra MTok for every engineer.
    pub marginal_tokens: f64,
    /// How much one more engineer raises `marginal_tokens`.
    pub cross_partial: f64,
}

/// The continuous optimum under the Cornish-Fisher constraint, whatever the scenario's
/// `risk_model`. `None` when that constraint leaves nothing to spend.
pub fn optimum(parameters: &Parameters) -> Option<Optimum> {
    let frontier = Frontier::new(parameters);
    if frontier.may_have_two_peaks() {
        return peaks(&frontier).into_iter().max_by(|a, b| a.output.total_cmp(&b.output));
    }
    frontier.only_peak()
}

pub(crate) fn deterministic(parameters: &Parameters) -> Option<Optimum> {
    optimum(&parameters.certain())
}

/// Every local maximum of output along the frontier.
pub(crate) fn peaks(frontier: &Frontier) -> Vec<Optimum> {
    if !frontier.may_have_two_peaks() {
        return frontier.only_peak().into_iter().collect();
    }
    let p = frontier.inputs;
    let satiation = p.satiation();
    // Below this, more tokens are always worth their cost.
    let smallest_team = frontier.root_headcount(0.0).min(frontier.root_headcount(satiation));
    let dearest = p.token_price * (1.0 + frontier.cv * frontier.z / smallest_team);
    let least = p.token_elasticity / (p.friction + p.returns_to_scale() * dearest / p.head_cost());
    let grid: Vec<(f64, f64)> = spaced((least / 2.0).ln(), satiation.ln(), SCAN_POINTS - 1)
        .take(SCAN_POINTS - 2)
        .map(f64::exp)
        .chain([satiation])
        .map(|tokens| (tokens, frontier.first_order_condition(tokens)))
        .collect();
    grid.windows(2)
        .filter(|pair| pair[0].1 > 0.0 && pair[1].1 <= 0.0)
        .filter_map(|pair| {
            root::find_root_from(|t| frontier.first_order_condition(t), pair[0], pair[1], 0.0)
        })
        .filter_map(|tokens| frontier.optimum_at(tokens))
        .collect()
}

impl Frontier<'_> {
    /// A negative skew tax that grows with tokens voids the concavity argument in `docs/method-plan.md`.
    fn may_have_two_peaks(&self) -> bool {
        self.cv > 0.0 && self.skew_term < 0.0 && self.inputs.token_price > 0.0
    }

    fn only_peak(&self) -> Option<Optimum> {
        let p = self.inputs;
        if p.token_price == 0.0 {
            return self.optimum_at(p.satiation());
        }
        if self.skew_tax(0.0) >= p.budget {
            return None;
        }
        let search = || {
            root::find_root(|tokens| self.first_order_condition(tokens), 0.0, p.satiation(), 1e-14)
        };
        self.optimum_at(self.tokens_by_secant().or_else(search)?)
    }

    /// The root of [`Self::first_order_condition`] by a short cut: the secant method on a nearly straight line.
    fn tokens_by_secant(&self) -> Option<f64> {
        let satiation = self.inputs.satiation();
        let mut before = (
            satiation / 2.0,
            self.best_tokens_at_same_headcount(satiation / 2.0)? - satiation / 2.0,
        );
        let mut tokens = before.0 + before.1;
        for _ in 0..SECANT_STEPS {
            let residual = self.best_tokens_at_same_headcount(tokens)? - tokens;
            if residual.abs() <= 1e-13 * tokens {
                return Some((tokens + residual).min(satiation));
            }
            let step = residual * (tokens - before.0) / (before.1 - residual);
            (before, tokens) = ((tokens, residual), tokens + step);
        }
        None
    }

    /// The first-order condition solved for the tokens, with the headcount held at what `tokens`
    /// afford. That makes it a quadratic, whose root the headcount barely moves.
    fn best_tokens_at_same_headcount(&self, tokens: f64) -> Option<f64> {
        let (p, x) = (self.inputs, self.root_headcount(tokens));
        let level = x * (x * p.head_cost() + 0.5 * self.z * p.token_price * self.sd);
        let rise = p.token_elasticity * x * p.token_price * (x + 0.5 * self.z * self.cv);
        let linear = p.friction * level + p.returns_to_scale() * self.token_slope(x) - rise;
        let square = linear * linear + 4.0 * p.friction * level * rise;
        let best = 2.0 * p.token_elasticity * level / (linear + square.sqrt());
        (square.is_normal() && best.is_normal() && tokens > 0.0).then_some(best)
    }

    /// Positive where trading engineers for tokens along the frontier raises output.
    fn first_order_condition(&self, tokens: f64) -> f64 {
        let p = self.inputs;
        let x = self.root_headcount(tokens);
        let per_head = p.head_cost() + p.token_price * tokens;
        let team_slope = x * (x * per_head + 0.5 * self.z * self.money_spread(tokens));
        // Written so that it is exactly zero at satiation.
        let appetite = p.friction * (p.satiation() - tokens);
        appetite * team_slope - p.returns_to_scale() * tokens * self.token_slope(x)
    }

    fn optimum_at(&self, tokens: f64) -> Option<Optimum> {
        let p = self.inputs;
        let x = self.root_headcount(tokens);
        let n = if p.token_price == 0.0 { p.budget / p.head_cost() } else { x * x };
        let (scale, output) = (p.returns_to_scale(), p.output(n, tokens));

        let buffer_slope = self.z * self.money_spread(tokens) / (2.0 * x);
        let cost_n = p.head_cost() + p.token_price * tokens + buffer_slope;
        let cost_t = self.token_slope(x);
        let cost_nn = -buffer_slope / (2.0 * n);
        let cost_nt = p.token_price * (1.0 + self.cv * self.z / (2.0 * x));

        let marginal_headcount = output * scale / n;
        let shadow_price = marginal_headcount / cost_n;
        // Equal to Q·(β/T − λ) here, and keeps its digits close to satiation.
        let marginal_tokens = shadow_price * cost_t;
        let cross_partial = marginal_tokens * scale / n;
        let output_nn = marginal_headcount * (scale - 1.0) / n;
        let output_tt =
            output * ((marginal_tokens / output).powi(2) - p.token_elasticity / tokens.powi(2));
        let hessian = 2.0 * cost_n * cost_t * (cross_partial - shadow_price * cost_nt)
            - cost_n * cost_n * output_tt
            - cost_t * cost_t * (output_nn - shadow_price * cost_nn);

        let usable = output > 0.0 && output.is_finite() && hessian.is_finite();
        usable.then_some(Optimum {
            headcount: n,
            tokens,
            output,
            shadow_price,
            hessian,
            marginal_headcount,
            marginal_tokens,
            cross_partial,
        })
    }
}
