//! Checks of indexes, ranges and overflow.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I16, I32, I64};
use cranelift_codegen::ir::{self as clif, InstBuilder};

use super::Codegen;
use crate::jit::ir::*;

impl Codegen<'_> {
    pub(super) fn check_index(&mut self, index: Value, bounds: Bounds, site: Site) {
        if let Some(is_within) = self.test_bounds(index, bounds) {
            self.require(is_within, site, Some(index));
        }
    }

    /// The second bounds lie within the first.
    pub(super) fn check_twice(
        &mut self,
        value: Value,
        [(wide, first), (narrow, later)]: [(Bounds, Site); 2],
    ) {
        let Some(is_within) = self.test_bounds(value, narrow) else { return };
        self.unless(is_within, |this| {
            this.check_index(value, wide, first);
            let culprit = this.int(value);
            this.fail(later, Some(culprit));
        });
    }

    pub(super) fn is_within(&mut self, tested: Value, bounds: Bounds) -> clif::Value {
        match self.test_bounds(tested, bounds) {
            Some(is_within) => self.builder.ins().uextend(I64, is_within),
            None => self.constant(1),
        }
    }

    /// Whether a value is within bounds, unless it is known to be.
    fn test_bounds(&mut self, tested: Value, Bounds { low, high }: Bounds) -> Option<clif::Value> {
        let (x, known) = (self.int(tested), self.ranges[tested]);
        let ins = self.builder.ins();
        Some(match (known.least >= low, known.most <= high) {
            _ if high < low => ins.iconst(I8, 0),
            (true, true) => return None,
            (true, false) => ins.icmp_imm_s(IntCC::SignedLessThanOrEqual, x, high),
            (false, true) => ins.icmp_imm_s(IntCC::SignedGreaterThanOrEqual, x, low),
            // Extending the sign needs no constant of more than 32 bits.
            (false, false) if (low, high) == (i32::MIN.into(), i32::MAX.into()) => {
                let extended = self.sign_extend(x, 32);
                self.builder.ins().icmp(IntCC::Equal, extended, x)
            }
            (false, false) => {
                let offset = ins.iadd_imm_s(x, low.wrapping_neg());
                self.builder.ins().icmp_imm_s(IntCC::UnsignedLessThanOrEqual, offset, high.wrapping_sub(low))
            }
        })
    }

    pub(super) fn sign_extend(&mut self, x: clif::Value, bits: u8) -> clif::Value {
        if let Some(ty) = [I8, I16, I32].into_iter().find(|ty| ty.bits() == u32::from(bits)) {
            let low_bits = self.builder.ins().ireduce(ty, x);
            return self.builder.ins().sextend(I64, low_bits);
        }
        let unused = i64::from(64 - bits);
        let shifted = self.builder.ins().ishl_imm_u(x, unused);
        self.builder.ins().sshr_imm_u(shifted, unused)
    }

    pub(super) fn check_below(&mut self, index: Value, limit: Value, culprits: Culprits, site: Site) {
        let [index, limit] = [index, limit].map(|operand| self.int(operand));
        let is_below = self.builder.ins().icmp(IntCC::UnsignedLessThan, index, limit);
        self.require_of(is_below, site, culprits);
    }

    pub(super) fn checked(
        &mut self,
        op: BinaryOp,
        signedness: Signedness,
        operands: [Value; 2],
        site: Site,
    ) -> clif::Value {
        use {BinaryOp::*, Signedness::*};
        let [x, y] = operands.map(|operand| self.int(operand));
        let is_natural = self.ranges[operands[1]].least >= 0;
        let ins = self.builder.ins();
        // A comparison joins its branch, which Cranelift's flag of overflow does not.
        let (result, holds) = match (op, signedness) {
            (AddInt, Signed) if is_natural => (ins.iadd(x, y), IntCC::SignedGreaterThanOrEqual),
            (SubInt, Signed) if is_natural => (ins.isub(x, y), IntCC::SignedLessThanOrEqual),
            (AddInt, Unsigned) => (ins.iadd(x, y), IntCC::UnsignedGreaterThanOrEqual),
            (SubInt, Unsigned) => (ins.isub(x, y), IntCC::UnsignedLessThanOrEqual),
            (Divide(_), _) => return self.checked_quotient(operands, site),
            _ => {
                let (result, overflows) = match (op, signedness) {
                    (AddInt, _) => ins.sadd_overflow(x, y),
                    (SubInt, _) => ins.ssub_overflow(x, y),
                    (_, Signed) => ins.smul_overflow(x, y),
                    (_, Unsigned) => ins.umul_overflow(x, y),
                };
                let fits = self.builder.ins().icmp_imm_s(IntCC::Equal, overflows, 0);
                self.require_of(fits, site, operands);
                return result;
            }
        };
        let fits = self.builder.ins().icmp(holds, result, x);
        self.require_of(fits, site, operands);
        result
    }

    fn checked_quotient(&mut self, operands: [Value; 2], site: Site) -> clif::Value {
        let [x, y] = operands.map(|operand| self.int(operand));
        let next = self.builder.ins().iadd_imm_s(y, 1);
        let is_ordinary = self.builder.ins().icmp_imm_s(IntCC::UnsignedGreaterThan, next, 1);
        let by_zero_or_minus_one = |this: &mut Self| {
            this.require_of(y, site, operands);
            let fits = this.builder.ins().icmp_imm_s(IntCC::NotEqual, x, i64::MIN);
            this.require_of(fits, site, operands);
            this.builder.ins().ineg(x)
        };
        self.either(is_ordinary, |this| this.builder.ins().sdiv(x, y), by_zero_or_minus_one)
    }
}
