//! Types as programs write them: names, pointers, arrays and structs.

use rustc_hash::FxHashMap;

use crate::compile::context::Context;
use crate::compile::parts::{Field, NameKind, TooLarge, TypeId, TypeStructure};
use crate::messages::compile::CompileError;
use crate::source::{Mistake, Span};
use crate::syntax::{Bounds, Symbol};

pub(crate) fn named(context: &mut Context, name: Symbol, span: Span) -> TypeId {
    context.look_up(name, span, NameKind::Type).map_or(TypeId::ERROR, |found| found.ty)
}

pub(crate) fn pointer(context: &mut Context, base: TypeId, span: Span) -> TypeId {
    add(context, TypeStructure::Pointer(base), span)
}

/// There are no bounds if one of them has been refused.
pub(crate) fn array(context: &mut Context, bounds: Option<Bounds>, element: TypeId, span: Span) -> TypeId {
    match bounds {
        Some(Bounds { low, high, low_span: Some(low_span) }) if low > high => {
            context.report(low_span, |_| Mistake::new(low_span, CompileError::ReversedBounds { low, high }));
            TypeId::ERROR
        }
        Some(Bounds { low, high, .. }) => add(context, TypeStructure::Array { low, high, element }, span),
        None => TypeId::ERROR,
    }
}

pub(crate) fn structure(context: &mut Context, fields: &[Field], span: Span) -> TypeId {
    let mut repeated = Vec::new();
    let structure = context.types.add_fields(fields, |later, earlier| repeated.push((later, earlier)));
    for (later, earlier) in repeated {
        context.report(later, |explain| explain.duplicate(CompileError::DuplicateField, later, earlier));
    }
    add(context, structure, span)
}

fn add(context: &mut Context, structure: TypeStructure, span: Span) -> TypeId {
    context.types.add(structure, span).unwrap_or_else(|TooLarge| {
        context.report(span, |_| Mistake::new(span, CompileError::TypeTooLarge));
        TypeId::ERROR
    })
}

/// A section of type declarations, whose pointers may name the types that it declares later.
#[derive(Debug)]
pub(crate) struct TypeSection {
    first_type: TypeId,
    first_declaration: usize,
    /// The names that are looked up when the section ends, and what stands for each until then.
    forwards: Vec<(Symbol, Span, TypeId)>,
}

impl TypeSection {
    pub fn open(context: &Context) -> Self {
        let first_declaration = context.scopes.declarations().len();
        Self { first_type: context.types.next_id(), first_declaration, forwards: Vec::new() }
    }

    /// A name anywhere within the base of a pointer type.
    pub fn named_behind_pointer(&mut self, context: &mut Context, name: Symbol, span: Span) -> TypeId {
        if context.scopes.find(name).is_some_and(|found| found.level == context.frames.level()) {
            return named(context, name, span);
        }
        let stand_in = add(context, TypeStructure::Forward, span);
        self.forwards.push((name, span, stand_in));
        stand_in
    }

    /// The names that have not been looked up yet, in source order.
    pub fn forward_names(&self) -> impl DoubleEndedIterator<Item = (Symbol, Span)> {
        self.forwards.iter().map(|&(name, span, _)| (name, span))
    }

    pub fn close(self, context: &mut Context) {
        let forwards: FxHashMap<TypeId, TypeId> = self
            .forwards
            .into_iter()
            .map(|(name, span, stand_in)| (stand_in, named(context, name, span)))
            .collect();
        let broken = context.types.settle(self.first_type, &forwards, |span| {
            context.errors.report(span, || Mistake::new(span, CompileError::TypeTooLarge));
        });
        for index in self.first_declaration..context.scopes.declarations().len() {
            if broken.contains(&context.scopes.declarations()[index].ty) {
                context.scopes.discard_type(index);
            }
        }
    }
}
