//! The standard routines of strings, most of which work on dynamic arrays too.

use super::Site;
use crate::compile::pascal::check::{Checker, erroneous};
use crate::compile::pascal::tree::{
    Constant, Conversion, Expr, ExprKind, IntegerOp, Intrinsic, SetMember, Statement,
};
use crate::compile::pascal::types::{OrdinalClass, TypeId, TypeKind};
use crate::messages::pascal::rules::{Needs, RuleError, Unsupported};
use crate::source::Span;
use crate::syntax::pascal::ast::ExpressionKind;

impl<'a> Checker<'a, '_> {
    pub(crate) fn is_dynamic_array(&self, ty: TypeId) -> bool {
        matches!(self.kind(ty), TypeKind::DynamicArray { .. })
    }

    fn resizable_place(&mut self, site: Site<'a>, position: usize) -> Expr<'a> {
        self.place_argument(site, position, Needs::StringOrDynamicArray, |this, ty| {
            this.types().is_string(ty) || this.is_dynamic_array(ty)
        })
    }

    pub(super) fn length(&mut self, site: Site<'a>) -> Expr<'a> {
        let value = self.argument_of(site, 0, Needs::StringOrArray, |this, ty| {
            this.is_text(ty) || this.types().element(ty).is_some()
        });
        self.length_of(value, site.name)
    }

    pub(super) fn length_of(&mut self, value: Expr<'a>, name: Span) -> Expr<'a> {
        let known = match (self.kind(value.ty), value.kind) {
            (TypeKind::Error, _) => return value,
            (TypeKind::Ordinal(_), _) => 1,
            (TypeKind::Array { index, .. }, _) => {
                self.ordinal(index).map_or(0, |index| index.count()) as i128
            }
            (_, ExprKind::Constant(Constant::String(text))) => text.len() as i128,
            (TypeKind::ConformantArray { low, high, .. }, _) => {
                let bounds = [high, low].map(|bound| self.variable(bound, name));
                let operands = [
                    self.integer_node(IntegerOp::Subtract, bounds, TypeId::INT64, name),
                    self.integer_constant(1, name),
                ];
                return self.integer_operation(IntegerOp::Add, operands, name);
            }
            (TypeKind::ShortString { .. }, _) => {
                return self.intrinsic(Intrinsic::Length, &[value], TypeId::BYTE, name);
            }
            _ => return self.intrinsic(Intrinsic::Length, &[value], TypeId::INT64, name),
        };
        self.size_constant(known, name)
    }

    /// The first and last index in use of a string, or of a dynamic or open array.
    pub(crate) fn bounds_by_length(&mut self, value: Expr<'a>, at: Span) -> Option<[Expr<'a>; 2]> {
        let one = self.integer_constant(1, at);
        match self.kind(value.ty) {
            TypeKind::DynamicArray { .. } | TypeKind::OpenArray { .. } => {
                let length = self.length_of(value, at);
                Some([
                    self.integer_constant(0, at),
                    self.integer_operation(IntegerOp::Subtract, [length, one], at),
                ])
            }
            _ if self.types().is_string(value.ty) => Some([one, self.length_of(value, at)]),
            _ => None,
        }
    }

    pub(super) fn set_length(&mut self, site: Site<'a>, parts: &mut Vec<Statement<'a>>) {
        let mut arguments = vec![self.resizable_place(site, 0)];
        let mut dimension = arguments[0].ty;
        for position in 1..site.arguments.len() {
            if position > 1 && !self.is_dynamic_array(dimension) && arguments[0].ty != TypeId::ERROR {
                let (callee, most) = (self.quoted(site.name), position);
                self.error(
                    site.name,
                    RuleError::ArgumentCount { callee, least: 2, most, given: site.arguments.len() },
                );
                return;
            }
            arguments.push(self.integer_argument(site, position));
            dimension = self.types().element(dimension).unwrap_or(TypeId::ERROR);
        }
        parts.push(self.perform(Intrinsic::SetLength, &arguments, site.name));
    }

    pub(super) fn copy(&mut self, site: Site<'a>) -> Expr<'a> {
        let whole = self.argument_of(site, 0, Needs::StringOrDynamicArray, |this, ty| {
            this.is_text(ty) || this.is_dynamic_array(ty)
        });
        let whole = self.as_string(whole);
        let [first, count] =
            [(1, 0), (2, i64::MAX)].map(|(position, default)| match position < site.arguments.len() {
                true => self.integer_argument(site, position),
                false => self.integer_constant(default.into(), site.name),
            });
        let ty = match (self.kind(whole.ty), self.constant_text(&whole)) {
            (TypeKind::ShortString { .. }, _) => TypeId::SHORT_STRING,
            (TypeKind::StringConstant, Some(text)) if text.len() <= 255 => self.string_type(),
            (TypeKind::StringConstant, _) => TypeId::LONG_STRING,
            _ => whole.ty,
        };
        self.intrinsic(Intrinsic::Copy, &[whole, first, count], ty, site.name)
    }

    pub(super) fn concat(&mut self, site: Site<'a>) -> Expr<'a> {
        let first = self.argument_of(site, 0, Needs::StringOrDynamicArray, |this, ty| {
            this.is_text(ty) || this.is_dynamic_array(ty)
        });
        let mut parts = vec![first];
        if self.is_dynamic_array(first.ty) {
            for argument in &site.arguments[1..] {
                let part = self.expression_for(&argument.value, first.ty);
                parts.push(self.assigned_value(part, first.ty, argument.value.span));
            }
            return self.joined_arrays(&parts);
        }
        parts.extend(
            (1..site.arguments.len())
                .map(|position| self.argument_of(site, position, Needs::String, Self::is_text)),
        );
        match parts[..] {
            _ if parts.iter().any(|part| part.ty == TypeId::ERROR) => erroneous(site.name),
            [only] => self.concatenation(&[only, self.string_constant(&[], site.name)]),
            _ => self.concatenation(&parts),
        }
    }

    /// Dynamic arrays of one type, joined.
    pub(crate) fn joined_arrays(&self, parts: &[Expr<'a>]) -> Expr<'a> {
        let span = parts[0].span.to(parts[parts.len() - 1].span);
        Expr::new(
            ExprKind::Concatenation(self.arena.alloc(&*self.arena.alloc_slice_copy(parts))),
            parts[0].ty,
            span,
        )
    }

    pub(super) fn insert(&mut self, site: Site<'a>, parts: &mut Vec<Statement<'a>>) {
        let target = self.resizable_place(site, 1);
        let inserted = match self.kind(target.ty) {
            TypeKind::Error => return,
            TypeKind::DynamicArray { .. } => match self.expression_for(&site.arguments[0].value, target.ty) {
                array if self.are_equal(array.ty, target.ty) => array,
                first => self.array_constructor(&[SetMember { first, last: None }], target.ty, first.span),
            },
            _ => self.string_argument(site, 0),
        };
        let arguments = [inserted, target, self.integer_argument(site, 2)];
        parts.push(self.perform(Intrinsic::Insert, &arguments, site.name));
    }

    pub(super) fn delete(&mut self, site: Site<'a>, parts: &mut Vec<Statement<'a>>) {
        let arguments =
            [self.resizable_place(site, 0), self.integer_argument(site, 1), self.integer_argument(site, 2)];
        parts.push(self.perform(Intrinsic::Delete, &arguments, site.name));
    }

    pub(super) fn str(&mut self, site: Site<'a>, parts: &mut Vec<Statement<'a>>) {
        let is_shown = |this: &Self, ty| {
            this.is_real(ty) || this.class(ty).is_some_and(|class| class != OrdinalClass::Char)
        };
        let value = self.argument_of(site, 0, Needs::Number, is_shown);
        let target = self.place_argument(site, 1, Needs::String, |this, ty| {
            this.types().is_string(ty) || this.char_count(ty).is_some()
        });
        self.forbid_width(&site.arguments[1]);
        let text = if self.char_count(target.ty).is_some() {
            self.hidden_variable(TypeId::SHORT_STRING, target.span)
        } else {
            target
        };
        let arguments = self.formatted(text, value, &site.arguments[0], site.name);
        parts.push(self.perform(Intrinsic::Str, &arguments, site.name));
        if text.ty != target.ty {
            let chars = self.convert(text, target.ty, site.name.start);
            parts.push(self.store(target, chars, site.name.start));
        }
    }

    pub(super) fn val(&mut self, site: Site<'a>, parts: &mut Vec<Statement<'a>>) {
        let text = self.string_argument(site, 0);
        let is_read = |this: &Self, ty| {
            this.is_number(ty) || matches!(this.class(ty), Some(OrdinalClass::Enumeration(_)))
        };
        let target = self.place_argument(site, 1, Needs::NumberVariable, is_read);
        let position = self.hidden_variable(TypeId::INT64, site.name);
        let mut value = self.intrinsic(Intrinsic::Val, &[text, position], target.ty, site.name);
        if self.is_ordinal(target.ty) {
            let conversion = if self.checks_ranges() { Conversion::Check } else { Conversion::Wrap };
            value = self.conversion(conversion, value, target.ty, target.span.start);
        }
        parts.push(self.store(target, value, target.span.start));
        if site.arguments.len() > 2 {
            let code = self.place_argument(site, 2, Needs::Integer, Self::is_integer);
            parts.push(self.store(code, self.wrap(position, code.ty), code.span.start));
        }
    }

    /// `format(pattern, [a, b])`.
    pub(super) fn format(&mut self, site: Site<'a>) -> Expr<'a> {
        let (mut arguments, list) = (vec![self.string_argument(site, 0)], &site.arguments[1].value);
        let ExpressionKind::Set(items) = list.kind else {
            return self.unsupported(list.span, Unsupported::ArrayOfConst);
        };
        for member in self.list_members(items) {
            let value = member.first;
            arguments.push(match member.last {
                Some(last) => self.error(value.span.to(last.span), RuleError::RangeInArray),
                None if matches!(self.class(value.ty), Some(OrdinalClass::Enumeration(_))) => {
                    self.as_integer(value)
                }
                None if self.is_ordinal(value.ty) || self.is_real(value.ty) => value,
                None if self.is_text(value.ty) => self.as_string(value),
                None => self.needs(site.name, Needs::Writable, &value),
            });
        }
        self.intrinsic(Intrinsic::Format, &arguments, TypeId::LONG_STRING, site.name)
    }
}
