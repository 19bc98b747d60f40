//! The debug section: the files, the variables with their types, and what each check guards.

use std::borrow::Cow;
use std::path::Path;

use rustc_hash::FxHashMap;

use super::storage::{Access, Storage, bounds, is_byte};
use crate::compile::parallel::checksum;
use crate::compile::pascal::tree::{
    Body, Conversion, Expr, ExprKind, Program, RoutineId, VariableId, VariableKind,
};
use crate::compile::pascal::types::{FieldList, Ordinal, OrdinalClass, TypeId, TypeKind};
use crate::pcode::debug::{
    CheckSubject, DebugInfo, Elements, FurtherFile, Positions, Scope, Stride, Type, TypeIndex, Variable,
    Variant, Vocabulary,
};
use crate::source::{Files, Locator, Span};

/// It is no identifier, so no routine has this name.
const FINALIZATION_NAME: &str = "(finalization)";
/// A longer designator would bury the rest of a message.
const LONGEST_SUBJECT: usize = 60;

/// The text that the offsets of all code lie in. Library units have no code.
pub(super) fn joined_text<'a>(files: &Files<'a>) -> Cow<'a, str> {
    let last = files.iter().rposition(|file| !file.is_library).unwrap_or(0);
    if last == 0 {
        return files.main().text.into();
    }
    Vec::from_iter(files.iter().take(last + 1).map(|file| file.text)).join("\n").into()
}

/// The variables, arrays and pointers that checks guard, each with the check's offset.
pub(super) struct Subjects<'a> {
    files: &'a Files<'a>,
    /// Stripped code has none.
    found: Option<Vec<(u32, Option<Span>, TypeId)>>,
}

impl<'a> Subjects<'a> {
    pub fn new(files: &'a Files<'a>, are_wanted: bool) -> Self {
        Self { files, found: if are_wanted { Some(Vec::new()) } else { None } }
    }

    #[inline]
    pub fn add(&mut self, at: u32, name: Option<Span>, ty: TypeId) {
        if let Some(found) = &mut self.found {
            found.push((at, name, ty));
        }
    }

    /// Says what a value that has just been emitted is for, in case it ended in a check.
    #[inline]
    pub fn name_check(&mut self, value: &Expr, receiver: Span) {
        if let ExprKind::Convert { conversion: Conversion::Check, at, .. } = value.kind {
            self.name_check_at(at, receiver);
        }
    }

    pub fn name_check_at(&mut self, at: u32, receiver: Span) {
        if let Some((offset, name @ None, _)) = self.found.as_mut().and_then(|found| found.last_mut())
            && *offset == at
        {
            *name = Some(receiver);
        }
    }

    fn name(&self, span: Option<Span>) -> &'a str {
        let text = span.map_or("", |span| self.files.text(span));
        if text.len() > LONGEST_SUBJECT || text.contains(['\n', '\r']) { "" } else { text }
    }
}

pub(super) fn section(
    program: &Program,
    storage: &Storage,
    files: &Files,
    text: &str,
    mut subjects: Subjects,
    positions: Positions,
) -> DebugInfo {
    let mut table = TypeTable { program, storage, indexes: FxHashMap::default(), listed: Vec::new() };
    let mut scopes: Vec<_> = (0..program.routines.len())
        .map(RoutineId::at)
        .filter(|&routine| !matches!(program[routine].body, Body::External(_)))
        .map(|routine| table.scope(routine))
        .collect();
    if !program.finalization.is_empty() {
        scopes.push(Scope { name: FINALIZATION_NAME.to_owned(), variables: Vec::new() });
    }
    let mut locator = Locator::new(text);
    let mut found = subjects.found.take().unwrap_or_default();
    found.sort_by_key(|&(at, ..)| at);
    found.dedup_by_key(|&mut (at, ..)| at);
    let subjects = found
        .into_iter()
        .map(|(at, name, ty)| CheckSubject {
            position: locator.locate(at),
            name: subjects.name(name).to_owned(),
            ty: table.index(Listed::Type(ty)),
        })
        .collect();
    let main = Path::new(files.main().name);
    let further_files = files
        .iter()
        .skip(1)
        .filter(|file| !file.is_library)
        .map(|file| FurtherFile {
            name: path_from(main.parent(), file.name),
            checksum: checksum(file.text),
            first_line: locator.locate(file.start).line,
        })
        .collect();
    let mut debug = DebugInfo {
        source_name: main.file_name().and_then(|name| name.to_str()).unwrap_or(files.main().name).to_owned(),
        source_checksum: checksum(files.main().text),
        further_files,
        vocabulary: Vocabulary::Pascal,
        scopes,
        subjects,
        positions,
        ..DebugInfo::default()
    };
    table.finish(&mut debug);
    debug
}

fn path_from(folder: Option<&Path>, path: &str) -> String {
    let within = folder.and_then(|folder| Path::new(path).strip_prefix(folder).ok());
    within.and_then(Path::to_str).unwrap_or(path).to_owned()
}

/// What an entry of the table of types stands for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Listed {
    Type(TypeId),
    /// A parameter that refers to one byte of this type.
    ByteReference(TypeId),
    /// A routine's own copy of an open array of this type.
    CopiedSpan(TypeId),
}

/// Lists only the types that something has.
struct TypeTable<'t, 'a> {
    program: &'t Program<'a>,
    storage: &'t Storage,
    indexes: FxHashMap<Listed, TypeIndex>,
    listed: Vec<Listed>,
}

impl<'a> TypeTable<'_, 'a> {
    fn index(&mut self, listed: Listed) -> TypeIndex {
        *self.indexes.entry(listed).or_insert_with(|| {
            self.listed.push(listed);
            self.listed.len() as TypeIndex - 1
        })
    }

    fn scope(&mut self, routine: RoutineId) -> Scope {
        let (program, storage) = (self.program, self.storage);
        let is_named = |variable: &&VariableId| {
            !matches!(program[**variable].kind, VariableKind::Hidden | VariableKind::StandardFile)
        };
        let variables = storage.frame(routine).variables.iter().filter(is_named).map(|&variable| {
            let (declared, home) = (&program[variable], storage.home(variable));
            let listed = match home.access {
                Access::ByteReference => Listed::ByteReference(declared.ty),
                Access::CopiedSpan => Listed::CopiedSpan(declared.ty),
                Access::Direct | Access::Reference | Access::Span => Listed::Type(declared.ty),
            };
            Variable { name: declared.name.to_owned(), cell: home.cell, ty: self.index(listed) }
        });
        Scope { name: program[routine].name.to_owned(), variables: variables.collect() }
    }

    /// Describes each listed type, which may list others.
    fn finish(mut self, debug: &mut DebugInfo) {
        while let Some(&listed) = self.listed.get(debug.types.len()) {
            if let Listed::Type(ty) = listed
                && let Some(name) = self.program.types[ty].name
            {
                debug.type_names.insert(debug.types.len() as TypeIndex, name.to_owned());
            }
            debug.types.push(match listed {
                Listed::Type(ty) => self.describe(ty),
                Listed::ByteReference(ty) => Type::ByteReference(self.index(Listed::Type(ty))),
                Listed::CopiedSpan(ty) => Type::DynamicArray(self.elements(ty)),
            });
        }
    }

    fn cells(&self, ty: TypeId) -> u32 {
        self.storage.cells(ty).try_into().unwrap_or(u32::MAX)
    }

    /// A conformant array of several dimensions is shown as one row.
    fn elements(&mut self, array: TypeId) -> Elements {
        let types = &self.program.types;
        let element = types.element(array).unwrap_or(TypeId::CHAR);
        if let TypeKind::ConformantArray { .. } = types.kind(element) {
            return self.elements(element);
        }
        let stride = if is_byte(types, element) { Stride::Byte } else { Stride::Cells(self.cells(element)) };
        Elements { ty: self.index(Listed::Type(element)), stride }
    }

    fn describe(&mut self, ty: TypeId) -> Type {
        let (types, cells) = (&self.program.types, self.cells(ty));
        match *types.kind(ty) {
            TypeKind::Error | TypeKind::Nothing => Type::Int,
            TypeKind::Ordinal(ordinal) => self.describe_ordinal(ty, ordinal),
            TypeKind::Real(_) => Type::Real,
            TypeKind::Set { element, .. } => Type::Set { member: self.index(Listed::Type(element)), cells },
            TypeKind::Array { index, .. } => {
                let (low, high) = bounds(types, index);
                Type::IndexedArray {
                    index: self.index(Listed::Type(index)),
                    low,
                    high,
                    elements: self.elements(ty),
                }
            }
            TypeKind::DynamicArray { .. } => Type::DynamicArray(self.elements(ty)),
            TypeKind::OpenArray { .. } => {
                Type::OpenArray { elements: self.elements(ty), first_index_cell: None }
            }
            TypeKind::ConformantArray { low, .. } => Type::OpenArray {
                elements: self.elements(ty),
                first_index_cell: Some(self.storage.first_cell(low)),
            },
            TypeKind::Record { fields: list, .. } => {
                let (mut fields, mut variants) = (Vec::new(), Vec::new());
                self.describe_fields(list, &mut fields, &mut variants);
                Type::Record { cells, fields, variants }
            }
            TypeKind::ShortString { capacity } => Type::ShortString { capacity },
            TypeKind::LongString | TypeKind::StringConstant => Type::LongString,
            TypeKind::Pointer { target } => Type::Pointer(self.index(Listed::Type(target))),
            TypeKind::UntypedPointer => Type::Pointer(self.index(Listed::Type(TypeId::INT64))),
            TypeKind::Text => Type::File { component: None, cells },
            TypeKind::File { component, .. } => {
                Type::File { component: Some(self.index(Listed::Type(component))), cells }
            }
            TypeKind::Procedure(_) => Type::Procedure,
        }
    }

    fn describe_ordinal(&mut self, ty: TypeId, ordinal: Ordinal) -> Type {
        let types = &self.program.types;
        let (low, high) = bounds(types, ty);
        let base = match ordinal.class {
            OrdinalClass::Integer if ordinal.is_qword() => return Type::Unsigned,
            OrdinalClass::Integer if (low, high) == (i64::MIN, i64::MAX) => return Type::Int,
            OrdinalClass::Boolean if (low, high) == (0, 1) => return Type::Bool,
            OrdinalClass::Char if (low, high) == (0, 255) => return Type::Char,
            OrdinalClass::Enumeration(enumeration) if types[enumeration].ty == ty => {
                let members =
                    types[enumeration].members.iter().map(|&(name, value)| (name.to_owned(), value));
                let mut members = Vec::from_iter(members);
                members.sort_by_key(|&(_, value)| value);
                return Type::Enumeration(members);
            }
            OrdinalClass::Integer => TypeId::INT64,
            OrdinalClass::Boolean => TypeId::BOOLEAN,
            OrdinalClass::Char => TypeId::CHAR,
            OrdinalClass::Enumeration(enumeration) => types[enumeration].ty,
        };
        Type::Subrange { base: self.index(Listed::Type(base)), low, high }
    }

    fn describe_fields(
        &mut self,
        list: FieldList<'a>,
        fields: &mut Vec<Variable>,
        variants: &mut Vec<Variant>,
    ) {
        let types = &self.program.types;
        for &field in list.fields {
            let (name, cell) = (types[field].name.to_owned(), self.storage.offset(field));
            fields.push(Variable { name, cell, ty: self.index(Listed::Type(types[field].ty)) });
        }
        let Some(part) = list.variant_part.map(|part| &types[part]) else { return };
        let tag = part.tag.map(|_| fields.len() as u32 - 1);
        for &variant in part.variants {
            let (index, first) = (variants.len(), fields.len() as u32);
            let labels = types[variant].labels.iter().map(|&(first, last)| first..=last).collect();
            variants.push(Variant { tag, labels, fields: first..first });
            self.describe_fields(types[variant].fields, fields, variants);
            variants[index].fields.end = fields.len() as u32;
        }
    }
}
