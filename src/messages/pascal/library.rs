//! The messages of failures of the library's routines. A program's text in them is already escaped and quoted.

/// The kind of value that a routine needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wanted {
    Integer,
    Real,
    Boolean,
    Text,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Failure {
    NegativeLength(i64),
    NoRealResult {
        function: &'static str,
        arguments: Vec<f64>,
    },
    NoFiniteResult {
        function: &'static str,
        arguments: Vec<f64>,
    },
    /// A mean, a least value or the like of an empty array.
    NoValues,
    NotConvertible {
        text: String,
        wanted: Wanted,
    },
    RealTooLarge(String),
    /// No member of the enumeration has this value.
    NoSuchName(i64),
    FormatLacksArgument {
        format: String,
        given: usize,
    },
    /// The argument is counted from 1.
    FormatMismatch {
        format: String,
        argument: usize,
        wanted: Wanted,
    },
    NoSuchDate {
        year: i64,
        month: i64,
        day: i64,
    },
    NoSuchTime {
        hour: i64,
        minute: i64,
        second: i64,
        millisecond: i64,
    },
}

/// A call as a program would spell it.
pub(in crate::messages) fn call(function: &str, arguments: &[f64]) -> String {
    let arguments: Vec<_> = arguments.iter().map(|argument| format!("{argument:?}")).collect();
    format!("`{function}({})`", arguments.join(", "))
}
