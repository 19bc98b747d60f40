//! The module of a finished translation, with the names and types of its debug section.

use std::path::Path;

use super::context::Context;
use super::parallel;
use super::parts::{EndedScope, NameKind, TypeId, TypeStructure, Types};
use crate::pcode::Module;
use crate::pcode::debug::{DebugInfo, Scope, Type, TypeIndex, Variable};
use crate::source::{Source, Span};

/// The name of every generated procedure. It is no identifier, so no subprogram has it.
const GENERATED_NAME: &str = "(widen)";

pub(super) fn module(context: Context, source: &Source) -> Module {
    let Context { types, mut scopes, frames, code, .. } = context;
    let (procedures, (code, texts, positions)) = (frames.into_procedures(), code.finish());
    let debug = scopes.take_ended().zip(positions).map(|(ended, positions)| {
        let names = DebugNames::new(source.text(), &types);
        let file_name = Path::new(source.name()).file_name().and_then(|name| name.to_str());
        DebugInfo {
            source_name: file_name.unwrap_or(source.name()).to_owned(),
            source_checksum: parallel::checksum(source.text()),
            types: types.ids_from(0).filter_map(|ty| names.debug_type(ty)).collect(),
            scopes: names.scopes(&ended, procedures.len()),
            positions,
            ..DebugInfo::default()
        }
    });
    Module { code, procedures, texts, debug, ..Module::default() }
}

struct DebugNames<'a> {
    text: &'a str,
    types: &'a Types,
    /// For each type, its place in the debug section's table.
    indexes: Vec<TypeIndex>,
}

impl<'a> DebugNames<'a> {
    fn new(text: &'a str, types: &'a Types) -> Self {
        let (mut indexes, mut listed) = (Vec::new(), 0);
        for ty in types.ids_from(0) {
            indexes.push(listed);
            listed += TypeIndex::from(!matches!(ty, TypeId::NULL | TypeId::ERROR));
        }
        Self { text, types, indexes }
    }

    fn scopes(&self, ended: &[EndedScope], procedures: usize) -> Vec<Scope> {
        let mut ended = ended.iter().peekable();
        let scope_of = |procedure: u32| match ended.next_if(|scope| scope.procedure == procedure) {
            Some(scope) => {
                let variables =
                    scope.declarations.iter().filter(|found| found.entity.kind() == NameKind::Variable);
                Scope {
                    name: scope.name(self.text).to_owned(),
                    variables: variables
                        .map(|found| self.variable(found.span, found.address, found.ty))
                        .collect(),
                }
            }
            None => Scope { name: GENERATED_NAME.to_owned(), variables: Vec::new() },
        };
        (0..procedures as u32).map(scope_of).collect()
    }

    fn variable(&self, name: Span, cell: u32, ty: TypeId) -> Variable {
        Variable { name: name.of(self.text).to_owned(), cell, ty: self.indexes[ty.index()] }
    }

    /// A type's entry, unless no variable can have the type.
    fn debug_type(&self, ty: TypeId) -> Option<Type> {
        Some(match self.types[ty].structure {
            TypeStructure::Null | TypeStructure::Error => return None,
            // Nothing has the type of a forward name any more, so any entry will do for it.
            TypeStructure::Int | TypeStructure::Forward => Type::Int,
            TypeStructure::Real => Type::Real,
            TypeStructure::Bool => Type::Bool,
            TypeStructure::Pointer(base) => Type::Pointer(self.indexes[base.index()]),
            TypeStructure::Array { low, high, element } => Type::Array {
                low,
                high,
                element: self.indexes[element.index()],
                stride: self.types[element].cells,
            },
            TypeStructure::Struct(_) => {
                let fields = self.types.fields(ty).iter();
                Type::Struct(fields.map(|field| self.variable(field.span, field.offset, field.ty)).collect())
            }
        })
    }
}
