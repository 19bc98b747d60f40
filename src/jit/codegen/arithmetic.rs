//! Operations on integers and reals.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{self as clif, InstBuilder};

use super::Codegen;
use crate::jit::ir::{Class, Kind, Site, Value};
use crate::pcode::Op;

impl Codegen<'_> {
    pub(super) fn unary(&mut self, op: Op, operand: Value, site: Site) -> clif::Value {
        let x = self.operand(op, operand);
        let ins = self.builder.ins();
        match op {
            Op::NegInt => ins.ineg(x),
            Op::NegReal => ins.fneg(x),
            Op::ToReal => ins.fcvt_from_sint(F64, x),
            Op::Not => {
                let is_zero = ins.icmp_imm_s(IntCC::Equal, x, 0);
                self.builder.ins().uextend(I64, is_zero)
            }
            Op::ToInt => {
                const LEAST: f64 = i64::MIN as f64;
                for (holds, bound) in [(FloatCC::GreaterThanOrEqual, LEAST), (FloatCC::LessThan, -LEAST)] {
                    let bound = self.real(bound.to_bits());
                    let fits = self.builder.ins().fcmp(holds, x, bound);
                    self.require(fits, site, Some(operand));
                }
                self.builder.ins().fcvt_to_sint_sat(I64, x)
            }
            _ => unreachable!("{op:?} is no unary operation"),
        }
    }

    pub(super) fn binary(&mut self, op: Op, left: Value, right: Value, site: Site) -> clif::Value {
        let (mut x, y) = (self.operand(op, left), self.operand(op, right));
        // Whether a remainder is 0 does not depend on its sign, so the low bits tell.
        if let (Op::EqInt | Op::NeInt, Kind::Int(0)) = (op, &self.graph.nodes[right].kind)
            && let Kind::Binary(Op::Rem | Op::Mod, dividend, divisor) = self.graph.nodes[left].kind
            && let Some(power) = self.graph.power_of_two(divisor)
        {
            let dividend = self.int(dividend);
            x = self.builder.ins().band_imm_s(dividend, power - 1);
        }
        let ins = self.builder.ins();
        let truth = match op {
            Op::AddInt => return ins.iadd(x, y),
            Op::SubInt => return ins.isub(x, y),
            Op::MulInt => return ins.imul(x, y),
            Op::DivInt | Op::Rem | Op::Mod => return self.divide(op, left, right, site),
            Op::AddReal => return ins.fadd(x, y),
            Op::SubReal => return ins.fsub(x, y),
            Op::MulReal => return ins.fmul(x, y),
            Op::DivReal => {
                if !matches!(self.graph.nodes[right].kind, Kind::Real(bits) if f64::from_bits(bits) != 0.0) {
                    // Without its sign, a zero has no bit set.
                    let bits = self.int(right);
                    let magnitude = self.builder.ins().iadd(bits, bits);
                    self.require(magnitude, site, None);
                }
                return self.builder.ins().fdiv(x, y);
            }
            Op::EqInt => ins.icmp(IntCC::Equal, x, y),
            Op::NeInt => ins.icmp(IntCC::NotEqual, x, y),
            Op::LtInt => ins.icmp(IntCC::SignedLessThan, x, y),
            Op::LeInt => ins.icmp(IntCC::SignedLessThanOrEqual, x, y),
            Op::GtInt => ins.icmp(IntCC::SignedGreaterThan, x, y),
            Op::GeInt => ins.icmp(IntCC::SignedGreaterThanOrEqual, x, y),
            Op::EqReal => ins.fcmp(FloatCC::Equal, x, y),
            Op::NeReal => ins.fcmp(FloatCC::NotEqual, x, y),
            Op::LtReal => ins.fcmp(FloatCC::LessThan, x, y),
            Op::LeReal => ins.fcmp(FloatCC::LessThanOrEqual, x, y),
            Op::GtReal => ins.fcmp(FloatCC::GreaterThan, x, y),
            Op::GeReal => ins.fcmp(FloatCC::GreaterThanOrEqual, x, y),
            Op::And => {
                let [x, y] = [x, y].map(|value| self.builder.ins().icmp_imm_s(IntCC::NotEqual, value, 0));
                self.builder.ins().band(x, y)
            }
            Op::Or => {
                let either = ins.bor(x, y);
                self.builder.ins().icmp_imm_s(IntCC::NotEqual, either, 0)
            }
            _ => unreachable!("{op:?} is no binary operation"),
        };
        self.builder.ins().uextend(I64, truth)
    }

    fn operand(&mut self, op: Op, value: Value) -> clif::Value {
        self.typed(value, Class::of(op.describe().pops[0]).ty())
    }

    fn divide(&mut self, op: Op, left: Value, right: Value, site: Site) -> clif::Value {
        let (x, y) = (self.int(left), self.int(right));
        let (dividends, divisors) = (self.ranges[left], self.ranges[right]);
        if op == Op::Mod && divisors.least <= 0 {
            let positive = self.builder.ins().icmp_imm_s(IntCC::SignedGreaterThan, y, 0);
            self.require(positive, site, Some(right));
        } else if divisors.contains(0) {
            self.require(y, site, None);
        }
        let unsigned = dividends.least >= 0 && (op == Op::Mod || divisors.least >= 0);
        match op {
            Op::DivInt if unsigned => self.builder.ins().udiv(x, y),
            // `sdiv` traps on the least integer over -1. `srem` does not.
            Op::DivInt if divisors.contains(-1) && dividends.contains(i64::MIN) => {
                let ordinary = self.builder.ins().icmp_imm_s(IntCC::NotEqual, y, -1);
                self.either(ordinary, |this| this.builder.ins().sdiv(x, y), |this| this.builder.ins().ineg(x))
            }
            Op::DivInt => self.builder.ins().sdiv(x, y),
            _ if unsigned => self.builder.ins().urem(x, y),
            _ => self.builder.ins().srem(x, y),
        }
    }

    pub(super) fn check_index(&mut self, index: Value, low: i64, high: i64, site: Site) {
        let (x, known) = (self.int(index), self.ranges[index]);
        let ins = self.builder.ins();
        let within = match (known.least >= low, known.most <= high) {
            _ if high < low => ins.iconst(I64, 0),
            (true, true) => return,
            (true, false) => ins.icmp_imm_s(IntCC::SignedLessThanOrEqual, x, high),
            (false, true) => ins.icmp_imm_s(IntCC::SignedGreaterThanOrEqual, x, low),
            (false, false) => {
                let offset = ins.iadd_imm_s(x, low.wrapping_neg());
                self.builder.ins().icmp_imm_s(IntCC::UnsignedLessThanOrEqual, offset, high.wrapping_sub(low))
            }
        };
        self.require(within, site, Some(index));
    }
}
