//! Matches a header to a layout, and finds the columns to read.

use super::cloud::{self, BILLS};
use super::conditions::{self, Place};
use super::counters;
use super::flags::{flagged, missing_flag, unique_column};
use super::header::{base_name, columns_named, words};
use super::known::{self, PLAIN};
use super::layout::{CostUnit, Effect, Layout, Rule};
use super::vendors::VENDORS;
use crate::text::quoted;
use crate::usage::cells::date;
use crate::usage::error::{Fault, listed};
use crate::usage::formats::row::Row;
use crate::usage::options::{DateOrder, ReadOptions, TokenUnit};

/// Which columns of a table hold what. A row tries each list's columns in order.
#[derive(Clone)]
pub(crate) struct Columns {
    pub(crate) layout: &'static Layout,
    pub(crate) names: Vec<String>,
    pub(crate) person: Vec<usize>,
    /// In a plain table, the column that names each row's vendor.
    pub(crate) vendor: Option<usize>,
    pub(crate) stand_in: Vec<usize>,
    pub(crate) date: Vec<usize>,
    pub(crate) until: Option<usize>,
    /// Each entry is a set of columns to add up.
    pub(crate) tokens: Vec<Vec<usize>>,
    /// Token columns that are taken to be inside those that are added up.
    pub(crate) uncounted: Vec<usize>,
    pub(crate) token_unit: Option<TokenUnit>,
    /// The part of a row's tokens that its cost leaves out.
    pub(crate) unpriced: Option<usize>,
    /// Each entry is a set of columns to add up.
    pub(crate) cost: Vec<Vec<usize>>,
    pub(crate) better_cost: Option<usize>,
    pub(crate) currency_column: Option<usize>,
    pub(crate) unit: CostUnit,
    /// The layout or the cost's header says what the costs are counted in.
    pub(super) is_unit_known: bool,
    /// What `--cost-unit` says that one unit is worth, where it applies to this table.
    pub(crate) worth: Option<f64>,
    /// What `cost` was before `better_cost` replaced it.
    pub(crate) usual_cost: Vec<Vec<usize>>,
    /// In a cloud bill, the columns that name a row's service.
    pub(crate) services: Vec<usize>,
    /// In a bill with a column for each service, those that are not counted.
    pub(crate) other_services: Vec<usize>,
    /// Where each `--where` condition is tested.
    pub(crate) conditions: Vec<Place>,
    /// Some condition names one of the table's own columns, other than its vendor or team.
    has_own_condition: bool,
    pub(crate) currency: Option<&'static str>,
    pub(crate) requests: Vec<usize>,
    pub(crate) service: Vec<usize>,
    pub(crate) detail: Vec<usize>,
    /// The columns of a wide table, whose names are their dates.
    pub(crate) months: Vec<usize>,
    /// Parts of the layout's token sum that the table lacks.
    pub(crate) missing: Vec<&'static str>,
    /// The layout's rules that this table can meet, each with the column of each of its tests.
    rules: Vec<(&'static Rule, Vec<Option<usize>>)>,
    /// The roles whose columns a flag named.
    pub(crate) flagged: Vec<&'static str>,
}

/// Facts about a file that may show only in a late row. The file is then read again with them.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Findings {
    /// Some JSON records have a person field, so a record without one belongs to nobody.
    pub(crate) names_people: bool,
    /// No row names a person in the usual column, and some row does in the layout's stand-in.
    pub(crate) needs_stand_in: bool,
    pub(crate) has_better_cost: bool,
    /// A cell of a table with a column per month shows a currency.
    pub(crate) months_are_money: bool,
    /// One bit for each `--where` condition whose field some JSON records have and others lack.
    pub(crate) patchy_conditions: u64,
}

fn has_signature(names: &[String], layout: &Layout) -> bool {
    layout.signature.iter().all(|pattern| !columns_named(names, pattern).is_empty())
}

impl Columns {
    /// The columns under this header, or `None` where it is not the header of any usage table.
    pub(crate) fn find(names: &[String], options: &ReadOptions) -> Result<Option<Self>, Fault> {
        counters::check(names)?;
        if missing_flag(names, options).is_some() {
            return Ok(None);
        }
        if let Some(columns) = cloud::cost_explorer(names, options)? {
            return Ok(Some(columns));
        }
        let plain = Self::plain(names, options);
        for layout in BILLS.iter().chain(VENDORS) {
            if has_signature(names, layout) {
                let vendor = Self::vendor(layout, names, options)?;
                let is_all_there_is =
                    names.iter().filter(|name| !name.is_empty()).count() == layout.signature.len();
                if is_all_there_is && layout.tokens.is_empty() && layout.cost.is_empty() {
                    return Ok(Some(vendor));
                }
                // A home-made table can share a vendor's names and add people or costs to them.
                let says_more = vendor.services.is_empty()
                    && plain.as_ref().is_ok_and(|plain| {
                        let adds_people = vendor.person.is_empty() && !plain.person.is_empty();
                        let adds_cost = vendor.cost.is_empty() && !plain.cost.is_empty();
                        adds_people && plain.has_amounts() || layout.cost.is_empty() && adds_cost
                    });
                if vendor.has_amounts()
                    && !(says_more && vendor.has_same_tokens_as(plain.as_ref().ok()))
                {
                    return Ok(Some(vendor));
                }
            }
        }
        let plain = plain?;
        let is_placed = !plain.person.is_empty() || !plain.date.is_empty();
        let long = (plain.has_amounts() && is_placed).then(|| plain.clone());
        let found = plain.into_wide_table().or(long);
        if let Some(name) =
            found.as_ref().filter(|it| it.has_vendor_columns()).and_then(Self::vague_cost)
        {
            return Err(Fault::new(format!(
                "it looks like a vendor's download, but matches no known layout, so {} may be in \
                 cents, or not for AI. Its columns are {}. If every row is AI usage, name the \
                 column with --cost-column, and say what it counts with --cost-unit cents, or \
                 --cost-unit 1 for whole currency units",
                quoted(name),
                listed(names)
            )));
        }
        Ok(found)
    }

    /// The columns of a JSON record that has no amounts, such as a day without usage.
    pub(crate) fn person_and_date_only(
        names: &[String],
        options: &ReadOptions,
    ) -> Result<Self, Fault> {
        let columns = match VENDORS.iter().find(|layout| has_signature(names, layout)) {
            Some(layout) => Self::vendor(layout, names, options),
            None => Self::plain(names, options),
        };
        Ok(columns?.without_amounts())
    }

    /// The effect of the first of the layout's rules that matches this row.
    pub(crate) fn effect_on(&self, row: &Row) -> Option<Effect> {
        let fits = |(rule, columns): &&(&Rule, Vec<Option<usize>>)| {
            let cells = columns.iter().map(|column| column.map_or(&[][..], |it| row.cell(it)));
            rule.when.iter().zip(cells).all(|((_, test), cell)| test.fits(cell))
        };
        self.rules.iter().find(fits).map(|(rule, _)| rule.then)
    }

    /// Whether `plain` would count the same tokens, so that nothing is lost by preferring it.
    fn has_same_tokens_as(&self, plain: Option<&Self>) -> bool {
        plain.is_some_and(|plain| plain.tokens.first() == self.tokens.first())
    }

    /// Whether `--where` chooses a cloud bill's rows, in place of the list of AI services.
    pub(crate) fn overrides_services(&self) -> bool {
        self.has_own_condition
    }

    pub(crate) fn is_plain(&self) -> bool {
        self.layout.signature.is_empty()
    }

    pub(crate) fn has_amounts(&self) -> bool {
        self.amounts().next().is_some()
    }

    pub(crate) fn amounts(&self) -> impl Iterator<Item = usize> {
        let others = self.cost.iter().flatten().chain(&self.requests).chain(&self.months);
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
            unit: layout.unit,
            is_unit_known: !layout.signature.is_empty(),
            worth: None,
            usual_cost: Vec::new(),
            services: Vec::new(),
            other_services: Vec::new(),
            conditions: Vec::new(),
            has_own_condition: false,
            currency: None,
            requests: Vec::new(),
            service: columns_named(names, known::SERVICE_COLUMNS),
            detail: columns_named(names, known::DETAIL_COLUMNS),
            months: Vec::new(),
            missing: Vec::new(),
            vendor: None,
            stand_in: Vec::new(),
            unpriced: None,
            better_cost: None,
            currency_column: columns_named(names, known::CURRENCY_COLUMNS).first().copied(),
            rules: Vec::new(),
            flagged: Vec::new(),
        }
    }

    pub(super) fn vendor(
        layout: &'static Layout,
        names: &[String],
        options: &ReadOptions,
    ) -> Result<Self, Fault> {
        let each = |patterns: &[&str]| -> Vec<usize> {
            patterns.iter().flat_map(|p| columns_named(names, p)).collect()
        };
        let first = |pattern: &str| columns_named(names, pattern).first().copied();
        let sum = |sum: &&str| Vec::from_iter(sum.split('+').filter_map(first));
        let placed = |rule: &'static Rule| {
            let columns: Vec<_> = rule.when.iter().map(|(name, _)| first(name)).collect();
            let mut tests = rule.when.iter().zip(&columns);
            tests.all(|((_, test), at)| at.is_some() || test.fits(b"")).then_some((rule, columns))
        };
        let mut columns = Self {
            person: each(layout.person),
            stand_in: each(layout.stand_in),
            unpriced: first(known::UNPRICED_TOKENS),
            better_cost: layout.better_cost.and_then(first),
            rules: layout.rules.iter().filter_map(placed).collect(),
            date: each(layout.date),
            until: each(layout.until).first().copied(),
            cost: layout.cost.iter().map(sum).filter(|parts| !parts.is_empty()).collect(),
            requests: each(layout.requests),
            token_unit: Some(TokenUnit::Tokens),
            currency: layout.currency,
            services: each(layout.services),
            vendor: layout.vendor_column.and_then(first),
            ..Self::blank(layout, names)
        };
        columns.currency = columns.currency.filter(|_| columns.currency_column.is_none());
        if layout.is_cloud_bill() {
            columns.set_bill_cost();
        }
        for sum in layout.tokens {
            let mut parts = Vec::new();
            let mut missing = Vec::new();
            for part in sum.split('+') {
                match unique_column(
                    columns_named(names, part),
                    names,
                    &options.tokens_column,
                    "tokens",
                )? {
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

    /// The columns of a table of no known layout, guessed from their names. It may have no amounts.
    pub(crate) fn plain(names: &[String], options: &ReadOptions) -> Result<Self, Fault> {
        let base_names: Vec<_> = names.iter().map(|name| base_name(name)).collect();
        let first = |patterns: &[&str], flag: &Option<String>, role| {
            let choices = patterns.iter().flat_map(|pattern| pattern.split('|'));
            let found = choices.map(|p| columns_named(&base_names, p)).find(|f| !f.is_empty());
            unique_column(found.unwrap_or_default(), names, flag, role).map(Vec::from_iter)
        };
        let mut tokens = first(PLAIN.tokens, &options.tokens_column, "tokens")?;
        // The input and the output must both be there; the cache need not.
        let sum_of = |parts: [&str; 4]| {
            let parts = parts.map(|part| columns_named(&base_names, part));
            let is_whole = parts[..2].iter().all(|part| part.len() == 1);
            parts.iter().filter_map(|part| part.first().copied().filter(|_| is_whole)).collect()
        };
        if tokens.is_empty() {
            tokens = sum_of(known::PLAIN_TOKEN_PARTS);
        }
        let mut cost = first(PLAIN.cost, &options.cost_column, "cost")?;
        if cost.is_empty() {
            cost = sum_of(known::PLAIN_COST_PARTS);
        }
        let mut columns = Self {
            person: first(PLAIN.person, &options.person_column, "person")?,
            date: first(PLAIN.date, &options.date_column, "date")?,
            requests: Vec::from_iter(
                columns_named(&base_names, PLAIN.requests[0]).first().copied(),
            ),
            vendor: columns_named(&base_names, known::VENDOR_COLUMNS).first().copied(),
            ..Self::blank(&PLAIN, names)
        };
        let has_nothing_else = tokens.is_empty() && columns.requests.is_empty();
        if cost.is_empty() && (has_nothing_else || options.cost_unit.is_some()) {
            cost = first(&[known::CREDIT_COLUMNS], &options.cost_column, "cost")?;
        }
        let is_sum = tokens.len() > 1;
        columns.set_tokens(tokens);
        if is_sum {
            columns.uncounted = columns_named(&base_names, known::INNER_TOKEN_PARTS);
        }
        columns.set_cost(cost);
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

    fn with_flags(mut self, options: &ReadOptions) -> Self {
        let named = |flag: &Option<String>| flagged(&self.names, flag.as_deref()?);
        let (person, date) = (named(&options.person_column), named(&options.date_column));
        let (tokens, cost) = (named(&options.tokens_column), named(&options.cost_column));
        let is_here = |(_, flag): &(&str, &str)| flagged(&self.names, flag).is_some();
        self.flagged = options.column_flags().filter(is_here).map(|(role, _)| role).collect();
        if person.is_some() {
            self.stand_in.clear();
        }
        self.person = person.unwrap_or(self.person);
        self.date = date.unwrap_or(self.date);
        if let Some(parts) = tokens {
            self.set_tokens(parts);
        }
        if let Some(cost) = cost {
            self.currency_column =
                columns_named(&self.names, known::CURRENCY_COLUMNS).first().copied();
            self.set_cost(cost);
        }
        for condition in &options.conditions {
            let place = conditions::place(condition, &self.names);
            self.has_own_condition |=
                matches!(place, Place::Column(_)) && !conditions::is_team(condition);
            self.conditions.push(place);
        }
        // A vendor's counts stay whole when a table in millions is read beside them.
        if self.is_plain() || options.tokens_column.is_some() {
            self.token_unit = options.token_unit.or(self.token_unit);
        }
        self
    }

    /// Adjusts the columns to what an earlier reading of the whole file found.
    pub(crate) fn with_findings(mut self, findings: Findings) -> Self {
        if let Some(column) = self.better_cost.filter(|_| findings.has_better_cost) {
            self.usual_cost = std::mem::replace(&mut self.cost, vec![vec![column]]);
        } else {
            self.rules.retain(|(rule, _)| rule.then != Effect::UsualCost);
        }
        if findings.needs_stand_in && !self.stand_in.is_empty() {
            self.person = self.stand_in.clone();
            self.rules.retain(|(rule, _)| rule.then != Effect::Machine);
        }
        self
    }

    /// The same header as a table with one column per month.
    fn into_wide_table(mut self) -> Option<Self> {
        let is_date = |&column: &usize| {
            let orders = [DateOrder::MonthFirst, DateOrder::DayFirst];
            let name = self.names[column].as_bytes();
            orders.iter().any(|&o| date::parse(name, o).is_some())
        };
        self.months = (0..self.names.len()).filter(is_date).collect();
        let &first = self.months.first()?;
        if self.person.is_empty() {
            let corner_is_blank = self.names[..first].iter().all(String::is_empty);
            if !corner_is_blank || self.months.len() < 2 {
                return None;
            }
            self.person = vec![first.checked_sub(1)?];
        }
        self.date.clear();
        // Any other columns of amounts are totals of the months, so they are not read.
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
        let sums = |sums: &[Vec<usize>]| {
            sums.iter().map(|sum| join(sum, " + ")).collect::<Vec<_>>().join(", else ")
        };
        let months = match self.months[..] {
            [first, .., last] => join(&[first, last], " to "),
            _ => join(&self.months, ""),
        };
        let roles = [
            ("person", join(&self.person, ", else ")),
            ("date", join(&self.date, ", else ")),
            ("months", months),
            ("tokens", sums(&self.tokens)),
            ("cost", sums(&self.cost)),
            ("requests", join(&self.requests, ", else ")),
        ];
        roles.into_iter().filter(|(_, n)| !n.is_empty()).collect()
    }
}
