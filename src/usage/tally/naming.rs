//! Which vendors name people in a way that can be matched, so that nobody is counted twice in silence.

use std::collections::{BTreeMap, BTreeSet};

use super::ledger::Ledger;
use crate::usage::directory::Directory;
use crate::usage::directory::LISTED;
use crate::usage::formats::row::normalized;
use crate::usage::options::{Condition, ReadOptions};
use crate::usage::rows::people::OWNER;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Style {
    /// By a row of the people file.
    Listed,
    Address,
    Id,
    FullName,
    Login,
    /// By nothing but the file that holds their rows.
    File,
}

impl Style {
    fn of(name: &str) -> Self {
        let digits = name.chars().filter(char::is_ascii_digit).count();
        match name {
            _ if name.starts_with(LISTED) => Self::Listed,
            _ if name.starts_with(' ') || name == OWNER => Self::File,
            _ if name.contains('@') => Self::Address,
            _ if digits == name.len() || digits >= 6 => Self::Id,
            _ if name.contains(' ') => Self::FullName,
            _ => Self::Login,
        }
    }
}

pub(super) struct Naming {
    /// For each vendor, its group. Within a group, two names are two people. Between groups, nobody
    /// can tell. `None` for a vendor that names nobody.
    pub(super) group: Vec<Option<usize>>,
    /// The group with the most use, whose people give the spread.
    pub(super) lead: Option<usize>,
    /// People whom the people file lacks, where vendors name people in more than one way.
    pub(super) unlisted: usize,
}

impl Naming {
    pub(super) fn new(ledger: &Ledger, names: &[String]) -> Self {
        let mut people = vec![BTreeSet::new(); ledger.vendors.len()];
        ledger.lines.iter().for_each(|line| people[line.vendor].extend(line.person));
        let style =
            |person: &u32| names.get(*person as usize).map_or(Style::File, |it| Style::of(it));
        let usual_style = |people: &BTreeSet<u32>| {
            let mut counts: BTreeMap<Style, usize> = BTreeMap::new();
            people.iter().for_each(|person| *counts.entry(style(person)).or_default() += 1);
            counts.into_iter().max_by_key(|(_, count)| *count).map(|(style, _)| style)
        };
        let styles: Vec<_> = people.iter().map(usual_style).collect();
        let mut group: Vec<_> = styles.iter().enumerate().map(|(at, it)| it.map(|_| at)).collect();
        for a in (0..people.len()).filter(|at| styles[*at].is_some()) {
            for b in
                (0..a).filter(|b| styles[a] == styles[*b] || !people[a].is_disjoint(&people[*b]))
            {
                let (kept, merged) = (group[b], group[a]);
                group.iter_mut().filter(|it| **it == merged).for_each(|it| *it = kept);
            }
        }
        let mut uses: BTreeMap<usize, (f64, u128)> = BTreeMap::new();
        for line in ledger.lines.iter().filter(|line| line.person.is_some()) {
            let used = uses.entry(group[line.vendor].unwrap_or(0)).or_default();
            *used = (used.0 + ledger.value(&line.sums), used.1 + line.sums.tokens);
        }
        let lead =
            uses.into_iter().max_by(|(_, a), (_, b)| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let everyone: BTreeSet<u32> = people.iter().flatten().copied().collect();
        let unlisted = everyone.iter().filter(|person| style(person) != Style::Listed).count();
        let names_people = styles.iter().flatten().count() > 1;
        Self {
            group,
            lead: lead.map(|(group, _)| group),
            unlisted: if names_people { unlisted } else { 0 },
        }
    }

    /// The vendors that name people, if some cannot be matched with others.
    pub(super) fn unmatched(&self, ledger: &Ledger) -> Option<Vec<String>> {
        let named = ledger.vendors.iter().zip(&self.group).filter(|(_, group)| group.is_some());
        let differ = self.group.iter().flatten().any(|group| Some(*group) != self.lead);
        differ.then(|| named.map(|(name, _)| name.clone()).collect())
    }
}

/// The `--where` columns whose values are people's names, going by the values or by the heading.
pub(super) fn columns_that_pick_people(
    options: &ReadOptions,
    names: &[String],
    directory: &Directory,
) -> Vec<String> {
    const PEOPLE: [&str; 10] = [
        "user",
        "person",
        "mail",
        "login",
        "member",
        "actor",
        "principal",
        "owner",
        "engineer",
        "employee",
    ];
    const GROUPS: [&str; 4] = ["team", "group", "type", "role"];
    let picks = |Condition { column, value }: &&Condition| {
        let (heading, value) = (normalized(column), normalized(value));
        let has = |words: &[&str]| words.iter().any(|word| heading.contains(word));
        let is_name =
            value.contains('@') || names.contains(&value) || directory.key(&value).is_some();
        is_name
            || (has(&PEOPLE) && !has(&GROUPS))
            || ["name", "full name", "display name"].contains(&heading.as_str())
    };
    let columns: std::collections::BTreeSet<_> =
        options.conditions.iter().filter(picks).map(|it| it.column.clone()).collect();
    columns.into_iter().collect()
}
