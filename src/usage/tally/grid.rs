//! One file's running sums, in a grid of people by months. A large file in no order spends most of
//! its time finding each row's sum, and an index finds it sooner than a hash.

use super::sums::{Entry, Slot, Sums, Tally};
use crate::usage::cells::date::{DAY, YearMonth};
use crate::usage::vendor::VendorId;

/// People and slots past these go straight to the tally, so that a sparse grid stays small.
const MOST_PEOPLE: usize = 8192;
const MOST_SLOTS: usize = 32;
const REMEMBERED_DAYS: usize = 1024;

#[derive(Default)]
pub(crate) struct Grid {
    /// Each slot's sums, by person.
    columns: Vec<(Slot, Vec<Option<Sums>>)>,
    /// The column of each day and vendor that was met lately, at the day's remainder.
    days: Vec<Option<(i64, VendorId, usize)>>,
}

impl Grid {
    pub(crate) fn add(&mut self, entry: &Entry, tally: &mut Tally) {
        let person = entry.person.map(|id| id as usize).filter(|&id| id < MOST_PEOPLE);
        let Some((person, column)) = person.and_then(|id| Some((id, self.column(entry)?))) else {
            return tally.add(entry);
        };
        let people = &mut self.columns[column].1;
        if people.len() <= person {
            people.resize(person + 1, None);
        }
        people[person].get_or_insert_default().add(entry);
        tally.total.add(entry);
    }

    fn column(&mut self, entry: &Entry) -> Option<usize> {
        let (seconds, vendor) = (entry.seconds?, entry.vendor);
        let day = seconds / DAY;
        let place = day.unsigned_abs() as usize % REMEMBERED_DAYS;
        if let Some(&Some((known, its, column))) = self.days.get(place)
            && (known, its) == (day, vendor)
        {
            return Some(column);
        }
        let slot = (vendor, Some(YearMonth::of(seconds)));
        let known = self.columns.iter().position(|(its, _)| *its == slot);
        let column = known.or(Some(self.columns.len()).filter(|&next| next < MOST_SLOTS))?;
        if known.is_none() {
            self.columns.push((slot, Vec::new()));
        }
        self.days.resize(REMEMBERED_DAYS, None);
        self.days[place] = Some((day, vendor, column));
        Some(column)
    }

    pub(crate) fn empty_into(self, tally: &mut Tally) {
        for (slot, people) in self.columns {
            for (person, sums) in (0..).zip(people) {
                if let Some(sums) = sums {
                    tally.person_months.entry((person, slot)).or_default().merge(&sums);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_past_its_edges_count_like_the_rest() {
        let (mut grid, mut through, mut direct) =
            (Grid::default(), Tally::default(), Tally::default());
        for row in 0..5000 {
            let person = Some(row % 7 * 2000).filter(|_| row % 11 != 0);
            let seconds = Some((20_000 + i64::from(row * 37 % 1500)) * DAY);
            let entry = Entry { person, seconds, tokens: Some(row.into()), ..Entry::default() };
            grid.add(&entry, &mut through);
            direct.add(&entry);
        }
        grid.empty_into(&mut through);
        assert_eq!(through.total.tokens, direct.total.tokens);
        assert_eq!(through.person_months.len(), direct.person_months.len());
        for (key, sums) in &direct.person_months {
            assert_eq!(through.person_months[key].tokens, sums.tokens);
        }
    }
}
