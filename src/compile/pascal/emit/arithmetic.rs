//! Operators and conversions on the scalars at the top of the stack.

use super::interval::Interval;
use super::{Generator, point};
use crate::compile::pascal::tree::{Arithmetic, IntegerOp, RealOp, Relation, UnaryOp};
use crate::compile::pascal::types::{Precision, TypeId};
use crate::pcode::Op;

pub(super) fn integer_comparison(relation: Relation) -> Op {
    match relation {
        Relation::Equal => Op::EqInt,
        Relation::NotEqual => Op::NeInt,
        Relation::Less => Op::LtInt,
        Relation::LessOrEqual => Op::LeInt,
        Relation::Greater => Op::GtInt,
        Relation::GreaterOrEqual => Op::GeInt,
    }
}

pub(super) fn real_comparison(relation: Relation) -> Op {
    match relation {
        Relation::Equal => Op::EqReal,
        Relation::NotEqual => Op::NeReal,
        Relation::Less => Op::LtReal,
        Relation::LessOrEqual => Op::LeReal,
        Relation::Greater => Op::GtReal,
        Relation::GreaterOrEqual => Op::GeReal,
    }
}

/// The cheapest instruction that is right for such operands, and what it gives.
fn integer_instruction(
    op: IntegerOp,
    arithmetic: Arithmetic,
    left: Interval,
    right: Interval,
) -> (Op, Interval) {
    let are_natural = left.is_natural() && right.is_natural();
    let is_unsigned = arithmetic.unsigned && !are_natural;
    let (exact, [wrapping, signed, unsigned]) = match op {
        IntegerOp::Add => (left.sum(right), [Op::AddInt, Op::AddChecked, Op::AddUnsigned]),
        IntegerOp::Subtract => (left.difference(right), [Op::SubInt, Op::SubChecked, Op::SubUnsigned]),
        IntegerOp::Multiply => (left.product(right), [Op::MulInt, Op::MulChecked, Op::MulUnsigned]),
        IntegerOp::Divide if is_unsigned => return (Op::DivUnsigned, Interval::ANY),
        // Native code divides natural numbers in fewer steps.
        IntegerOp::Divide if are_natural => return (Op::DivUnsigned, left.quotient(right).checked()),
        IntegerOp::Remainder if are_natural => return (Op::RemUnsigned, left.remainder(right)),
        IntegerOp::Divide if !right.contains(-1) => return (Op::DivInt, left.quotient(right).checked()),
        IntegerOp::Divide => (left.quotient(right), [Op::DivInt, Op::DivChecked, Op::DivUnsigned]),
        IntegerOp::Remainder | IntegerOp::Modulo if is_unsigned => {
            let result = if right.is_natural() { Interval::NATURAL.remainder(right) } else { Interval::ANY };
            return (Op::RemUnsigned, result);
        }
        IntegerOp::Remainder => return (Op::Rem, left.remainder(right)),
        IntegerOp::Modulo if left.is_natural() => return (Op::Mod, left.remainder(right)),
        IntegerOp::Modulo => return (Op::FloorMod, Interval::NATURAL.remainder(right)),
        IntegerOp::And => return (Op::BitAnd, left.bit_and(right)),
        IntegerOp::Or => return (Op::BitOr, left.bit_or(right)),
        IntegerOp::Xor => return (Op::BitXor, left.bit_or(right)),
        IntegerOp::ShiftLeft => return (Op::ShiftLeft, left.shifted_left(right)),
        IntegerOp::ShiftRight => return (Op::ShiftRight, left.shifted_right(right)),
    };
    match exact.fitting() {
        fitting if !arithmetic.checked => (wrapping, fitting.unwrap_or(Interval::ANY)),
        Some(result) if !arithmetic.unsigned || (!is_unsigned && result.is_natural()) => (wrapping, result),
        _ if arithmetic.unsigned => (unsigned, Interval::ANY),
        _ => (signed, exact.checked()),
    }
}

impl Generator<'_> {
    pub(super) fn integer_operation(
        &mut self,
        op: IntegerOp,
        arithmetic: Arithmetic,
        [left, right]: [Interval; 2],
        at: u32,
    ) -> Interval {
        let (instruction, result) = integer_instruction(op, arithmetic, left, right);
        self.op(instruction, at);
        result
    }

    pub(super) fn real_operation(&mut self, op: RealOp, ty: TypeId, at: u32) {
        let instruction = match op {
            RealOp::Add => Op::AddReal,
            RealOp::Subtract => Op::SubReal,
            RealOp::Multiply => Op::MulReal,
            RealOp::Divide => Op::DivReal,
        };
        self.op(instruction, at);
        self.round_to(ty, at);
    }

    pub(super) fn unary_operation(
        &mut self,
        op: UnaryOp,
        operand: Interval,
        ty: TypeId,
        at: u32,
    ) -> Interval {
        let negated = Interval::exactly(0).difference(operand);
        match op {
            UnaryOp::Negate { checked: true } if negated.fitting().is_none() => {
                self.op(Op::NegChecked, at);
                return negated.checked();
            }
            UnaryOp::Negate { .. } => {
                self.op(Op::NegInt, at);
                return negated.fitting().unwrap_or(Interval::ANY);
            }
            UnaryOp::Abs { checked } => {
                if checked && negated.fitting().is_none() {
                    self.op(Op::NegChecked, at);
                }
                self.op(Op::AbsInt, at);
                if checked || negated.fitting().is_some() {
                    return Interval { low: 0, high: operand.high.max(negated.checked().high) };
                }
            }
            UnaryOp::Square(arithmetic) => {
                self.op(Op::Dup, at);
                return self.integer_operation(IntegerOp::Multiply, arithmetic, [operand; 2], at);
            }
            UnaryOp::BitNot => {
                self.op(Op::BitNot, at);
                return Interval { low: !operand.high, high: !operand.low };
            }
            UnaryOp::Not => {
                self.booleans.negate(point(at));
                return Interval::BOOLEAN;
            }
            UnaryOp::Odd => {
                self.apply(Op::BitAnd, 1, at);
                return Interval::BOOLEAN;
            }
            UnaryOp::NegateReal => self.op(Op::NegReal, at),
            UnaryOp::AbsReal => self.op(Op::AbsReal, at),
            UnaryOp::SquareReal => {
                self.op(Op::Dup, at);
                self.real_operation(RealOp::Multiply, ty, at);
            }
            UnaryOp::SquareRoot => {
                self.op(Op::Sqrt, at);
                self.round_to(ty, at);
            }
            UnaryOp::Trunc => self.op(Op::ToInt, at),
            UnaryOp::Round => self.op(Op::Round, at),
            UnaryOp::RoundAway => self.round_away(at),
        }
        Interval::ANY
    }

    /// The standard defines it as `trunc(x + 0.5)`, or `trunc(x - 0.5)` below zero.
    fn round_away(&mut self, at: u32) {
        self.op(Op::Dup, at);
        self.push_real(0.0, at);
        self.op(Op::GeReal, at);
        self.op(Op::ToReal, at);
        self.push_real(0.5, at);
        for op in [Op::SubReal, Op::AddReal, Op::ToInt] {
            self.op(op, at);
        }
    }

    /// Rounds the top real if its type is `single`.
    pub(super) fn round_to(&mut self, ty: TypeId, at: u32) {
        if self.types.precision(ty) == Some(Precision::Single) {
            self.op(Op::ToSingle, at);
        }
    }

    pub(super) fn is_qword(&self, ty: TypeId) -> bool {
        self.types.ordinal(ty).is_some_and(|ordinal| ordinal.is_qword())
    }

    /// Fails unless the top, which has the type `from`, is a value of the type `to`.
    pub(super) fn check_range(&mut self, mut value: Interval, from: TypeId, to: TypeId, at: u32) -> Interval {
        let Some(ordinal) = self.types.ordinal(to) else { return value };
        let exceeds_signed = ordinal.high > i64::MAX.into();
        let may_be_huge = self.is_qword(from) && !value.is_natural();
        if may_be_huge && exceeds_signed {
            return value;
        }
        let clamp = |bound: i128| bound.min(i64::MAX.into()) as i64;
        let bounds = Interval { low: clamp(ordinal.low), high: clamp(ordinal.high) };
        if may_be_huge || !value.is_within(bounds) {
            self.subjects.add(at, None, to);
        }
        if may_be_huge {
            self.op(Op::CheckSign, at);
            value = Interval::NATURAL;
        }
        self.check_bounds(value, bounds, at)
    }

    pub(super) fn check_bounds(&mut self, value: Interval, bounds: Interval, at: u32) -> Interval {
        if !value.is_within(bounds) {
            self.instruction(Op::Check, &[bounds.low, bounds.high], at);
        }
        value.checked(bounds)
    }

    /// Cuts the top to the width of a type.
    pub(super) fn wrap(&mut self, value: Interval, ty: TypeId, at: u32) -> Interval {
        let width = Interval::of_type(self.types, ty);
        match self.types.ordinal(ty) {
            _ if value.is_within(width) => return value,
            Some(ordinal) if ordinal.signed => self.op_with(Op::Wrap, 8 * ordinal.bytes, at),
            _ => self.apply(Op::BitAnd, width.high, at),
        }
        width
    }
}
