//! Assignment, input, output, the heap, and conditions.
//!
//! Where the language's effects yield a value, the first three leave it on the stack. They give its type either way.

use super::designators::{self, Designator, Storage, typed};
use crate::compile::context::Context;
use crate::compile::parts::{Assignability, TypeId, Widening, WideningOperands};
use crate::messages::compile::Needed;
use crate::pcode::Op;
use crate::source::Span;

/// Comes between the code of an assignment's target and that of its value.
#[inline(always)]
pub(crate) fn prepare_target(context: &mut Context, target: &mut Designator) {
    if context.types.is_aggregate(target.ty) {
        *target = designators::addressed(context, *target);
    }
}

#[inline(always)]
pub(crate) fn assign(context: &mut Context, target: Designator, value: TypeId, operator: Span) -> TypeId {
    context.control.materialise(&mut context.code);
    if value == target.ty && value.is_basic() {
        store_or_keep(context, target, operator)
    } else {
        assign_checked(context, target, value, operator)
    }
}

#[inline(never)]
fn assign_checked(context: &mut Context, mut target: Designator, value: TypeId, operator: Span) -> TypeId {
    let fit = context.relations.fit(&context.types, value, target.ty);
    if fit == Assignability::Not {
        context.report(operator, |explain| explain.bad_assignment(operator, value, target.ty));
    }
    if fit == Assignability::Not || value == TypeId::ERROR {
        target.ty = TypeId::ERROR;
    }
    if !context.types.is_aggregate(target.ty) {
        if fit == Assignability::Widened {
            context.code.op(Op::ToReal, operator);
        }
        return store_or_keep(context, target, operator);
    }
    if fit == Assignability::Widened {
        let widening = Widening { value, target: target.ty, operands: WideningOperands::TargetThenValue };
        context.widenings.call(widening, &mut context.frames, &mut context.code, operator);
    } else {
        context.code.op_with(Op::Copy, context.types[target.ty].cells, operator);
    }
    target.ty
}

#[inline(always)]
fn store_or_keep(context: &mut Context, target: Designator, span: Span) -> TypeId {
    if !context.rules.effects_yield {
        designators::store(context, target, span);
    } else if let Storage::Frame { cell, .. } = target.storage {
        // A language whose effects yield has only plain variables, so any other target is an error.
        context.code.op_with(typed(target.ty, [Op::KeepInt, Op::KeepReal]), cell, span);
    }
    target.ty
}

pub(crate) fn read(context: &mut Context, target: Designator, operand: Span, keyword: Span) -> TypeId {
    transfer(context, target.ty, [Op::ReadInt, Op::ReadReal, Op::ReadBool], operand, keyword);
    store_or_keep(context, target, keyword)
}

pub(crate) fn write(context: &mut Context, value: TypeId, operand: Span, keyword: Span) -> TypeId {
    context.control.materialise(&mut context.code);
    if context.rules.effects_yield {
        context.code.op(Op::Dup, keyword);
    }
    transfer(context, value, [Op::WriteInt, Op::WriteReal, Op::WriteBool], operand, keyword);
    value
}

/// Reads or writes with the instruction for a basic type.
fn transfer(
    context: &mut Context,
    ty: TypeId,
    [for_int, for_real, for_bool]: [Op; 3],
    operand: Span,
    keyword: Span,
) {
    let op = match ty {
        TypeId::INT => for_int,
        TypeId::REAL => for_real,
        TypeId::BOOL => for_bool,
        TypeId::ERROR => return,
        _ => {
            return context.report(operand, |explain| {
                explain.bad_keyword_operand(keyword, Needed::NumberOrBoolean, operand, ty)
            });
        }
    };
    context.code.op(op, keyword);
}

/// Drops the value of an expression statement.
#[inline(always)]
pub(crate) fn discard(context: &mut Context, span: Span) {
    context.control.materialise(&mut context.code);
    context.code.op(Op::Pop, span);
}

pub(crate) fn allocate(context: &mut Context, pointer: Designator, operand: Span, keyword: Span) {
    if let Some(cells) = object_size(context, pointer.ty, operand, keyword) {
        context.code.op_with(Op::New, cells, keyword);
        designators::store(context, pointer, keyword);
    }
}

pub(crate) fn delete(context: &mut Context, pointer: Designator, operand: Span, keyword: Span) {
    if let Some(cells) = object_size(context, pointer.ty, operand, keyword) {
        designators::load(context, pointer);
        context.code.op_with(Op::Delete, cells, keyword);
    }
}

/// The size of what a type points to. If it is no pointer, reports that.
fn object_size(context: &mut Context, pointer: TypeId, operand: Span, keyword: Span) -> Option<u32> {
    let base = context.types.base(pointer);
    if base.is_none() && pointer != TypeId::ERROR {
        context.report(operand, |explain| {
            explain.bad_keyword_operand(keyword, Needed::Pointer, operand, pointer)
        });
    }
    Some(context.types[base?].cells)
}

/// Makes a condition the guard of the current case.
pub(crate) fn guard(context: &mut Context, ty: TypeId, condition: Span) {
    if !matches!(ty, TypeId::BOOL | TypeId::ERROR) {
        context.report(condition, |explain| explain.bad_condition(condition, ty));
    }
    context.control.guard(&mut context.code, condition);
}
