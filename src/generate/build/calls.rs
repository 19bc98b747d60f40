//! Subprograms and their calls.
//!
//! Recursion ends in one of two ways. A subprogram that calls itself counts a depth parameter down. Any
//! other call of a subprogram that may be running takes one from the global fuel.

use std::mem;

use super::Builder;
use super::places::Access;
use super::scope::{Body, Role, Variable, bulk_work};
use crate::generate::model::{Argument, Binary, Expr, Name, Parameter, Place, Statement, Subprogram, Type};

const MAX_NESTING: u32 = 4;
const MAX_DEPTH: u32 = 6;
/// The stem of the names of depth parameters, which only the recursive call changes.
const DEPTH: &str = "depth";
/// The work that one activation may take, its calls of others included.
const BUDGET: u64 = 150;

#[derive(Clone)]
pub(super) struct Callee {
    name: Name,
    parameters: Vec<Parameter>,
    /// How often it calls itself. If ever, its first parameter is the depth left.
    branches: u64,
    /// The work of one activation, once its body is built.
    work: Option<u64>,
}

impl Callee {
    fn activations(&self, depth: u32) -> u64 {
        (0..=depth).map(|level| self.branches.pow(level)).sum()
    }
}

impl Builder {
    /// A subprogram of up to about `size` statements, which later code can call.
    pub(super) fn subprogram(&mut self, size: u64) -> Subprogram {
        let size = self.random.pick(&[1, 2, 3, 5, 8, 12, 20, 30]).min(size);
        let name = self.name("p");
        let branches = if size > 2 { self.random.pick(&[0, 0, 0, 1, 1, 2]) } else { 0 };
        let parameters = self.parameters(branches > 0);
        let index = self.callees.len();
        self.callees.push(Callee { name, parameters: parameters.clone(), branches, work: None });

        let (subprogram, work) = self.in_scope(name, parameters, |builder, first| {
            let types = (0..builder.random.below(2 + size / 4)).map(|_| builder.variable_type()).collect();
            let counters = if size > 2 { builder.random.pick(&[0, 1, 2, 2]) } else { 0 };
            builder.declare_variables(types, counters);
            builder.hide_outer_variable(first);
            builder.contents(index, first, size)
        });
        self.callees[index].work = Some(work);
        subprogram
    }

    /// Builds a subprogram, and tells its work. `build` gets the index of the first local variable, and
    /// gives the nested subprograms and the body.
    pub(super) fn in_scope(
        &mut self,
        name: Name,
        parameters: Vec<Parameter>,
        build: impl FnOnce(&mut Self, usize) -> (Vec<Subprogram>, Vec<Statement>),
    ) -> (Subprogram, u64) {
        let (variable_count, callee_count) = (self.variables.len(), self.callees.len());
        let inner = Body::new(self.body.level + 1, BUDGET);
        let outer = mem::replace(&mut self.body, inner);
        self.variables.extend(parameters.iter().map(|&Parameter { name, ty, .. }| Variable {
            name,
            ty,
            role: if name.stem == DEPTH { Role::ReadOnly } else { Role::Free },
        }));
        let first = self.variables.len();
        let (subprograms, body) = build(self, first);
        let variables = self.declarations(first);
        let cells =
            self.variables.drain(variable_count..).map(|variable| self.types.cells(variable.ty)).sum();
        self.callees.truncate(callee_count);
        let work = 1 + mem::replace(&mut self.body, outer).work + bulk_work(cells);
        (Subprogram { name, parameters, variables, subprograms, body }, work)
    }

    fn variable_type(&mut self) -> Type {
        let chosen = self.random.choose(self.types.chosen.iter().copied());
        chosen.filter(|_| self.random.one_in(3)).unwrap_or_else(|| self.types.basic(&mut self.random))
    }

    fn parameters(&mut self, has_depth: bool) -> Vec<Parameter> {
        let depth =
            has_depth.then(|| Parameter { name: self.name(DEPTH), ty: Type::INT, by_reference: false });
        let mut parameters = Vec::from_iter(depth);
        let mut ty = self.variable_type();
        for _ in 0..self.random.pick(&[0, 1, 1, 2, 2, 2, 3, 3, 4, 9]) {
            let by_reference = self.random.one_in(2);
            parameters.push(Parameter {
                name: self.name(if by_reference { "r" } else { "a" }),
                ty,
                by_reference,
            });
            // Parameters of one type can be aliases.
            if self.random.one_in(2) {
                ty = self.variable_type();
            }
        }
        parameters
    }

    /// Perhaps declares an outer variable again. With the same type and role, either entry describes it.
    fn hide_outer_variable(&mut self, first: usize) {
        let parameter_count = self.callees.last().map_or(0, |callee| callee.parameters.len());
        let outer = self.variables[self.random.index(first - parameter_count)];
        if outer.role == Role::Free && self.random.one_in(3) {
            self.variables.push(outer);
        }
    }

    fn contents(&mut self, index: usize, first: usize, mut size: u64) -> (Vec<Subprogram>, Vec<Statement>) {
        let mut subprograms = Vec::from_iter(self.stepper());
        let first_nested = self.callees.len();
        while size > 2 && self.body.level < MAX_NESTING && self.random.one_in(2) {
            let nested = self.subprogram(size * 2 / 3);
            size = size.saturating_sub(nested.statement_count()).max(1);
            subprograms.push(nested);
        }
        // Constructs stay whole, so that nothing comes between a guard and what relies on it.
        let mut constructs = Vec::new();
        let mut written = 0;
        while written < size {
            let construct = self.statement(size - written);
            written += Statement::count(&construct);
            constructs.push(construct);
        }
        let mut calls: Vec<_> =
            (first_nested..self.callees.len()).map(|nested| self.first_call(nested)).collect();
        calls.extend(self.recursion(index));
        for call in calls {
            constructs.insert(self.random.index(constructs.len() + 1), call);
        }
        let mut body = self.initialise(first, size.div_ceil(3));
        body.extend(constructs.into_iter().flatten());
        // A wrong value in a local would otherwise vanish with it.
        if let Some(local) =
            self.random.choose(self.free_variables(first)).filter(|local| local.ty.is_basic())
        {
            body.push(self.observe(local.name.into(), local.ty));
        }
        (subprograms, body)
    }

    fn recursion(&mut self, index: usize) -> Option<Vec<Statement>> {
        let callee = self.callees[index].clone();
        let depth = callee.parameters.first().filter(|_| callee.branches > 0)?.name;
        let mut body = Vec::new();
        for _ in 0..callee.branches {
            body.extend(
                self.guarded(|builder| builder.invoke(&callee, Expr::from(depth) - 1)).into_iter().flatten(),
            );
            let after = self.random.below(2);
            body.extend(self.statements(after));
        }
        Some(vec![Statement::when(self.ordered(0.into(), Binary::Less, depth.into()), body)])
    }

    /// A call of some subprogram in scope, if there is time for it.
    pub(super) fn call(&mut self) -> Option<Vec<Statement>> {
        let count = self.callees.len();
        let window = self.random.pick(&[3, count]).min(count);
        let callee = self.callees[count.checked_sub(1 + self.random.index(window))?].clone();
        match callee.work {
            Some(work) if work <= self.body.allowance() => self.finished_call(&callee, work),
            Some(_) => None,
            None => {
                let fuel = self.fuel?;
                let mut body = vec![Statement::assign(fuel, Expr::from(fuel) - 1)];
                body.extend(self.guarded(|builder| builder.invoke(&callee, 1.into()))?);
                Some(vec![Statement::when(Binary::Greater.of(fuel, 0), body)])
            }
        }
    }

    /// The call that every subprogram gets, whatever it costs; in a loop when that is cheap.
    pub(super) fn first_call(&mut self, index: usize) -> Vec<Statement> {
        let callee = self.callees[index].clone();
        let work = callee.work.expect("its body is built");
        let call = |builder: &mut Self| builder.finished_call(&callee, work).unwrap_or_default();
        let high = self.random.between(1, 4);
        let repeats = work * 5 <= self.body.allowance() && self.random.one_in(2);
        let looped = repeats.then(|| self.full_loop(0, high, |builder, _| call(builder)));
        looped.flatten().unwrap_or_else(|| call(self))
    }

    fn finished_call(&mut self, callee: &Callee, work: u64) -> Option<Vec<Statement>> {
        let affordable = |&depth: &u32| callee.activations(depth) * work <= self.body.allowance();
        let deepest = (1..=MAX_DEPTH).take_while(affordable).last().unwrap_or(0);
        self.body.spend(callee.activations(deepest) * work);
        self.guarded(|builder| {
            let depth =
                builder.unguarded(|builder| builder.int_between((deepest / 2).into(), deepest.into(), 0));
            builder.invoke(callee, depth)
        })
    }

    /// The call itself. `depth` is passed if the callee takes one.
    fn invoke(&mut self, callee: &Callee, depth: Expr) -> Option<Statement> {
        let mut arguments = Vec::from_iter((callee.branches > 0).then_some(Argument::Value(depth)));
        let mut last_reference: Option<(Place, Type)> = None;
        for &Parameter { ty, by_reference, .. } in &callee.parameters[arguments.len()..] {
            let alias = last_reference.clone().filter(|&(_, last)| last == ty && self.random.one_in(3));
            let alias = alias.map(|(place, _)| place);
            arguments.push(if by_reference {
                let place = alias.or_else(|| self.place_of(ty, Access::Reference, 2))?;
                last_reference = Some((place.clone(), ty));
                Argument::Reference(place)
            } else {
                Argument::Value(alias.map(Expr::from).or_else(|| self.value(ty))?)
            });
        }
        Some(Statement::Call(callee.name, arguments))
    }
}
