//! Dates as vendors and spreadsheets write them, turned into UTC.

use std::ops::RangeInclusive;

use jiff::Timestamp;
use jiff::civil::{Date, date};
use jiff::tz::Offset;

use super::number::{decimal, whole};
pub(crate) use crate::calendar::YearMonth;
use crate::usage::options::{DateOrder, DecimalMark};

pub(crate) const DAY: i64 = 86_400;
/// A year outside these is a misread cell, not AI usage.
const YEARS: RangeInclusive<i16> = 2015..=2099;
/// 1 January 1970 as a spreadsheet counts days.
const SERIAL_EPOCH: f64 = 25_569.0;

/// Each month's names in English, German, French and Spanish. Their first three letters are enough.
const MONTH_NAMES: [&str; 12] = [
    "january januar janvier enero",
    "february februar février febrero",
    "march märz mrz mars marzo",
    "april avril abril",
    "may mai mayo",
    "june juni juin junio",
    "july juli juillet julio",
    "august août agosto",
    "september septembre septiembre",
    "october oktober octobre octubre",
    "november novembre noviembre",
    "december dezember décembre diciembre",
];
const FILLERS: &str = "t at st nd rd th of de mon tue wed thu fri sat sun monday tuesday \
                       wednesday thursday friday saturday sunday 年 月 日";

impl YearMonth {
    pub(crate) fn of(seconds: i64) -> Self {
        let date = calendar_date(seconds);
        Self::new(date.year(), date.month())
    }

    pub(crate) fn days(self) -> Days {
        let start = |month: Self| midnight(date(month.year(), month.month(), 1));
        Days { first: start(self) / DAY, last: start(self.next()) / DAY - 1 }
    }
}

/// A run of days since 1970, both ends included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Days {
    pub(crate) first: i64,
    pub(crate) last: i64,
}

impl Days {
    pub(crate) fn count(self) -> i64 {
        self.last - self.first + 1
    }

    pub(crate) fn hull(self, other: Self) -> Self {
        Self { first: self.first.min(other.first), last: self.last.max(other.last) }
    }

    pub(crate) fn overlaps(self, other: Self) -> bool {
        self.first <= other.last && other.first <= self.last
    }

    /// The start of the middle day, in seconds.
    pub(crate) fn middle(self) -> i64 {
        self.first.midpoint(self.last) * DAY
    }

    /// The period in a file's name: `2026-01-01-to-2026-01-31` or `2026-01`. A lone day is not a
    /// period, as it is more likely the day of the download.
    pub(crate) fn in_name(name: &str) -> Option<Self> {
        let name = name.as_bytes();
        let read = |text: &[u8]| Some(parse(text, DateOrder::DayFirst)?.seconds);
        let range = name.windows(24).rev().filter(|text| &text[11..13] == b"to").find_map(|text| {
            let (first, last) = (read(&text[..10])? / DAY, read(&text[14..])? / DAY);
            (first <= last).then_some(Self { first, last })
        });
        let digit_at = |at: usize| name.get(at).is_some_and(u8::is_ascii_digit);
        range.or_else(|| {
            name.windows(7).enumerate().find_map(|(at, text)| {
                let alone = !digit_at(at + 7) && !digit_at(at + 8) && !digit_at(at.wrapping_sub(1));
                let is_month = alone && text[4] == b'-' && digit_at(at) && digit_at(at + 6);
                if is_month { Some(YearMonth::of(read(text)?).days()) } else { None }
            })
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Moment {
    /// Seconds since 1970, in UTC.
    pub(crate) seconds: i64,
    /// The cell named a month and no day.
    pub(crate) whole_month: bool,
}

pub(crate) fn calendar_date(seconds: i64) -> Date {
    let instant = Timestamp::from_second(seconds).unwrap_or(Timestamp::UNIX_EPOCH);
    Offset::UTC.to_datetime(instant).date()
}

fn midnight(day: Date) -> i64 {
    day.duration_since(date(1970, 1, 1)).as_secs()
}

/// `order` matters only to dates such as 3/4/25.
pub(crate) fn parse(cell: &[u8], order: DateOrder) -> Option<Moment> {
    if let Some(day) = iso_day(cell) {
        return after_iso_day(day, &cell[10..]);
    }
    let Some(colon) = cell.iter().position(|&byte| byte == b':') else {
        return parse_numeric(cell).or_else(|| parse_written(cell, order));
    };
    let hour = cell[..colon].iter().rposition(|b| !b.is_ascii_digit())? + 1;
    with_time_of_day(parse_written(&cell[..hour], order)?, &cell[hour..])
}

fn from_ymd(year: u64, month: u64, day: Option<u64>) -> Option<Moment> {
    let year = i16::try_from(if year < 100 { year + 2000 } else { year }).ok()?;
    let (month, first) = (month.try_into().ok()?, day.unwrap_or(1).try_into().ok()?);
    YEARS.contains(&year).then_some(Moment {
        seconds: midnight(Date::new(year, month, first).ok()?),
        whole_month: day.is_none(),
    })
}

fn iso_day(cell: &[u8]) -> Option<Moment> {
    let day = cell.get(..10).filter(|d| d[4] == b'-' && d[7] == b'-')?;
    from_ymd(whole(&day[..4])?, whole(&day[5..7])?, Some(whole(&day[8..])?))
}

fn after_iso_day(day: Moment, rest: &[u8]) -> Option<Moment> {
    match rest {
        [] => Some(day),
        // Nearly every log writes its times this way, so it skips the general reader.
        &[b'T', h, hh, b':', m, mm, b':', s, ss, ref tail @ ..] if is_utc(tail) => {
            let (hour, minute, second) = (whole(&[h, hh])?, whole(&[m, mm])?, whole(&[s, ss])?);
            let seconds = day.seconds + (hour * 3600 + minute * 60 + second) as i64;
            (hour < 24 && minute < 60 && second <= 60).then_some(Moment { seconds, ..day })
        }
        [b'T' | b't' | b' ', time @ ..] => with_time_of_day(day, time.trim_ascii()),
        _ => None,
    }
}

/// Whether what follows the seconds is `Z`, with or without milliseconds.
fn is_utc(tail: &[u8]) -> bool {
    matches!(tail, b"Z" | [b'.', b'0'..=b'9', b'0'..=b'9', b'0'..=b'9', b'Z'])
}

/// Reads ISO 8601 dates. It remembers a year of days, as a file has many rows on each.
#[derive(Default)]
pub(crate) struct IsoReader {
    days: Vec<Option<([u8; 10], Moment)>>,
}

impl IsoReader {
    pub(crate) fn read(&mut self, cell: &[u8]) -> Option<Moment> {
        const PLACES: usize = 512;
        let (&text, rest) = cell.split_first_chunk::<10>()?;
        let number = |at: usize| usize::from(text[at]) * 10 + usize::from(text[at + 1]);
        let place = (number(5) * 32 + number(8)) % PLACES;
        let day = match self.days.get(place) {
            Some(&Some((known, day))) if known == text => day,
            _ => {
                let day = iso_day(&text)?;
                self.days.resize(PLACES, None);
                self.days[place].insert((text, day)).1
            }
        };
        after_iso_day(day, rest)
    }
}

/// A bare number: 202511, 20251129, a spreadsheet's day count, or time since 1970.
fn parse_numeric(cell: &[u8]) -> Option<Moment> {
    match (whole(cell), cell.len()) {
        (Some(n), 6) => return from_ymd(n / 100, n % 100, None),
        (Some(n), 8) => return from_ymd(n / 10_000, n / 100 % 100, Some(n % 100)),
        _ => {}
    }
    // A spreadsheet shortens a timestamp to 1.76E+12, which no longer says the month.
    let shortened = cell.len() < 13 && cell.iter().any(|byte| matches!(byte, b'e' | b'E'));
    let value = decimal(cell, DecimalMark::Point).or_else(|| decimal(cell, DecimalMark::Comma))?;
    let seconds = match value {
        _ if shortened => return None,
        4e4..8e4 => ((value - SERIAL_EPOCH) * DAY as f64 + 1e-3).floor(),
        1e9..1e10 => value,
        1e12..1e13 => value / 1e3,
        1e15..1e16 => value / 1e6,
        _ => return None,
    } as i64;
    let moment = Moment { seconds, whole_month: false };
    YEARS.contains(&calendar_date(seconds).year()).then_some(moment)
}

fn month_named(word: &str) -> Option<u64> {
    let starts = |names: &&str| names.split(' ').any(|name| name.starts_with(word));
    let found = MONTH_NAMES.iter().position(starts)?;
    (word.len() >= 3 && word != "jui").then_some(found as u64 + 1)
}

fn parse_written(cell: &[u8], order: DateOrder) -> Option<Moment> {
    let mut numbers = [0; 3];
    let mut count = 0;
    for digits in cell.split(|b| !b.is_ascii_digit()).filter(|d| !d.is_empty()) {
        *numbers.get_mut(count)? = whole(digits)?;
        count += 1;
    }
    let mut named = None;
    if cell.iter().any(|b| b.is_ascii_alphabetic() || !b.is_ascii()) {
        let lower = crate::usage::formats::row::text(cell).to_lowercase();
        for word in lower.split(|c: char| !c.is_alphabetic()) {
            let filler = word.is_empty() || FILLERS.split(' ').any(|filler| filler == word);
            if !filler && named.replace(month_named(word)?).is_some() {
                return None;
            }
        }
    }
    match (named, &numbers[..count]) {
        (Some(month), &[year]) => from_ymd(year, month, None),
        (Some(month), &[year @ 100..=9999, day] | &[day, year]) => from_ymd(year, month, Some(day)),
        // 2025.1 may be January, or October after a spreadsheet dropped the zero.
        (None, &[_, 1]) if cell.ends_with(b".1") => None,
        (None, &[year @ 100..=9999, month] | &[month, year @ 100..=9999]) => {
            from_ymd(year, month, None)
        }
        (None, &[year @ 100..=9999, month, day]) => from_ymd(year, month, Some(day)),
        (None, &[a, b, year]) => match order {
            DateOrder::MonthFirst => from_ymd(year, a, Some(b)),
            DateOrder::DayFirst => from_ymd(year, b, Some(a)),
        },
        _ => None,
    }
}

/// Takes one or two digits from the start of `text`.
fn take_number(text: &mut &[u8]) -> Option<i64> {
    let length = text.iter().take(2).take_while(|b| b.is_ascii_digit()).count();
    let digits;
    (digits, *text) = text.split_at(length);
    whole(digits).map(|value| value as i64)
}

fn take_prefix(text: &mut &[u8], word: &[u8]) -> bool {
    let start = text.get(..word.len());
    let found = start.is_some_and(|start| start.eq_ignore_ascii_case(word));
    if found {
        *text = text[word.len()..].trim_ascii_start();
    }
    found
}

fn with_time_of_day(day: Moment, mut time: &[u8]) -> Option<Moment> {
    let text = &mut time;
    let mut hour = take_number(text)?;
    let minute = if take_prefix(text, b":") { take_number(text)? } else { return None };
    let second = if take_prefix(text, b":") { take_number(text)? } else { 0 };
    if take_prefix(text, b".") || take_prefix(text, b",") {
        *text = &text[text.iter().take_while(|b| b.is_ascii_digit()).count()..];
    }
    *text = text.trim_ascii_start();
    // Recent systems put a narrow space before AM and PM.
    take_prefix(text, "\u{202f}".as_bytes());
    if take_prefix(text, b"am") {
        hour %= 12;
    } else if take_prefix(text, b"pm") {
        hour = hour % 12 + 12;
    }
    let _ = take_prefix(text, b"z") || take_prefix(text, b"utc") || take_prefix(text, b"gmt");
    let mut offset = 0;
    if let Some(&sign @ (b'+' | b'-')) = text.first() {
        *text = &text[1..];
        offset = take_number(text)? * 3600;
        take_prefix(text, b":");
        offset += take_number(text).unwrap_or(0) * 60;
        offset *= if sign == b'-' { -1 } else { 1 };
    }
    let valid = text.is_empty() && hour < 24 && minute < 60 && second <= 60 && !day.whole_month;
    valid.then_some(Moment {
        seconds: day.seconds + hour * 3600 + minute * 60 + second - offset,
        whole_month: false,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn seconds(text: &str) -> Option<i64> {
        parse(text.as_bytes(), DateOrder::DayFirst).map(|moment| moment.seconds)
    }

    #[test]
    fn spellings_of_one_moment_agree() {
        // From `date -ud '2025-11-29 15:46:30' +%s`.
        let (moment, day, month) = (1_764_431_190, 1_764_374_400, 1_761_955_200);
        for (expected, spellings) in [
            (moment, "2025-11-29T15:46:30.509Z|2025-11-29 21:16:30+05:30|1764431190509"),
            (moment, "29.11.2025 15:46:30|Nov 29, 2025, 3:46:30 PM UTC|45990.657291667"),
            (day, "2025/11/29|29-Nov-25|20251129|45990|Saturday, November 29th 2025"),
            (month, "2025-11|11/2025|Nov-25|November 2025|202511|2025年11月"),
        ] {
            for text in spellings.split('|') {
                assert_eq!(seconds(text), Some(expected), "{text}");
            }
        }
    }

    #[test]
    fn what_is_no_date_is_refused() {
        for text in "2025-02-30|1.76E+12|2025-11-29 10:00 PST|Total|2025|2025.1|0".split('|') {
            assert_eq!(seconds(text), None, "{text}");
        }
    }
}
