//! Pascal's declarations in words, for the symbol table and for editors.

use rustc_hash::FxHashMap;

use super::pascal::tree::{Body, Constant, ExprKind, Program, RoutineId, VariableKind};
use super::pascal::types::TypeId;
use super::pascal::{Declaration, Entity};
use super::pascal_pass::Pass;
use crate::pcode::Module;
use crate::source::{Places, escaped};

/// The columns of the symbol table.
pub(super) type SymbolRow<T> = [T; 8];

/// A longer string constant is cut short.
const LONGEST_STRING: usize = 60;

pub(super) fn kind(program: &Program, entity: Entity) -> &'static str {
    match entity {
        Entity::Constant(_) => "constant",
        Entity::Type(_) => "type",
        Entity::Variable(variable) => match program[variable].kind {
            VariableKind::Parameter(mode) if mode.needs_variable() => "reference",
            VariableKind::Parameter(_) => "parameter",
            VariableKind::TypedConstant(_) => "constant",
            VariableKind::Result => "result",
            VariableKind::Declared | VariableKind::Hidden | VariableKind::StandardFile => "variable",
        },
        Entity::Routine(routine) if program.types[program[routine].signature].result != TypeId::NOTHING => {
            "function"
        }
        Entity::Routine(_) | Entity::Standard(_) => "procedure",
        Entity::Label(_) => "label",
        Entity::Unit(_) => "unit",
        Entity::Parameter => "parameter",
    }
}

/// A variable's type, a type's structure, a routine's signature or a constant's value.
pub(super) fn type_or_value(program: &Program, entity: Entity) -> String {
    let types = &program.types;
    match entity {
        Entity::Constant(value) => match (value.kind, types.ordinal(value.ty)) {
            (ExprKind::Ordinal(cell), Some(ordinal)) => {
                types.spelt_ordinal(ordinal.class, ordinal.value_of(cell))
            }
            (ExprKind::Real(real), _) => format!("{real:?}"),
            (ExprKind::Constant(Constant::String(bytes)), _) => {
                let shown =
                    String::from_utf8_lossy(&bytes[..bytes.len().min(LONGEST_STRING)]).replace('\'', "''");
                format!("'{}{}'", escaped(&shown), if bytes.len() > LONGEST_STRING { "..." } else { "" })
            }
            _ => types.spelt(value.ty),
        },
        Entity::Type(ty) => types.structure(ty),
        Entity::Variable(variable) => types.spelt(program[variable].ty),
        Entity::Routine(routine) => types.spelt_signature(program[routine].signature),
        Entity::Standard(_) | Entity::Label(_) | Entity::Unit(_) | Entity::Parameter => String::new(),
    }
}

/// A row for each of the user's declarations, routine by routine. Sizes are `sizeof`'s bytes. Addresses count cells, and
/// come from the module, which a program with errors lacks.
pub(super) fn rows(pass: &Pass, module: Option<&Module>) -> Vec<SymbolRow<String>> {
    let (program, files) = (&pass.checked.program, &pass.reader.files);
    let addresses = module.map(|module| Addresses::new(program, module));
    let is_users =
        |it: &&Declaration| it.span.start < it.span.end && !files.file_at(it.span.start).is_library;
    let mut declarations: Vec<_> = pass.checked.outline.declarations.iter().filter(is_users).collect();
    declarations.retain(|it| !matches!(it.entity, Entity::Unit(_)));
    declarations.sort_by_key(|declaration| declaration.routine);
    let mut places = Places::new(files);
    let row = |&Declaration { span, entity, routine, .. }| {
        let size = match entity {
            Entity::Type(ty) => program.types[ty].size.to_string(),
            Entity::Variable(variable) => program.types[program[variable].ty].size.to_string(),
            _ => "-".to_owned(),
        };
        [
            if routine == RoutineId::MAIN { "(main)" } else { program[routine].name }.to_owned(),
            program[routine].level.to_string(),
            files.text(span).to_owned(),
            kind(program, entity).to_owned(),
            size,
            addresses.as_ref().and_then(|addresses| addresses.of(program, entity)).unwrap_or("-".to_owned()),
            places.label(span.start),
            type_or_value(program, entity),
        ]
    };
    declarations.into_iter().map(row).collect()
}

struct Addresses<'m> {
    code: FxHashMap<RoutineId, u32>,
    /// By the routine and the variable's name. Units and typed constants can make a name ambiguous there.
    cells: FxHashMap<(RoutineId, &'m str), Option<u32>>,
}

impl<'m> Addresses<'m> {
    fn new(program: &Program, module: &'m Module) -> Self {
        let routines = (0..program.routines.len()).map(RoutineId::at);
        let emitted = routines.filter(|&routine| !matches!(program[routine].body, Body::External(_)));
        let scopes = module.debug.iter().flat_map(|debug| &debug.scopes);
        let (mut code, mut cells) = (FxHashMap::default(), FxHashMap::default());
        for ((routine, scope), procedure) in emitted.zip(scopes).zip(&module.procedures) {
            code.insert(routine, procedure.code.start);
            for variable in &scope.variables {
                cells
                    .entry((routine, &*variable.name))
                    .and_modify(|cell| *cell = None)
                    .or_insert(Some(variable.cell));
            }
        }
        Self { code, cells }
    }

    fn of(&self, program: &Program, entity: Entity) -> Option<String> {
        match entity {
            Entity::Variable(id) => {
                Some((*self.cells.get(&(program[id].owner, program[id].name))?)?.to_string())
            }
            Entity::Routine(routine) => Some(format!("code {}", self.code.get(&routine)?)),
            _ => None,
        }
    }
}
