//! Counted loops in many shapes, and indexes made from their counters.
//!
//! Every counted loop ends, whatever its body does and whichever precautions slip:
//!
//! - Only the loop itself changes its counter, and each turn moves it towards the stop.
//! - A test with `<` or `<=` has a limit within a few steps of the counter's range, far from where integers
//!   wrap. So the counter passes the limit, and the test stays false from there on.
//! - A test with `!=` is false for one value only. It is used only if nothing can carry the counter past that
//!   value: the loop has one arm, and that arm takes one step.

use super::Builder;
use super::expressions::offset;
use super::scope::VariableRole;
use crate::Language;
use crate::generate::model::{
    Argument, Arm, BinaryOp, Designator, Expr, FormalParameter, ModelType, Name, Statement, Subprogram,
    TypeExpr,
};

/// The values that a counter takes in the body of its loop.
#[derive(Clone, Copy)]
pub(super) struct CounterRange {
    pub counter: Name,
    pub low: i64,
    pub high: i64,
    pub turns: u64,
    pub descends: bool,
}

/// A subprogram that adds to a variable, so that a loop's body does not visibly change it.
#[derive(Clone, Copy)]
pub(super) struct Incrementer {
    name: Name,
    /// The counter that it names. Without one, it takes the variable by reference.
    pub counter: Option<Name>,
}

/// How a counter goes from `start` until it is `stop`.
#[derive(Clone, Copy)]
struct Progression {
    counter: Name,
    start: i64,
    stop: i64,
    step: i64,
    /// Whether the step comes before the body.
    steps_first: bool,
}

/// Where a loop's counter is when it has taken its last step.
#[derive(Clone, Copy, PartialEq)]
enum Landing {
    AtStop,
    PerhapsBeyond,
}

impl Builder {
    /// Perhaps an incrementer for the current body.
    pub(super) fn incrementer(&mut self) -> Option<Subprogram> {
        let outermost = *self.body.counters.last()?;
        if !self.random.one_in(if self.body.level == 0 { 3 } else { 6 }) {
            return None;
        }
        let named = if self.random.one_in(3) { Some(outermost) } else { None };
        let incrementer = Incrementer { name: self.name("step"), counter: named };
        self.body.incrementer = Some(incrementer);
        let amount = self.name("by");
        let mut parameters = vec![FormalParameter { name: amount, ty: ModelType::INT, by_reference: false }];
        let counter = named.unwrap_or_else(|| {
            let name = self.name("i");
            parameters.push(FormalParameter { name, ty: ModelType::INT, by_reference: true });
            name
        });
        let body = vec![Statement::assign(counter, Expr::from(counter) + amount)];
        Some(Subprogram::plain(incrementer.name, parameters, body))
    }

    /// Adds to an integer, in place or by calling the incrementer.
    pub(super) fn increment(&mut self, variable: impl Into<Designator>, amount: i64) -> Statement {
        let variable = variable.into();
        let argument = Argument::Value(amount.into());
        match self.body.incrementer {
            Some(Incrementer { name, counter: None }) if self.random.one_in(2) => {
                Statement::Call(name, vec![argument, Argument::Reference(variable)])
            }
            Some(Incrementer { name, counter: Some(named) })
                if named == variable.variable && self.random.one_in(2) =>
            {
                Statement::Call(name, vec![argument])
            }
            _ => Statement::assign(variable.clone(), offset(variable.into(), amount)),
        }
    }

    /// A loop whose counter takes every value in `low..=high`, if there is a counter and time for it.
    pub(super) fn full_loop(
        &mut self,
        low: i64,
        high: i64,
        body: impl FnOnce(&mut Self, Name) -> Vec<Statement>,
    ) -> Option<Vec<Statement>> {
        self.with_counter(low, high, 1, 2, |builder, progression| {
            let condition = builder.fixed_condition(progression, Landing::AtStop);
            let body = body(builder, progression.counter);
            vec![builder.turn(progression, condition, body)]
        })
    }

    /// A loop that counts `turns` turns from 0, if there is a spare counter. The caller minds the budget.
    pub(super) fn repeat(
        &mut self,
        turns: i64,
        body: impl FnOnce(&mut Self, Name) -> Vec<Statement>,
    ) -> Option<Vec<Statement>> {
        let counter = self.take_spare(ModelType::INT)?;
        let progression = Progression { counter, start: 0, stop: turns, step: 1, steps_first: false };
        let condition = self.fixed_condition(progression, Landing::AtStop);
        Some(self.count_up(counter, condition, turns, |builder| body(builder, counter)))
    }

    /// A loop that counts from 0 while `condition` holds, which must be for `most_turns` at most.
    pub(super) fn count_up(
        &mut self,
        counter: Name,
        condition: Expr,
        most_turns: i64,
        body: impl FnOnce(&mut Self) -> Vec<Statement>,
    ) -> Vec<Statement> {
        let turns = most_turns.unsigned_abs();
        self.enter_loop(CounterRange { counter, low: 0, high: most_turns - 1, turns, descends: false });
        let mut body = body(self);
        self.leave_loop();
        body.push(self.increment(counter, 1));
        vec![Statement::assign(counter, 0), Statement::Do(vec![Arm { condition, body }])]
    }

    /// What is built from here to `leave_loop` runs once for each turn, and may use the counter.
    pub(super) fn enter_loop(&mut self, range: CounterRange) {
        self.counter_ranges.push(range);
        self.body.repeats *= range.turns;
        self.body.spend(1);
    }

    pub(super) fn leave_loop(&mut self) {
        self.body.repeats /= self.counter_ranges.pop().expect("a loop was entered").turns;
    }

    /// A loop of about `size` statements, often over the indexes of some array, that may also stop early.
    pub(super) fn random_loop(&mut self, size: u64) -> Option<Vec<Statement>> {
        let array = self.find_variable(|builder, variable| {
            variable.role == VariableRole::Free
                && matches!(builder.types.definition(variable.ty), TypeExpr::Array { length: 1.., .. })
        });
        let (low, count) = match array.map(|array| self.types.definition(array.ty)) {
            Some(&TypeExpr::Array { low, length, .. }) if !self.random.one_in(3) => (low, length),
            _ => (
                self.random.pick(&[0, 0, 0, 1, 1, -2, 126, (1 << 31) - 2]),
                self.random.pick(&[1, 2, 3, 4, 6, 9, 40]),
            ),
        };
        let stride = self.random.pick(&[1, 1, 1, 1, 2, 3]);
        self.with_counter(low, low + count - 1, stride, size, |builder, progression| {
            let has_two_arms = builder.language == Language::Guarded && size > 1 && builder.random.one_in(5);
            let sizes = if has_two_arms { vec![size / 2; 2] } else { vec![size] };
            let oversteps = builder.slips();
            let landing = if has_two_arms || oversteps { Landing::PerhapsBeyond } else { Landing::AtStop };
            let case = |(at, size)| {
                // What is known of this loop's counter holds only inside the body.
                let own = builder.counter_ranges.pop();
                let condition = builder.unguarded(|builder| {
                    let condition = builder.loose_condition(progression, landing);
                    let has_more = (has_two_arms && at == 0) || builder.random.one_in(10);
                    if has_more { BinaryOp::And.of(condition, builder.boolean(1)) } else { condition }
                });
                builder.counter_ranges.extend(own);
                let mut body = builder.statements(size);
                if oversteps {
                    let extra_step = builder.increment(progression.counter, progression.step);
                    body.insert(builder.random.pick(&[0, body.len()]), extra_step);
                }
                builder.turn(progression, condition, body)
            };
            sizes.into_iter().enumerate().map(case).collect()
        })
    }

    fn with_counter(
        &mut self,
        low: i64,
        high: i64,
        stride: i64,
        work: u64,
        cases: impl FnOnce(&mut Self, Progression) -> Vec<Arm>,
    ) -> Option<Vec<Statement>> {
        let turns = (high - low) / stride + 1;
        if turns.unsigned_abs() * (work + 1) > self.body.allowance() {
            return None;
        }
        let counter = self.body.counters.pop()?;
        let (first, step) = if self.random.one_in(3) { (high, -stride) } else { (low, stride) };
        let steps_first = self.random.one_in(4);
        let start = if steps_first { first - step } else { first };
        let progression = Progression { counter, start, stop: start + turns * step, step, steps_first };

        self.enter_loop(CounterRange { counter, low, high, turns: turns.unsigned_abs(), descends: step < 0 });
        let cases = cases(self, progression);
        self.leave_loop();
        self.body.counters.push(counter);
        Some(vec![Statement::assign(counter, start), Statement::Do(cases)])
    }

    fn turn(&mut self, progression: Progression, condition: Expr, mut body: Vec<Statement>) -> Arm {
        let step = self.increment(progression.counter, progression.step);
        body.insert(if progression.steps_first { 0 } else { body.len() }, step);
        Arm { condition, body }
    }

    /// True until the counter reaches its stop.
    fn fixed_condition(&mut self, progression: Progression, landing: Landing) -> Expr {
        let Progression { counter, stop, step, .. } = progression;
        match self.random.below(6) {
            0 if landing == Landing::AtStop => BinaryOp::NotEqual.of(counter, stop),
            1 | 2 => self.precedes(counter.into(), BinaryOp::LessEqual, (stop - step.signum()).into(), step),
            _ => self.precedes(counter.into(), BinaryOp::Less, stop.into(), step),
        }
    }

    /// A loop's condition whose limit may be nearer than the stop, and may change while the loop runs.
    fn loose_condition(&mut self, progression: Progression, landing: Landing) -> Expr {
        if !self.random.one_in(4) {
            return self.fixed_condition(progression, landing);
        }
        let Progression { counter, start, stop, step, .. } = progression;
        let middle = start.midpoint(stop);
        let limit = self.int_between(middle.min(stop), middle.max(stop), 1);
        self.precedes(counter.into(), BinaryOp::Less, limit, step)
    }

    /// `earlier < later` or `earlier <= later`, mirrored if `step` goes down.
    pub(super) fn precedes(&mut self, earlier: Expr, relation: BinaryOp, later: Expr, step: i64) -> Expr {
        if step > 0 { self.ordered(earlier, relation, later) } else { self.ordered(later, relation, earlier) }
    }

    /// Whether an enclosing loop counts with this variable.
    pub(super) fn counts(&self, variable: Name) -> bool {
        self.counter_ranges.iter().any(|range| range.counter == variable)
    }

    /// Often, an integer in `low..=high` that is made from the counters of the enclosing loops.
    pub(super) fn counted_between(&mut self, low: i64, high: i64) -> Option<Expr> {
        if self.counter_ranges.is_empty() || self.random.one_in(5) {
            return None;
        }
        let [range, other] = [(); 2].map(|()| self.random.pick(&self.counter_ranges));
        let counter = Expr::from(range.counter);
        let (span, other_span, room) = (range.high - range.low, other.high - other.low, high - low);
        let from_zero = || offset(counter.clone(), range.low.wrapping_neg());
        // Each value is in `least..=least + span`, but for wrapping, which the shift below undoes.
        let (value, least, span) = match self.random.below(8) {
            0 if span * 2 <= room => (counter * 2, range.low.wrapping_mul(2), span * 2),
            1 if span + other_span <= room => {
                (counter + other.counter, range.low.wrapping_add(other.low), span + other_span)
            }
            2 if span + other_span <= room => {
                (counter - other.counter, range.low.wrapping_sub(other.high), span + other_span)
            }
            3 if span <= room => return Some(Expr::from(high.wrapping_add(range.low)) - counter),
            _ if span <= room => (counter, range.low, span),
            0..=3 => {
                let divisor = span / (room + 1) + 1;
                (from_zero() / divisor, 0, span / divisor)
            }
            _ => (from_zero() % (room + 1), 0, room),
        };
        Some(offset(value, self.random.pick(&[low, high - span]).wrapping_sub(least)))
    }
}
