//! Jumps: short-circuit operators, `if` and loops.

use super::translator::Translator;
use super::types::TypeId;
use crate::pcode::{Address, Op, PendingJump};
use crate::source::Span;

/// The top boolean while short-circuit operators build it. Only its last operand is on the machine's stack;
/// the earlier ones have jumped away if they decided the result. A condition aims those jumps at its own
/// targets, and only another use makes a value of them.
#[derive(Debug, Default)]
struct Test {
    /// The jumps taken when the result is false, and when it is true.
    exits: [Vec<PendingJump>; 2],
    /// Whether the result is the opposite of the value on the stack.
    negated: bool,
    /// The last operator.
    span: Span,
}

/// An `if` or a loop that is being translated. Both numbers are places in [`Control::jumps`].
#[derive(Debug)]
struct Cases {
    loop_head: Option<Address>,
    /// From here on, the jumps to the end of the statement.
    exits: usize,
    /// From here on, the jumps that the current case's guard takes when it is false.
    misses: usize,
}

#[derive(Debug, Default)]
pub(super) struct Control {
    test: Option<Test>,
    /// For each short-circuit operator that awaits its right operand, the jumps that skip it.
    skips: Vec<Vec<PendingJump>>,
    cases: Vec<Cases>,
    jumps: Vec<PendingJump>,
}

impl Translator<'_> {
    pub(super) fn negate_test(&mut self, span: Span) {
        let test = self.control.test.get_or_insert_default();
        test.exits.swap(0, 1);
        (test.negated, test.span) = (!test.negated, span);
    }

    /// After the left operand of an operator whose result is `decisive` if that operand is.
    pub(super) fn open_short_circuit(&mut self, decisive: bool, span: Span) {
        let skips = self.jump_if(decisive, span);
        self.control.skips.push(skips);
    }

    pub(super) fn close_short_circuit(&mut self, decisive: bool, span: Span) {
        let mut skips = self.control.skips.pop().expect("the operator was opened");
        let test = self.control.test.get_or_insert_default();
        test.span = span;
        // Moving the shorter list keeps long chains linear, whichever way they lean.
        let exits = &mut test.exits[usize::from(decisive)];
        if exits.len() < skips.len() {
            std::mem::swap(exits, &mut skips);
        }
        exits.append(&mut skips);
    }

    /// Consumes the top boolean: control goes on here unless it is `outcome`. Gives the jumps taken then.
    fn jump_if(&mut self, outcome: bool, span: Span) -> Vec<PendingJump> {
        let Test { exits: [when_false, when_true], negated, .. } =
            self.control.test.take().unwrap_or_default();
        let (mut away, onward) = if outcome { (when_true, when_false) } else { (when_false, when_true) };
        let op = if outcome == negated { Op::JumpIfFalse } else { Op::JumpIfTrue };
        away.push(self.code.jump_forward(op, span));
        self.code.land(onward);
        away
    }

    /// Makes the top value a plain one on the machine's stack, if it is a test.
    #[inline(always)]
    pub(super) fn settle_test(&mut self) {
        if self.control.test.is_some() {
            self.push_test_result();
        }
    }

    #[cold]
    fn push_test_result(&mut self) {
        let Test { exits, negated, span } = self.control.test.take().unwrap_or_default();
        if negated {
            self.code.op(Op::Not, span);
        }
        let mut done = Vec::new();
        for (result, jumps) in (0..2).zip(exits).filter(|(_, jumps)| !jumps.is_empty()) {
            done.push(self.code.jump_forward(Op::Jump, span));
            self.code.land(jumps);
            self.code.op_with(Op::PushInt, result, span);
        }
        self.code.land(done);
    }

    pub(super) fn open_cases(&mut self, repeat: bool) {
        let (loop_head, here) = (repeat.then(|| self.code.label()), self.control.jumps.len());
        self.control.cases.push(Cases { loop_head, exits: here, misses: here });
    }

    pub(super) fn guard(&mut self, condition: Span) {
        let ty = self.pop_type();
        if !matches!(ty, TypeId::BOOL | TypeId::ERROR) {
            self.report(condition, |this| this.bad_condition(condition, ty));
        }
        if self.control.test.is_some() {
            let misses = self.jump_if(false, condition);
            self.control.jumps.extend(misses);
        } else {
            self.control.jumps.push(self.code.jump_forward(Op::JumpIfFalse, condition));
        }
    }

    pub(super) fn next_case(&mut self, span: Span) {
        let Control { cases, jumps, .. } = &mut self.control;
        let cases = cases.last_mut().expect("a case lies within its statement");
        let exit = match cases.loop_head {
            Some(head) => {
                self.code.op_with(Op::Jump, head, span);
                None
            }
            None => Some(self.code.jump_forward(Op::Jump, span)),
        };
        self.code.land(jumps.drain(cases.misses..));
        jumps.extend(exit);
        cases.misses = jumps.len();
    }

    pub(super) fn close_cases(&mut self, span: Span) {
        let cases = self.control.cases.pop().expect("the statement was opened");
        if let Some(head) = cases.loop_head {
            self.code.op_with(Op::Jump, head, span);
        }
        self.code.land(self.control.jumps.drain(cases.exits..));
    }
}
