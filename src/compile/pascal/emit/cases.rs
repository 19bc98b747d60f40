//! `case`, as a chain of tests that the JIT turns into a jump table.

use super::Generator;
use crate::compile::parts::Jumps;
use crate::compile::pascal::tree::{Case, CaseDefault, Expr};
use crate::messages::pascal::checks::Violation;
use crate::pcode::Op;

impl<'a> Generator<'a> {
    pub(super) fn case(&mut self, case: &Case<'a>, at: u32) {
        let mark = self.temporaries.mark();
        let selector = self.repeatable(&case.selector).0;
        let entries: Vec<Jumps> =
            case.arms.iter().map(|arm| self.test_labels(&selector, arm.labels, at)).collect();
        if let CaseDefault::Fail = case.default {
            self.value(&selector);
            self.subjects.add(selector.span.start, Some(selector.span), selector.ty);
            self.op_with(Op::Fail, Violation::NoCase as i64, selector.span.start);
        }
        self.temporaries.take_back(mark);
        if let CaseDefault::Statements(statements) = case.default {
            self.statements(statements);
        }
        let (mut done, mut last_position) = (None, at);
        for (arm, entry) in case.arms.iter().zip(entries) {
            done = self.jump_forward(Op::Jump, done, last_position);
            self.code.land(entry);
            self.statement(&arm.body);
            last_position = arm.body.start;
        }
        self.code.land(done);
    }

    /// Gives the jumps that are taken if the selector has one of the labels.
    fn test_labels(&mut self, selector: &Expr<'a>, labels: &[(i64, i64)], at: u32) -> Jumps {
        let mut hits = None;
        for &(first, last) in labels {
            self.value(selector);
            match last.wrapping_sub(first).wrapping_add(1) {
                1 => self.apply(Op::EqInt, first, at),
                // The range has all 64-bit values.
                0 => self.apply(Op::BitOr, 1, at),
                count => self.is_in_range(first, count, at),
            }
            hits = self.jump_forward(Op::JumpIfTrue, hits, at);
        }
        hits
    }
}
