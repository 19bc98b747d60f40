//! Cold arms: code that first runs after many turns or calls, and then often.
//!
//! An engine that compiles only what has run must leave native code there, with every variable up to date.
//! An arm tests the counter of a long loop or the global clock, which a hot loop starts from zero.

use std::mem;

use super::Builder;
use super::scope::VariableRole;
use crate::Language;
use crate::generate::model::{Arm, BinaryOp, Expr, ModelType, Name, Statement, UnaryOp};

/// The fewest turns of a loop whose counter can make an arm cold.
const LONG_LOOP: u64 = 16;

impl Builder {
    /// A cold arm where calls or a loop repeat it. Elsewhere, a long loop with one or two cold arms.
    pub(super) fn cold_code(&mut self, size: u64) -> Option<Vec<Statement>> {
        let size = size.min(4);
        if self.body.repeats >= LONG_LOOP || (self.body.level > 0 && !self.random.one_in(4)) {
            return Some(self.cold_arm(size));
        }
        self.hot_loop(size + 6, |builder| {
            let mut body = builder.statements(size / 2);
            body.extend(builder.cold_arm(2));
            body.extend(builder.statements(size - size / 2));
            if builder.random.one_in(3) {
                body.extend(builder.cold_arm(1));
            }
            body
        })
    }

    /// A loop that advances the clock, if there is time for many turns of so much `work`.
    pub(super) fn hot_loop(
        &mut self,
        work: u64,
        body: impl FnOnce(&mut Self) -> Vec<Statement>,
    ) -> Option<Vec<Statement>> {
        let turns = self.random.pick(&[40, 60, 90, 90, 140]).min(self.body.allowance() / (work + 2));
        if turns < LONG_LOOP {
            return None;
        }
        let clock = self.clock?;
        let mut statements = self.repeat(turns.cast_signed(), |builder, _| {
            builder.body.spend(1);
            let mut body = body(builder);
            body.push(tick(clock));
            body
        })?;
        statements.insert(0, Statement::assign(clock, 0));
        Some(statements)
    }

    /// A cold arm of about `size` statements, in any of its forms.
    fn cold_arm(&mut self, size: u64) -> Vec<Statement> {
        let mut statements = Vec::new();
        // With a tick of its own, an arm turns hot in the middle of a recursion.
        if let Some(clock) = self.clock
            && self.body.level > 0
            && self.random.one_in(2)
        {
            statements.push(tick(clock));
        }
        if self.language == Language::Guarded && self.random.one_in(4) {
            statements.push(self.cold_operand_in_statement());
        } else {
            statements.push(self.cold_branch(|builder| builder.statements(size)));
        }
        statements
    }

    /// An `if` that runs `body` late, together with work on variables and calls that hot code lacks.
    pub(super) fn cold_branch(&mut self, body: impl FnOnce(&mut Self) -> Vec<Statement>) -> Statement {
        let late = self.late_condition();
        let cold = self.in_cold_code(|builder| {
            let mut statements = builder.update_cold_variable();
            if builder.random.one_in(3) {
                statements.extend(builder.call().into_iter().flatten());
            }
            statements.extend(body(builder));
            statements
        });
        if !self.random.one_in(3) {
            return Statement::when(late, cold);
        }
        let hot = Arm { condition: UnaryOp::Not.of(late), body: self.statements(1) };
        Statement::If(vec![hot, Arm { condition: Expr::Bool(true), body: cold }])
    }

    /// A short circuit whose right operand is cold.
    pub(super) fn cold_operand(&mut self) -> Expr {
        let late = self.late_condition();
        let cold = self.in_cold_code(|builder| builder.short_circuit(2));
        if self.random.one_in(2) {
            BinaryOp::And.of(late, cold)
        } else {
            BinaryOp::Or.of(UnaryOp::Not.of(late), cold)
        }
    }

    /// Uses a cold operand, mostly while another operand waits on the stack.
    fn cold_operand_in_statement(&mut self) -> Statement {
        let mut condition = self.cold_operand();
        if !self.random.one_in(3) {
            condition = BinaryOp::NotEqual.of(self.boolean(1), condition);
        }
        let value = self.int(1);
        Statement::when(condition, vec![self.observe(value, ModelType::INT)])
    }

    fn in_cold_code<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> T {
        self.cold_arms += 1;
        let was_cold = mem::replace(&mut self.body.is_cold, true);
        let built = build(self);
        self.body.is_cold = was_cold;
        built
    }

    fn update_cold_variable(&mut self) -> Vec<Statement> {
        let cold = self.find_variable(|_, variable| {
            variable.role == VariableRole::Cold && variable.ty == ModelType::INT
        });
        let Some(cold) = cold else { return Vec::new() };
        self.body.spend(2);
        let value = self.unguarded(|builder| builder.int(1));
        let mut statements = vec![Statement::assign(cold.name, Expr::from(cold.name) * 3 + value)];
        if self.random.one_in(2) {
            statements.push(self.observe(cold.name.into(), ModelType::INT));
        }
        statements
    }

    /// False for many turns or calls. Then it is true always, now and then, or once.
    fn late_condition(&mut self) -> Expr {
        let long_loops = self.counter_ranges.iter().copied().filter(|range| range.turns >= LONG_LOOP);
        let (timer, threshold, step) = match self.random.choose(long_loops) {
            Some(range) if !self.random.one_in(4) => {
                let threshold = range.low + (range.high - range.low) * self.random.between(3, 7) / 10;
                (range.counter, threshold, if range.descends { -1 } else { 1 })
            }
            _ => {
                let clock = self.clock.expect("a language with branches has a clock");
                (clock, self.random.pick(&[5, 9, 14, 20, 28, 42]), 1)
            }
        };
        let reached = self.precedes(threshold.into(), BinaryOp::LessEqual, timer.into(), step);
        match self.random.below(8) {
            0 => BinaryOp::Equal.of(timer, threshold),
            1 => BinaryOp::And.of(reached, BinaryOp::NotEqual.of(Expr::from(timer) % 3, 0)),
            _ => reached,
        }
    }
}

fn tick(clock: Name) -> Statement {
    Statement::assign(clock, Expr::from(clock) + 1)
}
