//! Warnings about a plan, each with what to do about it.

use super::NoChance;
use super::table::warnings;
use crate::text::number;

/// The inputs of a scenario that Cornish-Fisher takes no account of.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Ignored {
    Swing,
    Cap,
    Both,
}

impl Ignored {
    pub(crate) fn of(has_swing: bool, has_cap: bool) -> Option<Self> {
        match (has_swing, has_cap) {
            (false, false) => None,
            (true, false) => Some(Self::Swing),
            (false, true) => Some(Self::Cap),
            (true, true) => Some(Self::Both),
        }
    }
}

/// The headcount limit that holds a plan back.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Limit {
    Min,
    Max,
}

warnings! {
    /// Tokens and satiation are in MTok per engineer per month.
    enum PlanCaution using units;

    /// `model` would use the ignored inputs, and `chance` is the plan's overrun chance under it.
    IgnoredInput { ignored: Ignored, model: &'static str, chance: Result<f64, NoChance> }
    => "ignored-input", {
        let ignored = match ignored {
            Ignored::Swing => "shared_swing",
            Ignored::Cap => "spend_cap",
            Ignored::Both => "shared_swing and spend_cap",
        };
        let chance = match chance {
            Ok(chance) => {
                format!("this plan's overrun chance is {} a month", number::chance(*chance))
            }
            Err(reason) => reason.to_string(),
        };
        format!(
            "The Cornish-Fisher risk model ignores {ignored}. Under {model}, {chance}. Set \
             risk_model to {model} to plan for it."
        )
    };

    /// The free team is the best one without the limits.
    HeadcountLimit { limit: Limit, output: f64, free_headcount: u64, free_output: f64 }
    => "headcount-limit", {
        let limit = match limit {
            Limit::Min => "min_headcount",
            Limit::Max => "max_headcount",
        };
        format!(
            "{limit} costs {} of output: without it, {} would give {} instead of {}.",
            number::percent(1.0 - output / free_output),
            number::engineers(*free_headcount),
            number::output(*free_output),
            number::output(*output)
        )
    };

    Approximation { team_skew: f64, trusted_skew: f64 } => "approximation", format!(
        "The stated risk is rough: the team's bill has a skew of {}, and Cornish-Fisher is trusted \
         only up to {trusted_skew}. Check it with risk_model gamma or lognormal.",
        number::significant(*team_skew, 3)
    );

    ImpossibleMoments { cv: f64, least_skew: f64 } => "impossible-moments", format!(
        "No real usage looks like this: with a spread of {} times the mean, usage that is never \
         negative has a skew of at least {}. Raise usage_skew, or set risk_model to gamma.",
        number::significant(*cv, 2),
        number::significant(*least_skew, 3)
    );

    /// `excess` is a share of the budget.
    MeanOverBudget { excess: f64 } => "mean-over-budget", format!(
        "The average month is {} over the budget: most months fit, and rare ones are huge, so the \
         reserve is negative. Check the spread, lower overrun_risk or set a spend_cap.",
        number::percent(*excess)
    );

    PastSatiation { tokens: f64, satiation: f64 } => "past-satiation", format!(
        "Today's {} is past satiation ({}), which is a guess, and any advice to use less rests on \
         it alone. Unless people are drowning in AI output, raise it to {} or more.",
        units.show(*tokens),
        units.show(*satiation),
        units.rough(2.0 * tokens)
    );

    NearSatiation { satiation: f64, is_from_paper: bool } => "near-satiation", {
        let advice = if *is_from_paper {
            "That figure is the paper's, and people who run agents use hundreds: set your \
             own."
        } else {
            "Try half and double that."
        };
        format!(
            "The tokens rest on a guess: satiation, the {} past which more AI hurts, \
             decides them more than money does. {advice}",
            units.show(*satiation)
        )
    };

    Rounding { ideal_headcount: f64, ideal_tokens: f64, headcount: u64, tokens: f64 }
    => "rounding", format!(
        "Whole engineers move the tokens: the ideal is {} engineers at {}, and rounding to \
         {headcount} leaves {} each. A slightly larger budget can mean one more engineer and fewer \
         tokens.",
        number::fixed(*ideal_headcount, 2),
        units.show(*ideal_tokens),
        units.show(*tokens)
    );
}
