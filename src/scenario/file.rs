//! A scenario as the text of its file, which is rewritten with the user's comments intact.

use serde_json::{Value as Json, json};
use toml_edit::{DocumentMut, Item, TableLike};

use super::contents::Contents;
use super::editing::plain;
use super::key::Key;
use super::migration::infer_origins;
use super::parse::{self, FileError, unambiguous, with_unix_lines};
use super::record::Notation;
use super::record::{DEFAULT_CURRENCY, Scenario};
use super::rewrite::{rewrite, spelling};
use super::spec::Kind;
use super::typed;
use crate::math::round::tidy;

/// Reads a scenario, which is called `stem` unless it names itself.
pub(super) fn parse(text: &str, stem: &str) -> Result<Scenario, FileError> {
    let parse::Parsed { mut scenario, states_origins } = parse::as_written(text, stem)?;
    if !states_origins {
        infer_origins(&mut scenario);
    }
    Ok(scenario)
}

/// The file for `scenario`. Where the `old` text is a scenario, only what changed is rewritten.
pub(super) fn render(scenario: &Scenario, old: Option<&str>, stem: &str) -> String {
    let kept = old.and_then(|text| {
        Some((with_unix_lines(text).parse::<DocumentMut>().ok()?, parse(text, stem).ok()?))
    });
    let (mut document, before) = kept.unwrap_or_else(|| {
        let mut document = DocumentMut::new();
        document["format"] = toml_edit::value(scenario.format());
        (document, Scenario::blank(""))
    });
    if scenario == &before && old.is_some() {
        return old.unwrap_or_default().to_owned();
    }
    let mut after = stated(scenario, document.as_table());
    // A file that has no name goes by its stem, and need not say so.
    if scenario.name == before.name && spelling(document.as_table(), "name").is_none() {
        after.shift_remove("name");
    }
    let mut before = stated(&before, document.as_table());
    // A file may say a newer format than its contents need.
    if let Some(written) = spelling(document.as_table(), "format") {
        before.insert("format".to_owned(), json!(document[&written].as_integer()));
    }
    rewrite(document.as_table_mut(), &before, &after);
    let text = document.to_string();
    if old.is_some_and(|old| old.contains("\r\n")) { text.replace('\n', "\r\n") } else { text }
}

/// What a file must say of `scenario`, in the keys that the `document` already uses.
fn stated(scenario: &Scenario, document: &dyn TableLike) -> Contents {
    let (format, is_written) = (scenario.format(), |name: &str| spelling(document, name).is_some());
    let keys = keys_to_write(scenario, format, |key| is_written(key.name()));
    let mut contents = scenario.contents(keys.iter().copied());
    for key in &keys {
        if let Some(value) = scenario.parameters.get(*key) {
            contents[key.name()] = spelled(scenario, *key, value);
        }
    }
    let range = |key: Key| {
        let [low, high] = scenario.parameters.range(key)?.map(|end| as_text(scenario, key, end));
        Some((key.name(), format!("{low}..{high}")))
    };
    contents["ranges"] = Key::RANGED.into_iter().filter_map(range).collect();
    let origins = spelling(document, "origins")
        .and_then(|name| document.get(&name))
        .and_then(Item::as_table_like);
    if let Some(all) = contents["origins"].as_object_mut() {
        // Format 1 has its origins inferred. Otherwise an input and its handle share one line.
        let is_needed = format > 1 || origins.is_some();
        all.retain(|name, _| {
            is_needed && name.parse().map_or(true, |key| names_origin(key, &keys, origins))
        });
    }
    let usual = [
        ("notes", json!("")),
        ("currency", json!(DEFAULT_CURRENCY)),
        ("ranges", json!({})),
        ("actuals", json!({})),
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

/// Whether this name, and not its handle's or its target's, carries the origin.
fn names_origin(key: Key, written: &[Key], origins: Option<&dyn TableLike>) -> bool {
    let names = [key.target().handle(), key.target()];
    let is_listed = |key: &&Key| origins.is_some_and(|table| spelling(table, key.name()).is_some());
    let chosen =
        names.iter().find(is_listed).or_else(|| names.iter().find(|key| written.contains(key)));
    chosen == Some(&key)
}

/// A number, or text where only that says how the value was given.
fn spelled(scenario: &Scenario, key: Key, value: f64) -> Json {
    let is_text = match key.spec().kind {
        Kind::Tokens => scenario.notation(key).is_some(),
        Kind::Money => scenario.is_yearly(key),
        // A bare 1.5 would be refused as a percentage that lacks its sign.
        Kind::Share => key.can_be_negative() && value >= 1.0,
        _ => false,
    };
    match is_text {
        true => json!(as_text(scenario, key, value)),
        false => key.to_json(if key.target() == key { value } else { tidy(value) }),
    }
}

fn as_text(scenario: &Scenario, key: Key, value: f64) -> String {
    let (digits, price) =
        (|value: f64| unambiguous(plain(tidy(value))), scenario.parameters.token_price);
    match (key.spec().kind, scenario.notation(key)) {
        (Kind::Share, _) => format!("{}%", digits(100.0 * value)),
        (_, Some(Notation::Yearly)) => format!("{}/yr", digits(12.0 * value)),
        (_, Some(Notation::Money)) if price > 0.0 => {
            let own = format!("{}{}", scenario.currency.trim(), digits(value * price));
            let reads_back = typed::has_currency(&own, &scenario.currency)
                && !own.contains("..")
                && typed::number(&own, Kind::Money, &scenario.currency)
                    .is_ok_and(|it| it.value == tidy(value * price));
            if reads_back { own } else { format!("${}", digits(value * price)) }
        }
        _ => digits(value),
    }
}
