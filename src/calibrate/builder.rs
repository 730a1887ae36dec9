//! A scenario while a calibration writes it.

use super::growth::Growth;
use super::take_up::TakenUp;
use crate::calendar::YearMonth;
use crate::model::Change;
use crate::scenario::{Key, Origin, Scenario, Setting, Value, ValueError, setting, typical};
use crate::usage::{OddMonth, ReadOptions};
use crate::warning::{CalibrationCaution, Warning};

/// How a calibration treats what its base already holds.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Choices {
    /// It brings the base itself up to date, and so keeps more of it.
    pub(crate) is_refresh: bool,
    /// A refresh may lower an actual.
    pub(crate) restates: bool,
    /// The last month that was read.
    pub(crate) until: Option<YearMonth>,
    pub(crate) odd_month: Option<OddMonth>,
}

impl Choices {
    pub(crate) fn new(is_refresh: bool, options: &ReadOptions) -> Self {
        Self {
            is_refresh,
            restates: options.restate,
            until: options.until,
            odd_month: options.odd_month,
        }
    }
}

/// What the export measured, where the user's own figure stays instead.
#[derive(Clone, Debug, Default)]
pub(crate) struct Kept {
    pub(crate) inputs: Vec<(Key, Value)>,
    pub(crate) bills: Vec<(YearMonth, f64)>,
}

pub(super) struct ScenarioBuilder<'a> {
    pub(super) scenario: Scenario,
    pub(super) choices: Choices,
    /// Whether this brings an earlier import up to date. A figure typed since then overrules what
    /// the export measures, while a first import replaces the user's estimates.
    pub(super) is_reimport: bool,
    pub(super) kept: Kept,
    /// What the export shows, even where a typed growth stays.
    pub(super) growth: Option<Growth>,
    /// What the user gave outright, which nothing overrides.
    pub(super) stated: &'a [Setting],
    pub(super) taken_up: TakenUp,
    pub(super) warnings: Vec<Warning>,
}

impl<'a> ScenarioBuilder<'a> {
    pub(super) fn new(
        base: &Scenario,
        stated: &'a [Setting],
        choices: Choices,
    ) -> Result<Self, ValueError> {
        let mut scenario = base.clone();
        typical::apply_price(&mut scenario, stated)?;
        let was_what_if = scenario.link.take().is_some() && choices.is_refresh;
        let warnings = Vec::from_iter(was_what_if.then(|| CalibrationCaution::CutLoose.into()));
        Ok(Self {
            scenario,
            choices,
            is_reimport: false,
            kept: Kept::default(),
            growth: None,
            taken_up: TakenUp::default(),
            stated,
            warnings,
        })
    }

    /// Whether this calibration's settings give the key.
    pub(super) fn is_stated(&self, key: Key) -> bool {
        self.stated.iter().filter_map(Setting::key).any(|stated| stated.target() == key.target())
    }

    pub(super) fn states_currency(&self) -> bool {
        self.stated.iter().any(|setting| matches!(setting, Setting::Currency(_)))
    }

    pub(super) fn states_range(&self, key: Key) -> bool {
        self.stated.iter().any(|it| matches!(it, Setting::Parameter(stated, text) if *stated == key && text.contains("..")))
    }

    /// Whether the user gave the key, now or in the base.
    pub(super) fn is_typed(&self, key: Key) -> bool {
        self.is_stated(key) || self.scenario.origin(key) == Origin::Typed
    }

    /// Whether the user's figure stays in place of the one that was `measured`, which is then noted.
    pub(super) fn keeps(&mut self, key: Key, measured: impl Into<Value>) -> bool {
        let is_kept = self.is_reimport && self.is_typed(key) && !self.is_stated(key);
        self.kept.inputs.extend(is_kept.then_some((key, measured.into())));
        is_kept || self.is_stated(key)
    }

    /// Applies the vendors' terms and the dated changes. A change that the scenario has already is
    /// not added again, so that the same command can be run twice.
    pub(super) fn apply_terms_and_changes(&mut self) -> Result<(), ValueError> {
        let mut held = self.scenario.parameters.year.changes.clone();
        let known = held.len();
        setting::apply(
            &mut self.scenario,
            self.stated.iter().filter(|it| it.is_for_vendors_or_months()),
        )?;
        let changes = &mut self.scenario.parameters.year.changes;
        for change in changes.split_off(known.min(changes.len())) {
            match held
                .iter()
                .position(|it| Change { note: it.note.clone(), ..change.clone() } == *it)
            {
                Some(at) => _ = held.remove(at),
                None => changes.push(change),
            }
        }
        Ok(())
    }

    /// Applies the other settings, where their key is wanted. The name, notes and currency have none.
    pub(super) fn apply_stated(
        &mut self,
        is_wanted: impl Fn(Option<Key>) -> bool,
    ) -> Result<(), ValueError> {
        let wanted =
            self.stated.iter().filter(|it| !it.is_for_vendors_or_months() && is_wanted(it.key()));
        setting::apply(&mut self.scenario, wanted)
    }

    /// Leaves the user's own figure alone.
    pub(super) fn write(
        &mut self,
        key: Key,
        value: impl Into<Value>,
        origin: Origin,
    ) -> Result<(), ValueError> {
        let value = value.into();
        if self.keeps(key, value) { Ok(()) } else { self.scenario.put_from(key, value, origin) }
    }

    pub(super) fn warn(&mut self, caution: impl Into<Warning>) {
        self.warnings.push(caution.into());
    }
}
