//! Places: which of them may change, and how to evaluate one only once.

use crate::compile::pascal::check::explain::mistake;
use crate::compile::pascal::check::{Access, Checker};
use crate::compile::pascal::tree::{Conversion, Expr, ExprKind, Statement, StatementKind, VariableId};
use crate::compile::pascal::types::{TypeId, TypeKind};
use crate::messages::pascal::rules::{RuleError, RuleHelp, StandardRule};
use crate::syntax::pascal::ast::{self, ExpressionKind};

impl<'a> Checker<'a, '_> {
    /// The variable of which a place is a part, unless a pointer or a file leads to it.
    #[inline]
    fn root(&self, place: &Expr) -> Option<VariableId> {
        let mut part = place;
        loop {
            part = match part.kind {
                ExprKind::Variable(variable) => return Some(variable),
                ExprKind::Index { operands, .. } => &operands[0],
                ExprKind::Field { record, .. } => record,
                ExprKind::Convert { conversion: Conversion::Retype, operand, .. } => operand,
                _ => return None,
            }
        }
    }

    /// Whether the source denotes a variable, and not merely its value as `(x)` and `ord(x)` do.
    pub(crate) fn is_variable_access(&self, value: &Expr, source: &ast::Expression) -> bool {
        let has_form = match source.kind {
            ExpressionKind::Parenthesized(_) | ExpressionKind::Call { .. } => !self.is_standard(),
            ExpressionKind::Unary { .. } => false,
            _ => true,
        };
        has_form
            && value.is_place()
            && self.root(value).is_none_or(|root| self.variable_states[root.index()].access != Access::Value)
    }

    /// Whether a place may be changed, which is then noted. Otherwise it says why not.
    #[inline]
    pub(crate) fn change(&mut self, place: &Expr<'a>, source: &ast::Expression) -> bool {
        if place.ty == TypeId::ERROR {
            return false;
        }
        if !self.is_variable_access(place, source) {
            let help = if place.is_constant() && matches!(source.kind, ExpressionKind::Name(_)) {
                Some(RuleHelp::DeclareAsVariable)
            } else {
                None
            };
            self.error_with_help(source.span, RuleError::NotAVariable(self.quoted(source.span)), help);
            return false;
        }
        let Some(root) = self.root(place) else { return true };
        let (state, declaration) = (self.variable_states[root.index()], self.program[root].span);
        if state.access == Access::ReadOnly && !self.lies_in_dynamic_array(place) {
            self.report_about(
                mistake(source.span, RuleError::ReadOnly(self.quoted(declaration))),
                declaration,
            );
        } else if state.is_counting && self.is_standard() {
            self.breaks(source.span, StandardRule::ControlThreatened(self.quoted(source.span)));
        } else if state.is_counting && !self.dialect.has_free_counters() {
            self.error_with_help(
                source.span,
                RuleError::ControlChanged(self.quoted(source.span)),
                RuleHelp::WhileOrBreak,
            );
        }
        if self.program[root].owner != self.routine {
            self.variable_states[root.index()].threat_from_inner.get_or_insert(source.span);
        }
        self.program[root].is_changed = true;
        true
    }

    /// Notes that a place may change, where nothing forbids it.
    pub(crate) fn note_change(&mut self, place: &Expr) {
        if let Some(root) = self.root(place) {
            self.program[root].is_changed = true;
        }
    }

    fn lies_in_dynamic_array(&self, place: &Expr) -> bool {
        match place.kind {
            ExprKind::Index { operands: [whole, _], .. } | ExprKind::Field { record: whole, .. } => {
                matches!(self.kind(whole.ty), TypeKind::DynamicArray { .. })
                    || self.lies_in_dynamic_array(whole)
            }
            _ => false,
        }
    }

    /// A form of a designator that stays the same place however often it is evaluated. `setup` gets the statements
    /// that save its indexes and pointers.
    pub(crate) fn frozen(&mut self, place: Expr<'a>, setup: &mut Vec<Statement<'a>>) -> Expr<'a> {
        let arena = self.arena;
        let kind = match place.kind {
            ExprKind::Variable(_) => return place,
            ExprKind::Index { at, operands: &[whole, index] } => ExprKind::Index {
                at,
                operands: arena.alloc([self.frozen(whole, setup), self.saved(index, setup)]),
            },
            ExprKind::Field { field, record } => {
                ExprKind::Field { field, record: arena.alloc(self.frozen(*record, setup)) }
            }
            ExprKind::Follow { at, pointer } => {
                ExprKind::Follow { at, pointer: arena.alloc(self.saved(*pointer, setup)) }
            }
            ExprKind::Buffer { at, file } => {
                ExprKind::Buffer { at, file: arena.alloc(self.frozen(*file, setup)) }
            }
            ExprKind::Convert { conversion: conversion @ Conversion::Retype, at, operand } => {
                ExprKind::Convert { conversion, at, operand: arena.alloc(self.frozen(*operand, setup)) }
            }
            _ => return self.saved(place, setup),
        };
        Expr::new(kind, place.ty, place.span)
    }

    /// A constant, or a hidden variable that `setup` gives a value.
    pub(crate) fn saved(&mut self, value: Expr<'a>, setup: &mut Vec<Statement<'a>>) -> Expr<'a> {
        if value.is_constant() {
            return value;
        }
        let copy = self.hidden_variable(value.ty, value.span);
        setup.push(self.store(copy, value, value.span.start));
        copy
    }

    /// The assignment of a value that has been converted for its place.
    #[inline]
    pub(crate) fn store(&self, place: Expr<'a>, value: Expr<'a>, at: u32) -> Statement<'a> {
        Statement {
            kind: StatementKind::Assign { at, operands: self.arena.alloc([place, value]) },
            start: place.span.start,
        }
    }
}
