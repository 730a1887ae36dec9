//! A scenario as the text of its file, which is rewritten with the user's comments intact.

use serde_json::{Value as Json, json};
use toml_edit::{DocumentMut, Item, TableLike};

use super::contents::Contents;
use super::entry::FileError;
use super::key::Key;
use super::migration::{has_format_2_range, infer_origins};
use super::parse::{self, with_unix_lines};
use super::record::{DEFAULT_CURRENCY, Notation, Scenario};
use super::rewrite::{plain_name, rewrite, written_name};
use super::spec::Need;
use super::spelling::{range_text, spelled};
use super::{bookkeeping, examples, origins, what_if};
use crate::math::round::tidy;

const SAVED_HEADING: &str =
    "# The figures above as they were saved. Edit one above, and it becomes one of the changes.\n";

/// Reads a scenario, which is called `stem` unless it names itself.
pub(super) fn parse(text: &str, stem: &str) -> Result<Scenario, FileError> {
    let parse::Parsed { scenario, states_origins } = parse::as_written(text, stem)?;
    Ok(if states_origins { scenario } else { with_inferred_origins(scenario) })
}

fn with_inferred_origins(mut scenario: Scenario) -> Scenario {
    let example = examples::all().find(|example| example.name == scenario.name);
    infer_origins(&mut scenario, example);
    scenario
}

/// The file for `scenario`. Where the `old` text is a scenario, only what changed is rewritten.
pub(super) fn render(scenario: &Scenario, old: Option<&str>, stem: &str) -> String {
    let kept = old.and_then(|text| {
        Some((with_unix_lines(text).parse::<DocumentMut>().ok()?, parse(text, stem).ok()?))
    });
    let (mut document, before) = kept.unwrap_or_else(|| {
        let mut document = DocumentMut::new();
        document["format"] = toml_edit::value(1);
        (document, Scenario::blank(""))
    });
    let mut after = stated(scenario, document.as_table());
    if *scenario == before
        && let Some(old) = old
        && format(scenario, document.as_table()) < 3
    {
        return old.to_owned();
    }
    // A file that has no name goes by its stem, and need not say so.
    if scenario.name == before.name && item(document.as_table(), "name").is_none() {
        after.shift_remove("name");
    }
    let mut before = stated(&before, document.as_table());
    // The bookkeeping may say other than the scenario that was read from it, so it is taken as written.
    before.insert(
        "format".to_owned(),
        json!(item(document.as_table(), "format").and_then(Item::as_integer)),
    );
    if let Some(lines) = item(document.as_table(), "origins").and_then(Item::as_table_like) {
        let lines = lines.iter().map(|(name, line)| (plain_name(name), json!(line.as_str())));
        before.insert("origins".to_owned(), lines.collect());
    }
    if let Some(table) = before.get_mut("what_if") {
        *table = json!({});
    }
    // A supplied range that moved with an edited growth is still written as it was before.
    let supplied = |it: &Contents| it.get("origins")?.get(origins::GROWTH_RANGE).cloned();
    if supplied(&before) != supplied(&after)
        && let Some(ranges) = before.get_mut("ranges")
    {
        ranges[Key::SpendGrowth.name()] = Json::Null;
    }
    let names_before = document.len();
    rewrite(document.as_table_mut(), &before, &after);
    if document.len() > names_before {
        move_origins_last(&mut document);
    }
    if let Some(vendors) = document.get_mut("vendors").and_then(Item::as_table_mut) {
        // A heading with no comment says nothing that the vendors' own headings do not.
        vendors.set_implicit(vendors.is_implicit() || vendors.position().is_none());
    }
    if let Some(table) = document.get_mut("origins").and_then(Item::as_table_mut) {
        let comment = table.decor().prefix().and_then(|it| it.as_str()).unwrap_or_default();
        if comment.trim().is_empty() && !table.is_empty() {
            table.decor_mut().set_prefix(origins::HEADING);
        }
    }
    if let Some(mut saved) =
        document.get_mut("what_if").and_then(Item::as_table_mut).and_then(|it| it.key_mut("saved"))
    {
        saved.leaf_decor_mut().set_prefix(SAVED_HEADING);
    }
    let text = document.to_string();
    if old.is_some_and(|old| old.contains("\r\n")) { text.replace('\n', "\r\n") } else { text }
}

impl Scenario {
    /// Whether the two would be saved alike. A figure that was read back can differ in a last digit.
    pub(crate) fn saves_as(&self, other: &Self) -> bool {
        render(self, None, "") == render(other, None, "")
    }
}

/// Keeps the bookkeeping below a table of figures that has just been added.
fn move_origins_last(document: &mut DocumentMut) {
    if document.get("origins").is_some_and(Item::is_table)
        && let Some((key, Item::Table(mut table))) = document.remove_entry("origins")
    {
        table.set_position(Some(isize::MAX));
        document.insert_formatted(&key, Item::Table(table));
    }
}

/// The item of this name, however the document spells that.
fn item<'a>(document: &'a dyn TableLike, name: &str) -> Option<&'a Item> {
    document.get(&written_name(document, name)?)
}

/// The oldest format that holds the scenario. Format 1 will do if its origins can be inferred.
fn format(scenario: &Scenario, document: &dyn TableLike) -> i64 {
    let has_origins = !origins::table(scenario, Key::stored()).is_empty();
    let must_list_them = has_origins && item(document, "origins").is_some();
    let year = &scenario.parameters.year;
    let has_counts = year.actuals.values().any(|actual| actual.engineers.is_some());
    if scenario.format_of_values() == 3
        || scenario.link.is_some()
        || bookkeeping::tables(scenario).iter().any(|(_, table)| *table != json!({}))
        || has_counts
    {
        3
    } else if scenario.format_of_values() == 1
        && !must_list_them
        && with_inferred_origins(scenario.clone()) == *scenario
    {
        1
    } else if has_origins || has_format_2_range(scenario) {
        3
    } else {
        2
    }
}

/// What a file must say of `scenario`, in the keys that the `document` already uses.
fn stated(scenario: &Scenario, document: &dyn TableLike) -> Contents {
    let (format, is_written) =
        (format(scenario, document), |name: &str| item(document, name).is_some());
    let keys = keys_to_write(scenario, format, |key| is_written(key.name()));
    let mut contents = scenario.contents(keys.iter().copied());
    for key in &keys {
        if let Some(value) = scenario.parameters.get(*key) {
            contents[key.name()] = spelled(scenario, *key, value);
        }
    }
    let range = |key: Key| Some((key.name(), range_text(scenario, key)?));
    contents["ranges"] = Key::RANGED.into_iter().filter_map(range).collect();
    for (month, actual) in &scenario.parameters.year.actuals {
        if let Some(engineers) = actual.engineers {
            contents["actuals"][month.to_string()] =
                json!({ "bill": actual.bill, "engineers": engineers });
        }
    }
    // Where an input and its handle are both written, the handle's line stands for both.
    let has_line =
        |key: &Key| format > 1 && (key.handle() == *key || !keys.contains(&key.handle()));
    contents["origins"] = origins::table(scenario, keys.iter().copied().filter(has_line)).into();
    for (name, table) in bookkeeping::tables(scenario) {
        if table != json!({}) {
            contents.shift_insert(contents.len() - 1, name.to_owned(), table);
        }
    }
    if let Some(link) = &scenario.link {
        let file = link.file.as_ref().map(|file| file.to_string_lossy()).unwrap_or_default();
        let table = json!({ "of": link.name, "file": file, "changes": link.changes, "saved": what_if::saved_figures(scenario) });
        contents.shift_insert(contents.len() - 1, "what_if".to_owned(), table);
    }
    let usual = [
        ("notes", json!("")),
        ("currency", json!(DEFAULT_CURRENCY)),
        ("ranges", json!({})),
        ("actuals", json!({})),
        ("vendors", json!({})),
        ("changes", json!([])),
        ("origins", json!({})),
    ];
    for (name, nothing) in usual {
        if contents[name] == nothing && !is_written(name) {
            contents.shift_remove(name);
        }
    }
    contents.retain(|name, value| name != "usage_shape" || !value.is_null());
    if format > 1 || is_written("format") {
        contents.insert("format".to_owned(), json!(format));
    }
    contents
}

/// The keys that are written already, and one for each given input that they leave out.
fn keys_to_write(scenario: &Scenario, format: i64, is_written: impl Fn(Key) -> bool) -> Vec<Key> {
    let p = &scenario.parameters;
    let is_money =
        |key: Key| scenario.notation(key) == Some(Notation::Money) && p.token_price > 0.0;
    let mut keys: Vec<Key> = Key::all().filter(|key| is_written(*key)).collect();
    keys.retain(|key| *key != Key::CurrentSpend || is_money(*key) || p.current_tokens.is_none());
    // A line that stayed behind would read back as the user's own figure.
    keys.retain(|key| {
        key.target().spec().need != Need::Defaulted || scenario.origin(*key).is_given()
    });
    for key in Key::stored().filter(|key| scenario.origin(*key).is_given()) {
        let handle = key.handle();
        let is_stated = keys.contains(&key) || keys.contains(&handle);
        let reads_back =
            || p.get(handle).is_some_and(|value| p.with(handle, tidy(value)).as_ref() == Ok(p));
        let is_plainer = format > 1 && handle != Key::CurrentSpend && reads_back();
        // Friction cannot be written as money, so its handle joins it.
        if !is_stated || (key == Key::Friction && is_money(key)) {
            keys.push(if is_money(key) || is_plainer { handle } else { key });
        }
    }
    Key::all().filter(|key| keys.contains(key)).collect()
}
