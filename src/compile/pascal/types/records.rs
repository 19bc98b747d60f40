//! The fields and variants of records.

use super::{TypeId, Types, table_index};
use crate::source::Span;

table_index!(FieldId -> Field<'a>, Types.fields);
table_index!(VariantPartId -> VariantPart<'a>, Types.variant_parts);
table_index!(VariantId -> Variant<'a>, Types.variants);

/// The contents of a record, or of one of its variants.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct FieldList<'a> {
    /// The last one is the tag of the variant part, if that has a tag.
    pub fields: &'a [FieldId],
    pub variant_part: Option<VariantPartId>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Field<'a> {
    pub name: &'a str,
    pub span: Span,
    pub ty: TypeId,
    /// In bytes from the start of the record, as Free Pascal lays it out.
    pub offset: u64,
    /// The innermost variant that holds it.
    pub variant: Option<VariantId>,
    /// The variant part whose tag it is.
    pub selects: Option<VariantPartId>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct VariantPart<'a> {
    pub tag: Option<FieldId>,
    pub tag_type: TypeId,
    pub variants: &'a [VariantId],
    /// The variant that holds it.
    pub outer: Option<VariantId>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Variant<'a> {
    pub part: VariantPartId,
    /// The ranges of the tag that select it, with both ends included.
    pub labels: &'a [(i64, i64)],
    pub fields: FieldList<'a>,
}

impl<'a> Types<'a> {
    pub fn add_field(&mut self, field: Field<'a>) -> FieldId {
        self.fields.push(field);
        FieldId::at(self.fields.len() - 1)
    }

    pub fn add_variant_part(&mut self, part: VariantPart<'a>) -> VariantPartId {
        self.variant_parts.push(part);
        VariantPartId::at(self.variant_parts.len() - 1)
    }

    pub fn add_variant(&mut self, variant: Variant<'a>) -> VariantId {
        self.variants.push(variant);
        VariantId::at(self.variants.len() - 1)
    }

    /// The fields of a list and of all its variants, in the order of the source.
    pub fn all_fields(&self, list: FieldList<'a>) -> Vec<FieldId> {
        let (mut found, mut ahead) = (Vec::new(), vec![list]);
        while let Some(list) = ahead.pop() {
            found.extend(list.fields);
            if let Some(part) = list.variant_part {
                ahead.extend(self[part].variants.iter().rev().map(|&variant| self[variant].fields));
            }
        }
        found
    }
}
