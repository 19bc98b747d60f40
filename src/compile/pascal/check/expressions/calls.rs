//! Calls of declared routines, and routines as values.

use super::designators::{Meaning, Role};
use crate::compile::pascal::check::scopes::{BindingId, Entity};
use crate::compile::pascal::check::{Checker, erroneous};
use crate::compile::pascal::tree::{Body, Call, Callee, Constant, Expr, ExprKind, RoutineId, UnaryOp};
use crate::compile::pascal::types::{SignatureId, TypeId, TypeKind};
use crate::messages::compile::CompileError;
use crate::messages::pascal::rules::{NameKind, RuleError, RuleHelp, StandardRule, Unsupported};
use crate::source::{Mistake, Span};
use crate::syntax::pascal::ast::{self, ExpressionKind};

/// Parts of the mnemonics of the library routines whose order of evaluation shows.
const MNEMONICS_WITH_EFFECTS: [&str; 3] = ["random", "crt.key", "io.result"];

impl<'a> Checker<'a, '_> {
    /// A call or a cast.
    pub(super) fn call(
        &mut self,
        callee: &'a ast::Expression<'a>,
        arguments: &'a [ast::Argument<'a>],
        span: Span,
    ) -> Expr<'a> {
        let meaning = self.meaning(callee, Role::Callee);
        self.call_of(meaning, arguments, callee.span, span)
    }

    pub(crate) fn call_of(
        &mut self,
        callee: Meaning<'a>,
        arguments: &'a [ast::Argument<'a>],
        name: Span,
        span: Span,
    ) -> Expr<'a> {
        let found = match callee {
            Meaning::Routines(first) => return self.call_of_routines(first, arguments, name, span),
            Meaning::Standard(routine) => return self.standard_function(routine, arguments, name, span),
            Meaning::Type(ty) => match arguments {
                [argument] => {
                    self.forbid_width(argument);
                    let value = self.expression_for(&argument.value, ty);
                    return Expr { span, ..self.cast(value, ty, name) };
                }
                _ => NameKind::Type,
            },
            Meaning::Value(value) => match self.kind(value.ty) {
                TypeKind::Procedure(signature) => {
                    return self.call_of_value(value, signature, arguments, span);
                }
                TypeKind::Error => return self.skip_arguments(arguments, span),
                _ if value.is_constant() => NameKind::Constant,
                _ => NameKind::Variable,
            },
            Meaning::Unit(_) => NameKind::Unit,
        };
        let is_array = matches!(callee, Meaning::Value(value) if self.types().element(value.ty).is_some() || self.types().is_string(value.ty));
        let help = if is_array && !arguments.is_empty() { Some(RuleHelp::SquareBrackets) } else { None };
        self.error_with_help(
            name,
            RuleError::WrongKindOfName { name: self.quoted(name), found, needed: NameKind::Procedure },
            help,
        );
        self.skip_arguments(arguments, span)
    }

    /// Looks for errors in the arguments of a call that has failed.
    pub(crate) fn skip_arguments(&mut self, arguments: &'a [ast::Argument<'a>], span: Span) -> Expr<'a> {
        for argument in arguments {
            // A routine, a type or a list may well have been right.
            if !matches!(argument.value.kind, ExpressionKind::Set(_)) {
                self.meaning(&argument.value, Role::Value);
            }
        }
        erroneous(span)
    }

    pub(crate) fn forbid_width(&mut self, argument: &ast::Argument) {
        if let Some(width) = argument.width {
            self.error(width.span, RuleError::MisplacedWidth);
        }
    }

    pub(super) fn call_of_routines(
        &mut self,
        first: BindingId,
        sources: &'a [ast::Argument<'a>],
        name: Span,
        span: Span,
    ) -> Expr<'a> {
        let (mut candidates, standard) = self.overloads(first);
        let only = if let [only] = candidates[..] { Some(only) } else { None };
        candidates.retain(|&routine| self.takes_count(self.program[routine].signature, sources.len()));
        match (candidates.is_empty(), standard, only) {
            (false, ..) => {}
            (true, Some(standard), _) => return self.standard_function(standard, sources, name, span),
            (true, None, Some(only)) => {
                return self.bad_count(self.program[only].signature, sources, name, self.program[only].span);
            }
            (true, None, None) => {
                self.error(
                    name,
                    RuleError::NoOverloadTakes { name: self.quoted(name), given: sources.len() },
                );
                return self.skip_arguments(sources, span);
            }
        }
        let signatures: Vec<_> = candidates.iter().map(|&routine| self.program[routine].signature).collect();
        let arguments = self.arguments(sources, &signatures);
        let Some(chosen) = self.best_overload(&signatures, &arguments, name) else { return erroneous(span) };
        let routine = candidates[chosen];
        self.outline_use(name, self.program[routine].span);
        let arguments = self.passed_arguments(signatures[chosen], &arguments, name);
        self.call_of_routine(routine, arguments, name, span)
    }

    pub(crate) fn call_of_routine(
        &mut self,
        routine: RoutineId,
        arguments: &'a [Expr<'a>],
        name: Span,
        span: Span,
    ) -> Expr<'a> {
        self.program[routine].is_used = true;
        let call =
            self.call_node(Callee::Routine(routine), self.program[routine].signature, arguments, name, span);
        let Body::External(mnemonic) = self.program[routine].body else {
            return Expr { has_call: true, ..call };
        };
        if let Some(constant) = self.folded_library_call(routine, arguments, span) {
            return constant;
        }
        let call = Expr {
            has_call: call.has_call || MNEMONICS_WITH_EFFECTS.iter().any(|part| mnemonic.contains(part)),
            ..call
        };
        if self.is_real(call.ty) && self.is_standard() { self.retyped(call, TypeId::DOUBLE) } else { call }
    }

    pub(super) fn call_of_value(
        &mut self,
        callee: Expr<'a>,
        signature: SignatureId,
        sources: &'a [ast::Argument<'a>],
        span: Span,
    ) -> Expr<'a> {
        if !self.takes_count(signature, sources.len()) {
            return self.bad_count(signature, sources, callee.span, self.types()[callee.ty].span);
        }
        let arguments = self.arguments(sources, &[signature]);
        let arguments = self.passed_arguments(signature, &arguments, callee.span);
        Expr {
            has_call: true,
            ..self.call_node(Callee::Value(self.arena.alloc(callee)), signature, arguments, callee.span, span)
        }
    }

    fn call_node(
        &self,
        callee: Callee<'a>,
        signature: SignatureId,
        arguments: &'a [Expr<'a>],
        name: Span,
        span: Span,
    ) -> Expr<'a> {
        let call = Call { callee, signature, arguments, name };
        Expr::new(ExprKind::Call(self.arena.alloc(call)), self.types()[signature].result, span)
    }

    fn takes_count(&self, signature: SignatureId, count: usize) -> bool {
        let mut written = self.types()[signature].parameters.iter().filter(|parameter| !parameter.is_bound);
        written.by_ref().take(count).count() == count && written.all(|parameter| parameter.default.is_some())
    }

    #[cold]
    fn bad_count(
        &mut self,
        signature: SignatureId,
        sources: &'a [ast::Argument<'a>],
        name: Span,
        declaration: Span,
    ) -> Expr<'a> {
        let written = self.types()[signature].parameters.iter().filter(|parameter| !parameter.is_bound);
        let (most, least) =
            (written.clone().count(), written.filter(|parameter| parameter.default.is_none()).count());
        let (needed, given) = (sources.len().clamp(least, most), sources.len());
        self.report_about(
            Mistake::new(name, CompileError::ArgumentCount { callee: self.quoted(name), needed, given }),
            declaration,
        );
        self.skip_arguments(sources, name)
    }

    /// `a ** b`, which is `power` of the unit `math`.
    pub(super) fn power(&mut self, operands: [Expr<'a>; 2], at: Span) -> Expr<'a> {
        let is_power = |routine: &RoutineId| {
            matches!(self.program[*routine].body, Body::External(_))
                && self.program[*routine].name.eq_ignore_ascii_case("power")
        };
        let found = (0..self.program.routines.len())
            .map(RoutineId::at)
            .find(is_power)
            .filter(|_| self.uses_unit("math"));
        let Some(routine) = found else {
            return self.error_with_help(
                at,
                RuleError::Undeclared(self.quoted(at)),
                RuleHelp::AddUses("math"),
            );
        };
        let arguments = self.arena.alloc(operands.map(|operand| self.as_real(operand, TypeId::EXTENDED)));
        let power = self.call_of_routine(routine, arguments, at, operands[0].span.to(operands[1].span));
        if operands.iter().all(|operand| self.is_integer(operand.ty)) {
            return self.unary(UnaryOp::Round, power, TypeId::INT64, at);
        }
        power
    }

    /// An expression where a procedure value is needed.
    pub(super) fn routine_value(&mut self, source: &'a ast::Expression<'a>, expected: TypeId) -> Expr<'a> {
        match source.kind {
            ExpressionKind::AddressOf(operand) => {
                return self.address_of(operand, Some(expected), source.span);
            }
            ExpressionKind::Name(_) | ExpressionKind::Field { .. } => {}
            ExpressionKind::Parenthesized(_) if self.is_standard() => {
                self.breaks(source.span, StandardRule::RoutineNameNeeded);
                return erroneous(source.span);
            }
            _ => return self.uncalled_expression(source),
        }
        let role = if self.dialect.has_bare_routine_values { Role::Callee } else { Role::Value };
        match self.meaning(source, role) {
            Meaning::Routines(first) => {
                let gives_routine = matches!(self.scopes[first].entity, Entity::Routine(routine) if self.are_equal(self.signature_of(routine).result, expected));
                if gives_routine {
                    return self.call_of_routines(first, &[], source.span, source.span);
                }
                if !self.dialect.has_bare_routine_values {
                    return self.error_with_help(
                        source.span,
                        RuleError::RoutineAsValue(self.quoted(source.span)),
                        RuleHelp::WriteAt,
                    );
                }
                self.routine_constant(first, Some(expected), source.span)
            }
            Meaning::Standard(_) => self.predeclared_as_value(source.span),
            meaning => self.value_of(meaning, source),
        }
    }

    /// `@operand`, which Pila has only for routines.
    pub(super) fn address_of(
        &mut self,
        operand: &'a ast::Expression<'a>,
        expected: Option<TypeId>,
        span: Span,
    ) -> Expr<'a> {
        match self.meaning(operand, Role::Callee) {
            Meaning::Routines(first) => self.routine_constant(first, expected, span),
            Meaning::Standard(_) => self.predeclared_as_value(operand.span),
            Meaning::Value(value) if value.ty == TypeId::ERROR => value,
            Meaning::Value(value)
                if self.dialect.has_bare_routine_values
                    && matches!(self.kind(value.ty), TypeKind::Procedure(_)) =>
            {
                value
            }
            _ => self.unsupported(span, Unsupported::Addresses),
        }
    }

    fn routine_constant(&mut self, first: BindingId, expected: Option<TypeId>, span: Span) -> Expr<'a> {
        let candidates = self.overloads(first).0;
        let suits = |&routine: &RoutineId| match expected.map(|ty| self.kind(ty)) {
            Some(TypeKind::Procedure(signature)) => {
                self.are_congruent(self.signature_of(routine), self.types()[signature])
            }
            _ => false,
        };
        let Some(routine) = candidates.iter().copied().find(suits).or(candidates.last().copied()) else {
            return erroneous(span);
        };
        if matches!(self.program[routine].body, Body::External(_)) {
            return self.predeclared_as_value(span);
        }
        self.program[routine].is_used = true;
        let ty = self.add_type(TypeKind::Procedure(self.program[routine].signature), span);
        self.constant(Constant::Routine(routine), ty, span)
    }

    fn predeclared_as_value(&mut self, span: Span) -> Expr<'a> {
        self.error_with_help(span, RuleError::PredeclaredAsValue(self.quoted(span)), RuleHelp::WrapRoutine)
    }
}
