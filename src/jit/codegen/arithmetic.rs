//! Operations on integers and reals.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F32, F64, F64X2, I64, I64X2};
use cranelift_codegen::ir::{self as clif, InstBuilder};

use super::Codegen;
use crate::jit::ir::*;

impl Comparison {
    fn codes(self) -> (IntCC, FloatCC) {
        match self {
            Self::Equal => (IntCC::Equal, FloatCC::Equal),
            Self::NotEqual => (IntCC::NotEqual, FloatCC::NotEqual),
            Self::Less => (IntCC::SignedLessThan, FloatCC::LessThan),
            Self::LessOrEqual => (IntCC::SignedLessThanOrEqual, FloatCC::LessThanOrEqual),
            Self::Greater => (IntCC::SignedGreaterThan, FloatCC::GreaterThan),
            Self::GreaterOrEqual => (IntCC::SignedGreaterThanOrEqual, FloatCC::GreaterThanOrEqual),
        }
    }
}

impl Codegen<'_> {
    pub(super) fn unary(&mut self, op: UnaryOp, operand: Value, site: Site) -> clif::Value {
        let x = self.typed(operand, op.operand_class().ty());
        let ins = self.builder.ins();
        match op {
            UnaryOp::NegInt => ins.ineg(x),
            UnaryOp::NegReal => ins.fneg(x),
            UnaryOp::ToReal => ins.fcvt_from_sint(F64, x),
            UnaryOp::Not => {
                let is_zero = ins.icmp_imm_s(IntCC::Equal, x, 0);
                self.builder.ins().uextend(I64, is_zero)
            }
            UnaryOp::UnsignedToReal => ins.fcvt_from_uint(F64, x),
            UnaryOp::AbsInt => ins.iabs(x),
            UnaryOp::AbsReal => ins.fabs(x),
            UnaryOp::SignExtend(bits) => self.sign_extend(x, bits),
            UnaryOp::Header => self.header(x),
            UnaryOp::ToSingle => {
                let single = ins.fdemote(F32, x);
                self.builder.ins().fpromote(F64, single)
            }
            UnaryOp::Sqrt => {
                let zero = ins.f64const(0.0);
                let has_root = self.builder.ins().fcmp(FloatCC::UnorderedOrGreaterThanOrEqual, x, zero);
                self.require(has_root, site, Some(operand));
                self.builder.ins().sqrt(x)
            }
            UnaryOp::ToInt | UnaryOp::Round => {
                const LEAST: f64 = i64::MIN as f64;
                for (holds, bound) in [(FloatCC::GreaterThanOrEqual, LEAST), (FloatCC::LessThan, -LEAST)] {
                    let bound = self.real(bound.to_bits());
                    let fits = self.builder.ins().fcmp(holds, x, bound);
                    self.require(fits, site, Some(operand));
                }
                let whole = if op == UnaryOp::Round { self.round(x) } else { x };
                self.builder.ins().fcvt_to_sint_sat(I64, whole)
            }
        }
    }

    /// Cranelift's `nearest` would need a relocation on a processor without SSE4.1. A sum with 2^52 has no fraction, so
    /// the addition rounds, with halves to even.
    fn round(&mut self, x: clif::Value) -> clif::Value {
        let all_whole = self.real(((1u64 << 52) as f64).to_bits());
        let shift = self.builder.ins().fcopysign(all_whole, x);
        let sum = self.builder.ins().fadd(x, shift);
        let rounded = self.builder.ins().fsub(sum, shift);
        let magnitude = self.builder.ins().fabs(x);
        let may_have_fraction = self.builder.ins().fcmp(FloatCC::LessThan, magnitude, all_whole);
        self.builder.ins().select(may_have_fraction, rounded, x)
    }

    /// The truth of a value as Cranelift's branches take it, or its opposite.
    pub(super) fn condition(&mut self, value: Value, is_negated: bool) -> clif::Value {
        let with_sense =
            |comparison: Comparison| if is_negated { comparison.negated() } else { comparison }.codes().0;
        // Whether a remainder is 0 does not depend on its sign, so the low bits tell.
        if let Some((dividend, power, comparison)) = self.graph.tested_multiple(value) {
            let dividend = self.int(dividend);
            let low_bits = self.builder.ins().band_imm_s(dividend, power - 1);
            return self.builder.ins().icmp_imm_s(with_sense(comparison), low_bits, 0);
        } else if let Operation::Binary(BinaryOp::CompareInt(comparison), left, right) =
            *self.graph.operation(value)
        {
            // An inlined recursion tests `n - 1`, `n - 2` and so on, and mostly needs none of them for anything else.
            if let (Some(constant), 1..) = (self.graph.constant(right), self.graph.nodes[value].site.instance)
            {
                let (left, constant) = self.move_addends(left, constant);
                let x = self.int(left);
                return self.builder.ins().icmp_imm_s(with_sense(comparison), x, constant);
            }
            let [x, y] = [left, right].map(|operand| self.int(operand));
            return self.builder.ins().icmp(with_sense(comparison), x, y);
        } else if let Operation::Binary(BinaryOp::IsBelow, left, right) = *self.graph.operation(value) {
            let [x, y] = [left, right].map(|operand| self.int(operand));
            let holds = if is_negated { IntCC::UnsignedGreaterThanOrEqual } else { IntCC::UnsignedLessThan };
            return self.builder.ins().icmp(holds, x, y);
        }
        let value = self.int(value);
        if is_negated { self.builder.ins().icmp_imm_s(IntCC::Equal, value, 0) } else { value }
    }

    /// Turns a comparison of `x + 1` with `9` into one of `x` with `8`, as far as no step can wrap.
    fn move_addends(&self, value: Value, constant: i64) -> (Value, i64) {
        let without_addend = match *self.graph.operation(value) {
            Operation::Same(earlier) => Some((earlier, constant)),
            Operation::Binary(op @ (BinaryOp::AddInt | BinaryOp::SubInt), left, right) => {
                let sign = if op == BinaryOp::AddInt { 1 } else { -1 };
                let addend = self.graph.constant(right).and_then(|addend| addend.checked_mul(sign));
                let known = self.ranges[left];
                let cannot_wrap = |&addend: &i64| {
                    known.least.checked_add(addend).and(known.most.checked_add(addend)).is_some()
                };
                addend.filter(cannot_wrap).and_then(|addend| Some((left, constant.checked_sub(addend)?)))
            }
            _ => None,
        };
        without_addend.map_or((value, constant), |(value, constant)| self.move_addends(value, constant))
    }

    pub(super) fn splat(&mut self, half: Value) -> clif::Value {
        let half = self.int(half);
        self.builder.ins().splat(I64X2, half)
    }

    pub(super) fn pairwise(&mut self, op: BinaryOp, left: Value, right: Value) -> clif::Value {
        let ty = if op.operand_class() == Class::Real { F64X2 } else { I64X2 };
        let [x, y] = [left, right].map(|operand| self.typed(operand, ty));
        let ins = self.builder.ins();
        match op {
            BinaryOp::AddInt => ins.iadd(x, y),
            BinaryOp::SubInt => ins.isub(x, y),
            BinaryOp::AddReal => ins.fadd(x, y),
            BinaryOp::SubReal => ins.fsub(x, y),
            BinaryOp::MulReal => ins.fmul(x, y),
            BinaryOp::DivReal => ins.fdiv(x, y),
            _ => unreachable!("{op:?} does not work on pairs"),
        }
    }

    /// One more than a small power of two takes a shift and an addition, which are one instruction and quicker.
    fn multiply(&mut self, left: Value, right: Value) -> clif::Value {
        let (varying, factor) =
            if self.graph.constant(left).is_some() { (right, left) } else { (left, right) };
        let [x, y] = [varying, factor].map(|operand| self.int(operand));
        let Some(factor @ (3 | 5 | 9)) = self.graph.constant(factor) else {
            return self.builder.ins().imul(x, y);
        };
        let shifted = self.builder.ins().ishl_imm_u(x, i64::from(factor.ilog2()));
        self.builder.ins().iadd(x, shifted)
    }

    pub(super) fn binary(&mut self, op: BinaryOp, left: Value, right: Value, site: Site) -> clif::Value {
        let [x, y] = [left, right].map(|operand| self.typed(operand, op.operand_class().ty()));
        let ins = self.builder.ins();
        let truth = match op {
            BinaryOp::AddInt => return ins.iadd(x, y),
            BinaryOp::SubInt => return ins.isub(x, y),
            BinaryOp::MulInt => return self.multiply(left, right),
            BinaryOp::Divide(division) => return self.divide(division, left, right, site),
            BinaryOp::AddReal => return ins.fadd(x, y),
            BinaryOp::SubReal => return ins.fsub(x, y),
            BinaryOp::MulReal => return ins.fmul(x, y),
            BinaryOp::DivReal => {
                if !matches!(*self.graph.operation(right), Operation::Real(bits) if f64::from_bits(bits) != 0.0)
                {
                    // Without its sign, a zero has no bit set.
                    let bits = self.int(right);
                    let magnitude = self.builder.ins().iadd(bits, bits);
                    self.require(magnitude, site, None);
                }
                return self.builder.ins().fdiv(x, y);
            }
            BinaryOp::BitAnd => return ins.band(x, y),
            BinaryOp::BitOr => return ins.bor(x, y),
            BinaryOp::BitXor => return ins.bxor(x, y),
            BinaryOp::ShiftLeft => return ins.ishl(x, y),
            BinaryOp::ShiftRight => return ins.ushr(x, y),
            BinaryOp::Least => return ins.smin(x, y),
            BinaryOp::BytesInHeap => return self.bytes_in_heap(x, y),
            BinaryOp::IsBelow => ins.icmp(IntCC::UnsignedLessThan, x, y),
            BinaryOp::CompareInt(comparison) => ins.icmp(comparison.codes().0, x, y),
            BinaryOp::CompareReal(comparison) => ins.fcmp(comparison.codes().1, x, y),
            BinaryOp::And => {
                let [x, y] = [x, y].map(|value| self.builder.ins().icmp_imm_s(IntCC::NotEqual, value, 0));
                self.builder.ins().band(x, y)
            }
            BinaryOp::Or => {
                let either = ins.bor(x, y);
                self.builder.ins().icmp_imm_s(IntCC::NotEqual, either, 0)
            }
        };
        self.builder.ins().uextend(I64, truth)
    }

    /// The quotient toward zero by a constant, if the dividend is so small that one product gives it. Cranelift, which
    /// allows for any dividend, takes several steps more.
    ///
    /// The factor exceeds 2^64 / divisor by less than 1. So the product is off by less than dividend / 2^64, which is
    /// less than 1 / divisor, and never reaches the next integer.
    fn short_quotient(&mut self, dividend: Value, divisor: Value) -> Option<clif::Value> {
        let divisor =
            self.graph.constant(divisor).filter(|&divisor| divisor > 2 && divisor.count_ones() > 1)?;
        let dividends = self.ranges[dividend];
        dividends.least.checked_mul(divisor).and(dividends.most.checked_mul(divisor))?;
        let (x, factor) = (self.int(dividend), self.constant((u64::MAX / divisor as u64 + 1) as i64));
        let floor = self.builder.ins().smulhi(x, factor);
        if dividends.least >= 0 {
            return Some(floor);
        }
        let sign = self.builder.ins().sshr_imm_u(x, 63);
        Some(self.builder.ins().isub(floor, sign))
    }

    fn divide(&mut self, division: Division, left: Value, right: Value, site: Site) -> clif::Value {
        let (x, y) = (self.int(left), self.int(right));
        let (dividends, divisors) = (self.ranges[left], self.ranges[right]);
        let needs_positive = matches!(division, Division::Modulus | Division::FlooredModulus);
        if needs_positive && divisors.least <= 0 {
            let positive = self.builder.ins().icmp_imm_s(IntCC::SignedGreaterThan, y, 0);
            self.require(positive, site, Some(right));
        } else if divisors.contains(0) {
            self.require(y, site, None);
        }
        let unsigned = dividends.least >= 0 && (needs_positive || divisors.least >= 0);
        let is_plain = dividends.least >= 0
            || matches!(division, Division::Quotient | Division::Remainder | Division::Modulus);
        if is_plain && let Some(quotient) = self.short_quotient(left, right) {
            if matches!(division, Division::Quotient | Division::UnsignedQuotient) {
                return quotient;
            }
            let multiple = self.builder.ins().imul(quotient, y);
            return self.builder.ins().isub(x, multiple);
        }
        match division {
            Division::ExactQuotient => {
                let power =
                    self.graph.power_of_two(right).expect("only such a quotient is known to be exact");
                self.builder.ins().sshr_imm_u(x, i64::from(power.ilog2()))
            }
            Division::UnsignedQuotient => self.builder.ins().udiv(x, y),
            Division::UnsignedRemainder => self.builder.ins().urem(x, y),
            Division::FlooredModulus if let Some(power) = self.graph.power_of_two(right) => {
                self.builder.ins().band_imm_s(x, power - 1)
            }
            Division::FlooredModulus if unsigned => self.builder.ins().urem(x, y),
            Division::FlooredModulus => {
                let remainder = self.builder.ins().srem(x, y);
                let sign = self.builder.ins().sshr_imm_u(remainder, 63);
                let correction = self.builder.ins().band(sign, y);
                self.builder.ins().iadd(remainder, correction)
            }
            Division::Quotient if unsigned => self.builder.ins().udiv(x, y),
            // `sdiv` traps on the least integer over -1. `srem` does not.
            Division::Quotient if divisors.contains(-1) && dividends.contains(i64::MIN) => {
                let ordinary = self.builder.ins().icmp_imm_s(IntCC::NotEqual, y, -1);
                self.either(ordinary, |this| this.builder.ins().sdiv(x, y), |this| this.builder.ins().ineg(x))
            }
            Division::Quotient => self.builder.ins().sdiv(x, y),
            Division::Remainder | Division::Modulus if unsigned => self.builder.ins().urem(x, y),
            Division::Remainder | Division::Modulus => self.builder.ins().srem(x, y),
        }
    }
}
