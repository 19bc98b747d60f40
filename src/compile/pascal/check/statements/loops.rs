//! `while`, `repeat` and both kinds of `for`.

use super::NOTHING;
use crate::compile::pascal::check::explain::mistake;
use crate::compile::pascal::check::expressions::{Meaning, Role};
use crate::compile::pascal::check::{Checker, erroneous};
use crate::compile::pascal::tree::{
    Branch, Expr, ExprKind, For, RoutineId, Statement, StatementKind, VariableKind,
};
use crate::compile::pascal::types::{ParameterMode, TypeId, TypeKind};
use crate::messages::compile::Label;
use crate::messages::pascal::rules::{Needs, RuleError, RuleHelp, StandardRule};
use crate::source::{Span, quoted};
use crate::syntax::pascal::ast::{self, ExpressionKind};

impl<'a> Checker<'a, '_> {
    fn loop_body(&mut self, source: &'a ast::Statement<'a>) -> Statement<'a> {
        self.enclosing_loops += 1;
        let body = self.statement(source);
        self.enclosing_loops -= 1;
        body
    }

    pub(super) fn while_statement(
        &mut self,
        condition: &'a ast::Expression<'a>,
        body: &'a ast::Statement<'a>,
    ) -> StatementKind<'a> {
        let branch = Branch { condition: self.condition(condition), body: self.loop_body(body) };
        StatementKind::While(self.arena.alloc(branch))
    }

    pub(super) fn repeat_statement(
        &mut self,
        body: &'a [ast::Statement<'a>],
        condition: &'a ast::Expression<'a>,
    ) -> StatementKind<'a> {
        self.enclosing_loops += 1;
        let body = self.statements(body);
        self.enclosing_loops -= 1;
        StatementKind::Repeat { body, until: self.arena.alloc(self.condition(condition)) }
    }

    pub(super) fn for_statement(&mut self, source: &'a ast::For<'a>) -> StatementKind<'a> {
        let control = self.control_variable(&source.variable);
        let [first, last] = [&source.first, &source.last].map(|bound| {
            let value = self.expression(bound);
            if self.is_standard() && self.fit(&value, control.ty).is_some() {
                value
            } else {
                self.assigned_value(value, control.ty, bound.span)
            }
        });
        let counter =
            if let ExprKind::Variable(variable) = control.kind { Some(variable.index()) } else { None };
        let was_counting = counter
            .is_some_and(|index| std::mem::replace(&mut self.variable_states[index].is_counting, true));
        let body = self.loop_body(&source.body);
        if let Some(index) = counter {
            self.variable_states[index].is_counting = was_counting;
        }
        let (downwards, checks_bounds_on_entry, assignment) =
            (source.is_downward, self.is_standard(), source.sign);
        StatementKind::For(self.arena.alloc(For {
            control,
            first,
            last,
            downwards,
            checks_bounds_on_entry,
            body,
            assignment,
        }))
    }

    fn control_variable(&mut self, source: &'a ast::Expression<'a>) -> Expr<'a> {
        let (control, span) = (self.designated_value(source, Role::Target), source.span);
        let threat = if let ExprKind::Variable(variable) = control.kind {
            self.variable_states[variable.index()].threat_from_inner
        } else {
            None
        };
        if !self.change(&control, source) {
            return erroneous(span);
        }
        if self.ordinal(control.ty).is_none() {
            let help = if self.is_real(control.ty) { Some(RuleHelp::CountWithWhile) } else { None };
            let error = RuleError::Needs {
                subject: quoted("for"),
                needed: Needs::OrdinalVariable,
                found: self.type_of(&control),
            };
            return self.error_with_help(span, error, help);
        }
        let variable =
            if let ExprKind::Variable(variable) = control.kind { Some(self.program[variable]) } else { None };
        if self.is_standard() {
            if !variable.is_some_and(|variable| {
                variable.kind == VariableKind::Declared && variable.owner == self.routine
            }) {
                self.breaks(span, StandardRule::ControlNotLocal(self.quoted(span)));
            } else if let Some(threat) = threat {
                let rule = StandardRule::ControlThreatenedByRoutine(self.quoted(span));
                self.report(mistake(span, RuleError::Standard(rule)).related(threat, Label::UsedHere));
            }
            return control;
        }
        let is_plain = variable.is_some_and(|variable| match variable.kind {
            VariableKind::Parameter(ParameterMode::Var | ParameterMode::Out)
            | VariableKind::TypedConstant(_) => false,
            _ => variable.owner == self.routine || variable.owner == RoutineId::MAIN,
        });
        if !is_plain && (!self.dialect.has_free_counters() || control.has_call) {
            self.error_with_help(span, RuleError::ControlNotPlain(self.quoted(span)), RuleHelp::LocalCounter);
        }
        control
    }

    /// `for x in c` counts with a hidden variable, and starts each round by assigning to `x`.
    pub(super) fn for_in_statement(&mut self, source: &'a ast::ForIn<'a>) -> StatementKind<'a> {
        let (span, mut parts) = (source.collection.span, Vec::new());
        let target = self.designated_value(&source.variable, Role::Target);
        let target = if self.change(&target, &source.variable) { target } else { erroneous(span) };
        let collection = self.collection(&source.collection, target.ty, &mut parts);
        let (counter, [first, last]) = self.positions_in(collection, span);
        let element = match collection {
            Meaning::Value(whole)
                if !matches!(self.kind(whole.ty), TypeKind::Set { .. }) && counter.ty != TypeId::ERROR =>
            {
                self.index([whole, counter], span)
            }
            _ => counter,
        };
        let element = self.assigned_value(element, target.ty, source.variable.span);
        let round = [self.store(target, element, source.variable.span.start), self.loop_body(&source.body)];
        let mut body = Statement { kind: StatementKind::Block(self.arena.alloc(round)), start: span.start };
        match collection {
            Meaning::Value(set) if set.ty == TypeId::EMPTY_SET => return NOTHING,
            Meaning::Value(set) if matches!(self.kind(set.ty), TypeKind::Set { .. }) => {
                let branch = Branch { condition: self.membership([counter, set], span), body };
                body.kind = StatementKind::If { branches: self.arena.alloc([branch]), otherwise: None };
            }
            _ => {}
        }
        let counting = For {
            control: counter,
            first,
            last,
            downwards: false,
            checks_bounds_on_entry: false,
            body,
            assignment: span,
        };
        parts.push(Statement { kind: StatementKind::For(self.arena.alloc(counting)), start: span.start });
        self.sequence(&parts)
    }

    /// What `for` goes through: a type, or a value that `setup` fixes.
    fn collection(
        &mut self,
        source: &'a ast::Expression<'a>,
        element: TypeId,
        setup: &mut Vec<Statement<'a>>,
    ) -> Meaning<'a> {
        let value = match source.kind {
            ExpressionKind::Set(_) if self.ordinal(element).is_none() => {
                let array = self.add_type(TypeKind::DynamicArray { element }, source.span);
                self.expression_for(source, array)
            }
            _ => match self.meaning(source, Role::Value) {
                Meaning::Type(ty) => return Meaning::Type(ty),
                meaning => self.value_of(meaning, source),
            },
        };
        Meaning::Value(match self.kind(value.ty) {
            TypeKind::Array { .. } | TypeKind::OpenArray { .. } | TypeKind::ConformantArray { .. } => {
                self.frozen(value, setup)
            }
            TypeKind::Ordinal(_) if self.is_text(value.ty) => self.saved(self.as_string(value), setup),
            _ => self.saved(value, setup),
        })
    }

    /// A hidden variable, and the first and last of the indexes or possible members that it goes through.
    fn positions_in(&mut self, collection: Meaning<'a>, span: Span) -> (Expr<'a>, [Expr<'a>; 2]) {
        let between = |ty, low: i128, high: i128| {
            Some((ty, [low, high].map(|end| Expr::new(ExprKind::Ordinal(end as i64), ty, span))))
        };
        let (ty, found) = match collection {
            Meaning::Type(ty) => (ty, self.ordinal(ty).and_then(|range| between(ty, range.low, range.high))),
            Meaning::Value(whole) => match self.kind(whole.ty) {
                TypeKind::Set { element, low, high, .. } => {
                    (whole.ty, between(element, low.into(), high.into()))
                }
                TypeKind::Array { index, .. } | TypeKind::ConformantArray { index, .. } => {
                    (whole.ty, self.array_bounds(whole.ty, span).map(|bounds| (index, bounds)))
                }
                _ => (whole.ty, self.bounds_by_length(whole, span).map(|bounds| (TypeId::INT64, bounds))),
            },
            _ => (TypeId::ERROR, None),
        };
        if found.is_none() && ty != TypeId::ERROR {
            self.error(
                span,
                RuleError::Needs {
                    subject: quoted("for"),
                    needed: Needs::Collection,
                    found: self.described(ty),
                },
            );
        }
        let (ty, bounds) = found.unwrap_or((TypeId::ERROR, [erroneous(span); 2]));
        (self.hidden_variable(ty, span), bounds)
    }
}
