//! Matches arguments with parameters.

use super::compatibility::Fit;
use super::integers::narrowest_type;
use crate::compile::pascal::check::{Checker, erroneous};
use crate::compile::pascal::tree::{Constant, Conversion, Expr, ExprKind, SetMember};
use crate::compile::pascal::types::{Ordinal, OrdinalClass, Parameter, SignatureId, TypeId, TypeKind};
use crate::messages::compile::{CompileError, Help};
use crate::messages::pascal::rules::{RuleError, RuleHelp, StandardRule};
use crate::source::{Mistake, Span};
use crate::syntax::pascal::ast::{self, ExpressionKind};

pub(super) struct Argument<'a> {
    pub source: &'a ast::Expression<'a>,
    pub given: Given<'a>,
}

pub(super) enum Given<'a> {
    Value(Expr<'a>),
    /// `[a, b]`, which its parameter makes a set or an array.
    List(Vec<SetMember<'a>>),
}

impl<'a> Checker<'a, '_> {
    /// Checks the arguments of a call that may have any of these signatures.
    pub(super) fn arguments(
        &mut self,
        sources: &'a [ast::Argument<'a>],
        signatures: &[SignatureId],
    ) -> Vec<Argument<'a>> {
        let written = |&signature: &SignatureId| {
            self.types()[signature].parameters.iter().filter(|parameter| !parameter.is_bound)
        };
        let mut lists: Vec<_> = signatures.iter().map(written).collect();
        let argument = |argument: &'a ast::Argument<'a>| {
            self.forbid_width(argument);
            let (source, mut expected) = (&argument.value, TypeId::ERROR);
            for parameter in lists.iter_mut().filter_map(Iterator::next) {
                if signatures.len() == 1 || matches!(self.kind(parameter.ty), TypeKind::Procedure(_)) {
                    expected = parameter.ty;
                }
            }
            let given = match source.kind {
                ExpressionKind::Set(items) if expected == TypeId::ERROR => {
                    Given::List(self.list_members(items))
                }
                _ => Given::Value(self.expression_for(source, expected)),
            };
            Argument { source, given }
        };
        sources.iter().map(argument).collect()
    }

    pub(super) fn argument_fit(&self, parameter: &Parameter, given: &Given<'a>) -> Option<Fit> {
        match (self.kind(parameter.ty), given) {
            (TypeKind::Error, _) | (_, Given::Value(Expr { ty: TypeId::ERROR, .. })) => Some(Fit::Exact),
            (TypeKind::Set { element, .. }, Given::List(members)) => members
                .iter()
                .try_fold(Fit::Widened, |worst, member| self.fit(&member.first, element).map(|_| worst)),
            (TypeKind::OpenArray { element } | TypeKind::DynamicArray { element }, Given::List(members)) => {
                members.iter().try_fold(Fit::Converted, |worst, member| {
                    Some(worst.max(self.fit(&member.first, element)?))
                })
            }
            (_, Given::List(_)) => None,
            (TypeKind::OpenArray { element }, Given::Value(value)) => match self.types().element(value.ty) {
                Some(own) if self.are_equal(own, element) => Some(Fit::Widened),
                _ if self.are_equal(value.ty, element) => Some(Fit::Remote),
                _ if value.ty == TypeId::STRING_CONSTANT && element == TypeId::CHAR => Some(Fit::Narrowed),
                _ if value.is_constant() && self.ordinal(element).is_some() => {
                    self.fit(value, element).map(|_| Fit::Remote)
                }
                _ => None,
            },
            (TypeKind::ConformantArray { .. }, Given::Value(value)) => {
                Some(Fit::Widened).filter(|_| self.conforms(value, parameter.ty))
            }
            (_, Given::Value(value)) if parameter.mode.needs_variable() => {
                self.reference_fit(value, parameter.ty)
            }
            (_, Given::Value(value)) => self.fit(value, parameter.ty),
        }
    }

    /// How well a variable suits a `var` parameter.
    fn reference_fit(&self, place: &Expr, target: TypeId) -> Option<Fit> {
        let suits = match (self.kind(place.ty), self.kind(target)) {
            _ if self.are_equal(place.ty, target) => return Some(Fit::Exact),
            _ if self.is_standard() => false,
            (TypeKind::Ordinal(from), TypeKind::Ordinal(to)) => {
                // The elements of an array lie closer together if they are unsigned bytes.
                let is_stored_alike = from.bytes > 1 || from.signed == to.signed;
                let width = |ordinal: &Ordinal| {
                    (ordinal.class, ordinal.bytes, narrowest_type(ordinal.low, ordinal.high))
                };
                let is_within = from.class != OrdinalClass::Integer
                    || width(&from) == width(&to) && to.low <= from.low && from.high <= to.high;
                from.class == to.class && is_within && is_stored_alike
            }
            (TypeKind::ShortString { .. }, TypeKind::ShortString { .. })
            | (TypeKind::Pointer { .. }, TypeKind::UntypedPointer) => true,
            _ => false,
        };
        if suits { Some(Fit::Converted) } else { None }
    }

    /// Whether an array has the shape that a conformant array parameter asks for.
    fn conforms(&self, value: &Expr, schema: TypeId) -> bool {
        let (mut actual, mut schema) = (value.ty, schema);
        while let TypeKind::ConformantArray { index, element, packed, .. } = self.kind(schema) {
            let (own_index, own_element, own_packed) = match self.kind(actual) {
                TypeKind::Array { index, element, packed }
                | TypeKind::ConformantArray { index, element, packed, .. } => (index, element, packed),
                TypeKind::StringConstant => (TypeId::INT64, TypeId::CHAR, true),
                _ => return false,
            };
            if self.class(own_index) != self.class(index) || own_packed != packed {
                return false;
            }
            (actual, schema) = (own_element, element);
        }
        self.are_equal(actual, schema)
    }

    /// An argument for each parameter of a signature: converted, with the defaults and the bounds of conformant arrays.
    pub(super) fn passed_arguments(
        &mut self,
        signature: SignatureId,
        arguments: &[Argument<'a>],
        name: Span,
    ) -> &'a [Expr<'a>] {
        let parameters = self.types()[signature].parameters;
        let passed = self.arena.alloc_slice_fill_copy(parameters.len(), erroneous(name));
        let (mut arguments, mut group_type) = (arguments.iter(), TypeId::ERROR);
        for (position, parameter) in
            parameters.iter().enumerate().filter(|(_, parameter)| !parameter.is_bound)
        {
            let Some(argument) = arguments.next() else {
                passed[position] = self.default_argument(parameter, name);
                continue;
            };
            passed[position] = self.passed(parameter, argument);
            let (TypeKind::ConformantArray { .. }, ExprKind::Convert { operand: array, .. }) =
                (self.kind(parameter.ty), passed[position].kind)
            else {
                continue;
            };
            if !parameter.continues_group {
                group_type = array.ty;
                let bounds = self.actual_bounds(array, parameter.ty);
                passed[position - bounds.len()..position].copy_from_slice(&bounds);
            } else if !self.have_one_shape(array.ty, group_type) {
                self.breaks(array.span, StandardRule::ConformantGroup);
            }
        }
        passed
    }

    /// Whether two arrays have the same type. Two string constants of one length count as that.
    fn have_one_shape(&self, one: TypeId, other: TypeId) -> bool {
        let is_made_up = |ty: TypeId| self.types()[ty].span == Span::default();
        one == other
            || other == TypeId::ERROR
            || is_made_up(one) && is_made_up(other) && self.char_count(one) == self.char_count(other)
    }

    fn default_argument(&mut self, parameter: &Parameter<'a>, span: Span) -> Expr<'a> {
        match parameter.default {
            Some(&Constant::Ordinal(cell)) => Expr::new(ExprKind::Ordinal(cell), parameter.ty, span),
            Some(&Constant::Real(real)) => Expr::new(ExprKind::Real(real), parameter.ty, span),
            Some(&Constant::String(text)) if self.types().is_string(parameter.ty) => {
                self.string_constant(text, span)
            }
            Some(constant) => Expr::new(ExprKind::Constant(constant), parameter.ty, span),
            None => erroneous(span),
        }
    }

    fn passed(&mut self, parameter: &Parameter<'a>, Argument { source, given }: &Argument<'a>) -> Expr<'a> {
        let (ty, at, by_reference) = (parameter.ty, source.span.start, parameter.mode.needs_variable());
        let value = match (given, self.kind(ty)) {
            (_, TypeKind::Error) => return erroneous(source.span),
            (Given::Value(value), _) => *value,
            (Given::List(members), TypeKind::OpenArray { .. } | TypeKind::DynamicArray { .. }) => {
                self.array_constructor(members, ty, source.span)
            }
            (Given::List(members), _) => self.set_constructor(members, source.span),
        };
        if value.ty == TypeId::ERROR {
            return value;
        }
        if by_reference && !self.is_variable_access(&value, source) {
            let message = CompileError::ArgumentNotVariable { parameter: self.quoted(parameter.span) };
            self.report_about(Mistake::new(source.span, message).help(Help::PassVariable), parameter.span);
            return erroneous(source.span);
        }
        if self.argument_fit(parameter, &Given::Value(value)).is_none() {
            return self.bad_argument(parameter, &value);
        }
        if by_reference {
            self.change(&value, source);
        }
        if self.is_standard() {
            self.apply_standard_rules(parameter, &value);
        }
        match self.kind(ty) {
            TypeKind::OpenArray { .. } if matches!(value.kind, ExprKind::Array(_)) => value,
            TypeKind::OpenArray { element } | TypeKind::ConformantArray { element, .. } => {
                let array = match value.kind {
                    ExprKind::Constant(Constant::String([])) => {
                        return self.array_constructor(&[], ty, value.span);
                    }
                    ExprKind::Constant(Constant::String(text)) if element == TypeId::CHAR => {
                        self.as_char_array(value, text.len())
                    }
                    _ if value.is_constant() => {
                        return self.array_constructor(
                            &[SetMember { first: value, last: None }],
                            ty,
                            value.span,
                        );
                    }
                    _ => value,
                };
                self.conversion(Conversion::ArrayToOpen, array, ty, at)
            }
            TypeKind::ShortString { .. } if by_reference && !self.are_equal(value.ty, ty) => {
                self.conversion(Conversion::String, value, ty, at)
            }
            _ if by_reference => self.retyped(value, ty),
            _ => self.convert(value, ty, at),
        }
    }

    pub(crate) fn as_char_array(&mut self, text: Expr<'a>, length: usize) -> Expr<'a> {
        let index = self.add_type(
            TypeKind::Ordinal(Ordinal::spanning(OrdinalClass::Integer, 1, length as i128)),
            Span::default(),
        );
        Expr {
            ty: self
                .add_type(TypeKind::Array { index, element: TypeId::CHAR, packed: true }, Span::default()),
            ..text
        }
    }

    fn apply_standard_rules(&mut self, parameter: &Parameter, value: &Expr<'a>) {
        if !parameter.mode.needs_variable() {
            if matches!(self.kind(value.ty), TypeKind::ConformantArray { .. }) {
                self.breaks(value.span, StandardRule::ConformantByValue);
            }
            return;
        }
        if matches!(value.kind, ExprKind::Field { field, .. } if self.types()[field].selects.is_some()) {
            return self.breaks(value.span, StandardRule::TagAsReference);
        }
        if let ExprKind::Index { operands: [whole, _], .. } | ExprKind::Field { record: whole, .. } =
            value.kind
            && let TypeKind::Array { packed: true, .. }
            | TypeKind::ConformantArray { packed: true, .. }
            | TypeKind::Record { packed: true, .. } = self.kind(whole.ty)
        {
            self.breaks(value.span, StandardRule::PackedAsReference);
        }
    }

    /// The low and high bound of an array in each dimension of a schema.
    fn actual_bounds(&mut self, array: &Expr<'a>, schema: TypeId) -> Vec<Expr<'a>> {
        let (mut bounds, mut actual, mut schema) = (Vec::new(), array.ty, schema);
        while let TypeKind::ConformantArray { index, element, .. } = self.kind(schema) {
            for bound in self.array_bounds(actual, array.span).unwrap_or([erroneous(array.span); 2]) {
                bounds.push(self.narrow(bound, index, array.span.start));
            }
            (actual, schema) = (self.types().element(actual).unwrap_or(TypeId::ERROR), element);
        }
        bounds
    }

    /// The first and last index of a fixed or conformant array.
    pub(crate) fn array_bounds(&mut self, array: TypeId, span: Span) -> Option<[Expr<'a>; 2]> {
        match self.kind(array) {
            TypeKind::ConformantArray { low, high, .. } => {
                Some([low, high].map(|bound| self.variable(bound, span)))
            }
            TypeKind::Array { index, .. } => {
                let range = self.ordinal(index)?;
                Some([range.low, range.high].map(|bound| match range.class {
                    OrdinalClass::Integer => self.integer_constant(bound, span),
                    _ => Expr::new(ExprKind::Ordinal(bound as i64), index, span),
                }))
            }
            _ => None,
        }
    }

    /// `[a, b]` as an open or dynamic array.
    pub(crate) fn array_constructor(
        &mut self,
        members: &[SetMember<'a>],
        ty: TypeId,
        span: Span,
    ) -> Expr<'a> {
        let element = self.types().element(ty).unwrap_or(TypeId::ERROR);
        let elements = members.iter().map(|member| match member.last {
            Some(last) => self.error(member.first.span.to(last.span), RuleError::RangeInArray),
            None => self.assigned_value(member.first, element, member.first.span),
        });
        let elements: Vec<_> = elements.collect();
        Expr::new(ExprKind::Array(self.arena.alloc(&*self.arena.alloc_slice_copy(&elements))), ty, span)
    }

    #[cold]
    fn bad_argument(&mut self, parameter: &Parameter, value: &Expr<'a>) -> Expr<'a> {
        let (needed, found) = (self.described(parameter.ty), self.type_of(value));
        let message = CompileError::ArgumentType { parameter: self.quoted(parameter.span), needed, found };
        let mistake = Mistake::new(value.span, message);
        let mistake = match self.kind(parameter.ty) {
            TypeKind::Procedure(_) => mistake.help(Help::from(RuleHelp::Congruent)),
            TypeKind::ConformantArray { .. } => mistake.help(Help::from(RuleHelp::Conformable)),
            _ if parameter.mode.needs_variable() => {
                mistake.help(Help::from(RuleHelp::ReferenceNeedsSameType))
            }
            _ => self.with_conversion(mistake, value, parameter.ty),
        };
        self.report_about(mistake, parameter.span);
        erroneous(value.span)
    }
}
