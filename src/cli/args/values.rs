//! Reads the values of options.

use std::fmt;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PathBufValueParser, PossibleValuesParser, TypedValueParser};

use crate::debug::SanitizerCheck;

/// Takes one of some values by the name that it displays, so that the library's types need not know clap.
pub(super) fn one_of<T: Copy + Send + Sync + ToString>(
    values: &'static [T],
) -> impl TypedValueParser<Value = T> {
    let names: Vec<&'static str> = values.iter().map(|value| &*value.to_string().leak()).collect();
    PossibleValuesParser::new(names.clone()).map(move |given| {
        values[names.iter().position(|name| name.eq_ignore_ascii_case(&given)).expect("clap has checked it")]
    })
}

/// One of the sanitizer's checks, as `--sanitize` names it: `leaks`, or `no-leaks`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct CheckChoice {
    check: SanitizerCheck,
    is_wanted: bool,
}

impl CheckChoice {
    pub const ALL: [Self; 2 * SanitizerCheck::ALL.len()] = {
        let (checks, mut index) = (SanitizerCheck::ALL, 0);
        let mut all = [Self { check: checks[0], is_wanted: true }; _];
        while index < all.len() {
            all[index] = Self { check: checks[index % checks.len()], is_wanted: index < checks.len() };
            index += 1;
        }
        all
    };

    /// The checks that are wanted, or all if none is, less those that are refused.
    pub fn resolve(choices: &[Self]) -> Vec<SanitizerCheck> {
        let wants_all = !choices.iter().any(|choice| choice.is_wanted);
        let is_chosen = |check, is_wanted| choices.contains(&Self { check, is_wanted });
        let is_on =
            |&check: &SanitizerCheck| (wants_all || is_chosen(check, true)) && !is_chosen(check, false);
        SanitizerCheck::ALL.into_iter().filter(is_on).collect()
    }
}

impl fmt::Display for CheckChoice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", if self.is_wanted { "" } else { "no-" }, self.check.name())
    }
}

/// Takes the path of a folder that exists.
pub(super) fn folder() -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new()
        .try_map(|path| if path.is_dir() { Ok(path) } else { Err("there is no such folder") })
}

/// Reads a number of bytes, such as `65536`, `512M` or `2GiB`.
pub(super) fn size(text: &str) -> Result<u64, &'static str> {
    const FORM: &str = "write a whole number of bytes, or of K, M or G, such as 512M";
    let (digits, unit) = text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    let unit: u64 = match unit.trim_start().to_ascii_uppercase().as_str() {
        "" | "B" => 1,
        "K" | "KB" | "KIB" => 1 << 10,
        "M" | "MB" | "MIB" => 1 << 20,
        "G" | "GB" | "GIB" => 1 << 30,
        _ => return Err(FORM),
    };
    let bytes = digits.parse::<u64>().map_err(|_| FORM)?.saturating_mul(unit);
    if !(1..=64 << 30).contains(&bytes) {
        return Err("the memory is from 1 byte to 64G");
    }
    Ok(bytes)
}

/// Reads a positive number of seconds, such as `2` or `0.5`.
pub(super) fn seconds(text: &str) -> Result<Duration, &'static str> {
    match text.parse::<f64>() {
        Ok(seconds) if seconds > 0.0 && seconds <= 1e9 => Ok(Duration::from_secs_f64(seconds)),
        Ok(seconds) if !seconds.is_nan() => Err("the limit is more than 0 seconds, and at most 1000000000"),
        _ => Err("write a number of seconds, such as 2 or 0.5"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn seconds_take_fractions_and_are_positive() {
        assert_eq!(
            ["2", "0.25", ".5", "1e-3"].map(seconds),
            [2000, 250, 500, 1].map(|ms| Ok(Duration::from_millis(ms)))
        );
        for wrong in ["", "0", "-1", "nan", "inf", "1e300", "1,5", "2 minutes"] {
            assert!(seconds(wrong).is_err(), "{wrong}");
        }
    }

    #[test]
    fn sizes_take_binary_units_and_stay_in_range() {
        assert_eq!(["4096", "4k", "3M", "2GiB"].map(size), [Ok(4096), Ok(4096), Ok(3 << 20), Ok(2 << 30)]);
        for wrong in ["", "M", "0", "-1", "1.5G", "65G", "12Q", "99999999999999999999", "18014398509481985K"]
        {
            assert!(size(wrong).is_err(), "{wrong}");
        }
    }
}
