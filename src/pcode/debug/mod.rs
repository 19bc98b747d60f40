//! The optional debug section: names, types and source positions.
//!
//! No engine depends on it. Its indexes are checked on loading, but not that it tells the truth about
//! the code, so whoever shows memory by it keeps within the frame or object and bounds the depth.

mod positions;

pub(crate) use positions::{Mark, Marks, Positions, PositionsBuilder};

use super::Section;
use super::wire::{Reader, Writer};
pub use crate::source::Position;

#[derive(Clone, Debug, Default)]
pub(crate) struct DebugInfo {
    /// The source's file name without its folders, so that the bytes do not depend on where it was built.
    pub source_name: String,
    /// The CRC-32 of the decoded source text, which tells whether a file of that name is still the source.
    pub source_checksum: u32,
    pub types: Vec<Type>,
    /// One for each entry of the procedure table.
    pub scopes: Vec<Scope>,
    pub positions: Positions,
}

/// An index into [`DebugInfo::types`].
pub(crate) type TypeIndex = u32;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Type {
    Int,
    Real,
    Bool,
    Pointer(TypeIndex),
    /// `stride` is the size of an element, in cells. An empty array has `high` below `low`.
    Array {
        low: i64,
        high: i64,
        element: TypeIndex,
        stride: u32,
    },
    Struct(Vec<Variable>),
}

/// The names of one procedure.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Scope {
    pub name: String,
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

impl DebugInfo {
    /// How many cells a value of this type takes. A struct ends where its last field does.
    pub fn cells_of(&self, mut ty: TypeIndex) -> u32 {
        let mut start = 0u32;
        // A forged struct may hold itself.
        for _ in 0..self.types.len() {
            let cells = match &self.types[ty as usize] {
                Type::Struct(fields) if let Some(last) = fields.last() => {
                    (start, ty) = (start.saturating_add(last.cell), last.ty);
                    continue;
                }
                Type::Struct(_) => 0,
                &Type::Array { low, high, stride, .. } => {
                    let length = (i128::from(high) - i128::from(low) + 1).max(0);
                    u32::try_from(length * i128::from(stride)).unwrap_or(u32::MAX)
                }
                Type::Int | Type::Real | Type::Bool | Type::Pointer(_) => 1,
            };
            return start.saturating_add(cells);
        }
        start
    }

    /// The section's bytes, but for the positions, which follow them.
    pub(super) fn write_names(&self) -> Vec<u8> {
        let mut out = Writer::default();
        out.text(&self.source_name);
        out.number(self.source_checksum);
        out.list(&self.types, |out, ty| match ty {
            Type::Int => out.number(0u8),
            Type::Real => out.number(1u8),
            Type::Bool => out.number(2u8),
            Type::Pointer(base) => {
                out.number(3u8);
                out.number(*base);
            }
            Type::Array { low, high, element, stride } => {
                out.number(4u8);
                out.signed(*low);
                out.signed(*high);
                out.number(*element);
                out.number(*stride);
            }
            Type::Struct(fields) => {
                out.number(5u8);
                out.list(fields, Variable::write);
            }
        });
        out.list(&self.scopes, |out, scope| {
            out.text(&scope.name);
            out.list(&scope.variables, Variable::write);
        });
        out.0
    }

    pub(super) fn read(section: &Section, format_version: u32, code: &Section) -> Option<Self> {
        let mut input = Reader(section);
        let source_name = input.text()?;
        let source_checksum = input.number()?;
        let types = input.list(|input| {
            Some(match input.number::<u8>()? {
                0 => Type::Int,
                1 => Type::Real,
                2 => Type::Bool,
                3 => Type::Pointer(input.number()?),
                4 => Type::Array {
                    low: input.signed()?,
                    high: input.signed()?,
                    element: input.number()?,
                    stride: input.number()?,
                },
                5 => Type::Struct(input.list(Variable::read)?),
                _ => return None,
            })
        })?;
        let scopes = input
            .list(|input| Some(Scope { name: input.text()?, variables: input.list(Variable::read)? }))?;
        let positions = Positions::read(
            section.slice(section.len() - input.0.len()..section.len()),
            format_version,
            code,
        );
        Some(Self { source_name, source_checksum, types, scopes, positions })
    }

    /// Whether every index points into its table.
    pub(super) fn is_consistent(&self, procedures: usize) -> bool {
        let known = |ty: TypeIndex| (ty as usize) < self.types.len();
        let all_known = |variables: &[Variable]| variables.iter().all(|variable| known(variable.ty));
        self.scopes.len() == procedures
            && self.scopes.iter().all(|scope| all_known(&scope.variables))
            && self.types.iter().all(|ty| match ty {
                Type::Int | Type::Real | Type::Bool => true,
                Type::Pointer(inner) | Type::Array { element: inner, .. } => known(*inner),
                Type::Struct(fields) => all_known(fields),
            })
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
