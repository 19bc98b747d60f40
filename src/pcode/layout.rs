//! Layouts: what some cells hold, and how Free Pascal lays the same value out in bytes.
//!
//! Routines use them to find counted pointers, and to see a variable as bytes for a typed file, `fillchar` or `move`.

use std::ops::RangeInclusive;

use super::SET_CELLS;
use super::wire::{Reader, Writer};

/// An index into a module's table of layouts.
pub(crate) type LayoutIndex = u32;

/// The most layouts that lie within each other, so that a routine may walk one by recursion.
const MAX_LAYOUT_DEPTH: u32 = 512;

/// Sums of sizes below this cannot overflow.
const MOST_BYTES: u64 = 1 << 48;

/// How many cells hold so many bytes.
#[inline(always)]
pub(crate) const fn cells_for_bytes(bytes: u64) -> u64 {
    bytes.div_ceil(size_of::<u64>() as u64)
}

/// Each takes at least one cell. It names only earlier layouts, but for the element of a dynamic array.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Layout {
    /// An ordinal of 1, 2, 4 or 8 bytes.
    Integer {
        bytes: u8,
        signed: bool,
    },
    Single,
    Double,
    Extended,
    /// Bytes packed into cells: a short string, or an array of bytes.
    Bytes {
        count: u64,
    },
    /// A set of 1 or 4 cells. Free Pascal holds `bytes` bytes of it from `first_byte` on, all within the first 32. Those
    /// past the cells are 0.
    Set {
        cells: u8,
        first_byte: u8,
        bytes: u8,
    },
    /// A heap pointer or a procedure value.
    Pointer,
    /// A file's handle.
    File,
    LongString,
    /// Without an element, it holds packed bytes.
    DynamicArray {
        element: Option<LayoutIndex>,
    },
    Array {
        element: LayoutIndex,
        count: u32,
    },
    /// The fields are in order of their cells, and share none. They may share bytes.
    Record {
        cells: u32,
        bytes: u64,
        fields: Vec<Field>,
        variants: Vec<Variant>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Field {
    pub cell: u32,
    pub byte: u64,
    pub layout: LayoutIndex,
}

/// One of the ways to see the cells of a record that come after its fields. It holds no counted pointer.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Variant {
    /// The cell of the tag field, if there is one.
    pub tag_cell: Option<u32>,
    /// The values of the tag that select it.
    pub labels: Vec<RangeInclusive<i64>>,
    /// A layout that starts where the record does: usually a record with the variant's own fields.
    pub layout: LayoutIndex,
}

/// What the verifier learnt about a layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct LayoutFacts {
    pub cells: u32,
    /// In Free Pascal.
    pub bytes: u64,
    /// 1 if it has no other layout within its own cells.
    pub depth: u32,
    /// Whether any of its own cells is a pointer to a counted object.
    pub holds_counted: bool,
}

impl Layout {
    /// Its facts if it is sound, given those of the layouts before it, and how many layouts there are in all.
    pub fn facts(&self, earlier: &[LayoutFacts], count: usize) -> Option<LayoutFacts> {
        let scalar =
            |bytes: u8| LayoutFacts { cells: 1, bytes: bytes.into(), depth: 1, holds_counted: false };
        let facts = match *self {
            Self::Integer { bytes: bytes @ (1 | 2 | 4 | 8), .. } => scalar(bytes),
            Self::Single => scalar(4),
            Self::Double | Self::Pointer | Self::File => scalar(8),
            Self::Extended => scalar(10),
            Self::Bytes { count } => {
                LayoutFacts { cells: cells_for_bytes(count).try_into().ok()?, bytes: count, ..scalar(0) }
            }
            Self::Set { cells, first_byte, bytes }
                if [1, SET_CELLS].contains(&cells.into()) && first_byte.saturating_add(bytes) <= 32 =>
            {
                LayoutFacts { cells: cells.into(), ..scalar(bytes) }
            }
            Self::Integer { .. } | Self::Set { .. } => return None,
            Self::DynamicArray { element: Some(element) } if element as usize >= count => return None,
            Self::LongString | Self::DynamicArray { .. } => LayoutFacts { holds_counted: true, ..scalar(8) },
            Self::Array { element, count } => {
                let element = earlier.get(element as usize)?;
                LayoutFacts {
                    cells: element.cells.checked_mul(count)?,
                    bytes: element.bytes.checked_mul(count.into())?,
                    depth: element.depth + 1,
                    holds_counted: element.holds_counted,
                }
            }
            Self::Record { cells, bytes, ref fields, ref variants } => {
                record_facts(LayoutFacts { cells, bytes, ..scalar(0) }, fields, variants, earlier)?
            }
        };
        if facts.cells == 0 || facts.bytes > MOST_BYTES || facts.depth > MAX_LAYOUT_DEPTH {
            return None;
        }
        Some(facts)
    }

    /// The numbers that follow its kind in an object file are those of its variant, in order.
    pub(super) fn write(out: &mut Writer, layout: &Self) {
        let optional = |value: Option<u32>| value.map_or(0, |value| u64::from(value) + 1);
        let numbers: &[u64] = match *layout {
            Self::Integer { bytes, signed } => &[0, bytes.into(), signed.into()],
            Self::Single => &[1],
            Self::Double => &[2],
            Self::Extended => &[3],
            Self::Bytes { count } => &[4, count],
            Self::Set { cells, first_byte, bytes } => &[5, cells.into(), first_byte.into(), bytes.into()],
            Self::Pointer => &[6],
            Self::File => &[7],
            Self::LongString => &[8],
            Self::DynamicArray { element } => &[9, optional(element)],
            Self::Array { element, count } => &[10, element.into(), count.into()],
            Self::Record { cells, bytes, .. } => &[11, cells.into(), bytes],
        };
        numbers.iter().for_each(|&number| out.number(number));
        let Self::Record { fields, variants, .. } = layout else { return };
        out.list(fields, |out, field| {
            out.number(field.cell);
            out.number(field.byte);
            out.number(field.layout);
        });
        out.list(variants, |out, variant| {
            out.number(optional(variant.tag_cell));
            out.list(&variant.labels, |out, labels| {
                out.signed(*labels.start());
                out.signed(*labels.end());
            });
            out.number(variant.layout);
        });
    }

    pub(super) fn read(input: &mut Reader<'_>) -> Option<Self> {
        Some(match input.number::<u8>()? {
            0 => Self::Integer { bytes: input.number()?, signed: input.number::<u8>()? != 0 },
            1 => Self::Single,
            2 => Self::Double,
            3 => Self::Extended,
            4 => Self::Bytes { count: input.number()? },
            5 => Self::Set { cells: input.number()?, first_byte: input.number()?, bytes: input.number()? },
            6 => Self::Pointer,
            7 => Self::File,
            8 => Self::LongString,
            9 => Self::DynamicArray { element: input.number::<u32>()?.checked_sub(1) },
            10 => Self::Array { element: input.number()?, count: input.number()? },
            11 => Self::Record {
                cells: input.number()?,
                bytes: input.number()?,
                fields: input.list(|input| {
                    Some(Field { cell: input.number()?, byte: input.number()?, layout: input.number()? })
                })?,
                variants: input.list(|input| {
                    Some(Variant {
                        tag_cell: input.number::<u32>()?.checked_sub(1),
                        labels: input.list(|input| Some(input.signed()?..=input.signed()?))?,
                        layout: input.number()?,
                    })
                })?,
            },
            _ => return None,
        })
    }
}

/// Completes the facts of a record, which come with its size, if all its parts lie within that.
fn record_facts(
    mut record: LayoutFacts,
    fields: &[Field],
    variants: &[Variant],
    earlier: &[LayoutFacts],
) -> Option<LayoutFacts> {
    let mut free_cell = 0;
    for field in fields {
        let facts = earlier.get(field.layout as usize)?;
        if field.cell < free_cell || field.byte.checked_add(facts.bytes)? > record.bytes {
            return None;
        }
        free_cell = field.cell.checked_add(facts.cells)?;
        record.depth = record.depth.max(facts.depth + 1);
        record.holds_counted |= facts.holds_counted;
    }
    for variant in variants {
        let facts = earlier.get(variant.layout as usize)?;
        let is_within = facts.cells <= record.cells && facts.bytes <= record.bytes;
        if !is_within || facts.holds_counted || variant.tag_cell.is_some_and(|cell| cell >= record.cells) {
            return None;
        }
        record.depth = record.depth.max(facts.depth + 1);
    }
    if free_cell <= record.cells { Some(record) } else { None }
}
