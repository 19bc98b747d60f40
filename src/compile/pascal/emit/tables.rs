//! The module's tables of data, layouts and signatures, in which each entry comes once.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::Generator;
use super::storage::is_byte;
use crate::compile::pascal::types::{EnumerationId, FieldList, Precision, TypeId, TypeKind};
use crate::messages::compile::CompileError;
use crate::pcode::{Field, Layout, LayoutFacts, LayoutIndex, Op, Signature, Variant};

#[derive(Debug)]
struct Table<T>(FxHashMap<T, u32>);

impl<T: Eq + Hash> Table<T> {
    fn new() -> Self {
        Self(FxHashMap::default())
    }

    fn index(&mut self, entry: T) -> u32 {
        let next = self.0.len() as u32;
        *self.0.entry(entry).or_insert(next)
    }

    fn into_entries(self) -> Vec<T> {
        let mut entries = Vec::from_iter(self.0);
        entries.sort_unstable_by_key(|&(_, index)| index);
        entries.into_iter().map(|(entry, _)| entry).collect()
    }
}

#[derive(Debug)]
pub(super) struct Tables {
    data: Table<Vec<u8>>,
    layouts: Table<Layout>,
    facts: Vec<LayoutFacts>,
    /// For each type, once it has been needed.
    type_layouts: Vec<Option<LayoutIndex>>,
    enumeration_names: FxHashMap<EnumerationId, u32>,
    signatures: Table<Signature>,
}

impl Tables {
    pub fn new(types: usize) -> Self {
        Self {
            data: Table::new(),
            layouts: Table::new(),
            facts: Vec::new(),
            type_layouts: vec![None; types],
            enumeration_names: FxHashMap::default(),
            signatures: Table::new(),
        }
    }

    pub fn data(&mut self, bytes: &[u8]) -> u32 {
        match self.data.0.get(bytes) {
            Some(&index) => index,
            None => self.data.index(bytes.to_vec()),
        }
    }

    pub fn signature(&mut self, signature: Signature) -> u32 {
        self.signatures.index(signature)
    }

    pub fn cells_of(&self, layout: LayoutIndex) -> u32 {
        self.facts[layout as usize].cells
    }

    pub fn finish(self) -> (Vec<Vec<u8>>, Vec<Layout>, Vec<Signature>) {
        (self.data.into_entries(), self.layouts.into_entries(), self.signatures.into_entries())
    }
}

impl<'a> Generator<'a> {
    /// Pushes a view of the names of an enumeration, such as `red,green=5,blue`.
    pub(super) fn view_names(&mut self, enumeration: EnumerationId, at: u32) {
        let tables = &mut self.tables;
        let data = *tables.enumeration_names.entry(enumeration).or_insert_with(|| {
            let mut next = 0;
            let spell = |&(name, value): &(&str, i64)| {
                let follows = std::mem::replace(&mut next, value.wrapping_add(1)) == value;
                if follows { name.to_owned() } else { format!("{name}={value}") }
            };
            let names: Vec<_> = self.types[enumeration].members.iter().map(spell).collect();
            tables.data.index(names.join(",").into_bytes())
        });
        self.op_with(Op::ViewData, data, at);
    }

    /// Emits an instruction whose operand is the layout of a type.
    pub(super) fn op_on(&mut self, op: Op, ty: TypeId, at: u32) {
        let layout = self.layout(ty, at);
        self.op_with(op, layout, at);
    }

    pub(super) fn layout(&mut self, ty: TypeId, at: u32) -> LayoutIndex {
        if let Some(known) = self.tables.type_layouts[ty.index()] {
            return known;
        }
        let layout = self.describe(ty, at);
        let index = self.add_layout(layout, at);
        self.tables.type_layouts[ty.index()] = Some(index);
        index
    }

    /// The layout of a dynamic array of such elements, which also tells what a span holds.
    pub(super) fn span_layout(&mut self, element: TypeId, at: u32) -> LayoutIndex {
        let layout = self.describe_dynamic_array(element, at);
        self.add_layout(layout, at)
    }

    pub(super) fn add_layout(&mut self, layout: Layout, at: u32) -> LayoutIndex {
        let Some(facts) = layout.facts(&self.tables.facts, self.tables.facts.len()) else {
            self.too_large(CompileError::TypeTooLarge, at);
            return self.add_layout(Layout::Pointer, at);
        };
        let index = self.tables.layouts.index(layout);
        if index as usize == self.tables.facts.len() {
            self.tables.facts.push(facts);
        }
        index
    }

    fn describe(&mut self, ty: TypeId, at: u32) -> Layout {
        let (cells, bytes) = (self.cells(ty, at), self.types[ty].size);
        match *self.types.kind(ty) {
            TypeKind::Ordinal(ordinal) => Layout::Integer { bytes: ordinal.bytes, signed: ordinal.signed },
            TypeKind::Real(Precision::Single) => Layout::Single,
            TypeKind::Real(Precision::Double) => Layout::Double,
            TypeKind::Real(Precision::Extended) => Layout::Extended,
            TypeKind::Set { low, high, .. } => {
                let (first_byte, bytes) = self.types.set_bytes(low, high);
                Layout::Set { cells: cells as u8, first_byte, bytes }
            }
            TypeKind::ShortString { .. } => Layout::Bytes { count: bytes },
            TypeKind::Array { element, .. } if is_byte(self.types, element) => Layout::Bytes { count: bytes },
            TypeKind::Array { element, .. } => {
                Layout::Array { element: self.layout(element, at), count: cells / self.cells(element, at) }
            }
            TypeKind::DynamicArray { element } => self.describe_dynamic_array(element, at),
            TypeKind::Record { fields, .. } => self.describe_fields(fields, cells, bytes, at),
            TypeKind::LongString | TypeKind::StringConstant => Layout::LongString,
            TypeKind::Text | TypeKind::File { .. } => {
                let handle = Field { cell: 0, byte: 0, layout: self.add_layout(Layout::File, at) };
                Layout::Record { cells, bytes, fields: vec![handle], variants: Vec::new() }
            }
            TypeKind::Pointer { .. } | TypeKind::UntypedPointer | TypeKind::Procedure(_) => Layout::Pointer,
            TypeKind::Error
            | TypeKind::Nothing
            | TypeKind::OpenArray { .. }
            | TypeKind::ConformantArray { .. } => {
                unreachable!("no cells have this type")
            }
        }
    }

    fn describe_dynamic_array(&mut self, element: TypeId, at: u32) -> Layout {
        let element = if is_byte(self.types, element) { None } else { Some(self.layout(element, at)) };
        Layout::DynamicArray { element }
    }

    /// A record, or one of its variants.
    fn describe_fields(&mut self, list: FieldList<'a>, cells: u32, bytes: u64, at: u32) -> Layout {
        let types = self.types;
        let describe_field = |&field| Field {
            cell: self.storage.offset(field),
            byte: types[field].offset,
            layout: self.layout(types[field].ty, at),
        };
        let fields = list.fields.iter().map(describe_field).collect();
        let mut variants = Vec::new();
        if let Some(part) = list.variant_part {
            for &variant in types[part].variants {
                let own = types[variant].fields;
                let ends = types
                    .all_fields(own)
                    .into_iter()
                    .map(|field| types[field].offset + types[types[field].ty].size);
                let layout = self.describe_fields(own, cells, ends.max().unwrap_or(0), at);
                variants.push(Variant {
                    tag_cell: types[part].tag.map(|tag| self.storage.offset(tag)),
                    labels: types[variant].labels.iter().map(|&(first, last)| first..=last).collect(),
                    layout: self.add_layout(layout, at),
                });
            }
        }
        Layout::Record { cells, bytes, fields, variants }
    }
}
