//! Arrays of numbers, and the indexes into them that are linear in loop counters.

use super::Builder;
use super::designators::Usage;
use super::expressions::offset;
use super::loops::CounterRange;
use super::types::ModelTypes;
use crate::Language;
use crate::generate::model::{Designator, Expr, ModelType, Name, Selector, TypeExpr};

/// An array whose elements hold numbers, perhaps inside further arrays and structs.
pub(super) struct Table {
    pub array: Designator,
    pub ty: ModelType,
    /// The types of the parts that count as its elements.
    pub numbers: &'static [ModelType],
}

#[derive(Clone, Copy)]
pub(super) struct Dimension {
    pub low: i64,
    pub length: i64,
}

/// A counter that is `first + step * turn` in each turn. Only the step after the last turn may wrap.
#[derive(Clone, Copy)]
pub(super) struct Induction {
    pub counter: Name,
    pub first: i64,
    pub step: i64,
    pub turns: i64,
}

/// One summand of an index: `coefficient * counter`.
#[derive(Clone, Copy)]
pub(super) struct Term {
    pub induction: Induction,
    pub coefficient: i64,
}

impl Induction {
    pub fn at(self, turn: i64) -> i64 {
        self.first.wrapping_add(self.step * turn)
    }

    /// The counter in the last turn, or its first value if there are no turns.
    pub fn last(self) -> i64 {
        self.at((self.turns - 1).max(0))
    }

    /// Whether the counter can take so many steps without wrapping.
    pub fn has_room_for(self, steps: i64) -> bool {
        self.first.checked_add(self.step * steps).is_some()
    }

    pub fn range(self) -> CounterRange {
        let Self { counter, first, step, turns } = self;
        let (low, high) = (first.min(self.last()), first.max(self.last()));
        CounterRange { counter, low, high, turns: turns.max(1).unsigned_abs(), descends: step < 0 }
    }
}

impl Term {
    /// The term plus a constant, as a person would write it.
    pub fn plus(self, constant: i64) -> Expr {
        let counter = self.induction.counter;
        match self.coefficient {
            1 => offset(counter.into(), constant),
            -1 => Expr::from(constant) - counter,
            coefficient => offset(Expr::from(coefficient) * counter, constant),
        }
    }

    /// How far the term moves from the first turn to the last.
    pub fn movement(self) -> i64 {
        self.coefficient * (self.induction.last() - self.induction.first)
    }
}

/// The distance between the least and the greatest sum of the terms.
pub(super) fn span(terms: &[Term]) -> i64 {
    terms.iter().map(|term| term.movement().abs()).sum()
}

/// The constant that makes `least` the least value of the terms' sum. The sum may wrap, and this undoes it.
pub(super) fn constant_for(terms: &[Term], least: i64) -> i64 {
    terms.iter().fold(least, |constant, term| {
        let at_first_turn = term.coefficient.wrapping_mul(term.induction.first);
        constant.wrapping_sub(at_first_turn).wrapping_sub(term.movement().min(0))
    })
}

impl Builder {
    /// Adds a vector, a matrix or an array of structs to the types of variables.
    pub(super) fn invent_table(&mut self) {
        let has_reals = self.language == Language::Guarded;
        let mut element = if has_reals && self.random.one_in(5) { ModelType::REAL } else { ModelType::INT };
        let mut length = self.random.pick(&[6, 9, 12, 16, 17, 20, 24, 40]);
        match self.random.below(5) {
            0 | 1 => {
                element = self.types.array(self.random.between(2, 9), element, &mut self.random);
                length = self.random.between(2, 8);
            }
            2 if has_reals => {
                let fields = vec![self.types.basic(&mut self.random), element, ModelType::INT];
                element = self.types.add(TypeExpr::Struct(fields));
            }
            _ => {}
        }
        let ty = self.types.array(length, element, &mut self.random);
        self.types.chosen.push(ty);
    }

    /// A table in scope that holds some of these `numbers`. It is safe to use without guards.
    pub(super) fn table(&mut self, numbers: &'static [ModelType]) -> Option<Table> {
        for shortest in [self.random.pick(&[2, 5, 5]), 2] {
            let is_table = |types: &ModelTypes, ty| {
                matches!(types.definition(ty), &TypeExpr::Array { length, .. } if length >= shortest)
                    && holds(types, ty, numbers)
            };
            if let Some((array, ty)) =
                self.unguarded(|builder| builder.designator(&is_table, Usage::Write, 1))
            {
                return Some(Table { array, ty, numbers });
            }
        }
        None
    }

    /// An array type's own dimension, and those of the arrays directly inside it.
    pub(super) fn dimensions(&self, mut ty: ModelType) -> Vec<Dimension> {
        let mut dimensions = Vec::new();
        while let &TypeExpr::Array { low, length, element } = self.types.definition(ty) {
            dimensions.push(Dimension { low, length });
            ty = element;
        }
        dimensions
    }

    /// A number in the table, and its type. Indexes after the `leading` ones are made from the `inductions`.
    pub(super) fn element(
        &mut self,
        table: &Table,
        leading: Vec<Expr>,
        inductions: &[Induction],
    ) -> (Designator, ModelType) {
        let (mut designator, mut ty, mut leading) = (table.array.clone(), table.ty, leading.into_iter());
        loop {
            (designator, ty) = match *self.types.definition(ty) {
                TypeExpr::Array { low, length, element } => {
                    let index = leading
                        .next()
                        .unwrap_or_else(|| self.fitting_index(Dimension { low, length }, inductions));
                    (designator.at(index), element)
                }
                TypeExpr::Struct(ref fields) => {
                    let useful =
                        (0..fields.len()).filter(|&at| holds(&self.types, fields[at], table.numbers));
                    let at = self.random.choose(useful).expect("a table holds numbers");
                    (designator.then(Selector::Field(ty, at)), fields[at])
                }
                _ => return (designator, ty),
            };
        }
    }

    /// An index that stays inside the dimension and touches one of its ends.
    fn fitting_index(&mut self, Dimension { low, length }: Dimension, inductions: &[Induction]) -> Expr {
        if let Some(&induction) = self.random.choose(inductions) {
            let terms = [Term { induction, coefficient: self.random.pick(&[1, 1, 1, -1, 2]) }];
            if span(&terms) < length {
                let least = self.random.pick(&[low, low + length - 1 - span(&terms)]);
                return terms[0].plus(constant_for(&terms, least));
            }
        }
        self.random.pick(&[low, low + length - 1]).into()
    }
}

fn holds(types: &ModelTypes, ty: ModelType, numbers: &[ModelType]) -> bool {
    types.reaches(ty, &|_, part| numbers.contains(&part), 0)
}
