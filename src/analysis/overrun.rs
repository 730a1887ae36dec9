//! One team's monthly bill under each risk model, and what caps would do to it.

use serde::Serialize;

use super::frontier::Curve;
use super::{Progress, each};
use crate::math::round::spaced;
use crate::model::{Parameters, RiskModel};
use crate::plan::Plan;
use crate::risk::{Bill, CapCost, NoChance};
use crate::text::number::round_to;

/// The caps on offer, as multiples of an engineer's mean demand.
const CAP_MULTIPLES: [f64; 5] = [1.5, 2.0, 3.0, 5.0, 8.0];
const CURVE_POINTS: usize = 72;

/// The team whose risk is in question.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Subject {
    pub(crate) role: Role,
    pub(crate) headcount: u64,
    /// The billed mean; unused for today's team, which is known by its demand.
    pub(crate) tokens: f64,
    /// The mean demand before the cap; unused for a given team, which is known by its billed mean.
    pub(crate) demand: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    Plan,
    Today,
    Given,
}

/// A month's bill, payroll included, under one model.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Outlook {
    #[serde(skip)]
    pub(crate) chance: f64,
    pub(crate) typical: f64,
    pub(crate) one_in_20: f64,
    pub(crate) one_in_100: f64,
    pub(crate) mean_overshoot: Option<f64>,
    /// The chance of at least one overrun in twelve independent months.
    pub(crate) within_a_year: f64,
}

/// The same demand under one cap, or none.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct CapOption {
    pub(crate) spend_cap: Option<f64>,
    #[serde(flatten)]
    pub(crate) cost: CapCost,
    pub(crate) overrun_risk: f64,
    /// How much less must be held back for heavy months than with no cap.
    pub(crate) buffer_freed: f64,
    pub(crate) engineers_freed: f64,
    /// The money that the cap takes off the mean bill.
    pub(crate) saved: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct OverrunStudy {
    pub(crate) subject: Subject,
    /// The billed mean.
    pub(crate) tokens: f64,
    pub(crate) outlooks: Vec<(RiskModel, Result<Outlook, NoChance>)>,
    /// (bill, relative likelihood) under the scenario's model; empty for a bill that never varies.
    pub(crate) curve: Curve,
    /// The risk model for `caps`. Cornish-Fisher has no cap, so gamma or the shape stands in.
    pub(crate) cap_model: RiskModel,
    /// Tightest first, and no cap last.
    pub(crate) caps: Vec<CapOption>,
}

impl Subject {
    pub(crate) fn plan(plan: &Plan) -> Self {
        Self {
            role: Role::Plan,
            headcount: plan.headcount,
            tokens: plan.tokens,
            demand: plan.demand,
        }
    }

    pub(crate) fn today(p: &Parameters) -> Option<Self> {
        p.today().map(|(headcount, tokens)| Self {
            role: Role::Today,
            headcount,
            tokens,
            demand: tokens,
        })
    }

    pub(crate) fn bill<'a>(
        &self,
        p: &'a Parameters,
        model: RiskModel,
    ) -> Result<Bill<'a>, NoChance> {
        let by_demand = || Bill::from_demand(p, model, self.headcount, self.demand);
        let by_bill = || Bill::from_billed(p, model, self.headcount, self.tokens);
        match self.role {
            Role::Today => by_demand(),
            // Close to a cap, the billed mean no longer tells what the demand was.
            Role::Plan if model == p.risk_model => by_demand(),
            Role::Plan if p.risk_model.applies_swing_and_cap() => {
                by_bill().or_else(|_| by_demand())
            }
            Role::Plan | Role::Given => by_bill(),
        }
    }
}

impl OverrunStudy {
    pub(crate) fn of(p: &Parameters, subject: Subject, progress: Progress) -> Option<Self> {
        let stage = |stage: usize| {
            move |done: usize, total: usize| progress(stage * 100 + done * 100 / total, 300)
        };
        let outlooks = each(p.risk_models().collect::<Vec<_>>().into_iter(), &stage(0), |model| {
            (model, subject.bill(p, model).map(outlook))
        })?;
        let own = subject.bill(p, p.risk_model).ok();
        let curve = own.map_or(Some(Vec::new()), |bill| curve(bill, p.budget, &stage(1)))?;
        let cap_model = p.model_for_caps();
        let demand = subject.bill(p, cap_model).map_or(subject.tokens, |bill| bill.demand);
        let caps = caps(p, cap_model, subject.headcount, demand, &stage(2))?;
        let tokens = own
            .filter(|_| subject.role == Role::Today)
            .map_or(subject.tokens, |bill| bill.tokens());
        Some(Self { subject, tokens, outlooks, curve, cap_model, caps })
    }

    pub(crate) fn outlook(&self, model: RiskModel) -> Option<&Outlook> {
        self.outlooks.iter().find(|(own, _)| *own == model)?.1.as_ref().ok()
    }

    /// The row of the scenario's own cap, where it has one that the team can live under.
    pub(crate) fn own_cap(&self, p: &Parameters) -> Option<&CapOption> {
        self.outlook(self.cap_model)?;
        self.caps
            .iter()
            .find(|option| option.spend_cap.is_some() && option.spend_cap == p.spend_cap)
    }
}

fn outlook(bill: Bill) -> Outlook {
    let chance = bill.overrun_chance();
    Outlook {
        chance,
        typical: bill.upper_quantile(0.5),
        one_in_20: bill.upper_quantile(0.05),
        one_in_100: bill.upper_quantile(0.01),
        mean_overshoot: bill.mean_overshoot(),
        within_a_year: -(12.0 * (-chance).ln_1p()).exp_m1() + 0.0,
    }
}

fn curve(bill: Bill, budget: f64, progress: Progress) -> Option<Curve> {
    let (least, most) = (bill.upper_quantile(0.9995), bill.upper_quantile(0.002));
    if most - least <= 1e-9 * most {
        return Some(Vec::new());
    }
    let most = most.max(budget.min(most + (most - least)));
    let edges: Vec<f64> = spaced(least, most, CURVE_POINTS + 1).collect();
    let tails = each(edges.iter(), progress, |edge| bill.chance_above(*edge))?;
    let strip =
        |at: usize| (edges[at].midpoint(edges[at + 1]), (tails[at] - tails[at + 1]).max(0.0));
    Some((0..CURVE_POINTS).map(strip).collect())
}

fn caps(
    p: &Parameters,
    model: RiskModel,
    headcount: u64,
    demand: f64,
    progress: Progress,
) -> Option<Vec<CapOption>> {
    let spend = demand * p.token_price;
    let offered = CAP_MULTIPLES.map(|multiple| round_to(multiple * spend, 2));
    let is_distinct =
        |cap: &f64| cap.is_normal() && p.spend_cap.is_none_or(|own| (cap / own - 1.0).abs() > 0.08);
    let mut amounts: Vec<f64> =
        offered.into_iter().filter(is_distinct).chain(p.spend_cap).collect();
    amounts.sort_by(f64::total_cmp);
    let caps: Vec<Option<f64>> = amounts.into_iter().map(Some).chain([None]).collect();

    let rows = each(caps.into_iter(), progress, |spend_cap| {
        let capped = Parameters { spend_cap, ..p.clone() };
        let bill = Bill::from_demand(&capped, model, headcount, demand).ok()?;
        let cost = bill.cap_cost().unwrap_or(CapCost { capped_share: 0.0, blocked_share: 0.0 });
        Some((
            spend_cap,
            cost,
            bill.overrun_chance(),
            bill.upper_quantile(p.overrun_risk) - bill.mean(),
        ))
    })?;
    let Some(&Some((.., uncapped_buffer))) = rows.last() else { return Some(Vec::new()) };
    let option = |(spend_cap, cost, overrun_risk, buffer): (Option<f64>, CapCost, f64, f64)| {
        let buffer_freed = uncapped_buffer - buffer;
        CapOption {
            spend_cap,
            cost,
            overrun_risk,
            buffer_freed,
            engineers_freed: buffer_freed / p.head_cost(),
            saved: cost.blocked_share * spend * headcount as f64,
        }
    };
    Some(rows.into_iter().flatten().map(option).collect())
}
