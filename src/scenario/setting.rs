//! Changing a scenario by what was typed: one value, or a list of `KEY=VALUE` settings.

use std::str::FromStr;

use super::changes;
use super::editing::{Subject, ValueError};
use super::key::Key;
use super::names::UnknownKey;
use super::reader::{Reader, Style};
use super::record::Scenario;
use super::vendors::{self, Term};
use crate::model::Parameters;
use crate::text::canonical;

const TEXT_KEYS: &[&str] = &["name", "notes", "currency"];

/// One `KEY=VALUE`, whose value is still text.
#[derive(Clone, Debug)]
pub(crate) enum Setting {
    Parameter(Key, String),
    Name(String),
    Notes(String),
    Currency(String),
    /// A vendor's name, one of its terms, and the value.
    Term(String, Term, String),
    /// A dated change to add, such as `2027-03:engineers=+12`.
    Change(String),
}

impl Setting {
    pub(super) fn new(name: &str, value: String) -> Result<Self, UnknownKey> {
        Ok(match canonical(name).as_str() {
            "name" => Self::Name(value),
            "notes" => Self::Notes(value),
            "currency" => Self::Currency(value),
            _ => {
                let key = name.parse().map_err(|_| UnknownKey::among(name, TEXT_KEYS))?;
                Self::Parameter(key, value)
            }
        })
    }

    pub(crate) fn key(&self) -> Option<Key> {
        match self {
            Self::Parameter(key, _) => Some(*key),
            _ => None,
        }
    }

    pub(super) fn apply(&self, scenario: &mut Scenario, style: Style) -> Result<(), ValueError> {
        match self {
            Self::Parameter(key, text) => enter(scenario, *key, text, style)?,
            Self::Name(name) if name.trim().is_empty() => {}
            Self::Name(name) => scenario.name.clone_from(name),
            Self::Notes(notes) => scenario.notes.clone_from(notes),
            Self::Currency(label) => scenario.currency.clone_from(label),
            Self::Term(vendor, term, text) => {
                scenario.set_term(vendor, *term, text, style).map_err(|problem| {
                    ValueError::new(Subject::Term(term.path(vendor)), text, problem)
                })?
            }
            Self::Change(text) => changes::read(text, &scenario.currency)
                .and_then(|change| scenario.add_change(&change))
                .map_err(|problem| ValueError::new(Subject::Change, text, problem))?,
        }
        Ok(())
    }

    /// Whether it may name a vendor or a month that other settings, or an import, bring.
    pub(crate) fn is_for_vendors_or_months(&self) -> bool {
        matches!(self, Self::Term(..) | Self::Change(_))
    }

    /// The currency goes first, as amounts may carry its label. A share makes a vendor, which the
    /// other terms and the changes then name.
    pub(super) fn order(&self) -> u8 {
        match self {
            Self::Parameter(key, _) => key.order(),
            Self::Term(_, term, _) => term.order(),
            Self::Change(_) => u8::MAX,
            _ => 0,
        }
    }
}

impl FromStr for Setting {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (name, value) =
            vendors::split_setting(text).ok_or("write KEY=VALUE, such as budget=1.2M")?;
        if let Some(path) = vendors::read_path(name) {
            return path.map(|(vendor, term)| Self::Term(vendor, term, value.to_owned()));
        }
        Self::new(name, value.to_owned()).map_err(|error| error.to_string())
    }
}

/// Takes a value or a range as it was typed. Nothing changes if it is refused.
pub(crate) fn enter(
    scenario: &mut Scenario,
    key: Key,
    text: &str,
    style: Style,
) -> Result<(), ValueError> {
    let reader = Reader::new(scenario, style);
    if text.contains("..") {
        let ranged = reader.ranged(key, text)?;
        // A value that the range leaves out moves to its nearer end.
        let [low, high] = ranged.ends;
        let held = scenario.parameters.get(key).map(|value| value.clamp(low, high));
        scenario.put(key, ranged.value.or(held))?;
        scenario.parameters.put_range(key, ranged.ends);
        scenario.set_notation(key, ranged.notation);
        return Ok(());
    }
    let (value, notation) = reader.value(key, text)?;
    let is_change = style != Style::File && key.is_change(text.trim());
    scenario.put(key, value)?;
    if !is_change {
        scenario.set_notation(key, notation);
    }
    Ok(())
}

/// Applies the settings in the order given, but for the price and satiation; see [`Key::order`].
pub(crate) fn apply<'a>(
    scenario: &mut Scenario,
    settings: impl IntoIterator<Item = &'a Setting>,
) -> Result<(), ValueError> {
    let mut ordered = Vec::from_iter(settings);
    ordered.sort_by_key(|setting| setting.order());
    ordered.iter().try_for_each(|setting| setting.apply(scenario, Style::Flag))?;
    // Shares may pass 100% on the way from one split to another.
    match (
        scenario.check_shares(),
        ordered.iter().rfind(|it| matches!(it, Setting::Term(_, Term::Share, _))),
    ) {
        (Err(problem), Some(Setting::Term(vendor, term, text))) => {
            Err(ValueError::new(Subject::Term(term.path(vendor)), text, problem))
        }
        _ => Ok(()),
    }
}

/// The settings with each change, such as `+50k`, turned into the value that it gives in this
/// scenario. Only then may they be applied more than once.
pub(crate) fn resolved(
    scenario: &Scenario,
    settings: &[Setting],
) -> Result<Vec<Setting>, ValueError> {
    let resolve = |(at, setting): (usize, &Setting)| match setting {
        Setting::Parameter(key, text) if key.is_change(text.trim()) => {
            let mut changed = scenario.clone();
            apply(
                &mut changed,
                settings[..=at].iter().filter(|it| !it.is_for_vendors_or_months()),
            )?;
            let value = changed.parameters.get(*key).unwrap_or_default();
            Ok(Setting::Parameter(*key, format!("{value:e}")))
        }
        _ => Ok(setting.clone()),
    };
    settings.iter().enumerate().map(resolve).collect()
}

/// `now`, with the change from `before` to `after` taken back, but for later edits.
pub(crate) fn taken_back(now: &Scenario, before: &Scenario, after: &Scenario) -> Scenario {
    if now.same_content(after) {
        return before.clone();
    }
    let mut kept = now.clone();
    for key in Key::on_screen().filter(|key| key.target() == *key) {
        let of = |it: &Scenario| (key.value(&it.parameters), it.parameters.range(key));
        let value = key.value(&before.parameters);
        if of(now) == of(after) && of(now) != of(before) && kept.put(key, value).is_ok() {
            kept.parameters.copy_range(key, &before.parameters);
            kept.set_record(key, before.record(key));
        }
    }
    let [year, was, became] = [now, before, after].map(|it| &it.parameters.year);
    if (&year.vendors, &year.changes) == (&became.vendors, &became.changes) {
        let year = &mut kept.parameters.year;
        (year.vendors, year.changes) = (was.vendors.clone(), was.changes.clone());
        year.settle_dates(was.start());
    }
    if let (Some(link), Some(before), Some(after)) = (&mut kept.link, &before.link, &after.link) {
        let mut changes = before.changes.clone();
        changes.extend(link.changes.iter().filter(|it| !after.changes.contains(it)).cloned());
        link.changes = changes;
    }
    for (text, before, after) in [
        (&mut kept.name, &before.name, &after.name),
        (&mut kept.notes, &before.notes, &after.notes),
        (&mut kept.currency, &before.currency, &after.currency),
    ] {
        if text == after {
            text.clone_from(before);
        }
    }
    kept
}

impl Parameters {
    /// Sets a key from text such as `900k`, `29.5M/yr`, `5%`, `gamma` or `none`.
    ///
    /// # Errors
    /// When the text is unreadable, ambiguous or out of range. Nothing changes then.
    pub fn set(&mut self, key: Key, text: &str) -> Result<(), ValueError> {
        let mut scenario = Scenario::blank("");
        scenario.parameters.clone_from(self);
        let (value, _) = Reader::new(&scenario, Style::File).value(key, text)?;
        self.put(key, value)
    }
}
