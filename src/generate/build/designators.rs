//! Designators: a variable, and a way down to a part of the wanted type.

use super::Builder;
use super::scope::{ScopedVariable, VariableRole};
use super::statements::Guard;
use super::types::ModelTypes;
use crate::generate::model::{Designator, ModelType, Selector, TypeExpr};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Usage {
    Read,
    Write,
    Reference,
}

/// Only this many of the innermost variables are searched, which leaves out long padding.
const SEARCHED: usize = 1_000;

impl Builder {
    pub(super) fn designator_of(&mut self, ty: ModelType, usage: Usage, depth: u32) -> Option<Designator> {
        self.designator(&|types, found| types.equivalent(found, ty), usage, depth)
            .map(|(designator, _)| designator)
    }

    /// A designator of a wanted type, if any is in scope. `depth` bounds the expressions in its indexes.
    pub(super) fn designator(
        &mut self,
        wanted: &impl Fn(&ModelTypes, ModelType) -> bool,
        usage: Usage,
        depth: u32,
    ) -> Option<(Designator, ModelType)> {
        let follows = if self.guards.is_some() { self.random.pick(&[0, 1, 1, 2]) } else { 0 };
        // Idle counters are mostly zero, which hides mistakes.
        let reads_any = self.random.one_in(4);
        let leads_there = |builder: &Self, variable: &ScopedVariable| {
            let ty = match variable.role {
                VariableRole::Free => variable.ty,
                VariableRole::Cold if builder.body.is_cold => variable.ty,
                VariableRole::ReadOnly
                    if usage == Usage::Read && (reads_any || builder.counts(variable.name)) =>
                {
                    variable.ty
                }
                VariableRole::Owner(target) if follows > 0 && usage != Usage::Reference => target,
                VariableRole::Pinned(target) => target,
                _ => return false,
            };
            // Without this, indexes could nest for ever.
            if depth == 0 {
                variable.ty.is_basic() && wanted(&builder.types, ty)
            } else {
                builder.types.reaches(ty, wanted, follows)
            }
        };
        let mut variable = None;
        if self.body.is_cold && self.random.one_in(2) {
            variable = self.find_variable(|builder, variable| {
                variable.role == VariableRole::Cold && leads_there(builder, variable)
            });
        }
        let variable = variable.or_else(|| self.find_variable(leads_there))?;
        let depth = depth.saturating_sub(1);
        let (designator, ty) = match variable.role {
            VariableRole::Owner(target) => {
                let pointer = self.owned_pointer(variable, depth);
                (self.follow(pointer), target)
            }
            VariableRole::Pinned(target) => (Designator::from(variable.name).then(Selector::Follow), target),
            _ => (variable.name.into(), variable.ty),
        };
        Some(self.descend(designator, ty, wanted, follows, depth))
    }

    /// A variable that suits, more likely an inner one.
    pub(super) fn find_variable(
        &mut self,
        suits: impl Fn(&Self, &ScopedVariable) -> bool,
    ) -> Option<ScopedVariable> {
        let count = self.variables.len();
        for _ in 0..8 {
            let window = self.random.pick(&[6, 16, SEARCHED]).min(count);
            let variable = self.variables[count - 1 - self.random.index(window)];
            if suits(self, &variable) {
                return Some(variable);
            }
        }
        self.variables.iter().rev().take(SEARCHED).copied().find(|variable| suits(self, variable))
    }

    fn descend(
        &mut self,
        mut designator: Designator,
        mut ty: ModelType,
        wanted: &impl Fn(&ModelTypes, ModelType) -> bool,
        mut follows: u32,
        depth: u32,
    ) -> (Designator, ModelType) {
        while self.types.has_inside(ty, wanted, follows)
            && (!wanted(&self.types, ty) || self.random.one_in(2))
        {
            (designator, ty) = match *self.types.definition(ty) {
                TypeExpr::Pointer(target) => {
                    follows -= 1;
                    (self.follow(designator), target)
                }
                TypeExpr::Array { low, length, element } => {
                    (designator.at(self.int_between(low, low + length - 1, depth)), element)
                }
                TypeExpr::Struct(ref fields) => {
                    let ways =
                        (0..fields.len()).filter(|&at| self.types.reaches(fields[at], wanted, follows));
                    let at = self.random.choose(ways).expect("a field has a wanted part");
                    (designator.then(Selector::Field(ty, at)), fields[at])
                }
                TypeExpr::Int | TypeExpr::Real | TypeExpr::Bool => unreachable!("a basic type has no parts"),
            };
        }
        (designator, ty)
    }

    fn follow(&mut self, pointer: Designator) -> Designator {
        self.require(Guard::NotNull(pointer.clone()));
        pointer.then(Selector::Follow)
    }
}
