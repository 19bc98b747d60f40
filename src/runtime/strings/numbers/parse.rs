//! Values as `val` and `read` take them. An error is the position, from 1, of the first byte that does not fit.

use super::extended;

/// The position of the error in a text that no short string could hold.
const TOO_LONG: usize = 256;

/// The place after a sign, if there is one at `at`, and whether it is a minus.
fn after_sign(text: &[u8], at: usize) -> (usize, bool) {
    match text.get(at) {
        Some(&sign @ (b'-' | b'+')) => (at + 1, sign == b'-'),
        _ => (at, false),
    }
}

/// Parses an integer for a variable of `size` bytes, which is negative for a signed one. The result may lie outside the
/// variable's range, and an unsigned one is given as its bits.
pub(crate) fn parse_integer(text: &[u8], size: i64) -> Result<i64, usize> {
    if text.len() >= TOO_LONG {
        return Err(TOO_LONG);
    }
    let (at, is_negative) =
        after_sign(text, text.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count());
    let (base, start) = match text[at..] {
        [b'$' | b'x' | b'X', ..] => (16, at + 1),
        [b'0', b'x' | b'X', ..] => (16, at + 2),
        [b'%', ..] => (2, at + 1),
        [b'&', ..] => (8, at + 1),
        _ => (10, at),
    };
    if matches!(text.get(start), None | Some(0)) || is_negative && size > 0 {
        return Err(start + 1);
    }
    let most = if size < 0 && base == 10 { i64::MAX as u64 + u64::from(is_negative) } else { u64::MAX };
    let mut value: u64 = 0;
    for (index, &byte) in text.iter().enumerate().skip(start).take_while(|&(_, &byte)| byte != 0) {
        let next = |digit: u32| value.checked_mul(base.into())?.checked_add(digit.into());
        value =
            char::from(byte).to_digit(base).and_then(next).filter(|&next| next <= most).ok_or(index + 1)?;
    }
    Ok(match (value.cast_signed(), size) {
        (value, _) if is_negative => value.wrapping_neg(),
        // `$ffff` is -1 for a variable of two bytes.
        (value, -4..=-1) if base != 10 => value << (64 + 8 * size) >> (64 + 8 * size),
        (value, _) => value,
    })
}

/// Parses a real. One that is too large for a double is infinite.
pub(crate) fn parse_real(text: &[u8]) -> Result<f64, usize> {
    if text.len() >= TOO_LONG {
        return Err(TOO_LONG);
    }
    let (start, is_negative) = after_sign(text, text.iter().take_while(|&&byte| byte == b' ').count());
    let magnitude = match &text[start..] {
        [] => return Err(start + 1),
        word if word.eq_ignore_ascii_case(b"inf") => f64::INFINITY,
        word if word.eq_ignore_ascii_case(b"nan") => f64::NAN,
        digits => parse_magnitude(digits).map_err(|position| start + position)?,
    };
    Ok(if is_negative { -magnitude } else { magnitude })
}

fn parse_magnitude(text: &[u8]) -> Result<f64, usize> {
    let digits_from =
        |at: usize| &text[at..at + text[at..].iter().take_while(|byte| byte.is_ascii_digit()).count()];
    let whole = digits_from(0);
    let mut at = whole.len() + usize::from(text.get(whole.len()) == Some(&b'.'));
    let fraction = digits_from(at);
    at += fraction.len();
    let mut power = 0;
    if let Some(b'e' | b'E') = text.get(at) {
        if at + 1 == text.len() {
            return Err(at + 2);
        }
        let (start, is_negative) = after_sign(text, at + 1);
        let digits = digits_from(start);
        power = digits.iter().fold(0, |power, digit| (power * 10 + i32::from(digit - b'0')).min(100_000));
        power = if is_negative { -power } else { power };
        at = start + digits.len();
    }
    if at < text.len() {
        return Err(at + 1);
    }
    Ok(value_of_digits(whole.iter().chain(fraction).copied(), power - fraction.len() as i32))
}

/// Free Pascal rounds to `extended` first, and now and then that leads to the other neighbouring double.
fn value_of_digits(digits: impl Iterator<Item = u8> + Clone, power: i32) -> f64 {
    let next = |value: u64, digit: u8| value.checked_mul(10)?.checked_add((digit - b'0').into());
    match digits.clone().try_fold(0, next) {
        Some(0) => 0.0,
        Some(value) if power == 0 => value as f64,
        Some(value) if let Some(nearest) = extended::nearest(value, power) => extended::to_double(nearest),
        _ => {
            let text = format!("{}e{power}", digits.map(char::from).collect::<String>());
            text.parse().expect("digits and an exponent are a real")
        }
    }
}

/// The names and values of an enumeration that is spelt like `red,green=5,blue`.
fn members(names: &[u8]) -> impl Iterator<Item = (&[u8], i64)> {
    names.split(|&byte| byte == b',').scan(0i64, |next, member| {
        let mut parts = member.splitn(2, |&byte| byte == b'=');
        let name = parts.next()?;
        let value = parts.next().and_then(|value| parse_integer(value, -8).ok()).unwrap_or(*next);
        *next = value.wrapping_add(1);
        Some((name, value))
    })
}

pub(crate) fn name_of(names: &[u8], value: i64) -> Option<&[u8]> {
    members(names).find(|member| member.1 == value).map(|member| member.0)
}

/// How many bytes at the start of a word are also the start of some name.
pub(crate) fn known_start(names: &[u8], word: &[u8]) -> usize {
    let shared = |name: &[u8]| {
        name.iter().zip(word).take_while(|(one, other)| one.eq_ignore_ascii_case(other)).count()
    };
    members(names).map(|(name, _)| shared(name)).max().unwrap_or(0)
}

pub(crate) fn value_of(names: &[u8], word: &[u8]) -> Option<i64> {
    members(names).find(|member| member.0.eq_ignore_ascii_case(word)).map(|member| member.1)
}
