//! What is known about an integer on the stack, so that checks which cannot fail are left out.

use crate::compile::pascal::types::{Ordinal, TypeId, Types};

/// The bounds of a cell that is read as a signed integer, even if it holds a `qword`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Interval {
    pub low: i64,
    pub high: i64,
}

impl Interval {
    pub const ANY: Self = Self { low: i64::MIN, high: i64::MAX };
    pub const NATURAL: Self = Self { low: 0, high: i64::MAX };
    pub const BOOLEAN: Self = Self { low: 0, high: 1 };

    pub fn exactly(value: i64) -> Self {
        Self { low: value, high: value }
    }

    /// What a variable may hold. It may lie outside a subrange, since it starts as zero and checks can be turned off.
    #[inline]
    pub fn of_type(types: &Types, ty: TypeId) -> Self {
        match types.ordinal(ty) {
            Some(ordinal) if ordinal.bytes < 8 => {
                let (low, high) = Ordinal::range_of_width(ordinal.bytes, ordinal.signed);
                Self { low: low as i64, high: high as i64 }
            }
            _ => Self::ANY,
        }
    }

    pub fn is_natural(self) -> bool {
        self.low >= 0
    }

    pub fn contains(self, value: i64) -> bool {
        (self.low..=self.high).contains(&value)
    }

    pub fn is_within(self, other: Self) -> bool {
        other.low <= self.low && self.high <= other.high
    }

    /// What is left after a check of these bounds.
    pub fn checked(self, bounds: Self) -> Self {
        Self { low: self.low.clamp(bounds.low, bounds.high), high: self.high.clamp(bounds.low, bounds.high) }
    }

    pub fn union(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub fn sum(self, other: Self) -> Exact {
        Exact(i128::from(self.low) + i128::from(other.low), i128::from(self.high) + i128::from(other.high))
    }

    pub fn difference(self, other: Self) -> Exact {
        Exact(i128::from(self.low) - i128::from(other.high), i128::from(self.high) - i128::from(other.low))
    }

    pub fn product(self, other: Self) -> Exact {
        let [a, b, c, d] =
            [(self.low, other.low), (self.low, other.high), (self.high, other.low), (self.high, other.high)]
                .map(|(left, right)| i128::from(left) * i128::from(right));
        Exact(a.min(b).min(c).min(d), a.max(b).max(c).max(d))
    }

    /// Of a division toward zero that does not fail.
    pub fn quotient(self, divisor: Self) -> Exact {
        if divisor.is_natural() {
            let least = divisor.low.max(1);
            return Exact((self.low / least).min(0).into(), (self.high / least).max(0).into());
        }
        let both_signs = Self::exactly(0).difference(self);
        Exact(both_signs.0.min(self.low.into()), both_signs.1.max(self.high.into()))
    }

    /// Of a remainder with the dividend's sign.
    pub fn remainder(self, divisor: Self) -> Self {
        let largest = divisor.low.unsigned_abs().max(divisor.high.unsigned_abs()).saturating_sub(1) as i64;
        Self { low: self.low.clamp(-largest, 0), high: self.high.clamp(0, largest) }
    }

    pub fn bit_and(self, other: Self) -> Self {
        let highs = [self, other].into_iter().filter(|side| side.is_natural()).map(|side| side.high);
        highs.min().map_or_else(|| self.bit_or(other), |high| Self { low: 0, high })
    }

    /// Of any operation that works bit by bit and keeps zeros.
    pub fn bit_or(self, other: Self) -> Self {
        let both = self.union(other);
        let high = i64::MAX >> (both.high.max(!both.low).max(1).leading_zeros() - 1);
        Self { low: if both.is_natural() { 0 } else { !high }, high }
    }

    pub fn shifted_left(self, count: Self) -> Self {
        if !count.is_within(Self { low: 0, high: 62 }) {
            return Self::ANY;
        }
        self.product(Self { low: 1 << count.low, high: 1 << count.high }).fitting().unwrap_or(Self::ANY)
    }

    pub fn shifted_right(self, count: Self) -> Self {
        let least = if count.is_within(Self { low: 0, high: 63 }) { count.low } else { 0 };
        match (self.is_natural(), least) {
            (true, _) => Self { low: 0, high: self.high >> least },
            (false, 0) => Self::ANY,
            (false, _) => Self { low: 0, high: (u64::MAX >> least) as i64 },
        }
    }
}

/// The bounds of a result before it is put in a cell.
#[derive(Clone, Copy, Debug)]
pub(super) struct Exact(i128, i128);

impl Exact {
    /// The result, if it cannot overflow.
    pub fn fitting(self) -> Option<Interval> {
        Some(Interval { low: self.0.try_into().ok()?, high: self.1.try_into().ok()? })
    }

    /// The result of an instruction that fails on overflow.
    pub fn checked(self) -> Interval {
        let clamp = |bound: i128| bound.clamp(i64::MIN.into(), i64::MAX.into()) as i64;
        Interval { low: clamp(self.0), high: clamp(self.1) }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    /// An interval and one of its members.
    fn member() -> impl Strategy<Value = (Interval, i64)> {
        let bound = || {
            prop_oneof![
                -70..70i64,
                any::<i32>().prop_map(i64::from),
                any::<i64>(),
                Just(i64::MIN),
                Just(i64::MAX)
            ]
        };
        [bound(), bound(), bound()].prop_map(|mut three| {
            three.sort_unstable();
            (Interval { low: three[0], high: three[2] }, three[1])
        })
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 4096, ..ProptestConfig::default() })]

        #[test]
        fn every_result_lies_in_its_interval((left, a) in member(), (right, b) in member()) {
            let exact = [
                (left.sum(right), a.checked_add(b)),
                (left.difference(right), a.checked_sub(b)),
                (left.product(right), a.checked_mul(b)),
                (left.quotient(right), a.checked_div(b)),
            ];
            for (bounds, result) in &exact[..if b == 0 { 3 } else { 4 }] {
                prop_assert!(result.map_or(bounds.fitting().is_none(), |result| bounds.checked().contains(result)));
            }
            prop_assert!(b == 0 || left.remainder(right).contains(a.wrapping_rem(b)));
            prop_assert!(left.bit_and(right).contains(a & b));
            prop_assert!(left.bit_or(right).contains(a | b) && left.bit_or(right).contains(a ^ b));
            prop_assert!(left.shifted_left(right).contains(a.wrapping_shl(b as u32)));
            prop_assert!(left.shifted_right(right).contains((a as u64).wrapping_shr(b as u32) as i64));
        }
    }
}
