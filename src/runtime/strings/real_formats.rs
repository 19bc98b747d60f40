//! Reals as `sysutils` writes them: the styles of `FloatToStrF`, and the pictures of `FormatFloat`.

use super::numbers::{Digits, Precision, push_exponent, push_fixed, push_mantissa, special_name};

/// `TFloatFormat`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    General,
    Exponent,
    Fixed,
    Number,
    Currency,
}

impl Style {
    pub fn of_ordinal(ordinal: i64) -> Self {
        match ordinal {
            0 => Self::General,
            1 => Self::Exponent,
            2 => Self::Fixed,
            3 => Self::Number,
            _ => Self::Currency,
        }
    }
}

/// `significant` counts the digits of the first two styles. `places` is the least digits of an exponent, or else the
/// decimals. A negative one of either stands for the usual number.
pub(super) fn push_styled(
    out: &mut Vec<u8>,
    value: f64,
    precision: Precision,
    style: Style,
    significant: i64,
    places: i64,
) {
    if let Some(name) = special_name(value) {
        return out.extend_from_slice(name);
    }
    let most = precision.digits().min(17) as i64;
    let significant = if significant < 0 { most } else { significant.min(most) };
    let decimals = if places < 0 { 2 } else { places.min(18) as usize };
    let digits = match (style, Digits::of(value, precision)) {
        (Style::General | Style::Exponent, digits) => digits.rounded(significant.max(2)),
        (_, digits) => digits.rounded_to_decimals(decimals),
    };
    if value < 0.0 && !digits.is_zero() {
        out.push(b'-');
    }
    let (start, count, exponent) = (out.len(), digits.significant().len(), digits.point - 1);
    match style {
        Style::General if digits.is_zero() || (-5..significant).contains(&exponent.into()) => {
            push_fixed(out, &digits, (count as i32 - digits.point).max(0) as usize);
        }
        Style::General => {
            push_mantissa(out, &digits, count);
            out.push(b'E');
            push_exponent(out, exponent, false, 1);
        }
        Style::Exponent => {
            push_mantissa(out, &digits, significant.max(2) as usize);
            if exponent != 0 || places > 0 {
                out.push(b'E');
                push_exponent(out, exponent, true, places.clamp(1, 4) as usize);
            }
        }
        Style::Fixed => push_fixed(out, &digits, decimals),
        Style::Number | Style::Currency => {
            push_fixed(out, &digits, decimals);
            (1..digits.point).rev().skip(2).step_by(3).for_each(|at| out.insert(start + at as usize, b','));
        }
    }
    if style == Style::Currency {
        out.push(b'$');
    }
}

/// A part of a picture.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    /// `0`, which is always written, or `#`.
    Digit {
        is_required: bool,
    },
    Point,
    Thousands,
    Exponent {
        letter: u8,
        has_plus: bool,
        digits: usize,
    },
    /// `;`
    NextSection,
    Literal(u8),
}

fn marks(picture: &[u8]) -> Vec<Mark> {
    let (mut marks, mut bytes) = (Vec::new(), picture.iter().copied().peekable());
    while let Some(byte) = bytes.next() {
        match byte {
            b'0' | b'#' => marks.push(Mark::Digit { is_required: byte == b'0' }),
            b'.' => marks.push(Mark::Point),
            b',' => marks.push(Mark::Thousands),
            b';' => marks.push(Mark::NextSection),
            b'"' | b'\'' => marks.extend(bytes.by_ref().take_while(|&next| next != byte).map(Mark::Literal)),
            b'E' | b'e' if let Some(sign) = bytes.next_if(|sign| matches!(sign, b'+' | b'-')) => {
                let digits = std::iter::from_fn(|| bytes.next_if_eq(&b'0')).count().min(4);
                marks.push(Mark::Exponent { letter: byte, has_plus: sign == b'+', digits });
            }
            _ => marks.push(Mark::Literal(byte)),
        }
    }
    marks
}

/// For each place for a digit, whether it is required.
fn places(marks: &[Mark]) -> Vec<bool> {
    marks
        .iter()
        .filter_map(|mark| if let Mark::Digit { is_required } = *mark { Some(is_required) } else { None })
        .collect()
}

/// A picture has up to three sections: for positive numbers, negative ones and zero.
pub(super) fn push_pictured(out: &mut Vec<u8>, picture: &[u8], value: f64) {
    let marks = marks(picture);
    let mut sections = marks.split(|&mark| mark == Mark::NextSection);
    let first = sections.next().unwrap_or_default();
    let special = if value > 0.0 { None } else { sections.nth(usize::from(value == 0.0)) };
    let special = special.filter(|section| !section.is_empty());
    let section = special.unwrap_or(first);
    let has_exponent = section.iter().any(|mark| matches!(mark, Mark::Exponent { .. }));
    if section.is_empty() || !value.is_finite() || value.abs() >= 1e18 && !has_exponent {
        return push_styled(out, value, Precision::Widened, Style::General, 15, 0);
    }
    if value < 0.0 && special.is_none() {
        out.push(b'-');
    }
    push_section(out, section, value, has_exponent);
}

fn push_section(out: &mut Vec<u8>, section: &[Mark], value: f64, has_exponent: bool) {
    let point = section.iter().position(|&mark| mark == Mark::Point).unwrap_or(section.len());
    let (whole_places, decimal_places) = (places(&section[..point]), places(&section[point..]));
    let (mut digits, mut exponent) = (Digits::of(value, Precision::Widened), 0);
    let whole_count = i32::try_from(whole_places.len()).unwrap_or(i32::MAX).min(1 << 20);
    if has_exponent {
        digits = digits.rounded((whole_places.len() + decimal_places.len()) as i64);
        exponent = if digits.is_zero() { 0 } else { digits.point - whole_count };
        digits.point = whole_count;
    } else {
        digits = digits.rounded_to_decimals(decimal_places.len());
    }
    let own_whole = if digits.is_zero() && !has_exponent { 0 } else { digits.point };
    let whole = own_whole.max(whole_places.iter().skip_while(|&&is_required| !is_required).count() as i32);
    let own_decimals = match digits.significant().len() as i32 {
        0 if value != 0.0 => decimal_places.len(),
        count => (count - digits.point).max(0) as usize,
    };
    let decimals =
        own_decimals.max(decimal_places.iter().rposition(|&required| required).map_or(0, |last| last + 1));

    // A place counts down to 1 for the units, and on to 0 for the tenths.
    let has_thousands = section.contains(&Mark::Thousands) && !has_exponent;
    let push_place = |out: &mut Vec<u8>, place: i32| {
        if place <= whole && place > -(decimals as i32) {
            digits.push(out, digits.point - place, 1);
            if has_thousands && place > 1 && place % 3 == 1 {
                out.push(b',');
            }
        }
    };
    let mut next = whole.max(whole_count);
    let mut place = whole_count;
    for (index, &mark) in section.iter().enumerate() {
        match mark {
            Mark::Digit { .. } => {
                (place..=next).rev().for_each(|place| push_place(out, place));
                (place, next) = (place - 1, place - 1);
            }
            Mark::Point if index == point => {
                (1..=next).rev().for_each(|place| push_place(out, place));
                next = 0;
                if decimals > 0 {
                    out.push(b'.');
                }
            }
            Mark::Exponent { letter, has_plus, digits } => {
                out.push(letter);
                push_exponent(out, exponent, has_plus, digits);
            }
            Mark::Literal(byte) => out.push(byte),
            Mark::Point | Mark::Thousands | Mark::NextSection => {}
        }
    }
}
