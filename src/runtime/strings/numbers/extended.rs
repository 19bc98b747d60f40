//! Reals with a mantissa of 64 bits, as far as writing and reading doubles as Free Pascal does needs them.

use super::Digits;
use super::digits::{Binary, POWERS_OF_FIVE};

/// The `extended` nearest to `digits * 10^power`, if 128 bits suffice to find it. `digits` is not 0.
pub(super) fn nearest(digits: u64, power: i32) -> Option<Binary> {
    let five = u64::try_from(*POWERS_OF_FIVE.get(power.unsigned_abs() as usize)?).ok()?;
    let (wide, exponent, is_exact) = if power >= 0 {
        (u128::from(digits) * u128::from(five), power, true)
    } else {
        let shift = u128::from(digits).leading_zeros();
        let dividend = u128::from(digits) << shift;
        let quotient = dividend / u128::from(five);
        (quotient, power - shift as i32, quotient * u128::from(five) == dividend)
    };
    let shift = wide.leading_zeros();
    let (mantissa, dropped) = (((wide << shift) >> 64) as u64, (wide << shift) as u64);
    let goes_up = dropped > 1 << 63 || dropped == 1 << 63 && (!is_exact || mantissa % 2 == 1);
    Some(Binary { mantissa: mantissa.checked_add(goes_up.into())?, exponent: exponent + 64 - shift as i32 })
}

/// The `extended` that a double most likely stands for: pi, or a decimal of at most 13 digits, if the double is the
/// nearest to that. Otherwise it is the double itself.
pub(super) fn meant_by(value: f64) -> Binary {
    const PI: Binary = Binary { mantissa: 0xc90f_daa2_2168_c235, exponent: -62 };
    if value.abs() == std::f64::consts::PI {
        return PI;
    }
    short_decimal(value.abs()).unwrap_or_else(|| Binary::of(value))
}

fn short_decimal(value: f64) -> Option<Binary> {
    let (mut digits, mut power) = Digits::shortened(value)?;
    while digits % 10 == 0 {
        (digits, power) = (digits / 10, power + 1);
    }
    // Many a double is the nearest to a longer decimal by chance.
    if digits >= 10u64.pow(13) {
        return None;
    }
    nearest(digits, power).filter(|&extended| to_double(extended) == value)
}

/// Rounds a result of [`nearest`].
pub(super) fn to_double(extended: Binary) -> f64 {
    extended.mantissa as f64 * f64::from_bits(((extended.exponent + 1023) as u64) << 52)
}
