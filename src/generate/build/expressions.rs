//! Expressions of a given type that cannot fail. `depth` bounds their nesting.

use super::Builder;
use super::constructs::Construct;
use super::designators::Usage;
use super::statements::Guard;
use crate::Language;
use crate::generate::model::{BinaryOp, Expr, ModelType, UnaryOp};

const ARITHMETIC: [BinaryOp; 5] =
    [BinaryOp::Add, BinaryOp::Add, BinaryOp::Subtract, BinaryOp::Subtract, BinaryOp::Multiply];
const COMPARISONS: [BinaryOp; 6] = [
    BinaryOp::Equal,
    BinaryOp::NotEqual,
    BinaryOp::Less,
    BinaryOp::LessEqual,
    BinaryOp::Greater,
    BinaryOp::GreaterEqual,
];

impl Builder {
    pub(super) fn depth(&mut self) -> u32 {
        self.random.pick(&[0, 1, 1, 1, 2, 2, 2, 3])
    }

    /// A value that is assignable to `ty`, if any is in scope.
    pub(super) fn value(&mut self, ty: ModelType) -> Option<Expr> {
        if ty.is_basic() {
            return Some(self.basic_value(ty));
        }
        let is_pointer = self.types.target(ty).is_some();
        if is_pointer && self.random.one_in(6) {
            return Some(Expr::Null);
        }
        let source = self.designator(&|types, found| types.assignable(found, ty), Usage::Read, 2);
        match source {
            Some((designator, _)) => Some(designator.into()),
            None if is_pointer => Some(Expr::Null),
            None => None,
        }
    }

    pub(super) fn basic_value(&mut self, ty: ModelType) -> Expr {
        let depth = self.depth();
        match ty {
            ModelType::BOOL => self.boolean(depth),
            _ if self.random.one_in(80) => self.chain(ty),
            ModelType::INT => self.int(depth),
            // Infinities and NaN would spread to every variable if values did not often start afresh.
            _ if self.random.one_in(3) => self.modest_real(),
            _ => self.number(depth),
        }
    }

    /// A long expression that leans to the right, and so keeps many operands waiting.
    fn chain(&mut self, ty: ModelType) -> Expr {
        let term = if ty == ModelType::INT { Self::int } else { Self::number };
        let last = term(self, 1);
        (0..self.random.between(4, 24))
            .fold(last, |rest, _| self.random.pick(&ARITHMETIC).of(term(self, 0), rest))
    }

    fn variable(&mut self, ty: ModelType, depth: u32) -> Option<Expr> {
        self.designator_of(ty, Usage::Read, depth).map(Expr::from)
    }

    pub(super) fn int_variable(&mut self, depth: u32) -> Expr {
        self.variable(ModelType::INT, depth).unwrap_or_else(|| self.checksum.into())
    }

    pub(super) fn int(&mut self, depth: u32) -> Expr {
        let Some(inner) = depth.checked_sub(1) else {
            return if self.random.one_in(3) { self.int_constant().into() } else { self.int_variable(0) };
        };
        match (self.random.below(20), self.language) {
            (0..=4, _) => self.int_variable(depth),
            (5, Language::MiniPascal) if self.random.one_in(3) => UnaryOp::Plus.of(self.int(inner)),
            (5, _) => UnaryOp::Minus.of(self.int(inner)),
            (6, _) => self.int(inner) / self.divisor(inner),
            (7 | 8, Language::Calc) => self.int(inner) % self.positive(inner),
            (7 | 8, _) => self.int(inner) % self.divisor(inner),
            (9, Language::Calc | Language::Guarded) => UnaryOp::ToInt.of(self.fitting_real(inner)),
            (10 | 11, Language::Calc) => self.boolean(depth),
            (12 | 13, Language::Calc) => self.side_effect(ModelType::INT, inner),
            _ => self.arithmetic(Self::int, Self::int, inner),
        }
    }

    fn arithmetic(
        &mut self,
        left: fn(&mut Self, u32) -> Expr,
        right: fn(&mut Self, u32) -> Expr,
        depth: u32,
    ) -> Expr {
        let right_depth = self.random.pick(&[0, depth]);
        self.random.pick(&ARITHMETIC).of(left(self, depth), right(self, right_depth))
    }

    /// One of calc's operators that store or write.
    fn side_effect(&mut self, ty: ModelType, depth: u32) -> Expr {
        let value = Box::new(if ty == ModelType::INT { self.int(depth) } else { self.real(depth) });
        match self.designator_of(ty, Usage::Write, 0) {
            Some(target) if !self.random.one_in(3) => Expr::Assign(target.variable, value),
            _ => Expr::Out(value),
        }
    }

    /// An integer other than zero.
    fn divisor(&mut self, depth: u32) -> Expr {
        match self.random.below(8) {
            _ if self.slips() => self.int(depth) % 3,
            0 | 1 if self.guards.is_some() => {
                let divisor = self.int(depth.min(1));
                self.require(Guard::Holds(BinaryOp::NotEqual.of(divisor.clone(), 0)));
                divisor
            }
            2 => self.int(depth) * 2 + 1,
            3 => self.int(depth) % 2 * 2 - 1,
            4 => self.positive(depth),
            _ => match self.int_constant() {
                0 => Expr::from(-1),
                divisor => divisor.into(),
            },
        }
    }

    fn positive(&mut self, depth: u32) -> Expr {
        if self.random.one_in(3) {
            let high = self.random.between(1, 12);
            self.int_between(1, high, depth)
        } else {
            self.int_constant().saturating_abs().max(1).into()
        }
    }

    /// An integer in `low..=high`, likely to touch the ends.
    pub(super) fn int_between(&mut self, mut low: i64, mut high: i64, depth: u32) -> Expr {
        if self.slips() {
            (low, high) = self.random.pick(&[(low - 1, high), (low, high + 1)]);
        }
        if let Some(index) = self.counted_between(low, high) {
            return index;
        }
        let count = high - low + 1;
        match self.random.below(8) {
            0 | 1 => offset((self.int(depth) % count + count) % count, low),
            2 => {
                let half = (count + 1) / 2;
                offset(self.int(depth) % half, self.random.pick(&[low + half - 1, high - half + 1]))
            }
            3 | 4 if self.guards.is_some() => {
                let value = if self.random.one_in(2) { self.int(0) } else { self.int(depth) % (count + 1) };
                let value = offset(value, low);
                let above = self.ordered(low.into(), BinaryOp::LessEqual, value.clone());
                let below = self.ordered(value.clone(), BinaryOp::Less, (high + 1).into());
                self.require(Guard::Holds(BinaryOp::And.of(above, below)));
                value
            }
            5 => self.random.between(low, high).into(),
            _ => self.random.pick(&[low, high]).into(),
        }
    }

    /// `small < large` or `small <= large` between integers, in any of four spellings.
    pub(super) fn ordered(&mut self, small: Expr, relation: BinaryOp, large: Expr) -> Expr {
        let [mirrored, opposite, both] = match relation {
            BinaryOp::Less => [BinaryOp::Greater, BinaryOp::GreaterEqual, BinaryOp::LessEqual],
            _ => [BinaryOp::GreaterEqual, BinaryOp::Greater, BinaryOp::Less],
        };
        match self.random.below(10) {
            0 => UnaryOp::Not.of(opposite.of(small, large)),
            1 => UnaryOp::Not.of(both.of(large, small)),
            2..=5 => mirrored.of(large, small),
            _ => relation.of(small, large),
        }
    }

    /// A real, or an integer where the language converts it.
    fn number(&mut self, depth: u32) -> Expr {
        match self.language {
            Language::MiniPascal => self.int(depth),
            Language::Calc | Language::Guarded if self.random.one_in(4) => self.int(depth),
            _ => self.real(depth),
        }
    }

    pub(super) fn real(&mut self, depth: u32) -> Expr {
        let inner = depth.saturating_sub(1);
        match (self.random.below(if depth == 0 { 5 } else { 18 }), self.language) {
            (0..=2, _) => self.variable(ModelType::REAL, depth).unwrap_or_else(|| self.real_value()),
            (3 | 4, _) => self.real_value(),
            (5, _) => UnaryOp::Minus.of(self.real(inner)),
            (6 | 7, _) => self.number(inner) / self.real_divisor(inner),
            (8, Language::Calc | Language::Guarded) => self.real(inner) / self.divisor(inner),
            (9, Language::Calc) => UnaryOp::ToReal.of(self.number(inner)),
            (9, Language::Guarded) => UnaryOp::ToReal.of(self.int(inner)),
            (10 | 11, Language::Calc) => self.side_effect(ModelType::REAL, inner),
            (12..=14, _) => self.arithmetic(Self::number, Self::real, inner),
            _ => self.arithmetic(Self::real, Self::number, inner),
        }
    }

    fn real_divisor(&mut self, depth: u32) -> Expr {
        match self.random.below(4) {
            _ if self.slips() => self.real(0),
            0 if self.guards.is_some() => {
                let divisor = self.real(depth.min(1));
                self.require(Guard::Holds(BinaryOp::NotEqual.of(divisor.clone(), 0.0)));
                divisor
            }
            1 => {
                let root = self.real(0);
                root.clone() * root + 0.5
            }
            _ => match self.real_constant() {
                0.0 => Expr::from(3.0),
                divisor => divisor.into(),
            },
        }
    }

    /// A real of a few digits that depends on no real variable.
    fn modest_real(&mut self) -> Expr {
        let factor = self.random.between(-999, 999) as f64 / 100.0;
        match self.language {
            Language::Tiny => Expr::from(self.random.between(1, 999) as f64) * factor,
            _ => self.int(1) % 1_000 * factor,
        }
    }

    /// An operand for the conversion to an integer.
    fn fitting_real(&mut self, depth: u32) -> Expr {
        const LIMIT: f64 = -(i64::MIN as f64);
        match self.random.below(8) {
            _ if self.slips() => self.real(depth) * 1e15,
            0 => self.random.pick(&[-LIMIT, LIMIT.next_down(), -0.99, 2_147_483_648.5]).into(),
            1 if self.language == Language::Calc => self.int(depth),
            2 => UnaryOp::ToReal.of(self.int(depth)) / 1.5,
            3..=5 if self.guards.is_some() => {
                let value = self.real(depth.min(1));
                let above = BinaryOp::GreaterEqual.of(value.clone(), -LIMIT);
                self.require(Guard::Holds(BinaryOp::And.of(above, BinaryOp::Less.of(value.clone(), LIMIT))));
                value
            }
            _ => self.int(depth) % 100_000 * 0.37,
        }
    }

    /// In calc, an integer that is used as a truth value.
    pub(super) fn boolean(&mut self, depth: u32) -> Expr {
        let is_calc = self.language == Language::Calc;
        let inner = depth.saturating_sub(1);
        match self.random.below(if depth == 0 { 6 } else { 16 }) {
            0 | 1 if is_calc => self.int(inner),
            0 | 1 => {
                self.variable(ModelType::BOOL, depth).unwrap_or_else(|| Expr::Bool(self.random.one_in(2)))
            }
            2 if !is_calc && self.random.one_in(2) => Expr::Bool(self.random.one_in(2)),
            6 => UnaryOp::Not.of(self.boolean(inner)),
            7..=10 => {
                self.random.pick(&[BinaryOp::And, BinaryOp::Or]).of(self.boolean(inner), self.boolean(inner))
            }
            11 => {
                let allowed = if self.language == Language::Tiny { &COMPARISONS[..2] } else { &COMPARISONS };
                self.random.pick(allowed).of(self.boolean(inner), self.boolean(inner))
            }
            12 if self.is_structured() => self.pointer_comparison().unwrap_or_else(|| self.comparison(depth)),
            13 if self.language == Language::Guarded
                && self.uses(Construct::ColdArm)
                && !self.body.is_cold =>
            {
                self.cold_operand()
            }
            13 | 14 if self.language == Language::Guarded => self.short_circuit(depth),
            _ => self.comparison(depth),
        }
    }

    fn comparison(&mut self, depth: u32) -> Expr {
        let relation = self.random.pick(&COMPARISONS);
        let inner = depth.saturating_sub(1);
        match self.random.below(if self.language == Language::Tiny { 1 } else { 4 }) {
            0 => relation.of(self.number(depth), self.number(inner)),
            // Two random integers are hardly ever equal.
            1 => relation.of(self.int(depth) % self.random.between(2, 4), self.random.between(0, 1)),
            _ => relation.of(self.int(depth), self.int(inner)),
        }
    }

    fn pointer_comparison(&mut self) -> Option<Expr> {
        let (pointer, ty) = self.designator(&|types, ty| types.target(ty).is_some(), Usage::Read, 2)?;
        let other = self.value(ty)?;
        let relation = self.random.pick(&COMPARISONS[..2]);
        Some(if self.random.one_in(4) { relation.of(other, pointer) } else { relation.of(pointer, other) })
    }

    /// A comparison that would fail if the operands before it did not keep it from running.
    pub(super) fn short_circuit(&mut self, depth: u32) -> Expr {
        let (guards, comparison) = self.collect_guards(|builder| builder.comparison(depth));
        guards.into_iter().rev().fold(comparison, |rest, guard| {
            if self.random.one_in(3) {
                BinaryOp::Or.of(UnaryOp::Not.of(guard.condition()), rest)
            } else {
                BinaryOp::And.of(guard.condition(), rest)
            }
        })
    }
}

/// `value + amount`, as a person would write it.
pub(super) fn offset(value: Expr, amount: i64) -> Expr {
    match amount {
        0 => value,
        ..0 => value - amount.wrapping_neg(),
        _ => value + amount,
    }
}
