//! The names and types of the debug section.

use std::path::Path;

use super::messages::Wanted;
use super::translator::Translator;
use super::types::{Shape, TypeId};
use crate::pcode::debug::{DebugInfo, Scope, Type, TypeIndex, Variable};
use crate::source::{Source, Span};

/// Neither is an identifier, so no subprogram has it.
const MAIN_NAME: &str = "(main)";
const HELPER_NAME: &str = "(widen)";

/// The types that no variable has.
const UNLISTED: [u32; 2] = [TypeId::NULL.0, TypeId::ERROR.0];

fn index_of(ty: TypeId) -> TypeIndex {
    if ty.is_basic() { ty.0 } else { ty.0 - UNLISTED.len() as u32 }
}

impl Translator<'_> {
    pub(super) fn scope_name(&self, name: Option<Span>) -> &str {
        name.map_or(MAIN_NAME, |name| name.of(self.text))
    }

    /// The debug section but for its positions.
    pub(super) fn debug_names(&self, source: &Source) -> DebugInfo {
        let mut scopes = vec![Scope::default(); self.procedures.len()];
        for scope in &self.ended_scopes {
            let variables = scope.declarations.iter().filter(|found| Wanted::Variable.accepts(found.meaning));
            scopes[scope.procedure as usize] = Scope {
                name: self.scope_name(scope.name).to_owned(),
                variables: variables
                    .map(|found| self.debug_variable(found.span, found.address, found.ty))
                    .collect(),
            };
        }
        scopes
            .iter_mut()
            .filter(|scope| scope.name.is_empty())
            .for_each(|scope| scope.name = HELPER_NAME.to_owned());
        let file_name = Path::new(source.name()).file_name().and_then(|name| name.to_str());
        DebugInfo {
            source_name: file_name.unwrap_or(source.name()).to_owned(),
            source_checksum: crc32fast::hash(self.text.as_bytes()),
            types: (0..self.types.next_id().0)
                .filter(|id| !UNLISTED.contains(id))
                .map(|id| self.debug_type(TypeId(id)))
                .collect(),
            scopes,
            ..DebugInfo::default()
        }
    }

    fn debug_variable(&self, name: Span, cell: u32, ty: TypeId) -> Variable {
        Variable { name: name.of(self.text).to_owned(), cell, ty: index_of(ty) }
    }

    fn debug_type(&self, ty: TypeId) -> Type {
        match self.types[ty].shape {
            Shape::Builtin if ty == TypeId::REAL => Type::Real,
            Shape::Builtin if ty == TypeId::BOOL => Type::Bool,
            // Nothing has the type of a forward name any more; it only keeps the later indexes in place.
            Shape::Builtin | Shape::Forward => Type::Int,
            Shape::Pointer(base) => Type::Pointer(index_of(base)),
            Shape::Array { low, high, element } => {
                Type::Array { low, high, element: index_of(element), stride: self.types[element].cells }
            }
            Shape::Struct(_) => {
                let fields = self.types.fields(ty).iter();
                Type::Struct(
                    fields.map(|field| self.debug_variable(field.span, field.offset, field.ty)).collect(),
                )
            }
        }
    }
}
