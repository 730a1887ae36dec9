//! Numbers as people type them: `900k`, `$900,000`, `5%`, `0,05`, `50 MTok`.

use super::spec::Kind;

const CURRENCIES: &[&str] = &["us$", "$", "€", "£", "¥", "₹", "usd", "eur", "gbp", "chf"];
const PER_YEAR: &[&str] =
    &["/yr", "/year", "/y", "ayear", "peryear", "/annum", "perannum", "yearly", "annually"];
const PER_MONTH: &[&str] = &["/month", "/mo", "permonth", "amonth", "monthly"];
const NOT_A_NUMBER: &str = "this is not a number";

/// A typed number, and whether it carried a percent sign.
pub(super) struct Typed {
    pub(super) value: f64,
    pub(super) is_percent: bool,
}

/// A figure above zero that is no parameter, such as a goal.
pub(crate) fn positive(text: &str, kind: Kind, currency: &str) -> Result<f64, String> {
    let Typed { value, is_percent } = number(text, kind, currency)?;
    match value {
        1.0.. if kind == Kind::Share && !is_percent => {
            Err(format!("for a percentage, write {value}%"))
        }
        1.0.. if kind == Kind::Share => Err("it must be below 100%".to_owned()),
        _ if value > 0.0 && value.is_finite() => Ok(value),
        _ => Err("it must be above 0".to_owned()),
    }
}

/// `text` in lower case, without the spaces and marks that mean nothing.
fn squeezed(text: &str) -> String {
    let ignored = |c: char| c.is_whitespace() || matches!(c, '_' | '\'' | '’');
    text.to_lowercase().replace(ignored, "").replace('−', "-")
}

pub(super) fn is_yearly(text: &str) -> bool {
    let text = squeezed(text);
    PER_YEAR.iter().any(|rate| text.ends_with(rate))
}

/// Whether an amount says that it is for a month or for a year.
pub(super) fn names_its_period(text: &str) -> bool {
    let text = squeezed(text);
    PER_YEAR.iter().chain(PER_MONTH).any(|rate| text.ends_with(rate))
}

/// Whether `text` carries a common currency sign, or the scenario's own `currency`.
pub(super) fn has_currency(text: &str, currency: &str) -> bool {
    let (text, currency) = (squeezed(text), squeezed(currency));
    labels(&currency).any(|label| text.contains(label)) && !names_tokens(&text)
}

pub(super) fn names_tokens(text: &str) -> bool {
    squeezed(text).contains("tok")
}

/// `2k`, which under a heading of MTok is 2,000 MTok, and in a vendor's words 2,000 tokens.
pub(super) fn is_in_thousands(text: &str) -> bool {
    let text = squeezed(text);
    let text = without_units(&text, Kind::Tokens, "");
    !names_tokens(text) && (text.ends_with('k') || text.ends_with("thousand"))
}

pub(super) fn as_tokens(text: &str) -> String {
    format!("{} tokens", without_units(&squeezed(text), Kind::Tokens, ""))
}

/// `29.5M/12`, as what is divided and what it is divided by.
fn as_division(text: &str, kind: Kind) -> Option<(&str, f64)> {
    let (whole, parts) = text.rsplit_once('/')?;
    let parts = parts.trim().parse::<u32>().ok().filter(|parts| *parts > 0)?;
    let is_amount = matches!(kind, Kind::Money | Kind::Price | Kind::Tokens);
    (is_amount && !whole.contains('/') && !is_yearly(whole)).then_some((whole, parts.into()))
}

/// A label such as "k" or "0" must not eat part of the number.
fn labels(currency: &str) -> impl Iterator<Item = &str> {
    let is_distinct = |label: &&str| {
        !label.contains(|c: char| c.is_ascii_digit() || ".,-".contains(c))
            && decimal_shift(label, Kind::Money).is_none()
    };
    [currency].into_iter().filter(is_distinct).chain(CURRENCIES.iter().copied())
}

/// Reads `text` for a field of this `kind`. `currency` is the scenario's own label. Money for a
/// year comes back as money for a month.
pub(super) fn number(text: &str, kind: Kind, currency: &str) -> Result<Typed, String> {
    if let Some((whole, parts)) = as_division(text, kind) {
        return number(whole, kind, currency).map(|it| Typed { value: it.value / parts, ..it });
    }
    if kind == Kind::Tokens && is_in_thousands(text) && text.contains(|c: char| c.is_ascii_digit())
    {
        return Err(format!(
            "this could be MTok or tokens; write {0} MTok or {0} tokens",
            crate::text::printable(text.trim())
        ));
    }
    if splits_digits_oddly(text) {
        return Err("this looks like two numbers".to_owned());
    }
    let text = squeezed(text);
    let yearly =
        PER_YEAR.iter().find_map(|rate| text.strip_suffix(rate)).filter(|_| kind == Kind::Money);
    let (months, text) = yearly.map_or((1.0, text.as_str()), |amount| (12.0, amount));
    let (sign, text) = match text.strip_prefix('-') {
        Some(rest) => ("-", rest),
        None => ("", text.strip_prefix('+').unwrap_or(text)),
    };
    let text = without_units(text, kind, &squeezed(currency));
    let suffix_at = text.rfind(|c: char| c.is_ascii_digit() || c == '.').map_or(0, |at| at + 1);
    let (body, suffix) = text.split_at(suffix_at);
    let (digits, exponent) = body.split_once('e').unwrap_or((body, "0"));
    if !digits.contains(|c: char| c.is_ascii_digit()) {
        return Err(NOT_A_NUMBER.to_owned());
    }
    let exponent: i16 = exponent.parse().map_err(|_| NOT_A_NUMBER)?;
    let shift = decimal_shift(suffix, kind).ok_or_else(|| match suffix {
        "%" => "a percentage makes no sense here".to_owned(),
        _ if ["yr", "year", "annum", "annual", "/y", "pa"]
            .iter()
            .any(|word| suffix.ends_with(word)) =>
        {
            "only money can be given for a year, as in 29.5M/yr".to_owned()
        }
        _ => "the unit is not one that this field takes".to_owned(),
    })?;
    let digits = plain_digits(digits, kind, !suffix.is_empty())?;
    // Shifting the exponent, not multiplying, keeps 1.1M exact.
    let value: f64 = format!("{sign}{digits}e{}", i32::from(exponent) + shift)
        .parse()
        .map_err(|_| NOT_A_NUMBER)?;
    Ok(Typed { value: value / months + 0.0, is_percent: suffix == "%" })
}

/// Whether a space stands between digits other than before a group of three, as in `10 20`.
fn splits_digits_oddly(text: &str) -> bool {
    let words: Vec<&str> = text.split_whitespace().collect();
    words.windows(2).any(|pair| {
        let group = pair[1].bytes().take_while(u8::is_ascii_digit).count();
        pair[0].ends_with(|c: char| c.is_ascii_digit()) && group != 0 && group != 3
    })
}

fn without_units<'a>(mut text: &'a str, kind: Kind, currency: &str) -> &'a str {
    let rates: &[&str] = match kind {
        Kind::Price => &["/mtok", "permtok", "/1m", "/m"],
        Kind::Money | Kind::Tokens => PER_MONTH,
        Kind::Headcount => &["engineers", "engineer", "people"],
        _ => &[],
    };
    text = rates.iter().find_map(|rate| text.strip_suffix(rate)).unwrap_or(text);
    if !matches!(kind, Kind::Money | Kind::Price) {
        return text;
    }
    labels(currency)
        .find_map(|label| text.strip_prefix(label).or(text.strip_suffix(label)))
        .unwrap_or(text)
}

/// The power of ten that a suffix stands for.
fn decimal_shift(suffix: &str, kind: Kind) -> Option<i32> {
    let multiple = |word: &str| match word {
        "" => Some(0),
        "k" | "thousand" => Some(3),
        "m" | "mm" | "mio" | "million" => Some(6),
        "b" | "bn" | "billion" => Some(9),
        _ => None,
    };
    match (kind, suffix) {
        (_, "") => Some(0),
        (Kind::Share | Kind::Number, "%") => Some(-2),
        (Kind::Share | Kind::Number | Kind::Choice | Kind::Month, _) => None,
        (Kind::Tokens, "kmtok" | "thousandmtok") => Some(3),
        (Kind::Tokens, _) => {
            let word = ["tokens", "tok"].iter().find_map(|unit| suffix.strip_suffix(unit));
            multiple(word.unwrap_or(suffix)).map(|shift| shift - 6)
        }
        _ => multiple(suffix),
    }
}

/// The digits with no thousands separators, and a point for the decimal mark.
fn plain_digits(digits: &str, kind: Kind, has_suffix: bool) -> Result<String, String> {
    let is_mark = |c: char| c == '.' || c == ',';
    let Some(last) = digits.rfind(is_mark) else { return Ok(digits.to_owned()) };
    let (before, mark, after) = (&digits[..last], &digits[last..=last], &digits[last + 1..]);
    if before.contains(mark) {
        return ungrouped(digits);
    }
    if before.contains(is_mark) {
        return Ok(format!("{}.{after}", ungrouped(before)?));
    }
    if let Ok(thousands) = ungrouped(digits) {
        // Nobody gives a salary or a headcount to three decimals, but a price can have them.
        let is_coarse = matches!(kind, Kind::Money | Kind::Headcount) && !has_suffix;
        if is_coarse && mark == "," {
            return Ok(thousands);
        }
        if is_coarse || mark == "," {
            let decimal = format!("{before}.{after}");
            let decimal = decimal.trim_end_matches('0').trim_end_matches('.');
            return Err(format!("this could mean {thousands} or {decimal}; write one of those"));
        }
    }
    Ok(format!("{before}.{after}"))
}

/// `1,234,567`, `1.234.567` or the Indian `12,34,567`, without its separators.
fn ungrouped(digits: &str) -> Result<String, String> {
    let groups: Vec<&str> = digits.split(if digits.contains(',') { ',' } else { '.' }).collect();
    let is_grouped = match groups.as_slice() {
        [first, middle @ .., last] => {
            (1..=3).contains(&first.len())
                && !first.starts_with('0')
                && middle.iter().all(|group| group.len() == 2 || group.len() == 3)
                && last.len() == 3
                && !groups.concat().contains('.')
        }
        _ => false,
    };
    is_grouped.then(|| groups.concat()).ok_or_else(|| "the separators are misplaced".to_owned())
}
