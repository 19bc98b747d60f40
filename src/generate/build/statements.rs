//! Statements, and the guards that keep them from failing.

use std::mem;

use super::Builder;
use super::designators::Usage;
use super::scope::{VariableRole, bulk_work};
use crate::Language;

use crate::generate::model::{Arm, BinaryOp, Designator, Expr, ModelType, Selector, Statement, TypeExpr};

/// What must hold for a statement to be safe. Each guard may rely on those before it.
pub(super) enum Guard {
    NotNull(Designator),
    Holds(Expr),
}

impl Guard {
    pub fn condition(self) -> Expr {
        match self {
            Self::NotNull(pointer) => BinaryOp::NotEqual.of(pointer, Expr::Null),
            Self::Holds(condition) => condition,
        }
    }
}

impl Builder {
    /// About `size` statements, counting those inside others.
    pub(super) fn statements(&mut self, size: u64) -> Vec<Statement> {
        let mut statements = Vec::new();
        while let left @ 1.. = size.saturating_sub(Statement::count(&statements)) {
            statements.extend(self.statement(left));
        }
        statements
    }

    pub(super) fn require(&mut self, guard: Guard) {
        if !self.slips() {
            self.guards.as_mut().expect("guards are asked for only where they can be placed").push(guard);
        }
    }

    pub(super) fn collect_guards<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> (Vec<Guard>, T) {
        let empty = if self.is_structured() { Some(Vec::new()) } else { None };
        let outer = mem::replace(&mut self.guards, empty);
        let built = build(self);
        (mem::replace(&mut self.guards, outer).unwrap_or_default(), built)
    }

    /// Builds what must be safe without guards, such as a condition that is tested again and again.
    pub(super) fn unguarded<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.guards.take();
        let built = build(self);
        self.guards = outer;
        built
    }

    /// Builds a statement, and puts it inside the guards that it asks for.
    pub(super) fn guarded(
        &mut self,
        build: impl FnOnce(&mut Self) -> Option<Statement>,
    ) -> Option<Vec<Statement>> {
        let (guards, statement) = self.collect_guards(build);
        let mut body = vec![statement?];
        if !guards.is_empty() && self.slips() {
            // What the guards found may no longer hold after this.
            body.splice(..0, self.statement(1));
        }
        // Most pointers would stay null, and most statements that follow them would never run.
        let provision = match guards.first() {
            Some(Guard::NotNull(pointer)) if !self.random.one_in(3) => {
                let allocation = self.leak(pointer.clone());
                Some(Statement::when(BinaryOp::Equal.of(pointer.clone(), Expr::Null), vec![allocation]))
            }
            _ => None,
        };
        let mut conditions: Vec<Expr> = guards.into_iter().map(Guard::condition).collect();
        if self.language == Language::Guarded && !self.random.one_in(4) {
            conditions =
                Vec::from_iter(conditions.into_iter().reduce(|all, next| BinaryOp::And.of(all, next)));
        }
        let nested = conditions.into_iter().rev().fold(body, |body, test| vec![Statement::when(test, body)]);
        Some(provision.into_iter().chain(nested).collect())
    }

    /// Gives values to the variables from `first` on, in about `limit` statements at most.
    pub(super) fn initialise(&mut self, first: usize, limit: u64) -> Vec<Statement> {
        let mut statements = Vec::new();
        let mut variables = self.variables_with(VariableRole::Free, first);
        variables.sort_by_key(|variable| variable.ty.min(ModelType::BOOL));
        for variable in variables {
            if Statement::count(&statements) >= limit {
                break;
            }
            let designator = Designator::from(variable.name);
            statements.extend(match *self.types.definition(variable.ty) {
                TypeExpr::Int => {
                    let value = self.int_constant().into();
                    vec![self.store(designator, value)]
                }
                TypeExpr::Real => {
                    let value = self.real_value();
                    vec![self.store(designator, value)]
                }
                TypeExpr::Pointer(_) => vec![self.leak(designator)],
                _ => self.fill(designator, variable.ty),
            });
        }
        statements
    }

    fn fill(&mut self, designator: Designator, ty: ModelType) -> Vec<Statement> {
        match ty {
            ModelType::BOOL => vec![Statement::assign(designator, Expr::Bool(true))],
            ModelType::INT | ModelType::REAL => {
                let value = self.unguarded(|builder| builder.int(1));
                vec![Statement::assign(designator, value)]
            }
            _ => self.each_part(designator, ty, &mut Self::fill),
        }
    }

    /// Visits the fields of a struct, or the elements of an array: in a loop if possible, or else one of them.
    fn each_part(
        &mut self,
        designator: Designator,
        ty: ModelType,
        visit: &mut dyn FnMut(&mut Self, Designator, ModelType) -> Vec<Statement>,
    ) -> Vec<Statement> {
        self.body.spend(1);
        match self.types.definition(ty).clone() {
            TypeExpr::Struct(fields) => (fields.into_iter().enumerate())
                .flat_map(|(at, field)| visit(self, designator.clone().then(Selector::Field(ty, at)), field))
                .collect(),
            TypeExpr::Array { low, length: length @ 1.., element } => {
                let high = low + length - 1;
                let every = self.full_loop(low, high, |builder, counter| {
                    visit(builder, designator.clone().at(counter), element)
                });
                every.unwrap_or_else(|| {
                    let index = self.random.pick(&[low, high]);
                    visit(self, designator.at(index), element)
                })
            }
            _ => Vec::new(),
        }
    }

    pub(super) fn reveal_variable(&mut self) -> Option<Vec<Statement>> {
        let variable =
            self.find_variable(|_, variable| variable.role == VariableRole::Free && !variable.ty.is_basic())?;
        let statements = self.reveal(variable.name.into(), variable.ty, 1);
        if statements.is_empty() { None } else { Some(statements) }
    }

    /// Shows the value of a designator, also behind `follows` pointers.
    pub(super) fn reveal(&mut self, designator: Designator, ty: ModelType, follows: u32) -> Vec<Statement> {
        let exists = || Guard::NotNull(designator.clone()).condition();
        match self.types.target(ty) {
            Some(_) if follows == 0 => vec![self.write(exists())],
            Some(target) => {
                vec![Statement::when(
                    exists(),
                    self.reveal(designator.clone().then(Selector::Follow), target, follows - 1),
                )]
            }
            None if ty.is_basic() => vec![self.observe(designator.into(), ty)],
            None => {
                self.each_part(designator, ty, &mut |builder, part, ty| builder.reveal(part, ty, follows))
            }
        }
    }

    pub(super) fn store(&self, target: Designator, value: Expr) -> Statement {
        match self.language {
            Language::Calc => Statement::Evaluate(Expr::Assign(target.variable, Box::new(value))),
            _ => Statement::Assign(target, value),
        }
    }

    pub(super) fn write(&self, value: Expr) -> Statement {
        match self.language {
            Language::Calc => Statement::Evaluate(Expr::Out(Box::new(value))),
            _ => Statement::Write(value),
        }
    }

    pub(super) fn add_to_checksum(&self, integer: Expr) -> Statement {
        self.store(self.checksum.into(), Expr::from(self.checksum) * 31 + integer)
    }

    /// Makes the output depend on a value of a basic type.
    pub(super) fn observe(&mut self, value: Expr, ty: ModelType) -> Statement {
        let checksum = Expr::from(self.checksum);
        let mixed = match (self.language, ty) {
            (Language::Tiny, ModelType::BOOL) => BinaryOp::NotEqual.of(checksum, value),
            (Language::Tiny, _) => BinaryOp::NotEqual.of(checksum, BinaryOp::Less.of(value, self.real(0))),
            (_, ModelType::INT) if self.body.repeats > 4 || self.random.one_in(3) => {
                return self.add_to_checksum(value);
            }
            _ => return self.write(value),
        };
        self.store(self.checksum.into(), mixed)
    }

    pub(super) fn observation(&mut self) -> Statement {
        let ty = self.types.basic(&mut self.random);
        let depth = self.depth();
        let value = match ty {
            ModelType::INT => self.int(depth),
            ModelType::REAL => self.real(depth),
            _ => self.boolean(depth),
        };
        if self.language == Language::Calc && self.random.one_in(8) {
            return Statement::Evaluate(value);
        }
        self.observe(value, ty)
    }

    /// An update computes the new value from the old one.
    pub(super) fn assignment(&mut self, is_update: bool) -> Option<Statement> {
        let ty = self.types.basic(&mut self.random);
        let target = self.designator_of(ty, Usage::Write, 2)?;
        let old = Expr::from(target.clone());
        let value = match ty {
            _ if !is_update => self.basic_value(ty),
            ModelType::BOOL => BinaryOp::NotEqual.of(old, self.boolean(1)),
            ModelType::INT if self.random.one_in(2) => self
                .random
                .pick(&[BinaryOp::Add, BinaryOp::Subtract])
                .of(old, self.random.pick(&[1, 1, 2, 127, 128, 200])),
            _ => self
                .random
                .pick(&[BinaryOp::Add, BinaryOp::Add, BinaryOp::Subtract])
                .of(old, self.basic_value(ty)),
        };
        Some(self.store(target, value))
    }

    /// Assigns a whole array, struct or pointer.
    pub(super) fn copy(&mut self) -> Option<Statement> {
        let allowance = self.body.allowance();
        let (target, ty) = self.designator(
            &|types, ty| !ty.is_basic() && bulk_work(types.cells(ty)) <= allowance,
            Usage::Write,
            2,
        )?;
        self.body.spend(bulk_work(self.types.cells(ty)));
        Some(Statement::Assign(target, self.value(ty)?))
    }

    pub(super) fn branch(&mut self, size: u64) -> Statement {
        if self.random.one_in(12) {
            return Statement::Block(self.statements(size - 1));
        }
        let count = 1 + self.random.below(size.min(3));
        let case = |at| {
            let depth = self.depth().min(2);
            let is_otherwise = at > 0 && at == count - 1 && !self.random.one_in(3);
            let condition = if is_otherwise { Expr::Bool(true) } else { self.boolean(depth) };
            let size = if self.random.one_in(16) { 0 } else { size / count };
            Arm { condition, body: self.statements(size) }
        };
        Statement::If((0..count).map(case).collect())
    }
}
