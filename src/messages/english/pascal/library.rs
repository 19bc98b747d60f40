//! English for failures of the library's routines.

use crate::messages::pascal::library::{Failure, Wanted, call};

pub(in crate::messages) fn failure(failure: &Failure) -> String {
    match failure {
        Failure::NegativeLength(length) => format!("an array cannot have the length {length}"),
        Failure::NoRealResult { function, arguments } => {
            format!("{} has no real value", call(function, arguments))
        }
        Failure::NoFiniteResult { function, arguments } => {
            format!("{} is infinite, or too large for a real", call(function, arguments))
        }
        Failure::NoValues => "the array is empty, and this needs at least one value".into(),
        Failure::NotConvertible { text, wanted } => format!("the text {text} is not {}", kind(*wanted)),
        Failure::RealTooLarge(text) => format!("{text} is too large for a real"),
        Failure::NoSuchName(value) => format!("no member of the enumeration has the value {value}"),
        Failure::FormatLacksArgument { format, given } => {
            format!("the format {format} needs more values than the {given} in its list")
        }
        Failure::FormatMismatch { format, argument, wanted } => {
            format!("the format {format} needs {} as value {argument} of its list", kind(*wanted))
        }
        Failure::NoSuchDate { year, month, day } => {
            format!("there is no day {day} of month {month} in the year {year}")
        }
        Failure::NoSuchTime { hour, minute, second, millisecond } => {
            format!("{hour}:{minute:02}:{second:02}.{millisecond:03} is not a time of day")
        }
    }
}

fn kind(wanted: Wanted) -> &'static str {
    match wanted {
        Wanted::Integer => "an integer",
        Wanted::Real => "a real",
        Wanted::Boolean => "a boolean",
        Wanted::Text => "a string",
    }
}
