//! A tornado of each input moved down and up, with the regret of guessing it wrong.

use crate::analysis::Measure;
use crate::analysis::sensitivity::{Effect, Rank, Sensitivity, Shift};
use crate::report::chart::span_of;
use crate::report::{Block, Line, Page, Room, Table, Tone};
use crate::scenario::{Scenario, show};
use crate::text::{Units, number};

const DOWN: (&str, Tone) = ("░", Tone::Bar(1));
const UP: (&str, Tone) = ("█", Tone::Bar(0));
/// The width of the columns beside the bars.
const FIGURES_WIDTH: usize = 38;

/// `cursor` is a place in the ranking.
pub(crate) fn page(
    scenario: &Scenario,
    study: &Sensitivity,
    rank: Rank,
    cursor: Option<usize>,
    room: Room,
) -> Page {
    let (p, units) = (&scenario.parameters, &scenario.units(room.unit));
    let has_ranges = study.effects.iter().any(|effect| p.range(effect.key).is_some());
    let has_plans = !rank.is_for_the_year();
    // Money follows each shift's own price.
    let rank = if rank == Rank::Effect(Measure::Tokens) && units.are_money() {
        Rank::Effect(Measure::Spend)
    } else {
        rank
    };
    let show = |measure: Measure, value: f64| measure.show(value, &units.money);
    let by = number::trimmed(100.0 * study.by, 3);
    let measure = if let Rank::Effect(measure) = rank { measure } else { Measure::Output };
    let effects: Vec<&Effect> = study.ranked(rank).collect();
    let changes = |effect: &Effect| {
        [&effect.down, &effect.up].map(|shift| study.change(shift, rank).unwrap_or(0.0))
    };
    let reach = span_of(effects.iter().flat_map(|effect| changes(effect)).map(f64::abs)).1;
    let half = (room.width.saturating_sub(FIGURES_WIDTH + 1) / 2)
        .saturating_sub(usize::from(room.width > 60) * 3)
        .clamp(2, 36);

    let mut table = Table::new([
        "<Input".to_owned(),
        if has_ranges { "Low".to_owned() } else { format!("-{by}%") },
        if has_ranges { "High".to_owned() } else { format!("+{by}%") },
        "<".to_owned(),
        if has_plans { "Lost" } else { "" }.to_owned(),
    ]);
    for (at, effect) in effects.iter().enumerate() {
        let figure = |shift: &Shift| match rank {
            Rank::Regret => regret(shift.regret),
            Rank::Effect(measure) => shift
                .outcome
                .measure(measure)
                .map_or("none".to_owned(), |value| show(measure, value)),
        };
        let mut lengths = changes(effect).map(|change| {
            if reach > 1e-9 { (change / reach * half as f64).round() as isize } else { 0 }
        });
        if rank == Rank::Regret {
            lengths[0] *= -1;
        }
        let worst = effect.down.regret.zip(effect.up.regret).map(|(down, up)| down.max(up));
        let bars = room.glyphs.adapt_line(bars(lengths, half as isize));
        // Reversing the whole row would turn its bars into holes.
        let tone = if cursor == Some(at) { Tone::Selected } else { Tone::Plain };
        table.row([
            Line::new(show::label(scenario, effect.key, units), tone),
            figure(&effect.down).into(),
            figure(&effect.up).into(),
            bars,
            Line::from(if has_plans { regret(worst) } else { String::new() }),
        ]);
    }

    let mut page = Page::titled(format!(
        "What moves {}{}",
        if has_plans { "" } else { "the " },
        if rank == Rank::Regret {
            "the output lost"
        } else if has_plans {
            measure.name()
        } else {
            measure.unit()
        }
    ));
    if has_plans {
        page.title = super::for_one_month(scenario, &page.title);
    }
    let now = show(measure, study.base.measure(measure).unwrap_or(f64::NAN));
    let planned = study.base.plan.and_then(|plan| measure.of(plan.into(), p.token_price));
    let now = match planned.map(|value| show(measure, value)).filter(|planned| *planned != now) {
        Some(_) if measure == Measure::Headcount => format!("{now} before rounding"),
        Some(planned) => format!("{now}; {planned} in whole people"),
        None => format!("now {now}"),
    };
    if let Some(first) = effects.first().filter(|_| reach > 1e-9) {
        page.lead(format!("{} matters most.", show::label(scenario, first.key, units)));
    }
    let subject = if rank == Rank::Regret {
        "Output lost".to_owned()
    } else {
        format!("{} ({now})", super::capitalised(measure.unit()))
    };
    let entry =
        |(symbol, tone): (&str, Tone), words: &str| Line::new(symbol, tone).and(words, Tone::Plain);
    let legend = [Line::from(subject), entry(DOWN, " input down  ").then(entry(UP, " up"))];
    let legend = legend.into_iter().map(|line| room.glyphs.adapt_line(line));
    page.blocks.push(Block::Picture(Line::flow(legend, room.width)));
    page.table(table);
    if has_ranges {
        page.aside(format!(
            "A guess with a range moves to its two ends, and any other input by {by}%."
        ));
    }
    if has_plans {
        page.aside("Lost is the output given up by keeping this plan if the input is that far off: measure the guesses where it is high.");
    } else if study.base.measure(measure).is_none() {
        page.warn("This needs today's team, and for the chance a budget of your own.");
    }
    if study.base.is_smooth() {
        page.aside("The figures count engineers in fractions. In whole people, the plan's tokens can move the other way.");
    }
    if has_plans && effects.iter().any(|effect| effect.down.regret.and(effect.up.regret).is_none())
    {
        page.aside("\"over\" means that the planned team would be over budget.");
    }
    if let Some(effect) = cursor.and_then(|at| effects.get(at)) {
        let side = |shift: &Shift| {
            let value = show::value(scenario, effect.key, shift.value, units);
            let units = Units {
                price: shift.outcome.trend.map_or(0.0, |trend| trend.price),
                ..units.clone()
            };
            if let Some(figure) = shift.outcome.measure(measure).filter(|_| !has_plans) {
                return format!("At {value}: {}.", show(measure, figure));
            }
            shift.plan.map_or(format!("At {value} there is no answer."), |plan| {
                let (team, tokens) = (number::engineers(plan.headcount), units.show(plan.tokens));
                let regret =
                    shift.regret.map_or("the planned team is over budget".to_owned(), |share| {
                        format!("{} of output lost", number::percent(share))
                    });
                format!("At {value}: {team}, {tokens}, {regret}.")
            })
        };
        page.readout = format!(
            "{}. {} {}",
            show::label(scenario, effect.key, units),
            side(&effect.down),
            side(&effect.up)
        );
    }
    page
}

fn regret(share: Option<f64>) -> String {
    share.map_or("over".to_owned(), number::percent)
}

/// Two bars from a centre line. Where they go the same way, the shorter lies on top.
fn bars([down, up]: [isize; 2], half: isize) -> Line {
    let reaches =
        |length: isize, cell: isize| length.signum() == cell.signum() && length.abs() >= cell.abs();
    (-half..=half).fold(Line::default(), |line, cell| {
        let (symbol, tone) = match (reaches(down, cell), reaches(up, cell)) {
            _ if cell == 0 => ("│", Tone::Dim),
            (true, true) if down.abs() < up.abs() => DOWN,
            (true, false) => DOWN,
            (_, true) => UP,
            (false, false) => (" ", Tone::Plain),
        };
        line.and(symbol, tone)
    })
}
