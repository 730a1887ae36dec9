//! When today moves on, its figures take up the hires and the dated changes that have come due.

use crate::calendar::YearMonth;
use crate::math::round::tidy;
use crate::model::{ChangeKind, part_hire, whole_team};
use crate::scenario::{Key, Scenario, ValueError, show};

/// The figures that moved, each in words.
#[derive(Clone, Debug, Default)]
pub(crate) struct TakenUp(Vec<String>);

impl TakenUp {
    pub(crate) fn in_words(&self) -> Option<String> {
        (!self.0.is_empty()).then(|| format!("Planned changes came due: {}.", self.0.join("; ")))
    }
}

/// Carries the headcount and the salary, if they `follow`, from one today to another. It also
/// carries them back, as when the latest actual is removed.
pub(super) fn take_up(
    scenario: &mut Scenario,
    [from, to]: [YearMonth; 2],
    follow: impl Fn(Key) -> bool,
) -> Result<TakenUp, ValueError> {
    let (before, [from, to]) = (scenario.clone(), [from, to].map(YearMonth::index));
    let (p, year) = (&before.parameters, &before.parameters.year);
    if from == to {
        return Ok(TakenUp::default());
    }
    let mut moved = Vec::new();
    if let Some(old) = p.current_headcount.filter(|_| follow(Key::CurrentHeadcount)) {
        let changed = year.sum(ChangeKind::Engineers, to) - year.sum(ChangeKind::Engineers, from);
        let exact = old as f64 + year.part_hire + year.hires * f64::from(to - from) + changed;
        let new = Key::CurrentHeadcount.clamp(whole_team(exact) as f64);
        scenario.put_from(Key::CurrentHeadcount, new, before.origin(Key::CurrentHeadcount))?;
        let year = &mut scenario.parameters.year;
        year.part_hire = Some(part_hire(exact)).filter(|part| part.abs() <= 0.5).unwrap_or(0.0);
        for vendor in &mut year.vendors {
            let seats = vendor.seats.map(|seats| (seats as f64 * new / old as f64).round() as u64);
            if let Some(seats) = seats.filter(|_| seats != vendor.seats) {
                moved.push(format!("{} has {seats} seats", crate::text::quoted(&vendor.name)));
                vendor.seats = Some(seats);
            }
        }
        if new != old as f64 {
            moved.insert(0, format!("the team went from {old} to {new} engineers"));
        }
    }
    let raise = year.factor(ChangeKind::Salary, to) / year.factor(ChangeKind::Salary, from);
    if raise != 1.0 && follow(Key::Salary) {
        scenario.put_from(Key::Salary, tidy(p.salary * raise), before.origin(Key::Salary))?;
        let [old, new] = [&before, scenario].map(|it| show::as_given(it, Key::Salary));
        moved.push(format!("an engineer's cost went from {old} to {new}"));
    }
    Ok(TakenUp(moved))
}
