//! The marks that tell the sanitizer what only the source knows. Without the option for them, nothing here emits.

use super::Generator;
use super::places::Place;
use crate::compile::pascal::tree::{Expr, ExprKind};
use crate::compile::pascal::types::{
    FieldId, FieldList, Parameter, ParameterMode, TypeKind, VariantId, VariantPartId,
};
use crate::pcode::Op;
use crate::pcode::routines::marks::VariantPart;

impl<'a> Generator<'a> {
    /// Variants and references have rules only in the standard. Free Pascal lets one variant be read as another.
    fn marks_standard(&self) -> bool {
        self.has_marks && self.program.is_standard
    }

    /// Whether the caller copies a value argument. The sanitizer then sees that use, and takes it for no reference.
    pub(super) fn shows_copy_of(&self, parameter: &Parameter<'a>) -> bool {
        self.marks_standard() && parameter.mode == ParameterMode::Value
    }

    /// After a `for` loop that has run to its end.
    pub(super) fn mark_loop_end(&mut self, control: &Expr<'a>, at: u32) {
        if self.has_marks
            && let ExprKind::Variable(variable) = control.kind
        {
            let place = self.variable(variable, at);
            if let Place::Byte { .. } = place {
                // The other bytes of its cell keep their values.
                self.op(Op::Pop, at);
                return self.op(Op::Pop, at);
            }
            self.address_of(place, at);
            self.op(Op::MarkLoopEnd, at);
        }
    }

    /// After a variable was zeroed although the program has not assigned it.
    pub(super) fn mark_unassigned(&mut self, variable: &Expr<'a>, at: u32) {
        if self.has_marks {
            let cells = self.cells(variable.ty, at);
            self.address(variable);
            self.op_with(Op::MarkUnassigned, cells, at);
        }
    }

    /// Between finding a record and moving on to one of its fields.
    #[inline]
    pub(super) fn mark_field(&mut self, record: Place, field: FieldId, at: u32) -> Place {
        if !self.marks_standard() || self.types[field].variant.is_none() {
            return record;
        }
        let outer = |&variant: &VariantId| self.types[self.types[variant].part].outer;
        let variants = Vec::from_iter(std::iter::successors(self.types[field].variant, outer));
        self.address_of(record, at);
        for &variant in variants.iter().rev() {
            self.op(Op::Dup, at);
            self.mark_variant(Op::MarkVariant, variant, at);
        }
        Place::Address { offset: 0 }
    }

    /// With the address of a whole value on the stack.
    #[inline]
    pub(super) fn mark_whole(&mut self, value: &Expr<'a>) {
        if self.marks_standard()
            && let ExprKind::Follow { at, .. } = value.kind
            && let TypeKind::Record { fields: FieldList { variant_part: Some(_), .. }, .. } =
                self.types.kind(value.ty)
        {
            self.op(Op::Dup, at);
            self.op(Op::MarkWhole, at);
        }
    }

    /// With the pointer that `new` has made on the stack.
    pub(super) fn mark_new(&mut self, variants: &[VariantId], at: u32) {
        if self.marks_standard() {
            for &variant in variants {
                self.op(Op::Dup, at);
                self.mark_variant(Op::MarkNewVariant, variant, at);
            }
        }
    }

    pub(super) fn mark_dispose(&mut self, variants: &[VariantId], at: u32) {
        if self.marks_standard() {
            variants.iter().for_each(|&variant| self.mark_variant(Op::MarkDisposeVariant, variant, at));
        }
    }

    /// Takes the address of the record of a `with` statement from the stack. Tells whether it has marked the
    /// statement's start, so that [`Op::MarkWithEnd`] must follow the body.
    pub(super) fn mark_with(&mut self, record: Place, at: u32) -> bool {
        if self.marks_standard() {
            self.address_of(record, at);
        }
        self.op(if self.marks_standard() { Op::MarkWith } else { Op::Pop }, at);
        self.marks_standard()
    }

    fn mark_variant(&mut self, mark: Op, variant: VariantId, at: u32) {
        let description = self.describe_part(self.types[variant].part).encode();
        let data = self.tables.data(&description);
        self.push(variant.index() as i64, at);
        self.op_with(mark, data, at);
    }

    fn describe_part(&self, id: VariantPartId) -> VariantPart {
        let (types, storage, part) = (self.types, &self.storage, &self.types[id]);
        let mut fields = types.all_fields(FieldList { fields: &[], variant_part: Some(id) });
        fields.extend(part.tag);
        let end_of = |&field: &FieldId| {
            u64::from(storage.offset(field)).saturating_add(storage.cells(types[field].ty))
        };
        let first_cell = fields.iter().map(|&field| storage.offset(field)).min().unwrap_or(0);
        let end = fields.iter().map(end_of).max().unwrap_or(0);
        let labels = part.variants.iter().flat_map(|&variant| {
            types[variant].labels.iter().map(move |&(low, high)| (low..=high, variant.index() as i64))
        });
        VariantPart {
            number: id.index() as u32,
            has_tag: part.tag.is_some(),
            first_cell,
            cells: u32::try_from(end - u64::from(first_cell)).unwrap_or(u32::MAX),
            labels: labels.collect(),
        }
    }
}
