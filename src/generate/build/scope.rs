//! Variables, what may be done with each, and the work that a body may take.

use super::Builder;
use super::constructs::Construct;
use super::loops::Incrementer;
use super::traversals::AliasPair;
use crate::generate::model::{ModelType, Name, TypeExpr, VariableDeclaration};

const SPARE_INTEGERS: usize = 10;

#[derive(Clone, Copy)]
pub(super) struct ScopedVariable {
    pub name: Name,
    pub ty: ModelType,
    pub role: VariableRole,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum VariableRole {
    /// Any statement may read it, change it or pass it by reference. What it points to is never deleted.
    Free,
    /// Like a free variable inside cold arms, and left alone outside them.
    Cold,
    /// Only the construct that it was declared for changes it.
    ReadOnly,
    /// An array of the only pointers to objects of this type, which any subprogram may delete. So no part
    /// of them is passed by reference.
    Owner(ModelType),
    /// A pointer to an object of this type that outlives the statements being built.
    Pinned(ModelType),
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
    pub incrementer: Option<Incrementer>,
    /// Offered to the first nest of loops that changes one of its invariants.
    pub alias: Option<AliasPair>,
    /// Whether a cold arm is being built.
    pub is_cold: bool,
    /// How often the current statement may run for each run of the body.
    pub repeats: u64,
    pub work: u64,
    pub budget: u64,
}

impl Body {
    pub fn new(level: u32, budget: u64) -> Self {
        Self {
            level,
            counters: Vec::new(),
            scratch: None,
            incrementer: None,
            alias: None,
            is_cold: false,
            repeats: 1,
            work: 0,
            budget,
        }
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

    pub(super) fn declare(&mut self, stem: &'static str, ty: ModelType, role: VariableRole) -> Name {
        let name = self.name(stem);
        self.variables.push(ScopedVariable { name, ty, role });
        name
    }

    /// Declares free variables of these types in any order, and what loops and heap statements need.
    pub(super) fn declare_variables(&mut self, mut types: Vec<ModelType>, counters: u64) {
        if !types.is_empty() && self.random.one_in(16) {
            let count = 250 + self.random.below(12);
            self.declare_padding(count);
        }
        while !types.is_empty() {
            let ty = types.swap_remove(self.random.index(types.len()));
            let stem = self.random.pick(&["v", "v", "v", "x", "e", "total_", "a_name_longer_than_most_are_"]);
            self.declare(stem, ty, VariableRole::Free);
        }
        if self.is_structured() {
            self.body.counters =
                (0..counters).map(|_| self.declare("i", ModelType::INT, VariableRole::ReadOnly)).collect();
            if counters > 0 {
                self.declare_scratch();
            }
            if self.uses(Construct::ColdArm) && (self.body.level == 0 || self.random.one_in(2)) {
                let other = self.types.basic(&mut self.random);
                for ty in [ModelType::INT, other] {
                    self.declare("cold", ty, VariableRole::Cold);
                }
            }
        }
    }

    /// Declares the globals that `take_spare` hands out in the main block.
    pub(super) fn declare_spares(&mut self) {
        let pointer = self.types.add(TypeExpr::Pointer(ModelType::INT));
        let first = self.variables.len();
        for ty in [ModelType::INT; SPARE_INTEGERS].into_iter().chain([pointer]) {
            self.declare_spare(ty);
        }
        self.spares = self.variables[first..].to_vec();
    }

    /// An integer or a pointer to one that no other construct changes while this one runs. A subprogram declares
    /// a new one. The main block has a stock, which each of its statements may use up.
    pub(super) fn take_spare(&mut self, ty: ModelType) -> Option<Name> {
        if self.body.level > 0 {
            return Some(self.declare_spare(ty));
        }
        let at = self.idle_spares.iter().position(|spare| self.types.equivalent(spare.ty, ty))?;
        Some(self.idle_spares.remove(at).name)
    }

    fn declare_spare(&mut self, ty: ModelType) -> Name {
        self.declare(
            "n",
            ty,
            if ty == ModelType::INT { VariableRole::ReadOnly } else { VariableRole::Reserved },
        )
    }

    /// Pushes later variables to cell numbers that need longer operands.
    pub(super) fn declare_padding(&mut self, count: u64) {
        let ty = self.types.basic(&mut self.random);
        for _ in 0..count {
            self.declare("pad", ty, VariableRole::Reserved);
        }
    }

    pub(super) fn declarations(&self, first: usize) -> Vec<VariableDeclaration> {
        self.variables[first..]
            .iter()
            .map(|&ScopedVariable { name, ty, .. }| VariableDeclaration { name, ty })
            .collect()
    }

    /// The variables from `first` on that have this role.
    pub(super) fn variables_with(&self, role: VariableRole, first: usize) -> Vec<ScopedVariable> {
        self.variables[first..].iter().copied().filter(|variable| variable.role == role).collect()
    }
}
