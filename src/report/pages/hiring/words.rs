//! The frontier in sentences. None advises fewer people, as the model puts no cost on their leaving.

use super::{average, cap, headcount, is_part_year, is_todays_team, stopped};
use crate::analysis::decision::NoCount;
use crate::analysis::forecast::hiring::{Hiring, MONTHS_TO_HIRE, NoPoints, Point};
use crate::report::pages::year::{chance, first_month, has_own_spread, rounded};
use crate::scenario::{Key, Scenario, show};
use crate::text::number::{self, Currency};

/// What fits, in a sentence or two that rest on no guess about output.
pub(crate) fn answer(scenario: &Scenario, hiring: &Hiring) -> String {
    let words = Words::of(scenario, hiring);
    let fits = match hiring.no_points {
        Some(NoPoints::PeriodEnded) => {
            return "This period has ended, so no hire falls in it. Start the next period to see \
                    how many fit."
                .to_owned();
        }
        Some(NoPoints::NoTeamFits) => {
            format!("no team holds the year, under any cap.{}", words.money_for_today())
        }
        None if hiring.counts_pay => words.today() + &words.room(),
        None => words.today() + &words.without_pay(),
    };
    let is_late = hiring.months_to_come < MONTHS_TO_HIRE && hiring.most > Some(0);
    let late =
        if is_late { " So late in this period, plan hires on the next one's budget." } else { "" };
    format!("At {} risk, {fits}{late}", show::as_given(scenario, Key::OverrunRisk))
}

/// The frontier's two ends, for the decision.
pub(crate) fn room_to_hire(scenario: &Scenario, room: &Result<Hiring, NoCount>) -> String {
    match room {
        Ok(hiring) => Words::of(scenario, hiring).ends(),
        Err(NoCount::NoForecast) => "There is no count without a forecast.".to_owned(),
        Err(NoCount::NoBudget) => "A count needs your budget for pay and AI together.".to_owned(),
        Err(NoCount::OnlyAiBudget) => {
            "There is no count: your budget is for AI alone, and a hire's cost is mostly pay."
                .to_owned()
        }
        Err(NoCount::TooLate { months: 0 }) => "Start the next period to see it.".to_owned(),
        Err(NoCount::TooLate { months }) => format!(
            "There is no count: with only {} left, this budget would pay little of a hire. Plan hires on the next one.",
            number::counted(*months as u64, "month")
        ),
    }
}

/// The best and the safest teams, or why there are none.
pub(super) fn on_the_guesses(scenario: &Scenario, hiring: &Hiring) -> Option<String> {
    // Where today's team does not fit, every team on the curve is a cut.
    hiring.point(0).or(hiring.points.last().filter(|it| it.change > 0))?;
    let Some(best) = hiring.best else {
        let why = if !hiring.counts_pay {
            "that needs the whole budget, with salaries"
        } else if scenario.parameters.token_price == 0.0 {
            "tokens are free here"
        } else {
            "this period pays too little of a hire's year"
        };
        return Some(format!("No team is called best, as {why}."));
    };
    let words = Words::of(scenario, hiring);
    let choice = |change: i64| match change {
        ..=0 => "no hire".to_owned(),
        _ => {
            let cap =
                words.cap_at(change).map_or(String::new(), |cap| format!(" under a {cap} cap"));
            format!("hiring {}{}{cap}", number::whole(change as f64), words.salaries(change))
        }
    };
    let verdict = match hiring.safest {
        safest if best < 0 && safest < Some(0) => {
            return Some("The guesses about output favour more AI over more hires.".to_owned());
        }
        None => format!("{} is best", choice(best)),
        Some(safest) if safest == best => format!("{} is best and safest", choice(best)),
        Some(safest) => format!("{} is best and {} is safest", choice(best), choice(safest)),
    };
    let lean = match (best, hiring.safest) {
        (..0, _) => " The middle guesses favour more AI over more hires.",
        (_, Some(..0)) => " Some guesses favour more AI over more hires.",
        _ => "",
    };
    Some(format!("Going by guesses about what AI does for output, {verdict}.{lean}"))
}

pub(super) fn readout(scenario: &Scenario, hiring: &Hiring, point: &Point) -> String {
    let words = Words::of(scenario, hiring);
    let money = &words.money;
    let change = match point.change {
        0 => "no change".to_owned(),
        change => number::signed(change as f64, number::whole),
    };
    let salaries = words.yearly(point.change).map_or(String::new(), |it| format!(", {it}"));
    let capped = match (cap(point, money), stopped(hiring, point), point.cap) {
        (Some(cap), Some(people), Some((_, cost))) => format!(
            "A {cap} cap stops {people} and blocks {} of use.",
            chance(cost.shares.blocked_share)
        ),
        _ => "No cap is needed.".to_owned(),
    };
    format!(
        "{} ({change}{salaries}): {} left for AI. {capped} Each averages {} a month.",
        number::engineers(hiring.team.saturating_add_signed(point.change)),
        rounded(point.available, money),
        average(point, money),
    )
}

pub(super) fn under_the_table(hiring: &Hiring) -> String {
    let losses = match hiring.points.iter().any(|point| point.loss.is_some()) {
        true => {
            " Output lost is against the best team, and rests on guesses about what AI does for output. The safest team loses least at worst. The other figures need no such guess."
        }
        false => "",
    };
    format!(
        "Hires start in {}, on top of any already planned. The cap and the average are for one engineer and month, and people stopped are those in the last month.{losses}",
        show::month(hiring.from)
    )
}

struct Words<'a> {
    scenario: &'a Scenario,
    hiring: &'a Hiring,
    money: Currency,
}

impl<'a> Words<'a> {
    fn of(scenario: &'a Scenario, hiring: &'a Hiring) -> Self {
        Self { scenario, hiring, money: scenario.money() }
    }

    fn team(&self) -> String {
        let whose =
            if is_todays_team(self.scenario, self.hiring) { "today's" } else { "the planned" };
        format!("{whose} team of {}", number::whole(self.hiring.team as f64))
    }

    /// A part of a year understates what a hire costs, so a full year's pay stands beside each count.
    fn yearly(&self, change: i64) -> Option<String> {
        let pay = rounded(change.abs() as f64 * self.hiring.yearly_salary, &self.money);
        let less = if change < 0 { " less" } else { "" };
        (is_part_year(self.hiring) && change != 0)
            .then(|| format!("{pay} a year{less} in salaries"))
    }

    fn salaries(&self, change: i64) -> String {
        self.yearly(change).map_or(String::new(), |pay| format!(" ({pay})"))
    }

    /// `3 more fit`, or for a smaller team, `112 fit`.
    fn fit(&self, change: i64) -> String {
        let (count, more) = match change {
            ..0 => (headcount(self.hiring, change), ""),
            _ => (change as f64, " more"),
        };
        let verb = if count == 1.0 { "fits" } else { "fit" };
        format!("{}{more}{} {verb}", number::whole(count), self.salaries(change))
    }

    fn cap_at(&self, change: i64) -> Option<String> {
        cap(self.hiring.point(change)?, &self.money)
    }

    fn with_cap(&self, change: i64) -> String {
        // The first cap that is named says what it is counted in.
        let unit = if self.cap_at(0).is_some() { "" } else { " each a month" };
        self.cap_at(change)
            .map_or("with no cap".to_owned(), |cap| format!("with a cap of {cap}{unit}"))
    }

    fn today(&self) -> String {
        let (hiring, team) = (self.hiring, self.team());
        match (self.cap_at(0), hiring.uncapped) {
            (Some(cap), uncapped) => {
                let without = match uncapped {
                    Some(change) => format!("; only {} with none", self.fit(change)),
                    None if hiring.counts_pay => "; no team fits without one".to_owned(),
                    None => String::new(),
                };
                format!("{team} needs a cap of {cap} each a month{without}.")
            }
            (None, Some(change @ 1..)) => format!("{} with no cap.", self.fit(change)),
            _ if hiring.point(0).is_some() => format!("{team} fits with no cap."),
            _ if hiring.lacking.is_none() => format!("{team} is outside your limits on engineers."),
            _ => format!("{team} does not fit this budget.{}", self.money_for_today()),
        }
    }

    fn room(&self) -> String {
        let hiring = self.hiring;
        match (hiring.most, hiring.lacking) {
            (None, _) => String::new(),
            (Some(0), None) => " Your limit on engineers allows no more.".to_owned(),
            (Some(0), Some(lacking)) => format!(
                " One more{} does not fit: {} it would take {}.",
                self.salaries(1),
                if self.cap_at(0).is_some() { "under that cap," } else { "with no cap," },
                self.more_money(lacking)
            ),
            (Some(most @ ..0), _) => {
                format!(" As it stands, {} {}.", self.fit(most), self.with_cap(most))
            }
            (most, _) if most == hiring.uncapped => " A cap makes room for no more.".to_owned(),
            (Some(most), _) => format!(" At most {}, {}.", self.fit(most), self.with_cap(most)),
        }
    }

    fn ends(&self) -> String {
        let (hiring, team) = (self.hiring, self.team());
        let free = match (hiring.most, hiring.uncapped) {
            (Some(1..), Some(change @ 1..)) => format!("{} with no cap", self.fit(change)),
            (Some(1..), _) => "none without a cap".to_owned(),
            (Some(0), _) => return format!("None.{}", self.room()),
            _ => return format!("None: no cap would fit {team} into this budget."),
        };
        let most = hiring.most.filter(|_| hiring.most != hiring.uncapped);
        let capped = most.and_then(|most| {
            let point = hiring.point(most)?;
            let caveat = if has_own_spread(self.scenario) { "" } else { ", on an assumed spread" };
            Some(format!(
                " At most {}, but only under a cap of {} each a month, which stops AI for {} people{caveat}.",
                self.fit(most),
                cap(point, &self.money)?,
                stopped(hiring, point)?
            ))
        });
        let is_planned = hiring.team != hiring.last_team || !is_todays_team(self.scenario, hiring);
        let opening = if is_planned { "On top of your plan and from" } else { "From" };
        let from = first_month(self.scenario);
        format!("{opening} {from}, {free}.{}", capped.unwrap_or_default())
    }

    fn without_pay(&self) -> String {
        let last = self.hiring.points.last().map(|it| it.change).filter(|change| *change > 0);
        let more = last.map(|it| {
            format!(
                " With {it} more, {}.",
                self.cap_at(it)
                    .map_or("no cap is needed".to_owned(), |cap| format!("the cap is {cap}"))
            )
        });
        more.unwrap_or_default() + " The budget is for AI alone, so their pay is not counted."
    }

    fn money_for_today(&self) -> String {
        self.hiring.lacking.map_or(String::new(), |lacking| {
            let whom = if self.hiring.points.is_empty() { self.team() } else { "it".to_owned() };
            format!(" Keeping {whom} takes {}, or less with a cap.", self.more_money(lacking))
        })
    }

    /// Rounded up, so that it is enough.
    fn more_money(&self, lacking: f64) -> String {
        let up = |amount: f64, digits: usize| {
            let unit = 10f64.powf(amount.log10().floor() + 1.0 - digits as f64);
            self.money.with((amount / unit).ceil() * unit, |size| number::compact(size, digits))
        };
        let p = &self.scenario.parameters;
        let monthly = match p.year.ai_budget {
            // With two budgets, either or both may be short.
            Some(_) if self.hiring.counts_pay => return format!("{} more", up(lacking, 3)),
            Some(for_ai) => for_ai,
            None => p.budget,
        };
        let budget = monthly * p.year.period_months as f64 + lacking;
        format!("a budget of {} for the period ({} more)", up(budget, 4), up(lacking, 3))
    }
}
