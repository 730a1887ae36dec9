//! A scenario while a calibration writes it.

use crate::scenario::{Key, Origin, Scenario, Setting, Value, ValueError, setting, typical};
use crate::warning::Warning;

pub(super) struct ScenarioBuilder<'a> {
    pub(super) scenario: Scenario,
    pub(super) is_refresh: bool,
    /// What the user gave outright, which nothing overrides.
    stated: &'a [Setting],
    pub(super) warnings: Vec<Warning>,
}

impl<'a> ScenarioBuilder<'a> {
    pub(super) fn new(
        base: &Scenario,
        stated: &'a [Setting],
        is_refresh: bool,
    ) -> Result<Self, ValueError> {
        let mut scenario = base.clone();
        typical::apply_price(&mut scenario, stated)?;
        Ok(Self { scenario, is_refresh, stated, warnings: Vec::new() })
    }

    /// Whether this calibration's settings give the key.
    pub(super) fn is_stated(&self, key: Key) -> bool {
        self.stated.iter().filter_map(Setting::key).any(|stated| stated.target() == key.target())
    }

    pub(super) fn states_range(&self, key: Key) -> bool {
        self.stated.iter().any(|it| matches!(it, Setting::Parameter(stated, text) if *stated == key && text.contains("..")))
    }

    /// Whether the user gave the key, now or in the base.
    pub(super) fn is_typed(&self, key: Key) -> bool {
        self.is_stated(key) || self.scenario.origin(key) == Origin::Typed
    }

    /// Applies the settings whose key is wanted. The name, notes and currency have none.
    pub(super) fn apply_stated(
        &mut self,
        is_wanted: impl Fn(Option<Key>) -> bool,
    ) -> Result<(), ValueError> {
        let wanted = self.stated.iter().filter(|setting| is_wanted(setting.key()));
        setting::apply(&mut self.scenario, wanted)
    }

    /// Leaves a stated key alone.
    pub(super) fn write(
        &mut self,
        key: Key,
        value: impl Into<Value>,
        origin: Origin,
    ) -> Result<(), ValueError> {
        if self.is_stated(key) { Ok(()) } else { self.scenario.put_from(key, value, origin) }
    }

    pub(super) fn warn(&mut self, caution: impl Into<Warning>) {
        self.warnings.push(caution.into());
    }
}
