//! Chains of equality tests of one variable, which an engine may turn into a jump table.
//!
//! A chain that loops is a state machine. It ends because each arm moves the state to a later key or to no key,
//! and because a counter bounds how often the default arm starts it again.

use super::Builder;
use super::designators::Usage;
use super::expressions::offset;
use crate::Language;
use crate::generate::model::{Arm, BinaryOp, Designator, Expr, ModelType, Name, Statement};

/// The most arms that a state machine runs from one start.
const LONGEST_PATH: usize = 3;

/// The constants that a chain tests for. Most are `base + stride * position`, for positions in `0..positions`.
struct Keys {
    base: i64,
    stride: i64,
    positions: i64,
    /// Every key, once.
    all: Vec<i64>,
    /// Keys that need not be at any position.
    outliers: Vec<i64>,
    /// A value that is no key.
    missing: i64,
}

impl Keys {
    fn at(&self, position: Expr) -> Expr {
        offset(if self.stride == 1 { position } else { position * self.stride }, self.base)
    }

    /// How many turns visit every position, and one beyond each end.
    fn period(&self) -> i64 {
        self.positions + 2
    }

    fn at_turn(&self, counter: Name) -> Expr {
        self.at(Expr::from(counter) % self.period() - 1)
    }
}

impl Builder {
    pub(super) fn dispatch(&mut self) -> Option<Vec<Statement>> {
        let keys = self.keys();
        let turns = keys.period() * self.random.pick(&[1, 2, 2, 4]);
        let has_time = turns.unsigned_abs() * 10 <= self.body.allowance();
        if has_time && self.random.one_in(3) {
            return self.state_machine(&keys, turns);
        }
        let variable = match self.designator_of(ModelType::INT, Usage::Write, 0) {
            Some(variable) if self.random.one_in(2) => variable,
            _ => self.take_spare(ModelType::INT)?.into(),
        };
        if has_time {
            return self.repeat(turns, |builder, counter| {
                let mut body = builder.select_by_turn(&keys, &variable, counter);
                body.extend(builder.chain_of_tests(&keys, &variable));
                body
            });
        }
        let position = self.int_between(-1, keys.positions, 1);
        let mut statements = vec![Statement::assign(variable.clone(), keys.at(position))];
        statements.extend(self.chain_of_tests(&keys, &variable));
        Some(statements)
    }

    fn keys(&mut self) -> Keys {
        let positions = self.random.pick(&[3, 4, 5, 5, 6, 7, 8, 10, 13, 20]);
        let base: i64 = match self.random.below(8) {
            0 => self.random.pick(&[i64::MIN, i64::MAX - positions + 1, i64::MAX - 2]),
            1 => self.random.pick(&[(1 << 31) - 2, (1 << 32) - 2, -(1 << 31) - 2, 125, 254]),
            2 | 3 => -self.random.between(1, positions + 2),
            _ => self.random.pick(&[0, 0, 1, 10]),
        };
        let stride: i64 = self.random.pick(&[1, 1, 1, 1, 1, 1, -1, 2, 7, 1_000, 1 << 32, (1 << 61) + 1]);
        let has_holes = self.random.one_in(3);
        let mut all = Vec::new();
        for position in 0..positions {
            if !(has_holes && position % 3 == 1) {
                all.push(base.wrapping_add(stride.wrapping_mul(position)));
            }
        }
        let mut outliers = Vec::new();
        for _ in 0..self.random.pick(&[0, 0, 0, 1, 2]) {
            let any = self.int_constant();
            let outlier = self.random.pick(&[i64::MIN, i64::MAX, -1, base.wrapping_add(1 << 32), any]);
            if !all.contains(&outlier) {
                all.push(outlier);
                outliers.push(outlier);
            }
        }
        let mut missing = base;
        while all.contains(&missing) {
            missing = missing.wrapping_sub(1);
        }
        if self.random.one_in(2) {
            self.random.shuffle(&mut all);
        }
        Keys { base, stride, positions, all, outliers, missing }
    }

    /// The key of each arm, as an index into `keys.all`. One may come twice.
    fn arm_keys(&mut self, keys: &Keys) -> Vec<usize> {
        let mut arms = Vec::from_iter(0..keys.all.len());
        if self.random.one_in(3) {
            arms.insert(self.random.index(arms.len() + 1), self.random.index(keys.all.len()));
        }
        arms
    }

    /// Sets the variable to each key in turn, and to values that only just miss.
    fn select_by_turn(&mut self, keys: &Keys, variable: &Designator, counter: Name) -> Vec<Statement> {
        let mut value = keys.at_turn(counter);
        if self.random.one_in(3) {
            // Later passes have the low bits of a key, and other high bits.
            value = value + Expr::from(counter) / keys.period() * self.random.pick(&[1 << 32, i64::MIN]);
        }
        let mut statements = vec![Statement::assign(variable.clone(), value)];
        for (turn, &outlier) in (0..).zip(&keys.outliers) {
            let is_due = BinaryOp::Equal.of(Expr::from(counter) % (keys.period() - 1), turn + 2);
            statements.push(Statement::when(is_due, vec![Statement::assign(variable.clone(), outlier)]));
        }
        self.body.spend(Statement::count(&statements));
        statements
    }

    /// One `if` with an arm for each key, or now and then an `if` for each key.
    fn chain_of_tests(&mut self, keys: &Keys, variable: &Designator) -> Vec<Statement> {
        self.body.spend(4);
        let mut cases = Vec::new();
        for arm in self.arm_keys(keys) {
            let mut condition = self.equals(variable, keys.all[arm]);
            let other_key = self.random.pick(&keys.all);
            match self.random.below(40) {
                0 => condition = BinaryOp::Or.of(condition, self.equals(variable, other_key)),
                1 => condition = BinaryOp::And.of(condition, self.boolean(1)),
                2 => cases.push(Arm { condition: self.boolean(1), body: self.arm_body() }),
                _ => {}
            }
            let mut body = self.arm_body();
            if self.random.one_in(6) {
                body.push(Statement::assign(variable.clone(), other_key));
            }
            cases.push(Arm { condition, body });
        }
        if self.random.one_in(10) {
            self.body.spend(cases.len() as u64);
            return cases.into_iter().map(|case| Statement::If(vec![case])).collect();
        }
        if self.random.one_in(2) {
            cases.push(Arm { condition: Expr::Bool(true), body: self.arm_body() });
        }
        vec![Statement::If(cases), self.observe(variable.clone().into(), ModelType::INT)]
    }

    fn state_machine(&mut self, keys: &Keys, starts: i64) -> Option<Vec<Statement>> {
        let state = Designator::from(self.take_spare(ModelType::INT)?);
        if self.language == Language::Guarded && self.random.one_in(2) {
            return self.repeat(starts, |builder, counter| {
                let mut body = builder.select_by_turn(keys, &state, counter);
                body.push(Statement::Do(builder.transitions(keys, &state)));
                body
            });
        }
        let counter = self.take_spare(ModelType::INT)?;
        self.body.repeats *= starts.unsigned_abs();
        let mut cases = self.transitions(keys, &state);
        let mut restart = self.select_by_turn(keys, &state, counter);
        self.body.repeats /= starts.unsigned_abs();
        restart.push(self.increment(counter, 1));
        let has_starts_left = BinaryOp::Less.of(counter, starts);
        if self.language == Language::Guarded {
            cases.push(Arm { condition: has_starts_left, body: restart });
        } else {
            cases.push(Arm { condition: Expr::Bool(true), body: restart });
            cases = vec![Arm { condition: has_starts_left, body: vec![Statement::If(cases)] }];
        }
        Some(vec![Statement::assign(counter, 0), Statement::assign(state, keys.all[0]), Statement::Do(cases)])
    }

    /// An arm for each key, which sets the state to a later key or to none.
    fn transitions(&mut self, keys: &Keys, state: &Designator) -> Vec<Arm> {
        self.body.spend(2 * LONGEST_PATH as u64);
        let arms = self.arm_keys(keys);
        let transition = |arm: usize| {
            let next = arm + keys.all.len().div_ceil(LONGEST_PATH) + self.random.index(3);
            let mut body = self.arm_body();
            body.push(Statement::assign(state.clone(), keys.all.get(next).copied().unwrap_or(keys.missing)));
            Arm { condition: self.equals(state, keys.all[arm]), body }
        };
        arms.into_iter().map(transition).collect()
    }

    fn equals(&mut self, variable: &Designator, key: i64) -> Expr {
        let variable = variable.clone();
        if self.random.one_in(4) {
            BinaryOp::Equal.of(key, variable)
        } else {
            BinaryOp::Equal.of(variable, key)
        }
    }

    /// Mostly one statement, which leaves a mark of its own in the checksum.
    fn arm_body(&mut self) -> Vec<Statement> {
        match self.random.below(20) {
            0 => Vec::new(),
            1 | 2 => self.statements(1),
            _ => {
                let mark = self.random.between(1, 999);
                vec![self.add_to_checksum(mark.into())]
            }
        }
    }
}
