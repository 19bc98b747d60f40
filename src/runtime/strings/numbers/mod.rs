//! Numbers as text, and text as numbers, as Free Pascal has them. Nothing here knows the machine.

mod digits;
mod extended;
mod format;
mod parse;
#[cfg(test)]
mod tests;

pub(super) use digits::Digits;
pub(crate) use digits::Precision;
pub(super) use format::{NO_WIDTH, push_exponent, push_fixed, push_mantissa, special_name};
pub(crate) use format::{Notation, default_width, format_real};
pub(crate) use parse::{known_start, name_of, parse_integer, parse_real, value_of};
