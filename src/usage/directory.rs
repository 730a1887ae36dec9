//! The people file: the names that each person goes by, and their team.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use foldhash::HashMap;

use super::error::{Fault, UsageError};
use super::formats::grid;
use super::formats::row::normalized;
use super::layouts::layout::is_named;
use super::options::ReadOptions;
use crate::text::quoted;

/// Starts the key of a person whom the file lists. No export's name does, as names hold no tabs.
pub(crate) const LISTED: char = '\t';
const TEAM: &str = "team|team name";
/// Headings with these words hold other people's names.
const OTHER_PEOPLE: [&str; 7] =
    ["manager", "supervisor", "reports to", "lead", "mentor", "approver", "buddy"];

/// Empty where no file was given.
#[derive(Default)]
pub(crate) struct Directory {
    file: String,
    /// Where each name stands: its row, counted from 0, and its column.
    places: HashMap<String, Vec<(usize, usize)>>,
    /// By row. `None` for a file with no team column.
    teams: Option<Vec<String>>,
    /// The columns in which a name from the exports was found. The others are ignored.
    matched: Mutex<BTreeSet<usize>>,
}

impl Directory {
    pub(crate) fn load(options: &ReadOptions) -> Result<Self, UsageError> {
        let Some(path) = &options.people else { return Ok(Self::default()) };
        let file = path.display().to_string();
        let rows = grid::read(path).map_err(|fault| fault.in_file(&file))?;
        let is_wide = |row: &Vec<String>| row.iter().filter(|cell| !cell.is_empty()).count() > 1;
        let team_in = |row: &Vec<String>| row.iter().position(|cell| is_named(cell, TEAM));
        let header = rows.iter().position(|row| is_wide(row) && team_in(row).is_some());
        let header = header.or_else(|| rows.iter().position(is_wide)).unwrap_or(0);
        let headings = rows.get(header).cloned().unwrap_or_default();
        let team = team_in(&headings);
        let holds_names = |column: usize| {
            let heading = headings.get(column).map(|it| normalized(it)).unwrap_or_default();
            let is_others =
                !heading.contains('@') && OTHER_PEOPLE.iter().any(|it| heading.contains(it));
            Some(column) != team && !is_others
        };
        let mut places: HashMap<String, Vec<_>> = HashMap::default();
        // A file may have no header, so that row is read as a person too.
        for (row, cells) in rows.iter().enumerate().skip(header) {
            for (column, cell) in cells.iter().enumerate().filter(|(at, _)| holds_names(*at)) {
                let is_list = cell.matches('@').count() > 1;
                let names = cell
                    .split(|c: char| c == ';' || (is_list && matches!(c, ',' | ' ')))
                    .map(normalized);
                for name in names.filter(|name| !matches!(name.as_str(), "" | "-" | "n/a" | "none"))
                {
                    places.entry(name).or_default().push((row, column));
                }
            }
        }
        let team_of =
            |column: usize, row: &Vec<String>| row.get(column).cloned().unwrap_or_default();
        let teams = team.map(|column| rows.iter().map(|row| team_of(column, row)).collect());
        Ok(Self { file, places, teams, matched: Mutex::default() })
    }

    pub(crate) fn is_given(&self) -> bool {
        !self.file.is_empty()
    }

    fn row_of(&self, name: &str) -> Option<usize> {
        if let Some(row) = name.strip_prefix(LISTED) {
            return row.parse().ok();
        }
        let places = self.places.get(name)?;
        let mut matched = self.matched.lock().unwrap_or_else(PoisonError::into_inner);
        matched.extend(places.iter().map(|(_, column)| column));
        places.first().map(|(row, _)| *row)
    }

    /// One key for all of a person's names. `name` is in the form that `normalized` gives.
    pub(crate) fn key(&self, name: &str) -> Option<String> {
        Some(format!("{LISTED}{}", self.row_of(name)?))
    }

    /// The team of the person who goes by this name. `None` without a people file that has teams,
    /// and empty for someone whom it does not list.
    pub(crate) fn team(&self, name: &str) -> Option<&str> {
        let teams = self.teams.as_ref()?;
        Some(self.row_of(name).and_then(|row| teams.get(row)).map_or("", String::as_str))
    }

    /// Only once the exports are read is it known which columns hold names, and so must not repeat any.
    pub(crate) fn check(&self) -> Result<(), UsageError> {
        let matched = self.matched.lock().unwrap_or_else(PoisonError::into_inner);
        let repeat = |(name, places): (&String, &Vec<(usize, usize)>)| {
            let mut rows =
                places.iter().filter(|(_, column)| matched.contains(column)).map(|it| it.0);
            let first = rows.next()?;
            Some((rows.find(|row| *row != first)?, first, name.clone()))
        };
        let Some((second, first, name)) = self.places.iter().filter_map(repeat).min() else {
            return Ok(());
        };
        let problem = format!(
            "{} is on line {} too, but a name can be only one person's",
            quoted(&name),
            first + 1
        );
        Err(Fault::new(problem).on_line(second as u64 + 1).in_file(&self.file))
    }
}
