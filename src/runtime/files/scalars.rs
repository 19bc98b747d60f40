//! Free Pascal's bytes for the values that have no parts: ordinals, reals, sets and pointers.

use std::cell::Cell;

use crate::pcode::Layout;

/// Enough for a set. A value has the first of them.
pub(super) type ScalarBytes = [u8; 32];

pub(super) fn encode(layout: &Layout, cells: &[Cell<u64>]) -> ScalarBytes {
    let mut bytes = ScalarBytes::default();
    let real = f64::from_bits(cells[0].get());
    match *layout {
        Layout::Single => bytes[..4].copy_from_slice(&(real as f32).to_le_bytes()),
        Layout::Extended => bytes[..16].copy_from_slice(&to_extended(real).to_le_bytes()),
        _ => {
            bytes
                .as_chunks_mut()
                .0
                .iter_mut()
                .zip(cells)
                .for_each(|(word, cell)| *word = cell.get().to_le_bytes());
            if let Layout::Set { first_byte, .. } = *layout {
                bytes.rotate_left(first_byte.into());
            }
        }
    }
    bytes
}

pub(super) fn decode(layout: &Layout, bytes: &ScalarBytes, cells: &[Cell<u64>]) {
    let low = u128::from_le_bytes(bytes.as_chunks().0[0]);
    let value = match *layout {
        Layout::Integer { bytes, signed } => {
            let unused = 64 - 8 * u32::from(bytes);
            let top = (low as u64) << unused;
            if signed { (top.cast_signed() >> unused).cast_unsigned() } else { top >> unused }
        }
        Layout::Single => f64::from(f32::from_bits(low as u32)).to_bits(),
        Layout::Extended => from_extended(low).to_bits(),
        Layout::Set { first_byte, .. } => {
            let mut members = *bytes;
            members.rotate_right(first_byte.into());
            return cells
                .iter()
                .zip(members.as_chunks().0)
                .for_each(|(cell, &word)| cell.set(u64::from_le_bytes(word)));
        }
        _ => low as u64,
    };
    cells[0].set(value);
}

/// The x87 format has a sign, 15 bits of exponent, and 64 of significand, whose leading bit is explicit.
const EXTENDED_BIAS: i32 = 16383;
const EXTENDED_INFINITE: i32 = 0x7fff;
const DOUBLE_BIAS: i32 = 1023;

fn to_extended(real: f64) -> u128 {
    let (exponent, fraction) = ((real.to_bits() >> 52) as i32 & 0x7ff, real.to_bits() << 12 >> 1);
    let (exponent, significand) = match exponent {
        0 if fraction == 0 => (0, 0),
        0 => {
            let shift = fraction.leading_zeros();
            (EXTENDED_BIAS - DOUBLE_BIAS + 1 - shift.cast_signed(), fraction << shift)
        }
        0x7ff => (EXTENDED_INFINITE, 1 << 63 | fraction),
        _ => (exponent - DOUBLE_BIAS + EXTENDED_BIAS, 1 << 63 | fraction),
    };
    u128::from(real.is_sign_negative()) << 79 | (exponent as u128) << 64 | u128::from(significand)
}

fn from_extended(bits: u128) -> f64 {
    let (exponent, significand) = ((bits >> 64) as i32 & 0x7fff, bits as u64);
    let magnitude = match exponent {
        EXTENDED_INFINITE if significand << 1 == 0 => f64::INFINITY,
        EXTENDED_INFINITE => f64::NAN,
        _ => {
            // In two steps, since the power alone may lie outside a double's range.
            let power = (exponent - EXTENDED_BIAS - 63).clamp(-1200, 1200);
            let two_to = |power: i32| f64::from_bits(((power + DOUBLE_BIAS) as u64) << 52);
            significand as f64 * two_to(power / 2) * two_to(power - power / 2)
        }
    };
    if bits >> 79 & 1 == 0 { magnitude } else { -magnitude }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_double_is_an_extended() {
        assert_eq!(to_extended(1.0), 0x3fff_8000_0000_0000_0000);
        assert_eq!(to_extended(-2.5), 0xc000_a000_0000_0000_0000);
        for real in [0.0, -0.0, 0.1, f64::MAX, f64::MIN_POSITIVE, 5e-324, 3e-310, f64::NEG_INFINITY] {
            assert_eq!(from_extended(to_extended(real)).to_bits(), real.to_bits(), "{real}");
        }
        assert!(from_extended(to_extended(f64::NAN)).is_nan());
    }
}
