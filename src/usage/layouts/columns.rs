//! Matches a header to a layout, and finds the columns to read.

use super::known::{self, Layout, PLAIN, VENDORS, is_named};
use crate::text::quoted;
use crate::usage::cells::date;
use crate::usage::cells::number::{currency_in, is_currency_code};
use crate::usage::error::{Fault, listed};
use crate::usage::options::{DateOrder, ReadOptions, TokenUnit};

/// Where a table keeps what. Each list is in the order that a row tries them.
#[derive(Clone)]
pub(crate) struct Columns {
    pub(crate) layout: &'static Layout,
    pub(crate) names: Vec<String>,
    pub(crate) person: Vec<usize>,
    pub(crate) date: Vec<usize>,
    pub(crate) until: Option<usize>,
    /// Each entry is a set of columns to add up.
    pub(crate) tokens: Vec<Vec<usize>>,
    /// Token columns that are taken to be inside those that are added up.
    pub(crate) uncounted: Vec<usize>,
    pub(crate) token_unit: Option<TokenUnit>,
    pub(crate) cost: Vec<usize>,
    pub(crate) in_cents: bool,
    pub(crate) currency: Option<&'static str>,
    pub(crate) requests: Vec<usize>,
    pub(crate) service: Vec<usize>,
    pub(crate) detail: Vec<usize>,
    /// The columns of a wide table, whose names are their dates.
    pub(crate) months: Vec<usize>,
    /// Parts of the layout's token sum that the table lacks.
    pub(crate) missing: Vec<&'static str>,
}

impl Columns {
    /// The columns under this header, or `None` where it is not the header of any usage table.
    pub(crate) fn find(names: &[String], options: &ReadOptions) -> Result<Option<Self>, Fault> {
        if missing_flag(names, options).is_some() {
            return Ok(None);
        }
        let plain = Self::plain(names, options);
        for layout in VENDORS {
            if layout.signature.iter().all(|&p| !all(names, p).is_empty()) {
                let vendor = Self::vendor(layout, names, options)?;
                // A home-made table can share a vendor's names and add people or costs to them.
                let says_more = plain.as_ref().is_ok_and(|plain| {
                    let adds = |own: &[usize], other: &[usize]| own.is_empty() && !other.is_empty();
                    adds(&vendor.person, &plain.person) && plain.has_amounts()
                        || layout.cost.is_empty() && adds(&vendor.cost, &plain.cost)
                });
                if vendor.has_amounts() && !(says_more && vendor.is_matched_by(plain.as_ref().ok()))
                {
                    return Ok(Some(vendor));
                }
            }
        }
        let plain = plain?;
        let is_placed = !plain.person.is_empty() || !plain.date.is_empty();
        let long = (plain.has_amounts() && is_placed).then(|| plain.clone());
        Ok(plain.widened().or(long))
    }

    /// Whether `plain` would count the same tokens, so that nothing is lost by preferring it.
    fn is_matched_by(&self, plain: Option<&Self>) -> bool {
        plain.is_some_and(|plain| plain.tokens.first() == self.tokens.first())
    }

    pub(crate) fn is_plain(&self) -> bool {
        self.layout.signature.is_empty()
    }

    pub(crate) fn has_amounts(&self) -> bool {
        self.amounts().next().is_some()
    }

    pub(crate) fn amounts(&self) -> impl Iterator<Item = usize> {
        let others = self.cost.iter().chain(&self.requests).chain(&self.months);
        self.tokens.iter().flatten().chain(others).copied()
    }

    fn blank(layout: &'static Layout, names: &[String]) -> Self {
        Self {
            layout,
            names: names.to_vec(),
            person: Vec::new(),
            date: Vec::new(),
            until: None,
            tokens: Vec::new(),
            uncounted: Vec::new(),
            token_unit: None,
            cost: Vec::new(),
            in_cents: layout.in_cents,
            currency: None,
            requests: Vec::new(),
            service: all(names, known::SERVICE_COLUMNS),
            detail: all(names, known::DETAIL_COLUMNS),
            months: Vec::new(),
            missing: Vec::new(),
        }
    }

    fn vendor(
        layout: &'static Layout,
        names: &[String],
        options: &ReadOptions,
    ) -> Result<Self, Fault> {
        let each = |patterns: &[&str]| -> Vec<usize> {
            patterns.iter().flat_map(|p| all(names, p)).collect()
        };
        let mut columns = Self {
            person: each(layout.person),
            date: each(layout.date),
            until: each(layout.until).first().copied(),
            cost: each(layout.cost),
            requests: each(layout.requests),
            token_unit: Some(TokenUnit::Tokens),
            currency: Some("$"),
            ..Self::blank(layout, names)
        };
        for sum in layout.tokens {
            let mut parts = Vec::new();
            let mut missing = Vec::new();
            for part in sum.split('+') {
                match only(all(names, part), names, &options.tokens_column, "tokens")? {
                    Some(column) => parts.push(column),
                    None => missing.push(part),
                }
            }
            if !parts.is_empty() {
                if columns.tokens.is_empty() {
                    columns.missing = missing;
                }
                columns.tokens.push(parts);
            }
        }
        Ok(columns.with_flags(options))
    }

    /// What a table's own names say, which may be no amounts at all.
    pub(crate) fn plain(names: &[String], options: &ReadOptions) -> Result<Self, Fault> {
        let cores: Vec<_> = names.iter().map(|name| core(name)).collect();
        let first = |patterns: &[&str], flag: &Option<String>, role| {
            let choices = patterns.iter().flat_map(|pattern| pattern.split('|'));
            let found = choices.map(|p| all(&cores, p)).find(|f| !f.is_empty());
            only(found.unwrap_or_default(), names, flag, role).map(Vec::from_iter)
        };
        let mut tokens = first(PLAIN.tokens, &options.tokens_column, "tokens")?;
        if tokens.is_empty() {
            let parts = known::PLAIN_TOKEN_PARTS.map(|part| all(&cores, part));
            if parts[..2].iter().all(|part| part.len() == 1) {
                tokens = parts.iter().filter_map(|p| p.first().copied()).collect();
            }
        }
        let mut columns = Self {
            person: first(PLAIN.person, &options.person_column, "person")?,
            date: first(PLAIN.date, &options.date_column, "date")?,
            requests: Vec::from_iter(all(&cores, PLAIN.requests[0]).first().copied()),
            ..Self::blank(&PLAIN, names)
        };
        let is_sum = tokens.len() > 1;
        columns.set_tokens(tokens);
        if is_sum {
            columns.uncounted = all(&cores, known::INNER_TOKEN_PARTS);
        }
        columns.set_cost(first(PLAIN.cost, &options.cost_column, "cost")?);
        Ok(columns.with_flags(options))
    }

    fn set_tokens(&mut self, parts: Vec<usize>) {
        let header = parts.first().map(|&column| words(&self.names[column]));
        // In `cache_write_5m`, the m is minutes; `words` keeps it with its digit.
        self.token_unit = header.and_then(|h| h.iter().find_map(|word| TokenUnit::multiple(word)));
        self.tokens = Vec::from_iter((!parts.is_empty()).then_some(parts));
        self.missing.clear();
        self.uncounted.clear();
    }

    fn set_cost(&mut self, cost: Vec<usize>) {
        if let Some(name) = cost.first().map(|&column| &self.names[column]) {
            let words = words(name);
            let vendors_cents = self.in_cents && self.cost.contains(&cost[0]);
            self.in_cents = vendors_cents || words.iter().any(|word| word == "cents");
            self.currency = currency_in(name, &words);
        }
        self.cost = cost;
    }

    fn with_flags(mut self, options: &ReadOptions) -> Self {
        let named = |flag: &Option<String>| flagged(&self.names, flag.as_deref()?);
        let (person, date) = (named(&options.person_column), named(&options.date_column));
        let (tokens, cost) = (named(&options.tokens_column), named(&options.cost_column));
        self.person = person.unwrap_or(self.person);
        self.date = date.unwrap_or(self.date);
        if let Some(parts) = tokens {
            self.set_tokens(parts);
        }
        if let Some(cost) = cost {
            self.set_cost(cost);
        }
        // A vendor's counts stay whole when a table in millions is read beside them.
        if self.is_plain() || options.tokens_column.is_some() {
            self.token_unit = options.token_unit.or(self.token_unit);
        }
        self
    }

    /// The same header as a table with one column per month.
    fn widened(mut self) -> Option<Self> {
        let is_date = |&column: &usize| {
            let orders = [DateOrder::MonthFirst, DateOrder::DayFirst];
            let name = self.names[column].as_bytes();
            orders.iter().any(|&o| date::parse(name, o).is_some())
        };
        self.months = (0..self.names.len()).filter(is_date).collect();
        let &first = self.months.first()?;
        if self.person.is_empty() {
            let corner_is_blank = self.names[..first].iter().all(String::is_empty);
            (corner_is_blank && self.months.len() > 1).then_some(())?;
            self.person = vec![first.checked_sub(1)?];
        }
        self.date.clear();
        // Amounts beside the months are their totals.
        Some(self.without_amounts())
    }

    pub(crate) fn without_amounts(self) -> Self {
        let (tokens, uncounted) = (Vec::new(), Vec::new());
        Self { tokens, uncounted, cost: Vec::new(), requests: Vec::new(), ..self }
    }

    /// Each role that is filled, with the columns that fill it.
    pub(crate) fn described(&self) -> Vec<(&'static str, String)> {
        let join = |columns: &[usize], by: &str| {
            let names: Vec<_> = columns.iter().map(|&c| self.names[c].as_str()).collect();
            crate::text::printable(&names.join(by))
        };
        let tokens: Vec<_> = self.tokens.iter().map(|sum| join(sum, " + ")).collect();
        let months = match self.months[..] {
            [first, .., last] => join(&[first, last], " to "),
            _ => join(&self.months, ""),
        };
        let roles = [
            ("person", join(&self.person, ", else ")),
            ("date", join(&self.date, ", else ")),
            ("months", months),
            ("tokens", tokens.join(", else ")),
            ("cost", join(&self.cost, ", else ")),
            ("requests", join(&self.requests, ", else ")),
        ];
        roles.into_iter().filter(|(_, n)| !n.is_empty()).collect()
    }
}

/// The refusal of a table whose likeliest header is `names`.
pub(crate) fn unknown_table(names: &[String], options: &ReadOptions) -> Fault {
    let found = listed(names);
    let problem = match missing_flag(names, options) {
        _ if found.is_empty() => "it is empty".to_owned(),
        Some((role, name)) => format!(
            "--{role}-column names {}, which is not among its columns: {found}",
            quoted(name)
        ),
        None => format!(
            "this is no known usage export. Its columns are {found}. Name the ones to read with \
             --person-column, --date-column, and --tokens-column or --cost-column"
        ),
    };
    Fault {
        unknown_columns: Some(names.iter().filter(|name| !name.is_empty()).count()),
        ..Fault::new(problem)
    }
}

fn all(names: &[String], pattern: &str) -> Vec<usize> {
    let matches = |&column: &usize| is_named(&names[column], pattern);
    (0..names.len()).filter(matches).collect()
}

/// The one column of `found`. Several are an error, unless a flag is about to choose.
fn only(
    found: Vec<usize>,
    names: &[String],
    flag: &Option<String>,
    role: &str,
) -> Result<Option<usize>, Fault> {
    if found.len() < 2 || flag.is_some() {
        return Ok(found.first().copied());
    }
    let rivals: Vec<_> = found.iter().map(|&column| names[column].clone()).collect();
    Err(Fault::new(format!(
        "more than one column could hold the {role}: {}. Choose one with --{role}-column",
        listed(&rivals)
    )))
}

/// The column that a flag names, or the columns of its `a+b`.
fn flagged(names: &[String], flag: &str) -> Option<Vec<usize>> {
    let one = |wanted: &str| {
        let exact = names.iter().position(|name| name == wanted.trim());
        let loose = |name: &String| !name.is_empty() && is_named(name, wanted);
        exact.or_else(|| names.iter().position(loose))
    };
    let whole = one(flag).map(|column| vec![column]);
    whole.or_else(|| flag.split('+').map(one).collect())
}

fn missing_flag<'a>(names: &[String], options: &'a ReadOptions) -> Option<(&'a str, &'a str)> {
    let flags = [
        ("person", &options.person_column),
        ("date", &options.date_column),
        ("tokens", &options.tokens_column),
        ("cost", &options.cost_column),
    ];
    flags.into_iter().find_map(|(role, flag)| {
        let name = flag.as_deref()?;
        let fits = flagged(names, name).is_some_and(|found| found.len() == 1 || role == "tokens");
        (!fits).then_some((role, name))
    })
}

/// The lower-case words of a header, `camelCase` included.
pub(crate) fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    for c in name.chars() {
        if c.is_uppercase() && spaced.ends_with(char::is_lowercase) {
            spaced.push(' ');
        }
        spaced.push(c);
    }
    let lower = spaced.to_lowercase();
    let words = lower.split(|c: char| !c.is_alphanumeric());
    words.filter(|w| !w.is_empty()).map(str::to_owned).collect()
}

/// A header without its units and padding words: `Total tokens (millions)` is `tokens`.
fn core(name: &str) -> String {
    const PADDING: &str = "total|sum|of|in|used|monthly|ai|utc|cents|dollars|estimated";
    let words = words(name);
    let is_unit = |word: &str| TokenUnit::multiple(word).is_some();
    let kept =
        |word: &&String| !is_unit(word) && !is_currency_code(word) && !is_named(word, PADDING);
    let core: String = words.iter().filter(kept).map(String::as_str).collect();
    let counts_tokens = words.iter().any(|w| is_unit(w) && w.contains("tok"));
    match core.as_str() {
        "" | "usage" if counts_tokens => "tokens".to_owned(),
        // Dropping the unit would turn a price per MTok or a cost in thousands into a cost.
        _ if !core.contains("token") && words.iter().any(|w| is_unit(w)) => words.concat(),
        "totaltokens" => "tokens".to_owned(),
        "totalcost" | "costusd" => "cost".to_owned(),
        _ => core,
    }
}
