//! Subprograms and their calls.
//!
//! Recursion ends in one of two ways. A subprogram that calls itself counts a depth parameter down. Any
//! other call of a subprogram that may be running takes one from the global fuel, which only the main block refills.

use std::mem;

use super::Builder;
use super::constructs::Construct;
use super::designators::Usage;
use super::scope::{Body, ScopedVariable, VariableRole, bulk_work};
use super::traversals::AliasPair;
use crate::generate::model::{
    Argument, BinaryOp, Designator, Expr, FormalParameter, ModelType, Name, Statement, Subprogram, TypeExpr,
};

const MAX_NESTING: u32 = 4;
const MAX_DEPTH: u32 = 6;
/// The stem of the names of depth parameters, which only the recursive call changes.
const DEPTH: &str = "depth";
/// The stem of the names of parameters that only cold arms use.
const COLD: &str = "cold";
/// The stem of the names of parameters that refer to the builder's `aliased_cells`.
const ALIAS: &str = "alias";
/// The work that one activation may take, its calls of others included.
const BUDGET: u64 = 150;
/// The work that the construct of a theme may take in one activation.
const THEME_BUDGET: u64 = 300;

#[derive(Clone)]
pub(super) struct CallTarget {
    name: Name,
    parameters: Vec<FormalParameter>,
    /// How often it calls itself. If ever, its first parameter is the depth left.
    branches: u64,
    /// The work of one activation, once its body is built.
    work: Option<u64>,
    /// Whether its body, or that of a subprogram inside it, has a cold arm.
    has_cold_arm: bool,
}

impl CallTarget {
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
        self.callees.push(CallTarget {
            name,
            parameters: parameters.clone(),
            branches,
            work: None,
            has_cold_arm: false,
        });
        let cold_arms = self.cold_arms;

        let (subprogram, work) = self.in_scope(name, parameters, |builder, first| {
            let types = (0..builder.random.below(2 + size / 4)).map(|_| builder.variable_type()).collect();
            let counters = if size > 2 { builder.random.pick(&[0, 1, 2, 2]) } else { 0 };
            builder.declare_variables(types, counters);
            builder.hide_outer_variable(first);
            builder.contents(index, first, size)
        });
        self.callees[index].work = Some(work);
        self.callees[index].has_cold_arm = self.cold_arms > cold_arms;
        subprogram
    }

    /// Perhaps declares two integers for `aliasing_subprogram`, as variables or as elements.
    pub(super) fn declare_aliased_cells(&mut self) {
        if !self.uses(Construct::Traversal) || !self.random.one_in(3) {
            return;
        }
        if self.random.one_in(2) {
            self.aliased_cells = (0..2)
                .map(|_| self.declare("shared", ModelType::INT, VariableRole::ReadOnly).into())
                .collect();
        } else {
            let ty = self.types.add(TypeExpr::Array { low: 0, length: 2, element: ModelType::INT });
            let array = self.declare("shared", ty, VariableRole::ReadOnly);
            self.aliased_cells = (0..2).map(|index| Designator::from(array).at(index)).collect();
        }
    }

    /// A subprogram whose loop reads an invariant by one name and changes it by another, if the arguments of
    /// the call make them aliases. It comes before all that could call it, so nothing else changes them meanwhile.
    pub(super) fn aliasing_subprogram(&mut self) -> Option<Subprogram> {
        let shared = self.aliased_cells.first()?.clone();
        let [name, one, other] = ["aliasing", ALIAS, ALIAS].map(|stem| self.name(stem));
        let parameters = Vec::from([one, other].map(|name| FormalParameter {
            name,
            ty: ModelType::INT,
            by_reference: true,
        }));
        let (subprogram, work) = self.in_scope(name, parameters.clone(), |builder, _| {
            builder.body.alias = Some(match builder.random.below(3) {
                0 => AliasPair { read: shared, written: one.into() },
                1 => AliasPair { read: one.into(), written: shared },
                _ => AliasPair { read: one.into(), written: other.into() },
            });
            (Vec::new(), builder.theme_in_subprogram(Construct::Traversal))
        });
        self.callees.push(CallTarget {
            name,
            parameters,
            branches: 0,
            work: Some(work),
            has_cold_arm: false,
        });
        Some(subprogram)
    }

    fn theme_in_subprogram(&mut self, theme: Construct) -> Vec<Statement> {
        self.body.budget += THEME_BUDGET;
        let inner = self.random.between(1, 4).unsigned_abs();
        let statements = self.construct(theme, u64::MAX, inner).unwrap_or_default();
        self.body.budget -= THEME_BUDGET;
        statements
    }

    /// Builds a subprogram, and tells its work. `build` gets the index of the first local variable, and
    /// gives the nested subprograms and the body.
    pub(super) fn in_scope(
        &mut self,
        name: Name,
        parameters: Vec<FormalParameter>,
        build: impl FnOnce(&mut Self, usize) -> (Vec<Subprogram>, Vec<Statement>),
    ) -> (Subprogram, u64) {
        let (variable_count, callee_count) = (self.variables.len(), self.callees.len());
        let mut inner = Body::new(self.body.level + 1, BUDGET);
        inner.incrementer = self.body.incrementer.filter(|incrementer| incrementer.counter.is_none());
        let outer = mem::replace(&mut self.body, inner);
        self.variables.extend(parameters.iter().map(|&FormalParameter { name, ty, .. }| ScopedVariable {
            name,
            ty,
            role: match name.stem {
                DEPTH | ALIAS => VariableRole::ReadOnly,
                COLD => VariableRole::Cold,
                _ => VariableRole::Free,
            },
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

    fn variable_type(&mut self) -> ModelType {
        match self.random.choose(self.types.chosen.iter().copied()) {
            Some(ty) if self.random.one_in(3) => ty,
            _ => self.types.basic(&mut self.random),
        }
    }

    fn parameters(&mut self, has_depth: bool) -> Vec<FormalParameter> {
        let mut parameters = Vec::new();
        if has_depth {
            parameters.push(FormalParameter {
                name: self.name(DEPTH),
                ty: ModelType::INT,
                by_reference: false,
            });
        }
        let mut ty = self.variable_type();
        for _ in 0..self.random.pick(&[0, 1, 1, 2, 2, 2, 3, 3, 4, 9]) {
            let by_reference = self.random.one_in(2);
            let stem = if self.uses(Construct::ColdArm) && self.random.one_in(3) {
                COLD
            } else if by_reference {
                "r"
            } else {
                "a"
            };
            parameters.push(FormalParameter { name: self.name(stem), ty, by_reference });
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
        if outer.role == VariableRole::Free && self.random.one_in(3) {
            self.variables.push(outer);
        }
    }

    fn contents(&mut self, index: usize, first: usize, mut size: u64) -> (Vec<Subprogram>, Vec<Statement>) {
        let mut subprograms = Vec::from_iter(self.incrementer());
        let first_nested = self.callees.len();
        while size > 2 && self.body.level < MAX_NESTING && self.random.one_in(2) {
            let nested = self.subprogram(size * 2 / 3);
            size = size.saturating_sub(nested.statement_count()).max(1);
            subprograms.push(nested);
        }
        // Constructs stay whole, so that nothing comes between a guard and what relies on it.
        let mut constructs = Vec::new();
        let mut written = 0;
        if self.random.one_in(2)
            && let Some(theme) = self.themes_due.pop()
        {
            constructs.push(self.theme_in_subprogram(theme));
            written += size / 2;
        } else if self.uses(Construct::ColdArm) && self.callees[index].branches > 0 && self.random.one_in(2) {
            constructs.push(self.theme_in_subprogram(Construct::ColdArm));
            written += size / 2;
        }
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
        for role in [VariableRole::Free, VariableRole::Cold] {
            if let Some(local) = self.random.choose(self.variables_with(role, first))
                && local.ty.is_basic()
                && (role == VariableRole::Free || self.random.one_in(2))
            {
                body.push(self.observe(local.name.into(), local.ty));
            }
        }
        (subprograms, body)
    }

    fn recursion(&mut self, index: usize) -> Option<Vec<Statement>> {
        let callee = self.callees[index].clone();
        if callee.branches == 0 {
            return None;
        }
        let depth = callee.parameters[0].name;
        let mut body = Vec::new();
        for _ in 0..callee.branches {
            body.extend(
                self.guarded(|builder| builder.invoke(&callee, Expr::from(depth) - 1)).into_iter().flatten(),
            );
            let after = self.random.below(2);
            body.extend(self.statements(after));
        }
        Some(vec![Statement::when(self.ordered(0.into(), BinaryOp::Less, depth.into()), body)])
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
                Some(vec![Statement::when(BinaryOp::Greater.of(fuel, 0), body)])
            }
        }
    }

    /// The call that every subprogram gets, whatever it costs. It may be in a loop, or in a loop's cold arm.
    pub(super) fn first_call(&mut self, index: usize) -> Vec<Statement> {
        let callee = self.callees[index].clone();
        let work = callee.work.expect("its body is built");
        let call = |builder: &mut Self| builder.finished_call(&callee, work).unwrap_or_default();
        if self.body.level == 0 && self.uses(Construct::ColdArm) {
            let hot_loop = |builder: &mut Self| {
                builder.hot_loop(work + 4, |builder| {
                    if callee.has_cold_arm {
                        return call(builder);
                    }
                    let mut body = builder.statements(1);
                    body.push(builder.cold_branch(call));
                    body
                })
            };
            if (callee.has_cold_arm || self.random.one_in(3))
                && let Some(looped) = self.with_reserve(hot_loop)
            {
                return looped;
            }
        }
        let high = self.random.between(1, 4);
        if work * 5 <= self.body.allowance()
            && self.random.one_in(2)
            && let Some(looped) = self.full_loop(0, high, |builder, _| call(builder))
        {
            return looped;
        }
        call(self)
    }

    fn finished_call(&mut self, callee: &CallTarget, work: u64) -> Option<Vec<Statement>> {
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
    fn invoke(&mut self, callee: &CallTarget, depth: Expr) -> Option<Statement> {
        let mut arguments = if callee.branches > 0 { vec![Argument::Value(depth)] } else { Vec::new() };
        let mut last_reference: Option<(Designator, ModelType)> = None;
        for &FormalParameter { name, ty, by_reference } in &callee.parameters[arguments.len()..] {
            if name.stem == ALIAS {
                let cell = usize::from(self.random.one_in(5));
                arguments.push(Argument::Reference(self.aliased_cells[cell].clone()));
                continue;
            }
            let alias = match &last_reference {
                Some((designator, last)) if *last == ty && self.random.one_in(3) => Some(designator.clone()),
                _ => None,
            };
            arguments.push(if by_reference {
                let designator = alias.or_else(|| self.designator_of(ty, Usage::Reference, 2))?;
                last_reference = Some((designator.clone(), ty));
                Argument::Reference(designator)
            } else {
                Argument::Value(alias.map(Expr::from).or_else(|| self.value(ty))?)
            });
        }
        Some(Statement::Call(callee.name, arguments))
    }
}
