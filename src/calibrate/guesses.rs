//! What usage cannot measure: the user's own figure, or else the typical one.

use super::builder::ScenarioBuilder;
use crate::model::Ends;
use crate::scenario::{Key, Origin, ValueError, show, typical};
use crate::warning::CalibrationCaution;

impl ScenarioBuilder<'_> {
    pub(super) fn write_guesses(&mut self) -> Result<(), ValueError> {
        let before = self.scenario.parameters.clone();
        self.write_guess(Key::DoublingGain)?;
        // Satiation is β over friction, so a new gain would move one that is to stay.
        if self.scenario.parameters.token_elasticity != before.token_elasticity {
            self.scenario.parameters.put(Key::Satiation, before.satiation().into())?;
        }
        self.write_guess(Key::Satiation)?;
        self.write_guess(Key::LaborElasticity)?;
        for key in [Key::SpendGrowth, Key::SpendJumps] {
            if !self.scenario.origin(key).is_given() {
                typical::adopt(&mut self.scenario, key)?;
            }
        }
        Ok(())
    }

    fn write_guess(&mut self, key: Key) -> Result<(), ValueError> {
        if !self.keeps_guess(key) {
            typical::adopt(&mut self.scenario, key)?;
        }
        if self.is_stated(key) {
            self.scenario.parameters.put_range(key, Ends::default());
        }
        self.apply_stated(|stated| stated.map(Key::target) == Some(key.target()))
    }

    fn keeps_guess(&self, key: Key) -> bool {
        let has_range = self.scenario.parameters.range(key).is_some();
        match self.scenario.origin(key) {
            // Only the user can have entered a published guess.
            Origin::Typed | Origin::Measured | Origin::Published => true,
            Origin::Example => false,
            // Its range may be the user's.
            Origin::Assumed | Origin::Default => has_range,
        }
    }

    pub(super) fn warn_about_satiation(&mut self) {
        let (scenario, units) = (&self.scenario, self.scenario.units(None));
        let past = scenario.parameters.tokens_past_satiation().map(|tokens| {
            CalibrationCaution::PastSatiation {
                usage: units.show(tokens),
                satiation: show::input(scenario, Key::Satiation, &units),
            }
        });
        let assumed = (scenario.origin(Key::Satiation) == Origin::Assumed).then(|| {
            CalibrationCaution::AssumedSatiation {
                satiation: show::as_given(scenario, Key::Satiation),
            }
        });
        assumed.into_iter().chain(past).for_each(|caution| self.warn(caution));
    }
}
