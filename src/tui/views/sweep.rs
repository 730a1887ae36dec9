//! View 3: the selected parameter swept, alone or against a second.

use std::io::{self, Write};

use super::view::{Context, Question, Reply, View, ViewAction, moved};
use crate::analysis::sweep::{Axis, SweepPoint, grid, in_order};
use crate::analysis::sweep_lines::{self, SweepLine, SweepRange};
use crate::analysis::{Measure, Outcome};
use crate::model::{Parameters, Regime};
use crate::report::pages::sweep::{Figure, Swept};
use crate::report::{Block, Tone};
use crate::report::{Page, Room, pages};
use crate::report::{columns, csv};
use crate::scenario::{Key, Reader, Scenario, Style, show};
use crate::text::TokenUnit;
use crate::tui::memo::Memo;
use crate::tui::workers::{Following, Lane, Live};

/// More lines than this cannot be told apart.
const MOST_LINES: usize = 6;
/// The columns and rows that a two-way table's headings and notes take, and the width of a cell.
const TABLE_MARGINS: (usize, usize) = (16, 5);
const TABLE_CELL_WIDTH: usize = 8;

#[derive(Clone, PartialEq)]
struct Request {
    scenario: Scenario,
    ranges: Vec<SweepRange>,
    lines: Vec<SweepLine>,
    axes: Vec<Axis>,
    is_for_the_year: bool,
    /// How many more lines were asked for than can be told apart.
    left_out: usize,
}

/// One swept parameter.
#[derive(Clone, Copy)]
struct Dimension {
    range: SweepRange,
    /// The user chose the range, so it stays even when the present value leaves it.
    is_chosen: bool,
    /// A value; the present one until it is moved.
    cursor: Option<f64>,
}

#[derive(Default)]
pub(super) struct Sweep {
    /// The slow points of plans, and of years. Moving the swept input changes only one of them.
    known: [Memo<Parameters, Outcome>; 2],
    live: Live<Request, Vec<Vec<Outcome>>>,
    /// Across, and in a two-way table also down.
    dimensions: Vec<Dimension>,
    pinned: Option<Key>,
    is_two_way: bool,
    shows_other_regime: bool,
    /// How many times the figure was changed, since the swept input last changed its kind.
    figure: usize,
    /// Whether the second figure of a pair comes first, as a small screen charts only the first.
    is_pair_swapped: bool,
    opens_on_year: bool,
    /// Budgets and pay move the year's chance, and leave its total flat.
    leads_with_chance: bool,
    /// What a typed range of tokens is in.
    unit: Option<TokenUnit>,
}

/// A choice cannot be swept, so the number that it governs stands in.
fn sweepable(key: Key, p: &Parameters) -> Key {
    match (key, p.regime) {
        (Key::Regime, Regime::Fixed) => Key::UsageSd,
        (Key::Regime, Regime::Proportional) => Key::UsageCv,
        (Key::RiskModel, _) => Key::OverrunRisk,
        (Key::PeriodStart, _) => Key::SpendGrowth,
        _ => key,
    }
}

impl Sweep {
    /// Follows the selection. A range holds still until the present value leaves it.
    fn settle_dimensions(&mut self, selected: Key, p: &Parameters) {
        let selected = sweepable(selected, p);
        let across = self.pinned.unwrap_or(selected);
        let down = [selected, Key::TokenPrice, Key::Budget]
            .into_iter()
            .find(|key| key.target() != across.target());
        let settle = |key: Key| {
            let serves = |it: &&Dimension| {
                it.range.key == key
                    && (it.is_chosen || p.get(key).is_none_or(|now| it.range.holds(now)))
            };
            let kept = self.dimensions.iter().find(serves).copied();
            kept.unwrap_or_else(|| Dimension {
                range: SweepRange::around(key, p),
                is_chosen: false,
                cursor: None,
            })
        };
        self.dimensions =
            [across].into_iter().chain(down.filter(|_| self.is_two_way)).map(settle).collect();
    }

    fn lines(&self, context: &Context) -> Vec<SweepLine> {
        let line = |scenario: &Scenario| SweepLine {
            name: scenario.title(),
            parameters: scenario.parameters.clone(),
        };
        let mut lines = vec![line(context.scenario)];
        if self.is_two_way {
            return lines;
        }
        if self.shows_other_regime || context.key == Key::Regime {
            let p = &context.scenario.parameters;
            lines[0].name = p.regime.name().to_owned();
            let regime = p.regime.other();
            lines.push(SweepLine {
                name: regime.name().to_owned(),
                parameters: Parameters { regime, ..p.clone() },
            });
        }
        let own = context.workspace.current().map(|entry| entry.id);
        let marked = context.workspace.marked().filter(|entry| Some(entry.id) != own);
        lines.extend(marked.filter_map(|entry| entry.scenario.as_ref()).map(line));

        lines
    }

    /// What is charted. It opens on the year for a team, and for an input that moves only the year.
    fn figures(&self, has_team: bool) -> Vec<Figure> {
        let mut choices: Vec<Vec<Figure>> = match self.is_two_way {
            true => Figure::PAIRS.concat().into_iter().map(|figure| vec![figure]).collect(),
            false => Figure::PAIRS.map(Vec::from).into(),
        };
        choices.retain(|figures| has_team || self.opens_on_year || !figures[0].is_for_the_year());
        let is_first = |figures: &Vec<Figure>| match self.opens_on_year {
            true if self.leads_with_chance => figures.contains(&Figure::Team(Measure::YearOverrun)),
            opens_on_year => figures[0].is_for_the_year() == opens_on_year,
        };
        let first = choices.iter().position(is_first);
        let mut figures = choices.swap_remove((first.unwrap_or(0) + self.figure) % choices.len());
        if self.is_pair_swapped != (self.leads_with_chance && figures[0].is_for_the_year()) {
            figures.reverse();
        }
        figures
    }

    /// Across and down. Slow plans get fewer points.
    fn point_counts(&self, room: Room, is_slow: bool) -> [usize; 2] {
        if !self.is_two_way {
            return [if is_slow { 20 } else { 80 }, 0];
        }
        let columns = room.width.saturating_sub(TABLE_MARGINS.0) / TABLE_CELL_WIDTH;
        let rows = room.height.unwrap_or(0).saturating_sub(TABLE_MARGINS.1);
        [columns, rows].map(|count| count.clamp(2, if is_slow { 6 } else { 16 }))
    }

    /// The cursor's place on each axis that is shown.
    fn cursor(&self) -> Vec<usize> {
        let Some((request, _)) = self.live.shown() else { return Vec::new() };
        let place = |axis: &Axis| {
            let cursor =
                self.dimensions.iter().find(|it| it.range.key == axis.key).and_then(|it| it.cursor);
            let value = cursor.or(request.scenario.parameters.get(axis.key)).unwrap_or(0.0);
            let distance = |at: &usize| (axis.values[*at] - value).abs();
            (0..axis.values.len()).min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0)
        };
        request.axes.iter().map(place).collect()
    }

    fn adopt(&self) -> Reply {
        let Some((request, _)) = self.live.shown() else { return Reply::Nothing };
        if self.dimensions.iter().all(|it| it.cursor.is_none()) {
            return Reply::Say("Tab to the chart and move its cursor first.".to_owned());
        }
        let values: Vec<_> = request
            .axes
            .iter()
            .zip(self.cursor())
            .map(|(axis, at)| (axis.key, axis.values[at]))
            .collect();
        Reply::Adopt(in_order(&values).map(|(key, value)| (key, value.into())).collect())
    }

    fn question(&self) -> Question {
        let range = |it: &Dimension| {
            let SweepRange { key, from, to, .. } = it.range;
            let retype = |end: f64| match self.live.shown() {
                Some((Request { scenario, .. }, _)) => {
                    show::to_retype(scenario, key, end, &scenario.units(self.unit))
                }
                None => key.retype(end),
            };
            format!("{}..{}", retype(from), retype(to))
        };
        let labels: Vec<&str> = self.dimensions.iter().map(|it| it.range.key.label()).collect();
        let ranges: Vec<String> = self.dimensions.iter().map(range).collect();
        Question {
            title: format!("Range of {}", labels.join("; ")),
            advice: format!("It is now {}. Leave it empty for the usual range.", ranges.join("; ")),
        }
    }
}

impl View for Sweep {
    fn update(&mut self, context: &Context) {
        let (p, room) = (&context.scenario.parameters, context.room);
        self.unit = room.unit;
        self.settle_dimensions(context.key, p);
        let lines = self.lines(context);
        let keys = || self.dimensions.iter().map(|it| it.range.key);
        // A budget that is swept counts as the user's own.
        let has_budget = p.year.is_budget_real || keys().any(|key| key == Key::Budget);
        self.leads_with_chance = p.has_team()
            && keys().any(|key| match key {
                Key::Budget | Key::Salary => has_budget && p.year.ai_budget.is_none(),
                key => key == Key::AiBudget,
            });
        let opens_on_year = self.leads_with_chance
            || keys()
                .any(|key| key.moves_only_the_year() || (p.has_team() && key.moves_the_year(p)));
        if std::mem::replace(&mut self.opens_on_year, opens_on_year) != opens_on_year {
            self.figure = 0;
        }
        let is_for_the_year = self.figures(p.today().is_some())[0].is_for_the_year();
        if self.live.shown().is_some_and(|(shown, _)| shown.is_for_the_year != is_for_the_year) {
            self.live.forget();
        }
        let is_slow =
            is_for_the_year || lines.iter().any(|line| line.parameters.risk_model.is_slow());
        let counts = self.point_counts(room, is_slow);
        let axis = |(it, count): (&Dimension, usize)| it.range.axis(count, p.get(it.range.key));
        let request = Request {
            left_out: lines.len().saturating_sub(MOST_LINES),
            scenario: context.scenario.clone(),
            ranges: self.dimensions.iter().map(|it| it.range).collect(),
            lines: lines.into_iter().take(MOST_LINES).collect(),
            axes: self.dimensions.iter().zip(counts).map(axis).collect(),
            is_for_the_year,
        };
        let solve = move |p: &Parameters| match is_for_the_year {
            true => Outcome::of_the_year(p),
            false => Outcome::of(p).smoothed(p),
        };
        let known = self.known[usize::from(is_for_the_year)].clone();
        let point = move |p: &Parameters| match is_slow {
            true => known.get_or(p, || Some(solve(p))).unwrap_or(Outcome::NONE),
            false => solve(p),
        };
        self.live.follow(
            request,
            is_slow.then_some(Lane::View),
            context.workers,
            |it, progress| sweep_lines::run(&it.lines, &it.axes, point, progress),
        );
    }

    fn page(&self, context: &Context) -> Option<Page> {
        let ((request, outcomes), room) = (self.live.shown()?, context.room);
        let swept = Swept { lines: &request.lines, axes: &request.axes, outcomes };
        let cursor = if context.has_focus { self.cursor() } else { Vec::new() };
        let figures = &self.figures(request.scenario.parameters.today().is_some());
        let mut page = if request.axes.len() == 2 {
            pages::two_way::page(
                &request.scenario,
                &swept,
                figures[0],
                cursor.try_into().ok(),
                room,
            )
        } else {
            pages::sweep::charts(
                &request.scenario,
                &swept,
                request.ranges[0],
                figures,
                cursor.first().copied(),
                room,
            )
        };
        if request.axes.len() == 2 {
            let units = request.scenario.units(room.unit);
            let lead = pages::sweep::extremes(&swept, figures[0].in_units(&units), &units.money);
            page.blocks.splice(..0, lead.map(|it| Block::Text(it, Tone::Strong)));
        } else if request.left_out > 0 {
            page.warn(format!("Only {MOST_LINES} lines fit: {} left out.", request.left_out));
        }
        if !request.is_for_the_year {
            page.title = pages::for_one_month(&request.scenario, &page.title);
        }
        page.title += if self.pinned.is_some() && !self.is_two_way { " (pinned)" } else { "" };
        Some(page)
    }

    fn result(&mut self) -> &mut dyn Following {
        &mut self.live
    }

    fn needs_plan(&self) -> bool {
        false
    }

    fn move_cursor(&mut self, across: isize, down: isize) -> bool {
        let cursor = self.cursor();
        let Some((request, _)) = self.live.shown() else { return false };
        for (((dimension, axis), place), steps) in
            self.dimensions.iter_mut().zip(&request.axes).zip(cursor).zip([across, down])
        {
            if dimension.range.key == axis.key {
                dimension.cursor = Some(axis.values[moved(place, steps, axis.values.len())]);
            }
        }
        across != 0 || self.is_two_way
    }

    fn act(&mut self, action: ViewAction) -> Reply {
        let across = self.dimensions.first().map(|it| it.range.key);
        match action {
            ViewAction::Metric => (self.figure, self.is_pair_swapped) = (self.figure + 1, false),
            ViewAction::Base => self.is_pair_swapped ^= true,
            ViewAction::OtherRegime => self.shows_other_regime ^= true,
            ViewAction::Pin => self.pinned = across.filter(|_| self.pinned.is_none()),
            ViewAction::Scale => self.dimensions.iter_mut().take(1).for_each(|it| {
                (it.range, it.is_chosen) = (it.range.other_scale(), true);
            }),
            ViewAction::Toggle => {
                self.is_two_way ^= true;
                (self.pinned, self.figure) = (across.filter(|_| self.is_two_way), 0);
                if self.is_two_way {
                    return Reply::Say(
                        "Select another input with ↑↓ to put it down the side. t goes back."
                            .to_owned(),
                    );
                }
            }
            ViewAction::Adopt => return self.adopt(),
            ViewAction::Values => return Reply::Ask(self.question()),
            ViewAction::Cut => {}
        }
        Reply::Nothing
    }

    fn answer(&mut self, text: &str, scenario: &Scenario) -> Result<(), String> {
        let units = scenario.units(self.unit);
        let mut dimensions = self.dimensions.clone();
        for (dimension, text) in dimensions.iter_mut().zip(text.split(';').map(str::trim)) {
            let key = dimension.range.key;
            let range = if text.is_empty() {
                SweepRange::around(key, &scenario.parameters)
            } else {
                let [a, b] = Reader::new(scenario, Style::Editor(units.unit)).span(key, text)?;
                if a == b {
                    return Err("the two ends must differ".to_owned());
                }
                SweepRange {
                    key,
                    from: a.min(b),
                    to: a.max(b),
                    log: dimension.range.log && a.min(b) > 0.0,
                }
            };
            *dimension = Dimension { range, is_chosen: !text.is_empty(), cursor: None };
        }
        self.dimensions = dimensions;
        Ok(())
    }

    fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let Some((request, outcomes)) = self.live.shown() else { return Ok(()) };
        let rows = request.lines.iter().zip(outcomes).flat_map(|(line, outcomes)| {
            grid(&request.axes).into_iter().flatten().zip(outcomes).map(|(inputs, outcome)| {
                columns::point_on_line(
                    &line.name,
                    columns::point(
                        &SweepPoint {
                            inputs,
                            plan: outcome.plan,
                            optimum: outcome.optimum,
                            year: outcome.year,
                        },
                        line.parameters.token_price,
                    ),
                )
            })
        });
        csv::write(rows, out)
    }
}
