//! The plan in plain words, and where the money goes.

use super::tone_of_change;
use crate::Warning;
use crate::analysis::forecast::todays_bill;
use crate::plan::{Costs, PlanRange, Solution};
use crate::report::{Block, Line, Page, Room, Table, Tone};
use crate::scenario::{Key, Scenario, show};
use crate::text::number::{self, Currency};
use crate::text::{Units, printable};

pub(crate) const NOT_AN_ALLOWANCE: &str = "tokens are an average, not an allowance";

/// What is doubtful about the scenario's own figures, and then about its plan.
pub(crate) fn warnings(scenario: &Scenario, solution: Option<&Solution>) -> Vec<Warning> {
    let (mut warnings, p) = (scenario.warnings(), &scenario.parameters);
    if p.spend_cap.is_some() && p.year.uncapped_share > 0.0 {
        warnings.push(crate::warning::ScenarioCaution::IgnoredMachines.into());
    }
    warnings.extend(solution.iter().flat_map(|solution| solution.warnings.iter().cloned()));
    warnings
}

pub(crate) fn warn(scenario: &Scenario, solution: &Solution, units: &Units, page: &mut Page) {
    warnings(scenario, Some(solution))
        .iter()
        .for_each(|warning| page.warn(warning.message_in(units)));
}

/// `$130 to $3,700`, to the two digits that guesses can bear.
pub(crate) fn token_range(tokens: [f64; 2], units: &Units) -> String {
    match tokens.map(|end| units.rough(end)) {
        [low, high] if low == high => format!("about {high}"),
        [low, high] => format!("{} to {high}", low.trim_end_matches(" MTok")),
    }
}

pub(crate) fn headcount_range(range: PlanRange) -> String {
    match range.headcount.map(|end| number::whole(end as f64)) {
        [least, most] if least == most => most,
        [least, most] => format!("{least} to {most}"),
    }
}

/// How far the plan moves across the ranges of the guesses, as fully as fits in `width`.
pub(crate) fn range(
    scenario: &Scenario,
    solution: &Solution,
    units: &Units,
    width: usize,
) -> Option<String> {
    let Some(range) = solution.range() else {
        let has_ranges = scenario.parameters.ranges.affect_the_plan();
        return has_ranges.then(|| "Some guesses in range have no plan.".to_owned());
    };
    let (team, tokens) = (headcount_range(range), token_range(range.tokens, units));
    let cap = if solution.cap.is_some() { " with no cap" } else { "" };
    let wordings = [
        format!("Across the guesses, the best{cap} is {team} engineers at {tokens} each."),
        format!("Could be {team} engineers, {tokens} each"),
        format!("Could be {team} at {tokens}"),
    ];
    fitting(wordings, width)
}

/// The first that fits in `width`, or else the last.
fn fitting<const COUNT: usize>(wordings: [String; COUNT], width: usize) -> Option<String> {
    let fits = wordings.iter().position(|text| crate::text::width(text) <= width);
    wordings.into_iter().nth(fits.unwrap_or(COUNT - 1))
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
        bar.and(room.glyphs.adapt(parts[at].1).repeat(cells[at]), Tone::Bar(at))
    };
    (0..parts.len()).fold(Line::default(), part)
}

pub(crate) fn money_legend(amounts: &Costs, money: &Currency, room: Room) -> Vec<Line> {
    let parts =
        costs(amounts).into_iter().enumerate().filter(|(at, part)| *at < 2 || part.1 != 0.0);
    let entry = |(at, (name, amount, symbol)): (usize, (&str, f64, &str))| {
        let amount = (100.0 * amount).round() / 100.0 + 0.0;
        let entry = Line::new(symbol, Tone::Bar(at))
            .and(format!(" {name} {}", money.compact(amount)), Tone::Plain);
        room.glyphs.adapt_line(entry)
    };
    Line::flow(parts.map(entry), room.width)
}

/// The plan's team and its risk, on a line each, with how far they moved from the `saved` plan.
pub(crate) fn headlines(
    scenario: &Scenario,
    solution: &Solution,
    saved: Option<(&Scenario, &Solution)>,
    room: Room,
) -> [Line; 2] {
    let (plan, units, width) = (solution.plan, scenario.units(room.unit), room.width);
    let (before, price_before) =
        saved.map_or((plan, units.price), |(saved, own)| (own.plan, saved.parameters.token_price));
    let moved = |text: String, tone: Tone| {
        let is_still = !text.contains(|c: char| ('1'..='9').contains(&c));
        Line::new(if is_still { String::new() } else { format!(" ({text})") }, tone)
    };
    let decimals =
        number::tokens(plan.tokens).split_once('.').map_or(0, |(_, decimals)| decimals.len());
    let [amount, other] = units.both(plan.tokens, 3);
    let change = match units.are_money() {
        true => number::signed(
            (plan.tokens * units.price - before.tokens * price_before).round(),
            |size| units.money.amount(size),
        ),
        false => number::signed(plan.tokens - before.tokens, |size| number::fixed(size, decimals)),
    };
    let team = Line::new(number::engineers(plan.headcount), Tone::Strong)
        .then(moved(
            number::signed(plan.headcount as f64 - before.headcount as f64, number::whole),
            Tone::Accent,
        ))
        .and(", averaging ", Tone::Plain)
        .and(amount, Tone::Strong)
        .then(moved(change, Tone::Accent));
    let endings = match units.are_money() {
        true => [
            format!(" of AI each a month, or {other}"),
            " of AI each".to_owned(),
            " each".to_owned(),
        ],
        false => {
            [format!(" each a month, or {other}"), format!(" ({other}) each"), " each".to_owned()]
        }
    };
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

/// Today's team and its AI bill, as fully as fits in `width`.
pub(crate) fn today(
    scenario: &Scenario,
    solution: &Solution,
    units: &Units,
    width: usize,
) -> Option<String> {
    let p = &scenario.parameters;
    let Some(today) = solution.current else {
        let missing = match (p.current_headcount, p.current_tokens) {
            (Some(_), None) => Key::CurrentTokens,
            (None, Some(_)) => Key::CurrentHeadcount,
            _ => return None,
        };
        return Some(format!(
            "Today's team also needs \"{}\".",
            show::label(scenario, missing, units)
        ));
    };
    let (team, each) = (number::engineers(today.headcount), units.show(today.tokens));
    let bill = todays_bill(p)?;
    let (full_bill, short_bill) = (units.money.amount(bill), units.money.compact(bill));
    let output = match today.output / solution.plan.output - 1.0 {
        // A figure here would be one guess, dressed as a finding.
        _ if p.ranges.affect_the_plan() => String::new(),
        _ if p.tokens_past_satiation().is_some() => ", past satiation".to_owned(),
        gap => format!(
            ", output {} {} the plan's",
            number::percent(gap.abs()),
            if gap > 0.0 { "above" } else { "below" }
        ),
    };
    let risk = (!scenario.has_assumed_budget())
        .then(|| today.overrun_risk.map_or("unknown".to_owned(), number::chance));
    let [full_risk, risk, short_risk] =
        [(", overrun risk", " this month"), (", risk", " this month"), (", risk", "")].map(
            |(before, after)| {
                risk.as_ref().map_or(String::new(), |risk| format!("{before} {risk}{after}"))
            },
        );
    let (when, count) = (if p.is_capped() { "Today, capped" } else { "Today" }, today.headcount);
    let wordings = [
        format!("{when}: {team} at {each}, an AI bill of {full_bill} a month{output}{full_risk}."),
        format!("{when}: {team} at {each}, AI bill {full_bill}{risk}"),
        format!("{when}: {count} at {each}, AI bill {short_bill}{short_risk}"),
        format!("{when}: {count} at {each}, AI bill {short_bill}"),
    ];
    fitting(wordings, width)
}

pub(crate) fn cap_cost(solution: &Solution) -> Option<String> {
    solution.cap.map(|cap| {
        format!(
            "In the plan, the cap stops {} of people, {} of demand.",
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
        .map(|key| format!("{key} {}", show::as_given(scenario, key)))
        .collect();
    (!used.is_empty()).then(|| format!("Defaults used: {}.", used.join(", ")))
}

/// The plan in sentences, fit to paste into a message.
pub(crate) fn in_words(scenario: &Scenario, solution: &Solution, units: &Units) -> Vec<String> {
    let [amount, other] = units.both(solution.plan.tokens, 3);
    let team = format!(
        "Plan: {}, averaging {amount} ({other}) each a month.",
        number::engineers(solution.plan.headcount)
    );
    let risk = format!(
        "The overrun risk on {} is {} a month ({}).",
        units.money.amount(scenario.parameters.budget),
        number::chance(solution.plan_overrun_risk),
        scenario.parameters.risk_model.label(),
    );
    [team]
        .into_iter()
        .chain(range(scenario, solution, units, usize::MAX))
        .chain([risk, super::sentence(NOT_AN_ALLOWANCE)])
        .chain(near_best(solution, false))
        .chain(cap_cost(solution))
        .chain(super::terms::has_credit(&scenario.parameters).then(|| {
            "The monthly plan leaves out the seats' credit, which is cautious.".to_owned()
        }))
        .chain(today(scenario, solution, units, usize::MAX))
        .collect()
}

/// The plan, the optimum with and without uncertainty, and today's team.
pub(super) fn teams_table(solution: &Solution, units: &Units) -> Table {
    let mut table = Table::new(["<", "Engineers", units.title(), "Output", "?Overrun risk"]);
    let mut row = |name: &str,
                   (headcount, decimals): (f64, usize),
                   tokens: f64,
                   output: f64,
                   risk: Option<f64>| {
        let figures = [
            number::fixed(headcount, decimals),
            units.cell(tokens, 4),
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
    let units = &scenario.units(room.unit);
    in_words(scenario, solution, units).into_iter().for_each(|line| page.say(line));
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
    page.table(teams_table(solution, units));
    warn(scenario, solution, units, &mut page);
    page.aside(format!(
        "Output is an index. It peaks at satiation, {} each.",
        units.show(solution.satiation)
    ));
    defaults(scenario).into_iter().for_each(|line| page.aside(line));
    scenario
        .notes
        .lines()
        .filter(|line| !line.trim().is_empty())
        .for_each(|line| page.aside(printable(line)));
    page
}
