//! The month's bill, the chance of passing the budget under each model, and a choice of caps.

use crate::analysis::overrun::{CapOption, Outlook, OverrunStudy, Role};
use crate::model::RiskModel;
use crate::report::chart::{Axis, Chart, Fill, Shape, Stroke, Unit, span_of};
use crate::report::{Block, Line, Page, Room, Table, Tone};
use crate::scenario::Scenario;
use crate::text::number::{self, Currency};
use crate::warning::{Ignored, RiskCaution, Warning};

/// A chance is marked only past this multiple of the target, as a plan sits right on the target.
const CLEARLY_OVER: f64 = 1.1;
/// Below this share of its peak, the curve of bills lies on the axis.
const VISIBLE: f64 = 0.01;
/// The chart widens by at most this much to show the budget, or it would be mostly empty.
const MOST_STRETCH: f64 = 1.4;
/// Models disagree when the highest chance is more than this multiple of the lowest.
const DISAGREEING_RATIO: f64 = 1.25;
/// They must also differ by this share of the target, or two tiny chances would count.
const DISAGREEING_GAP: f64 = 0.2;

/// `cursor` is a place among the caps.
pub(crate) fn page(
    scenario: &Scenario,
    study: &OverrunStudy,
    cursor: Option<usize>,
    room: Room,
) -> Page {
    let (p, money, units) = (&scenario.parameters, scenario.money(), scenario.units(room.unit));
    let headcount = study.subject.headcount;
    let (who, is_today) = (who(study), study.subject.role == Role::Today);
    let (team, tokens) = (number::engineers(study.subject.headcount), units.show(study.tokens));
    let mut page = Page::titled(match p.has_team() {
        true => format!(
            "One month: {who}, {} at {tokens}",
            number::whole(study.subject.headcount as f64)
        ),
        false => format!("Risk of {who}: {team}, {tokens}"),
    });
    if let Some(outlook) = study.outlook(p.risk_model) {
        page.lead(format!(
            "{} chance that a month passes {} is {}. A typical month costs {}, and 1 in 20 over {}.",
            if is_today { "At today's use, the" } else { "The" },
            if scenario.has_assumed_budget() { "the assumed budget for pay and AI" } else { "the budget" },
            number::chance(outlook.chance),
            bill(outlook.typical, &money),
            bill(outlook.one_in_20, &money)
        ));
    }
    if p.has_team() {
        page.say("That is one month with no growth or hires, so it is not the year's chance.");
    }
    bill_chart(scenario, study, &mut page);
    caps(scenario, study, cursor, &mut page);
    page.blocks.push(Block::Fold);
    page.heading("The same month, under each risk model");
    page.table(models_table(scenario, study));
    warnings(scenario, study).into_iter().for_each(|warning| page.warn(warning.message));
    if let Some(outlook) = study.outlook(p.risk_model) {
        page.say(overshoot(outlook, p.risk_model, &money));
    }
    if study.outlook(RiskModel::Observed).is_some() {
        page.aside("Observed draws on your own usage, and cannot imagine anyone heavier than the heaviest seen.");
    }
    if let Some((headcount, tokens)) = p.today().filter(|_| study.subject.role == Role::Plan) {
        page.aside(format!(
            "This is the plan, whose tokens rest on a guess at satiation. For today's {} at {}, {}.", number::engineers(headcount), units.show(tokens),
            if room.height.is_some() { "press t" } else { "add --today" },
        ));
    }
    page.aside(super::sentence(super::plan::NOT_AN_ALLOWANCE));
    if let Some(option) = cursor.and_then(|at| study.caps.get(at)) {
        page.readout = cap_in_words(option, headcount, &money);
    }
    page
}

fn who(study: &OverrunStudy) -> &'static str {
    match study.subject.role {
        Role::Plan => "the plan",
        Role::Today => "today's team",
        Role::Given => "a team",
    }
}

pub(super) fn caps(
    scenario: &Scenario,
    study: &OverrunStudy,
    cursor: Option<usize>,
    page: &mut Page,
) {
    if study.caps.len() < 2 {
        return;
    }
    page.heading(format!("Monthly caps per engineer, for {}", who(study)));
    page.table(caps_table(scenario, study, cursor));
    if study.subject.role == Role::Today {
        page.say("This is one month with no growth. The year's forecast finds the cap that holds as use grows.");
    }
    if let Some(cap) = study.own_cap(&scenario.parameters) {
        page.say(cap_in_words(cap, study.subject.headcount, &scenario.money()));
    }
    page.aside(format!(
        "These use the {} risk model, which sees blocked work as free: weigh that yourself.",
        study.cap_model.label()
    ));
}

fn bill(amount: f64, money: &Currency) -> String {
    money.with(amount, |amount| number::compact(amount, if amount < 1e6 { 3 } else { 4 }))
}

fn bill_chart(scenario: &Scenario, study: &OverrunStudy, page: &mut Page) {
    let budget = scenario.parameters.budget;
    if study.curve.is_empty() {
        if let Some(outlook) = study.outlook(scenario.parameters.risk_model) {
            page.say(format!(
                "Nearly every month costs {}.",
                scenario.money().amount(outlook.typical)
            ));
        }
        return;
    }
    let peak = span_of(study.curve.iter().map(|point| point.1)).1;
    let likely = span_of(study.curve.iter().filter(|it| it.1 > VISIBLE * peak).map(|it| it.0));
    let with_budget = span_of([likely.0, likely.1, budget].into_iter());
    let is_near = with_budget.1 - with_budget.0 < MOST_STRETCH * (likely.1 - likely.0);
    let (bills, title) = match is_near {
        true => (with_budget, "the month's bill".to_owned()),
        false => (likely, format!("the bill; budget {}", bill(budget, &scenario.money()))),
    };
    let mut chart = Chart::new(
        Axis::steady(title, Unit::Money(scenario.money()), bills, bills),
        Axis::exact("how likely", Unit::Relative, (0.0, peak), false),
    );
    let within = study.curve.iter().take_while(|point| point.0 < budget).count();
    let (under, over) = study.curve.split_at(within);
    let meeting = over.first().filter(|_| within > 0).map(|first| (budget, first.1));
    let under: Vec<_> = under.iter().copied().chain(meeting).collect();
    let over: Vec<_> = meeting.into_iter().chain(over.iter().copied()).collect();
    chart.add("budget", Tone::Plain, Shape::Upright(budget));
    chart.add("", Tone::Faint(0), Shape::area(&under, Fill::Light));
    chart.add(
        scenario.parameters.risk_model.label(),
        Tone::Series(0),
        Shape::Line(under, Stroke::Solid),
    );
    let name = if budget <= bills.1 { "overrun" } else { "" };
    chart.add(name, Tone::Bad, Shape::area(&over, Fill::Solid));
    page.chart(chart);
}

fn models_table(scenario: &Scenario, study: &OverrunStudy) -> Table {
    let (p, money) = (&scenario.parameters, scenario.money());
    let bill = |amount: f64| bill(amount, &money);
    let mut table = Table::new([
        "<A month",
        "Overrun",
        "Typical",
        "1-in-20",
        "1-in-100",
        "?Mean overshoot",
        "?Any in 12, no growth",
    ]);
    for model in p.risk_models() {
        let tone = if model == p.risk_model { Tone::Strong } else { Tone::Plain };
        let figures = study.outlook(model).map_or(vec![Line::new("unknown", Tone::Dim)], |it| {
            let is_over = it.chance > CLEARLY_OVER * p.overrun_risk;
            let chance =
                Line::new(number::chance(it.chance), if is_over { Tone::Bad } else { tone });
            let rest = [
                bill(it.typical),
                bill(it.one_in_20),
                bill(it.one_in_100),
                it.mean_overshoot.map_or("-".to_owned(), |amount| money.compact(amount)),
                number::chance(it.within_a_year),
            ];
            [chance].into_iter().chain(rest.map(|text| Line::new(text, tone))).collect()
        });
        table.row([Line::new(model.label(), tone)].into_iter().chain(figures));
    }
    table.row([Line::new("your target", Tone::Dim), Line::from(number::chance(p.overrun_risk))]);
    table
}

fn overshoot(outlook: &Outlook, model: RiskModel, money: &Currency) -> String {
    let size = outlook.mean_overshoot.map(|amount| {
        format!(" A month that overruns does so by {} on average.", money.compact(amount))
    });
    format!(
        "Under {}, and with no growth, the chance that one of 12 months overruns is {}. The Year forecast allows for growth.{}",
        model.label(),
        number::chance(outlook.within_a_year),
        size.unwrap_or_default(),
    )
}

/// Models that give no number, and models that disagree enough to matter.
pub(crate) fn warnings(scenario: &Scenario, study: &OverrunStudy) -> Vec<Warning> {
    let p = &scenario.parameters;
    let failures = study.outlooks.iter().filter_map(|(_, outlook)| outlook.as_ref().err());
    let mut warnings: Vec<Warning> =
        failures.map(|reason| RiskCaution::NoChance(reason.clone()).into()).collect();
    warnings.dedup();
    warnings.splice(..0, scenario.warnings());
    let (least, most) = span_of(
        study.outlooks.iter().flat_map(|(_, outlook)| outlook).map(|outlook| outlook.chance),
    );
    if most > DISAGREEING_RATIO * least && most - least > DISAGREEING_GAP * p.overrun_risk {
        let ignored = Ignored::of(p.shared_swing > 0.0, p.spend_cap.is_some());
        warnings.push(RiskCaution::ModelsDisagree { least, most, ignored }.into());
    }
    if study.subject.role == Role::Plan
        && !p.risk_model.applies_swing_and_cap()
        && p.has_swing_or_cap()
    {
        warnings.push(RiskCaution::IgnoredInput.into());
    }
    warnings
}

fn caps_table(scenario: &Scenario, study: &OverrunStudy, cursor: Option<usize>) -> Table {
    let money = scenario.money();
    let mut table = Table::new([
        "<Cap",
        "People capped",
        "Demand blocked",
        "Saved a month",
        "Overrun",
        "?Buffer freed",
        "?Eng. freed",
    ]);
    for (at, option) in study.caps.iter().enumerate() {
        let is_own = option.spend_cap == scenario.parameters.spend_cap;
        let cap = option
            .spend_cap
            .map_or("none".to_owned(), |cap| money.with(cap, |cap| number::compact(cap, 3)));
        let cells = [
            cap + if is_own { " now" } else { "" },
            people_capped(option.cost.capped_share, study.subject.headcount),
            number::percent(option.cost.blocked_share),
            money.compact(option.saved.round()),
            number::chance(option.overrun_risk),
            money.compact(freed(option)),
            number::fixed(option.engineers_freed, 1),
        ];
        table.row(
            cells.map(|text| Line::new(text, if is_own { Tone::Strong } else { Tone::Plain })),
        );
        if cursor == Some(at) {
            table.select_last();
        }
    }
    table
}

/// Whole units: finer digits are within the method's error.
fn freed(option: &CapOption) -> f64 {
    option.buffer_freed.round() + 0.0
}

/// `4 of 120`.
pub(super) fn people_capped(share: f64, headcount: u64) -> String {
    let count = match share * headcount as f64 {
        0.005..0.5 => "<1".to_owned(),
        count => number::whole(count),
    };
    format!("{count} of {}", number::whole(headcount as f64))
}

fn cap_in_words(option: &CapOption, headcount: u64, money: &Currency) -> String {
    let risk = number::chance(option.overrun_risk);
    let Some(cap) = option.spend_cap else {
        return format!("With no cap, nobody is stopped, and the overrun risk is {risk} a month.");
    };
    format!(
        "A cap of {} stops {} people a month ({}), blocks {} of demand and saves {} a month. The risk is then {risk}.",
        money.amount(cap),
        people_capped(option.cost.capped_share, headcount),
        number::percent(option.cost.capped_share),
        number::percent(option.cost.blocked_share),
        money.compact(option.saved.round()),
    )
}
