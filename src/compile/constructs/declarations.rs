//! Declarations of types, variables, parameters and subprograms, and the start and end of a body.

use crate::compile::context::Context;
use crate::compile::parts::{Declaration, Entity, Parameter, TooLarge, TypeId};
use crate::messages::compile::CompileError;
use crate::pcode::{Address, MAX_LEVEL, Op, Param};
use crate::source::{Mistake, Span};
use crate::syntax::Symbol;

pub(crate) fn declare_type(context: &mut Context, name: Symbol, span: Span, ty: TypeId) {
    context.types.set_name(ty, span);
    let level = context.frames.level();
    declare(context, Declaration { name, span, entity: Entity::Type, ty, address: 0, level });
}

pub(crate) fn declare_variable(context: &mut Context, name: Symbol, span: Span, ty: TypeId) {
    // An aggregate gets another address once the scalars are all known.
    let (address, level) = (context.frames.next_scalar(), context.frames.level());
    if let Some(index) =
        declare(context, Declaration { name, span, entity: Entity::Variable, ty, address, level })
    {
        reserve(context, index);
    }
}

pub(crate) fn declare_parameter(context: &mut Context, name: Symbol, parameter: Parameter) {
    let Parameter { span, ty, by_reference } = parameter;
    let is_copied = !by_reference && context.types.is_aggregate(ty);
    let param = match ty {
        _ if by_reference || is_copied => Param::Reference { extent: context.types[ty].cells },
        TypeId::REAL => Param::Real,
        _ => Param::Int,
    };
    let address = context.frames.add_parameter(parameter, param).unwrap_or_else(|TooLarge| {
        context.report(span, |_| Mistake::new(span, CompileError::VariableTooLarge));
        0
    });
    let entity = if by_reference { Entity::ReferenceParameter } else { Entity::ValueParameter };
    let level = context.frames.level();
    if let Some(index) = declare(context, Declaration { name, span, entity, ty, address, level })
        && is_copied
    {
        reserve(context, index);
        context.frames.add_copy(index, address);
    }
}

/// Gives the declaration's index, unless it repeats a name.
#[inline(always)]
fn declare(context: &mut Context, declaration: Declaration) -> Option<usize> {
    let (declared, span) = (context.scopes.declare(declaration), declaration.span);
    if let Err(earlier) = declared {
        context.report(span, |explain| explain.duplicate(CompileError::DuplicateName, span, earlier));
    }
    declared.ok()
}

/// Finds room in the frame for a declared variable.
#[inline]
fn reserve(context: &mut Context, index: usize) {
    let Declaration { ty, span, .. } = context.scopes.declarations()[index];
    let reserved = if context.types.is_aggregate(ty) {
        context.frames.add_aggregate(index, context.types[ty].cells)
    } else {
        context.frames.add_scalar().map(drop)
    };
    if reserved.is_err() {
        context.report(span, |_| Mistake::new(span, CompileError::VariableTooLarge));
        context.scopes.discard_type(index);
    }
}

/// Runs when no more variables can come.
fn place_aggregates(context: &mut Context) {
    context.frames.place_aggregates(|index, cell| context.scopes.set_address(index, cell));
}

/// Declares a subprogram, and opens its frame and its scope.
pub(crate) fn open_subprogram(context: &mut Context, name: Symbol, span: Span) {
    place_aggregates(context);
    let level = context.frames.level();
    if level == u32::from(MAX_LEVEL) {
        context.report(span, |_| Mistake::new(span, CompileError::SubprogramsTooDeep(MAX_LEVEL)));
    }
    let address = context.frames.open();
    let declaration =
        Declaration { name, span, entity: Entity::Subprogram, ty: TypeId::ERROR, address, level };
    declare(context, declaration);
    context.scopes.open(Declaration { level: level + 1, ..declaration });
}

/// Starts the code of the innermost subprogram, or of the main program.
pub(crate) fn open_body(context: &mut Context) {
    place_aggregates(context);
    for (index, argument) in context.frames.start_code(context.code.label()) {
        let Declaration { address, ty, span, .. } = context.scopes.declarations()[index];
        let cells = context.types[ty].cells;
        context.code.instruction(Op::AddressLocal, &[address.into(), cells.into()], span);
        context.code.op_with(Op::Reference, argument, span);
        context.code.op_with(Op::Copy, cells, span);
    }
}

/// Ends the code, the frame and the scope of the innermost subprogram, or of the main program.
pub(crate) fn close_body(context: &mut Context, span: Span) {
    if context.rules.lists_variables {
        list_variables(context);
    }
    context.code.op(if context.frames.level() > 0 { Op::Return } else { Op::Stop }, span);
    close_scope(context);
}

fn close_scope(context: &mut Context) {
    let procedure = context.frames.close(context.code.label());
    context.scopes.close(procedure);
}

fn list_variables(context: &mut Context) {
    for variable in context.scopes.declarations() {
        let op = if variable.ty == TypeId::REAL { Op::ListReal } else { Op::ListBool };
        let text = context.code.add_text(variable.span.of(context.text));
        context.code.instruction(op, &[variable.address.into(), text.into()], variable.span);
    }
}

/// Ends a program that was parsed whole.
pub(crate) fn finish_program(context: &mut Context) {
    context.widenings.write(&context.types, &mut context.relations, &mut context.frames, &mut context.code);
    if context.code.size() > Address::MAX as usize {
        let span = context.last_statement();
        context.report(span, |_| Mistake::new(span, CompileError::CodeTooLarge));
    }
    context.errors.confirm();
}

/// Ends the scopes that a syntax error left open, so that their declarations are known too.
pub(crate) fn abandon_program(context: &mut Context) {
    while context.frames.is_open() {
        place_aggregates(context);
        close_scope(context);
    }
}
