//! Statements: assignments, calls, `if` and `with`, and the way to each other kind.

mod cases;
mod labels;
mod loops;

pub(super) use cases::CaseLabels;
pub(super) use labels::LabelState;

use super::expressions::{Meaning, Role};
use super::scopes::{BindingId, Entity};
use super::{Checker, erroneous};
use crate::compile::pascal::tree::{Body, Branch, Expr, ExprKind, RoutineId, Statement, StatementKind, With};
use crate::compile::pascal::types::{TypeId, TypeKind};
use crate::messages::compile::CompileError;
use crate::messages::pascal::rules::{Needs, RuleError, RuleHelp, StandardRule};
use crate::source::{Mistake, Span, quoted};
use crate::syntax::pascal::ast::{self, ExpressionKind};

/// What stands in for a statement that does nothing, or that holds an error.
pub(super) const NOTHING: StatementKind = StatementKind::Block(&[]);

impl<'a> Checker<'a, '_> {
    /// The statements of a block.
    pub(super) fn statement_part(&mut self, sources: &'a [ast::Statement<'a>]) -> &'a [Statement<'a>] {
        let statements = self.statements(sources);
        self.mark_outermost_labels(statements);
        statements
    }

    fn statements(&mut self, sources: &'a [ast::Statement<'a>]) -> &'a [Statement<'a>] {
        let whole = sources
            .first()
            .zip(sources.last())
            .map_or(Span::default(), |(first, last)| first.span.to(last.span));
        self.arena.alloc_slice_fill_iter(sources.iter().map(|source| self.statement_within(source, whole)))
    }

    fn statement(&mut self, source: &'a ast::Statement<'a>) -> Statement<'a> {
        self.statement_within(source, source.span)
    }

    /// `sequence` is the list of statements of which this is one.
    fn statement_within(&mut self, source: &'a ast::Statement<'a>, sequence: Span) -> Statement<'a> {
        self.switches = source.switches;
        let kind = match source.kind {
            ast::StatementKind::Empty => NOTHING,
            ast::StatementKind::Assignment(assignment) => self.assignment(assignment),
            ast::StatementKind::Call(call) => self.call_statement(call),
            ast::StatementKind::Compound(statements) => StatementKind::Block(self.statements(statements)),
            ast::StatementKind::If { arms, otherwise } => self.if_statement(arms, otherwise),
            ast::StatementKind::Case(case) => self.case_statement(case),
            ast::StatementKind::While { condition, body } => self.while_statement(condition, body),
            ast::StatementKind::Repeat { body, condition } => self.repeat_statement(body, condition),
            ast::StatementKind::For(source) => self.for_statement(source),
            ast::StatementKind::ForIn(source) => self.for_in_statement(source),
            ast::StatementKind::With { records, body } => self.with_statement(records, body),
            ast::StatementKind::Goto(label) => self.goto_statement(label),
            ast::StatementKind::Labelled { label, statement } => {
                self.labelled_statement(label, statement, sequence)
            }
        };
        Statement { kind, start: source.span.start }
    }

    /// The parts of one statement of the source.
    pub(super) fn sequence(&self, parts: &[Statement<'a>]) -> StatementKind<'a> {
        match parts {
            [only] => only.kind,
            _ => StatementKind::Sequence(self.arena.alloc_slice_copy(parts)),
        }
    }

    pub(super) fn evaluation(&self, call: Expr<'a>) -> Statement<'a> {
        Statement { kind: StatementKind::Evaluate(self.arena.alloc(call)), start: call.span.start }
    }

    fn assignment(&mut self, source: &'a ast::Assignment<'a>) -> StatementKind<'a> {
        let target = match self.meaning(&source.target, Role::Target) {
            Meaning::Value(target) => target,
            Meaning::Routines(routine) => return self.assignment_to_routine(routine, source),
            _ => self.error(source.target.span, RuleError::NotAVariable(self.quoted(source.target.span))),
        };
        let mut target = if self.change(&target, &source.target) { target } else { erroneous(target.span) };
        if target.ty == TypeId::ERROR {
            self.meaning(&source.value, Role::Value);
            return NOTHING;
        }
        let (mut value, mut parts) = (self.expression_for(&source.value, target.ty), Vec::new());
        if let Some(operator) = source.operator {
            if target.has_call {
                target = self.frozen(target, &mut parts);
            }
            value = self.operation(operator, [target, value], source.sign);
        }
        let value = self.assigned_value(value, target.ty, source.sign);
        let store = self.store(target, value, source.sign.start);
        if parts.is_empty() {
            return store.kind;
        }
        parts.push(store);
        self.sequence(&parts)
    }

    /// A value as one of the type that it is assigned to.
    #[inline]
    pub(super) fn assigned_value(&mut self, value: Expr<'a>, target: TypeId, at: Span) -> Expr<'a> {
        if self.fit(&value, target).is_none() {
            let message =
                CompileError::AssignmentTypes { value: self.type_of(&value), target: self.described(target) };
            let mistake = self.with_conversion(Mistake::new(at, message), &value, target);
            self.report(mistake);
            return erroneous(value.span);
        }
        if self.program.iso_files && self.types()[target].holds_file && value.ty != TypeId::ERROR {
            return self.error(at, RuleError::FileCopied);
        }
        self.convert(value, target, at.start)
    }

    /// The library has no variables. One such as `randseed` is a function, beside a procedure `assign_randseed`.
    fn assignment_to_routine(
        &mut self,
        routine: BindingId,
        source: &'a ast::Assignment<'a>,
    ) -> StatementKind<'a> {
        let (name, value) = (source.target.span, self.expression(&source.value));
        let Some(setter) = self.setter_of(routine) else {
            let is_function = matches!(self.scopes[routine].entity, Entity::Routine(found) if self.program[found].result.is_some());
            let error = if is_function { RuleError::ResultOutsideFunction } else { RuleError::NotAVariable };
            self.error(name, error(self.quoted(name)));
            return NOTHING;
        };
        let value = match source.operator {
            Some(operator) => {
                let current = self.call_of(Meaning::Routines(routine), &[], name, name);
                self.operation(operator, [current, value], source.sign)
            }
            None => value,
        };
        let ty = self.signature_of(setter).parameters.first().map_or(TypeId::ERROR, |parameter| parameter.ty);
        let arguments = self.arena.alloc([self.assigned_value(value, ty, source.sign)]);
        let call = self.call_of_routine(setter, arguments, name, name);
        self.evaluation(call).kind
    }

    fn setter_of(&self, routine: BindingId) -> Option<RoutineId> {
        let names = &self.reader.names;
        let symbol = names.find(&format!("assign_{}", names.spelling(self.scopes[routine].symbol)))?;
        match self.scopes[self.scopes.find_in_unit(self.scopes[routine].unit, symbol)?].entity {
            Entity::Routine(setter) if matches!(self.program[setter].body, Body::External(_)) => Some(setter),
            _ => None,
        }
    }

    fn call_statement(&mut self, source: &'a ast::Expression<'a>) -> StatementKind<'a> {
        let (callee, arguments) = match source.kind {
            ExpressionKind::Call { callee, arguments } => (callee, arguments),
            _ => (source, &[][..]),
        };
        let call = match self.meaning(callee, Role::Callee) {
            Meaning::Standard(routine) if !routine.is_function() => {
                return self.standard_procedure(routine, arguments, callee.span);
            }
            meaning => self.call_of(meaning, arguments, callee.span, source.span),
        };
        if call.ty != TypeId::NOTHING && call.ty != TypeId::ERROR {
            if self.is_standard() {
                self.breaks(callee.span, StandardRule::FunctionAsStatement(self.quoted(callee.span)));
            } else if !matches!(call.kind, ExprKind::Call(_) | ExprKind::Intrinsic(_)) {
                // Free Pascal lets such a value be dropped too. All that can show of it are its calls.
                let mut parts = Vec::new();
                self.saved(call, &mut parts);
                return self.sequence(&parts);
            }
        }
        self.evaluation(call).kind
    }

    fn if_statement(
        &mut self,
        arms: &'a [ast::IfArm<'a>],
        otherwise: Option<&'a ast::Statement<'a>>,
    ) -> StatementKind<'a> {
        let arena = self.arena;
        let branches = arms
            .iter()
            .map(|arm| Branch { condition: self.condition(&arm.condition), body: self.statement(&arm.body) });
        let branches = arena.alloc_slice_fill_iter(branches);
        StatementKind::If {
            branches,
            otherwise: otherwise.map(|source| &*arena.alloc(self.statement(source))),
        }
    }

    fn with_statement(
        &mut self,
        records: &'a [ast::Expression<'a>],
        body: &'a ast::Statement<'a>,
    ) -> StatementKind<'a> {
        let outer = self.open_records.len();
        let setups: Vec<_> = records.iter().map(|source| self.open_record(source, body.span)).collect();
        let mut body = self.statement(body);
        for (record, setup) in self.open_records.drain(outer..).zip(setups).rev() {
            body = Statement {
                kind: StatementKind::With(self.arena.alloc(With { setup, record, body })),
                start: record.span.start,
            };
        }
        body.kind
    }

    /// Makes the fields of a record visible, and gives the statements that fix which record it is.
    fn open_record(&mut self, source: &'a ast::Expression<'a>, body: Span) -> &'a [Statement<'a>] {
        let mut record = self.expression(source);
        if !matches!(self.kind(record.ty), TypeKind::Record { .. } | TypeKind::Error) {
            let help = if matches!(self.kind(record.ty), TypeKind::Pointer { .. }) {
                Some(RuleHelp::FollowFirst(self.quoted(source.span)))
            } else {
                None
            };
            let error = RuleError::Needs {
                subject: quoted("with"),
                needed: Needs::Record,
                found: self.type_of(&record),
            };
            record = self.error_with_help(source.span, error, help);
        } else if self.is_standard()
            && record.ty != TypeId::ERROR
            && !self.is_variable_access(&record, source)
        {
            self.error(source.span, RuleError::NotAVariable(self.quoted(source.span)));
        }
        let mut setup = Vec::new();
        let record = self.frozen(record, &mut setup);
        self.outline_record(body, record.ty);
        self.open_records.push(record);
        self.arena.alloc_slice_copy(&setup)
    }
}
