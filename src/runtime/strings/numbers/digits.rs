//! The decimal digits of a real.
//!
//! Free Pascal rounds twice: first to all the digits that it keeps for the real's type, and then to those that are asked
//! for. So 2.675, which as a double is 2.6749999999999998, is written 2.68.

use std::cmp::Ordering;

use super::extended;

/// The type that a real is written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Precision {
    Single,
    Double,
    /// A double that stands for an `extended`.
    Extended,
    /// A double that is passed as an `extended`, and so keeps its exact value.
    Widened,
}

impl Precision {
    /// That of the type whose `sizeof` is `bytes`.
    pub fn of_bytes(bytes: i64) -> Self {
        match bytes {
            4 => Self::Single,
            10 => Self::Extended,
            _ => Self::Double,
        }
    }

    pub(in crate::runtime::strings) fn digits(self) -> usize {
        match self {
            Self::Single => 10,
            Self::Double => 17,
            Self::Extended | Self::Widened => 21,
        }
    }

    pub(super) fn exponent_digits(self) -> usize {
        match self {
            Self::Single => 2,
            Self::Double => 3,
            Self::Extended | Self::Widened => 4,
        }
    }
}

/// The number `mantissa * 2^exponent`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Binary {
    pub mantissa: u64,
    pub exponent: i32,
}

/// The part of a number that lies after its last whole digit.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Rest {
    Zero,
    /// How it compares with a half.
    Some(Ordering),
}

/// `digits`, with the decimal point after the first `point` of them, and then `rest`.
struct Truncated {
    digits: u128,
    point: i32,
    rest: Rest,
}

pub(super) const POWERS_OF_FIVE: [u128; 56] = {
    let (mut powers, mut index) = ([1; 56], 1);
    while index < powers.len() {
        powers[index] = powers[index - 1] * 5;
        index += 1;
    }
    powers
};

impl Binary {
    /// The magnitude of a finite real.
    pub fn of(value: f64) -> Self {
        let (fraction, biased) = (value.to_bits() & ((1 << 52) - 1), (value.to_bits() >> 52) as i32 & 0x7ff);
        match biased {
            0 => Self { mantissa: fraction, exponent: -1074 },
            _ => Self { mantissa: fraction | 1 << 52, exponent: biased - 1075 },
        }
    }

    /// The number is below two to this power, and at least half of that.
    fn magnitude(self) -> i32 {
        self.exponent + (u64::BITS - self.mantissa.leading_zeros()) as i32
    }

    /// The first `count` digits, if 128 bits suffice to find them.
    fn truncate_quickly(self, count: usize) -> Option<Truncated> {
        const LOG_OF_TWO: i32 = 78_913;
        let zeros = self.mantissa.trailing_zeros();
        let (mantissa, exponent) = (u128::from(self.mantissa >> zeros), self.exponent + zeros as i32);
        let mut point = (((self.magnitude() - 1) * LOG_OF_TWO) >> 18) + 1;
        loop {
            let scale = count as i32 - point;
            let product = mantissa.checked_mul(*POWERS_OF_FIVE.get(usize::try_from(scale).ok()?)?)?;
            let (digits, rest) = match exponent + scale {
                shift @ 0.. => (product << shift, Rest::Zero),
                shift @ -127..0 => {
                    (product >> -shift, Rest::Some((product << (128 + shift)).cmp(&(1 << 127))))
                }
                _ => return None,
            };
            if digits < POWERS_OF_FIVE[count] << count {
                return Some(Truncated { digits, point, rest });
            }
            point += 1;
        }
    }

    /// The first `count` digits, from the whole decimal expansion.
    #[cold]
    fn truncate(self, count: usize) -> Truncated {
        const BASE: u128 = 10u128.pow(18);
        let mut limbs = vec![u128::from(self.mantissa) % BASE, u128::from(self.mantissa) / BASE];
        let (factor, mut times) = (if self.exponent < 0 { 5u128 } else { 2 }, self.exponent.unsigned_abs());
        while times > 0 {
            let (multiplier, mut carry) = (factor.pow(times.min(25)), 0);
            for limb in &mut limbs {
                let product = *limb * multiplier + carry;
                (*limb, carry) = (product % BASE, product / BASE);
            }
            limbs.push(carry);
            times = times.saturating_sub(25);
        }
        let text: String = limbs.iter().rev().map(|limb| format!("{limb:018}")).collect();
        let text = text.trim_start_matches('0');
        let (kept, dropped) = text.split_at(count.min(text.len()));
        let padded = kept.bytes().chain(std::iter::repeat(b'0')).take(count);
        Truncated {
            digits: padded.fold(0, |digits, digit| digits * 10 + u128::from(digit - b'0')),
            point: text.len() as i32 + self.exponent.min(0),
            rest: match dropped.trim_end_matches('0') {
                "" => Rest::Zero,
                dropped => Rest::Some(dropped.cmp("5")),
            },
        }
    }

    /// Whether a number that lies exactly between two roundings goes up, unless it goes to the even one. Free Pascal's
    /// results for small numbers are those of multiplying by a power of ten and rounding the product's bits.
    fn tie_goes_up(self, precision: Precision) -> Option<bool> {
        let (small, bits, power) = if precision == Precision::Single { (1, 64, 23) } else { (2, 96, 37) };
        let normalised = |number: u128| number << number.leading_zeros() >> (128 - bits);
        let product = normalised(self.mantissa.into()).wrapping_mul(normalised(POWERS_OF_FIVE[power]));
        let dropped = product << (128 - bits);
        if self.magnitude() > small || dropped == 0 {
            return None;
        }
        Some(dropped >> 127 == 1)
    }
}

/// The magnitude of a finite real, in decimal.
#[derive(Clone, Copy)]
pub(in crate::runtime::strings) struct Digits {
    text: [u8; 24],
    length: usize,
    /// How many digits come before the decimal point. It may be negative, or more than there are.
    pub point: i32,
}

impl Digits {
    const ZERO: Self = Self { text: [b'0'; 24], length: 0, point: 1 };

    pub fn of(value: f64, precision: Precision) -> Self {
        if value == 0.0 {
            return Self::ZERO;
        }
        let binary =
            if precision == Precision::Extended { extended::meant_by(value) } else { Binary::of(value) };
        let count = precision.digits();
        let Truncated { digits, point, rest } =
            binary.truncate_quickly(count).unwrap_or_else(|| binary.truncate(count));
        let mut this = Self { length: count, point, ..Self::ZERO };
        let mut buffer = itoa::Buffer::new();
        let text = match u64::try_from(digits) {
            Ok(digits) => buffer.format(digits),
            Err(_) => buffer.format(digits),
        };
        this.text[..count].copy_from_slice(text.as_bytes());
        match rest {
            Rest::Zero => this.length = this.significant().len().max(point.clamp(0, count as i32) as usize),
            Rest::Some(Ordering::Less) => {}
            Rest::Some(Ordering::Equal) if !binary.tie_goes_up(precision).unwrap_or(digits % 2 == 1) => {}
            Rest::Some(_) => this.increment(),
        }
        this
    }

    /// The first 15 digits of a real that is not zero, as an integer and the power of ten that it is multiplied by.
    pub(super) fn shortened(value: f64) -> Option<(u64, i32)> {
        let Truncated { digits, point, rest } = Binary::of(value).truncate_quickly(15)?;
        Some((digits as u64 + u64::from(rest == Rest::Some(Ordering::Greater)), point - 15))
    }

    /// Adds one to the last digit, and drops the zeros that this leaves at the end.
    fn increment(&mut self) {
        match self.text[..self.length].iter().rposition(|&digit| digit != b'9') {
            Some(last) => (self.text[last], self.length) = (self.text[last] + 1, last + 1),
            None => (self.text[0], self.length, self.point) = (b'1', 1, self.point + 1),
        }
    }

    /// Keeps `count` digits. A half goes up, and so does a 4 with nothing but nines after it up to the last two digits,
    /// if those are 80 or more.
    pub fn rounded(mut self, count: i64) -> Self {
        let Ok(count) = usize::try_from(count) else { return Self::ZERO };
        let goes_up = match self.text[..self.length].get(count..) {
            None | Some([]) => return self,
            Some([b'4', nines @ .., b'8' | b'9', _]) => {
                !nines.is_empty() && nines.iter().all(|&digit| digit == b'9')
            }
            Some([first, ..]) => *first >= b'5',
        };
        self.length = count;
        if goes_up {
            self.increment();
        }
        if self.length == 0 { Self::ZERO } else { self }
    }

    pub fn rounded_to_decimals(self, decimals: usize) -> Self {
        self.rounded(i64::from(self.point) + decimals as i64)
    }

    pub fn is_zero(&self) -> bool {
        self.length == 0
    }

    /// The digits without the zeros at their end.
    pub fn significant(&self) -> &[u8] {
        let digits = &self.text[..self.length];
        &digits[..digits.iter().rposition(|&digit| digit != b'0').map_or(0, |last| last + 1)]
    }

    /// Appends `count` digits from the one at index `first` on. Those before and after the number's own are zeros.
    pub fn push(&self, out: &mut Vec<u8>, first: i32, count: usize) {
        let end = out.len() + count;
        out.resize(end.min(out.len() + first.min(0).unsigned_abs() as usize), b'0');
        let own = self.text[..self.length].get(first.max(0) as usize..).unwrap_or_default();
        out.extend_from_slice(&own[..own.len().min(end - out.len())]);
        out.resize(end, b'0');
    }
}
