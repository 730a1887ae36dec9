//! A what-if: a scenario that is its original with a few changes, however the original moves on.

use super::figure::Figure;
use super::key::Key;
use super::link::Link;
use super::record::Scenario;
use crate::model::Change;

/// A what-if of `original` that changes nothing yet.
pub(crate) fn of(original: &Scenario, name: String) -> Scenario {
    let mut copy = original.clone().named(name);
    copy.notes.clear();
    copy.import = None;
    let name = original.name.clone();
    copy.link = Some(Link { name, file: None, changes: Vec::new(), problem: None });
    copy
}

fn figure_of(change: &str) -> Option<Figure> {
    Some(Figure::read_line(change).ok()?.0)
}

fn change_to(figure: Figure, scenario: &Scenario) -> String {
    figure.line(&figure.text(scenario))
}

/// Each of the `new` changes takes the place of any others to its figure.
fn overrule(changes: &mut Vec<String>, new: Vec<String>) {
    changes.retain(|old| new.iter().all(|new| figure_of(new) != figure_of(old)));
    changes.extend(new);
}

fn changed(original: &Scenario, changes: &[String]) -> Result<Scenario, String> {
    let mut changes =
        changes.iter().map(|it| Figure::read_line(it)).collect::<Result<Vec<_>, _>>()?;
    changes.sort_by_key(|(figure, _)| figure.order());
    let mut scenario = original.clone();
    changes.into_iter().try_for_each(|(figure, text)| figure.set(&mut scenario, text))?;
    scenario.check_shares()?;
    Ok(scenario)
}

/// Makes the what-if afresh from its `original`. Where that is not to be had, or a change no longer
/// applies, it keeps its last figures and notes the problem.
pub(crate) fn follow(what_if: &mut Scenario, original: Result<&Scenario, String>) {
    let Some(mut link) = what_if.link.take() else { return };
    let fresh = original.and_then(|original| {
        link.name.clone_from(&original.name);
        // A month's number would drift with the period's start, so it becomes a date as soon as it can.
        for line in &mut link.changes {
            if let Ok((Figure::Change(change), count)) = Figure::read_line(line) {
                *line = Figure::Change(change.dated(original.parameters.year.start())).line(count);
            }
        }
        changed(original, &link.changes)
            .map_err(|problem| format!("no longer takes its change ({problem})"))
    });
    link.problem = fresh.as_ref().err().cloned();
    if let Ok(mut fresh) = fresh {
        (fresh.name, fresh.notes) = (what_if.name.clone(), what_if.notes.clone());
        fresh.import = None;
        *what_if = fresh;
    }
    what_if.link = Some(link);
}

/// The what-if's own changes to this input, as they were typed.
pub(crate) fn changes_to(scenario: &Scenario, key: Key) -> Vec<&str> {
    let changes = scenario.link.iter().flat_map(|link| &link.changes);
    let parts = changes.filter_map(|change| Figure::read_line(change).ok());
    parts.filter(|(figure, _)| figure.is_about(key)).map(|(_, text)| text).collect()
}

/// The dated changes that the what-if adds or takes away.
pub(super) fn dated_changes(scenario: &Scenario) -> impl Iterator<Item = Change> {
    let lines = scenario.link.iter().flat_map(|link| &link.changes);
    lines.filter_map(|line| {
        if let Figure::Change(change) = figure_of(line)? { Some(change) } else { None }
    })
}

/// Lets this input follow the original again.
pub(crate) fn drop_changes_to(scenario: &mut Scenario, key: Key) {
    if let Some(link) = &mut scenario.link {
        link.changes.retain(|change| !figure_of(change).is_some_and(|it| it.is_about(key)));
    }
}

/// Notes that `text` has just been typed for `key`. A rule such as `*2` is kept as a rule, on top
/// of any earlier change, and anything else as the value that it gave.
pub(crate) fn note_typed(scenario: &mut Scenario, key: Key, text: &str) {
    let value = change_to(Figure::Input(key.row()), scenario);
    let Some(link) = &mut scenario.link else { return };
    if key.is_change(text.trim()) && key.row() == key {
        link.changes.push(format!("{key}={}", text.trim()));
    } else {
        overrule(&mut link.changes, vec![value]);
    }
}

/// The typed values that would take `from` to `to`. A figure that only moves with another, as the
/// bill does with the price, is not among them.
fn differences(from: &Scenario, to: &Scenario) -> Vec<String> {
    let (mut so_far, mut changes) = (from.clone(), Vec::new());
    for figure in Figure::all(&[from, to]) {
        let text = figure.text(to);
        if figure.text(&so_far) != text && figure.set(&mut so_far, &text).is_ok() {
            changes.push(figure.line(&text));
        }
    }
    changes
}

/// Makes whatever was edited between `before` and `after` one of the what-if's changes. A figure that
/// is back at the `original`'s value follows it again.
pub(crate) fn note_edits(before: &Scenario, after: &mut Scenario, original: Option<&Scenario>) {
    let (Some(earlier), Some(mut link)) = (&before.link, after.link.clone()) else { return };
    let to = |figure: &Option<Figure>, link: &Link| {
        link.changes.iter().filter(|it| figure_of(it) == *figure).cloned().collect::<Vec<_>>()
    };
    for figure in differences(before, after).iter().map(|change| figure_of(change)) {
        // What was just typed has been noted already, and may be a rule.
        if to(&figure, &link) == to(&figure, earlier) {
            link.changes.retain(|change| figure_of(change) != figure);
        }
    }
    let explained =
        original.filter(|_| link.problem.is_none()).and_then(|it| changed(it, &link.changes).ok());
    overrule(&mut link.changes, differences(explained.as_ref().unwrap_or(before), after));
    after.link = Some(link);
}

/// The figures as they are being saved, but for those at their defaults.
pub(super) fn saved_figures(scenario: &Scenario) -> Vec<String> {
    let (all, blank) = (Figure::all(&[scenario]), Scenario::blank(""));
    let is_stated = |figure: &Figure| figure.text(scenario) != figure.text(&blank);
    all.into_iter().filter(is_stated).map(|figure| change_to(figure, scenario)).collect()
}

/// Makes each figure that was edited in the what-if's file since it was `saved` one of its changes.
pub(super) fn note_file_edits(scenario: &mut Scenario, saved: &[String]) {
    let saved: Vec<_> = saved.iter().filter_map(|figure| Figure::read_line(figure).ok()).collect();
    let blank = Scenario::blank("");
    let was_edited = |figure: &Figure| {
        let then = saved.iter().find(|(saved, _)| saved == figure).map(|(_, text)| *text);
        figure.was_edited(scenario, then.unwrap_or(&figure.text(&blank)))
    };
    let mut all = Figure::all(&[scenario]);
    let gone: Vec<_> =
        saved.iter().map(|(it, _)| it.clone()).filter(|it| !all.contains(it)).collect();
    all.extend(gone);
    let edits = all.into_iter().filter(was_edited).map(|it| change_to(it, scenario)).collect();
    if let Some(link) = &mut scenario.link {
        overrule(&mut link.changes, edits);
    }
}
