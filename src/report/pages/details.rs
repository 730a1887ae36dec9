//! The working behind a plan, for someone who must defend it.

use super::plan;
use crate::model::{Frontier, Optimum};
use crate::plan::Solution;
use crate::report::{Block, Line, Page, Room, Table, Tone};
use crate::scenario::{Key, Scenario, show};
use crate::text::{Units, number, printable};

pub(super) const ASSUMPTIONS: &str = "All engineers are alike in this model, and its productivity figures are guesses unless you have measured them.";

pub(crate) fn page(scenario: &Scenario, solution: &Solution, room: Room) -> Page {
    let units = &scenario.units(room.unit);
    let mut page = working(scenario, solution, units);
    let lead = format!("How the budget comes to {}.", number::engineers(solution.plan.headcount));
    page.blocks.insert(0, Block::Text(lead, Tone::Strong));
    page.heading("What this rests on");
    plan::warn(scenario, solution, units, &mut page);
    page.say(ASSUMPTIONS);
    plan::defaults(scenario).into_iter().for_each(|line| page.say(line));
    scenario.notes.lines().for_each(|line| page.aside(printable(line)));
    page
}

pub(super) fn working(scenario: &Scenario, solution: &Solution, units: &Units) -> Page {
    let mut page = Page::titled(super::for_one_month(scenario, "The working"));
    budget_equation(scenario, solution, &mut page);
    page.heading("The price of uncertainty");
    page.table(plan::teams_table(solution, units));
    plan::range(scenario, solution, units, usize::MAX).into_iter().for_each(|line| page.say(line));
    page.say(price_of_uncertainty(scenario, solution));
    plan::near_best(solution, false).into_iter().for_each(|line| page.say(line));
    match solution.optimum {
        Some(best) => margins(scenario, &best, &mut page),
        None => {
            page.heading("How the plan was found");
            page.say(format!(
                "Under the {} risk model the budget has no closed form, so there is no continuous optimum, shadow price or \
                 second-order check. Whole teams are searched, each with the most tokens that keep within the allowed risk.",
                scenario.parameters.risk_model.label(),
            ));
        }
    }
    output_equation(scenario, solution, &mut page);
    page
}

fn short(value: f64) -> String {
    number::trimmed(value, 5)
}

fn budget_equation(scenario: &Scenario, solution: &Solution, page: &mut Page) {
    let (p, plan, money) = (&scenario.parameters, solution.plan, scenario.money());
    let (n, price, z) = (
        number::whole(plan.headcount as f64),
        show::as_given(scenario, Key::TokenPrice),
        Frontier::new(p).z,
    );
    let spread = short(p.spread(plan.tokens));
    let (buffer, skew) = if !p.risk_model.has_closed_form() {
        (
            ("", format!("top {} bill less mean", show::as_given(scenario, Key::OverrunRisk))),
            ("", "in the buffer".to_owned()),
        )
    } else {
        (
            ("z·P·σ·√N", format!("{}×{price}×{spread}×√{n}", short(z))),
            (
                "γ·P·σ·(z²−1)/6",
                format!("{}×{price}×{spread}×{}", short(p.usage_skew), short((z * z - 1.0) / 6.0)),
            ),
        )
    };
    let why_unspent = match solution.cap {
        _ if plan.costs.unspent == 0.0 => "",
        Some(_) => "demand at satiation",
        None => "past satiation",
    };
    let rows = [
        ("Payroll", ("N·S", format!("{n}×{}", money.amount(p.head_cost())))),
        ("Tokens", ("N·P·T", format!("{n}×{price}×{}", short(plan.tokens)))),
        ("Risk buffer", buffer),
        ("Skew tax", skew),
        ("Unspent", ("", why_unspent.to_owned())),
    ];
    let mut table = Table::new(["<", "?<", "<", ""]);
    for ((name, (formula, working)), (_, amount, _)) in
        rows.into_iter().zip(plan::costs(&plan.costs))
    {
        table.row([
            Line::from(name),
            Line::new(formula, Tone::Dim),
            working.into(),
            money.amount(amount).into(),
        ]);
    }
    table.row(
        ["Budget", "B", "", &money.amount(p.budget)].map(|text| Line::new(text, Tone::Strong)),
    );
    page.heading("The budget equation, at the plan");
    page.table(table);
    page.say(match !p.risk_model.has_closed_form() {
        true => format!("The buffer is what the {} bill needs beyond its mean.", p.risk_model.label()),
        false => format!(
            "The buffer covers z = {} standard deviations of the team's bill, for a risk of {} a month. \
             The skew tax corrects that for usage's long tail.",
            short(z),
            show::as_given(scenario, Key::OverrunRisk),
        ),
    });
}

fn price_of_uncertainty(scenario: &Scenario, solution: &Solution) -> String {
    let (ideal, certain) = (solution.ideal(), solution.deterministic);
    let caveat = if !scenario.parameters.risk_model.has_closed_form() {
        " That includes the cost of whole teams and of any headcount limit."
    } else {
        ""
    };
    let cause = match solution.cap {
        Some(_) => "The cap, together with not knowing usage in advance,",
        None => "Not knowing usage in advance",
    };
    format!(
        "{cause} costs {} of output, and moves the best team by {} engineers and {} MTok each.{caveat}",
        number::percent(1.0 - ideal.output / certain.output),
        number::signed(ideal.headcount - certain.headcount, |size| number::fixed(size, 2)),
        number::signed(ideal.tokens - certain.tokens, |size| number::fixed(size, 2)),
    )
}

fn margins(scenario: &Scenario, best: &Optimum, page: &mut Page) {
    let (p, money) = (&scenario.parameters, scenario.money());
    page.heading("Marginal products, at the optimum");
    let mut table = Table::new(["<One more", "Adds output", "Costs"]);
    for (name, gain) in
        [("engineer", best.marginal_headcount), ("MTok for everyone", best.marginal_tokens)]
    {
        table.row([
            name.to_owned(),
            number::significant(gain, 4),
            money.amount(gain / best.shadow_price),
        ]);
    }
    page.table(table);
    page.say(format!(
        "Both give the same output for the money, reserve included: that is what makes this the optimum. \
         One more engineer raises the gain from a MTok by {} (the cross-partial).",
        number::significant(best.cross_partial, 3),
    ));

    page.heading("The shadow price");
    let extra = number::round_to(p.budget / 100.0, 1);
    page.say(format!(
        "Another {} a month would buy {} more output, or {}. That is {} for each {}.",
        money.amount(extra),
        number::significant(extra * best.shadow_price, 3),
        number::percent(extra * best.shadow_price / best.output),
        number::significant(best.shadow_price, 4),
        money.amount(1.0),
    ));

    page.heading("The second-order check");
    let verdict = if best.hessian > 0.0 {
        "It is positive, so the optimum is a true peak."
    } else {
        "It is not positive, so this check is inconclusive."
    };
    page.say(format!(
        "The bordered Hessian's determinant is {}. {verdict}",
        number::significant(best.hessian, 4)
    ));
}

fn output_equation(scenario: &Scenario, solution: &Solution, page: &mut Page) {
    let (p, plan) = (&scenario.parameters, solution.plan);
    let tokens = short(plan.tokens);
    page.heading("Output, at the plan");
    page.aside("Q = A × N^(α+β) × T^β × exp(−λT)");
    page.say(format!(
        "{} = {} × {}^{} × {tokens}^{} × exp(−{}×{tokens})",
        short(plan.output),
        short(p.efficiency),
        plan.headcount,
        short(p.returns_to_scale()),
        short(p.token_elasticity),
        short(p.friction),
    ));
    page.say(format!(
        "It is an index, and peaks at satiation: β/λ = {} MTok each.",
        number::tokens(solution.satiation)
    ));
}
