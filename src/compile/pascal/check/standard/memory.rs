//! The standard routines that make, free, fill and copy variables.

use super::Site;
use crate::compile::pascal::check::{Checker, erroneous};
use crate::compile::pascal::tree::{
    Constant, Expr, ExprKind, For, IntegerOp, Intrinsic, Relation, Statement, StatementKind,
};
use crate::compile::pascal::types::{TypeId, TypeKind, VariantId};
use crate::messages::pascal::rules::{Needs, RuleError, StandardRule, Unsupported};
use crate::syntax::pascal::ast::{self, ExpressionKind, UnaryOperator};

/// Whether an expression is a literal or a name, with at most a sign.
fn is_plain_constant(source: &ast::Expression) -> bool {
    let unsigned = match source.kind {
        ExpressionKind::Unary { operator: UnaryOperator::Plus | UnaryOperator::Minus, operand } => operand,
        _ => source,
    };
    matches!(unsigned.kind, ExpressionKind::Integer(_) | ExpressionKind::String(_) | ExpressionKind::Name(_))
}

impl<'a> Checker<'a, '_> {
    pub(super) fn assigned(&mut self, site: Site<'a>) -> Expr<'a> {
        let value = self.uncalled_expression(&site.arguments[0].value);
        let nil = self.constant(Constant::Nil, TypeId::POINTER, site.name);
        self.comparison(Relation::NotEqual, [value, nil], site.name)
            .unwrap_or_else(|| self.needs(site.name, Needs::Pointer, &value))
    }

    /// `new` and `dispose`.
    pub(super) fn allocation(&mut self, site: Site<'a>, is_new: bool, parts: &mut Vec<Statement<'a>>) {
        let is_pointer = |this: &Self, ty| matches!(this.kind(ty), TypeKind::Pointer { .. });
        let pointer = match is_new {
            true => self.place_argument(site, 0, Needs::Pointer, is_pointer),
            false => self.argument_of(site, 0, Needs::Pointer, is_pointer),
        };
        let TypeKind::Pointer { target } = self.kind(pointer.ty) else { return };
        let variants = self.selected_variants(site, target);
        let intrinsic = if is_new { Intrinsic::New(variants) } else { Intrinsic::Dispose(variants) };
        parts.push(self.perform(intrinsic, &[pointer], site.name));
    }

    /// The variants that the constants after the pointer select.
    fn selected_variants(&mut self, site: Site<'a>, record: TypeId) -> &'a [VariantId] {
        let mut next_part =
            if let TypeKind::Record { fields, .. } = self.kind(record) { fields.variant_part } else { None };
        let mut variants = Vec::new();
        for argument in &site.arguments[1..] {
            let tag = self.constant_expression(&argument.value);
            if self.is_standard() && !is_plain_constant(&argument.value) {
                self.breaks(argument.value.span, StandardRule::TagNotPlain);
            }
            if tag.ty == TypeId::ERROR || record == TypeId::ERROR {
                break;
            }
            let has_label = |&variant: &VariantId| match tag.kind {
                ExprKind::Ordinal(value) => {
                    self.types()[variant].labels.iter().any(|&(low, high)| (low..=high).contains(&value))
                }
                _ => false,
            };
            let part = next_part
                .map(|part| self.types()[part])
                .filter(|part| self.class(part.tag_type) == self.class(tag.ty));
            let Some(variant) = part.and_then(|part| part.variants.iter().copied().find(has_label)) else {
                self.error(tag.span, RuleError::NoSuchVariant(self.quoted(tag.span)));
                break;
            };
            next_part = self.types()[variant].fields.variant_part;
            variants.push(variant);
        }
        self.arena.alloc_slice_copy(&variants)
    }

    /// An argument that is taken as bytes. One that is only read may be a constant string.
    pub(super) fn raw_memory(
        &mut self,
        site: Site<'a>,
        position: usize,
        is_changed: bool,
        parts: &mut Vec<Statement<'a>>,
    ) -> Expr<'a> {
        let (source, value) = (&site.arguments[position].value, self.argument(site, position));
        match value.kind {
            _ if is_changed => {
                if self.change(&value, source) {
                    value
                } else {
                    erroneous(value.span)
                }
            }
            _ if value.is_place() || value.ty == TypeId::ERROR => value,
            ExprKind::Constant(Constant::String(text @ [_, ..])) => {
                let chars = self.as_char_array(value, text.len());
                let copy = self.hidden_variable(chars.ty, value.span);
                parts.push(self.store(copy, chars, value.span.start));
                copy
            }
            _ => self.unsupported(value.span, Unsupported::UntypedMemory),
        }
    }

    pub(super) fn fill(&mut self, site: Site<'a>, bytes: u8, parts: &mut Vec<Statement<'a>>) {
        let (place, count) = (self.raw_memory(site, 0, true, parts), self.integer_argument(site, 1));
        let mut value = self.argument_of(site, 2, Needs::Ordinal, Self::is_ordinal);
        if bytes == 1 && self.is_integer(value.ty) {
            value = self.narrow(value, TypeId::BYTE, value.span.start);
        }
        let intrinsic = if bytes == 1 { Intrinsic::FillChar } else { Intrinsic::FillUnits(bytes) };
        parts.push(self.perform(intrinsic, &[place, count, value], site.name));
    }

    pub(super) fn move_bytes(&mut self, site: Site<'a>, parts: &mut Vec<Statement<'a>>) {
        let arguments = [
            self.raw_memory(site, 0, false, parts),
            self.raw_memory(site, 1, true, parts),
            self.integer_argument(site, 2),
        ];
        parts.push(self.perform(Intrinsic::Move, &arguments, site.name));
    }

    /// The index and element of an array that is packed, or that is not.
    fn array_with_packing(&self, ty: TypeId, is_packed: bool) -> Option<(TypeId, TypeId)> {
        match self.kind(ty) {
            TypeKind::Array { index, element, packed }
            | TypeKind::ConformantArray { index, element, packed, .. }
                if packed == is_packed =>
            {
                Some((index, element))
            }
            _ => None,
        }
    }

    fn array_argument(
        &mut self,
        site: Site<'a>,
        position: usize,
        is_packed: bool,
        parts: &mut Vec<Statement<'a>>,
    ) -> Expr<'a> {
        let needed = if is_packed { Needs::PackedArray } else { Needs::UnpackedArray };
        let array = self
            .argument_of(site, position, needed, |this, ty| this.array_with_packing(ty, is_packed).is_some());
        let array = self.used_file(array, &site.arguments[position].value);
        self.frozen(array, parts)
    }

    /// `pack(a, i, z)` and `unpack(z, a, i)` are a loop over the indexes of `z`, with those of `a` running from `i`.
    pub(super) fn repack(&mut self, site: Site<'a>, packs: bool, parts: &mut Vec<Statement<'a>>) {
        let ([loose_at, start_at, packed_at], name) = (if packs { [0, 1, 2] } else { [1, 2, 0] }, site.name);
        let (loose, packed) = (
            self.array_argument(site, loose_at, false, parts),
            self.array_argument(site, packed_at, true, parts),
        );
        let start = self.argument(site, start_at);
        let (Some((loose_index, element)), Some((packed_index, packed_element)), Some([first, last])) = (
            self.array_with_packing(loose.ty, false),
            self.array_with_packing(packed.ty, true),
            self.array_bounds(packed.ty, name),
        ) else {
            return;
        };
        if !self.are_equal(element, packed_element) {
            self.error(
                name,
                RuleError::ElementsDiffer {
                    one: self.described(element),
                    other: self.described(packed_element),
                },
            );
            return;
        }
        let start = self.assigned_value(start, loose_index, start.span);
        let (start, counter) = (self.saved(start, parts), self.hidden_variable(packed_index, name));
        let steps = self.integer_node(IntegerOp::Subtract, [counter, first], TypeId::INT64, name);
        let position = self.integer_node(IntegerOp::Add, [start, steps], TypeId::INT64, name);
        let position = self.narrow(position, self.host_type(loose_index), name.start);
        let [loose, packed] =
            [[loose, position], [packed, counter]].map(|operands| self.index(operands, operands[0].span));
        let (target, value) = if packs { (packed, loose) } else { (loose, packed) };
        let value = self.assigned_value(value, target.ty, name);
        let body = Statement {
            kind: StatementKind::Sequence(self.arena.alloc([self.store(target, value, name.start)])),
            start: name.start,
        };
        let counting = For {
            control: counter,
            first,
            last,
            downwards: false,
            checks_bounds_on_entry: false,
            body,
            assignment: name,
        };
        parts.push(Statement { kind: StatementKind::For(self.arena.alloc(counting)), start: name.start });
    }
}
