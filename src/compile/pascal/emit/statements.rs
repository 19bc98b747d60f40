//! Statements, and the jumps between them.

use super::Generator;
use super::places::{Intent, Place};
use crate::compile::parts::Jumps;
use crate::compile::pascal::tree::{
    Branch, Expr, ExprKind, LabelId, RoutineId, Statement, StatementKind, With,
};
use crate::compile::pascal::types::TypeId;
use crate::pcode::{Address, Op};

/// Where jumps go: an address, or else the jumps that wait for it.
#[derive(Debug)]
pub(super) enum Target {
    Behind(Address),
    Ahead(Jumps),
}

#[derive(Debug)]
pub(super) struct Targets {
    routine: RoutineId,
    exit: Target,
    /// Those of `break` and of `continue` for each open loop.
    loops: Vec<[Target; 2]>,
    labels: Vec<Target>,
}

impl Targets {
    pub fn new(labels: usize) -> Self {
        let labels = (0..labels).map(|_| Target::Ahead(None)).collect();
        Self { routine: RoutineId::MAIN, exit: Target::Ahead(None), loops: Vec::new(), labels }
    }

    fn of(&mut self, jump: StatementKind) -> &mut Target {
        match (jump, self.loops.last_mut()) {
            (StatementKind::Goto(label), _) => &mut self.labels[label.index()],
            (StatementKind::Break, Some([end, _])) => end,
            (StatementKind::Continue, Some([_, next_turn])) => next_turn,
            _ => &mut self.exit,
        }
    }
}

impl<'a> Generator<'a> {
    /// The statements of a routine, after which `exit` goes on.
    pub(super) fn routine_statements(&mut self, routine: RoutineId, statements: &[Statement<'a>]) {
        self.targets.routine = routine;
        self.statements(statements);
        let exit = std::mem::replace(&mut self.targets.exit, Target::Ahead(None));
        self.land(exit);
    }

    /// Emits the body of a loop. `continue` goes to `head`, or else to the end of the body. Gives the jumps of `break`.
    pub(super) fn loop_body(&mut self, body: &[Statement<'a>], head: Option<Address>) -> Target {
        self.targets.loops.push([Target::Ahead(None), head.map_or(Target::Ahead(None), Target::Behind)]);
        self.statements(body);
        let [end, next_turn] = self.targets.loops.pop().expect("the loop was opened");
        self.land(next_turn);
        end
    }

    pub(super) fn land(&mut self, target: Target) {
        if let Target::Ahead(jumps) = target {
            self.code.land(jumps);
        }
    }

    pub(super) fn statements(&mut self, statements: &[Statement<'a>]) {
        for statement in statements {
            self.statement(statement);
        }
    }

    pub(super) fn statement(&mut self, statement: &Statement<'a>) {
        if !matches!(statement.kind, StatementKind::Block(_)) {
            self.code.start_statement();
        }
        self.statement_part(statement);
    }

    /// A statement at which the debugger need not stop.
    fn statement_part(&mut self, statement: &Statement<'a>) {
        let (at, mark) = (statement.start, self.temporaries.mark());
        match statement.kind {
            StatementKind::Block(statements) => self.statements(statements),
            StatementKind::Sequence(parts) => parts.iter().for_each(|part| self.statement_part(part)),
            StatementKind::Assign { at, operands: [target, value] } => self.assign(target, value, at),
            StatementKind::Update { at, operands: [target, value] } => self.update(target, value, at),
            StatementKind::Evaluate(expression) => self.evaluate(expression),
            StatementKind::If { branches, otherwise } => self.conditional(branches, otherwise),
            StatementKind::Case(case) => self.case(case, at),
            StatementKind::While(branch) => self.while_loop(branch, at),
            StatementKind::Repeat { body, until } => self.repeat_loop(body, until),
            StatementKind::For(counting) => self.for_loop(counting, at),
            StatementKind::With(with) => self.with(with),
            StatementKind::Labelled { label, statement } => {
                self.label(label, at);
                self.statement(statement);
            }
            StatementKind::Goto(label) if self.program[label].owner != self.targets.routine => {
                self.jump_out(label, at)
            }
            StatementKind::Goto(_) | StatementKind::Break | StatementKind::Continue | StatementKind::Exit => {
                self.jump(statement.kind, at);
            }
        }
        self.temporaries.take_back(mark);
    }

    fn evaluate(&mut self, expression: &Expr<'a>) {
        match expression.kind {
            ExprKind::Call(call) => self.call_and_drop(call, expression),
            ExprKind::Intrinsic(call) if expression.ty == TypeId::NOTHING => {
                self.intrinsic(call, expression.ty);
            }
            _ => {
                self.spill(expression);
            }
        }
    }

    fn conditional(&mut self, branches: &[Branch<'a>], otherwise: Option<&Statement<'a>>) {
        let mut done = None;
        for (index, Branch { condition, body }) in branches.iter().enumerate() {
            if index > 0 {
                self.code.start_statement();
            }
            let misses = self.jump_if(condition, false);
            self.statement(body);
            if index + 1 < branches.len() || otherwise.is_some() {
                done = self.jump_forward(Op::Jump, done, body.start);
            }
            self.code.land(misses);
        }
        if let Some(otherwise) = otherwise {
            self.statement(otherwise);
        }
        self.code.land(done);
    }

    fn with(&mut self, with: &With<'a>) {
        with.setup.iter().for_each(|part| self.statement_part(part));
        let (at, mut is_marked) = (with.record.span.start, false);
        if !matches!(with.record.kind, ExprKind::Variable(_))
            && let record @ Place::Address { .. } = self.place(&with.record, Intent::Read)
        {
            is_marked = self.mark_with(record, at);
        }
        self.statement(&with.body);
        if is_marked {
            self.op(Op::MarkWithEnd, at);
        }
    }

    fn label(&mut self, label: LabelId, at: u32) {
        let here = Target::Behind(self.code.label());
        let earlier_jumps = std::mem::replace(&mut self.targets.labels[label.index()], here);
        self.land(earlier_jumps);
        if self.program[label].is_reached_from_inner {
            self.op(Op::Landing, at);
        }
    }

    fn jump(&mut self, jump: StatementKind, at: u32) {
        match self.targets.of(jump) {
            &mut Target::Behind(address) => self.op_with(Op::Jump, address, at),
            Target::Ahead(others) => {
                *others = self.code.jump_forward(Op::Jump, others.take(), super::point(at))
            }
        }
    }

    fn jump_out(&mut self, label: LabelId, at: u32) {
        let Target::Behind(address) = self.targets.labels[label.index()] else {
            unreachable!("a routine is emitted before those within it")
        };
        let level = self.program[self.program[label].owner].level;
        self.instruction(Op::JumpOut, &[level.into(), address.into()], at);
    }
}
