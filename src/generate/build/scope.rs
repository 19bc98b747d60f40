//! Variables, what may be done with each, and the work that a body may take.

use super::Builder;
use super::loops::Stepper;
use crate::generate::model::{Declaration, Name, Type};

#[derive(Clone, Copy)]
pub(super) struct Variable {
    pub name: Name,
    pub ty: Type,
    pub role: Role,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// Any statement may read it, change it or pass it by reference. What it points to is never deleted.
    Free,
    /// Only the construct that it was declared for changes it.
    ReadOnly,
    /// An array of the only pointers to objects of this type, which any subprogram may delete. So no part
    /// of them is passed by reference.
    Owner(Type),
    /// A pointer to an object of this type that outlives the statements being built.
    Pinned(Type),
    /// Random statements leave it alone.
    Reserved,
}

/// The state of the main block or subprogram being built.
pub(super) struct Body {
    /// How many subprograms enclose it.
    pub level: u32,
    /// The loop counters that no enclosing loop is using.
    pub counters: Vec<Name>,
    /// Two pointers of one type, as indexes of variables, unless an enclosing statement is using them.
    pub scratch: Option<[usize; 2]>,
    pub stepper: Option<Stepper>,
    /// How often the current statement may run for each run of the body.
    pub repeats: u64,
    pub work: u64,
    budget: u64,
}

impl Body {
    pub fn new(level: u32, budget: u64) -> Self {
        Self { level, counters: Vec::new(), scratch: None, stepper: None, repeats: 1, work: 0, budget }
    }

    pub fn spend(&mut self, work: u64) {
        self.work += work * self.repeats;
    }

    /// The work that the current statement may still take each time it runs.
    pub fn allowance(&self) -> u64 {
        self.budget.saturating_sub(self.work) / self.repeats
    }
}

/// The work of clearing or copying so many cells.
pub(super) fn bulk_work(cells: u64) -> u64 {
    cells / 16
}

impl Builder {
    pub(super) fn name(&mut self, stem: &'static str) -> Name {
        self.names += 1;
        Name { stem, number: self.names }
    }

    pub(super) fn declare(&mut self, stem: &'static str, ty: Type, role: Role) -> Name {
        let name = self.name(stem);
        self.variables.push(Variable { name, ty, role });
        name
    }

    /// Declares free variables of these types in any order, and what loops and heap statements need.
    pub(super) fn declare_variables(&mut self, mut types: Vec<Type>, counters: u64) {
        if !types.is_empty() && self.random.one_in(16) {
            let count = 250 + self.random.below(12);
            self.declare_padding(count);
        }
        while !types.is_empty() {
            let ty = types.swap_remove(self.random.index(types.len()));
            let stem = self.random.pick(&["v", "v", "v", "x", "e", "total_", "a_name_longer_than_most_are_"]);
            self.declare(stem, ty, Role::Free);
        }
        if self.is_structured() {
            self.body.counters =
                (0..counters).map(|_| self.declare("i", Type::INT, Role::ReadOnly)).collect();
            if counters > 0 {
                self.declare_scratch();
            }
        }
    }

    /// Pushes later variables to cell numbers that need longer operands.
    pub(super) fn declare_padding(&mut self, count: u64) {
        let ty = self.types.basic(&mut self.random);
        for _ in 0..count {
            self.declare("pad", ty, Role::Reserved);
        }
    }

    pub(super) fn declarations(&self, first: usize) -> Vec<Declaration> {
        self.variables[first..].iter().map(|&Variable { name, ty, .. }| Declaration { name, ty }).collect()
    }

    pub(super) fn free_variables(&self, first: usize) -> Vec<Variable> {
        self.variables[first..].iter().copied().filter(|variable| variable.role == Role::Free).collect()
    }
}
