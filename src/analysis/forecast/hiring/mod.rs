//! Hires against the cap: each engineer added leaves less money for AI, and so needs a tighter cap.
//! `docs/method-year.md` defines each figure.

mod losses;
mod teams;

use super::{NoForecast, YearCapCost};
use crate::analysis::{Progress, both, each};
use crate::model::{Parameters, When};
use crate::scenario::Scenario;
use crate::warning::{AdviceCaution, Warning, YearCaution};
use losses::Outputs;
use teams::Teams;

const MOST_POINTS: i64 = 25;
/// The points that are kept for today's team, the best and the safest, where the rest are spread.
const NAMED_POINTS: i64 = 3;
/// Each round adds a point where the best and the safest should lie.
const ROUNDS: usize = 2;
/// With fewer months to come, the period pays too little of a hire to say which count is best.
const MONTHS_TO_JUDGE: usize = 9;
/// With fewer months to come, spare money is no reason to hire.
pub(crate) const MONTHS_TO_HIRE: usize = 6;

/// One team, with the loosest cap that holds its year.
#[derive(Clone, Debug)]
pub(crate) struct Point {
    /// Engineers more or fewer, on top of those already planned.
    pub(crate) change: i64,
    pub(crate) available: f64,
    /// `None` where no cap is needed.
    pub(crate) cap: Option<(f64, YearCapCost)>,
    /// What an engineer gets in a month, on average.
    pub(crate) spend: f64,
    pub(crate) loss: Option<f64>,
    pub(crate) worst_loss: Option<f64>,
    /// Under each set of guesses, the values themselves first.
    outputs: Vec<f64>,
}

/// Why there are no points.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum NoPoints {
    PeriodEnded,
    NoTeamFits,
}

#[derive(Clone, Debug)]
pub(crate) struct Hiring {
    /// The month that each change starts in, and the team in it before any change.
    pub(crate) from: When,
    pub(crate) team: u64,
    /// The team in the period's last month, before any change. A cap's stopped people are of this.
    pub(crate) last_team: u64,
    pub(crate) months_to_come: usize,
    /// A whole year of one more engineer, at the pay of the period's last month.
    pub(crate) yearly_salary: f64,
    /// False with only a budget for AI, where a hire costs nothing but their use.
    pub(crate) counts_pay: bool,
    /// The largest change that some cap can hold, and the largest that needs none.
    pub(crate) most: Option<i64>,
    pub(crate) uncapped: Option<i64>,
    pub(crate) best: Option<i64>,
    pub(crate) safest: Option<i64>,
    /// Where there is no room to hire, the money that would make some. If `most` is 0, that is what
    /// one more engineer needs under today's point's cap. If today's team does not fit, it is what
    /// that team needs with no cap.
    pub(crate) lacking: Option<f64>,
    /// Fewest engineers first.
    pub(crate) points: Vec<Point>,
    pub(crate) no_points: Option<NoPoints>,
    pub(crate) warnings: Vec<Warning>,
}

impl Hiring {
    /// Whether the scenario has a team and a budget of its own, and so this frontier.
    pub(crate) fn applies(p: &Parameters) -> bool {
        p.has_team() && (p.year.is_budget_real || p.year.ai_budget.is_some())
    }

    pub(crate) fn of(scenario: &Scenario, progress: Progress) -> Option<Result<Self, NoForecast>> {
        let p = &Parameters { spend_cap: None, ..scenario.parameters.clone() };
        let teams = match Teams::new(p) {
            Ok(teams) => teams,
            Err(reason) => return Some(Err(reason)),
        };
        let mut hiring = Self::outline(p, &teams);
        if hiring.months_to_come == 0 {
            return Some(Ok(Self { no_points: Some(NoPoints::PeriodEnded), ..hiring }));
        }
        progress(0, 1).then_some(())?;
        let [fewest, largest] = teams.limits;
        let ends = if hiring.counts_pay {
            (hiring.most, hiring.uncapped) = both(|| teams.most(), || teams.uncapped());
            hiring.most.map(|most| [hiring.uncapped.unwrap_or(most).min(0).max(fewest), most])
        } else {
            let quarter = p.current_headcount.unwrap_or(0).div_ceil(4) as i64;
            Some([fewest.max(0), quarter.min(largest)])
        };
        let outputs = &Outputs::new(p);
        let spread = ends.map_or(Vec::new(), spread_over);
        let points = each(spread.iter(), progress, |change| teams.point(*change, outputs))?;
        hiring.points.extend(points.into_iter().flatten());
        if hiring.counts_pay && p.token_price > 0.0 {
            for _ in 0..ROUNDS {
                progress(spread.len(), spread.len()).then_some(())?;
                let changes = losses::worth_trying(&hiring.points);
                let tried = |at: usize| teams.point(*changes.get(at)?, outputs);
                let (best, safest) = both(|| tried(0), || tried(1));
                hiring.points.extend(best.into_iter().chain(safest));
                hiring.points.sort_by_key(|point| point.change);
            }
            let [best, safest] = losses::judge(&mut hiring.points);
            hiring.points.retain(|it| {
                spread.contains(&it.change) || [best, safest].contains(&Some(it.change))
            });
            if hiring.months_to_come >= MONTHS_TO_JUDGE {
                (hiring.best, hiring.safest) = (best, safest);
            }
            hiring
                .warnings
                .extend((!p.ranges.affect_the_plan()).then(|| AdviceCaution::NoRanges.into()));
        }
        hiring.find_what_is_lacking(&teams);
        hiring.no_points = hiring.points.is_empty().then_some(NoPoints::NoTeamFits);
        Some(Ok(hiring))
    }

    /// Only `most`, `uncapped` and the point of the `most`, which take a fraction of the curve's time.
    pub(crate) fn ends(scenario: &Scenario) -> Result<Self, NoForecast> {
        let p = &Parameters { spend_cap: None, ..scenario.parameters.clone() };
        let teams = Teams::new(p)?;
        let mut hiring = Self::outline(p, &teams);
        let at_most = || {
            let most = teams.most();
            (most, most.filter(|most| *most >= 0).and_then(|it| teams.point(it, &Outputs::new(p))))
        };
        let ((most, point), uncapped) = both(at_most, || teams.uncapped());
        (hiring.most, hiring.uncapped, hiring.points) = (most, uncapped, Vec::from_iter(point));
        if most == Some(0) {
            hiring.find_what_is_lacking(&teams);
        }
        Ok(hiring)
    }

    fn find_what_is_lacking(&mut self, teams: &Teams) {
        let today = self.point(0);
        self.lacking = match self.most {
            Some(1..) => None,
            Some(0) if teams.limits[1] > 0 => {
                teams.lacking(1, today.and_then(|it| it.cap).map(|it| it.0))
            }
            Some(0) => None,
            _ => teams.lacking(0, None).filter(|_| today.is_none()),
        };
    }

    fn outline(p: &Parameters, teams: &Teams) -> Self {
        let to_come = || teams.months.iter().filter(|month| month.actual.is_none());
        let months = to_come().count();
        let today = p.current_headcount.unwrap_or(1);
        Self {
            from: p.year.first_to_come(),
            team: to_come().next().map_or(today, |month| month.headcount),
            last_team: to_come().next_back().map_or(today, |month| month.headcount),
            months_to_come: months,
            yearly_salary: 12.0 * to_come().next_back().map_or(p.salary, |month| month.salary),
            counts_pay: p.year.is_budget_real,
            most: None,
            uncapped: None,
            best: None,
            safest: None,
            lacking: None,
            points: Vec::new(),
            no_points: None,
            warnings: Vec::from_iter(
                (1..12).contains(&months).then(|| YearCaution::PartYear { months }.into()),
            ),
        }
    }

    pub(crate) fn point(&self, change: i64) -> Option<&Point> {
        self.points.iter().find(|point| point.change == change)
    }
}

/// Every whole change between the ends, or if those are too many, an even choice of them and 0.
fn spread_over([low, high]: [i64; 2]) -> Vec<i64> {
    if high - low < MOST_POINTS {
        return (low..=high).collect();
    }
    let steps = MOST_POINTS - NAMED_POINTS - 1;
    let mut changes: Vec<i64> =
        (0..=steps).map(|at| low + ((high - low) * at + steps / 2) / steps).collect();
    changes.push(0.clamp(low, high));
    changes.sort_unstable();
    changes.dedup();
    changes
}
