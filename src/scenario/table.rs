//! The parameter table. The file reader, the editor, `--set`, sweeps and sensitivity all read it,
//! so a new parameter is one row.

use std::f64::consts::LN_2;

use super::field::{Field, field};
use super::key::Key;
use super::spec::{Kind, Need, Range, Spec};
use crate::model::{Parameters, Regime, RiskModel};

const NOT_NEGATIVE: Range = Range::Within(0.0, f64::MAX);
const HEADCOUNT: Range = Range::Within(1.0, 1e9);

/// The defaults for whatever a row leaves out.
const USUAL: Spec = Spec {
    name: "",
    label: "",
    symbol: "",
    aliases: &[],
    format: 1,
    kind: Kind::Number,
    need: Need::Defaulted,
    range: NOT_NEGATIVE,
    step: (0.0, 1.0),
    help: "",
    hint: "",
    idle: |_| None,
    field: field!(budget),
};

fn needs_named_model(p: &Parameters) -> Option<&'static str> {
    (!p.risk_model.applies_swing_and_cap()).then_some("the paper's risk model ignores it")
}

fn unless_observed(p: &Parameters) -> Option<&'static str> {
    (p.risk_model == RiskModel::Observed).then_some("the observed shape sets the spread")
}

/// A key without a row does not compile.
macro_rules! table {
    ($($key:ident => $spec:expr,)*) => {
        pub(super) const KEYS: &[Key] = &[$(Key::$key),*];

        pub(super) fn spec(key: Key) -> &'static Spec {
            match key { $(Key::$key => &const { $spec },)* }
        }
    };
}

// In the order in which keys are written to files and to JSON.
table! {
    Budget => Spec {
        name: "budget",
        label: "Monthly budget",
        symbol: "B",
        aliases: &["yearly budget"],
        kind: Kind::Money,
        need: Need::Required,
        range: Range::Positive,
        step: (0.01, 0.01),
        help: "All that you may spend, on payroll and tokens together.",
        hint: "money a month, or a year as in 29.5M/yr",
        field: field!(budget),
        ..USUAL
    },
    Salary => Spec {
        name: "salary",
        label: "Engineer cost",
        symbol: "S",
        aliases: &["wage", "pay", "labor cost"],
        kind: Kind::Money,
        need: Need::Required,
        range: Range::Positive,
        step: (0.025, 0.01),
        help: "One engineer's pay and overhead, with seat fees included, unless given apart.",
        hint: "money a month, or a year as in 225k/yr",
        field: field!(salary),
        ..USUAL
    },
    TokenPrice => Spec {
        name: "token_price",
        label: "Price per MTok",
        symbol: "P",
        aliases: &["P_t", "Pt", "unit price"],
        kind: Kind::Price,
        need: Need::Required,
        range: NOT_NEGATIVE,
        step: (0.025, 0.01),
        help: "What a million tokens (MTok) cost: last month's bill divided by its MTok.",
        hint: "money per MTok; 0.3 to 0.9 for agents, 300 in the paper",
        field: field!(token_price),
        ..USUAL
    },
    OverrunRisk => Spec {
        name: "overrun_risk",
        label: "Overrun risk",
        symbol: "ε",
        aliases: &["epsilon", "ϵ", "z", "risk tolerance", "chance constraint", "budget breach"],
        kind: Kind::Share,
        range: Range::Within(1e-6, 0.5),
        step: (0.1, 1e-6),
        help: "The chance you accept that a month passes the budget. 5% is 1 month in 20.",
        hint: "per month; often 1% to 10%",
        field: field!(overrun_risk),
        ..USUAL
    },
    Regime => Spec {
        name: "regime",
        label: "Spread type",
        aliases: &["exogenous volatility", "dispersion regime"],
        kind: Kind::Choice,
        help: "As average use grows, does its spread stay fixed, or grow in proportion?",
        hint: "fixed or proportional; importing usage can tell",
        idle: unless_observed,
        field: field!(regime),
        ..USUAL
    },
    UsageSd => Spec {
        name: "usage_sd",
        label: "Spread, fixed",
        symbol: "σ",
        aliases: &["sigma", "volatility", "token volatility", "standard deviation", "variance", "dispersion"],
        kind: Kind::Tokens,
        range: NOT_NEGATIVE,
        step: (0.05, 0.1),
        help: "How far one engineer's month strays from the average (standard deviation).",
        hint: "MTok; often 1 to 2 times average use",
        idle: |p| unless_observed(p).or((p.regime != Regime::Fixed).then_some("the spread type is proportional")),
        field: field!(usage_sd),
        ..USUAL
    },
    UsageCv => Spec {
        name: "usage_cv",
        label: "Spread, ratio",
        symbol: "c",
        aliases: &["cv", "coefficient of variation", "proportional volatility"],
        kind: Kind::Number,
        range: NOT_NEGATIVE,
        step: (0.025, 0.05),
        help: "How far one engineer's month strays from the average, as a multiple of it.",
        hint: "times average use; often 0.75 to 2.5",
        idle: |p| unless_observed(p).or((p.regime == Regime::Fixed).then_some("the spread type is fixed")),
        field: field!(usage_cv),
        ..USUAL
    },
    UsageSkew => Spec {
        name: "usage_skew",
        label: "Skew",
        symbol: "γ",
        aliases: &["gamma", "gamma_1", "gamma1", "γ_1", "γ1", "γ₁", "skewness", "skew tax", "deadweight", "heavy tail"],
        kind: Kind::Number,
        range: NOT_NEGATIVE,
        step: (0.05, 0.1),
        help: "How lopsided use is: 0 is even; more means that a few months are enormous.",
        hint: "no unit; often 1.5 to 7",
        idle: |p| (!p.risk_model.has_closed_form()).then_some("the risk model sets the skew"),
        field: field!(usage_skew),
        ..USUAL
    },
    DoublingGain => Spec {
        name: "doubling_gain",
        label: "Doubling gain",
        symbol: "2^β-1",
        kind: Kind::Share,
        need: Need::HandleFor(Key::TokenElasticity),
        range: Range::Fraction,
        step: (0.0, 0.01),
        help: "The output gained when AI use doubles, before review load bites. A guess.",
        hint: "8% to 28% in studies; a range is 1%..25%",
        field: Field {
            get: |p| p.doubling_gain().into(),
            put: |p, gain| p.token_elasticity = gain.number().map_or(0.0, f64::ln_1p) / LN_2,
        },
        ..USUAL
    },
    Satiation => Spec {
        name: "satiation",
        label: "Satiation",
        symbol: "β/λ",
        aliases: &["T_sat", "Tsat", "beta/lambda", "satiation point", "satiation threshold", "cognitive saturation"],
        kind: Kind::Tokens,
        need: Need::HandleFor(Key::Friction),
        range: Range::Positive,
        step: (0.025, 0.01),
        help: "The use at which an engineer drowns in AI output, and more hurts. A guess.",
        hint: "a month each; a range is $600..$15k",
        field: Field {
            get: |p| p.satiation().into(),
            put: |p, tokens| p.friction = p.token_elasticity / tokens.number().unwrap_or(0.0),
        },
        ..USUAL
    },
    TokenElasticity => Spec {
        name: "token_elasticity",
        label: "Token payoff",
        symbol: "β",
        aliases: &["beta", "output elasticity of tokens", "token leverage"],
        kind: Kind::Number,
        range: Range::Fraction,
        step: (0.0, 0.01),
        help: "1% more tokens give this % more output. Doubling gain is the easier way in.",
        hint: "no unit; 0.11 to 0.36 in studies",
        field: field!(token_elasticity),
        ..USUAL
    },
    Friction => Spec {
        name: "friction",
        label: "Friction",
        symbol: "λ",
        aliases: &["lambda", "cognitive friction", "cognitive overload coefficient"],
        kind: Kind::Number,
        range: Range::Positive,
        step: (0.05, 1e-12),
        help: "Output lost to reviewing each further MTok. Satiation is the easier way in.",
        hint: "per MTok; 0.008 in the paper, far less with agents",
        field: field!(friction),
        ..USUAL
    },
    LaborElasticity => Spec {
        name: "labor_elasticity",
        label: "People payoff",
        symbol: "α",
        aliases: &["alpha", "output elasticity of labor", "labour elasticity"],
        kind: Kind::Number,
        range: Range::Fraction,
        step: (0.0, 0.01),
        help: "1% more engineers, sharing the same tokens, give this % more output. A guess.",
        hint: "no unit; 0.6 in the paper, typically 0.86",
        field: field!(labor_elasticity),
        ..USUAL
    },
    Efficiency => Spec {
        name: "efficiency",
        label: "Output scale",
        symbol: "A",
        aliases: &["structural efficiency"],
        kind: Kind::Number,
        range: Range::Positive,
        step: (0.05, 1e-6),
        help: "Multiplies the output index. It never changes the plan.",
        hint: "no unit; leave it at 1",
        field: field!(efficiency),
        ..USUAL
    },
    CurrentHeadcount => Spec {
        name: "current_headcount",
        label: "Engineers now",
        aliases: &["N", "headcount", "team size"],
        kind: Kind::Headcount,
        need: Need::Optional,
        range: HEADCOUNT,
        step: (0.01, 1.0),
        help: "Today's headcount. With today's tokens, it is held against the plan.",
        hint: "engineers; optional",
        field: field!(current_headcount),
        ..USUAL
    },
    CurrentTokens => Spec {
        name: "current_tokens",
        label: "Tokens now",
        aliases: &["T", "μ", "µ", "mu", "token intensity", "mean usage", "tokens per capita"],
        kind: Kind::Tokens,
        need: Need::Optional,
        range: NOT_NEGATIVE,
        step: (0.025, 0.1),
        help: "What an engineer uses in a month today, on average and before any cap.",
        hint: "a month each, as $800 or 1,100 MTok; optional",
        field: field!(current_tokens),
        ..USUAL
    },
    MinHeadcount => Spec {
        name: "min_headcount",
        label: "Min engineers",
        kind: Kind::Headcount,
        range: HEADCOUNT,
        step: (0.01, 1.0),
        help: "The smallest team allowed. Set it to today's headcount to rule out layoffs.",
        hint: "engineers; 1 for no limit",
        field: field!(min_headcount),
        ..USUAL
    },
    MaxHeadcount => Spec {
        name: "max_headcount",
        label: "Max engineers",
        kind: Kind::Headcount,
        need: Need::Optional,
        range: HEADCOUNT,
        step: (0.01, 1.0),
        help: "The largest team allowed. Set it to today's headcount for a hiring freeze.",
        hint: "engineers; optional",
        field: field!(max_headcount),
        ..USUAL
    },
    RiskModel => Spec {
        name: "risk_model",
        label: "Risk model",
        aliases: &["Cornish-Fisher", "distribution", "log-normal", "lognormal"],
        kind: Kind::Choice,
        help: "How the risk is worked out. All but cornish_fisher handle a swing or a cap.",
        hint: "cornish_fisher, gamma, lognormal or observed",
        field: field!(risk_model),
        ..USUAL
    },
    SharedSwing => Spec {
        name: "shared_swing",
        label: "Shared swing",
        kind: Kind::Share,
        range: Range::Within(0.0, 1.0),
        step: (0.0, 0.01),
        help: "How far the whole team's use moves together, as when a new model ships.",
        hint: "month to month; try 10% to 30%",
        idle: needs_named_model,
        field: field!(shared_swing),
        ..USUAL
    },
    SpendCap => Spec {
        name: "spend_cap",
        label: "Spend cap",
        kind: Kind::Money,
        need: Need::Optional,
        range: Range::Positive,
        step: (0.05, 0.01),
        help: "The most that one engineer may spend on tokens in a month.",
        hint: "money; optional; try 2 to 5 times average spend",
        idle: needs_named_model,
        field: field!(spend_cap),
        ..USUAL
    },
    CurrentSpend => Spec {
        name: "current_spend",
        label: "AI spend now",
        format: 2,
        kind: Kind::Money,
        need: Need::HandleFor(Key::CurrentTokens),
        step: (0.025, 0.01),
        help: "What an engineer's AI use costs a month today, on average and before any cap.",
        hint: "money a month; optional",
        field: Field {
            get: |p| p.current_tokens.map(|tokens| tokens * p.token_price).into(),
            put: |p, spend| p.current_tokens = spend.number().map(|spend| spend / p.token_price),
        },
        ..USUAL
    },
    SeatFee => Spec {
        name: "seat_fee",
        label: "Seat fee",
        format: 2,
        kind: Kind::Money,
        step: (0.025, 1.0),
        help: "What each engineer's AI seat costs a month, on top of the engineer's cost.",
        hint: "money a month; often 20 to 200",
        field: field!(seat_fee),
        ..USUAL
    },
    SpendGrowth => Spec {
        name: "spend_growth",
        label: "Spend growth",
        aliases: &["growth"],
        format: 2,
        kind: Kind::Share,
        range: Range::Growth,
        step: (0.0, 0.01),
        help: "How fast AI spend per engineer grows each month, from use and prices together.",
        hint: "2% to 13% in late 2026; a range is 0%..14%",
        field: field!(year.spend_growth),
        ..USUAL
    },
    AiBudget => Spec {
        name: "ai_budget",
        label: "AI budget",
        format: 2,
        kind: Kind::Money,
        need: Need::Optional,
        range: Range::Positive,
        step: (0.01, 0.01),
        help: "Money for AI alone, if it has a budget of its own. Only the year uses it.",
        hint: "money a month, or a year as in 2.5M/yr; optional",
        field: field!(year.ai_budget),
        ..USUAL
    },
    PeriodStart => Spec {
        name: "period_start",
        label: "Year starts",
        format: 2,
        kind: Kind::Month,
        need: Need::Optional,
        help: "The first month of the budget year.",
        hint: "a month such as 2027-01; optional",
        field: field!(year.period_start),
        ..USUAL
    },
    GrowthFade => Spec {
        name: "growth_fade",
        label: "Growth fade",
        format: 2,
        kind: Kind::Share,
        range: Range::Within(0.0, 1.0),
        step: (0.0, 0.01),
        help: "The share of the growth that is lost each month, as use levels off.",
        hint: "0% keeps the pace; 10% halves it in 7 months",
        field: field!(year.growth_fade),
        ..USUAL
    },
    Hires => Spec {
        name: "hires",
        label: "Hires a month",
        format: 2,
        range: Range::Within(-1e6, 1e6),
        step: (0.0, 0.5),
        help: "Engineers who join each month, less those who leave. Only the year uses it.",
        hint: "may be negative, or a fraction",
        field: field!(year.hires),
        ..USUAL
    },
    SeatCredit => Spec {
        name: "seat_credit",
        label: "Seat credit",
        format: 2,
        kind: Kind::Money,
        step: (0.025, 1.0),
        help: "The use that a seat includes, pooled across the team. Only the year uses it.",
        hint: "money a month; what is not used is lost",
        field: field!(year.seat_credit),
        ..USUAL
    },
    PeriodMonths => Spec {
        name: "period_months",
        label: "Months in year",
        format: 2,
        kind: Kind::Headcount,
        range: Range::Within(1.0, 60.0),
        help: "How many months the budget period lasts.",
        hint: "1 to 60",
        field: field!(year.period_months),
        ..USUAL
    },
    SpendJumps => Spec {
        name: "spend_jumps",
        label: "Lasting jumps",
        format: 3,
        kind: Kind::Share,
        range: Range::Within(0.0, 1.0),
        step: (0.0, 0.01),
        help: "How far spend moves in a month by surprises that last, such as a new model.",
        hint: "a standard deviation; typically 8%",
        field: field!(year.spend_jumps),
        ..USUAL
    },
    UncappedShare => Spec {
        name: "uncapped_share",
        label: "Machines' share",
        aliases: &["bots", "service accounts"],
        format: 3,
        kind: Kind::Share,
        range: Range::Within(0.0, 1.0),
        step: (0.0, 0.01),
        help: "The part of today's use that machines make, which no cap reaches.",
        hint: "an import measures it",
        field: field!(year.uncapped_share),
        ..USUAL
    },
}
