//! Designators: where a value is, and the code that loads it, stores it or takes its address.

use std::hint::select_unpredictable;

use crate::compile::context::Context;
use crate::compile::parts::{Declaration, Entity, NameKind, TypeId, TypeStructure};
use crate::messages::compile::Needed;
use crate::pcode::{MAX_LEVEL, Op};
use crate::source::Span;
use crate::syntax::Symbol;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Designator {
    pub ty: TypeId,
    pub storage: Storage,
    /// The name that the designator starts with.
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Storage {
    /// Known now, so no code has been emitted for it, and the engines may keep it in a register.
    Frame { level: u32, cell: u32 },
    /// Its address is on the machine's stack.
    Addressed,
}

/// The instructions of one kind of access, each for an integer and for a real.
struct AccessOps {
    local: [Op; 2],
    global: [Op; 2],
    outer: [Op; 2],
    indirect: [Op; 2],
}

const LOAD: AccessOps = AccessOps {
    local: [Op::LoadInt, Op::LoadReal],
    global: [Op::LoadGlobalInt, Op::LoadGlobalReal],
    outer: [Op::LoadOuterInt, Op::LoadOuterReal],
    indirect: [Op::LoadIndirectInt, Op::LoadIndirectReal],
};

const STORE: AccessOps = AccessOps {
    local: [Op::StoreInt, Op::StoreReal],
    global: [Op::StoreGlobalInt, Op::StoreGlobalReal],
    outer: [Op::StoreOuterInt, Op::StoreOuterReal],
    indirect: [Op::StoreIndirectInt, Op::StoreIndirectReal],
};

/// The one of an integer's and a real's instruction that suits a type.
#[inline(always)]
pub(super) fn typed(ty: TypeId, [for_int, for_real]: [Op; 2]) -> Op {
    select_unpredictable(ty == TypeId::REAL, for_real, for_int)
}

/// A deeper level has been reported, and must only be encodable.
fn level_operand(level: u32) -> i64 {
    level.min(MAX_LEVEL.into()).into()
}

/// Pushes the value of a name.
pub(crate) fn variable_value(context: &mut Context, name: Symbol, span: Span) -> TypeId {
    let designator = variable(context, name, span);
    value(context, designator)
}

/// The designator that a name is.
#[inline(always)]
pub(crate) fn variable(context: &mut Context, name: Symbol, span: Span) -> Designator {
    let (ty, storage) = match context.look_up(name, span, NameKind::Variable) {
        Some(Declaration { entity: Entity::ReferenceParameter, ty, address, level, .. }) => {
            push_reference(context, level, address, span);
            (ty, Storage::Addressed)
        }
        Some(Declaration { ty, address, level, .. }) => (ty, Storage::Frame { level, cell: address }),
        None => (TypeId::ERROR, Storage::Addressed),
    };
    Designator { ty, storage, span }
}

/// The designator of a variable whose code, if it needs any, has been emitted in a plain stretch.
pub(crate) fn plain_target(context: &Context, name: Symbol, span: Span) -> Designator {
    let &Declaration { entity, ty, address, level, .. } =
        context.scopes.find(name).expect("a plain target is declared");
    let storage = if entity == Entity::ReferenceParameter {
        Storage::Addressed
    } else {
        Storage::Frame { level, cell: address }
    };
    Designator { ty, storage, span }
}

/// The designator of an array that has been [`addressed`] in a plain stretch.
pub(crate) fn plain_array(context: &Context, name: Symbol, span: Span) -> Designator {
    Designator { storage: Storage::Addressed, ..plain_target(context, name, span) }
}

#[inline(never)]
fn push_reference(context: &mut Context, level: u32, cell: u32, span: Span) {
    if level == context.frames.level() {
        context.code.op_with(Op::Reference, cell, span);
    } else {
        context.code.instruction(Op::ReferenceOuter, &[level_operand(level), cell.into()], span);
    }
}

/// Pushes a designator's value. That of an array or struct is its address.
#[inline]
pub(crate) fn value(context: &mut Context, designator: Designator) -> TypeId {
    if context.types.is_aggregate(designator.ty) {
        addressed(context, designator);
    } else {
        load(context, designator);
    }
    designator.ty
}

#[inline]
pub(super) fn load(context: &mut Context, designator: Designator) {
    access(context, designator, &LOAD, designator.span);
}

#[inline(always)]
pub(super) fn store(context: &mut Context, designator: Designator, span: Span) {
    access(context, designator, &STORE, span);
}

#[inline(always)]
fn access(context: &mut Context, Designator { ty, storage, .. }: Designator, ops: &AccessOps, span: Span) {
    let (ops, cell) = match storage {
        Storage::Frame { level, cell } if level == context.frames.level() => (ops.local, cell),
        Storage::Frame { level: 0, cell } => (ops.global, cell),
        Storage::Frame { level, cell } => {
            return access_outer(context, typed(ty, ops.outer), level, cell, span);
        }
        Storage::Addressed => (ops.indirect, 0),
    };
    context.code.op_with(typed(ty, ops), cell, span);
}

#[inline(never)]
fn access_outer(context: &mut Context, op: Op, level: u32, cell: u32, span: Span) {
    context.code.instruction(op, &[level_operand(level), cell.into()], span);
}

/// Puts a designator's address on the stack, unless it is there. This must come before the code of an index.
pub(crate) fn addressed(context: &mut Context, designator: Designator) -> Designator {
    let Designator { ty, storage: Storage::Frame { level, cell }, span } = designator else {
        return designator;
    };
    let operands = [level_operand(level), cell.into(), context.types[ty].cells.into()];
    match level {
        _ if level == context.frames.level() => {
            context.code.instruction(Op::AddressLocal, &operands[1..], span)
        }
        0 => context.code.instruction(Op::AddressGlobal, &operands[1..], span),
        _ => context.code.instruction(Op::AddressOuter, &operands, span),
    }
    Designator { storage: Storage::Addressed, ..designator }
}

/// An element of an [`addressed`] array, after the code of its index.
pub(crate) fn element(
    context: &mut Context,
    array: Designator,
    index: TypeId,
    index_span: Span,
    bracket: Span,
) -> Designator {
    context.control.materialise(&mut context.code);
    let mut ty = TypeId::ERROR;
    if let TypeStructure::Array { low, high, element } = context.types[array.ty].structure {
        context.code.instruction(Op::Index, &[low, high, context.types[element].cells.into()], bracket);
        ty = element;
    } else if array.ty != TypeId::ERROR {
        context.report(bracket, |explain| explain.bad_suffix(bracket, Needed::Array, array.ty));
    }
    if index != TypeId::INT {
        ty = TypeId::ERROR;
        if index != TypeId::ERROR {
            context.report(index_span, |explain| explain.bad_index(index_span, index));
        }
    }
    Designator { ty, ..array }
}

pub(crate) fn field(
    context: &mut Context,
    whole: Designator,
    name: Symbol,
    name_span: Span,
    dot: Span,
) -> Designator {
    let Some(field) = context.types.field(whole.ty, name) else {
        if matches!(context.types[whole.ty].structure, TypeStructure::Struct(_)) {
            context.report(name_span, |explain| explain.unknown_field(name_span, whole.ty));
        } else if whole.ty != TypeId::ERROR {
            context.report(dot, |explain| explain.bad_suffix(dot, Needed::Struct, whole.ty));
        }
        return Designator { ty: TypeId::ERROR, ..whole };
    };
    let mut storage = whole.storage;
    match &mut storage {
        Storage::Frame { cell, .. } => *cell += field.offset,
        Storage::Addressed if field.offset == 0 => {}
        Storage::Addressed => context.code.op_with(Op::Field, field.offset, dot),
    }
    Designator { ty: field.ty, storage, span: whole.span }
}

/// What a pointer points to.
pub(crate) fn follow(context: &mut Context, pointer: Designator, operator: Span) -> Designator {
    let base = context.types.base(pointer.ty);
    if let Some(base) = base {
        load(context, pointer);
        context.code.op_with(Op::Deref, context.types[base].cells, operator);
    } else if pointer.ty != TypeId::ERROR {
        context.report(operator, |explain| explain.bad_suffix(operator, Needed::Pointer, pointer.ty));
    }
    Designator { ty: base.unwrap_or(TypeId::ERROR), storage: Storage::Addressed, span: pointer.span }
}
