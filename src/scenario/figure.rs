//! The parts of a scenario that a what-if can change, each as text that can be typed back.

use strum::VariantArray;

use super::changes;
use super::editing::plain;
use super::key::Key;
use super::origins::{is_rounding, is_unedited};
use super::reader::{Reader, Style};
use super::record::Scenario;
use super::setting;
use super::spelling::{range_text, unambiguous, value_text};
use super::vendors::{self, Term};
use crate::calendar::YearMonth;
use crate::model::{Actual, Change, Origin, Vendor, Year};
use crate::text::canonical;

const NONE: &str = "none";

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Figure {
    Currency,
    Input(Key),
    Range(Key),
    Actual(YearMonth),
    /// The headcount that an actual records.
    Engineers(YearMonth),
    Term(String, Term),
    /// Its text is how many such changes the scenario has.
    Change(Change),
}

impl Figure {
    /// Every figure that any of these scenarios has, in the order to set them.
    pub(super) fn all(scenarios: &[&Scenario]) -> Vec<Self> {
        let inputs = Key::on_screen().filter(|key| key.row() == *key).map(Self::Input);
        let mut all = vec![Self::Currency];
        all.extend(inputs.chain(Key::RANGED.map(Self::Range)));
        for year in scenarios.iter().map(|it| &it.parameters.year) {
            let months =
                year.actuals.keys().flat_map(|it| [Self::Actual(*it), Self::Engineers(*it)]);
            let terms = year.vendors.iter().flat_map(|vendor| {
                Term::VARIANTS.iter().map(|term| Self::Term(vendor.name.clone(), *term))
            });
            let changes = year
                .changes
                .iter()
                .map(|it| Self::Change(Change { origin: Origin::Typed, ..it.clone() }));
            for figure in months.chain(terms).chain(changes) {
                all.extend((!all.contains(&figure)).then_some(figure));
            }
        }
        all.sort_by_key(Self::order);
        all
    }

    /// Takes a line such as `token_price=/2` apart. `change=…` adds a dated change, and `change*0=…`
    /// takes one of the original's away.
    pub(super) fn read_line(line: &str) -> Result<(Self, &str), String> {
        let (name, text) =
            vendors::split_setting(line).ok_or("write KEY=VALUE, such as token_price=/2")?;
        let (word, count) = name.split_once('*').unwrap_or((name, "1"));
        if canonical(word) == "change" {
            return Ok((Self::Change(changes::read(text, "")?), count.trim()));
        }
        let key = |name: &str| name.parse::<Key>().map_err(|error| error.to_string());
        let figure = match (name.trim().split_once('.'), vendors::read_path(name)) {
            (_, Some(path)) => path.map(|(vendor, term)| Self::Term(vendor, term))?,
            (Some(("ranges", name)), _) => Self::Range(key(name)?),
            (Some(("actuals", month)), _) => Self::Actual(month.parse()?),
            (Some(("engineers", month)), _) => Self::Engineers(month.parse()?),
            _ if canonical(name) == "currency" => Self::Currency,
            _ => Self::Input(key(name)?),
        };
        Ok((figure, text.trim()))
    }

    pub(super) fn line(&self, text: &str) -> String {
        match self {
            Self::Currency => format!("currency={text}"),
            Self::Input(key) => format!("{key}={text}"),
            Self::Range(key) => format!("ranges.{key}={text}"),
            Self::Actual(month) => format!("actuals.{month}={text}"),
            Self::Engineers(month) => format!("engineers.{month}={text}"),
            Self::Term(vendor, term) => format!("{}={text}", term.path(vendor)),
            Self::Change(change) if text == "1" => format!("change={}", changes::text(change)),
            Self::Change(change) => format!("change*{text}={}", changes::text(change)),
        }
    }

    /// Money needs the currency and the price first, and a range needs its value.
    pub(super) fn order(&self) -> u8 {
        match self {
            Self::Currency => 0,
            Self::Input(key) => key.order(),
            Self::Term(_, term) => term.order(),
            Self::Range(_) | Self::Actual(_) => u8::MAX - 1,
            Self::Engineers(_) | Self::Change(_) => u8::MAX,
        }
    }

    /// Whether this is the key's value or its range.
    pub(crate) fn is_about(&self, key: Key) -> bool {
        matches!(self, Self::Input(own) | Self::Range(own) if own.target() == key.target())
    }

    pub(super) fn text(&self, scenario: &Scenario) -> String {
        let year = &scenario.parameters.year;
        let text = match *self {
            Self::Engineers(month) => {
                year.actuals.get(&month).and_then(|it| Some(it.engineers?.to_string()))
            }
            Self::Term(ref name, term) => {
                let absent = (term != Term::Share).then(|| Vendor::new(name));
                let value = year.vendor(name).or(absent.as_ref()).and_then(|it| term.of(it));
                value.map(|value| unambiguous(plain(value)))
            }
            Self::Change(ref change) => {
                Some(year.changes.iter().filter(|it| is_same(it, change, year)).count().to_string())
            }
            Self::Currency => Some(scenario.currency.clone()),
            Self::Input(key) => value_text(scenario, key, key.value(&scenario.parameters)),
            Self::Range(key) => range_text(scenario, key),
            Self::Actual(month) => {
                value_text(scenario, Key::CurrentSpend, scenario.parameters.year.bill(month).into())
            }
        };
        text.unwrap_or(NONE.to_owned())
    }

    /// `text` is a value, or for an input also a rule such as `/2`.
    pub(super) fn set(&self, scenario: &mut Scenario, text: &str) -> Result<(), String> {
        let reader = Reader::new(scenario, Style::Flag);
        match *self {
            _ if matches!(self, Self::Term(..) | Self::Change(_))
                && self.text(scenario) == text => {}
            Self::Term(ref name, term) => scenario.set_term(name, term, text, Style::Flag)?,
            Self::Change(ref change) => {
                let count: u8 =
                    text.parse().map_err(|_| "write change=…, or change*0=… to remove one")?;
                let year = scenario.parameters.year.clone();
                scenario.parameters.year.changes.retain(|it| !is_same(it, change, &year));
                (0..count).try_for_each(|_| scenario.add_change(change))?;
            }
            Self::Engineers(month) => {
                let count =
                    Key::CurrentHeadcount.read(text, "").map_err(|it| it.reason())?.number();
                let actual = scenario.parameters.year.actuals.get_mut(&month);
                actual.into_iter().for_each(|it| it.engineers = count.map(|count| count as u64));
            }
            Self::Currency => text.clone_into(&mut scenario.currency),
            Self::Input(key) => {
                setting::enter(scenario, key, text, Style::Flag).map_err(|it| it.to_string())?
            }
            Self::Range(key) if text == NONE => scenario.parameters.put_range(key, [0.0; 2]),
            Self::Range(key) => {
                let ends = reader.ranged(key, text).map_err(|error| error.to_string())?.ends;
                scenario.parameters.put_range(key, ends);
            }
            Self::Actual(month) => {
                let bill = reader.actual(text)?;
                let year = &mut scenario.parameters.year;
                let start = year.start();
                let engineers = year.actuals.remove(&month).and_then(|it| it.engineers);
                year.actuals
                    .extend(bill.map(|bill| (month, Actual { engineers, ..Actual::typed(bill) })));
                year.settle_dates(start);
            }
        }
        Ok(())
    }

    /// Whether a file's figure is other than it was when it was saved as `then`.
    pub(super) fn was_edited(&self, scenario: &Scenario, then: &str) -> bool {
        let (p, reader) = (&scenario.parameters, Reader::new(scenario, Style::File));
        let is_same = match *self {
            _ if self.text(scenario) == then => true,
            Self::Input(key) => is_unedited(scenario, key, then),
            // A supplied range has only moved with its value.
            Self::Range(Key::SpendGrowth) if p.ranges.is_growth_supplied => true,
            Self::Actual(month) => {
                let bills = reader.actual(then).ok().flatten().zip(p.year.bill(month));
                bills.is_some_and(|(then, now)| is_rounding(then, now))
            }
            _ => false,
        };
        !is_same
    }
}

fn is_same(held: &Change, named: &Change, year: &Year) -> bool {
    changes::text(held) == changes::text(&named.dated(year.start()))
}
