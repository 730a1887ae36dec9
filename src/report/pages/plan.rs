//! The plan in plain words, and where the money goes.

use super::tone_of_change;
use crate::Warning;
use crate::plan::{Costs, Solution};
use crate::report::{Block, Line, Page, Room, Table, Tone};
use crate::scenario::{Key, Scenario};
use crate::text::number::{self, Currency};
use crate::text::printable;

pub(crate) const NOT_AN_ALLOWANCE: &str = "tokens are an average, not an allowance";

/// What is doubtful about the scenario's own figures, and then about its plan.
pub(crate) fn warnings(scenario: &Scenario, solution: Option<&Solution>) -> Vec<Warning> {
    let mut warnings = scenario.warnings();
    warnings.extend(solution.iter().flat_map(|solution| solution.warnings.iter().cloned()));
    warnings
}

/// Each cost's name, amount and the character that stands for it in the bar.
pub(super) fn costs(costs: &Costs) -> [(&'static str, f64, &'static str); 5] {
    [
        ("payroll", costs.payroll, "█"),
        ("tokens", costs.token_spend, "▓"),
        ("buffer", costs.risk_buffer, "▒"),
        ("skew tax", costs.skew_tax, "░"),
        ("unspent", costs.unspent, "·"),
    ]
}

/// Every cost above zero gets at least one cell.
pub(crate) fn money_bar(amounts: &Costs, room: Room) -> Line {
    let parts = costs(amounts).map(|(_, amount, symbol)| (amount.max(0.0), symbol));
    let total: f64 = parts.iter().map(|part| part.0).sum();
    let mut cells = parts.map(|(amount, _)| {
        if amount > 0.0 {
            ((amount / total * room.width as f64).round() as usize).max(1)
        } else {
            0
        }
    });
    let sum: usize = cells.iter().sum();
    if let Some(largest) = cells.iter_mut().max() {
        *largest = (*largest + room.width).saturating_sub(sum);
    }
    let part = |bar: Line, at: usize| {
        bar.and(room.glyphs.adapt(parts[at].1).repeat(cells[at]), cost_tone(at))
    };
    (0..parts.len()).fold(Line::default(), part)
}

fn cost_tone(at: usize) -> Tone {
    if at == 4 { Tone::Dim } else { Tone::Series(at) }
}

pub(crate) fn money_legend(amounts: &Costs, money: &Currency, room: Room) -> Vec<Line> {
    let parts =
        costs(amounts).into_iter().enumerate().filter(|(at, part)| *at < 2 || part.1 != 0.0);
    let entry = |(at, (name, amount, symbol)): (usize, (&str, f64, &str))| {
        let amount = (100.0 * amount).round() / 100.0 + 0.0;
        let entry = Line::new(symbol, cost_tone(at))
            .and(format!(" {name} {}", money.compact(amount)), Tone::Plain);
        room.glyphs.adapt_line(entry)
    };
    Line::flow(parts.map(entry), room.width)
}

/// The plan's team and its risk, on a line each, with how far they moved from the `saved` plan.
pub(crate) fn headlines(
    scenario: &Scenario,
    solution: &Solution,
    saved: Option<&Solution>,
    width: usize,
) -> [Line; 2] {
    let (plan, money) = (solution.plan, scenario.money());
    let before = saved.map_or(plan, |saved| saved.plan);
    let moved = |text: String, tone: Tone| {
        let is_still = !text.contains(|c: char| ('1'..='9').contains(&c));
        Line::new(if is_still { String::new() } else { format!(" ({text})") }, tone)
    };
    let decimals =
        number::tokens(plan.tokens).split_once('.').map_or(0, |(_, decimals)| decimals.len());
    let team = Line::new(number::engineers(plan.headcount), Tone::Strong)
        .then(moved(
            number::signed(plan.headcount as f64 - before.headcount as f64, number::whole),
            Tone::Accent,
        ))
        .and(", averaging ", Tone::Plain)
        .and(format!("{} MTok", number::tokens(plan.tokens)), Tone::Strong)
        .then(moved(
            number::signed(plan.tokens - before.tokens, |size| number::fixed(size, decimals)),
            Tone::Accent,
        ));
    let spend = money.amount(plan.tokens * scenario.parameters.token_price);
    let endings =
        [format!(" each a month, or {spend}"), format!(" ({spend}) each"), " each".to_owned()];
    let ending =
        endings.into_iter().find(|ending| team.width() + crate::text::width(ending) <= width);

    let gain = plan.output / before.output - 1.0;
    let [full, brief] = [" overrun risk a month, output ", " risk a month, output "].map(|words| {
        Line::new(number::chance(solution.plan_overrun_risk), Tone::Strong)
            .and(words, Tone::Plain)
            .and(number::output(plan.output), Tone::Strong)
            .then(moved(number::signed_percent(gain), tone_of_change(gain)))
    });
    let risk = if full.width() <= width { full } else { brief };
    [team.and(ending.unwrap_or_default(), Tone::Plain), risk]
}

/// `is_brief` makes it short enough to share a narrow line.
pub(crate) fn near_best(solution: &Solution, is_brief: bool) -> Option<String> {
    let ends = [solution.near_best.min_headcount, solution.near_best.max_headcount];
    let [least, most] = ends.map(|headcount| number::whole(headcount as f64));
    (least != most).then(|| match is_brief {
        true => format!("{least}-{most} engineers: within 1%"),
        false => format!("{least} to {most} engineers come within 1% of the plan's output."),
    })
}

/// Today's team against the plan, as fully as fits in `width`.
pub(crate) fn today(scenario: &Scenario, solution: &Solution, width: usize) -> Option<String> {
    let p = &scenario.parameters;
    let Some(today) = solution.current else {
        let missing = match (p.current_headcount, p.current_tokens) {
            (Some(_), None) => Key::CurrentTokens,
            (None, Some(_)) => Key::CurrentHeadcount,
            _ => return None,
        };
        return Some(format!("Today's team also needs {missing}."));
    };
    let (n, tokens) = (today.headcount, number::tokens(today.tokens));
    let (output, brief) = match today.output / solution.plan.output - 1.0 {
        // A figure here would be the guess at satiation, dressed as a finding.
        _ if p.tokens_past_satiation().is_some() => {
            ("past satiation".to_owned(), "past satiation".to_owned())
        }
        gap => {
            let side = if gap > 0.0 { "above" } else { "below" };
            let full = format!("output {} {side} the plan's", number::percent(gap.abs()));
            (full, format!("output {}", number::signed_percent(gap)))
        }
    };
    let risk = today.overrun_risk.map_or("unknown".to_owned(), number::chance);
    let fuller = [
        format!("Today: {} at {tokens} MTok, {output}, overrun risk {risk}.", number::engineers(n)),
        format!("Today: {} at {tokens} MTok, {brief}, risk {risk}", number::engineers(n)),
        format!("Today {n} at {tokens} MTok: {brief}, risk {risk}"),
    ];
    let fitting = fuller.into_iter().find(|text| crate::text::width(text) <= width);
    fitting.or(Some(format!("Today {n} at {tokens}: {brief}, risk {risk}")))
}

pub(crate) fn cap_cost(solution: &Solution) -> Option<String> {
    solution.cap.map(|cap| {
        format!(
            "The cap stops {} of people, {} of demand.",
            number::percent(cap.capped_share),
            number::percent(cap.blocked_share)
        )
    })
}

/// The defaults that the results rest on.
pub(crate) fn defaults(scenario: &Scenario) -> Option<String> {
    let matters =
        |key: &Key| key.idle_reason(&scenario.parameters).is_none() && *key != Key::MinHeadcount;
    let used: Vec<String> = scenario
        .defaulted()
        .filter(matters)
        .map(|key| format!("{key} {}", scenario.show(key)))
        .collect();
    (!used.is_empty()).then(|| format!("Defaults used: {}.", used.join(", ")))
}

/// The plan in sentences, fit to paste into a message.
pub(crate) fn in_words(scenario: &Scenario, solution: &Solution) -> Vec<String> {
    let (plan, money) = (solution.plan, scenario.money());
    let team = format!(
        "Plan: {}, averaging {} MTok ({}) each a month.",
        number::engineers(plan.headcount),
        number::tokens(plan.tokens),
        money.amount(plan.tokens * scenario.parameters.token_price),
    );
    let risk = format!(
        "The overrun risk on {} is {} a month ({}).",
        scenario.show(Key::Budget),
        number::chance(solution.plan_overrun_risk),
        scenario.parameters.risk_model.label(),
    );
    let always = [team, risk, super::sentence(NOT_AN_ALLOWANCE)];
    always
        .into_iter()
        .chain(near_best(solution, false))
        .chain(cap_cost(solution))
        .chain(today(scenario, solution, usize::MAX))
        .collect()
}

/// The plan, the optimum with and without uncertainty, and today's team.
pub(super) fn teams_table(solution: &Solution) -> Table {
    let mut table = Table::new(["<", "Engineers", "MTok each", "Output", "?Overrun risk"]);
    let mut row = |name: &str,
                   (headcount, decimals): (f64, usize),
                   tokens: f64,
                   output: f64,
                   risk: Option<f64>| {
        let figures = [
            number::fixed(headcount, decimals),
            number::significant(tokens, 4),
            number::significant(output, 5),
        ];
        table.row([name.to_owned()].into_iter().chain(figures).chain(risk.map(number::chance)));
    };
    let (plan, certain) = (solution.plan, solution.deterministic);
    row(
        "Plan",
        (plan.headcount as f64, 0),
        plan.tokens,
        plan.output,
        Some(solution.plan_overrun_risk),
    );
    if let Some(best) = solution.optimum {
        row("Optimum", (best.headcount, 2), best.tokens, best.output, None);
    }
    row("With no risk", (certain.headcount, 2), certain.tokens, certain.output, None);
    if let Some(today) = solution.current {
        row("Today", (today.headcount as f64, 0), today.tokens, today.output, today.overrun_risk);
    }
    table
}

pub(crate) fn page(scenario: &Scenario, solution: &Solution, room: Room) -> Page {
    let mut page = Page::titled(scenario.title());
    in_words(scenario, solution).into_iter().for_each(|line| page.say(line));
    let (money, amounts) = (scenario.money(), &solution.plan.costs);
    let room = Room { width: room.width.min(72), ..room };
    page.blocks.push(Block::Picture(
        [vec![money_bar(amounts, room)], money_legend(amounts, &money, room)].concat(),
    ));

    let mut table = Table::new(["<Where the money goes", "A month", "Share"]);
    let names = ["Payroll", "Tokens, on average", "Risk buffer", "Skew tax", "Unspent"];
    for (name, (_, amount, _)) in names.into_iter().zip(costs(amounts)) {
        table.row([
            name.to_owned(),
            money.amount(amount),
            number::percent(amount / scenario.parameters.budget),
        ]);
    }
    page.table(table);
    page.table(teams_table(solution));
    solution.warnings.iter().for_each(|warning| page.warn(&warning.message));
    page.aside(format!(
        "Output is an index. It peaks at satiation, {} MTok each.",
        number::tokens(solution.satiation)
    ));
    defaults(scenario).into_iter().for_each(|line| page.aside(line));
    scenario
        .notes
        .lines()
        .filter(|line| !line.trim().is_empty())
        .for_each(|line| page.aside(printable(line)));
    page
}
