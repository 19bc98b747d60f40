//! Chooses among the routines of one name.

use super::arguments::{Argument, Given};
use super::compatibility::Fit;
use crate::compile::pascal::check::Checker;
use crate::compile::pascal::check::scopes::{BindingId, Entity};
use crate::compile::pascal::check::standard::StandardRoutine;
use crate::compile::pascal::tree::{Body, RoutineId};
use crate::compile::pascal::types::{Parameter, SignatureId, TypeId, TypeKind};
use crate::messages::pascal::rules::RuleError;
use crate::source::Span;

/// How badly a routine suits a call. The worst fits count first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Cost {
    /// How many arguments have each fit, from the worst to the last but one.
    fits: [u32; Fit::Remote as usize],
    /// How far the ranges and precisions are apart.
    distance: u128,
}

impl<'a> Checker<'a, '_> {
    /// The routines that a name stands for, innermost first, and the standard one that they overload.
    pub(super) fn overloads(&self, first: BindingId) -> (Vec<RoutineId>, Option<StandardRoutine>) {
        let (mut found, mut scope, mut looks_further) = (Vec::new(), first, false);
        for id in self.scopes.outwards(Some(first)) {
            if !self.scopes.share_scope(id, scope) {
                if !std::mem::take(&mut looks_further) {
                    break;
                }
                scope = id;
            }
            match self.scopes[id].entity {
                Entity::Routine(routine) => {
                    let is_library = matches!(self.program[routine].body, Body::External(_));
                    looks_further |= is_library || self.headings[routine.index()].is_overload;
                    found.push(routine);
                }
                Entity::Standard(routine) => return (found, Some(routine)),
                _ => break,
            }
        }
        (found, None)
    }

    /// The index of the signature that suits the arguments best. A lone one is chosen even if it does not suit them, so
    /// that the argument at fault is pointed out.
    pub(super) fn best_overload(
        &mut self,
        signatures: &[SignatureId],
        arguments: &[Argument<'a>],
        name: Span,
    ) -> Option<usize> {
        if signatures.len() == 1 {
            return Some(0);
        }
        let costs = signatures
            .iter()
            .enumerate()
            .filter_map(|(index, &signature)| Some((self.cost(signature, arguments)?, index)));
        let best = costs.min().map(|(_, index)| index);
        if best.is_none() {
            let spelt = |argument: &Argument| match &argument.given {
                Given::Value(value) => self.type_of(value),
                Given::List(_) => self.quoted(argument.source.span),
            };
            let types = arguments.iter().take(12).map(spelt).collect::<Vec<_>>().join(", ");
            self.error(name, RuleError::NoOverloadSuits { name: self.quoted(name), types });
        }
        let is_doubtful = arguments
            .iter()
            .any(|argument| matches!(argument.given, Given::Value(value) if value.ty == TypeId::ERROR));
        if is_doubtful { None } else { best }
    }

    fn cost(&self, signature: SignatureId, arguments: &[Argument<'a>]) -> Option<Cost> {
        let mut cost = Cost::default();
        for (parameter, argument) in
            self.types()[signature].parameters.iter().filter(|parameter| !parameter.is_bound).zip(arguments)
        {
            let fit = self.argument_fit(parameter, &argument.given)?;
            if fit > Fit::Widened {
                cost.fits[Fit::Remote as usize - fit as usize] += 1;
            }
            if let (Given::Value(value), false) = (&argument.given, fit == Fit::Exact) {
                cost.distance += 1 + self.distance(value.ty, parameter);
            }
        }
        Some(cost)
    }

    fn distance(&self, from: TypeId, to: &Parameter) -> u128 {
        match (self.kind(from), self.kind(to.ty)) {
            (TypeKind::Ordinal(from), TypeKind::Ordinal(to)) => {
                2 * (from.low.abs_diff(to.low) + from.high.abs_diff(to.high))
                    + u128::from(from.signed != to.signed)
            }
            (TypeKind::Real(from), TypeKind::Real(to)) => (from as u128).abs_diff(to as u128),
            (_, TypeKind::Real(to)) => to as u128,
            _ => 0,
        }
    }
}
