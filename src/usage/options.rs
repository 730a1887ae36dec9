//! What the user can say about files that do not explain themselves.

use std::path::PathBuf;
use std::str::FromStr;

use serde::Serialize;

use crate::calendar::YearMonth;
use crate::text::printable;

// Each field is the flag of the same name, and applies to every file that it fits.
#[derive(Clone, Debug, Default, PartialEq, clap::Args)]
pub(crate) struct ReadOptions {
    /// The column that says whose usage a row is
    #[arg(long, value_name = "NAME")]
    pub(crate) person_column: Option<String>,
    /// The column of dates or months
    #[arg(long, value_name = "NAME")]
    pub(crate) date_column: Option<String>,
    /// The column of tokens, or several joined by +
    #[arg(long, value_name = "NAME")]
    pub(crate) tokens_column: Option<String>,
    /// The column of costs, or several joined by +
    #[arg(long, value_name = "NAME")]
    pub(crate) cost_column: Option<String>,
    /// tokens, thousands, mtok or billions
    #[arg(long, value_name = "UNIT")]
    pub(crate) token_unit: Option<TokenUnit>,
    /// How to read 03/04/2025: dmy or mdy
    #[arg(long, value_name = "ORDER")]
    pub(crate) date_order: Option<DateOrder>,
    /// How to read 1.250: point or comma
    #[arg(long, value_name = "MARK")]
    pub(crate) decimal_mark: Option<DecimalMark>,
    /// What a table with a column per month holds: tokens, spend or requests
    #[arg(long, value_name = "WHAT")]
    pub(crate) month_values: Option<Measure>,
    /// The sheet to read, where several hold usage
    #[arg(long, value_name = "NAME")]
    pub(crate) sheet: Option<String>,
    /// The table holds a team's bills, and no people
    #[arg(long)]
    pub(crate) bills: bool,
    /// What one unit of the cost column is worth: cents, or an amount such as 0.04 for a credit
    #[arg(long, value_name = "cents|AMOUNT", value_parser = cost_unit)]
    pub(crate) cost_unit: Option<f64>,
    /// Read only these rows, such as team=Platform or vendor=Cursor. Repeats
    #[arg(long = "where", value_name = "COLUMN=VALUE")]
    pub(crate) conditions: Vec<Condition>,
    /// A table with a row for each person: the names that they go by, and their team
    #[arg(long, value_name = "FILE")]
    pub(crate) people: Option<PathBuf>,
    /// The use that each person's seat includes in a month, for one vendor or for each. Repeats
    #[arg(long = "allowance", value_name = "[VENDOR=]AMOUNT")]
    pub(crate) allowances: Vec<Allowance>,
    /// When a vendor really began or ended, such as Copilot=2026-06.. Repeats
    #[arg(long, value_name = "VENDOR=FROM..UNTIL")]
    pub(crate) vendor_months: Vec<VendorMonths>,
    /// Let a refresh lower an actual by over 5%
    #[arg(long)]
    pub(crate) restate: bool,
    /// Read no later month than this, such as 2026-06
    #[arg(long, value_name = "MONTH")]
    pub(crate) until: Option<YearMonth>,
    /// What the latest month was, if it is far from the trend
    #[arg(long, value_name = "ANSWER", value_enum, ignore_case = true)]
    pub(crate) odd_month: Option<OddMonth>,
}

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub(crate) enum OddMonth {
    OneOff,
    Lasting,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Allowance {
    pub(crate) vendor: Option<String>,
    pub(crate) amount: f64,
}

impl FromStr for Allowance {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (vendor, money) =
            text.rsplit_once('=').map_or((None, text), |(it, rest)| (Some(it), rest));
        let amount = amount(money).ok_or("write an amount for a month, as in 20 or Cursor=20")?;
        Ok(Self { vendor: vendor.map(|it| it.trim().to_owned()), amount })
    }
}

/// Both ends are included, and either may be left open.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct VendorMonths {
    pub(crate) vendor: String,
    pub(crate) from: Option<YearMonth>,
    pub(crate) until: Option<YearMonth>,
}

impl FromStr for VendorMonths {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const FORM: &str = "write VENDOR=FROM..UNTIL, as in Copilot=2026-06.. or Cursor=..2026-09";
        let (vendor, months) = text.rsplit_once('=').ok_or(FORM)?;
        let (from, until) = months.split_once("..").ok_or(FORM)?;
        let month =
            |text: &str| (!text.trim().is_empty()).then(|| text.parse().or(Err(FORM))).transpose();
        let (from, until) = (month(from)?, month(until)?);
        match (from, until) {
            (None, None) => Err(FORM),
            (Some(from), Some(until)) if until < from => Err("it ends before it begins"),
            _ => Ok(Self { vendor: vendor.trim().to_owned(), from, until }),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Condition {
    pub(crate) column: String,
    pub(crate) value: String,
}

impl FromStr for Condition {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parts = text.split_once('=').filter(|(column, _)| !column.trim().is_empty());
        let (column, value) = parts.ok_or("write COLUMN=VALUE, such as team=Platform")?;
        Ok(Self { column: column.trim().to_owned(), value: value.trim().to_owned() })
    }
}

/// An amount of money, with or without its sign.
fn amount(text: &str) -> Option<f64> {
    let digits = text.trim().trim_matches(['$', '€', '£']).trim();
    // A comma before three digits could be either mark.
    let digits = if digits.rsplit_once(',').is_some_and(|(_, rest)| rest.len() != 3) {
        digits.replace(',', ".")
    } else {
        digits.to_owned()
    };
    digits.parse().ok().filter(|amount: &f64| amount.is_finite() && *amount >= 0.0)
}

fn cost_unit(text: &str) -> Result<f64, String> {
    match text.trim().to_lowercase().as_str() {
        "cents" | "cent" => Ok(0.01),
        _ => amount(text)
            .filter(|it| *it > 0.0)
            .ok_or_else(|| not_one_of(text, "cents, or an amount above 0 such as 0.04")),
    }
}

impl ReadOptions {
    /// Each role that a flag names a column for, with that name.
    pub(crate) fn column_flags(&self) -> impl Iterator<Item = (&'static str, &str)> {
        let flags = [
            ("person", &self.person_column),
            ("date", &self.date_column),
            ("tokens", &self.tokens_column),
            ("cost", &self.cost_column),
        ];
        flags.into_iter().filter_map(|(role, flag)| Some((role, flag.as_deref()?)))
    }
}

/// What usage is counted in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Measure {
    Tokens,
    Spend,
    Requests,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TokenUnit {
    Tokens,
    Thousands,
    Millions,
    Billions,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DateOrder {
    MonthFirst,
    DayFirst,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DecimalMark {
    Point,
    Comma,
}

impl Measure {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Tokens => "tokens",
            Self::Spend => "spend",
            Self::Requests => "requests",
        }
    }
}

impl TokenUnit {
    pub(crate) fn size(self) -> f64 {
        match self {
            Self::Tokens => 1.0,
            Self::Thousands => 1e3,
            Self::Millions => 1e6,
            Self::Billions => 1e9,
        }
    }

    /// The multiple that a lower-case word in a header or a cell stands for.
    pub(crate) fn multiple(word: &str) -> Option<Self> {
        match word {
            "k" | "ktok" | "ktokens" | "thousand" | "thousands" | "000" | "000s" => {
                Some(Self::Thousands)
            }
            "m" | "mm" | "mn" | "mio" | "mtok" | "mtoks" | "mtokens" | "million" | "millions" => {
                Some(Self::Millions)
            }
            "b" | "bn" | "btok" | "gtok" | "billion" | "billions" => Some(Self::Billions),
            _ => None,
        }
    }
}

fn not_one_of(text: &str, choices: &str) -> String {
    format!("\"{}\" is not {choices}", printable(text))
}

impl FromStr for TokenUnit {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.trim().to_lowercase().as_str() {
            "tokens" | "token" | "1" => Ok(Self::Tokens),
            word => Self::multiple(word)
                .ok_or_else(|| not_one_of(text, "tokens, thousands, mtok or billions")),
        }
    }
}

/// The value whose word `text` is, in any case.
fn choose<T: Copy>(text: &str, choices: &[(&str, T)]) -> Result<T, String> {
    let mut known = choices.iter();
    let found = known.find(|(word, _)| word.eq_ignore_ascii_case(text.trim()));
    found.map(|&(_, value)| value).ok_or_else(|| {
        let words: Vec<_> = choices.iter().map(|&(word, _)| word).collect();
        not_one_of(text, &words.join(" or "))
    })
}

impl FromStr for DateOrder {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        choose(text, &[("dmy", Self::DayFirst), ("mdy", Self::MonthFirst)])
    }
}

impl FromStr for DecimalMark {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        choose(text, &[("point", Self::Point), ("comma", Self::Comma)])
    }
}

impl FromStr for Measure {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let all = [Self::Tokens, Self::Spend, Self::Requests];
        choose(text, &all.map(|measure| (measure.name(), measure)))
    }
}
