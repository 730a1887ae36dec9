//! Records in a scenario's notes where a calibration's values came from.

use super::Measured;
use crate::Warning;
use crate::scenario::{Key, Scenario, examples};

/// The lines of a scenario's notes that a calibration owns, and replaces the next time. They say
/// when they held, as the user goes on to change the values.
const NOTE_HEADS: [&str; 5] = [
    "Measured: ",
    "From published figures: ",
    "Given at calibration: ",
    "Assumed at calibration: ",
    "Caution at calibration: ",
];

/// Something that a calibration takes as true without evidence.
pub(super) enum Assumed {
    Values(Vec<Key>),
    ProportionalRegime,
    LevelOfUsage,
    SatiationAboveUsage,
}

impl Assumed {
    fn in_words(&self, scenario: &Scenario) -> String {
        match self {
            Self::Values(keys) => listed(scenario, keys),
            Self::ProportionalRegime => "the proportional regime".to_owned(),
            Self::LevelOfUsage => "the level of usage".to_owned(),
            Self::SatiationAboveUsage => "that satiation lies above today's usage".to_owned(),
        }
    }
}

/// Where each value of a calibrated scenario came from.
pub(super) struct Origins<'a> {
    pub(super) measured: Option<&'a Measured>,
    pub(super) from_usage: Vec<Key>,
    pub(super) published: Vec<Key>,
    pub(super) given: Vec<Key>,
    pub(super) assumed: Vec<Assumed>,
}

impl Origins<'_> {
    /// Adds this calibration's lines to the notes, and drops those that they outdate.
    pub(super) fn annotate(&self, scenario: &mut Scenario, base: &Scenario, warnings: &[Warning]) {
        let [measured_head, published_head, given_head, assumed_head, caution_head] = NOTE_HEADS;
        let mut lines = Vec::new();
        if let Some(measured) = self.measured {
            lines.push(format!("{measured_head}{}", self.measurements(scenario, measured)));
        }
        if !self.published.is_empty() {
            lines.push(format!("{published_head}{}.", listed(scenario, &self.published)));
        }
        if !self.given.is_empty() {
            lines.push(format!("{given_head}{}.", listed(scenario, &self.given)));
        }
        let assumed: Vec<String> = self.assumed.iter().map(|it| it.in_words(scenario)).collect();
        lines.push(format!("{assumed_head}{}.", assumed.join("; ")));
        let cautions = warnings.iter().filter(|warning| warning.cause.is_assumption());
        lines.extend(cautions.map(|warning| format!("{caution_head}{}", warning.message)));

        // An earlier calibration's record stays for as long as nothing has replaced it.
        let is_outdated = |line: &&str| {
            NOTE_HEADS.iter().any(|head| {
                line.starts_with(head) && (self.measured.is_some() || *head == assumed_head)
            })
        };
        let is_examples = scenario.notes == base.notes
            && examples::all().any(|example| example.notes == base.notes);
        let kept = scenario
            .notes
            .lines()
            .filter(|line| !is_examples && !is_outdated(line))
            .map(str::to_owned);
        scenario.notes = kept.chain(lines).collect::<Vec<_>>().join("\n");
    }

    fn measurements(&self, scenario: &Scenario, measured: &Measured) -> String {
        let months: Vec<&str> =
            measured.months.iter().filter_map(|month| month.month.as_deref()).collect();
        let period = months
            .first()
            .zip(months.last())
            .map_or(String::new(), |(first, last)| format!(", {first} to {last}"));
        let people = if measured.people == 1 {
            "1 person".to_owned()
        } else {
            format!("{} people", measured.people)
        };
        let is_derived = |key: &Key| {
            *key == Key::RiskModel
                || key.idle_reason(&scenario.parameters).is_some() && *key == Key::UsageSd
        };
        let (derived, direct): (Vec<Key>, Vec<Key>) =
            self.from_usage.iter().partition(|key| is_derived(key));
        let to_suit = match derived.is_empty() {
            true => String::new(),
            false => format!(" Set to suit: {}.", listed(scenario, &derived)),
        };
        format!(
            "{} ({} of {people}{period}).{to_suit}",
            listed(scenario, &direct),
            measured.measure.name()
        )
    }
}

fn listed(scenario: &Scenario, keys: &[Key]) -> String {
    keys.iter().map(|key| format!("{key} {}", scenario.show(*key))).collect::<Vec<_>>().join(", ")
}
