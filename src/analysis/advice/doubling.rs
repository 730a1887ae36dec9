//! What doubling today's AI use would cost, and what it might give. It needs no plan.

use std::f64::consts::LN_2;

use crate::model::{Ends, Parameters};
use crate::risk::Bill;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Doubling {
    /// What an engineer is billed in a month, after any cap.
    pub(crate) spend: f64,
    /// AI's share of what the team costs.
    pub(crate) break_even_gain: f64,
    /// What doubling the tokens does to output, friction included. `None` with no use.
    pub(crate) net_gain: Option<Ends>,
}

impl Doubling {
    /// `None` without today's team.
    pub(crate) fn of(p: &Parameters) -> Option<Self> {
        let (headcount, demand) = p.today()?;
        let tokens = Bill::unchecked(p, p.risk_model, headcount, demand).tokens();
        let net_gain = |p: &Parameters| (p.token_elasticity * LN_2 - p.friction * tokens).exp_m1();
        let gains: Vec<f64> = p.corners().iter().map(net_gain).collect();
        let [least, most] = [f64::min, f64::max].map(|pick| gains.iter().copied().reduce(pick));
        let spend = p.token_price * tokens;
        Some(Self {
            spend,
            break_even_gain: spend / (p.head_cost() + spend),
            net_gain: least.zip(most).map(Into::into).filter(|_| tokens > 0.0),
        })
    }
}
