//! Why no value meets a goal, in words.

use super::goal::Goal;
use super::trials::{Probe, Trials};
use crate::analysis::Measure;
use crate::scenario::Key;
use crate::text::number;

/// No value of the input meets the goal.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[error("no value of {key} gives {}: {}", .measure.phrase(*.goal), self.reason())]
pub struct OutOfReach {
    /// The least and the most that the result reached; `None` when no value has a plan.
    pub reachable: Option<(f64, f64)>,
    key: Key,
    measure: Measure,
    goal: f64,
    idle: Option<&'static str>,
    satiation: f64,
    /// The results were the optimum's, and not the plan's.
    is_smooth: bool,
}

impl OutOfReach {
    pub(super) fn of(goal: &Goal, probes: &[Probe]) -> Self {
        let Trials { base, key, measure, is_coarse, .. } = *goal.trials;
        let results = probes.iter().filter_map(|probe| probe.1);
        Self {
            reachable: results.clone().reduce(f64::min).zip(results.reduce(f64::max)),
            key,
            measure,
            goal: goal.target,
            idle: key.idle_reason(base),
            satiation: base.satiation(),
            is_smooth: !is_coarse,
        }
    }

    fn reason(&self) -> String {
        let Some((least, most)) = self.reachable else {
            return match self.measure {
                Measure::YearOverrun => "that needs today's team and a budget of your own",
                Measure::TodayOverrun => "that needs today's team",
                Measure::YearTotal => "none of them has a forecast, which needs today's team",
                _ => "none of them has a plan",
            }
            .to_owned();
        };
        if most - least <= 1e-9 * most {
            let why = self.idle.map_or(String::new(), |reason| format!(", as {reason}"));
            format!("it has no effect{why}, and the result stays at {}", self.measure.phrase(most))
        } else if (least..=most).contains(&self.goal) {
            "the result jumps past it, because teams are whole; try a nearby goal".to_owned()
        } else {
            let is_sated = self.measure == Measure::Tokens
                && (most..self.goal).contains(&(self.satiation * (1.0 + 1e-9)));
            let why = if is_sated {
                format!(", as no plan passes satiation ({} MTok)", number::tokens(self.satiation))
            } else {
                String::new()
            };
            match [least, most].map(|end| number::trimmed(end, 4)) {
                [least, most] if least == most => format!("the result stays near {most}{why}"),
                [least, most] => {
                    let reach = if self.measure.is_for_the_year() {
                        "year can reach about"
                    } else if self.measure == Measure::TodayOverrun {
                        "chance can reach about"
                    } else if self.is_smooth {
                        "optimum can reach"
                    } else {
                        "plan can reach about"
                    };
                    format!("the {reach} {least} to {most}{why}")
                }
            }
        }
    }
}
