//! Constants, drawn to fall on both sides of every limit that an encoding or an engine may have.

use super::Builder;
use crate::generate::model::Expr;

impl Builder {
    pub(super) fn int_constant(&mut self) -> i64 {
        let magnitude = match self.random.below(16) {
            0..=8 => self.random.between(0, 9),
            9 | 10 => self.random.between(10, 1_100),
            11 | 12 => {
                let power = 1_i64 << self.random.pick(&[7, 8, 15, 16, 31, 32, 53, 63]);
                power.wrapping_add(self.random.between(-1, 1))
            }
            13 => 1 << self.random.below(63),
            _ => (self.random.bits() >> self.random.below(56)).cast_signed(),
        };
        if self.random.one_in(6) { magnitude.wrapping_neg() } else { magnitude }
    }

    /// A finite real that is not negative.
    pub(super) fn real_constant(&mut self) -> f64 {
        const EDGES: [f64; 10] =
            [0.0, 5e-324, f64::MIN_POSITIVE, 1e-5, 1e-4, 9_007_199_254_740_992.0, 1e15, 1e16, 1e23, f64::MAX];
        match self.random.below(24) {
            0 => self.random.pick(&EDGES),
            1 => f64::from_bits(self.random.below(f64::INFINITY.to_bits())),
            2 | 3 => self.random.bits() as f64 / 1e18,
            _ => {
                let limit = self.random.pick(&[10, 10, 100, 300, 5_000, 70_000, 20_000_000]);
                self.random.below(limit) as f64 / self.random.pick(&[1.0, 2.0, 8.0, 10.0, 100.0, 1e3, 1e6])
            }
        }
    }

    /// A real constant, or now and then a value that has no literal: -0.0, an infinity or NaN.
    pub(super) fn real_value(&mut self) -> Expr {
        let infinity = |sign: f64| Expr::from(sign * 1e308) * 10.0;
        match self.random.below(100) {
            0 | 1 => Expr::from(-0.0),
            2 => infinity(self.random.pick(&[1.0, -1.0])),
            3 => infinity(1.0) * 0.0,
            4..=15 => Expr::from(-self.real_constant()),
            _ => self.real_constant().into(),
        }
    }
}
