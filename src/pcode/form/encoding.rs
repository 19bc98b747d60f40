//! The ways in which one operand is stored.

/// How an operand is stored. All are little-endian.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Encoding {
    Absent,
    U8,
    I8,
    U16,
    U32,
    I32,
    /// A signed integer, or the bits of a real.
    I64,
    /// A real: the upper 15 bits, divided by 1,000 if the lowest bit is set and else by 100.
    Decimal16,
    /// A real: the number, divided by 10,000.
    Decimal32,
}

// One correctly rounded division of two exact numbers gives the real nearest to the decimal,
// which is what its literal means.
const SHORT_SCALES: [f64; 2] = [100.0, 1000.0];
const LONG_SCALE: f64 = 10_000.0;

impl Encoding {
    pub const fn size(self) -> u8 {
        match self {
            Self::Absent => 0,
            Self::U8 | Self::I8 => 1,
            Self::U16 | Self::Decimal16 => 2,
            Self::U32 | Self::I32 | Self::Decimal32 => 4,
            Self::I64 => 8,
        }
    }

    /// The operand that `stored`, the zero-extended bytes, stands for.
    #[inline(always)]
    pub fn unpack(self, stored: u64) -> i64 {
        let decimal = |digits: u64, scale: f64| (digits as i64 as f64 / scale).to_bits() as i64;
        match self {
            Self::I8 => i64::from(stored as i8),
            Self::I32 => i64::from(stored as i32),
            Self::Decimal16 => decimal(stored >> 1, SHORT_SCALES[stored as usize & 1]),
            Self::Decimal32 => decimal(stored, LONG_SCALE),
            _ => stored as i64,
        }
    }

    /// The bytes that store `operand` exactly, if this encoding has any.
    #[inline]
    pub fn pack(self, operand: i64) -> Option<u64> {
        let digits = |scale: f64| u64::from((f64::from_bits(operand as u64) * scale + 0.5) as u32);
        let exact = |stored: u64| {
            let stored = stored & u64::MAX.unbounded_shr(64 - 8 * u32::from(self.size()));
            if self.unpack(stored) == operand { Some(stored) } else { None }
        };
        match self {
            Self::Decimal16 => {
                exact(digits(SHORT_SCALES[0]) << 1).or_else(|| exact(digits(SHORT_SCALES[1]) << 1 | 1))
            }
            Self::Decimal32 => exact(digits(LONG_SCALE)),
            _ => exact(operand as u64),
        }
    }

    /// Reads the operand that starts at `bytes[0]`.
    #[inline(always)]
    pub fn read(self, bytes: &[u8]) -> i64 {
        fn chunk<const N: usize>(bytes: &[u8]) -> [u8; N] {
            *bytes.first_chunk().expect("the form lies within the code")
        }
        self.unpack(match self.size() {
            0 => 0,
            1 => u64::from(bytes[0]),
            2 => u64::from(u16::from_le_bytes(chunk(bytes))),
            4 => u64::from(u32::from_le_bytes(chunk(bytes))),
            _ => u64::from_le_bytes(chunk(bytes)),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::Encoding::*;

    #[test]
    fn integers_pack_only_within_their_range() {
        for (encoding, least, most) in [(U8, 0, 255), (I8, -128, 127), (U16, 0, 65535), (U32, 0, 4294967295)]
        {
            for value in [least, most] {
                assert_eq!(encoding.pack(value).map(|stored| encoding.unpack(stored)), Some(value));
            }
            assert_eq!((encoding.pack(least - 1), encoding.pack(most + 1)), (None, None));
        }
    }

    #[test]
    fn every_short_decimal_is_the_real_of_its_literal() {
        for digits in 0..1 << 15 {
            for (exponent, low_bit) in [(2, 0), (3, 1)] {
                let bits = format!("{digits}e-{exponent}").parse::<f64>().unwrap().to_bits() as i64;
                assert_eq!(Decimal16.unpack(digits << 1 | low_bit), bits);
                assert!(Decimal16.pack(bits).is_some());
            }
        }
    }

    #[test]
    fn other_reals_need_the_long_form() {
        for value in [-0.0, -1.5, 0.1 + 0.2, 1e300, f64::NAN, f64::INFINITY, 5e-324] {
            let bits = value.to_bits() as i64;
            assert_eq!((Decimal16.pack(bits), Decimal32.pack(bits)), (None, None), "{value}");
        }
    }
}
