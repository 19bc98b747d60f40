//! The standard routines of ordinals and sets, and those that ask about a type.

use super::Site;
use crate::compile::pascal::check::expressions::{Meaning, Role};
use crate::compile::pascal::check::{Access, Checker, erroneous};
use crate::compile::pascal::tree::{
    Constant, Conversion, Expr, ExprKind, IntegerOp, Intrinsic, Statement, StatementKind, VariableKind,
};
use crate::compile::pascal::types::{OrdinalClass, TypeId, TypeKind};
use crate::messages::pascal::rules::{Needs, RuleError};
use crate::source::Span;
use crate::syntax::pascal::Switches;

impl<'a> Checker<'a, '_> {
    pub(super) fn is_ordinal(&self, ty: TypeId) -> bool {
        self.class(ty).is_some()
    }

    pub(super) fn ord(&mut self, site: Site<'a>) -> Expr<'a> {
        let value = self.argument_of(site, 0, Needs::Ordinal, Self::is_ordinal);
        self.as_integer(value)
    }

    pub(super) fn as_integer(&mut self, value: Expr<'a>) -> Expr<'a> {
        let Some(range) = self.ordinal(value.ty).filter(|range| range.class != OrdinalClass::Integer) else {
            return value;
        };
        match (range.bytes, range.signed) {
            _ if self.is_standard() && value.is_constant() => Expr { ty: TypeId::INT64, ..value },
            (1, _) if matches!(range.class, OrdinalClass::Enumeration(_)) && range.high <= i8::MAX.into() => {
                self.wrap(value, TypeId::SHORTINT)
            }
            (1, false) => self.retyped(value, TypeId::BYTE),
            _ if value.is_constant() => Expr { ty: TypeId::LONGINT, ..value },
            _ => self.conversion(Conversion::Wrap, value, TypeId::LONGINT, value.span.start),
        }
    }

    pub(super) fn chr(&mut self, site: Site<'a>) -> Expr<'a> {
        let code = self.argument_of(site, 0, Needs::Integer, Self::is_integer);
        self.narrow(code, TypeId::CHAR, site.name.start)
    }

    /// An ordinal moved by a number of steps, as a value of a type.
    fn moved(&mut self, value: Expr<'a>, op: IntegerOp, steps: Expr<'a>, ty: TypeId, at: Span) -> Expr<'a> {
        let sum = if self.is_integer(value.ty) || value.is_constant() {
            let number = self.as_integer(value);
            self.integer_operation(op, [number, steps], at)
        } else {
            let steps = self.narrow(steps, TypeId::INT64, at.start);
            self.integer_node(op, [value, steps], TypeId::INT64, at)
        };
        self.narrow(sum, ty, at.start)
    }

    pub(super) fn neighbour(&mut self, site: Site<'a>, is_next: bool) -> Expr<'a> {
        let value = self.argument_of(site, 0, Needs::Ordinal, Self::is_ordinal);
        let (op, one) =
            (if is_next { IntegerOp::Add } else { IntegerOp::Subtract }, self.integer_constant(1, site.name));
        if value.is_constant() && self.is_integer(value.ty) {
            return self.integer_operation(op, [value, one], site.name);
        }
        self.moved(
            value,
            op,
            one,
            if self.is_standard() { self.host_type(value.ty) } else { value.ty },
            site.name,
        )
    }

    /// `inc` and `dec`.
    pub(super) fn step(&mut self, site: Site<'a>, is_up: bool, parts: &mut Vec<Statement<'a>>) {
        let place = self.place_argument(site, 0, Needs::OrdinalVariable, Self::is_ordinal);
        let steps = match site.arguments.len() {
            1 => self.integer_constant(1, site.name),
            _ => self.argument_of(site, 1, Needs::Integer, Self::is_integer),
        };
        let current = Expr::new(ExprKind::Current, place.ty, place.span);
        let value = self.moved(
            current,
            if is_up { IntegerOp::Add } else { IntegerOp::Subtract },
            steps,
            place.ty,
            site.name,
        );
        let kind = StatementKind::Update { at: site.name.start, operands: self.arena.alloc([place, value]) };
        parts.push(Statement { kind, start: site.name.start });
    }

    /// `include` and `exclude`.
    pub(super) fn change_set(&mut self, site: Site<'a>, includes: bool, parts: &mut Vec<Statement<'a>>) {
        let set = self
            .place_argument(site, 0, Needs::Set, |this, ty| matches!(this.kind(ty), TypeKind::Set { .. }));
        let member = self.argument(site, 1);
        if let TypeKind::Set { element, .. } = self.kind(set.ty) {
            let member = self.assigned_value(member, element, member.span);
            parts.push(self.perform(
                if includes { Intrinsic::Include } else { Intrinsic::Exclude },
                &[set, member],
                site.name,
            ));
        }
    }

    /// The first argument, which may be a type. Its value is left out then.
    fn type_or_value(&mut self, site: Site<'a>) -> (TypeId, Option<Expr<'a>>) {
        let source = &site.arguments[0].value;
        // It is not evaluated, so not even an index outside its bounds matters.
        let switches = self.switches;
        self.switches = switches.with(Switches::RANGE_CHECKS, false);
        let meaning = self.meaning(source, Role::Value);
        self.switches = switches;
        if let Meaning::Type(ty) = meaning {
            return (ty, None);
        }
        let value = self.value_of(meaning, source);
        (value.ty, Some(value))
    }

    /// `low` for side 0, and `high` for side 1.
    pub(super) fn bound(&mut self, site: Site<'a>, side: usize) -> Expr<'a> {
        let (ty, value) = self.type_or_value(site);
        let end_of = |this: &Self, ty| {
            let range = this.ordinal(ty)?;
            Some(Expr::new(ExprKind::Ordinal([range.low, range.high][side] as i64), ty, site.name))
        };
        let found = match (self.kind(ty), value) {
            (TypeKind::Error, _) => return erroneous(site.name),
            (TypeKind::Ordinal(_), _) => end_of(self, ty),
            (TypeKind::Set { element, .. }, _) => end_of(self, element),
            (TypeKind::ShortString { capacity }, _) => {
                Some(self.integer_constant([0, capacity.into()][side], site.name))
            }
            (TypeKind::Array { .. } | TypeKind::ConformantArray { .. }, _) => {
                self.array_bounds(ty, site.name).map(|bounds| bounds[side])
            }
            (TypeKind::DynamicArray { .. }, None) if side == 0 => Some(self.integer_constant(0, site.name)),
            (TypeKind::LongString, None) if side == 0 => Some(self.integer_constant(1, site.name)),
            (_, value) => {
                value.and_then(|value| self.bounds_by_length(value, site.name)).map(|bounds| bounds[side])
            }
        };
        found.unwrap_or_else(|| {
            let error = RuleError::Needs {
                subject: self.quoted(site.name),
                needed: Needs::Bounded,
                found: self.described(ty),
            };
            self.error(site.arguments[0].value.span, error)
        })
    }

    pub(super) fn size_of(&mut self, site: Site<'a>) -> Expr<'a> {
        let (ty, value) = self.type_or_value(site);
        match (self.kind(ty), value) {
            (TypeKind::Error, _) => erroneous(site.name),
            (TypeKind::StringConstant, Some(text)) => self.length_of(text, site.name),
            (TypeKind::OpenArray { element }, Some(array)) => {
                let operands = [
                    self.length_of(array, site.name),
                    self.integer_constant(self.types()[element].size.into(), site.name),
                ];
                self.integer_operation(IntegerOp::Multiply, operands, site.name)
            }
            _ => self.size_constant(self.types()[ty].size.into(), site.name),
        }
    }

    /// A size or a length. It is an `int64` however small, so it makes no sum unsigned.
    pub(super) fn size_constant(&self, size: i128, span: Span) -> Expr<'a> {
        Expr::new(ExprKind::Ordinal(size.try_into().unwrap_or(i64::MAX)), TypeId::INT64, span)
    }

    /// `default(t)`, which is all zero.
    pub(super) fn default_value(&mut self, site: Site<'a>) -> Expr<'a> {
        let (ty, span) = (self.type_or_value(site).0, site.name);
        match self.kind(ty) {
            TypeKind::Error | TypeKind::Ordinal(_) => Expr::new(ExprKind::Ordinal(0), ty, span),
            TypeKind::Real(_) => Expr::new(ExprKind::Real(0.0), ty, span),
            TypeKind::Set { .. } => self.constant(Constant::Set([0; 4]), ty, span),
            TypeKind::Pointer { .. } | TypeKind::UntypedPointer => self.constant(Constant::Nil, ty, span),
            _ if self.types().is_string(ty) => self.string_constant(&[], span),
            TypeKind::OpenArray { .. }
            | TypeKind::ConformantArray { .. }
            | TypeKind::Text
            | TypeKind::File { .. } => self.error(
                span,
                RuleError::Needs {
                    subject: self.quoted(span),
                    needed: Needs::Copyable,
                    found: self.described(ty),
                },
            ),
            // A hidden variable that nothing assigns stays zero.
            _ => {
                let zero = self.add_local("", span, ty, VariableKind::TypedConstant(self.routine));
                self.program[zero].kind = VariableKind::Hidden;
                self.variable_states[zero.index()].access = Access::Value;
                self.variable(zero, span)
            }
        }
    }
}
