//! The kinds of construct that a program is made of, and the choice among them.

use std::iter;

use super::Builder;
use crate::Language;
use crate::generate::Random;
use crate::generate::model::Statement;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Construct {
    Assign,
    Update,
    Observe,
    Copy,
    Reveal,
    Branch,
    Loop,
    Call,
    Allocate,
    Recycle,
    Borrow,
    Tree,
    ColdArm,
    Dispatch,
    Traversal,
    GuardedInvariant,
    Churn,
}

impl Construct {
    /// The long constructs, each aimed at one optimisation. A short program has room for few of them.
    pub const THEMES: [Self; 11] = [
        Self::ColdArm,
        Self::ColdArm,
        Self::ColdArm,
        Self::ColdArm,
        Self::Traversal,
        Self::Traversal,
        Self::Traversal,
        Self::Dispatch,
        Self::Dispatch,
        Self::GuardedInvariant,
        Self::Churn,
    ];

    /// A bag of constructs to draw from, in random proportions.
    pub fn mixture(language: Language, themes: &[Self], random: &mut Random) -> Vec<Self> {
        let mut weights = vec![(Self::Assign, 5), (Self::Update, 3), (Self::Observe, 4)];
        if matches!(language, Language::Guarded | Language::MiniPascal) {
            weights.extend([(Self::Branch, 3), (Self::Loop, 5), (Self::Call, 6), (Self::Copy, 3)]);
            let rare = [Self::Reveal, Self::Allocate, Self::Recycle, Self::Borrow, Self::Tree];
            weights.extend(rare.iter().chain(themes).map(|&construct| (construct, 1)));
        }
        let copies = |(construct, weight): (Self, usize)| {
            iter::repeat_n(construct, weight * random.pick(&[1, 1, 2, 4]))
        };
        weights.into_iter().flat_map(copies).collect()
    }
}

impl Builder {
    pub(super) fn uses(&self, theme: Construct) -> bool {
        self.themes.contains(&theme)
    }

    /// One construct of up to about `size` statements.
    pub(super) fn statement(&mut self, size: u64) -> Vec<Statement> {
        self.body.spend(1);
        loop {
            let inner = 1 + self.random.below(size.min(12));
            let construct = self.random.pick(&self.constructs);
            if let Some(statements) = self.construct(construct, size, inner) {
                return statements;
            }
        }
    }

    /// The construct around `inner` random statements, if it fits in about `size` and can be built here.
    pub(super) fn construct(
        &mut self,
        construct: Construct,
        size: u64,
        inner: u64,
    ) -> Option<Vec<Statement>> {
        match construct {
            Construct::Assign => self.guarded(|builder| builder.assignment(false)),
            Construct::Update => self.guarded(|builder| builder.assignment(true)),
            Construct::Observe => self.guarded(|builder| Some(builder.observation())),
            Construct::Copy => self.guarded(Self::copy),
            Construct::Call => self.call(),
            Construct::Allocate => self.guarded(Self::allocation),
            Construct::Recycle => self.recycle(),
            _ if size < 3 => None,
            Construct::Reveal => self.reveal_variable(),
            Construct::Branch => self.guarded(|builder| Some(builder.branch(inner))),
            Construct::Loop => self.random_loop(inner),
            Construct::Borrow => self.borrow(inner),
            Construct::Tree => self.tree(),
            Construct::ColdArm => self.unguarded(|builder| builder.cold_code(inner)),
            _ if size < 8 => None,
            Construct::Dispatch => self.unguarded(Self::dispatch),
            Construct::Traversal => self.unguarded(|builder| builder.traversal(inner)),
            Construct::GuardedInvariant => self.unguarded(Self::guarded_invariant),
            Construct::Churn => self.unguarded(Self::churn),
        }
    }
}
