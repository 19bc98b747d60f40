//! Dates and times. A `TDateTime` counts days from 30 December 1899, and its fraction is the time of day.

use super::{Variable, View, assign_long, failure, store};
use crate::messages::pascal::library::Failure;
use crate::runtime::{Problem, Runtime};

const MILLISECONDS_A_DAY: i64 = 86_400_000;
const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];
const WEEKDAYS: [&str; 7] = ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];

fn is_leap(year: i64) -> bool {
    year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)
}

fn days_in_month(year: i64, month: i64) -> i64 {
    match month {
        2 => 28 + i64::from(is_leap(year)),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

/// The number of the year's first day.
fn new_year(year: i64) -> i64 {
    let past = year - 1;
    past * 365 + past / 4 - past / 100 + past / 400 - 693_593
}

fn day_number(year: i64, month: i64, day: i64) -> Option<i64> {
    if !(1..=9999).contains(&year)
        || !(1..=12).contains(&month)
        || !(1..=days_in_month(year, month)).contains(&day)
    {
        return None;
    }
    Some(new_year(year) + (1..month).map(|month| days_in_month(year, month)).sum::<i64>() + day - 1)
}

struct Moment {
    year: i64,
    month: i64,
    day: i64,
    /// From 0 for Sunday.
    weekday: i64,
    milliseconds: i64,
}

impl Moment {
    fn of(value: f64) -> Self {
        let total = (value * MILLISECONDS_A_DAY as f64).round() as i64;
        let number = (total / MILLISECONDS_A_DAY).clamp(new_year(1), new_year(10_000) - 1);
        let mut year = (number - new_year(1)) / 366 + 1;
        while new_year(year + 1) <= number {
            year += 1;
        }
        let (mut month, mut day) = (1, number - new_year(year) + 1);
        while day > days_in_month(year, month) {
            (month, day) = (month + 1, day - days_in_month(year, month));
        }
        Self {
            year,
            month,
            day,
            weekday: (number - 1).rem_euclid(7),
            milliseconds: (total % MILLISECONDS_A_DAY).abs(),
        }
    }

    /// Hours, minutes, seconds and milliseconds.
    fn time(&self) -> [i64; 4] {
        let total = self.milliseconds;
        [total / 3_600_000, total / 60_000 % 60, total / 1000 % 60, total % 1000]
    }

    /// Appends the moment by a picture of `FormatDateTime`, with Free Pascal's default separators.
    fn push(&self, out: &mut Vec<u8>, picture: &[u8]) {
        let [hour, minute, second, millisecond] = self.time();
        let upper = picture.to_ascii_uppercase();
        let meridiem_at =
            |at: usize| [&b"AM/PM"[..], b"A/P"].into_iter().find(|mark| upper[at..].starts_with(mark));
        let has_meridiem = (0..upper.len()).any(|at| meridiem_at(at).is_some());
        let (mut at, mut follows_hour) = (0, false);
        while let Some(&letter) = upper.get(at) {
            let mut length = match letter {
                b'A'..=b'Z' => upper[at..].iter().take(6).take_while(|&&next| next == letter).count(),
                _ => 1,
            };
            let mut number = |value: i64, width: usize| out.extend(format!("{value:0width$}").bytes());
            let name = |name: &'static str| &name.as_bytes()[..if length == 3 { 3 } else { name.len() }];
            match (letter, length) {
                (b'Y', ..=2) => number(self.year % 100, 2),
                (b'Y', _) => number(self.year, 4),
                (b'M', ..=2) if !follows_hour => number(self.month, length),
                (b'M', ..=2) | (b'N', _) => number(minute, length.min(2)),
                (b'M', _) => out.extend(name(MONTHS[self.month as usize - 1])),
                (b'D', ..=2) => number(self.day, length),
                (b'D', ..=4) => out.extend(name(WEEKDAYS[self.weekday as usize])),
                (b'D', 5) => self.push(out, b"d/m/y"),
                (b'D', _) => self.push(out, b"dd mmmm yyyy"),
                (b'H', _) => number(if has_meridiem { (hour + 11) % 12 + 1 } else { hour }, length.min(2)),
                (b'S', _) => number(second, length.min(2)),
                (b'Z', _) => number(millisecond, if length == 1 { 1 } else { 3 }),
                (b'T', _) => self.push(out, if length == 1 { b"hh:nn" } else { b"hh:nn:ss" }),
                (b'C', _) => self.push(out, if self.milliseconds < 1000 { b"ddddd" } else { b"ddddd tt" }),
                (b'A', _) if let Some(mark) = meridiem_at(at) => {
                    length = mark.len();
                    let start = at + if hour < 12 { 0 } else { length / 2 + 1 };
                    out.extend(&picture[start..start + length / 2]);
                }
                (b'"' | b'\'', _) => {
                    let quoted = picture[at + 1..].split(|&byte| byte == letter).next().unwrap_or_default();
                    out.extend(quoted);
                    length = quoted.len() + 2;
                }
                (b'/', _) => out.push(b'-'),
                _ => out.extend(&upper[at..at + length]),
            }
            follows_hour = letter == b'H' || follows_hour && !letter.is_ascii_alphabetic();
            at += length;
        }
    }
}

pub fn leap_year(_: &Runtime<'_>, year: i64) -> Result<i64, Problem> {
    Ok(is_leap(year).into())
}

pub fn weekday(_: &Runtime<'_>, moment: f64) -> Result<i64, Problem> {
    Ok(Moment::of(moment.trunc()).weekday + 1)
}

pub fn encode_date(_: &Runtime<'_>, year: i64, month: i64, day: i64) -> Result<f64, Problem> {
    let number =
        day_number(year, month, day).ok_or_else(|| failure(Failure::NoSuchDate { year, month, day }))?;
    Ok(number as f64)
}

pub fn encode_time(
    _: &Runtime<'_>,
    hour: i64,
    minute: i64,
    second: i64,
    millisecond: i64,
) -> Result<f64, Problem> {
    let mut total = 0;
    for (part, bound) in [(hour, 24), (minute, 60), (second, 60), (millisecond, 1000)] {
        if !(0..bound).contains(&part) {
            return Err(failure(Failure::NoSuchTime { hour, minute, second, millisecond }));
        }
        total = total * bound + part;
    }
    Ok(total as f64 / MILLISECONDS_A_DAY as f64)
}

pub fn decode_date(
    runtime: &Runtime<'_>,
    moment: f64,
    year: Variable<'_>,
    month: Variable<'_>,
    day: Variable<'_>,
) -> Result<(), Problem> {
    let moment = Moment::of(moment);
    for (variable, value) in [(year, moment.year), (month, moment.month), (day, moment.day)] {
        store(runtime, variable, value);
    }
    Ok(())
}

pub fn decode_time(
    runtime: &Runtime<'_>,
    moment: f64,
    hour: Variable<'_>,
    minute: Variable<'_>,
    second: Variable<'_>,
    millisecond: Variable<'_>,
) -> Result<(), Problem> {
    for (variable, value) in [hour, minute, second, millisecond].into_iter().zip(Moment::of(moment).time()) {
        store(runtime, variable, value);
    }
    Ok(())
}

fn assign_moment(
    runtime: &Runtime<'_>,
    target: Variable<'_>,
    picture: &[u8],
    moment: f64,
) -> Result<(), Problem> {
    let mut text = Vec::new();
    Moment::of(moment).push(&mut text, if picture.is_empty() { b"c" } else { picture });
    assign_long(runtime, &target[0], &text)
}

pub fn format_moment(
    runtime: &Runtime<'_>,
    target: Variable<'_>,
    picture: View<'_>,
    moment: f64,
) -> Result<(), Problem> {
    assign_moment(runtime, target, &picture.to_vec(), moment)
}

pub fn moment_to_text(
    runtime: &Runtime<'_>,
    target: Variable<'_>,
    moment: f64,
    parts: i64,
) -> Result<(), Problem> {
    let picture: &[u8] = match parts {
        1 => b"ddddd",
        2 => b"tt",
        _ => b"c",
    };
    assign_moment(runtime, target, picture, moment)
}
