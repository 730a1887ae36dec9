//! The scenario file: flat TOML, read with care and rewritten with the user's comments intact.

use std::collections::BTreeMap;
use std::fmt;

use toml::Spanned;
use toml_edit::{DocumentMut, Value};

use super::contents::Contents;
use super::editing::plain;
use super::key::{Key, Need, canonical};
use super::record::{DEFAULT_CURRENCY, Scenario, Setting};
use super::rewrite::{rewrite, spelling};
use crate::math::round::tidy;
use crate::text::{fit, printable};

/// Every format from 1 to this one opens.
const NEWEST_FORMAT: i64 = 1;

/// Why a file is not a scenario.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct FileError {
    pub(crate) line: Option<usize>,
    pub(crate) message: String,
    /// A later release wrote the file, so this one must leave it alone.
    pub(crate) is_newer: bool,
}

impl FileError {
    pub(super) fn new(line: Option<usize>, message: impl fmt::Display) -> Self {
        Self { line, message: printable(&message.to_string()), is_newer: false }
    }
}

impl fmt::Display for FileError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "line {line}: {}", self.message),
            None => f.write_str(&self.message),
        }
    }
}

fn with_unix_lines(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// Reads a scenario, which is called `stem` unless it names itself.
pub(super) fn parse(text: &str, stem: &str) -> Result<Scenario, FileError> {
    let text = with_unix_lines(text);
    let line_at =
        |offset: usize| Some(text.bytes().take(offset).filter(|b| *b == b'\n').count() + 1);
    let table: BTreeMap<Spanned<String>, toml::Value> = toml::from_str(&text).map_err(|error| {
        syntax_error(&text, error.span().and_then(|at| line_at(at.start)), &error)
    })?;
    let mut entries: Vec<_> =
        table.iter().map(|(key, value)| (key.span().start, key.get_ref(), value)).collect();
    // The format goes first: a newer file's other keys are not this release's to judge.
    entries.sort_by_cached_key(|(at, name, _)| (canonical(name) != "format", *at));

    let mut settings: Vec<(usize, Setting)> = Vec::new();
    let mut seen = Vec::new();
    for (at, name, value) in entries {
        let here = |message: String| FileError::new(line_at(at), message);
        let key = canonical(name);
        if seen.contains(&key) {
            return Err(here(format!("{key} is given twice")));
        }
        let is_format = key == "format";
        seen.push(key);
        if is_format {
            check_format(value, line_at(at))?;
            continue;
        }
        let text = as_text(value).ok_or_else(|| {
            here(format!(
                "{} holds a {}, but a scenario is plain KEY = VALUE lines",
                fit(name, 40),
                value.type_str()
            ))
        })?;
        settings.push((at, Setting::new(name, text).map_err(|error| here(error.to_string()))?));
    }

    settings.sort_by_key(|(_, setting)| {
        (setting.order(), setting.key().is_some_and(|key| key.target() != key))
    });
    let mut scenario = Scenario::blank(stem);
    for (at, setting) in &settings {
        let restated = setting.key().filter(|key| scenario.is_given(*key));
        let before = restated.map(|key| (key, target_value(key, &scenario)));
        scenario.apply_one(setting).map_err(|error| FileError::new(line_at(*at), error))?;
        if let Some((handle, old)) = before
            && let new = target_value(handle, &scenario)
            && (old - new).abs() > 1e-6 * new
        {
            let message = format!(
                "{handle} contradicts {}, which it sets; keep one of them",
                handle.target()
            );
            return Err(FileError::new(line_at(*at), message));
        }
    }
    let missing =
        Key::all().filter(|key| key.spec().need == Need::Required && !scenario.is_given(*key));
    match missing.map(Key::name).collect::<Vec<_>>().as_slice() {
        [] => Ok(scenario),
        keys => Err(FileError::new(
            None,
            format!("missing {}: a scenario needs budget, salary and token_price", keys.join(", ")),
        )),
    }
}

fn target_value(key: Key, scenario: &Scenario) -> f64 {
    scenario.parameters.get(key.target()).unwrap_or(0.0)
}

fn syntax_error(text: &str, line: Option<usize>, error: &toml::de::Error) -> FileError {
    let source = line.and_then(|line| text.lines().nth(line - 1)).unwrap_or_default().trim();
    let is_unquoted = source.split_once('=').is_some_and(|(_, value)| {
        !value.trim().is_empty() && value.trim().parse::<Value>().is_err() && !value.contains('"')
    });
    let problem = match is_unquoted {
        _ if source.contains('\u{a0}') => "it holds a no-break space; type a plain one there",
        true => "a value that is not a plain number needs straight quotes, as in \"900k\"",
        false => error.message().lines().next().unwrap_or_default(),
    };
    FileError::new(line, format!("cannot read `{}`: {problem}", fit(&printable(source), 50)))
}

fn check_format(value: &toml::Value, line: Option<usize>) -> Result<(), FileError> {
    let shown = as_text(value).unwrap_or_default();
    match shown.trim().parse::<i64>() {
        Ok(1..=NEWEST_FORMAT) => Ok(()),
        Ok(format) if format > NEWEST_FORMAT => {
            let message = format!(
                "format = {format} is newer than this headspend reads ({NEWEST_FORMAT}); upgrade to open it"
            );
            Err(FileError { is_newer: true, ..FileError::new(line, message) })
        }
        _ => Err(FileError::new(
            line,
            format!("format = \"{}\": it must be {NEWEST_FORMAT}", fit(&shown, 20)),
        )),
    }
}

fn as_text(value: &toml::Value) -> Option<String> {
    match value {
        toml::Value::String(text) => Some(text.clone()),
        // A fourth decimal keeps a TOML number such as 15.125 from looking like thousands.
        toml::Value::Float(number) => Some(match plain(*number) {
            text if text
                .rsplit_once('.')
                .is_some_and(|(_, decimals)| decimals.len() == 3 && !decimals.contains('e')) =>
            {
                text + "0"
            }
            text => text,
        }),
        toml::Value::Integer(number) => Some(number.to_string()),
        toml::Value::Boolean(truth) => Some(truth.to_string()),
        toml::Value::Datetime(date) => Some(date.to_string()),
        toml::Value::Array(_) | toml::Value::Table(_) => None,
    }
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
    let mut after = stated(scenario, &document);
    // A file that has no name goes by its stem, and need not say so.
    if scenario.name == before.name && spelling(document.as_table(), "name").is_none() {
        after.shift_remove("name");
    }
    let before = stated(&before, &document);
    rewrite(document.as_table_mut(), &before, &after);
    let text = document.to_string();
    if old.is_some_and(|old| old.contains("\r\n")) { text.replace('\n', "\r\n") } else { text }
}

/// What a file must say of `scenario`, in the keys that the `document` already uses.
fn stated(scenario: &Scenario, document: &DocumentMut) -> Contents {
    let is_written = |name: &str| spelling(document.as_table(), name).is_some();
    let written: Vec<Key> = Key::all().filter(|key| is_written(key.name())).collect();
    let is_missing = |key: Key| {
        key.target() == key && scenario.is_given(key) && written.iter().all(|it| it.target() != key)
    };
    let mut contents =
        scenario.contents(Key::all().filter(|key| written.contains(key) || is_missing(*key)));
    for handle in written.iter().filter(|key| key.target() != **key) {
        contents[handle.name()] = handle.to_json(scenario.parameters.get(*handle).map(tidy));
    }
    for (name, default) in [("notes", ""), ("currency", DEFAULT_CURRENCY)] {
        if contents[name] == default && !is_written(name) {
            contents.shift_remove(name);
        }
    }
    contents
}
