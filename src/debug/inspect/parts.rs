//! The elements of arrays and the fields of records, of every kind.

use super::{Extent, Inspector, NamedCells, PathStep, distance, shown};
use crate::pcode::debug::{Elements, Stride, Type, TypeIndex, Variable};
use crate::runtime::{CELL, Location, Runtime};

/// Where a counted object has its length in bytes, and where its data start.
const LENGTH_CELL: u64 = 1;
const DATA_CELL: u64 = 3;

/// The elements of one array as they are now.
#[derive(Clone, Copy)]
pub(in crate::debug) struct ElementRun {
    pub start: Location,
    pub count: u64,
    pub elements: Elements,
    pub low: i64,
    /// The type of the indexes, unless they are integers.
    pub index: Option<TypeIndex>,
}

/// The byte of this index among those that start at a cell.
pub(in crate::debug) fn byte_at(runtime: &Runtime<'_>, start: Location, index: u64) -> Option<u8> {
    Some(runtime.peek(start.offset(index / CELL))?.to_le_bytes()[(index % CELL) as usize])
}

impl<'a> Inspector<'a> {
    /// The bytes that a long string or dynamic array holds on the heap, under the variable's own name.
    pub fn contents(&self, runtime: &Runtime<'_>, item: &NamedCells) -> Option<NamedCells> {
        let first_index = match (self.type_of(item)?, item.extent) {
            (Type::LongString, Extent::OfType) => 1,
            (Type::DynamicArray(_), Extent::OfType) => 0,
            _ => return None,
        };
        let object = runtime.object(runtime.peek(item.place)?)?;
        let extent = Extent::Open { first_index, bytes: runtime.peek(object.offset(LENGTH_CELL))? };
        let contents = NamedCells { place: object.offset(DATA_CELL), extent, ..item.clone() };
        self.remember(&contents);
        Some(contents)
    }

    pub fn elements(&self, runtime: &Runtime<'_>, item: &NamedCells) -> Option<ElementRun> {
        let fixed = |low: i64, high: i64, elements, index| {
            let count = if high < low { 0 } else { high.abs_diff(low).saturating_add(1) };
            ElementRun { start: item.place, count, elements, low, index }
        };
        Some(match (self.type_of(item)?, item.extent) {
            (&Type::Array { low, high, element, stride }, _) => {
                fixed(low, high, Elements { ty: element, stride: Stride::Cells(stride) }, None)
            }
            (&Type::IndexedArray { index, low, high, elements }, _) => {
                fixed(low, high, elements, Some(index))
            }
            (
                &(Type::DynamicArray(elements) | Type::OpenArray { elements, .. }),
                Extent::Open { first_index, bytes },
            ) => {
                let count = match elements.stride {
                    Stride::Byte => bytes,
                    Stride::Cells(cells) => bytes.checked_div(u64::from(cells) * CELL).unwrap_or(0),
                };
                ElementRun { start: item.place, count, elements, low: first_index, index: None }
            }
            (&Type::DynamicArray(elements), _) => match self.contents(runtime, item) {
                Some(contents) => return self.elements(runtime, &contents),
                None => fixed(0, -1, elements, None),
            },
            _ => return None,
        })
    }

    pub fn fields(&self, item: &NamedCells) -> Option<&'a [Variable]> {
        match self.type_of(item)? {
            Type::Struct(fields) | Type::Record { fields, .. } => Some(fields),
            _ => None,
        }
    }

    /// The buffer variable of a file, if it has one. That of a text file has no type in the debug section.
    pub fn buffer(&self, file: &NamedCells) -> Option<NamedCells> {
        let &Type::File { component, cells: 2.. } = self.type_of(file)? else { return None };
        let path = file.path.iter().cloned().chain([PathStep::Buffer]).collect();
        Some(NamedCells { path, place: file.place.offset(1), ty: component, ..file.clone() })
    }

    /// Whether a field lies in a variant that its tag does not select.
    pub fn is_inactive(&self, runtime: &Runtime<'_>, record: &NamedCells, field: usize) -> bool {
        let Some(Type::Record { fields, variants, .. }) = self.type_of(record) else { return false };
        variants.iter().filter(|variant| variant.fields.contains(&(field as u32))).any(|variant| {
            let tag = variant
                .tag
                .and_then(|tag| runtime.peek(record.place.offset(fields[tag as usize].cell.into())));
            tag.is_some_and(|tag| !variant.labels.iter().any(|label| label.contains(&tag.cast_signed())))
        })
    }

    /// How many elements or fields an item has.
    pub fn part_count(&self, runtime: &Runtime<'_>, item: &NamedCells) -> usize {
        match self.elements(runtime, item) {
            Some(run) => usize::try_from(run.count).unwrap_or(usize::MAX),
            None if self.buffer(item).is_some() => 1,
            None => self.fields(item).map_or(0, <[_]>::len),
        }
    }

    /// An element or field. `index` must be below [`Self::part_count`].
    pub fn part(&self, runtime: &Runtime<'_>, item: &NamedCells, index: usize) -> NamedCells {
        if let Some(buffer) = self.buffer(item) {
            return buffer;
        }
        let (step, place, ty, extent) = if let Some(run) = self.elements(runtime, item) {
            let (cell, extent) = match run.elements.stride {
                Stride::Byte => (index as u64 / CELL, Extent::Byte((index as u64 % CELL) as u8)),
                Stride::Cells(cells) => ((index as u64).saturating_mul(cells.into()), Extent::OfType),
            };
            let step = PathStep::Index(self.ordinal(run.index, run.low.wrapping_add(index as i64)));
            (step, run.start.offset(cell), run.elements.ty, extent)
        } else {
            let Variable { name, cell, ty } = &self.fields(item).expect("nothing else has parts")[index];
            (PathStep::Field(shown(name)), item.place.offset((*cell).into()), *ty, Extent::OfType)
        };
        let path = item.path.iter().cloned().chain([step]).collect();
        NamedCells { root: item.root.clone(), path, place, ty: Some(ty), extent }
    }

    /// The index of the element or field that a byte of a cell lies in.
    pub fn part_at(
        &self,
        runtime: &Runtime<'_>,
        item: &NamedCells,
        place: Location,
        byte: u8,
    ) -> Option<usize> {
        if let Some(run) = self.elements(runtime, item) {
            let offset = distance(run.start, place)?;
            let index = match run.elements.stride {
                Stride::Byte => offset.checked_mul(CELL)? + u64::from(byte),
                Stride::Cells(cells) => offset.checked_div(cells.into())?,
            };
            return if index < run.count { usize::try_from(index).ok() } else { None };
        }
        let offset = distance(item.place, place).filter(|&offset| offset < self.cells_of(item).into())?;
        let debug = self.speller.module.debug.as_ref()?;
        match self.type_of(item)? {
            Type::File { .. } if offset > 0 => Some(0),
            Type::Struct(fields) => {
                fields.partition_point(|field| u64::from(field.cell) <= offset).checked_sub(1)
            }
            Type::Record { fields, .. } => {
                let holds = |field: &Variable| {
                    offset
                        .checked_sub(field.cell.into())
                        .is_some_and(|it| it < debug.cells_of(field.ty).into())
                };
                let candidates = (0..fields.len()).filter(|&index| holds(&fields[index]));
                candidates.min_by_key(|&index| self.is_inactive(runtime, item, index))
            }
            _ => None,
        }
    }

    /// An ordinal of a type, or else an integer, ready for a terminal.
    pub fn ordinal(&self, ty: Option<TypeIndex>, value: i64) -> String {
        match self.speller.module.debug.as_ref().zip(ty) {
            Some((debug, ty)) => shown(&debug.ordinal_text(ty, value)),
            None => value.to_string(),
        }
    }
}
