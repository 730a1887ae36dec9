//! Reads a scenario file with care, so that every error has its line.

use toml_edit::{Document, Value};

use super::bookkeeping;
use super::entry::{Entry, FileError, as_text, line_at};
use super::figure::Figure;
use super::key::Key;
use super::link::Link;
use super::migration::has_format_2_range;
use super::origins;
use super::parse_year::{read_actual, read_changes, read_vendor};
use super::reader::Reader;
use super::reader::Style;
use super::record::Scenario;
use super::setting::Setting;
use super::spec::Need;
use super::what_if;
use crate::model::{Ends, UsageShape};
use crate::text::{canonical, fit, printable};

/// Every format from 1 to this one opens.
const NEWEST_FORMAT: i64 = 3;

pub(super) fn with_unix_lines(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

pub(super) struct Parsed {
    pub(super) scenario: Scenario,
    /// False for a file from before origins were kept, or one written by hand without them.
    pub(super) states_origins: bool,
}

/// Reads what the file says and no more. The scenario is called `stem` unless it names itself.
pub(super) fn as_written(text: &str, stem: &str) -> Result<Parsed, FileError> {
    let text = &with_unix_lines(text);
    let document = Document::parse(text.as_str()).map_err(|error| {
        syntax_error(text, error.span().map(|at| line_at(text, at.start)), &error)
    })?;
    let mut all = Entry::all(document.as_table(), text)?;
    let mut take =
        |name: &str| Some(all.remove(all.iter().position(|it| canonical(it.name) == name)?));
    // The format goes first: a newer file's other keys are not this release's to judge.
    let format = take("format").map_or(Ok(1), |entry| read_format(&entry))?;
    let (shape, origins) = (take("usage_shape"), take("origins"));
    let states_origins = format > 1 || origins.is_some();
    let rows = |table| Entry::rows(table, text);
    let (ranges, actuals, origins) =
        (rows(take("ranges"))?, rows(take("actuals"))?, rows(origins)?);

    let (gaps, vendors, changes) = (rows(take("gaps"))?, rows(take("vendors"))?, take("changes"));
    let (baseline, expected, import) =
        (rows(take("baseline"))?, rows(take("expected"))?, rows(take("import"))?);
    let link = take("what_if").map(|table| read_link(table, text)).transpose()?;

    let mut scenario = Scenario::blank(stem);
    scenario.parameters.usage_shape = shape.as_ref().map(read_shape).transpose()?;
    read_values(&all, &mut scenario)?;
    check_required(&scenario)?;
    let mut growth_range = None;
    for entry in ranges {
        let (key, ends) = read_range(&entry, &scenario)?;
        scenario.parameters.put_range(key, ends);
        growth_range = growth_range.or((key == Key::SpendGrowth).then_some(ends));
    }
    for entry in actuals {
        read_actual(&entry, &mut scenario, text)?;
    }
    for entry in vendors {
        read_vendor(&entry, &mut scenario, text)?;
    }
    changes.map(|list| read_changes(&list, &mut scenario, text)).transpose()?;
    scenario.parameters.year.baseline = bookkeeping::read_baseline(&baseline, text)?;
    scenario.parameters.year.expected = bookkeeping::read_expected(&expected, text)?;
    scenario.import = bookkeeping::read_import(&import)?;
    for entry in gaps {
        let month = entry.name.parse().map_err(|problem| entry.error(problem))?;
        scenario.parameters.year.gaps.insert(month, entry.text()?);
    }
    for entry in &origins {
        origins::read_line(&mut scenario, entry.name, &entry.text()?, growth_range)
            .map_err(|problem| entry.error(problem))?;
    }
    // Format 3 says whose the range is. A file that does not state its format may be of any.
    let says_whose =
        format >= 3 || origins.iter().any(|it| it.text().is_ok_and(|it| it.contains(':')));
    scenario.parameters.ranges.is_growth_supplied |= !says_whose && has_format_2_range(&scenario);
    if let Some((link, saved)) = link {
        scenario.link = Some(link);
        if let Some(saved) = saved {
            what_if::note_file_edits(&mut scenario, &saved);
        }
    }
    Ok(Parsed { scenario, states_origins })
}

fn read_values(entries: &[Entry], scenario: &mut Scenario) -> Result<(), FileError> {
    let mut settings = Vec::new();
    for entry in entries {
        let setting =
            Setting::new(entry.name, entry.text()?).map_err(|error| entry.error(error))?;
        settings.push((entry, setting));
    }
    let is_handle = |setting: &Setting| setting.key().is_some_and(|key| key.target() != key);
    settings.sort_by_key(|(_, setting)| (setting.order(), is_handle(setting)));
    for (entry, setting) in &settings {
        let restated = setting.key().filter(|key| scenario.origin(*key).is_given());
        let before = restated.map(|key| (key, target_value(key, scenario)));
        setting.apply(scenario, Style::File).map_err(|error| entry.error(error))?;
        if let Some((handle, old)) = before
            && let new = target_value(handle, scenario)
            && (old - new).abs() > 1e-6 * new
        {
            let target = handle.target();
            return Err(entry
                .error(format!("{handle} contradicts {target}, which it sets; keep one of them")));
        }
    }
    Ok(())
}

fn read_range(entry: &Entry, scenario: &Scenario) -> Result<(Key, Ends), FileError> {
    let (key, text) = (entry.key()?, as_text(entry.item).unwrap_or_default());
    let ranged = Reader::new(scenario, Style::File)
        .ranged(key, &text)
        .map_err(|error| entry.error(error))?;
    if ranged.value.is_some() && ranged.ends[0] < ranged.ends[1] {
        return Err(
            entry.error(format!("under [ranges], give {key} as LOW..HIGH; its value goes above"))
        );
    }
    Ok((key, ranged.ends))
}

/// The `[what_if]` table: the link, and the figures as they were saved if it lists them.
fn read_link(table: Entry, text: &str) -> Result<(Link, Option<Vec<String>>), FileError> {
    let unnamed = table.error("[what_if] must name its original, as in of = \"Our team\"");
    let mut link = Link { name: String::new(), file: None, changes: Vec::new(), problem: None };
    let mut saved = None;
    for entry in Entry::rows(Some(table), text)? {
        let list = || entry.list("token_price=/2");
        match canonical(entry.name).as_str() {
            "of" => link.name = entry.text()?,
            "file" => link.file = Some(entry.text()?).filter(|it| !it.is_empty()).map(Into::into),
            "changes" => link.changes = list()?,
            "saved" => saved = Some(list()?),
            _ => return Err(entry.error("[what_if] takes only of, file, changes and saved")),
        }
        if let Some(problem) =
            link.changes.iter().find_map(|change| Figure::read_line(change).err())
        {
            return Err(entry.error(problem));
        }
    }
    if link.name.is_empty() && link.file.is_none() { Err(unnamed) } else { Ok((link, saved)) }
}

/// Each step is `[multiple, count]`, or a bare multiple that counts once.
fn read_shape(entry: &Entry) -> Result<UsageShape, FileError> {
    let number = |value: &Value| value.as_float().or(value.as_integer().map(|whole| whole as f64));
    let step = |value: &Value| match value.as_array().map(Vec::from_iter).as_deref() {
        None => Some((number(value)?, 1)),
        Some([level, count]) => Some((number(level)?, count.as_integer()?.try_into().ok()?)),
        Some(_) => None,
    };
    let steps = entry.item.as_array().and_then(|steps| steps.iter().map(step).collect());
    let shape = steps.ok_or("it must be a list of [multiple, count]").and_then(UsageShape::new);
    shape.map_err(|problem| {
        entry.error(format!("usage_shape is damaged: {problem}. Remove it, and import again"))
    })
}

fn check_required(scenario: &Scenario) -> Result<(), FileError> {
    let missing = Key::all()
        .filter(|key| key.spec().need == Need::Required && !scenario.origin(*key).is_given());
    match missing.map(Key::name).collect::<Vec<_>>().as_slice() {
        [] => Ok(()),
        keys => Err(FileError::new(
            None,
            format!("missing {}: a scenario needs budget, salary and token_price", keys.join(", ")),
        )),
    }
}

fn target_value(key: Key, scenario: &Scenario) -> f64 {
    scenario.parameters.get(key.target()).unwrap_or(0.0)
}

fn syntax_error(text: &str, line: Option<usize>, error: &toml_edit::TomlError) -> FileError {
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

fn read_format(&Entry { item, line, .. }: &Entry) -> Result<i64, FileError> {
    let shown = as_text(item).unwrap_or_default();
    match shown.trim().parse::<i64>() {
        Ok(format @ 1..=NEWEST_FORMAT) => Ok(format),
        Ok(format) if format > NEWEST_FORMAT => {
            let message = format!(
                "format = {format} is newer than this headspend reads ({NEWEST_FORMAT}); upgrade to open it"
            );
            Err(FileError { is_newer: true, ..FileError::new(line, message) })
        }
        _ => Err(FileError::new(
            line,
            format!("format = \"{}\": it must be from 1 to {NEWEST_FORMAT}", fit(&shown, 20)),
        )),
    }
}
