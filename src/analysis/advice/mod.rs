//! Too much AI or too little? The answer across the ranges of the guesses, and the break-even,
//! which needs no guess. Nothing is sampled; `docs/method-advice.md` says why corners are enough.

mod doubling;
mod losses;
mod safest;
#[cfg(test)]
mod tests;

use super::Progress;
use crate::model::{Ends, Parameters};
use crate::plan::{Corner, Current, NoPlan, PlanRange, Solution, corners};
use crate::risk::Bill;
use crate::scenario::Key;
use crate::warning::{AdviceCaution, Warning};
pub(crate) use doubling::Doubling;
pub(crate) use losses::LossAt;
pub(crate) use safest::Safest;
use safest::worst_loss;

/// The guesses that make the corners.
pub(crate) const GUESSES: [Key; 3] = [Key::DoublingGain, Key::Satiation, Key::LaborElasticity];

#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Verdict {
    More,
    Less,
    Depends,
}

#[derive(Clone, Debug)]
pub(crate) struct Advice {
    pub(crate) verdict: Option<Verdict>,
    pub(crate) best: PlanRange,
    pub(crate) safest: Safest,
    pub(crate) today: Option<Today>,
    /// The guesses that have a range.
    pub(crate) guesses: Vec<Guess>,
    /// The loss at each level of AI use, lowest level first.
    pub(crate) losses: Vec<LossAt>,
    pub(crate) warnings: Vec<Warning>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Today {
    pub(crate) headcount: u64,
    /// Mean MTok billed per engineer, after any cap.
    pub(crate) tokens: f64,
    /// The worst loss over the corners. `None` with no spend, or if no team fits at this use.
    pub(crate) worst_loss: Option<f64>,
    pub(crate) doubling: Doubling,
    /// The most tokens each that the budget allows this same team; `None` where it does not fit.
    pub(crate) room: Option<f64>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Guess {
    pub(crate) key: Key,
    pub(crate) ends: Ends,
    pub(crate) value: f64,
    /// The safest team's worst loss if this guess were known to equal its value.
    pub(crate) worst_loss_if_known: Option<f64>,
}

impl Advice {
    pub(crate) fn of(
        p: &Parameters,
        solution: &Solution,
        progress: Progress,
    ) -> Option<Result<Self, NoPlan>> {
        let corners =
            if solution.corners.is_empty() { corners(p) } else { Ok(solution.corners.clone()) };
        match corners {
            Ok(corners) => {
                let advice = Self::across(p, solution, &corners, progress);
                progress(1, 1).then(|| advice.ok_or(NoPlan::OutOfScale))
            }
            Err(failure) => Some(Err(failure)),
        }
    }

    fn across(
        p: &Parameters,
        solution: &Solution,
        corners: &[Corner],
        progress: Progress,
    ) -> Option<Self> {
        let (best, widest) = (PlanRange::of(corners)?, safest::widest(corners)?);
        let mut search = safest::Search::new(&widest);
        let safest = search.safest(corners)?;
        let today = solution.current.zip(Doubling::of(p));
        let today = today.map(|(now, doubling)| Today::of(now, doubling, corners, &mut search));

        let mut guesses = Vec::new();
        for (done, key) in GUESSES.into_iter().enumerate() {
            let Some((ends, value)) = p.range(key).zip(p.get(key)) else { continue };
            if !progress(done + 1, GUESSES.len() + 2) {
                return None;
            }
            let mut known = p.clone();
            known.put_range(key, [value; 2]);
            let safest =
                crate::plan::corners(&known).ok().and_then(|corners| search.safest(&corners));
            guesses.push(Guess {
                key,
                ends,
                value,
                worst_loss_if_known: safest.map(|it| it.worst_loss),
            });
        }

        let marked = [best.tokens[0], best.tokens[1], safest.tokens, solution.plan.tokens];
        let marked = marked
            .into_iter()
            .chain(today.map(|today| today.tokens))
            .filter(|tokens| *tokens > 0.0);
        Some(Self {
            verdict: today
                .filter(|_| p.ranges.are_about_ai())
                .map(|today| verdict(today.tokens, best)),
            losses: losses::around(marked.collect(), &widest, corners),
            warnings: cautions(p, solution).into_iter().flatten().map(Warning::from).collect(),
            best,
            safest,
            today,
            guesses,
        })
    }
}

fn verdict(tokens: f64, best: PlanRange) -> Verdict {
    match tokens {
        _ if tokens < best.tokens[0] => Verdict::More,
        _ if tokens > best.tokens[1] => Verdict::Less,
        _ => Verdict::Depends,
    }
}

impl Today {
    fn of(
        now: Current,
        doubling: Doubling,
        corners: &[Corner],
        search: &mut safest::Search,
    ) -> Self {
        let (p, Current { headcount, tokens, .. }) = (search.inputs, now);
        // The largest team at these tokens, so that unspent budget is not blamed on the mix.
        let largest = losses::largest_team(p, tokens).filter(|_| tokens > 0.0);
        Self {
            headcount,
            tokens,
            worst_loss: largest.map(|largest| worst_loss(corners, largest, tokens)),
            doubling,
            room: search.affordable(headcount),
        }
    }
}

fn cautions(p: &Parameters, solution: &Solution) -> [Option<AdviceCaution>; 3] {
    // A chance is accurate to only a few digits, so a team on the limit does not count as over.
    let is_over = |chance: &f64| *chance > p.overrun_risk * 1.001;
    let over_budget = solution.current.and_then(|today| today.overrun_risk).filter(is_over);
    let mean = p.today().map_or(0.0, |(headcount, tokens)| {
        Bill::unchecked(p, p.risk_model, headcount, tokens).mean()
    });
    [
        (!p.ranges.are_about_ai()).then_some(AdviceCaution::NoRanges),
        over_budget.map(|chance| AdviceCaution::OverBudget {
            chance,
            allowed: p.overrun_risk,
            on_average: mean > p.budget,
        }),
        p.spend_cap.map(|_| AdviceCaution::CapLeftOut),
    ]
}
