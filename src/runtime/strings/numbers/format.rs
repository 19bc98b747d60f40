//! Reals as `write` and `str` give them.

use super::{Digits, Precision};

/// Whose rules a real is written by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Notation {
    FreePascal,
    /// Free Pascal's, with a small `e`.
    IsoMode,
    /// ISO 7185's: a wide field is filled with digits, and what rounds to zero has no sign.
    Standard,
}

/// This width, and any below it, stands for none.
pub(in crate::runtime::strings) const NO_WIDTH: i64 = -32767;

/// Free Pascal writes no more decimals than this, and falls back to an exponent rather than pass the length.
const MOST_DECIMALS: i64 = 216;
const MOST_LENGTH: usize = 255;
/// The standard sets no bound, but memory does.
const MOST_STANDARD_DIGITS: i64 = 1 << 24;

/// The width of a real that is written with neither a width nor decimals.
pub(crate) fn default_width(precision: Precision) -> i64 {
    (precision.digits() + precision.exponent_digits() + 4) as i64
}

/// Appends a real, which the caller then pads to its width. Negative `decimals` stand for none.
pub(crate) fn format_real(
    out: &mut Vec<u8>,
    value: f64,
    width: i64,
    decimals: i64,
    precision: Precision,
    notation: Notation,
) {
    if let Some(name) = special_name(value) {
        return out.extend_from_slice(name);
    }
    let (digits, is_standard) = (Digits::of(value, precision), notation == Notation::Standard);
    let has_sign = |rounded: &Digits| value.is_sign_negative() && !(is_standard && rounded.is_zero());
    if decimals >= 0 {
        let decimals = decimals.min(if is_standard { MOST_STANDARD_DIGITS } else { MOST_DECIMALS }) as usize;
        let (rounded, start) = (digits.rounded_to_decimals(decimals), out.len());
        if has_sign(&rounded) {
            out.push(b'-');
        }
        push_fixed(out, &rounded, decimals);
        if is_standard || out.len() - start <= MOST_LENGTH {
            return;
        }
        out.truncate(start);
    }
    let all = precision.digits() as i64;
    let count = match width {
        ..=NO_WIDTH => all,
        _ => (width - (default_width(precision) - all))
            .clamp(2, if is_standard { MOST_STANDARD_DIGITS } else { all }),
    };
    let rounded = digits.rounded(count);
    out.push(if has_sign(&rounded) { b'-' } else { b' ' });
    push_mantissa(out, &rounded, count as usize);
    out.push(if notation == Notation::FreePascal { b'E' } else { b'e' });
    push_exponent(out, rounded.point - 1, true, precision.exponent_digits());
}

/// The text of a real that is not finite.
pub(in crate::runtime::strings) fn special_name(value: f64) -> Option<&'static [u8]> {
    match value {
        f64::INFINITY => Some(b"+Inf"),
        f64::NEG_INFINITY => Some(b"-Inf"),
        _ if value.is_nan() => Some(b"Nan"),
        _ => None,
    }
}

pub(in crate::runtime::strings) fn push_fixed(out: &mut Vec<u8>, digits: &Digits, decimals: usize) {
    let whole = digits.point.max(1);
    digits.push(out, digits.point - whole, whole as usize);
    if decimals > 0 {
        out.push(b'.');
        digits.push(out, digits.point, decimals);
    }
}

/// Appends `count` digits, with a point after the first unless it is alone.
pub(in crate::runtime::strings) fn push_mantissa(out: &mut Vec<u8>, digits: &Digits, count: usize) {
    let mut scaled = *digits;
    scaled.point = 1;
    push_fixed(out, &scaled, count.saturating_sub(1));
}

pub(in crate::runtime::strings) fn push_exponent(
    out: &mut Vec<u8>,
    exponent: i32,
    has_plus: bool,
    least_digits: usize,
) {
    if exponent < 0 || has_plus {
        out.push(if exponent < 0 { b'-' } else { b'+' });
    }
    let mut buffer = itoa::Buffer::new();
    let text = buffer.format(exponent.unsigned_abs());
    out.resize(out.len() + least_digits.saturating_sub(text.len()), b'0');
    out.extend_from_slice(text.as_bytes());
}
