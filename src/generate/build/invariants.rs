//! Loop invariants: values that a compiler cannot know, and operations that it must not hoist unguarded.

use super::Builder;
use super::expressions::offset;
use super::tables::Table;
use crate::Language;
use crate::generate::model::{
    Arm, BinaryOp, Designator, Expr, ModelType, Name, Selector, Statement, UnaryOp,
};

/// The turns of the inner loop, and the largest value of a gate.
const INNER_TURNS: i64 = 5;

/// An operation that fails exactly when a variable, the gate, is zero.
struct Hazard {
    /// An integer.
    value: Expr,
    /// True when the operation is safe.
    guard: Expr,
    before_loop: Vec<Statement>,
    after_loop: Vec<Statement>,
}

impl Builder {
    /// An expression that always has this value, although no range analysis can tell.
    pub(super) fn disguised(&mut self, value: i64) -> Expr {
        let unknown = if self.random.one_in(2) { self.checksum.into() } else { self.int_variable(0) };
        // The product of two neighbours is even, so 2^63 times that wraps to zero.
        let zero = unknown.clone() * (unknown + 1) * (1_i64 << 62) * 2;
        offset(zero, value)
    }

    /// Two nested loops. The inner one holds an invariant that would fail in some rounds of the outer one, but
    /// in those rounds it has no turns, or a test keeps the invariant from running.
    pub(super) fn guarded_invariant(&mut self) -> Option<Vec<Statement>> {
        let affordable = self.body.allowance() / (5 * INNER_TURNS.unsigned_abs());
        let rounds = self.random.pick(&[3, 7, 13]).min(affordable).cast_signed();
        if rounds < 2 {
            return None;
        }
        let (gate, counter) = (self.take_spare(ModelType::INT)?, self.take_spare(ModelType::INT)?);
        let (hazard, largest_gate) = self.hazard(gate);
        self.repeat(rounds, |builder, round| {
            let position =
                if builder.random.one_in(3) { round.into() } else { Expr::from(rounds - 1) - round };
            let mut body = vec![Statement::assign(gate, position % (largest_gate + 1))];
            body.extend(hazard.before_loop);
            body.extend(builder.loop_around(hazard.value, hazard.guard, gate, counter));
            body.extend(hazard.after_loop);
            body
        })
    }

    fn loop_around(&mut self, value: Expr, guard: Expr, gate: Name, counter: Name) -> Vec<Statement> {
        let relation = if self.slips() { BinaryOp::LessEqual } else { BinaryOp::Less };
        let below_gate = self.ordered(counter.into(), relation, gate.into());
        let every_turn = self.ordered(counter.into(), BinaryOp::Less, INNER_TURNS.into());
        let guard =
            if self.slips() { BinaryOp::Or.of(guard, BinaryOp::Greater.of(counter, 1)) } else { guard };
        let plain_use = self.add_to_checksum(value.clone() + counter);
        let (condition, statement) = match self.random.below(6) {
            0 | 1 => (every_turn, Statement::when(guard, vec![plain_use])),
            2 => (every_turn, Statement::when(below_gate, vec![plain_use])),
            3 if self.language == Language::Guarded => {
                let test = BinaryOp::And.of(guard, BinaryOp::Greater.of(value, counter));
                (every_turn, Statement::when(test, vec![self.add_to_checksum(counter.into())]))
            }
            _ => (below_gate, plain_use),
        };
        self.count_up(counter, condition, INNER_TURNS, |builder| {
            builder.body.spend(3);
            let mut body = Vec::new();
            if builder.random.one_in(3) {
                // If the invariant does fail, this must have been written first.
                body.push(Statement::Write(counter.into()));
            }
            body.push(statement);
            let more = builder.random.below(2);
            body.extend(builder.statements(more));
            body
        })
    }

    /// A hazard, and the largest value of the gate for which it is safe.
    fn hazard(&mut self, gate: Name) -> (Hazard, i64) {
        let guard = BinaryOp::NotEqual.of(gate, 0);
        let plain = |value| Hazard { value, guard: guard.clone(), before_loop: vec![], after_loop: vec![] };
        if self.random.one_in(4)
            && let Some(pointer) = self.take_spare(self.types.int_pointer())
        {
            return (self.pointer_hazard(gate, pointer), INNER_TURNS);
        }
        if self.random.one_in(2)
            && let Some(table) = self.table(&[ModelType::INT])
        {
            let (element, length) = self.element_behind_gate(&table, gate);
            return (plain(element.into()), length.min(INNER_TURNS));
        }
        let dividend = Expr::from(self.random.pick(&[100, -77, i64::MIN]));
        let value = match self.random.below(4) {
            0 if self.language == Language::Guarded => UnaryOp::ToInt.of(Expr::from(1e3) / gate),
            1 => dividend % gate,
            _ => dividend / gate,
        };
        (plain(value), INNER_TURNS)
    }

    /// An element that lies just outside the array when the gate is zero, and the array's length.
    fn element_behind_gate(&mut self, table: &Table, gate: Name) -> (Designator, i64) {
        let dimension = self.dimensions(table.ty)[0];
        let index = if self.random.one_in(2) {
            offset(gate.into(), dimension.low - 1)
        } else {
            Expr::from(dimension.low + dimension.length) - gate
        };
        (self.element(table, vec![index], &[]).0, dimension.length)
    }

    /// Following a pointer that is null or stale when the gate is zero.
    fn pointer_hazard(&mut self, gate: Name, pointer: Name) -> Hazard {
        let object = Designator::from(pointer).then(Selector::Follow);
        let is_open = BinaryOp::NotEqual.of(gate, 0);
        let creation = vec![Statement::New(pointer.into()), Statement::assign(object.clone(), self.checksum)];
        let mut cases = vec![Arm { condition: is_open.clone(), body: creation }];
        let mut guard = is_open.clone();
        if !self.random.one_in(3) {
            cases.push(Arm {
                condition: Expr::Bool(true),
                body: vec![Statement::assign(pointer, Expr::Null)],
            });
            guard = BinaryOp::NotEqual.of(pointer, Expr::Null);
        }
        Hazard {
            value: object.into(),
            guard,
            before_loop: vec![Statement::If(cases)],
            after_loop: vec![Statement::when(is_open, vec![Statement::Delete(pointer.into())])],
        }
    }
}
