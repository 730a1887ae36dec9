//! Numbers as people read them.

/// `value` to `decimals` places with thousands separators; in exponent form when that is shorter
/// to read.
pub(crate) fn fixed(value: f64, decimals: usize) -> String {
    if !value.is_finite() {
        return "-".to_owned();
    }
    if value.abs() >= 1e15 {
        return format!("{value:.2e}");
    }
    let digits = format!("{:.decimals$}", value.abs());
    let (whole, fraction) = digits.split_at(digits.find('.').unwrap_or(digits.len()));
    let mut text = String::new();
    if value < 0.0 && digits.bytes().any(|digit| digit > b'0') {
        text.push('-');
    }
    for (at, digit) in whole.chars().enumerate() {
        if at > 0 && (whole.len() - at) % 3 == 0 {
            text.push(',');
        }
        text.push(digit);
    }
    text + fraction
}

pub(crate) fn whole(value: f64) -> String {
    fixed(value, 0)
}

/// At least `digits` significant digits, and every digit before the point.
pub(crate) fn significant(value: f64, digits: usize) -> String {
    if value == 0.0 || !value.is_finite() {
        return whole(value);
    }
    if value.abs() < 1e-6 {
        return format!("{value:.*e}", digits.saturating_sub(1));
    }
    let leading = round_to(value, digits).abs().log10().floor() as i32 + 1;
    fixed(value, (digits as i32 - leading).max(0) as usize)
}

/// [`significant`] without trailing zeros.
pub(crate) fn trimmed(value: f64, digits: usize) -> String {
    let text = significant(value, digits);
    let (mantissa, exponent) = text.split_at(text.find('e').unwrap_or(text.len()));
    if mantissa.contains('.') {
        format!("{}{exponent}", mantissa.trim_end_matches('0').trim_end_matches('.'))
    } else {
        text
    }
}

/// The nearest number with `digits` significant decimal digits.
pub(crate) fn round_to(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits.saturating_sub(1)).parse().unwrap_or(value)
}

/// A short form, such as `615k` or `1.25M`.
pub(crate) fn compact(value: f64, digits: usize) -> String {
    let rounded = round_to(value, digits);
    match [(1e9, "B"), (1e6, "M"), (1e3, "k")].iter().find(|(size, _)| rounded.abs() >= *size) {
        Some((size, suffix)) if rounded.abs() < 1e15 => trimmed(rounded / size, digits) + suffix,
        _ => trimmed(value, digits),
    }
}

pub(crate) fn tokens(mtok: f64) -> String {
    significant(mtok, 3)
}

pub(crate) fn output(index: f64) -> String {
    significant(index, 4)
}

pub(crate) fn engineers(count: u64) -> String {
    counted(count, "engineer")
}

pub(crate) fn counted(count: u64, noun: &str) -> String {
    format!("{} {noun}{}", whole(count as f64), if count == 1 { "" } else { "s" })
}

/// A share to one decimal, which reads 0% or 100% only when it is.
pub(crate) fn percent(share: f64) -> String {
    match share.abs() {
        size if size < 1e-12 => "0%".to_owned(),
        1.0 if share > 0.0 => "100%".to_owned(),
        size if size < 5e-4 && share > 0.0 => "<0.1%".to_owned(),
        size if size > 0.9995 && size < 1.0 && share > 0.0 => ">99.9%".to_owned(),
        _ => format!("{}%", fixed(100.0 * share, 1)),
    }
}

/// A chance to two or three digits, down to the one in a million that the methods resolve.
pub(crate) fn chance(chance: f64) -> String {
    match chance {
        0.0 => "0%".to_owned(),
        1.0 => "100%".to_owned(),
        ..9.5e-7 => "<0.0001%".to_owned(),
        ..1e-5 => format!("{}%", significant(100.0 * chance, 1)),
        ..0.01 => format!("{}%", significant(100.0 * chance, 2)),
        _ => percent(chance),
    }
}

/// Whole percents, which is all that a forecast gives, and never a certainty that it cannot.
pub(crate) fn whole_chance(chance: f64) -> String {
    match chance {
        ..0.005 => "<1%".to_owned(),
        0.995.. => ">99%".to_owned(),
        _ => format!("{}%", whole(100.0 * chance)),
    }
}

/// A change, with its sign.
pub(crate) fn signed(value: f64, format: impl Fn(f64) -> String) -> String {
    let sign = if value < 0.0 { "-" } else { "+" };
    if value == 0.0 { format(0.0) } else { format!("{sign}{}", format(value.abs())) }
}

pub(crate) fn signed_percent(share: f64) -> String {
    match fixed(100.0 * share.abs(), 1).as_str() {
        "0.0" => "0.0%".to_owned(),
        size => format!("{}{size}%", if share < 0.0 { "-" } else { "+" }),
    }
}

/// A currency label, safe to print, that writes amounts.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Currency(String);

impl Currency {
    pub(crate) fn new(label: &str) -> Self {
        let label = super::fit(&super::printable(label.trim()), 8);
        let gap = if label.ends_with(char::is_alphanumeric) { " " } else { "" };
        Self(label + gap)
    }

    pub(crate) fn label(&self) -> &str {
        self.0.trim_end()
    }

    /// Rounds to a whole unit of money, or to the cent for small amounts.
    pub(crate) fn amount(&self, amount: f64) -> String {
        self.with(amount, |size| match size {
            size if size >= 100.0 || size.fract() == 0.0 => whole(size),
            0.1.. => fixed(size, 2),
            _ => significant(size, 2),
        })
    }

    pub(crate) fn compact(&self, amount: f64) -> String {
        self.with(amount, |size| compact(size, if (1e3..1e5).contains(&size) { 2 } else { 3 }))
    }

    pub(crate) fn with(&self, amount: f64, digits: impl Fn(f64) -> String) -> String {
        format!("{}{}{}", if amount < 0.0 { "-" } else { "" }, self.0, digits(amount.abs()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_as_people_write_them() {
        assert_eq!(fixed(-1234567.891, 1), "-1,234,567.9");
        assert_eq!(fixed(-0.001, 1), "0.0");
        assert_eq!(significant(17.7557, 3), "17.8");
        assert_eq!(significant(9.996, 3), "10.0");
        assert_eq!(significant(1519.47, 3), "1,519");
        assert_eq!(trimmed(0.008, 5), "0.008");
        assert_eq!(trimmed(1e-10, 3), "1e-10");
        assert_eq!(compact(999_960.0, 3), "1M");
        assert_eq!(Currency::new("CHF").compact(-3411.0), "-CHF 3.4k");
        assert_eq!(Currency::new("$").amount(0.8), "$0.80");
    }

    #[test]
    fn a_chance_is_never_rounded_to_certainty() {
        assert_eq!(chance(3e-9), "<0.0001%");
        assert_eq!(chance(0.00031), "0.031%");
        assert_eq!(chance(0.99999), ">99.9%");
    }
}
