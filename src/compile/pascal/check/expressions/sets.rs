//! Set constructors and operators.

use super::MAX_REPEATED_DEPTH;
use crate::compile::pascal::check::{Checker, erroneous};
use crate::compile::pascal::tree::{
    BinaryOp, Compared, Constant, Conversion, Expr, ExprKind, Relation, SetMember,
};
use crate::compile::pascal::types::{Ordinal, OrdinalClass, TypeId, TypeKind};
use crate::messages::pascal::rules::{Needs, RuleError};
use crate::source::Span;
use crate::syntax::pascal::ast;

type Bits = [u64; 4];

const MAX_COMPARED_MEMBERS: usize = 32;

fn bits_between(low: u8, high: u8) -> Bits {
    let mut bits = [0; 4];
    (low..=high).for_each(|member| bits[usize::from(member / 64)] |= 1 << (member % 64));
    bits
}

fn combined(left: Bits, right: Bits, combine: impl Fn(u64, u64) -> u64) -> Bits {
    std::array::from_fn(|cell| combine(left[cell], right[cell]))
}

fn constant_bits(value: &Expr) -> Option<Bits> {
    if let ExprKind::Constant(&Constant::Set(bits)) = value.kind { Some(bits) } else { None }
}

impl<'a> Checker<'a, '_> {
    /// The items between brackets, before it is known whether they make a set or an array.
    pub(crate) fn list_members(&mut self, items: &'a [ast::Range<'a>]) -> Vec<SetMember<'a>> {
        let member = |item: &'a ast::Range<'a>| SetMember {
            first: self.expression(&item.low),
            last: item.high.map(|high| self.expression(high)),
        };
        items.iter().map(member).collect()
    }

    /// The type of a set value. It takes its packing from `model`, if the source spells that.
    fn set_value_type(&mut self, element: TypeId, low: u8, high: u8, model: TypeId) -> TypeId {
        let packed = matches!(self.kind(model), TypeKind::Set { packed: true, .. });
        let (element, span) = (self.host_type(element), self.types()[model].span);
        let element = if element == TypeId::INT64 { self.program.integer } else { element };
        let types = &mut self.program.types;
        let add = || types.add(TypeKind::Set { element, low, high, packed }, span);
        *self.set_types.entry((element, low, high, packed, span.start)).or_insert_with(add)
    }

    pub(crate) fn set_constructor(&mut self, members: &[SetMember<'a>], span: Span) -> Expr<'a> {
        let Some(element) = members.first().map(|member| member.first.ty) else {
            return self.constant(Constant::Set([0; 4]), TypeId::EMPTY_SET, span);
        };
        let ends = || members.iter().flat_map(|member| std::iter::once(&member.first).chain(&member.last));
        if ends().any(|end| end.ty == TypeId::ERROR) {
            return erroneous(span);
        }
        if let Some(odd) = ends().find(|end| self.class(end.ty).is_none()) {
            return self.needs(Span { end: span.start + 1, ..span }, Needs::Ordinal, odd);
        }
        if let Some(odd) = ends().find(|end| self.class(end.ty) != self.class(element)) {
            return self.error(
                odd.span,
                RuleError::MixedSet { first: self.type_of(&members[0].first), other: self.type_of(odd) },
            );
        }
        let (mut bits, mut is_constant, mut low, mut high) = ([0; 4], true, u8::MAX, 0);
        for member in members {
            let last = member.last.unwrap_or(member.first);
            let (first, last) = (self.possible_values(&member.first).0, self.possible_values(&last).1);
            let is_known = member.first.is_constant() && member.last.is_none_or(|last| last.is_constant());
            match (u8::try_from(first), u8::try_from(last)) {
                _ if is_known && first > last => continue,
                (Ok(first), Ok(last)) if is_known => {
                    bits = combined(bits, bits_between(first, last), |a, b| a | b)
                }
                _ if is_known && self.checks_ranges() && !self.is_standard() => {
                    let range = Ordinal::spanning(OrdinalClass::Integer, 0, 255);
                    return self.out_of_range(member.first.span, if first < 0 { first } else { last }, range);
                }
                _ => is_constant = false,
            }
            (low, high) = (low.min(first.clamp(0, 255) as u8), high.max(last.clamp(0, 255) as u8));
        }
        let ty = self.set_value_type(element, low.min(high), high, TypeId::EMPTY_SET);
        if is_constant {
            return self.constant(Constant::Set(bits), ty, span);
        }
        let members = self.arena.alloc(&*self.arena.alloc_slice_copy(members));
        Expr::new(ExprKind::Set { checked: self.checks_ranges() || self.is_standard(), members }, ty, span)
    }

    fn possible_values(&self, value: &Expr) -> (i128, i128) {
        match (self.constant_ordinal(value), self.ordinal(value.ty)) {
            (Some(constant), _) => (constant, constant),
            (None, ordinal) => ordinal.map_or((0, 0), |ordinal| (ordinal.low, ordinal.high)),
        }
    }

    pub(super) fn as_set(&mut self, value: Expr<'a>, target: TypeId, at: u32) -> Expr<'a> {
        let (TypeKind::Set { low: from_low, high: from_high, .. }, TypeKind::Set { low, high, .. }) =
            (self.kind(value.ty), self.kind(target))
        else {
            return erroneous(value.span);
        };
        if let Some(bits) = constant_bits(&value) {
            let kept = combined(bits, bits_between(low, high), |a, b| a & b);
            if kept == bits || !self.is_standard() {
                return self.constant(Constant::Set(kept), target, value.span);
            }
        }
        if (from_low, from_high) == (low, high) {
            return self.retyped(value, target);
        }
        let checked = self.is_standard() && (from_low < low || high < from_high);
        self.conversion(Conversion::Set { checked }, value, target, at)
    }

    /// Two compatible sets as values of one type that holds both.
    fn common_sets(&mut self, operands: [Expr<'a>; 2], at: Span) -> [Expr<'a>; 2] {
        let [left, right] = operands.map(|operand| operand.ty);
        let ty = match (self.kind(left), self.kind(right)) {
            _ if left == right || right == TypeId::EMPTY_SET => left,
            _ if left == TypeId::EMPTY_SET => right,
            (
                TypeKind::Set { element, low, high, .. },
                TypeKind::Set { low: right_low, high: right_high, .. },
            ) => {
                let model = if self.types()[left].span == Span::default() { right } else { left };
                self.set_value_type(element, low.min(right_low), high.max(right_high), model)
            }
            _ => TypeId::ERROR,
        };
        operands.map(|operand| self.convert(operand, ty, at.start))
    }

    pub(super) fn set_operation(&mut self, op: BinaryOp, operands: [Expr<'a>; 2], at: Span) -> Expr<'a> {
        let operands = self.common_sets(operands, at);
        let [Some(left), Some(right)] = operands.each_ref().map(constant_bits) else {
            return self.binary(op, operands, operands[0].ty, at.start);
        };
        let bits = match op {
            BinaryOp::Union => combined(left, right, |a, b| a | b),
            BinaryOp::Intersection => combined(left, right, |a, b| a & b),
            _ => combined(left, right, |a, b| a & !b),
        };
        self.constant(Constant::Set(bits), operands[0].ty, operands[0].span.to(operands[1].span))
    }

    /// `a >< b`, which is `(a + b) - (a * b)`.
    pub(super) fn symmetric_difference(&mut self, operands: [Expr<'a>; 2], at: Span) -> Expr<'a> {
        // Each operand appears twice, so one that is itself worked out would be so twice.
        if !operands.iter().all(|operand| {
            operand.is_constant()
                || operand.is_place() && operand.depth <= MAX_REPEATED_DEPTH && !operand.has_call
        }) {
            return self.error(at, RuleError::SymmetricDifference);
        }
        let parts = [BinaryOp::Union, BinaryOp::Intersection].map(|op| self.set_operation(op, operands, at));
        self.set_operation(BinaryOp::Difference, parts, at)
    }

    pub(super) fn set_comparison(
        &mut self,
        relation: Relation,
        operands: [Expr<'a>; 2],
        at: Span,
    ) -> Expr<'a> {
        let operands = self.common_sets(operands, at);
        self.binary(BinaryOp::Compare(relation, Compared::Sets), operands, TypeId::BOOLEAN, at.start)
    }

    /// `x in [a..b, c]` as comparisons. They need no set, so the members may lie outside 0..255, as the standard allows.
    fn membership_by_comparing(&mut self, [value, set]: [Expr<'a>; 2], at: Span) -> Option<Expr<'a>> {
        let ExprKind::Set { members, .. } = set.kind else { return None };
        // The value is evaluated once for each comparison.
        if value.has_call
            || set.has_call
            || value.depth > MAX_REPEATED_DEPTH
            || members.len() > MAX_COMPARED_MEMBERS
        {
            return None;
        }
        let mut found = None;
        for member in *members {
            let test = match member.last {
                None => self.comparison(Relation::Equal, [value, member.first], at)?,
                Some(last) => {
                    let above = self.comparison(Relation::GreaterOrEqual, [value, member.first], at)?;
                    let below = self.comparison(Relation::LessOrEqual, [value, last], at)?;
                    self.binary(BinaryOp::AndThen, [above, below], TypeId::BOOLEAN, at.start)
                }
            };
            found = Some(found.map_or(test, |others| {
                self.binary(BinaryOp::OrElse, [others, test], TypeId::BOOLEAN, at.start)
            }));
        }
        found
    }

    pub(crate) fn membership(&mut self, operands: [Expr<'a>; 2], at: Span) -> Expr<'a> {
        if self.is_standard()
            && let Some(test) = self.membership_by_comparing(operands, at)
        {
            return test;
        }
        let (Some(member), Some(bits)) = (self.constant_ordinal(&operands[0]), constant_bits(&operands[1]))
        else {
            return self.binary(BinaryOp::In, operands, TypeId::BOOLEAN, at.start);
        };
        let is_member =
            u8::try_from(member).is_ok_and(|member| bits[usize::from(member / 64)] >> (member % 64) & 1 == 1);
        Expr::new(ExprKind::Ordinal(is_member.into()), TypeId::BOOLEAN, operands[0].span.to(operands[1].span))
    }
}
