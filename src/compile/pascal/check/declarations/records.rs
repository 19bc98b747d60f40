//! Records and their variants.

use rustc_hash::FxHashMap;

use crate::compile::pascal::check::Checker;
use crate::compile::pascal::check::statements::CaseLabels;
use crate::compile::pascal::types::{
    Field, FieldId, FieldList, Ordinal, TypeId, TypeKind, Variant, VariantId, VariantPart, VariantPartId,
};
use crate::messages::compile::CompileError;
use crate::messages::pascal::rules::{RuleError, RuleHelp, StandardRule};
use crate::source::Span;
use crate::syntax::Symbol;
use crate::syntax::pascal::ast;

/// The fields of one record, in all its variants.
type FieldNames = FxHashMap<Symbol, FieldId>;

impl<'a> Checker<'a, '_> {
    pub(super) fn record_type(&mut self, source: &'a ast::Fields<'a>, whole: &ast::Type) -> TypeId {
        let mut names = FieldNames::default();
        let fields = self.field_list(source, None, &mut names);
        let record = self.add_type(TypeKind::Record { fields, packed: whole.is_packed }, whole.span);
        for target in
            if self.is_standard() { self.pointer_targets_since(whole.span.start) } else { Vec::new() }
        {
            if let Some(&field) = names.get(&target.symbol) {
                self.used_before_definition(target.span, self.types()[field].span);
            }
        }
        for (symbol, field) in names {
            self.forbid_use_since(ast::Name { symbol, span: self.types()[field].span }, whole.span.start);
            self.fields.insert((record, symbol), field);
        }
        record
    }

    pub(crate) fn find_field(&mut self, record: TypeId, name: ast::Name) -> Option<FieldId> {
        let field = *self.fields.get(&(record, name.symbol))?;
        self.outline_use(name.span, self.types()[field].span);
        Some(field)
    }

    fn field_list(
        &mut self,
        source: &'a ast::Fields<'a>,
        variant: Option<VariantId>,
        names: &mut FieldNames,
    ) -> FieldList<'a> {
        let mut fields = Vec::new();
        for group in source.fixed {
            let ty = self.type_denoter(&group.ty);
            if variant.is_some() && self.types()[ty].holds_counted {
                self.error_with_help(group.ty.span, RuleError::CountedInVariant, RuleHelp::ShortString);
            }
            fields.extend(group.names.iter().map(|&name| self.add_field(name, ty, variant, names)));
        }
        let variant_part = source.variant_part.map(|part| self.variant_part(part, variant, names));
        fields.extend(variant_part.and_then(|part| self.types()[part].tag));
        FieldList { fields: self.arena.alloc_slice_copy(&fields), variant_part }
    }

    fn add_field(
        &mut self,
        name: ast::Name,
        ty: TypeId,
        variant: Option<VariantId>,
        names: &mut FieldNames,
    ) -> FieldId {
        let field =
            Field { name: self.text(name.span), span: name.span, ty, offset: 0, variant, selects: None };
        let field = self.program.types.add_field(field);
        let first = *names.entry(name.symbol).or_insert(field);
        if first != field {
            let message = CompileError::PascalRule(RuleError::DuplicateField(self.quoted(name.span)));
            self.duplicate(message, name.span, self.types()[first].span);
        }
        field
    }

    fn variant_part(
        &mut self,
        source: &'a ast::VariantPart<'a>,
        outer: Option<VariantId>,
        names: &mut FieldNames,
    ) -> VariantPartId {
        let declared = self.type_denoter(&source.tag_type);
        let ordinal = self.ordinal_type(declared, source.tag_type.span);
        let tag_type = if ordinal.is_some() { declared } else { TypeId::ERROR };
        let tag = source.tag.map(|name| self.add_field(name, tag_type, outer, names));
        let part = self.program.types.add_variant_part(VariantPart { tag, tag_type, variants: &[], outer });
        if let Some(tag) = tag {
            self.program.types[tag].selects = Some(part);
        }
        let (mut variants, mut seen) = (Vec::new(), CaseLabels::default());
        for variant in source.variants {
            let labels = self.case_labels(variant.labels, tag_type, &mut seen);
            let id = self.program.types.add_variant(Variant { part, labels, fields: FieldList::default() });
            self.program.types[id].fields = self.field_list(&variant.fields, Some(id), names);
            variants.push(id);
        }
        self.program.types[part].variants = self.arena.alloc_slice_copy(&variants);
        if let Some(ordinal) = ordinal
            && self.is_standard()
        {
            self.require_every_tag_value(&mut seen, ordinal, source.tag_type.span);
        }
        part
    }

    /// The standard's variants have each value of the tag's type once, and no other.
    fn require_every_tag_value(&mut self, labels: &mut CaseLabels, tag: Ordinal, span: Span) {
        if !self.require_distinct(labels, tag.class) || labels.has_error {
            return;
        }
        let mut next = tag.low;
        for label in &labels.ranges {
            if !tag.contains(label.low) {
                return self.breaks(label.span, StandardRule::VariantOutsideTag(self.quoted(label.span)));
            }
            if label.low == next {
                next = label.high + 1;
            }
        }
        if next <= tag.high {
            self.breaks(span, StandardRule::VariantMissing(self.types().spelt_ordinal(tag.class, next)));
        }
    }
}
