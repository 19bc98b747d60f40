//! The optional debug section: names, types and source positions.
//!
//! No engine depends on it. Its indexes are checked on loading, but not that it tells the truth about
//! the code, so whoever shows memory by it keeps within the frame or object and bounds the depth.

mod positions;
mod types;

use std::collections::BTreeMap;
use std::path::Path;

pub(crate) use positions::{Mark, Marks, Positions, PositionsBuilder};
pub(crate) use types::{Elements, Stride, Type, TypeIndex, Variant};

use super::Section;
use super::wire::{Reader, Writer};
pub use crate::source::Position;
use crate::source::escaped;

/// The first format version with Pascal's types, the names of types, further files and the subjects of checks.
pub(crate) const PASCAL_VERSION: u32 = 3;
const LIBRARY_MARK: char = '<';

#[derive(Clone, Debug, Default)]
pub(crate) struct DebugInfo {
    /// The source's file name without its folders, so that the bytes do not depend on where it was built.
    pub source_name: String,
    /// The CRC-32 of the decoded source text, which tells whether a file of that name is still the source.
    pub source_checksum: u32,
    /// Units and included files, in order of their first lines.
    pub further_files: Vec<FurtherFile>,
    pub vocabulary: Vocabulary,
    pub types: Vec<Type>,
    /// The names that the source gives to types.
    pub type_names: BTreeMap<TypeIndex, String>,
    /// One for each entry of the procedure table.
    pub scopes: Vec<Scope>,
    /// In any order.
    pub subjects: Vec<CheckSubject>,
    /// Their lines are numbered on through all the files.
    pub positions: Positions,
}

/// Whose words values and errors are told in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Vocabulary {
    /// `null` and "deleted".
    #[default]
    Course,
    /// `nil` and "disposed".
    Pascal,
}

/// A source file other than the main one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct FurtherFile {
    /// Its path from the main file's folder.
    pub name: String,
    pub checksum: u32,
    /// The number that positions give to its line 1.
    pub first_line: u32,
}

impl FurtherFile {
    /// Whether it is a part of Pila. Such a file's name is in angle brackets.
    pub fn is_library(&self) -> bool {
        self.name.starts_with(LIBRARY_MARK)
    }
}

/// The name that a report gives to a further file, or else to the main file. `main` is escaped, and so is the result.
pub(crate) fn shown_file_name(main: &str, further_file: Option<&str>) -> String {
    match further_file.map(escaped) {
        Some(name) if name.starts_with(LIBRARY_MARK) => name.into_owned(),
        Some(name) => Path::new(main).with_file_name(&*name).display().to_string(),
        None => main.to_owned(),
    }
}

/// The names of one procedure.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Scope {
    pub name: String,
    /// A function's result is among them, under the function's own name.
    pub variables: Vec<Variable>,
}

/// A variable, parameter or field. If its cell is a reference parameter, the value is where that points.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Variable {
    pub name: String,
    /// Its first cell, counted from the start of the frame or struct.
    pub cell: u32,
    pub ty: TypeIndex,
}

/// What the check at a position guards: the variable that a value must fit in, or the array that is indexed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct CheckSubject {
    pub position: Position,
    /// As the source writes it, such as `total` or `a[i].count`. It is empty where there is only a type.
    pub name: String,
    pub ty: TypeIndex,
}

impl DebugInfo {
    pub fn ty(&self, ty: TypeIndex) -> &Type {
        &self.types[ty as usize]
    }

    /// The variable that holds a function's result.
    pub fn result_of(&self, procedure: u32) -> Option<&Variable> {
        let scope = &self.scopes[procedure as usize];
        let is_function = self.vocabulary == Vocabulary::Pascal && procedure != super::MAIN;
        scope.variables.iter().find(|variable| is_function && variable.name == scope.name)
    }

    /// How many cells a value of this type takes. A struct ends where its last field does.
    pub fn cells_of(&self, mut ty: TypeIndex) -> u32 {
        let mut start = 0u32;
        // A forged struct may hold itself.
        for _ in 0..self.types.len() {
            let cells = match *self.ty(ty) {
                Type::Struct(ref fields) if let Some(last) = fields.last() => {
                    (start, ty) = (start.saturating_add(last.cell), last.ty);
                    continue;
                }
                Type::Struct(_) => 0,
                Type::Array { low, high, stride, .. } => Stride::Cells(stride).cells_of_range(low, high),
                Type::IndexedArray { low, high, elements, .. } => elements.stride.cells_of_range(low, high),
                Type::ShortString { capacity } => Stride::Byte.cells_of_range(0, capacity.into()),
                Type::Set { cells, .. } | Type::Record { cells, .. } | Type::File { cells, .. } => cells,
                Type::OpenArray { .. } | Type::ByteReference(_) => 2,
                Type::Int
                | Type::Real
                | Type::Bool
                | Type::Pointer(_)
                | Type::Unsigned
                | Type::Char
                | Type::Enumeration(_)
                | Type::Subrange { .. }
                | Type::LongString
                | Type::DynamicArray(_)
                | Type::Procedure => 1,
            };
            return start.saturating_add(cells);
        }
        start
    }

    /// The type that a subrange is taken from. Any other type is its own host.
    pub fn host_of(&self, ty: TypeIndex) -> &Type {
        match self.ty(ty) {
            Type::Subrange { base, .. } => self.ty(*base),
            other => other,
        }
    }

    /// A value of an ordinal type as Pascal writes it, or as a number if the type has no such value. It is not
    /// escaped.
    pub fn ordinal_text(&self, ty: TypeIndex, value: i64) -> String {
        match (self.host_of(ty), value) {
            (Type::Bool, 0 | 1) => (value == 1).to_string(),
            (Type::Unsigned, _) => value.cast_unsigned().to_string(),
            (Type::Char, 0x27) => "''''".to_owned(),
            (Type::Char, 0x20..0x7f) => format!("'{}'", char::from(value as u8)),
            (Type::Char, 0..=0xff) => format!("#{value}"),
            (Type::Enumeration(values), _) => match values.binary_search_by_key(&value, |(_, it)| *it) {
                Ok(index) => values[index].0.clone(),
                Err(_) => value.to_string(),
            },
            _ => value.to_string(),
        }
    }

    /// The further file that a position of the table lies in, if any, and the position within its own file.
    pub fn file_of(&self, position: Position) -> (Option<&FurtherFile>, Position) {
        match self.further_files.iter().rfind(|file| file.first_line <= position.line) {
            Some(file) => {
                let line = (position.line - file.first_line).saturating_add(1);
                (Some(file), Position { line, ..position })
            }
            None => (None, position),
        }
    }

    /// The lowest version of the object file that can hold the section.
    pub(super) fn format_version(&self) -> u32 {
        let fits_earlier = self.further_files.is_empty()
            && self.vocabulary == Vocabulary::Course
            && self.type_names.is_empty()
            && self.subjects.is_empty()
            && self.types.iter().all(Type::is_of_first_version);
        if fits_earlier { self.positions.format_version() } else { PASCAL_VERSION }
    }

    /// The section's bytes in a file of this version, but for the positions, which follow them.
    pub(super) fn write_names(&self, format_version: u32) -> Vec<u8> {
        let mut out = Writer::default();
        out.text(&self.source_name);
        out.number(self.source_checksum);
        out.list(&self.types, Type::write);
        out.list(&self.scopes, |out, scope| {
            out.text(&scope.name);
            out.list(&scope.variables, Variable::write);
        });
        if format_version < PASCAL_VERSION {
            return out.0;
        }
        out.number(self.vocabulary == Vocabulary::Pascal);
        out.list(&self.further_files, |out, file| {
            out.text(&file.name);
            out.number(file.checksum);
            out.number(file.first_line);
        });
        out.list(&Vec::from_iter(&self.type_names), |out, &(&ty, name)| {
            out.number(ty);
            out.text(name);
        });
        out.list(&self.subjects, |out, subject| {
            out.number(subject.position.line);
            out.number(subject.position.column);
            out.text(&subject.name);
            out.number(subject.ty);
        });
        out.0
    }

    pub(super) fn read(section: &Section, format_version: u32, code: &Section) -> Option<Self> {
        let mut input = Reader(section);
        let mut debug = Self {
            source_name: input.text()?,
            source_checksum: input.number()?,
            types: input.list(Type::read)?,
            scopes: input
                .list(|input| Some(Scope { name: input.text()?, variables: input.list(Variable::read)? }))?,
            ..Self::default()
        };
        if format_version >= PASCAL_VERSION {
            debug.read_pascal_tables(&mut input)?;
        } else if !debug.types.iter().all(Type::is_of_first_version) {
            return None;
        }
        let rest = section.slice(section.len() - input.0.len()..section.len());
        debug.positions = Positions::read(rest, format_version, code);
        Some(debug)
    }

    fn read_pascal_tables(&mut self, input: &mut Reader<'_>) -> Option<()> {
        self.vocabulary = *[Vocabulary::Course, Vocabulary::Pascal].get(input.number::<usize>()?)?;
        self.further_files = input.list(|input| {
            Some(FurtherFile { name: input.text()?, checksum: input.number()?, first_line: input.number()? })
        })?;
        self.type_names = input.list(|input| Some((input.number()?, input.text()?)))?.into_iter().collect();
        self.subjects = input.list(|input| {
            let position = Position { line: input.number()?, column: input.number()? };
            Some(CheckSubject { position, name: input.text()?, ty: input.number()? })
        })?;
        Some(())
    }

    /// Whether every index points into its table.
    pub(super) fn is_consistent(&self, procedures: usize) -> bool {
        let variables = self.scopes.iter().flat_map(|scope| &scope.variables).map(|variable| variable.ty);
        let subjects = self.subjects.iter().map(|subject| subject.ty);
        let mut named_types = variables.chain(subjects).chain(self.type_names.keys().copied());
        self.scopes.len() == procedures
            && named_types.all(|ty| (ty as usize) < self.types.len())
            && self.types.iter().all(|ty| ty.is_consistent(self.types.len()))
    }
}

impl Variable {
    fn write(out: &mut Writer, variable: &Self) {
        out.text(&variable.name);
        out.number(variable.cell);
        out.number(variable.ty);
    }

    fn read(input: &mut Reader<'_>) -> Option<Self> {
        Some(Self { name: input.text()?, cell: input.number()?, ty: input.number()? })
    }
}
