//! Constant expressions, and the values of typed constants and initialised variables.

use crate::compile::pascal::check::{Checker, erroneous};
use crate::compile::pascal::tree::{Constant, Expr, ExprKind};
use crate::compile::pascal::types::{FieldId, TypeId, TypeKind};
use crate::messages::compile::CompileError;
use crate::messages::pascal::rules::{RuleError, RuleHelp};
use crate::source::Mistake;
use crate::syntax::pascal::ast::{self, ExpressionKind};

impl<'a> Checker<'a, '_> {
    pub(crate) fn constant_expression(&mut self, source: &'a ast::Expression<'a>) -> Expr<'a> {
        self.constant_for(source, None)
    }

    fn constant_for(&mut self, source: &'a ast::Expression<'a>, expected: Option<TypeId>) -> Expr<'a> {
        self.switches = source.switches;
        let outer = std::mem::replace(&mut self.needs_constant, true);
        let value = match expected {
            Some(ty) => self.expression_for(source, ty),
            None => self.expression(source),
        };
        self.needs_constant = outer;
        self.require_constant(value)
    }

    fn require_constant(&mut self, value: Expr<'a>) -> Expr<'a> {
        if value.is_constant() {
            return value;
        }
        if value.ty != TypeId::ERROR {
            let help = if matches!(value.kind, ExprKind::Variable(_)) {
                Some(RuleHelp::PlainConstant)
            } else {
                None
            };
            self.error_with_help(value.span, RuleError::NotConstant(self.quoted(value.span)), help);
        }
        erroneous(value.span)
    }

    pub(super) fn initial_value(&mut self, source: &'a ast::Expression<'a>, ty: TypeId) -> Constant<'a> {
        let list = match source.kind {
            ExpressionKind::List(items) => Some(items),
            ExpressionKind::Parenthesized(item) => Some(std::slice::from_ref(item)),
            _ => None,
        };
        match (self.kind(ty), list, source.kind) {
            (TypeKind::Error, ..) => Constant::Nil,
            (TypeKind::Array { index, element, .. }, Some(items), _) => {
                let needed = self.ordinal(index).map_or(0, |index| index.count());
                if needed != items.len() as u128 {
                    self.error(source.span, RuleError::ElementCount { needed, given: items.len() });
                }
                self.initial_elements(items, element)
            }
            (TypeKind::DynamicArray { element }, Some(items), _) => self.initial_elements(items, element),
            (TypeKind::Record { .. }, Some([]), _) => Constant::Record(&[]),
            (TypeKind::Record { .. }, _, ExpressionKind::Record(values)) => self.initial_fields(values, ty),
            _ => self.initial_scalar(source, ty),
        }
    }

    fn initial_elements(&mut self, items: &'a [ast::Expression<'a>], element: TypeId) -> Constant<'a> {
        Constant::Array(
            self.arena.alloc_slice_fill_iter(items.iter().map(|item| self.initial_value(item, element))),
        )
    }

    fn initial_fields(&mut self, values: &'a [ast::FieldValue<'a>], record: TypeId) -> Constant<'a> {
        let mut fields: Vec<(FieldId, Constant)> = Vec::new();
        for ast::FieldValue { field: name, value } in values {
            let Some(field) = self.find_field(record, *name) else {
                self.unknown_field(record, name.span);
                continue;
            };
            if fields.last().is_some_and(|&(last, _)| last >= field) {
                self.error(name.span, RuleError::FieldOrder(self.quoted(name.span)));
            }
            fields.push((field, self.initial_value(value, self.types()[field].ty)));
        }
        Constant::Record(self.arena.alloc_slice_copy(&fields))
    }

    pub(super) fn initial_scalar(&mut self, source: &'a ast::Expression<'a>, ty: TypeId) -> Constant<'a> {
        if let (TypeKind::DynamicArray { element }, ExpressionKind::Set(items)) = (self.kind(ty), source.kind)
            && items.iter().all(|item| item.high.is_none())
        {
            let arena = self.arena;
            let elements = items.iter().map(|item| self.initial_value(&item.low, element));
            return Constant::Array(arena.alloc_slice_fill_iter(elements));
        }
        let value = self.constant_for(source, Some(ty));
        if let (Some(capacity), Some(text)) = (self.char_count(ty), self.constant_text(&value)) {
            if text.len() as u128 > capacity {
                self.error(source.span, RuleError::ElementCount { needed: capacity, given: text.len() });
            }
            return self.padded_text(text, capacity).unwrap_or(Constant::String(text));
        }
        if self.fit(&value, ty).is_none() {
            let message =
                CompileError::AssignmentTypes { value: self.type_of(&value), target: self.described(ty) };
            let mistake = self.with_conversion(Mistake::new(source.span, message), &value, ty);
            self.report(mistake);
            return Constant::Nil;
        }
        let converted = self.convert(value, ty, source.span.start);
        match (self.require_constant(converted).kind, self.kind(ty)) {
            (ExprKind::Constant(Constant::String(text)), TypeKind::ShortString { capacity }) => {
                Constant::String(&text[..text.len().min(capacity.into())])
            }
            (ExprKind::Constant(constant), _) => *constant,
            (ExprKind::Real(value), _) => Constant::Real(value),
            (ExprKind::Ordinal(value), _) => Constant::Ordinal(value),
            _ => Constant::Nil,
        }
    }
}
