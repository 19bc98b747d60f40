//! The routines that turn values into text and back: `str`, `val`, and their kin in `sysutils`.

use super::long::{assign_composed, assign_long};
use super::numbers::{self, Notation, Precision};
use super::real_formats::{Style, push_pictured, push_styled};
use super::{Variable, View, failure, shown, store};
use crate::messages::pascal::library::{Failure, Wanted};
use crate::runtime::{Problem, Runtime};

fn assign_padded(runtime: &Runtime<'_>, string: Variable<'_>, text: &str, width: i64) -> Result<(), Problem> {
    if width <= text.len() as i64 {
        return assign_long(runtime, &string[0], text.as_bytes());
    }
    super::pad_left(runtime, string, text.as_bytes().into(), width, b' '.into())
}

pub fn str_int(runtime: &Runtime<'_>, string: Variable<'_>, value: i64, width: i64) -> Result<(), Problem> {
    assign_padded(runtime, string, itoa::Buffer::new().format(value), width)
}

pub fn str_unsigned(
    runtime: &Runtime<'_>,
    string: Variable<'_>,
    value: i64,
    width: i64,
) -> Result<(), Problem> {
    assign_padded(runtime, string, itoa::Buffer::new().format(value.cast_unsigned()), width)
}

pub fn str_real(
    runtime: &Runtime<'_>,
    string: Variable<'_>,
    value: f64,
    width: i64,
    decimals: i64,
    size: i64,
) -> Result<(), Problem> {
    let precision = Precision::of_bytes(size);
    assign_composed(runtime, string, [], |draft, []| {
        numbers::format_real(&mut draft.bytes, value, width, decimals, precision, Notation::FreePascal);
        let is_default = width <= numbers::NO_WIDTH && decimals < 0;
        draft.pad(0, 0, if is_default { numbers::default_width(precision) } else { width }, b' ')
    })
}

/// Free Pascal puts the spaces after a name.
pub fn str_name(
    runtime: &Runtime<'_>,
    string: Variable<'_>,
    value: i64,
    names: View<'_>,
    width: i64,
) -> Result<(), Problem> {
    assign_composed(runtime, string, [names], |draft, [names]| {
        draft.push(numbers::name_of(names, value).ok_or_else(|| failure(Failure::NoSuchName(value)))?)?;
        draft.pad(0, draft.bytes.len(), width, b' ')
    })
}

/// `shape` is the bits of the value's type, negated if digits beyond `digits` are cut off.
pub fn str_base(
    runtime: &Runtime<'_>,
    string: Variable<'_>,
    value: i64,
    digits: i64,
    base: i64,
    shape: i64,
) -> Result<(), Problem> {
    let mut rest = value.cast_unsigned() & u64::MAX >> (64 - shape.unsigned_abs().clamp(1, 64));
    let base = base.clamp(2, 36).cast_unsigned();
    assign_composed(runtime, string, [], |draft, []| {
        let wants_more = |written: usize, rest: u64| match shape {
            0.. => rest != 0 || written == 0,
            _ => rest != 0 && (written as i64) < digits,
        };
        while wants_more(draft.bytes.len(), rest) {
            draft.bytes.push(b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"[(rest % base) as usize]);
            rest /= base;
        }
        draft.bytes.reverse();
        draft.pad(0, 0, digits, b'0')
    })
}

pub fn boolean_to_text<'a>(_: &Runtime<'_>, value: i64, uses_words: i64) -> Result<View<'a>, Problem> {
    Ok([["0", "-1"], ["False", "True"]][usize::from(uses_words != 0)][usize::from(value != 0)]
        .as_bytes()
        .into())
}

pub fn real_to_text(
    runtime: &Runtime<'_>,
    string: Variable<'_>,
    value: f64,
    style: i64,
    significant: i64,
    places: i64,
    size: i64,
) -> Result<(), Problem> {
    assign_composed(runtime, string, [], |draft, []| {
        push_styled(
            &mut draft.bytes,
            value,
            Precision::of_bytes(size),
            Style::of_ordinal(style),
            significant,
            places,
        );
        Ok(())
    })
}

pub fn format_real(
    runtime: &Runtime<'_>,
    string: Variable<'_>,
    picture: View<'_>,
    value: f64,
) -> Result<(), Problem> {
    assign_composed(runtime, string, [picture], |draft, [picture]| {
        push_pictured(&mut draft.bytes, picture, value);
        Ok(())
    })
}

/// Stores the position of the mistake, or 0, and gives the value or else zero.
fn report<T: Default>(runtime: &Runtime<'_>, code: Variable<'_>, outcome: Result<T, usize>) -> T {
    store(runtime, code, outcome.as_ref().err().map_or(0, |&position| position as i64));
    outcome.unwrap_or_default()
}

pub fn val_int(runtime: &Runtime<'_>, code: Variable<'_>, text: View<'_>, size: i64) -> Result<i64, Problem> {
    // SAFETY: the text is parsed before anything is written.
    Ok(report(runtime, code, numbers::parse_integer(unsafe { text.bytes() }, size)))
}

/// A real that is spelt in digits must fit.
fn parse_finite(text: &[u8]) -> Result<Result<f64, usize>, Problem> {
    match numbers::parse_real(text) {
        Ok(value) if value.is_infinite() && text.iter().any(u8::is_ascii_digit) => {
            Err(failure(Failure::RealTooLarge(shown(text))))
        }
        outcome => Ok(outcome),
    }
}

pub fn val_real(runtime: &Runtime<'_>, code: Variable<'_>, text: View<'_>) -> Result<f64, Problem> {
    // SAFETY: the text is parsed before anything is written.
    Ok(report(runtime, code, parse_finite(unsafe { text.bytes() })?))
}

pub fn val_name(
    runtime: &Runtime<'_>,
    code: Variable<'_>,
    text: View<'_>,
    names: View<'_>,
) -> Result<i64, Problem> {
    // SAFETY: both are read before anything is written.
    let (text, names) = unsafe { (text.bytes(), names.bytes()) };
    let spaces = text.iter().take_while(|&&byte| byte == b' ').count();
    let word = &text[spaces..];
    let outcome =
        numbers::value_of(names, word).ok_or_else(|| spaces + numbers::known_start(names, word) + 1);
    Ok(report(runtime, code, outcome))
}

fn not_a(wanted: Wanted, text: &[u8]) -> Problem {
    failure(Failure::NotConvertible { text: shown(text), wanted })
}

/// The integer of a text, cut to a variable of `size` as `val.i` takes it. `sysutils` checks no range.
fn integer_of(text: &[u8], size: i64) -> Option<i64> {
    let value = numbers::parse_integer(text, size).ok()?;
    Some(match size {
        -4 => (value as i32).into(),
        4 => (value as u32).into(),
        _ => value,
    })
}

pub fn text_to_int(_: &Runtime<'_>, text: &[u8], size: i64) -> Result<i64, Problem> {
    integer_of(text, size).ok_or_else(|| not_a(Wanted::Integer, text))
}

pub fn text_to_int_or(_: &Runtime<'_>, text: &[u8], default: i64, size: i64) -> Result<i64, Problem> {
    Ok(integer_of(text, size).unwrap_or(default))
}

pub fn try_text_to_int(
    runtime: &Runtime<'_>,
    text: View<'_>,
    result: Variable<'_>,
    size: i64,
) -> Result<i64, Problem> {
    // SAFETY: the text is parsed before anything is written.
    let value = integer_of(unsafe { text.bytes() }, size);
    store(runtime, result, value.unwrap_or(0));
    Ok(value.is_some().into())
}

pub fn text_in_base(_: &Runtime<'_>, text: &[u8], base: i64) -> Result<i64, Problem> {
    let base = base.clamp(2, 36);
    let next = |value: i64, &byte: &u8| {
        Some(value.wrapping_mul(base).wrapping_add(char::from(byte).to_digit(base as u32)?.into()))
    };
    let digits = if base == 16 { text.strip_prefix(b"$").unwrap_or(text) } else { text };
    digits.iter().try_fold(0, next).ok_or_else(|| not_a(Wanted::Integer, text))
}

fn real_of(text: &[u8]) -> Result<Option<f64>, Problem> {
    Ok(parse_finite(text.trim_ascii())?.ok())
}

pub fn text_to_real(_: &Runtime<'_>, text: &[u8]) -> Result<f64, Problem> {
    real_of(text)?.ok_or_else(|| not_a(Wanted::Real, text))
}

pub fn text_to_real_or(_: &Runtime<'_>, text: &[u8], default: f64) -> Result<f64, Problem> {
    Ok(real_of(text)?.unwrap_or(default))
}

pub fn try_text_to_real(
    runtime: &Runtime<'_>,
    text: View<'_>,
    result: Variable<'_>,
    size: i64,
) -> Result<i64, Problem> {
    // SAFETY: the text is parsed before anything is written.
    let value =
        real_of(unsafe { text.bytes() })?.map(|value| if size == 4 { (value as f32).into() } else { value });
    store(runtime, result, value.unwrap_or(0.0).to_bits().cast_signed());
    Ok(value.is_some().into())
}

pub fn text_to_boolean(_: &Runtime<'_>, text: &[u8]) -> Result<i64, Problem> {
    let number = numbers::parse_real(text).ok().map(|number| i64::from(number != 0.0));
    number.or_else(|| numbers::value_of(b"false,true", text)).ok_or_else(|| not_a(Wanted::Boolean, text))
}
