//! Explains operands that do not suit their operator. None of this runs for a correct program.

use super::operators::is_logical;
use crate::compile::pascal::check::Checker;
use crate::compile::pascal::check::explain::mistake;
use crate::compile::pascal::tree::{BinaryOp, Expr, ExprKind, RealOp};
use crate::compile::pascal::types::{TypeId, TypeKind};
use crate::messages::compile::Help;
use crate::messages::pascal::rules::{Operands, RuleError, RuleHelp, Unsupported};
use crate::source::{Span, quoted};
use crate::syntax::pascal::ast::{self, BinaryOperator, ExpressionKind};

/// The `and` and `or` that an operand has outside parentheses.
fn loose_logical_operators(operand: &ast::Expression, found: &mut Vec<Span>) {
    if let ExpressionKind::Chain { first, rest } = operand.kind {
        loose_logical_operators(first, found);
        for operation in rest {
            found.extend(Some(operation.span).filter(|_| is_logical(operation)));
            loose_logical_operators(&operation.right, found);
        }
    }
}

impl<'a> Checker<'a, '_> {
    /// Catches `a > 0 and b > 0`, which Pascal reads as `a > (0 and b) > 0`, before it is misread in its parts.
    pub(super) fn chained_comparisons_fit(
        &mut self,
        first: &ast::Expression,
        rest: &[ast::Operation],
    ) -> bool {
        let mut joints = Vec::new();
        for operation in &rest[..rest.len() - 1] {
            let mut found = Vec::new();
            loose_logical_operators(&operation.right, &mut found);
            let Some(&joint) = found.first() else { return true };
            joints.push(joint);
        }
        let end = rest[rest.len() - 1].right.span;
        let (whole, error) = (first.span.to(end), RuleError::BindsTighter(self.quoted(joints[0])));
        let text = self.regrouped(whole, &joints);
        let is_short = text.len() <= 60 && !text.contains(['\n', '\r']);
        let help =
            if is_short { Help::Write(quoted(&text)) } else { RuleHelp::ParenthesizeComparisons.into() };
        self.report(mistake(joints[0], error).help(help).replacing(whole, text));
        false
    }

    /// A condition with parentheses around what lies between its joints.
    fn regrouped(&self, whole: Span, joints: &[Span]) -> String {
        let (mut text, mut start) = (String::new(), whole.start);
        for joint in joints.iter().chain([&whole.after()]) {
            let part = self.text(Span { start, end: joint.start }).trim();
            text += &format!("({part}) {} ", self.text(*joint));
            start = joint.end;
        }
        text.trim_end().to_owned()
    }

    #[cold]
    pub(super) fn bad_operands(
        &mut self,
        operator: BinaryOperator,
        [left, right]: [Expr<'a>; 2],
        at: Span,
    ) -> Expr<'a> {
        use BinaryOperator::*;
        let either = |test: &dyn Fn(TypeId) -> bool| test(left.ty) || test(right.ty);
        let is_pointer = |ty| matches!(self.kind(ty), TypeKind::Pointer { .. } | TypeKind::UntypedPointer);
        let calculates =
            matches!(operator, Add | Subtract) && is_pointer(left.ty) && self.is_integer(right.ty);
        if calculates && !self.is_standard() {
            return self.unsupported(at, Unsupported::PointerArithmetic);
        }
        let needed = match operator {
            Equal | NotEqual => Operands::Comparable,
            Less | LessOrEqual | Greater | GreaterOrEqual => Operands::Ordered,
            In => Operands::MemberAndSet,
            Add if !self.is_standard() => Operands::NumbersStringsOrSets,
            Add | Subtract | Multiply => Operands::NumbersOrSets,
            Divide | Power => Operands::Numbers,
            Div | Mod | ShiftLeft | ShiftRight => Operands::Integers,
            And | Or | Xor if self.is_standard() => Operands::Booleans,
            And | Or | Xor => Operands::BooleansOrIntegers,
            SymmetricDifference => Operands::Sets,
        };
        let is_structure = |ty| matches!(self.kind(ty), TypeKind::Array { .. } | TypeKind::Record { .. });
        let is_text_and_number = either(&|ty| self.is_text(ty)) && either(&|ty| self.is_number(ty));
        let help = match needed {
            Operands::Booleans | Operands::BooleansOrIntegers => Some(RuleHelp::ParenthesizeComparisons),
            Operands::Integers if either(&|ty| self.is_real(ty)) => Some(RuleHelp::RoundOrTrunc),
            _ if self.is_standard() && self.is_text(left.ty) && self.is_text(right.ty) => match needed {
                Operands::Comparable | Operands::Ordered => Some(RuleHelp::StringLengths),
                _ => None,
            },
            Operands::Comparable | Operands::Ordered if is_structure(left.ty) && is_structure(right.ty) => {
                Some(RuleHelp::CompareParts)
            }
            Operands::Ordered if left.ty == TypeId::BOOLEAN && self.is_number(right.ty) => {
                Some(RuleHelp::TwoComparisons)
            }
            Operands::Comparable | Operands::Ordered if either(&|ty| ty == TypeId::BOOLEAN) => {
                Some(RuleHelp::ParenthesizeComparisons)
            }
            Operands::NumbersStringsOrSets if is_text_and_number => Some(RuleHelp::NumberToText),
            Operands::Comparable | Operands::Ordered if is_text_and_number => Some(RuleHelp::QuoteDigit),
            _ => None,
        };
        let error = RuleError::OperandTypes {
            operator: self.quoted(at),
            needed,
            left: self.type_of(&left),
            right: self.type_of(&right),
        };
        Expr { span: left.span.to(right.span), ..self.error_with_help(at, error, help) }
    }

    /// Whether a value is an integer divided by another with `/`.
    pub(crate) fn is_quotient_of_integers(&self, value: &Expr) -> bool {
        let is_whole = |operand: &Expr| match operand.kind {
            ExprKind::Convert { operand, .. } => self.is_integer(operand.ty),
            _ => self.constant_real(operand).is_some_and(|real| real.fract() == 0.0),
        };
        matches!(value.kind, ExprKind::Binary { op: BinaryOp::Real(RealOp::Divide), operands, .. } if operands.iter().all(is_whole))
    }
}
