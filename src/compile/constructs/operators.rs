//! Unary and binary operators.

use super::designators::typed;
use crate::compile::context::Context;
use crate::compile::parts::TypeId;
use crate::compile::rules::BinaryCode;
use crate::pcode::Op;
use crate::source::Span;
use crate::syntax::{BinaryOp, UnaryOp};

pub(crate) fn unary(context: &mut Context, op: UnaryOp, operand: TypeId, span: Span) -> TypeId {
    let rules = context.rules;
    let (instruction, result) = match (op, operand) {
        (UnaryOp::Negate, _) if operand.is_number() => (typed(operand, [Op::NegInt, Op::NegReal]), operand),
        (UnaryOp::Plus, _) if operand.is_number() => return operand,
        (UnaryOp::ToInt, TypeId::REAL) => (Op::ToInt, TypeId::INT),
        (UnaryOp::ToReal, TypeId::INT) => (Op::ToReal, TypeId::REAL),
        (UnaryOp::ToInt, TypeId::INT) | (UnaryOp::ToReal, TypeId::REAL) if rules.idle_conversions => {
            return operand;
        }
        (UnaryOp::Not, _) if operand == rules.truth && rules.short_circuit => {
            context.control.negate(span);
            return operand;
        }
        (UnaryOp::Not, _) if operand == rules.truth => (Op::Not, operand),
        (_, TypeId::ERROR) => return TypeId::ERROR,
        _ => {
            context.report(span, |explain| explain.bad_operand(op, span, operand));
            return TypeId::ERROR;
        }
    };
    context.code.op(instruction, span);
    result
}

#[inline(always)]
fn short_circuits(context: &Context, op: BinaryOp) -> bool {
    matches!(op, BinaryOp::And | BinaryOp::Or) && context.rules.short_circuit
}

/// Comes between the code of a binary operator's operands.
#[inline(always)]
pub(crate) fn between_operands(context: &mut Context, op: BinaryOp, span: Span) {
    if short_circuits(context, op) {
        context.control.open_short_circuit(&mut context.code, op == BinaryOp::Or, span);
    } else {
        context.control.materialise(&mut context.code);
    }
}

#[inline(always)]
pub(crate) fn binary(context: &mut Context, op: BinaryOp, left: TypeId, right: TypeId, span: Span) -> TypeId {
    let Some(BinaryCode { conversion, op, result }) = context.rules.binary(op, left, right) else {
        return other_binary(context, op, left, right, span);
    };
    context.control.materialise(&mut context.code);
    if let Some(conversion) = conversion {
        context.code.op(conversion, span);
    }
    context.code.op(op, span);
    result
}

/// Short circuits, comparisons of pointers, and errors.
#[inline(never)]
fn other_binary(context: &mut Context, op: BinaryOp, left: TypeId, right: TypeId, span: Span) -> TypeId {
    let operands = [left, right];
    if short_circuits(context, op) {
        context.control.close_short_circuit(&mut context.code, op == BinaryOp::Or, span);
        if operands == [TypeId::BOOL; 2] {
            return TypeId::BOOL;
        }
    } else if matches!(op, BinaryOp::Equal | BinaryOp::NotEqual) && are_comparable_pointers(context, operands)
    {
        context.code.op(if op == BinaryOp::Equal { Op::EqInt } else { Op::NeInt }, span);
        return TypeId::BOOL;
    }
    if !operands.contains(&TypeId::ERROR) {
        context.report(span, |explain| explain.bad_operands(op, span, operands));
    }
    TypeId::ERROR
}

fn are_comparable_pointers(context: &mut Context, operands @ [left, right]: [TypeId; 2]) -> bool {
    operands.iter().all(|&ty| ty == TypeId::NULL || context.types.base(ty).is_some())
        && (operands.contains(&TypeId::NULL) || context.relations.equivalent(&context.types, left, right))
}
