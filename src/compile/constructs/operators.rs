//! Unary and binary operators.

use crate::compile::context::Context;
use crate::compile::parts::TypeId;
use crate::compile::rules::BinaryCode;
use crate::pcode::Op;
use crate::source::Span;
use crate::syntax::{BinaryOp, UnaryOp};

pub(crate) fn unary(context: &mut Context, op: UnaryOp, operand: TypeId, span: Span) -> TypeId {
    if let Some((instruction, result)) = operand.basic().and_then(|operand| context.rules.unary(op, operand))
    {
        if let Some(instruction) = instruction {
            context.code.fusible_op(instruction, span);
        }
        return TypeId::of_basic(result);
    }
    if op == UnaryOp::Not && operand == TypeId::of_basic(context.rules.truth) {
        context.control.negate(span);
        return operand;
    }
    if operand != TypeId::ERROR {
        context.report(span, |explain| explain.bad_operand(op, span, operand));
    }
    TypeId::ERROR
}

/// Comes between the code of a binary operator's operands.
#[inline(always)]
pub(crate) fn between_operands(context: &mut Context, op: BinaryOp, span: Span) {
    if context.rules.short_circuits(op) {
        context.control.open_short_circuit(&mut context.code, op == BinaryOp::Or, span);
    } else {
        context.control.materialise(&mut context.code);
    }
}

#[inline(always)]
pub(crate) fn binary(context: &mut Context, op: BinaryOp, left: TypeId, right: TypeId, span: Span) -> TypeId {
    let code =
        left.basic().zip(right.basic()).and_then(|(left, right)| context.rules.binary(op, left, right));
    let Some(&BinaryCode { conversion, op, result }) = code else {
        return other_binary(context, op, left, right, span);
    };
    context.control.materialise(&mut context.code);
    if let Some(conversion) = conversion {
        context.code.fusible_op(conversion, span);
    }
    context.code.fusible_op(op, span);
    TypeId::of_basic(result)
}

/// Short circuits, comparisons of pointers, and errors.
#[inline(never)]
fn other_binary(context: &mut Context, op: BinaryOp, left: TypeId, right: TypeId, span: Span) -> TypeId {
    let operands = [left, right];
    if context.rules.short_circuits(op) {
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
