//! Nests of counted loops over a table, whose bounds, steps and offsets are unknown until they run.
//!
//! The builder knows each of those numbers, and hides them in variables that only the nest changes. Each loop
//! ends because its counter takes the planned values, or skips some of them, and each of its limits is one of
//! those values or the stop after them. `!=` and the tests that wait for the counter to wrap are used only
//! where the step and the limit stay as planned.

use super::Builder;
use super::expressions::offset;
use super::tables::{Dimension, Induction, Table, Term, constant_for, span};
use crate::generate::model::{Arm, BinaryOp, Designator, Expr, ModelType, Name, Statement};

const MOST_TURNS: i64 = 21;
/// About the work of one turn of the innermost loop.
const TURN_WORK: u64 = 6;

/// Whether the indexes stay inside the table.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fit {
    Inside,
    /// The first index leaves its range in the last round, late in its loop.
    Overruns,
}

/// Two designators that may be one integer. A loop reads the first, and changes the second.
pub(super) struct AliasPair {
    pub read: Designator,
    pub written: Designator,
}

/// What looks invariant in the innermost loop, but changes in one of its turns.
#[derive(Clone, Copy, PartialEq)]
enum Variant {
    Nothing,
    Limit,
    Step,
    Offset,
}

/// A nest while it is built.
struct Nest {
    fit: Fit,
    variant: Variant,
    /// The outermost first.
    loops: Vec<Induction>,
    /// Whether the outermost loop only repeats the others.
    has_rounds: bool,
    /// The variables that hold invariants, by value.
    invariants: Vec<(i64, Name)>,
    /// What comes before the whole nest.
    prologue: Vec<Statement>,
    /// Gives the variant its first value, before each run of the innermost loop.
    reset: Option<Statement>,
    /// Changes the variant, inside the innermost loop.
    change: Option<Statement>,
}

impl Nest {
    fn innermost(&self) -> Induction {
        self.loops[self.loops.len() - 1]
    }
}

impl Builder {
    pub(super) fn traversal(&mut self, size: u64) -> Option<Vec<Statement>> {
        let table = self.table(&[ModelType::INT, ModelType::REAL])?;
        let fit = if self.slips() || self.slips() { Fit::Overruns } else { Fit::Inside };
        let mut statements = self.traverse(&table, fit, size / 4)?;
        if self.random.one_in(3) {
            statements.extend(self.reveal(table.array, table.ty, 0));
        }
        Some(statements)
    }

    /// A nest over the table, with `size` random statements among its own.
    pub(super) fn traverse(&mut self, table: &Table, fit: Fit, size: u64) -> Option<Vec<Statement>> {
        let variant = match (self.random.below(if self.body.alias.is_some() { 4 } else { 12 }), fit) {
            (0 | 1, _) => Variant::Limit,
            (2, Fit::Inside) => Variant::Step,
            (3, Fit::Inside) => Variant::Offset,
            _ => Variant::Nothing,
        };
        let mut nest = Nest {
            fit,
            variant,
            loops: Vec::new(),
            has_rounds: false,
            invariants: Vec::new(),
            prologue: Vec::new(),
            reset: None,
            change: None,
        };
        let dimensions = self.dimensions(table.ty);
        let terms = self.plan_loops(&mut nest, &dimensions, size)?;
        let mut indexes = Vec::new();
        for (at, (terms, dimension)) in terms.iter().zip(dimensions).enumerate() {
            indexes.push(self.planned_index(
                &mut nest,
                terms,
                dimension,
                if at == 0 { fit } else { Fit::Inside },
            ));
        }
        let controls: Vec<_> = (0..nest.loops.len()).map(|level| self.control(&mut nest, level)).collect();

        nest.loops.iter().for_each(|induction| self.enter_loop(induction.range()));
        let mut statements = self.accesses(&nest, table, indexes);
        statements.extend(nest.change.take());
        statements.extend(self.statements(size));
        for (induction, (condition, step)) in nest.loops.clone().into_iter().zip(controls).rev() {
            self.leave_loop();
            statements.push(step);
            let looping = Statement::Do(vec![Arm { condition, body: statements }]);
            let first = if self.random.one_in(4) {
                self.invariant(&mut nest, induction.first)
            } else {
                induction.first.into()
            };
            statements = Vec::from_iter(nest.reset.take());
            statements.extend([Statement::assign(induction.counter, first), looping]);
            if self.random.one_in(4) {
                statements.push(self.add_to_checksum(induction.counter.into()));
            }
        }
        nest.prologue.extend(statements);
        Some(nest.prologue)
    }

    /// Chooses the loops, and gives the terms of each leading index.
    fn plan_loops(&mut self, nest: &mut Nest, dimensions: &[Dimension], size: u64) -> Option<Vec<Vec<Term>>> {
        let mut affordable = (self.body.allowance() / (TURN_WORK + size)).cast_signed();
        if affordable < 4 {
            return None;
        }
        let rounds = self.random.pick(&[1, 1, 2, 3, 5]);
        if rounds > 1 && affordable / rounds >= MOST_TURNS {
            nest.loops.push(Induction {
                counter: self.take_spare(ModelType::INT)?,
                first: 0,
                step: 1,
                turns: rounds,
            });
            nest.has_rounds = true;
            affordable /= rounds;
        }
        let each_of_two = affordable.isqrt();
        let terms = match *dimensions {
            [rows, columns, ..] if !self.random.one_in(4) => {
                let row = self.term(rows, each_of_two, nest.fit)?;
                let mut column = self.term(columns, each_of_two, Fit::Inside)?;
                if nest.fit == Fit::Overruns {
                    // In a loop of no turns, the index that overruns would never be used.
                    column.induction.turns = column.induction.turns.max(1);
                }
                vec![vec![row], vec![column]]
            }
            [cells, ..] if cells.length >= 6 && self.random.one_in(3) => {
                vec![self.row_major(cells, each_of_two)?]
            }
            _ => vec![vec![self.term(dimensions[0], affordable, nest.fit)?]],
        };
        let mut loops: Vec<_> = terms.iter().flatten().map(|term| term.induction).collect();
        if self.random.one_in(4) {
            loops.reverse();
        }
        nest.loops.extend(loops);
        Some(terms)
    }

    /// A loop along one dimension. Mostly it takes as many turns as fit, and one more if it overruns.
    fn term(&mut self, dimension: Dimension, affordable: i64, fit: Fit) -> Option<Term> {
        let step = self.random.pick(&[1_i64, 1, 1, 1, 1, -1, -1, 2, 2, -2, 3]);
        let coefficient = self.random.pick(&[1, 1, 1, 1, 1, 1, -1, -1, 2, 3]);
        let fitting = (dimension.length - 1) / (step * coefficient).abs() + 1;
        let turns = match fit {
            Fit::Overruns => fitting + 1,
            Fit::Inside if self.random.one_in(3) => self.random.between(0, fitting.min(MOST_TURNS)),
            Fit::Inside => fitting,
        };
        let turns = turns.min(MOST_TURNS).min(affordable);
        let distance = step * (turns - 1).max(0);
        let (end_behind, end_ahead) = if step > 0 { (i64::MIN, i64::MAX) } else { (i64::MAX, i64::MIN) };
        let margin = step.signum() * self.random.between(0, 2);
        let first = match self.random.below(16) {
            0 => end_behind + margin,
            1 | 2 => end_ahead - margin - distance,
            3 => self.random.pick(&[1 << 31, 1 << 32, -(1 << 31), 0]) - distance / 2,
            4 | 5 => self.random.between(-1, 2),
            _ if step > 0 => dimension.low,
            _ => dimension.low - distance,
        };
        let induction = Induction { counter: self.take_spare(ModelType::INT)?, first, step, turns };
        Some(Term { induction, coefficient })
    }

    /// Two loops that use a vector as a matrix: `i * n + j`.
    fn row_major(&mut self, cells: Dimension, affordable: i64) -> Option<Vec<Term>> {
        let width = self.random.between(2, (cells.length / 2).min(8).min(affordable));
        let height = (cells.length / width).min(MOST_TURNS).min(affordable);
        let mut term = |turns, coefficient| {
            let (first, step) = if self.random.one_in(5) { (turns - 1, -1) } else { (0, 1) };
            let induction = Induction { counter: self.take_spare(ModelType::INT)?, first, step, turns };
            Some(Term { induction, coefficient })
        };
        Some(vec![term(height, width)?, term(width, 1)?])
    }

    /// The sum of the terms, shifted to touch an end of the dimension or to pass the end that it moves towards.
    fn planned_index(&mut self, nest: &mut Nest, terms: &[Term], dimension: Dimension, fit: Fit) -> Expr {
        let (lowest, highest) = (dimension.low, dimension.low + dimension.length - 1 - span(terms));
        let least = match fit {
            Fit::Inside => self.random.pick(&[lowest, lowest, highest]),
            Fit::Overruns if terms[0].movement() < 0 => (lowest - 1).min(highest),
            Fit::Overruns => (highest + 1).max(lowest),
        };
        let constant = constant_for(terms, least);
        let (&last, others) = terms.split_last().expect("an index has a term");
        let mut shift = None;
        if nest.variant == Variant::Offset && lowest < highest {
            let turn = self.random.between(0, (nest.innermost().turns - 1).max(0));
            shift = self.variant(nest, constant, (lowest - least) + (highest - least), turn);
        }
        if shift.is_none() && constant != 0 && self.random.one_in(2) {
            shift = Some(self.invariant(nest, constant));
        }
        let sum = match shift {
            None => last.plus(constant),
            Some(shift) if last.coefficient == -1 => shift - last.induction.counter,
            Some(shift) => last.plus(0) + shift,
        };
        others.iter().fold(sum, |sum, term| {
            Expr::from(term.induction.counter) * self.invariant(nest, term.coefficient) + sum
        })
    }

    /// The condition of a loop, and the statement that moves its counter.
    fn control(&mut self, nest: &mut Nest, level: usize) -> (Expr, Statement) {
        let induction @ Induction { counter, step, turns, .. } = nest.loops[level];
        let may_vary = level + 1 == nest.loops.len() && turns > 0 && induction.has_room_for(turns + 2);
        if may_vary && nest.variant == Variant::Step {
            let turn = self.random.between(0, turns - 1);
            if let Some(amount) = self.variant(nest, step, step, turn) {
                let limit = self.invariant(nest, induction.at(turns));
                let condition = self.precedes(counter.into(), BinaryOp::Less, limit, step);
                return (condition, Statement::assign(counter, Expr::from(counter) + amount));
            }
        }
        let limit = if may_vary && nest.variant == Variant::Limit {
            self.moving_limit(nest)
        } else {
            self.triangular_limit(nest, level)
        };
        let condition = match limit {
            Some(limit) => self.precedes(counter.into(), BinaryOp::Less, limit, step),
            None => self.exact_condition(nest, induction),
        };
        let advance = match self.random.below(8) {
            0 => Statement::assign(counter, Expr::from(counter) + self.invariant(nest, step)),
            1 => self.increment(counter, step),
            _ => Statement::assign(counter, offset(counter.into(), step)),
        };
        (condition, advance)
    }

    /// A limit that the innermost loop moves away, up to the stop, or else brings nearer.
    fn moving_limit(&mut self, nest: &mut Nest) -> Option<Expr> {
        let induction @ Induction { step, turns, .. } = nest.innermost();
        let (before, after) = if nest.fit == Fit::Overruns || self.random.one_in(2) {
            (self.random.between(1, turns), turns)
        } else {
            (turns, self.random.between(0, turns))
        };
        let turn = self.random.between(0, before - 1);
        self.variant(nest, induction.at(before), step * (after - before), turn)
    }

    /// Now and then, a limit that follows the enclosing counter, and is the stop in that loop's last turn.
    fn triangular_limit(&mut self, nest: &Nest, level: usize) -> Option<Expr> {
        let (outer, inner) = (nest.loops[level.checked_sub(1)?], nest.loops[level]);
        // Under an outer loop that indexes too, the pair of counters that overruns might never come.
        let may_skip_turns = nest.fit == Fit::Inside || (level == 1 && nest.has_rounds);
        let fits = outer.step.abs() == 1 && outer.turns <= inner.turns + 1 && inner.has_room_for(inner.turns);
        if !(may_skip_turns && fits && self.random.one_in(3)) {
            return None;
        }
        let term = Term { induction: outer, coefficient: outer.step * inner.step };
        Some(term.plus(inner.at(inner.turns).wrapping_sub(term.coefficient.wrapping_mul(outer.last()))))
    }

    /// A condition that holds for exactly the planned turns, if the counter takes exactly the planned steps.
    fn exact_condition(&mut self, nest: &mut Nest, induction: Induction) -> Expr {
        let Induction { counter, first, step, turns } = induction;
        let stop = induction.at(turns);
        if self.random.one_in(8) {
            return BinaryOp::NotEqual.of(counter, self.invariant(nest, stop));
        }
        if !induction.has_room_for(turns) {
            let has_not_wrapped = self.precedes(first.into(), BinaryOp::LessEqual, counter.into(), step);
            if self.random.one_in(2) {
                return has_not_wrapped;
            }
            let last = self.invariant(nest, induction.last());
            return BinaryOp::And
                .of(self.precedes(counter.into(), BinaryOp::LessEqual, last, step), has_not_wrapped);
        }
        // With a long step, every limit from just after the last value up to the stop gives the same turns.
        let slack = if turns > 0 { step.signum() * self.random.between(0, step.abs() - 1) } else { 0 };
        let (relation, limit) = match (stop - slack).checked_sub(step.signum()) {
            Some(limit) if self.random.one_in(3) => (BinaryOp::LessEqual, limit),
            _ => (BinaryOp::Less, stop - slack),
        };
        let limit = self.invariant(nest, limit);
        self.precedes(counter.into(), relation, limit, step)
    }

    /// Mostly a variable that has this value throughout the nest, or else a literal.
    fn invariant(&mut self, nest: &mut Nest, value: i64) -> Expr {
        if let Some(&(_, variable)) = nest.invariants.iter().find(|&&(held, _)| held == value) {
            return variable.into();
        }
        if self.random.one_in(6) {
            return value.into();
        }
        let Some(variable) = self.take_spare(ModelType::INT) else { return value.into() };
        nest.prologue.push(Statement::assign(variable, self.disguised(value)));
        nest.invariants.push((value, variable));
        variable.into()
    }

    /// A variable that starts each run of the innermost loop as `value`, and gains `amount` in the given turn.
    /// A nest has one at most. It may be changed through an alias, or through a name that is none.
    fn variant(&mut self, nest: &mut Nest, value: i64, amount: i64, turn: i64) -> Option<Expr> {
        let AliasPair { read, written } = match self.body.alias.take() {
            Some(pair) => pair,
            None => {
                let variable = self.take_spare(ModelType::INT)?;
                AliasPair { read: variable.into(), written: variable.into() }
            }
        };
        let innermost = nest.innermost();
        let is_due = BinaryOp::Equal.of(innermost.counter, innermost.at(turn));
        nest.variant = Variant::Nothing;
        nest.reset = Some(Statement::assign(read.clone(), self.disguised(value)));
        nest.change = Some(Statement::when(is_due, vec![self.increment(written, amount)]));
        Some(read.into())
    }

    /// The statements that use the planned element, and other elements that the counters reach.
    fn accesses(&mut self, nest: &Nest, table: &Table, indexes: Vec<Expr>) -> Vec<Statement> {
        let innermost = nest.innermost();
        let inductions = &nest.loops[usize::from(nest.has_rounds)..];
        let (planned, planned_type) = self.element(table, indexes, inductions);
        let other_table = self.table(&[ModelType::INT]);
        let other_table = other_table.as_ref().unwrap_or(table);
        let (other, other_type) = self.element(other_table, Vec::new(), inductions);

        let mut statements = Vec::new();
        if nest.fit == Fit::Overruns || self.random.one_in(8) {
            statements.push(Statement::Write(innermost.counter.into()));
        }
        let mut source = Expr::from(planned.clone());
        if self.types.assignable(other_type, planned_type) && self.random.one_in(2) {
            source = source * 3 + other.clone();
        }
        let update = Statement::assign(planned.clone(), source + (Expr::from(innermost.counter) % 50 + 1));
        match self.random.below(4) {
            0 => statements.push(self.observe_quietly(planned, planned_type)),
            1 => statements.extend([update, self.observe_quietly(planned, planned_type)]),
            _ => statements.extend([update, self.observe_quietly(other, other_type)]),
        }
        if innermost.turns > 1 && self.random.one_in(4) {
            // This index may be out of range in the last turn, where it is not used.
            let all_but_last = Induction { turns: innermost.turns - 1, ..innermost };
            let (element, ty) = self.element(table, Vec::new(), &[all_but_last]);
            let is_not_last = BinaryOp::NotEqual.of(innermost.counter, innermost.last());
            statements.push(Statement::when(is_not_last, vec![self.observe_quietly(element, ty)]));
        }
        self.body.spend(Statement::count(&statements));
        statements
    }

    /// Makes the checksum depend on an integer, which keeps calls out of the loop. A real is written.
    fn observe_quietly(&mut self, number: Designator, ty: ModelType) -> Statement {
        if ty == ModelType::INT {
            self.add_to_checksum(number.into())
        } else {
            Statement::Write(number.into())
        }
    }
}
