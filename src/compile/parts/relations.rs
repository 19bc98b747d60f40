//! Equivalence and assignability of types, without recursion and with every answer remembered.

use rustc_hash::{FxHashMap, FxHashSet};

use super::types::{TypeId, TypeStructure, Types};

/// How a value fits a target.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Assignability {
    Exactly,
    /// Once some integers are turned into reals.
    Widened,
    Not,
}

impl Assignability {
    /// How an aggregate with two parts that fit so would fit.
    fn combined(self, other: Self) -> Self {
        match (self, other) {
            (Self::Not, _) | (_, Self::Not) => Self::Not,
            (Self::Widened, _) | (_, Self::Widened) => Self::Widened,
            (Self::Exactly, Self::Exactly) => Self::Exactly,
        }
    }
}

#[derive(Debug, Default)]
pub(crate) struct TypeRelations {
    /// A union-find forest of the types known to be equivalent: each one's parent, and its tree's height.
    classes: Vec<(TypeId, u8)>,
    different: FxHashSet<(TypeId, TypeId)>,
    fits: FxHashMap<(TypeId, TypeId), Assignability>,
}

impl TypeRelations {
    /// Assumes that the two are equivalent and follows what that implies, so it ends on recursive types.
    pub fn equivalent(&mut self, types: &Types, a: TypeId, b: TypeId) -> bool {
        if a == b {
            return true;
        }
        self.classes.extend(types.ids_from(self.classes.len()).map(|ty| (ty, 0)));
        let question = (self.root(a), self.root(b));
        if question.0 == question.1 {
            return true;
        }
        let (mut implied, mut undo) = (vec![question], Vec::new());
        while let Some((a, b)) = implied.pop() {
            let (a, b) = (self.root(a), self.root(b));
            if a == b {
                continue;
            }
            if !same_constructor(types, a, b) || self.different.contains(&(a, b)) {
                undo.into_iter().rev().for_each(|(ty, entry): (TypeId, _)| self.classes[ty.index()] = entry);
                self.different.insert(question);
                return false;
            }
            let (lower, higher) = if self.height(a) < self.height(b) { (a, b) } else { (b, a) };
            undo.extend([lower, higher].map(|ty| (ty, self.classes[ty.index()])));
            self.classes[lower.index()].0 = higher;
            self.classes[higher.index()].1 = self.height(higher).max(self.height(lower) + 1);
            implied.extend(paired_parts(types, a, b));
        }
        true
    }

    #[inline(always)]
    pub fn fit(&mut self, types: &Types, value: TypeId, target: TypeId) -> Assignability {
        if value == target {
            Assignability::Exactly
        } else if (value, target) == (TypeId::INT, TypeId::REAL) {
            Assignability::Widened
        } else {
            self.fit_by_parts(types, value, target)
        }
    }

    fn fit_by_parts(&mut self, types: &Types, value: TypeId, target: TypeId) -> Assignability {
        // A pair is visited twice: to put its unknown parts above it, and when they are known.
        let mut unknown = Vec::new();
        loop {
            let pair = match unknown.pop() {
                Some(pair) => pair,
                None => match self.known_fit(types, (value, target)) {
                    Some(fit) => return fit,
                    None => (value, target),
                },
            };
            if self.fits.contains_key(&pair) {
                continue;
            }
            unknown.push(pair);
            let (waiting, mut worst) = (unknown.len(), Assignability::Exactly);
            for part in paired_parts(types, pair.0, pair.1) {
                match self.known_fit(types, part) {
                    Some(fit) => worst = worst.combined(fit),
                    None => unknown.push(part),
                }
            }
            if unknown.len() == waiting {
                let nothing_to_widen = worst == Assignability::Widened && types[pair.1].cells == 0;
                self.fits.insert(pair, if nothing_to_widen { Assignability::Exactly } else { worst });
            }
        }
    }

    /// The fit, unless it depends on parts that have not been looked at.
    fn known_fit(&mut self, types: &Types, (value, target): (TypeId, TypeId)) -> Option<Assignability> {
        let exactly_if = |fits| Some(if fits { Assignability::Exactly } else { Assignability::Not });
        match (value, target) {
            (TypeId::INT, TypeId::REAL) => Some(Assignability::Widened),
            (TypeId::ERROR, _) | (_, TypeId::ERROR) => Some(Assignability::Exactly),
            (TypeId::NULL, _) => exactly_if(types.base(target).is_some()),
            _ if value == target || !same_constructor(types, value, target) => exactly_if(value == target),
            _ if types.is_aggregate(value) => self.fits.get(&(value, target)).copied(),
            _ => exactly_if(self.equivalent(types, value, target)),
        }
    }

    fn root(&self, mut ty: TypeId) -> TypeId {
        while self.classes[ty.index()].0 != ty {
            ty = self.classes[ty.index()].0;
        }
        ty
    }

    fn height(&self, ty: TypeId) -> u8 {
        self.classes[ty.index()].1
    }
}

/// Whether two types are composite and alike but for their parts.
fn same_constructor(types: &Types, a: TypeId, b: TypeId) -> bool {
    match (&types[a].structure, &types[b].structure) {
        (TypeStructure::Pointer(_), TypeStructure::Pointer(_)) => true,
        (
            TypeStructure::Array { low, high, .. },
            TypeStructure::Array { low: other_low, high: other_high, .. },
        ) => (low, high) == (other_low, other_high),
        (TypeStructure::Struct(fields), TypeStructure::Struct(others)) => fields.len() == others.len(),
        _ => false,
    }
}

fn paired_parts(types: &Types, a: TypeId, b: TypeId) -> impl Iterator<Item = (TypeId, TypeId)> {
    types.parts(&types[a].structure).zip(types.parts(&types[b].structure))
}
