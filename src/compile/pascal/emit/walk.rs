//! Visits the parts of expressions and statements.

use crate::compile::pascal::tree::{Callee, CaseDefault, Expr, ExprKind, Statement, StatementKind};

/// Visits an expression and all within it.
pub(super) fn parts<'a>(expression: &Expr<'a>, visit: &mut impl FnMut(&Expr<'a>)) {
    let mut part = expression;
    // The first operand is followed by the loop, since a chain of operators may be of any length.
    loop {
        visit(part);
        let operands: &[Expr] = match part.kind {
            ExprKind::Ordinal(_)
            | ExprKind::Real(_)
            | ExprKind::Constant(_)
            | ExprKind::Variable(_)
            | ExprKind::Current => return,
            ExprKind::Field { record: operand, .. }
            | ExprKind::Follow { pointer: operand, .. }
            | ExprKind::Buffer { file: operand, .. }
            | ExprKind::Unary { operand, .. }
            | ExprKind::Convert { operand, .. } => std::slice::from_ref(operand),
            ExprKind::Index { operands, .. } | ExprKind::Binary { operands, .. } => operands,
            ExprKind::Concatenation(operands) | ExprKind::Array(operands) => operands,
            ExprKind::Set { members, .. } => {
                for member in *members {
                    parts(&member.first, visit);
                    member.last.iter().for_each(|last| parts(last, visit));
                }
                return;
            }
            ExprKind::Call(call) => {
                if let Callee::Value(value) = call.callee {
                    parts(value, visit);
                }
                call.arguments
            }
            ExprKind::Intrinsic(call) => call.arguments,
        };
        let Some((first, others)) = operands.split_first() else { return };
        others.iter().for_each(|other| parts(other, visit));
        part = first;
    }
}

pub(super) trait Visitor<'a> {
    /// A place that a statement assigns. It is visited as an expression too.
    fn target(&mut self, place: &Expr<'a>);

    /// An expression that lies in no other.
    fn expression(&mut self, expression: &Expr<'a>);
}

pub(super) fn statements<'a>(list: &[Statement<'a>], visitor: &mut impl Visitor<'a>) {
    list.iter().for_each(|each| statement(each, visitor));
}

fn statement<'a>(visited: &Statement<'a>, visitor: &mut impl Visitor<'a>) {
    match visited.kind {
        StatementKind::Block(list) | StatementKind::Sequence(list) => statements(list, visitor),
        StatementKind::Assign { operands, .. } | StatementKind::Update { operands, .. } => {
            visitor.target(&operands[0]);
            operands.iter().for_each(|operand| visitor.expression(operand));
        }
        StatementKind::Evaluate(expression) => visitor.expression(expression),
        StatementKind::If { branches, otherwise } => {
            for branch in branches {
                visitor.expression(&branch.condition);
                statement(&branch.body, visitor);
            }
            otherwise.iter().for_each(|otherwise| statement(otherwise, visitor));
        }
        StatementKind::Case(case) => {
            visitor.expression(&case.selector);
            case.arms.iter().for_each(|arm| statement(&arm.body, visitor));
            if let CaseDefault::Statements(list) = case.default {
                statements(list, visitor);
            }
        }
        StatementKind::While(branch) => {
            visitor.expression(&branch.condition);
            statement(&branch.body, visitor);
        }
        StatementKind::Repeat { body, until } => {
            statements(body, visitor);
            visitor.expression(until);
        }
        StatementKind::For(counting) => {
            visitor.target(&counting.control);
            visitor.expression(&counting.first);
            visitor.expression(&counting.last);
            statement(&counting.body, visitor);
        }
        StatementKind::With(with) => {
            statements(with.setup, visitor);
            statement(&with.body, visitor);
        }
        StatementKind::Labelled { statement: labelled, .. } => statement(labelled, visitor),
        StatementKind::Goto(_) | StatementKind::Break | StatementKind::Continue | StatementKind::Exit => {}
    }
}
