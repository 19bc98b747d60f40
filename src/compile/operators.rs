//! Unary and binary operators.

use super::places::typed;
use super::rules::Binary;
use super::translator::Translator;
use super::types::TypeId;
use crate::pcode::Op;
use crate::source::Span;
use crate::syntax::{BinaryOp, UnaryOp};

impl Translator<'_> {
    pub(super) fn unary(&mut self, op: UnaryOp, span: Span) {
        let operand = self.pop_type();
        let is_number = operand <= TypeId::REAL;
        let converts = |from| operand == from || is_number && self.rules.idle_conversions;
        let (instruction, result) = match op {
            UnaryOp::Negate if is_number => (Some(typed(operand, [Op::NegInt, Op::NegReal])), operand),
            UnaryOp::Plus if is_number => (None, operand),
            UnaryOp::ToInt if converts(TypeId::REAL) => {
                ((operand == TypeId::REAL).then_some(Op::ToInt), TypeId::INT)
            }
            UnaryOp::ToReal if converts(TypeId::INT) => {
                ((operand == TypeId::INT).then_some(Op::ToReal), TypeId::REAL)
            }
            UnaryOp::Not if operand == self.rules.truth && self.rules.short_circuit => {
                self.negate_test(span);
                (None, operand)
            }
            UnaryOp::Not if operand == self.rules.truth => (Some(Op::Not), operand),
            _ => {
                if operand != TypeId::ERROR {
                    self.report(span, |this| this.bad_operand(op, span, operand));
                }
                (None, TypeId::ERROR)
            }
        };
        if let Some(instruction) = instruction {
            self.code.op(instruction, span);
        }
        self.values.push(result);
    }

    #[inline(always)]
    fn short_circuits(&self, op: BinaryOp) -> bool {
        self.rules.short_circuit && matches!(op, BinaryOp::And | BinaryOp::Or)
    }

    #[inline(always)]
    pub(super) fn infix(&mut self, op: BinaryOp, span: Span) {
        if self.short_circuits(op) {
            self.open_short_circuit(op == BinaryOp::Or, span);
        } else {
            self.settle_test();
        }
    }

    #[inline(always)]
    pub(super) fn binary(&mut self, op: BinaryOp, span: Span) {
        let [.., left, right] = self.values[..] else { unreachable!("operands come before their operator") };
        let left_at = self.values.len() - 2;
        self.values.truncate(left_at + 1);
        self.values[left_at] = match self.rules.binary(op, left, right) {
            Some(Binary { conversion, op, result }) => {
                self.settle_test();
                if let Some(conversion) = conversion {
                    self.code.op(conversion, span);
                }
                self.code.op(op, span);
                result
            }
            None => self.other_binary(op, [left, right], span),
        };
    }

    /// Short circuits, comparisons of pointers, and errors.
    #[inline(never)]
    fn other_binary(&mut self, op: BinaryOp, operands: [TypeId; 2], span: Span) -> TypeId {
        if self.short_circuits(op) {
            self.close_short_circuit(op == BinaryOp::Or, span);
            if operands == [TypeId::BOOL; 2] {
                return TypeId::BOOL;
            }
        } else if matches!(op, BinaryOp::Equal | BinaryOp::NotEqual) && self.are_comparable_pointers(operands)
        {
            self.code.op(if op == BinaryOp::Equal { Op::EqInt } else { Op::NeInt }, span);
            return TypeId::BOOL;
        }
        if !operands.contains(&TypeId::ERROR) {
            self.report(span, |this| this.bad_operands(op, span, operands));
        }
        TypeId::ERROR
    }

    fn are_comparable_pointers(&mut self, operands @ [left, right]: [TypeId; 2]) -> bool {
        operands.iter().all(|&ty| ty == TypeId::NULL || self.types.base(ty).is_some())
            && (operands.contains(&TypeId::NULL) || self.relations.equivalent(&self.types, left, right))
    }
}
