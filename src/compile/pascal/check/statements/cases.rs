//! `case`, and the labels that it shares with variants.

use crate::compile::pascal::check::explain::mistake;
use crate::compile::pascal::check::{Checker, erroneous};
use crate::compile::pascal::tree::{
    BinaryOp, Branch, Case, CaseArm, CaseDefault, Expr, Relation, Statement, StatementKind,
};
use crate::compile::pascal::types::{OrdinalClass, TypeId};
use crate::messages::compile::Label;
use crate::messages::pascal::rules::{Needs, RuleError, RuleHelp};
use crate::source::{Span, quoted};
use crate::syntax::pascal::ast;

/// The labels of one `case` or variant part.
#[derive(Debug, Default)]
pub(crate) struct CaseLabels {
    pub ranges: Vec<LabelRange>,
    pub has_error: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct LabelRange {
    pub low: i128,
    pub high: i128,
    pub span: Span,
}

impl<'a> Checker<'a, '_> {
    pub(super) fn case_statement(&mut self, source: &'a ast::Case<'a>) -> StatementKind<'a> {
        let mut selector = self.expression(&source.selector);
        if self.types().is_string(selector.ty) && !self.is_standard() {
            return self.case_of_strings(selector, source);
        }
        if self.ordinal(selector.ty).is_none() && selector.ty != TypeId::ERROR {
            let help = if self.is_real(selector.ty) { Some(RuleHelp::RoundOrTrunc) } else { None };
            let error = RuleError::Needs {
                subject: quoted("case"),
                needed: Needs::Ordinal,
                found: self.type_of(&selector),
            };
            selector = self.error_with_help(selector.span, error, help);
        }
        // A constant has the narrowest type that holds it, which says nothing about the labels.
        let ty = if selector.is_constant() && selector.ty != TypeId::QWORD {
            self.host_type(selector.ty)
        } else {
            selector.ty
        };
        let (arena, mut seen) = (self.arena, CaseLabels::default());
        let arms = source.arms.iter().map(|arm| CaseArm {
            labels: self.case_labels(arm.labels, ty, &mut seen),
            body: self.statement(&arm.body),
        });
        let arms = arena.alloc_slice_fill_iter(arms);
        if let Some(class) = self.class(ty) {
            self.require_distinct(&mut seen, class);
        }
        let default = match source.otherwise {
            None if self.is_standard() => CaseDefault::Fail,
            otherwise => CaseDefault::Statements(self.statements(otherwise.unwrap_or_default())),
        };
        StatementKind::Case(arena.alloc(Case { selector, arms, default }))
    }

    pub(crate) fn case_labels(
        &mut self,
        sources: &'a [ast::Range<'a>],
        ty: TypeId,
        seen: &mut CaseLabels,
    ) -> &'a [(i64, i64)] {
        let first = seen.ranges.len();
        for source in sources {
            let low = self.case_label(&source.low, ty);
            let high = source.high.map_or(low, |high| self.case_label(high, ty));
            let span = source.low.span.to(source.high.unwrap_or(&source.low).span);
            match (low, high, self.class(ty)) {
                (Some(low), Some(high), Some(class)) if low > high => {
                    self.reversed_range(span, class, low, high)
                }
                (Some(low), Some(high), _) => seen.ranges.push(LabelRange { low, high, span }),
                _ => seen.has_error = true,
            }
        }
        self.arena.alloc_slice_fill_iter(
            seen.ranges[first..].iter().map(|range| (range.low as i64, range.high as i64)),
        )
    }

    fn case_label(&mut self, source: &'a ast::Expression<'a>, ty: TypeId) -> Option<i128> {
        let label = self.constant_expression(source);
        let range = self.ordinal(ty).filter(|_| label.ty != TypeId::ERROR)?;
        if self.class(label.ty) != Some(range.class) {
            let needed =
                if range.class == OrdinalClass::Integer { quoted("integer") } else { self.described(ty) };
            self.error(source.span, RuleError::LabelType { needed, found: self.type_of(&label) });
            return None;
        }
        let value = self.constant_ordinal(&label)?;
        if !range.contains(value) && self.checks_ranges() && !self.is_standard() {
            self.out_of_range(source.span, value, range);
            return None;
        }
        Some(value)
    }

    /// Sorts the labels, and reports each that repeats a value.
    pub(crate) fn require_distinct(&mut self, labels: &mut CaseLabels, class: OrdinalClass) -> bool {
        labels.ranges.sort_by_key(|range| range.low);
        let (mut furthest, mut are_distinct) = (None::<LabelRange>, true);
        for &range in &labels.ranges {
            if let Some(other) = furthest.filter(|other| other.high >= range.low) {
                let value = self.types().spelt_ordinal(class, range.low);
                self.repeated_label(value, range.span, other.span);
                are_distinct = false;
            }
            furthest = furthest.filter(|other| other.high > range.high).or(Some(range));
        }
        are_distinct
    }

    fn repeated_label(&mut self, value: String, one: Span, other: Span) {
        let (earlier, later) = if one.start < other.start { (one, other) } else { (other, one) };
        self.report(mistake(later, RuleError::RepeatedLabel(value)).related(earlier, Label::UsedHere));
    }

    /// A `case` on a string is an `if` with a branch for each arm.
    fn case_of_strings(&mut self, selector: Expr<'a>, source: &'a ast::Case<'a>) -> StatementKind<'a> {
        let (start, mut parts) = (selector.span.start, Vec::new());
        let selector = self.saved(selector, &mut parts);
        let (mut branches, mut seen) = (Vec::new(), rustc_hash::FxHashMap::default());
        for arm in source.arms {
            let mut condition: Option<Expr> = None;
            for label in arm.labels {
                let test = match label.high {
                    None => self.string_test(Relation::Equal, selector, &label.low),
                    Some(high) => {
                        let tests = [
                            self.string_test(Relation::GreaterOrEqual, selector, &label.low),
                            self.string_test(Relation::LessOrEqual, selector, high),
                        ];
                        self.binary(BinaryOp::AndThen, tests, TypeId::BOOLEAN, start)
                    }
                };
                if let (ast::ExpressionKind::String(text), None) = (label.low.kind, label.high)
                    && let Some(earlier) = seen.insert(text, label.low.span)
                {
                    self.repeated_label(self.quoted(earlier), label.low.span, earlier);
                }
                condition = Some(condition.map_or(test, |others| {
                    self.binary(BinaryOp::OrElse, [others, test], TypeId::BOOLEAN, start)
                }));
            }
            branches.push(Branch {
                condition: condition.unwrap_or(erroneous(selector.span)),
                body: self.statement(&arm.body),
            });
        }
        let otherwise = Statement {
            kind: StatementKind::Block(self.statements(source.otherwise.unwrap_or_default())),
            start,
        };
        let kind = StatementKind::If {
            branches: self.arena.alloc_slice_copy(&branches),
            otherwise: Some(self.arena.alloc(otherwise)),
        };
        parts.push(Statement { kind, start });
        self.sequence(&parts)
    }

    fn string_test(
        &mut self,
        relation: Relation,
        selector: Expr<'a>,
        source: &'a ast::Expression<'a>,
    ) -> Expr<'a> {
        let label = self.constant_expression(source);
        match self.comparison(relation, [Expr { span: source.span, ..selector }, label], source.span) {
            Some(test) => test,
            None if label.ty == TypeId::ERROR => label,
            None => self.error(
                source.span,
                RuleError::LabelType { needed: quoted("string"), found: self.type_of(&label) },
            ),
        }
    }
}
