//! The scenarios that are compared, which of them are in sight, and how their inputs differ.

use crate::analysis::Progress;
use crate::analysis::forecast::{Forecast, NoForecast};
use crate::analysis::frontier::FrontierStudy;
use crate::plan::{NoPlan, Plan, Solution};
use crate::report::Room;
use crate::report::pages::letter;
use crate::scenario::{Key, Scenario, show};
use crate::text::{TokenUnit, Units};

const LABEL_WIDTH: usize = 15;
/// Enough for a figure with its change beside it.
const COLUMN_WIDTH: usize = 20;

#[derive(Clone, Debug)]
pub(crate) struct Compared {
    pub(crate) scenario: Scenario,
    pub(crate) solution: Result<Solution, NoPlan>,
    pub(crate) frontier: Option<FrontierStudy>,
    pub(crate) year: Result<Forecast, NoForecast>,
}

impl Compared {
    pub(crate) fn new(
        scenario: Scenario,
        solution: Result<Solution, NoPlan>,
        progress: Progress,
    ) -> Option<Self> {
        let frontier = match &solution {
            Ok(solution) => Some(FrontierStudy::of(&scenario.parameters, solution, progress)?),
            Err(_) => None,
        };
        Some(Self { year: Forecast::of(&scenario, progress)?, scenario, solution, frontier })
    }

    pub(crate) fn forecast(&self) -> Option<&Forecast> {
        self.year.as_ref().ok()
    }

    pub(super) fn plan(&self) -> Option<Plan> {
        self.solution.as_ref().ok().map(|solution| solution.plan)
    }

    /// `B Prices halve`, for the second.
    pub(super) fn heading(&self, at: usize) -> String {
        format!("{} {}", letter(at), self.scenario.title())
    }
}

/// How many scenarios fit side by side.
pub(crate) fn columns_within(width: usize) -> usize {
    (width.saturating_sub(LABEL_WIDTH) / COLUMN_WIDTH).max(2)
}

pub(super) struct Columns<'a> {
    pub(super) all: &'a [Compared],
    /// Each with its place among all the scenarios. The base comes first.
    pub(super) shown: Vec<(usize, &'a Compared)>,
    pub(super) selected: Option<usize>,
    /// One unit for all, or a row could not be read across.
    unit: TokenUnit,
}

impl<'a> Columns<'a> {
    pub(super) fn new(
        all: &'a [Compared],
        skip: usize,
        selected: Option<usize>,
        room: Room,
    ) -> Self {
        let count = if room.height.is_some() { columns_within(room.width) } else { all.len() };
        let shown =
            all.iter().enumerate().filter(|(at, _)| *at == 0 || *at > skip).take(count).collect();
        let can_price = all.iter().all(|it| it.scenario.parameters.token_price > 0.0);
        let unit = if can_price { all[0].scenario.units(room.unit).unit } else { TokenUnit::Mtok };
        Self { all, shown, selected, unit }
    }

    /// Teams are compared by their years. With any other scenario among them, plans are compared too.
    pub(super) fn are_teams(&self) -> bool {
        self.all.iter().all(|it| it.scenario.parameters.has_team())
    }

    pub(super) fn base(&self) -> &'a Compared {
        &self.all[0]
    }

    pub(super) fn units(&self, it: &Compared) -> Units {
        it.scenario.units(Some(self.unit))
    }

    /// The inputs in use: those that differ from the base's, and those that all share.
    pub(super) fn differing_and_shared_inputs(&self) -> (Vec<Key>, Vec<Key>) {
        let scenarios = || self.all.iter().map(|it| &it.scenario);
        let has_range = |key: Key| scenarios().any(|it| it.parameters.range(key).is_some());
        Key::stored()
            .map(|key| if has_range(key.handle()) { key.handle() } else { key })
            .filter(|key| scenarios().any(|it| key.idle_reason(&it.parameters).is_none()))
            .partition(|key| scenarios().any(|it| !is_same(*key, it, &self.base().scenario)))
    }
}

/// Whether the two agree in value and range. A handle may read back a last digit apart.
pub(super) fn is_same(key: Key, a: &Scenario, b: &Scenario) -> bool {
    let [p, q] = [a, b].map(|it| &it.parameters);
    let is_equal = match p.get(key).zip(q.get(key)) {
        Some((a, b)) => (a - b).abs() <= 1e-12 * a.abs(),
        None => key.value(p) == key.value(q),
    };
    is_equal && show::range(a, key, &Units::mtok()) == show::range(b, key, &Units::mtok())
}
