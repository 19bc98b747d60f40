//! The types of the debug section, which say how to show cells, and their encoding.

use std::ops::{Range, RangeInclusive};

use super::Variable;
use crate::pcode::wire::{Reader, Writer};

/// An index into [`super::DebugInfo::types`].
pub(crate) type TypeIndex = u32;

/// The first six are all that format versions 1 and 2 have.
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
    /// An integer from 0 to 2^64 - 1.
    Unsigned,
    Char,
    /// Each value's name and ordinal, in rising order.
    Enumeration(Vec<(String, i64)>),
    /// Some of the values of `base`, which is no subrange. Pascal's sized integers are subranges of `Int`.
    Subrange {
        base: TypeIndex,
        low: i64,
        high: i64,
    },
    /// Bit i of its cells says whether ordinal i is a member.
    Set {
        member: TypeIndex,
        cells: u32,
    },
    /// Bytes 0 to `capacity`, with the length in byte 0.
    ShortString {
        capacity: u8,
    },
    /// A pointer to a counted object, or 0 if it is empty.
    LongString,
    /// An array whose indexes are the values from `low` to `high` of an ordinal type.
    IndexedArray {
        index: TypeIndex,
        low: i64,
        high: i64,
        elements: Elements,
    },
    /// A pointer to a counted object, or 0 if it is empty.
    DynamicArray(Elements),
    /// The two cells of a span parameter. Its indexes start at 0, or at what a cell of the same frame holds.
    OpenArray {
        elements: Elements,
        first_index_cell: Option<u32>,
    },
    /// Its fields are in the order of their declarations, so those of different variants may share cells.
    Record {
        cells: u32,
        fields: Vec<Variable>,
        variants: Vec<Variant>,
    },
    /// A handle, and then any cells of its buffer. A text file has no type of component.
    File {
        component: Option<TypeIndex>,
        cells: u32,
    },
    Procedure,
    /// Two parameters that stand for one byte of this type: a reference to a cell, and which of its bytes.
    ByteReference(TypeIndex),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Elements {
    pub ty: TypeIndex,
    pub stride: Stride,
}

/// The room that each element of an array takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stride {
    /// Eight share a cell, the first in its lowest bits.
    Byte,
    Cells(u32),
}

/// One variant of a record.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Variant {
    /// The index of the field that selects it, if there is one.
    pub tag: Option<u32>,
    /// The values of the tag that select it.
    pub labels: Vec<RangeInclusive<i64>>,
    /// The indexes of its fields, with those of the variants within it.
    pub fields: Range<u32>,
}

impl Stride {
    /// How many cells the elements from `low` to `high` take.
    pub fn cells_of_range(self, low: i64, high: i64) -> u32 {
        let length = u128::try_from(i128::from(high) - i128::from(low) + 1).unwrap_or(0);
        let cells = match self {
            Self::Byte => length.div_ceil(8),
            Self::Cells(cells) => length * u128::from(cells),
        };
        u32::try_from(cells).unwrap_or(u32::MAX)
    }
}

impl Type {
    /// Whether format versions 1 and 2 have it.
    pub(super) fn is_of_first_version(&self) -> bool {
        matches!(
            self,
            Self::Int | Self::Real | Self::Bool | Self::Pointer(_) | Self::Array { .. } | Self::Struct(_)
        )
    }

    /// Whether each index in it points into its table, given the number of types.
    pub(super) fn is_consistent(&self, types: usize) -> bool {
        let known = |ty: TypeIndex| (ty as usize) < types;
        match self {
            Self::Int
            | Self::Real
            | Self::Bool
            | Self::Unsigned
            | Self::Char
            | Self::Enumeration(_)
            | Self::ShortString { .. }
            | Self::LongString
            | Self::Procedure => true,
            Self::Pointer(inner)
            | Self::Array { element: inner, .. }
            | Self::Subrange { base: inner, .. }
            | Self::Set { member: inner, .. }
            | Self::DynamicArray(Elements { ty: inner, .. })
            | Self::OpenArray { elements: Elements { ty: inner, .. }, .. }
            | Self::ByteReference(inner) => known(*inner),
            Self::IndexedArray { index, elements, .. } => known(*index) && known(elements.ty),
            Self::File { component, .. } => component.is_none_or(known),
            Self::Struct(fields) => fields.iter().all(|field| known(field.ty)),
            Self::Record { fields, variants, .. } => {
                let tags_are_fields = variants
                    .iter()
                    .filter_map(|variant| variant.tag)
                    .all(|tag| (tag as usize) < fields.len());
                tags_are_fields && fields.iter().all(|field| known(field.ty))
            }
        }
    }

    pub(super) fn write(out: &mut Writer, ty: &Self) {
        let numbers = |out: &mut Writer, numbers: &[u32]| numbers.iter().for_each(|&it| out.number(it));
        match ty {
            Self::Int => out.number(0u8),
            Self::Real => out.number(1u8),
            Self::Bool => out.number(2u8),
            Self::Pointer(base) => numbers(out, &[3, *base]),
            Self::Array { low, high, element, stride } => {
                out.number(4u8);
                write_bounds(out, &(*low..=*high));
                numbers(out, &[*element, *stride]);
            }
            Self::Struct(fields) => {
                out.number(5u8);
                out.list(fields, Variable::write);
            }
            Self::Unsigned => out.number(6u8),
            Self::Char => out.number(7u8),
            Self::Enumeration(values) => {
                out.number(8u8);
                out.list(values, |out, (name, ordinal)| {
                    out.text(name);
                    out.signed(*ordinal);
                });
            }
            Self::Subrange { base, low, high } => {
                numbers(out, &[9, *base]);
                write_bounds(out, &(*low..=*high));
            }
            Self::Set { member, cells } => numbers(out, &[10, *member, *cells]),
            Self::ShortString { capacity } => numbers(out, &[11, u32::from(*capacity)]),
            Self::LongString => out.number(12u8),
            Self::IndexedArray { index, low, high, elements } => {
                numbers(out, &[13, *index]);
                write_bounds(out, &(*low..=*high));
                elements.write(out);
            }
            Self::DynamicArray(elements) => {
                out.number(14u8);
                elements.write(out);
            }
            Self::OpenArray { elements, first_index_cell } => {
                out.number(15u8);
                elements.write(out);
                write_optional(out, *first_index_cell);
            }
            Self::Record { cells, fields, variants } => {
                numbers(out, &[16, *cells]);
                out.list(fields, Variable::write);
                out.list(variants, |out, variant| {
                    write_optional(out, variant.tag);
                    out.list(&variant.labels, write_bounds);
                    numbers(out, &[variant.fields.start, variant.fields.end]);
                });
            }
            Self::File { component, cells } => {
                out.number(17u8);
                write_optional(out, *component);
                out.number(*cells);
            }
            Self::Procedure => out.number(18u8),
            Self::ByteReference(ty) => numbers(out, &[19, *ty]),
        }
    }

    pub(super) fn read(input: &mut Reader<'_>) -> Option<Self> {
        Some(match input.number::<u8>()? {
            0 => Self::Int,
            1 => Self::Real,
            2 => Self::Bool,
            3 => Self::Pointer(input.number()?),
            4 => Self::Array {
                low: input.signed()?,
                high: input.signed()?,
                element: input.number()?,
                stride: input.number()?,
            },
            5 => Self::Struct(input.list(Variable::read)?),
            6 => Self::Unsigned,
            7 => Self::Char,
            8 => Self::Enumeration(input.list(|input| Some((input.text()?, input.signed()?)))?),
            9 => Self::Subrange { base: input.number()?, low: input.signed()?, high: input.signed()? },
            10 => Self::Set { member: input.number()?, cells: input.number()? },
            11 => Self::ShortString { capacity: input.number()? },
            12 => Self::LongString,
            13 => Self::IndexedArray {
                index: input.number()?,
                low: input.signed()?,
                high: input.signed()?,
                elements: Elements::read(input)?,
            },
            14 => Self::DynamicArray(Elements::read(input)?),
            15 => {
                Self::OpenArray { elements: Elements::read(input)?, first_index_cell: read_optional(input)? }
            }
            16 => Self::Record {
                cells: input.number()?,
                fields: input.list(Variable::read)?,
                variants: input.list(|input| {
                    Some(Variant {
                        tag: read_optional(input)?,
                        labels: input.list(|input| Some(input.signed()?..=input.signed()?))?,
                        fields: input.number()?..input.number()?,
                    })
                })?,
            },
            17 => Self::File { component: read_optional(input)?, cells: input.number()? },
            18 => Self::Procedure,
            19 => Self::ByteReference(input.number()?),
            _ => return None,
        })
    }
}

impl Elements {
    fn write(self, out: &mut Writer) {
        out.number(self.ty);
        match self.stride {
            Stride::Byte => write_optional(out, None),
            Stride::Cells(cells) => write_optional(out, Some(cells)),
        }
    }

    fn read(input: &mut Reader<'_>) -> Option<Self> {
        Some(Self { ty: input.number()?, stride: read_optional(input)?.map_or(Stride::Byte, Stride::Cells) })
    }
}

fn write_bounds(out: &mut Writer, bounds: &RangeInclusive<i64>) {
    out.signed(*bounds.start());
    out.signed(*bounds.end());
}

/// A number that may be absent is written as 0, or as one more than it is.
fn write_optional(out: &mut Writer, number: Option<u32>) {
    out.number(number.map_or(0, |number| u64::from(number) + 1));
}

/// The outer `None` means malformed bytes.
fn read_optional(input: &mut Reader<'_>) -> Option<Option<u32>> {
    input.number::<u64>()?.checked_sub(1).map(u32::try_from).transpose().ok()
}
