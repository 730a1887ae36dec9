//! The best team under a named distribution if engineers came in fractions. A plan's tokens jump
//! whenever its headcount does, and this is the curve that they jump about.

use super::{Plan, Point};
use crate::math::root;
use crate::model::Parameters;
use crate::risk::Bill;

/// The token bill is worked out at this step in the logarithm of demand, on each side.
const STEP: f64 = 0.15;
/// A fit is followed this many steps from its middle, and then made afresh.
const REACH: f64 = 4.0;
/// The quantile's tolerance, in standard deviations. It moves the curve less than a chart shows.
const SLACK: f64 = 2e-4;
const MOST_FITS: usize = 12;
/// Enough golden sections to find the demand to five digits.
const ROUNDS: usize = 26;
/// How the bill grows with the team is taken over this share of the team, or one engineer.
const TEAM_STEP: f64 = 0.05;
/// A fractional team can only beat the plan, so less than this share of its output means a bad fit.
const MIN_OUTPUT_SHARE: f64 = 0.999;

/// Under a cap, a smaller team's bill has spikes that no parabola follows.
const LEAST_CAPPED_TEAM: u64 = 10;
/// Where a step down in demand leaves this share of the tokens, the cap alone decides them.
const HELD_BY_THE_CAP: f64 = 0.99;
/// The curve passes within an engineer of the plan. A point farther off than this, and a hundredth
/// of the team, is another peak.
const NEAR_THE_PLAN: f64 = 1.2;

/// `None` where the bill is too uneven to fit. The point ignores the limits on the team.
pub(crate) fn smooth_optimum(p: &Parameters, plan: &Plan) -> Option<Point> {
    let tokens = |demand: f64| Bill::unchecked(p, p.risk_model, plan.headcount, demand).tokens();
    let is_held = tokens(plan.demand / STEP.exp()) > HELD_BY_THE_CAP * plan.tokens;
    if is_held || (p.is_capped() && plan.headcount < LEAST_CAPPED_TEAM) {
        return None;
    }
    let (n, most) = (plan.headcount as f64, p.satiation().ln());
    let mut middle = plan.demand.ln();

    for _ in 0..MOST_FITS {
        let fit = Fit::around(p, plan.headcount, middle)?;
        let loss = |log: f64| fit.point(log).map_or(f64::INFINITY, |point| -point.output);
        let ends = [-REACH, REACH].map(|steps| (middle + steps * STEP).min(most));
        let inside = root::golden_section_min(loss, ends[0], ends[1], ROUNDS).0;
        let best = if loss(ends[1]) <= loss(inside) { ends[1] } else { inside };
        if (best - middle).abs() <= STEP {
            return fit.point(best).filter(|point| {
                let is_near = (point.headcount - n).abs() <= NEAR_THE_PLAN + n / 100.0;
                is_near && point.output >= MIN_OUTPUT_SHARE * plan.output
            });
        }
        middle = best;
    }
    None
}

/// The logarithm of the token bill that is passed at the allowed risk.
fn log_bill(p: &Parameters, headcount: u64, demand: f64) -> Option<f64> {
    let bill = Bill::from_demand(p, p.risk_model, headcount, demand).ok()?;
    Some((bill.quantile_within(p.overrun_risk, SLACK) - bill.payroll()).max(f64::MIN_POSITIVE).ln())
}

/// The token bill near one team: a parabola in the logarithm of demand, times a power of headcount.
struct Fit<'a> {
    inputs: &'a Parameters,
    headcount: u64,
    middle: f64,
    /// A step below the middle, at it, and a step above.
    log_bills: [f64; 3],
    power: f64,
}

impl<'a> Fit<'a> {
    fn around(p: &'a Parameters, headcount: u64, middle: f64) -> Option<Self> {
        let at = |steps: f64| log_bill(p, headcount, (middle + steps * STEP).exp());
        let log_bills = [at(-1.0)?, at(0.0)?, at(1.0)?];
        let larger = headcount + ((TEAM_STEP * headcount as f64) as u64).max(1);
        let power = (log_bill(p, larger, middle.exp())? - log_bills[1])
            / (larger as f64 / headcount as f64).ln();
        Some(Self { inputs: p, headcount, middle, log_bills, power })
    }

    /// As many engineers as the budget carries at this demand.
    fn point(&self, log_demand: f64) -> Option<Point> {
        let (p, [below, at, above]) = (self.inputs, self.log_bills);
        let x = (log_demand - self.middle) / STEP;
        let bill =
            (at + x * (above - below) / 2.0 + x * x * (above + below - 2.0 * at) / 2.0).exp();
        let excess = |n: f64| {
            n * p.head_cost() + bill * (n / self.headcount as f64).powf(self.power) - p.budget
        };
        let headcount = root::find_root(excess, 0.0, 2.0 * p.budget / p.head_cost(), 1e-12)?;
        let tokens = Bill::unchecked(p, p.risk_model, self.headcount, log_demand.exp()).tokens();
        Some(Point { headcount, tokens, output: p.output(headcount, tokens) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::optimum;
    use crate::plan::Planner;
    use crate::testing::{assert_close, baseline, team};

    fn smooth(p: &Parameters) -> Point {
        smooth_optimum(p, &Planner::new(p).plan().unwrap()).unwrap()
    }

    #[test]
    fn with_no_spread_it_is_the_papers_optimum() {
        for settings in ["", "budget=100k", "token_price=4", "token_price=0", "budget=50M"] {
            let p = baseline(&format!("risk_model=gamma usage_sd=0 {settings}"));
            let (got, want) = (smooth(&p), optimum(&p).unwrap());
            assert_close(got.headcount, want.headcount, 1e-4);
            assert_close(got.tokens, want.tokens, 1e-4);
        }
    }

    #[test]
    fn it_is_near_the_papers_optimum_where_that_has_the_right_skew() {
        // Gamma usage with a spread equal to its mean has a skew of 2.
        let p = baseline("risk_model=gamma regime=proportional usage_cv=1 usage_skew=2");
        let (got, want) = (smooth(&p), optimum(&p).unwrap());
        assert_close(got.headcount, want.headcount, 1e-3);
        assert_close(got.tokens, want.tokens, 2e-3);
    }

    #[test]
    fn it_has_none_of_the_plans_teeth() {
        for (p, salaries) in [
            (baseline("risk_model=gamma shared_swing=20% spend_cap=15k"), 1.5),
            (baseline("risk_model=lognormal"), 1.5),
            (team("risk_model=gamma shared_swing=20% spend_cap=3000"), 1.1),
            (team("risk_model=gamma budget=200k"), 1.1),
        ] {
            // Across a whole tooth, in eight steps.
            let step = salaries * p.salary / 8.0;
            let richer = (0..=8).map(|steps| Parameters {
                budget: p.budget + f64::from(steps) * step,
                ..p.clone()
            });
            let tokens: Vec<f64> = richer.map(|p| smooth(&p).tokens).collect();
            for three in tokens.windows(3) {
                assert_close(three[1], three[0].midpoint(three[2]), 3e-3);
            }
        }
    }
}
