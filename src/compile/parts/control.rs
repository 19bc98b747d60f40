//! Control flow by backpatching: short-circuit operators, `if` and loops.

use super::emitter::{Emitter, Jumps};
use crate::pcode::{Address, Op};
use crate::source::Span;

/// The top boolean while short-circuit operators build it. Only its last operand is on the machine's stack;
/// the earlier ones have jumped away if they decided the result. A condition aims those jumps at its own
/// targets, and only another use makes a value of them.
#[derive(Debug, Default)]
struct JumpingBoolean {
    when_false: Jumps,
    when_true: Jumps,
    /// Whether the result is the opposite of the value on the stack.
    negated: bool,
    /// The last operator.
    span: Span,
}

impl JumpingBoolean {
    fn jumps_when(&mut self, result: bool) -> &mut Jumps {
        if result { &mut self.when_true } else { &mut self.when_false }
    }
}

/// An `if` or a loop that is being translated.
#[derive(Debug)]
struct OpenCases {
    loop_head: Option<Address>,
    /// The jumps to the end of the statement.
    exits: Jumps,
    /// The jumps that the current case's guard takes when it is false.
    misses: Jumps,
}

#[derive(Debug, Default)]
pub(crate) struct ControlFlow {
    boolean: Option<JumpingBoolean>,
    /// For each short-circuit operator that awaits its right operand, the jumps that skip it.
    skips: Vec<Jumps>,
    cases: Vec<OpenCases>,
}

impl ControlFlow {
    /// Negates the top boolean without an instruction.
    pub fn negate(&mut self, span: Span) {
        let boolean = self.boolean.get_or_insert_default();
        std::mem::swap(&mut boolean.when_false, &mut boolean.when_true);
        (boolean.negated, boolean.span) = (!boolean.negated, span);
    }

    /// After the left operand of an operator whose result is `decisive` if that operand is.
    pub fn open_short_circuit(&mut self, code: &mut Emitter, decisive: bool, span: Span) {
        let skips = self.jump_if(code, decisive, span);
        self.skips.push(skips);
    }

    /// After the right operand of a short-circuit operator.
    pub fn close_short_circuit(&mut self, code: &mut Emitter, decisive: bool, span: Span) {
        let skips = self.skips.pop().expect("the operator was opened");
        let boolean = self.boolean.get_or_insert_default();
        boolean.span = span;
        let exits = boolean.jumps_when(decisive);
        *exits = code.merge(exits.take(), skips);
    }

    /// Consumes the top boolean: control goes on here unless it is `outcome`. Gives the jumps taken then.
    pub fn jump_if(&mut self, code: &mut Emitter, outcome: bool, span: Span) -> Jumps {
        let mut boolean = self.boolean.take().unwrap_or_default();
        let op = if outcome == boolean.negated { Op::JumpIfFalse } else { Op::JumpIfTrue };
        let away = code.jump_forward(op, boolean.jumps_when(outcome).take(), span);
        code.land(boolean.jumps_when(!outcome).take());
        away
    }

    /// Makes sure that the top value is really on the machine's stack.
    #[inline(always)]
    pub fn materialise(&mut self, code: &mut Emitter) {
        if self.boolean.is_some() {
            self.push_boolean(code);
        }
    }

    #[cold]
    fn push_boolean(&mut self, code: &mut Emitter) {
        let JumpingBoolean { when_false, when_true, negated, span } = self.boolean.take().unwrap_or_default();
        if negated {
            code.op(Op::Not, span);
        }
        let mut done = None;
        for (result, jumps) in [(false, when_false), (true, when_true)] {
            if jumps.is_some() {
                done = code.jump_forward(Op::Jump, done, span);
                code.land(jumps);
                code.op_with(Op::PushInt, result, span);
            }
        }
        code.land(done);
    }

    /// Starts a statement that runs the first case whose guard holds, once or until none does.
    pub fn open_cases(&mut self, code: &mut Emitter, repeat: bool) {
        let loop_head = if repeat { Some(code.label()) } else { None };
        self.cases.push(OpenCases { loop_head, exits: None, misses: None });
    }

    /// Consumes the top boolean as the guard of the current case.
    pub fn guard(&mut self, code: &mut Emitter, span: Span) {
        let misses = match self.boolean {
            Some(_) => self.jump_if(code, false, span),
            None => code.jump_forward(Op::JumpIfFalse, None, span),
        };
        self.cases.last_mut().expect("a guard lies within its statement").misses = misses;
    }

    pub fn next_case(&mut self, code: &mut Emitter, span: Span) {
        let cases = self.cases.last_mut().expect("a case lies within its statement");
        match cases.loop_head {
            Some(head) => code.op_with(Op::Jump, head, span),
            None => cases.exits = code.jump_forward(Op::Jump, cases.exits.take(), span),
        }
        code.land(cases.misses.take());
    }

    pub fn close_cases(&mut self, code: &mut Emitter, span: Span) {
        let OpenCases { loop_head, exits, misses } = self.cases.pop().expect("the statement was opened");
        if let Some(head) = loop_head {
            code.op_with(Op::Jump, head, span);
        }
        code.land(exits);
        code.land(misses);
    }
}
