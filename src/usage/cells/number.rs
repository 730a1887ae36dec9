//! Amounts as spreadsheets write them.

use crate::usage::options::{DecimalMark, TokenUnit};

/// Signs and codes, in lower case, with the label that each stands for.
const CURRENCIES: [(&str, &str); 28] = [
    ("us$", "$"),
    ("usd", "$"),
    ("$", "$"),
    ("eur", "€"),
    ("€", "€"),
    ("gbp", "£"),
    ("£", "£"),
    ("jpy", "¥"),
    ("¥", "¥"),
    ("inr", "₹"),
    ("₹", "₹"),
    ("chf", "CHF"),
    ("cad", "CAD"),
    ("aud", "AUD"),
    ("brl", "BRL"),
    ("cny", "CNY"),
    ("czk", "CZK"),
    ("dkk", "DKK"),
    ("hkd", "HKD"),
    ("krw", "KRW"),
    ("mxn", "MXN"),
    ("nok", "NOK"),
    ("nzd", "NZD"),
    ("pln", "PLN"),
    ("sek", "SEK"),
    ("sgd", "SGD"),
    ("twd", "TWD"),
    ("zar", "ZAR"),
];

/// The currency that a header names.
pub(crate) fn currency_in(header: &str, words: &[String]) -> Option<&'static str> {
    let named = |sign: &str| {
        let is_code = sign.chars().all(|c| c.is_ascii_alphabetic());
        words.iter().any(|word| word == sign) || (!is_code && header.contains(sign))
    };
    let found = CURRENCIES.iter().find(|(sign, _)| named(sign));
    found.map(|&(_, label)| label)
}

pub(crate) fn is_currency_code(word: &str) -> bool {
    CURRENCIES.iter().any(|&(code, _)| code == word)
}

/// A cell split into its digits and what was written around them.
pub(crate) struct Stripped {
    pub(crate) digits: String,
    pub(crate) currency: Option<&'static str>,
    pub(crate) multiple: Option<TokenUnit>,
}

pub(crate) fn strip_currency_and_units(cell: &str) -> Stripped {
    let lower = cell.to_lowercase();
    let mut rest = lower.trim_start_matches(['\'', '+']);
    let currency = CURRENCIES.iter().find_map(|&(sign, label)| {
        rest = rest.strip_prefix(sign).or(rest.strip_suffix(sign))?.trim();
        Some(label)
    });
    rest = rest.strip_suffix("tokens").unwrap_or(rest).trim();
    let stem = rest.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let multiple = TokenUnit::multiple(&rest[stem.len()..]).filter(|_| !stem.is_empty());
    if multiple.is_some() {
        rest = stem.trim();
    }
    let is_gap = |c: char| c.is_whitespace() || matches!(c, '\'' | '’');
    Stripped { digits: rest.replace(is_gap, " "), currency, multiple }
}

/// A negative amount without its sign, which may be written as `-$5`, `$-5`, `($5)` or `5-`.
pub(crate) fn without_minus(cell: &str) -> Option<String> {
    let start = cell.find(|c: char| c.is_ascii_digit())?;
    let end = cell.rfind(|c: char| c.is_ascii_digit())? + 1;
    let (before, after) = (&cell[..start], &cell[end..]);
    let minus = ['-', '−', '–'];
    let is_negative = before.contains(minus)
        || after.ends_with(minus)
        || before.contains('(') && after.contains(')');
    let bare = |part: &str| part.replace(minus, "").replace(['(', ')'], "");
    is_negative.then(|| [&bare(before), &cell[start..end], &bare(after)].concat().trim().to_owned())
}

/// Parses digits as an integer, since a float would round a count past 2^53.
pub(crate) fn whole(digits: &[u8]) -> Option<u64> {
    if digits.is_empty() {
        return None;
    }
    digits.iter().try_fold(0u64, |sum, byte| {
        let digit = byte.is_ascii_digit().then(|| u64::from(byte - b'0'))?;
        sum.checked_mul(10)?.checked_add(digit)
    })
}

/// The common case of [`decimal`]: up to 15 digits around a decimal point. One
/// division of two exact floats rounds as a full parser does.
pub(crate) fn short_decimal(digits: &[u8]) -> Option<f64> {
    let point = digits.iter().position(|&byte| byte == b'.').filter(|_| digits.len() <= 16)?;
    let scale = 10u64.pow((digits.len() - point - 1) as u32);
    let (integer, fraction) = (whole(&digits[..point])?, whole(&digits[point + 1..])?);
    Some((integer * scale + fraction) as f64 / scale as f64)
}

/// The value of unsigned `digits` under this decimal mark, if they are well formed under it.
pub(crate) fn decimal(digits: &[u8], mark: DecimalMark) -> Option<f64> {
    let (point, separator) = match mark {
        DecimalMark::Point => (b'.', b','),
        DecimalMark::Comma => (b',', b'.'),
    };
    let ends_integer = |&byte: &u8| byte == point || matches!(byte, b'e' | b'E');
    let split = digits.iter().position(ends_integer);
    let (integer, tail) = digits.split_at(split.unwrap_or(digits.len()));
    let mut plain = [0; 96];
    let mut length = 0;
    let mut groups = integer.split(|&byte| byte == separator || byte == b' ');
    let mut group = groups.next()?;
    let mut first = true;
    loop {
        let next = groups.next();
        let well_formed = match (first, next.is_some()) {
            (true, false) => true,
            (true, true) => (1..=3).contains(&group.len()) && group[0] != b'0',
            // Indian grouping has two digits in the middle groups: 12,34,567.
            (false, true) => (2..=3).contains(&group.len()),
            (false, false) => group.len() == 3,
        };
        if !well_formed || !group.iter().all(u8::is_ascii_digit) {
            return None;
        }
        let room = plain.get_mut(length..length + group.len())?;
        room.copy_from_slice(group);
        length += group.len();
        let Some(next) = next else { break };
        (group, first) = (next, false);
    }
    for &byte in tail {
        if byte == separator {
            return None;
        }
        *plain.get_mut(length)? = if byte == point { b'.' } else { byte };
        length += 1;
    }
    let value: f64 = str::from_utf8(&plain[..length]).ok()?.parse().ok()?;
    value.is_finite().then_some(value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_short_cut_agrees_with_the_standard_parser() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..10_000 {
            let text = format!("{:.*}", random.usize(1..10), random.f64() * 1e5);
            assert_eq!(short_decimal(text.as_bytes()), text.parse().ok(), "{text}");
        }
    }

    #[test]
    fn a_number_is_read_only_under_the_marks_that_fit_it() {
        for (text, point, comma) in [
            ("1,234", Some(1234.0), Some(1.234)),
            ("0,125", None, Some(0.125)),
            ("1.234,5", None, Some(1234.5)),
            ("1 234.5", Some(1234.5), None),
            ("12,34,567", Some(1_234_567.0), None),
            ("1.5E+06", Some(1.5e6), None),
            ("1,23,4", None, None),
            ("1e999", None, None),
            ("NaN", None, None),
            ("", None, None),
        ] {
            let read = |mark| decimal(text.as_bytes(), mark);
            let both = (read(DecimalMark::Point), read(DecimalMark::Comma));
            assert_eq!(both, (point, comma), "{text}");
        }
    }
}
