//! How usage varies between engineers and months, and the risk model that suits it.

use super::builder::ScenarioBuilder;
use super::levels::Level;
use super::panel::Panel;
use super::regime::Verdict;
use super::{Measured, Observed};
use crate::model::{Parameters, Regime, RiskModel, UsageShape};
use crate::scenario::{Key, Origin, ValueError};
use crate::usage::Usage;
use crate::warning::CalibrationCaution;

use super::backtest::{LEAST_SHAPE_MONTHS, LEAST_SHAPE_PEOPLE};
/// An export with more engineers missing than this for each one in it is not that team's shape.
const MOST_MISSING: f64 = 100.0;

/// The whole team's spread, where engineers missing from the export use nothing.
#[derive(Clone, Copy)]
struct Spread {
    /// The standard deviation, in the unit of the team's values: MTok, money or requests.
    sd: f64,
    cv: f64,
    skew: Option<f64>,
}

/// The person-months that the scenario's spread comes from.
fn team_panel(usage: &Usage) -> Panel {
    let mut team = usage.clone();
    for month in &mut team.months {
        month.values = std::mem::take(&mut month.team);
        month.in_statistics &= month.values.iter().any(|(_, value)| *value > 0.0);
    }
    let ids = team.months.iter().flat_map(|month| &month.values).map(|(id, _)| *id as usize + 1);
    team.people = ids.max().unwrap_or(0);
    Panel::new(&team)
}

impl Spread {
    fn of(panel: &Panel, missing: f64) -> Option<Self> {
        // Zeros beside a single person would make up a spread.
        panel.observed().cv()?;
        let team = panel.with_zeros(missing);
        Some(Self { sd: team.sd()?, cv: team.cv()?, skew: team.skew() })
    }
}

fn team_shape(panel: &Panel, missing: f64) -> Option<UsageShape> {
    let mut ratios: Vec<f64> = panel.people.iter().flatten().map(|(_, ratio)| *ratio).collect();
    let seen = ratios.len();
    if seen < LEAST_SHAPE_MONTHS
        || panel.people.len() < LEAST_SHAPE_PEOPLE
        || missing > MOST_MISSING
    {
        return None;
    }
    ratios.sort_unstable_by(f64::total_cmp);
    ratios.resize(seen + (missing * seen as f64).round() as usize, 0.0);
    UsageShape::of(&ratios)
}

impl ScenarioBuilder<'_> {
    /// Engineers missing from the latest month, for each one in it. Earlier months are taken to
    /// miss the same share, as the team's size then is unknown.
    fn missing(&self, observed: &Observed) -> f64 {
        let team = self.scenario.parameters.current_headcount.zip(observed.headcount());
        team.map_or(0.0, |(headcount, people)| (headcount as f64 / people as f64 - 1.0).max(0.0))
    }

    /// A cap flattens the spread and one person has none, so any but an example's is better.
    fn keeps_spread(&self, measured: &Measured, level: Option<&Level>) -> bool {
        let (scenario, p) = (&self.scenario, &self.scenario.parameters);
        let key = if p.regime == Regime::Fixed { Key::UsageSd } else { Key::UsageCv };
        let has_earlier = p.usage_shape.is_some()
            || !matches!(scenario.origin(key), Origin::Default | Origin::Example);
        has_earlier && (measured.cv.is_none() || level.is_some_and(|level| level.is_capped))
    }

    pub(super) fn write_spread(
        &mut self,
        observed: &Observed,
        level: Option<&Level>,
        swing: Option<f64>,
    ) -> Result<(), ValueError> {
        let (measured, missing) = (&observed.measured, self.missing(observed));
        if self.keeps_spread(measured, level) {
            return self.write_risk_model(false);
        }
        self.write_regime(measured.regime.verdict, level.is_some())?;
        let panel = team_panel(&observed.usage);
        let spread = Spread::of(&panel, missing);
        if let Some(Spread { cv, skew, .. }) = spread {
            self.write(Key::UsageCv, cv, Origin::Measured)?;
            if let Some(skew) = skew {
                self.write(Key::UsageSkew, skew.max(0.0), Origin::Measured)?;
            }
            self.write_shape(team_shape(&panel, missing))?;
        }
        if let Some(level) = level {
            let is_fixed = measured.regime.verdict == Verdict::Fixed;
            self.write_sd(spread.filter(|_| is_fixed).map(|spread| spread.sd), level)?;
        }
        if let Some(swing) = swing.filter(|_| !self.keeps_typed(Key::SharedSwing)) {
            self.write(Key::SharedSwing, swing.min(1.0), Origin::Measured)?;
        }
        self.write_risk_model(swing.is_some())
    }

    fn keeps_typed(&self, key: Key) -> bool {
        self.choices.is_refresh && self.is_typed(key)
    }

    /// A fixed spread is in MTok, so it needs a level.
    fn write_regime(&mut self, verdict: Verdict, has_level: bool) -> Result<(), ValueError> {
        let (regime, origin) = match verdict {
            Verdict::Fixed if has_level => (Regime::Fixed, Origin::Measured),
            Verdict::Proportional => (Regime::Proportional, Origin::Measured),
            _ if self.choices.is_refresh && self.scenario.origin(Key::Regime).is_own() => {
                return Ok(());
            }
            _ => (Regime::Proportional, Origin::Assumed),
        };
        self.write(Key::Regime, regime, origin)
    }

    /// Unless the spread was found to be fixed, it is the one that the ratio gives today.
    fn write_sd(&mut self, fixed: Option<f64>, level: &Level) -> Result<(), ValueError> {
        let (sd, is_measured) = match fixed {
            Some(sd) => (sd * level.mtok_per_unit, true),
            None => (
                self.scenario.parameters.usage_cv * level.billed,
                self.scenario.origin(Key::UsageCv).is_own(),
            ),
        };
        if !self.keeps(Key::UsageSd, sd) {
            let origin = if is_measured { Origin::Measured } else { Origin::Assumed };
            self.scenario.put_from(Key::UsageSd, sd, origin)?;
            self.scenario.set_notation(Key::UsageSd, level.notation);
        }
        Ok(())
    }

    /// An earlier shape goes even if none replaces it, as it would contradict the new spread.
    fn write_shape(&mut self, shape: Option<UsageShape>) -> Result<(), ValueError> {
        if shape.is_none() && self.scenario.parameters.usage_shape.is_some() {
            self.warn(CalibrationCaution::ShapeDropped {
                min_months: LEAST_SHAPE_MONTHS,
                min_people: LEAST_SHAPE_PEOPLE,
            });
            if self.scenario.parameters.risk_model == RiskModel::Observed {
                self.scenario.put_from(Key::RiskModel, RiskModel::Gamma, Origin::Assumed)?;
            }
        }
        self.scenario.parameters.usage_shape = shape;
        Ok(())
    }

    fn write_risk_model(&mut self, has_new_swing: bool) -> Result<(), ValueError> {
        let p = &self.scenario.parameters;
        let is_ours_to_choose = match p.risk_model {
            RiskModel::CornishFisher => has_new_swing && !self.keeps_typed(Key::RiskModel),
            RiskModel::Gamma | RiskModel::Observed => !self.is_typed(Key::RiskModel),
            RiskModel::Lognormal => false,
        };
        if is_ours_to_choose {
            let unchosen = Parameters { risk_model: RiskModel::CornishFisher, ..p.clone() };
            self.write(Key::RiskModel, unchosen.model_for_caps(), Origin::Assumed)?;
        }
        self.apply_stated(|key| key == Some(Key::RiskModel))
    }
}
