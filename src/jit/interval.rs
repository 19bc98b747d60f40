//! Interval arithmetic: the least and greatest result of an operation, from those of its operands.

use super::ir::{BinaryOp, Bounds, Comparison, Division, Signedness, UnaryOp};
use crate::runtime::GENERATION;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Interval {
    pub least: i64,
    pub most: i64,
}

impl Interval {
    pub const ANY: Self = Self::new(i64::MIN, i64::MAX);
    pub const TRUTH: Self = Self::new(0, 1);
    pub const BYTE: Self = Self::new(0, u8::MAX as i64);

    pub const fn new(least: i64, most: i64) -> Self {
        Self { least, most }
    }

    pub fn contains(self, value: i64) -> bool {
        (self.least..=self.most).contains(&value)
    }

    pub fn lies_within(self, bounds: Bounds) -> bool {
        self.least >= bounds.low && self.most <= bounds.high
    }

    /// The only value, if there is just one.
    pub fn constant(self) -> Option<i64> {
        if self.least == self.most { Some(self.least) } else { None }
    }

    pub fn hull(self, other: Self) -> Self {
        Self::new(self.least.min(other.least), self.most.max(other.most))
    }

    /// Both at once. If that is nothing then the code is never reached, and any answer is true.
    pub fn meet(self, other: Self) -> Self {
        let both = Self::new(self.least.max(other.least), self.most.min(other.most));
        if both.least <= both.most { both } else { self }
    }

    /// A bound that moves round a loop goes on to the next limit of a common type, so that the analysis soon ends.
    pub fn widen(self, other: Self) -> Self {
        let least =
            [self.least, 0, i32::MIN.into()].into_iter().find(|&limit| limit <= self.least.min(other.least));
        let most = [self.most, i32::MAX.into(), u32::MAX.into()]
            .into_iter()
            .find(|&limit| limit >= self.most.max(other.most));
        Self::new(least.unwrap_or(i64::MIN), most.unwrap_or(i64::MAX))
    }

    /// For an operation that is monotonic in each operand. It tells nothing if a corner overflows.
    fn corners(self, other: Self, operation: fn(i64, i64) -> Option<i64>) -> Self {
        let corner = |x: i64, y: i64| operation(x, y).map_or(Self::ANY, |value| Self::new(value, value));
        let side = |x: i64| corner(x, other.least).hull(corner(x, other.most));
        side(self.least).hull(side(self.most))
    }

    /// The result of a comparison, given whether it always holds and whether it never does.
    pub fn truth(always: bool, never: bool) -> Self {
        Self::new(always.into(), (always || !never).into())
    }

    fn of_comparison(comparison: Comparison, left: Self, right: Self) -> Self {
        let holds = |comparison: Comparison| match comparison {
            Comparison::Equal => left.constant().is_some() && left == right,
            Comparison::NotEqual => left.most < right.least || right.most < left.least,
            Comparison::Less => left.most < right.least,
            Comparison::LessOrEqual => left.most <= right.least,
            Comparison::Greater => left.least > right.most,
            Comparison::GreaterOrEqual => left.least >= right.most,
        };
        Self::truth(holds(comparison), holds(comparison.negated()))
    }

    /// All the integers that have no more significant bits than these.
    fn padded(self) -> Self {
        let magnitude = if self.least < 0 { self.most.max(!self.least) } else { self.most };
        let most = u64::MAX.unbounded_shr(magnitude.leading_zeros()) as i64;
        Self::new(if self.least < 0 { !most } else { 0 }, most)
    }

    pub fn of_unary(op: UnaryOp, operand: Self) -> Self {
        match op {
            UnaryOp::NegInt => Self::new(0, 0).corners(operand, i64::checked_sub),
            UnaryOp::Not => Self::truth(operand.constant() == Some(0), !operand.contains(0)),
            UnaryOp::AbsInt if operand.least > i64::MIN => Self::new(0, operand.most.max(-operand.least)),
            UnaryOp::SignExtend(bits) => {
                let least = i64::MIN >> (64 - bits);
                let fits = operand.lies_within(Bounds { low: least, high: !least });
                if fits { operand } else { Self::new(least, !least) }
            }
            _ => Self::ANY,
        }
    }

    /// The least and the greatest exact result of a sum, difference or product.
    fn exact(op: BinaryOp, left: Self, right: Self) -> (i128, i128) {
        let operation = match op {
            BinaryOp::AddInt => i128::wrapping_add,
            BinaryOp::SubInt => i128::wrapping_sub,
            _ => i128::wrapping_mul,
        };
        let corners = [left.least, left.most]
            .into_iter()
            .flat_map(|x| [right.least, right.most].map(|y| operation(x.into(), y.into())));
        corners.fold((i128::MAX, i128::MIN), |(least, most), corner| (least.min(corner), most.max(corner)))
    }

    /// Whether checked arithmetic cannot fail.
    pub fn always_fits(op: BinaryOp, signedness: Signedness, left: Self, right: Self) -> bool {
        if let BinaryOp::Divide(_) = op {
            return !(right.contains(0) || right.contains(-1) && left.contains(i64::MIN));
        }
        let (least, most) = Self::exact(op, left, right);
        match signedness {
            Signedness::Signed => least >= i64::MIN.into() && most <= i64::MAX.into(),
            Signedness::Unsigned => {
                left.least >= 0 && right.least >= 0 && least >= 0 && most <= u64::MAX.into()
            }
        }
    }

    /// The results of checked arithmetic that does not fail.
    pub fn of_checked(op: BinaryOp, signedness: Signedness, left: Self, right: Self) -> Self {
        if signedness == Signedness::Unsigned || matches!(op, BinaryOp::Divide(_)) {
            return Self::of_binary(op, left, right);
        }
        let (least, most) = Self::exact(op, left, right);
        let clamp = |exact: i128| exact.clamp(i64::MIN.into(), i64::MAX.into()) as i64;
        Self::new(clamp(least), clamp(most))
    }

    pub fn of_binary(op: BinaryOp, left: Self, right: Self) -> Self {
        let are_natural = left.least >= 0 && right.least >= 0;
        let shift = right.constant().map(|count| count as u32 % u64::BITS);
        match op {
            BinaryOp::AddInt => left.corners(right, i64::checked_add),
            BinaryOp::SubInt => left.corners(right, i64::checked_sub),
            BinaryOp::MulInt => left.corners(right, i64::checked_mul),
            BinaryOp::Divide(Division::Quotient) if right.least > 0 => left.corners(right, i64::checked_div),
            BinaryOp::Divide(Division::Remainder | Division::Modulus) => {
                let largest =
                    right.least.unsigned_abs().max(right.most.unsigned_abs()).saturating_sub(1) as i64;
                Self::new(left.least.clamp(-largest, 0), left.most.clamp(0, largest))
            }
            BinaryOp::Divide(Division::FlooredModulus) => Self::new(0, right.most.max(1) - 1),
            BinaryOp::Divide(Division::UnsignedRemainder) if right.least >= 0 => {
                Self::new(0, right.most.max(1) - 1)
            }
            BinaryOp::Divide(Division::UnsignedQuotient) if right.least > 1 => {
                let most = if left.least < 0 { u64::MAX } else { left.most as u64 };
                Self::new(0, (most / right.least as u64) as i64)
            }
            BinaryOp::Divide(Division::Quotient | Division::UnsignedQuotient) if are_natural => {
                Self::new(0, left.most)
            }
            BinaryOp::BitAnd if are_natural => Self::new(0, left.most.min(right.most)),
            BinaryOp::BitAnd if left.least >= 0 => Self::new(0, left.most),
            BinaryOp::BitAnd if right.least >= 0 => Self::new(0, right.most),
            BinaryOp::BitAnd | BinaryOp::BitOr | BinaryOp::BitXor => left.hull(right).padded(),
            BinaryOp::ShiftLeft if let Some(count @ ..63) = shift => {
                left.corners(Self::new(1 << count, 1 << count), i64::checked_mul)
            }
            BinaryOp::ShiftRight => match shift {
                Some(count) if left.least >= 0 => Self::new(left.least >> count, left.most >> count),
                Some(count @ 1..) => Self::new(0, (u64::MAX >> count) as i64),
                _ if left.least >= 0 => Self::new(0, left.most),
                _ => Self::ANY,
            },
            BinaryOp::Least => Self::new(left.least.min(right.least), left.most.min(right.most)),
            BinaryOp::BytesInHeap => Self::new(0, GENERATION as i64),
            BinaryOp::CompareInt(comparison) => Self::of_comparison(comparison, left, right),
            BinaryOp::IsBelow if are_natural => Self::of_comparison(Comparison::Less, left, right),
            BinaryOp::Divide(_)
            | BinaryOp::ShiftLeft
            | BinaryOp::AddReal
            | BinaryOp::SubReal
            | BinaryOp::MulReal
            | BinaryOp::DivReal => Self::ANY,
            BinaryOp::Or => Self::truth(!left.contains(0) || !right.contains(0), false),
            BinaryOp::IsBelow | BinaryOp::CompareReal(_) | BinaryOp::And => Self::TRUTH,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const EDGES: [i64; 15] =
        [i64::MIN, i64::MIN + 1, -129, -7, -2, -1, 0, 1, 2, 7, 63, 128, 1 << 32, i64::MAX - 1, i64::MAX];

    /// Each run of neighbouring edges, with the interval that it spans.
    fn runs() -> impl Iterator<Item = (&'static [i64], Interval)> {
        let run =
            |first: usize, last: usize| (&EDGES[first..=last], Interval::new(EDGES[first], EDGES[last]));
        (0..EDGES.len()).flat_map(move |first| (first..EDGES.len()).map(move |last| run(first, last)))
    }

    #[test]
    fn every_result_of_two_operands_lies_in_its_interval() {
        use {BinaryOp::*, Comparison::*, Division::*};
        type Meaning = fn(i64, i64) -> Option<i64>;
        let meanings: [(BinaryOp, Meaning); 21] = [
            (Least, |x, y| Some(x.min(y))),
            (AddInt, |x, y| Some(x.wrapping_add(y))),
            (SubInt, |x, y| Some(x.wrapping_sub(y))),
            (MulInt, |x, y| Some(x.wrapping_mul(y))),
            (Divide(Quotient), |x, y| (y != 0).then(|| x.wrapping_div(y))),
            (Divide(Remainder), |x, y| (y != 0).then(|| x.wrapping_rem(y))),
            (Divide(FlooredModulus), |x, y| (y > 0).then(|| x.rem_euclid(y))),
            (Divide(UnsignedQuotient), |x, y| Some((x as u64).checked_div(y as u64)? as i64)),
            (Divide(UnsignedRemainder), |x, y| Some((x as u64).checked_rem(y as u64)? as i64)),
            (BitAnd, |x, y| Some(x & y)),
            (BitOr, |x, y| Some(x | y)),
            (BitXor, |x, y| Some(x ^ y)),
            (ShiftLeft, |x, y| Some(x.wrapping_shl(y as u32))),
            (ShiftRight, |x, y| Some((x as u64).wrapping_shr(y as u32) as i64)),
            (IsBelow, |x, y| Some(((x as u64) < y as u64).into())),
            (CompareInt(Equal), |x, y| Some((x == y).into())),
            (CompareInt(NotEqual), |x, y| Some((x != y).into())),
            (CompareInt(Less), |x, y| Some((x < y).into())),
            (CompareInt(LessOrEqual), |x, y| Some((x <= y).into())),
            (CompareInt(Greater), |x, y| Some((x > y).into())),
            (CompareInt(GreaterOrEqual), |x, y| Some((x >= y).into())),
        ];
        for (op, meaning) in meanings {
            for ((xs, left), (ys, right)) in runs().flat_map(|xs| runs().map(move |ys| (xs, ys))) {
                let interval = Interval::of_binary(op, left, right);
                for value in xs.iter().flat_map(|&x| ys.iter().filter_map(move |&y| meaning(x, y))) {
                    assert!(
                        interval.contains(value),
                        "{op:?} {xs:?} {ys:?} gives {value}, outside {interval:?}"
                    );
                }
            }
        }
    }

    #[test]
    fn checked_arithmetic_is_said_to_fit_only_if_it_does() {
        type Exact = fn(i128, i128) -> Option<i128>;
        let meanings: [(BinaryOp, Exact); 4] = [
            (BinaryOp::Divide(Division::Quotient), i128::checked_div),
            (BinaryOp::AddInt, i128::checked_add),
            (BinaryOp::SubInt, i128::checked_sub),
            (BinaryOp::MulInt, i128::checked_mul),
        ];
        for (op, exact) in meanings {
            for ((xs, left), (ys, right)) in runs().flat_map(|xs| runs().map(move |ys| (xs, ys))) {
                for (x, y) in xs.iter().flat_map(|&x| ys.iter().map(move |&y| (x, y))) {
                    let signed = exact(x.into(), y.into()).and_then(|result| i64::try_from(result).ok());
                    let unsigned = exact((x as u64).into(), (y as u64).into())
                        .and_then(|result| u64::try_from(result).ok());
                    for (signedness, result) in
                        [(Signedness::Signed, signed), (Signedness::Unsigned, unsigned.map(u64::cast_signed))]
                    {
                        if signedness == Signedness::Unsigned && matches!(op, BinaryOp::Divide(_)) {
                            continue;
                        }
                        let holds = match result {
                            Some(result) => {
                                Interval::of_checked(op, signedness, left, right).contains(result)
                            }
                            None => !Interval::always_fits(op, signedness, left, right),
                        };
                        assert!(holds, "{op:?} {signedness:?} {x} {y} in {left:?} {right:?}");
                    }
                }
            }
        }
    }

    #[test]
    fn every_result_of_one_operand_lies_in_its_interval() {
        type Meaning = fn(i64) -> i64;
        let meanings: [(UnaryOp, Meaning); 4] = [
            (UnaryOp::NegInt, i64::wrapping_neg),
            (UnaryOp::AbsInt, i64::wrapping_abs),
            (UnaryOp::SignExtend(8), |x| (x as i8).into()),
            (UnaryOp::SignExtend(32), |x| (x as i32).into()),
        ];
        for ((op, meaning), (xs, operand)) in
            meanings.into_iter().flat_map(|op| runs().map(move |run| (op, run)))
        {
            assert!(
                xs.iter().all(|&x| Interval::of_unary(op, operand).contains(meaning(x))),
                "{op:?} {xs:?}"
            );
        }
    }
}
