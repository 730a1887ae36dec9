//! Dated changes as people type them, such as `2027-06..2027-08:Copilot.price=+20%`.

use strum::VariantArray;

use super::editing::plain;
use super::record::Scenario;
use super::spec::Kind;
use super::spelling::unambiguous;
use super::typed;
use crate::math::round::tidy;
use crate::model::{Change, ChangeKind, When};
use crate::text::canonical;
use crate::text::quoted;

const FORM: &str = "write MONTH:KIND=AMOUNT, such as 2027-03:engineers=+12";
pub(super) const KINDS: &str = "engineers, salary, use, price or money";
/// What stands between a change and its note.
const NOTE_MARK: &str = " # ";
const LAST_NUMBER: u16 = 120;
/// No real change comes near these, and within them no sum overflows.
const MOST_ENGINEERS: f64 = 1e9;
const MOST_FACTOR: f64 = 1e4;
const MOST_MONEY: f64 = 1e15;

pub(crate) fn read_month(text: &str) -> Result<When, String> {
    let number = text.trim().parse().ok().filter(|number| (1..=LAST_NUMBER).contains(number));
    number.map(When::Number).or(text.parse().ok().map(When::Date)).ok_or_else(|| {
        format!("{} is not a month such as 2027-03, nor its number in the year", quoted(text))
    })
}

pub(super) fn read_kind(name: &str) -> Option<ChangeKind> {
    ChangeKind::VARIANTS.iter().copied().find(|kind| kind.name() == canonical(name))
}

pub(crate) fn read_amount(kind: ChangeKind, text: &str, currency: &str) -> Result<f64, String> {
    let (unit, most) = match kind {
        ChangeKind::Engineers => (Kind::Headcount, MOST_ENGINEERS),
        ChangeKind::Money => (Kind::Money, MOST_MONEY),
        _ => (Kind::Share, MOST_FACTOR),
    };
    let refuse = |problem: &str| format!("{} = {}: {problem}", kind.name(), quoted(text));
    let typed = typed::number(text, unit, currency).map_err(|problem| refuse(&problem))?;
    match typed.value {
        amount if amount.abs() > most => Err(refuse("this is too large")),
        amount if unit == Kind::Headcount && amount.fract() != 0.0 => {
            Err(refuse("this is not whole"))
        }
        amount if unit == Kind::Share && !typed.is_percent && amount.abs() >= 1.0 => {
            Err(refuse(&format!("for a percentage, write {amount:+}%")))
        }
        ..=-1.0 if unit == Kind::Share => Err(refuse("it must be above -100%")),
        amount => Ok(amount),
    }
}

/// The amount as it can be typed back.
pub(crate) fn amount_text(change: &Change) -> String {
    let sign = if change.amount < 0.0 { "" } else { "+" };
    match change.kind.is_percentage() {
        true => format!("{sign}{}%", plain(tidy(100.0 * change.amount))),
        false => format!("{sign}{}", unambiguous(plain(change.amount))),
    }
}

pub(crate) fn read(text: &str, currency: &str) -> Result<Change, String> {
    let (months, rest) = text.split_once(':').ok_or(FORM)?;
    // A vendor's name may hold any mark, so the kind is found by its own name.
    let split_at = |(at, _): (usize, &str)| {
        let (vendor, kind) =
            rest[..at].rsplit_once('.').map_or((None, &rest[..at]), |(it, kind)| (Some(it), kind));
        Some((vendor, read_kind(kind)?, &rest[at + 1..]))
    };
    let (vendor, kind, rest) = rest.match_indices('=').find_map(split_at).ok_or_else(|| {
        if rest.contains('=') { format!("what changes must be {KINDS}") } else { FORM.to_owned() }
    })?;
    let (amount, note) = rest.split_once(NOTE_MARK).unwrap_or((rest, ""));
    let (from, until) = months.split_once("..").unwrap_or((months, ""));
    Ok(Change {
        until: (!until.trim().is_empty()).then(|| read_month(until)).transpose()?,
        vendor: vendor.map(|it| it.trim().to_owned()),
        note: note.to_owned(),
        ..Change::new(read_month(from)?, kind, read_amount(kind, amount, currency)?)
    })
}

/// The text that [`read`] takes back.
pub(crate) fn text(change: &Change) -> String {
    let Change { from, until, kind, vendor, note, .. } = change;
    let until = until.map(|until| format!("..{until}")).unwrap_or_default();
    let vendor = vendor.as_ref().map(|name| format!("{name}.")).unwrap_or_default();
    let mark = if note.is_empty() { "" } else { NOTE_MARK };
    format!("{from}{until}:{vendor}{}={}{mark}{note}", kind.name(), amount_text(change))
}

impl Scenario {
    /// The change as this scenario would hold it, or why it makes no sense here.
    pub(crate) fn checked(&self, change: &Change) -> Result<Change, String> {
        let year = &self.parameters.year;
        let mut change = change.dated(year.start());
        if year.start().is_none() && change.has_date() {
            return Err("this scenario has no dates. Give it a period_start, or give the month's \
                number in the year, such as 3"
                .to_owned());
        }
        if change.until.is_some_and(|until| until < change.from) {
            return Err("the change ends before it starts".to_owned());
        }
        if let Some(name) = &change.vendor {
            if change.kind != ChangeKind::Price {
                return Err("only a change of price can name a vendor".to_owned());
            }
            change.vendor = Some(self.known_vendor(name)?.name.clone());
        }
        Ok(change)
    }

    pub(crate) fn add_change(&mut self, change: &Change) -> Result<(), String> {
        let change = self.checked(change)?;
        self.parameters.year.changes.push(change);
        Ok(())
    }
}
