//! The parts of one translation, side by side.

use std::cell::Cell;

use super::explain::{Explainer, SUGGESTION_BUDGET};
use super::parts::{
    ControlFlow, Declaration, Emitter, Frames, NameKind, Reporter, Scopes, TypeRelations, Types, Widenings,
};
use super::rules::Rules;
use crate::source::{Locator, Mistake, Span};
use crate::syntax::{Grammar, Symbol};

/// What a translation keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Keep {
    Code,
    /// The code, and the declarations of scopes that have ended.
    Declarations,
    /// The code, the declarations, and the position of each instruction.
    DebugInfo,
}

/// Each part guards its own state, so any construct may borrow any of them.
pub(crate) struct Context<'a> {
    pub text: &'a str,
    pub grammar: &'static Grammar,
    pub rules: &'static Rules,
    pub types: Types,
    pub relations: TypeRelations,
    pub scopes: Scopes,
    pub frames: Frames,
    pub code: Emitter<'a>,
    pub control: ControlFlow,
    pub widenings: Widenings,
    pub errors: Reporter,
    /// The first token of the current statement or condition.
    statement: Span,
    /// How many more names may be compared in search of a suggestion.
    suggestion_budget: Cell<usize>,
}

impl<'a> Context<'a> {
    pub fn new(text: &'a str, grammar: &'static Grammar, max_errors: usize, keep: Keep) -> Self {
        let locator = if keep == Keep::DebugInfo { Some(Locator::new(text)) } else { None };
        Self {
            text,
            grammar,
            rules: Rules::of(grammar.language),
            types: Types::default(),
            relations: TypeRelations::default(),
            scopes: if keep == Keep::Code { Scopes::default() } else { Scopes::keeping_ended() },
            frames: Frames::default(),
            code: Emitter::new(locator),
            control: ControlFlow::default(),
            widenings: Widenings::default(),
            errors: Reporter::new(max_errors),
            statement: Span::default(),
            suggestion_budget: Cell::new(SUGGESTION_BUDGET),
        }
    }

    /// A context for the statements from an offset on, in a main program whose variables all have basic types.
    pub fn fork(&self, offset: u32) -> Self {
        Self {
            scopes: self.scopes.clone(),
            code: self.code.fork(self.text, offset),
            // Its errors are never shown.
            suggestion_budget: Cell::new(0),
            ..Self::new(self.text, self.grammar, 1, Keep::Code)
        }
    }

    /// Notes that a simple statement or a condition starts with this token.
    #[inline(always)]
    pub fn start_statement(&mut self, first: Span) {
        self.statement = first;
        self.code.start_statement();
    }

    /// Notes the first token of a statement whose code has begun.
    #[inline(always)]
    pub fn set_statement(&mut self, first: Span) {
        self.statement = first;
    }

    pub fn last_statement(&self) -> Span {
        self.statement
    }

    /// Reports an error at a span, and builds it only if it will be shown.
    #[cold]
    #[inline(never)]
    pub fn report(&mut self, span: Span, mistake: impl FnOnce(&Explainer) -> Mistake) {
        let explainer = Explainer {
            text: self.text,
            grammar: self.grammar,
            rules: self.rules,
            types: &self.types,
            scopes: &self.scopes,
            statement: self.statement,
            suggestion_budget: &self.suggestion_budget,
        };
        self.errors.report(span, || mistake(&explainer));
    }

    /// The declaration that a name stands for, if it is of the needed kind. If not, reports that.
    #[inline(always)]
    pub fn look_up(&mut self, name: Symbol, span: Span, needed: NameKind) -> Option<Declaration> {
        match self.scopes.find(name) {
            Some(found) if found.entity.kind() == needed => Some(*found),
            _ => {
                self.report(span, move |explain| explain.bad_name(name, span, needed));
                None
            }
        }
    }
}
