//! The sizes, alignments and offsets that Free Pascal gives on x86-64, for `sizeof`, `fillchar` and typed files.

use super::{FieldList, Precision, Type, TypeId, TypeKind, Types};
use crate::source::Span;

const TEXT_FILE_SIZE: u64 = 888;
const TYPED_FILE_SIZE: u64 = 624;
const POINTER_SIZE: u64 = 8;
/// An `extended` has 10 bytes, and is aligned to 16.
const EXTENDED_SIZE: u64 = 10;

impl<'a> Types<'a> {
    pub(super) fn measured(&mut self, kind: TypeKind<'a>, span: Span) -> Type<'a> {
        let plain = |size: u64, alignment: u8| Type {
            kind,
            name: None,
            span,
            size,
            alignment,
            depth: 0,
            holds_file: false,
            holds_counted: false,
        };
        let around = |part: &Type, size: u64| Type {
            depth: part.depth.saturating_add(1),
            holds_file: part.holds_file,
            holds_counted: part.holds_counted,
            ..plain(size, part.alignment)
        };
        let pointer = plain(POINTER_SIZE, 8);
        match kind {
            TypeKind::Error | TypeKind::Nothing | TypeKind::StringConstant => plain(0, 1),
            TypeKind::Ordinal(ordinal) => plain(ordinal.bytes.into(), ordinal.bytes),
            TypeKind::Real(Precision::Single) => plain(4, 4),
            TypeKind::Real(Precision::Double) => plain(8, 8),
            TypeKind::Real(Precision::Extended) => plain(EXTENDED_SIZE, 16),
            TypeKind::Set { low, high, .. } => {
                let size = self.set_bytes(low, high).1;
                plain(size.into(), size.next_power_of_two().min(8))
            }
            TypeKind::Array { index, element, .. } => {
                let count = self.ordinal(index).map_or(0, |index| index.count());
                let size = count.saturating_mul(self[element].size.into());
                around(&self[element], u64::try_from(size).unwrap_or(u64::MAX))
            }
            TypeKind::OpenArray { element } | TypeKind::ConformantArray { element, .. } => {
                around(&self[element], 0)
            }
            TypeKind::DynamicArray { element } => Type {
                alignment: 8,
                holds_file: false,
                holds_counted: true,
                ..around(&self[element], POINTER_SIZE)
            },
            TypeKind::Record { fields, packed } => {
                let mut record = plain(0, self.alignment_of_fields(fields, packed));
                record.size = aligned(self.place_fields(fields, 0, packed), record.alignment);
                for field in self.all_fields(fields) {
                    let part = &self[self[field].ty];
                    if packed {
                        // Within another record it is still aligned for the fields whose offsets allow that.
                        let allowed = 1 << self[field].offset.trailing_zeros().min(u8::BITS - 1);
                        record.alignment = record.alignment.max(part.alignment.min(allowed));
                    }
                    record.depth = record.depth.max(part.depth.saturating_add(1));
                    record.holds_file |= part.holds_file;
                    record.holds_counted |= part.holds_counted;
                }
                record
            }
            TypeKind::ShortString { capacity } => plain(u64::from(capacity) + 1, 1),
            TypeKind::LongString => Type { holds_counted: true, ..pointer },
            TypeKind::Pointer { .. } | TypeKind::UntypedPointer | TypeKind::Procedure(_) => pointer,
            TypeKind::Text => Type { holds_file: true, ..plain(TEXT_FILE_SIZE, 8) },
            TypeKind::File { component, .. } => Type {
                alignment: 8,
                holds_file: true,
                holds_counted: false,
                ..around(&self[component], TYPED_FILE_SIZE)
            },
        }
    }

    /// Which of the 32 bytes of a full set Free Pascal stores for these members: the first, and how many.
    pub fn set_bytes(&self, low: u8, high: u8) -> (u8, u8) {
        if !self.tight_sets {
            return (0, if high < 32 { 4 } else { 32 });
        }
        let count = high / 8 - low / 8 + 1;
        (low / 8, if count == 3 { 4 } else { count })
    }

    fn alignment_of(&self, ty: TypeId, packed: bool) -> u8 {
        if packed { 1 } else { self[ty].alignment }
    }

    fn alignment_of_fields(&self, list: FieldList<'a>, packed: bool) -> u8 {
        let alignments =
            self.all_fields(list).into_iter().map(|field| self.alignment_of(self[field].ty, packed));
        alignments.max().unwrap_or(1)
    }

    /// Gives the fields their offsets from `start` on, and gives the offset after them.
    fn place_fields(&mut self, list: FieldList<'a>, start: u64, packed: bool) -> u64 {
        let mut end = start;
        for &field in list.fields {
            let ty = self[field].ty;
            self[field].offset = aligned(end, self.alignment_of(ty, packed));
            end = self[field].offset.saturating_add(self[ty].size);
        }
        let Some(part) = list.variant_part else { return end };
        // All variants start together, where the most demanding of their fields could.
        let alignment = self.alignment_of_fields(FieldList { fields: &[], ..list }, packed);
        let start = aligned(end, alignment);
        let ends =
            self[part].variants.iter().map(|&variant| self.place_fields(self[variant].fields, start, packed));
        aligned(ends.max().unwrap_or(start), alignment)
    }
}

fn aligned(offset: u64, alignment: u8) -> u64 {
    offset.checked_next_multiple_of(alignment.into()).unwrap_or(u64::MAX)
}
