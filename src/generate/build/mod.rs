//! Builds a random program that is right by construction, without running it.
//!
//! Three things make that possible. A variable's role says who may change it, so that nothing deleted is used.
//! An operation that could fail gets operands that cannot, or asks for a `Guard` around its statement. And
//! every statement is charged the work it may take, so run time stays linear.
//!
//! Every program ends. Each loop and each recursion has a measure that it must bring nearer to its end, and keeps
//! that measure in variables whose role lets no random statement, alias or callee change them. `loops`,
//! `traversals`, `dispatch` and `calls` each give the measure of their own. A slip, which is a precaution that is
//! wrong on purpose, may make an operation fail or move a limit by a step, but it never undoes progress. The only
//! other loop and recursion are those in `failures` that end by using up the memory or the stack.

mod calls;
mod churn;
mod cold;
mod constructs;
mod designators;
mod dispatch;
mod expressions;
mod failures;
mod heap;
mod invariants;
mod literals;
mod loops;
mod scope;
mod statements;
mod tables;
#[cfg(test)]
pub(super) mod tests;
mod traversals;
mod types;

use std::io;

use super::model::{Designator, Expr, ModelType, Name, ProgramPart, Statement};
use super::{Ending, Random, Recipe};
use crate::Language;
use calls::CallTarget;
use churn::SizeClass;
use constructs::Construct;
use heap::TreeSubprograms;
use loops::CounterRange;
use scope::{Body, ScopedVariable, VariableRole};
use statements::Guard;
use types::ModelTypes;

/// Their signatures stay in memory, so longer programs grow in the main block only.
const MAX_SUBPROGRAMS: usize = 2_000;
/// The work that one statement of the main block may take, in simple statements run.
const MAIN_BUDGET: u64 = 1_000;
/// The most work that hot loops may take beyond that budget before later statements make up for it.
const FULL_RESERVE: u64 = 16_000;
/// Programs of fewer statements have no themes.
const SHORTEST_WITH_THEMES: u64 = 15;

struct Builder {
    language: Language,
    ending: Ending,
    random: Random,
    types: ModelTypes,
    /// One precaution in so many slips, if the ending is left to chance.
    slip_odds: u64,
    /// The long constructs that this program has.
    themes: Vec<Construct>,
    /// The themes that no subprogram has taken on. The main block starts with these.
    themes_due: Vec<Construct>,
    /// What statements are drawn from. Each program favours a few constructs, which then meet each other often.
    constructs: Vec<Construct>,
    names: u32,
    /// What is in scope, the innermost last.
    variables: Vec<ScopedVariable>,
    callees: Vec<CallTarget>,
    body: Body,
    counter_ranges: Vec<CounterRange>,
    /// What must hold before the statement being built. `None` where nothing can be asked for.
    guards: Option<Vec<Guard>>,
    /// Collects the values that are not worth a line of output each.
    checksum: Name,
    /// Counts down the calls to subprograms that are already running.
    fuel: Option<Name>,
    /// In a long program, counts the objects that are never deleted.
    leaked: Option<Name>,
    tree_subprograms: Option<TreeSubprograms>,
    /// Counts the turns of a hot loop and some calls, for the cold arms that wait for them.
    clock: Option<Name>,
    /// How many cold arms have been built.
    cold_arms: u64,
    /// The work that hot loops in the main block may still take beyond the budget.
    reserve: u64,
    /// The globals that constructs of the main block may take for themselves.
    spares: Vec<ScopedVariable>,
    /// The spares that the current statement of the main block has not taken.
    idle_spares: Vec<ScopedVariable>,
    /// The integers that only the aliasing subprogram changes. There are two or none.
    aliased_cells: Vec<Designator>,
    size_classes: Vec<SizeClass>,
}

/// Hands the parts of the program to `emit`, one at a time.
pub(super) fn program(
    recipe: &Recipe,
    emit: &mut dyn FnMut(ProgramPart) -> io::Result<()>,
) -> io::Result<()> {
    Builder::new(recipe).program(recipe.statements, emit)
}

impl Builder {
    fn new(recipe: &Recipe) -> Self {
        let mut random = Random::new(recipe.seed);
        let mut themes = Vec::new();
        let is_structured = matches!(recipe.language, Language::Guarded | Language::MiniPascal);
        if is_structured && recipe.statements >= SHORTEST_WITH_THEMES {
            let count = random.pick(&[0, 1, 1, 1, 1, 2, 2]) + (recipe.statements / 60).min(6);
            themes.extend((0..count).map(|_| random.pick(&Construct::THEMES)));
        }
        Self {
            language: recipe.language,
            ending: recipe.ending,
            constructs: Construct::mixture(recipe.language, &themes, &mut random),
            random,
            types: ModelTypes::new(recipe.language),
            slip_odds: 10,
            themes_due: themes.clone(),
            themes,
            names: 0,
            variables: Vec::new(),
            callees: Vec::new(),
            body: Body::new(0, MAIN_BUDGET),
            counter_ranges: Vec::new(),
            guards: None,
            checksum: Name { stem: "sum", number: 0 },
            fuel: None,
            leaked: None,
            tree_subprograms: None,
            clock: None,
            cold_arms: 0,
            reserve: FULL_RESERVE,
            spares: Vec::new(),
            idle_spares: Vec::new(),
            aliased_cells: Vec::new(),
            size_classes: Vec::new(),
        }
    }

    fn program(mut self, size: u64, emit: &mut dyn FnMut(ProgramPart) -> io::Result<()>) -> io::Result<()> {
        self.declare_globals(size);
        let operands = self.declare_failure_operands();
        emit(ProgramPart::Globals {
            types: self.types.definitions.clone(),
            variables: self.declarations(0),
        })?;

        let mut written = if self.is_structured() { self.subprograms(size, emit)? } else { 0 };
        let (subprograms, failure) = self.failure(operands);
        subprograms.into_iter().try_for_each(|subprogram| emit(ProgramPart::Subprogram(subprogram)))?;

        let mut emit_all = |statements: Vec<Statement>| {
            let count = Statement::count(&statements);
            statements
                .into_iter()
                .try_for_each(|statement| emit(ProgramPart::Statement(statement)))
                .map(|()| count)
        };
        let closing = self.reveal_globals(size / 5);
        written += Statement::count(&closing) + emit_all(self.initialise(0, size / 4))?;
        while let Some(theme) = self.themes_due.pop() {
            written += emit_all(self.theme_in_main_block(theme))?;
        }
        let mut uncalled = 0..self.callees.len();
        loop {
            let left = size.saturating_sub(written);
            let is_due = self.random.below(left / 8) < uncalled.len() as u64;
            let count = emit_all(self.main_statement(left, if is_due { uncalled.next() } else { None }))?;
            written += count;
            self.reserve = (self.reserve + 8 * count).min(FULL_RESERVE);
            if written >= size && uncalled.is_empty() {
                break;
            }
        }
        emit_all(closing)?;
        emit_all(failure)?;
        emit(ProgramPart::End)
    }

    /// Emits the outermost subprograms of a program of `size` statements, and tells how many statements they have.
    fn subprograms(
        &mut self,
        size: u64,
        emit: &mut dyn FnMut(ProgramPart) -> io::Result<()>,
    ) -> io::Result<u64> {
        let share = size / 8 * self.random.pick(&[0, 2, 3, 3, 4, 4]);
        let mut helpers = Vec::from_iter(self.tree_subprograms().into_iter().flatten());
        helpers.extend(self.incrementer());
        helpers.extend(self.aliasing_subprogram());
        let mut written = 0;
        for subprogram in helpers {
            written += subprogram.statement_count();
            emit(ProgramPart::Subprogram(subprogram))?;
        }
        while written < share && self.callees.len() < MAX_SUBPROGRAMS {
            let subprogram = self.subprogram(share - written);
            written += subprogram.statement_count();
            emit(ProgramPart::Subprogram(subprogram))?;
        }
        Ok(written)
    }

    /// Whether the language has control flow, subprograms and types of its own.
    fn is_structured(&self) -> bool {
        matches!(self.language, Language::Guarded | Language::MiniPascal)
    }

    /// Whether to get this precaution wrong.
    fn slips(&mut self) -> bool {
        self.ending == Ending::Chance && self.random.one_in(self.slip_odds)
    }

    fn declare_globals(&mut self, size: u64) {
        let scale = size.isqrt().min(300);
        let checksum = if self.language == Language::Tiny { ModelType::BOOL } else { ModelType::INT };
        self.variables.push(ScopedVariable {
            name: self.checksum,
            ty: checksum,
            role: VariableRole::ReadOnly,
        });
        if self.is_structured() {
            for _ in 0..=self.random.below(2 + scale.min(40) / 2) {
                self.types.invent(&mut self.random);
            }
            if self.random.one_in(8) {
                self.types.invent_large(&mut self.random);
            }
            if self.random.one_in(3) {
                self.fuel = Some(self.declare("fuel", ModelType::INT, VariableRole::ReadOnly));
            }
            if size > 10_000 {
                self.leaked = Some(self.declare("leaked", ModelType::INT, VariableRole::ReadOnly));
            }
            self.declare_owner();
            self.declare_for_themes();
        }
        if size > 10_000 && self.random.one_in(4) {
            self.declare_padding(66_000);
        }
        let mut types = self.types.chosen.clone();
        types.extend(match self.language {
            Language::Calc | Language::Guarded => [ModelType::INT, ModelType::REAL],
            Language::MiniPascal | Language::Pascal | Language::IsoPascal => {
                [ModelType::INT, ModelType::BOOL]
            }
            Language::Tiny => [ModelType::REAL, ModelType::BOOL],
        });
        // tiny shows its variables only at the end, so it needs more of them to show as much.
        let more = if self.language == Language::Tiny { scale * 2 } else { 1 + scale / 2 };
        types.extend((0..more).map(|_| self.types.basic(&mut self.random)));
        self.declare_variables(types, 3);
    }

    fn declare_for_themes(&mut self) {
        self.clock = Some(self.declare("clock", ModelType::INT, VariableRole::ReadOnly));
        self.declare_spares();
        if self.uses(Construct::Traversal) || self.uses(Construct::GuardedInvariant) {
            for _ in 0..self.random.between(1, 2) {
                self.invent_table();
            }
        }
        self.declare_aliased_cells();
        if self.uses(Construct::Churn) {
            self.declare_size_classes();
        }
    }

    /// Gives the next construct the whole budget of its body, and every spare.
    fn start_afresh(&mut self) {
        self.body.work = 0;
        self.idle_spares.clone_from(&self.spares);
    }

    /// Lets a construct of the main block take half of the reserve on top of its budget.
    fn with_reserve<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> T {
        self.body.budget = MAIN_BUDGET + self.reserve / 2;
        let built = build(self);
        self.body.budget = MAIN_BUDGET;
        self.reserve = self.reserve.saturating_sub(self.body.work.saturating_sub(MAIN_BUDGET));
        built
    }

    fn theme_in_main_block(&mut self, theme: Construct) -> Vec<Statement> {
        self.start_afresh();
        let inner = self.random.between(1, 8).unsigned_abs();
        self.with_reserve(|builder| builder.construct(theme, u64::MAX, inner)).unwrap_or_default()
    }

    /// A statement of the main block, or else a call of the given subprogram.
    fn main_statement(&mut self, left: u64, callee: Option<usize>) -> Vec<Statement> {
        self.start_afresh();
        let mut statements = match callee {
            Some(callee) => self.first_call(callee),
            None => self.statement(left.clamp(1, 24)),
        };
        if let Some(fuel) = self.fuel
            && (callee.is_some() || self.random.one_in(8))
        {
            statements.insert(0, Statement::assign(fuel, Expr::Int(self.random.between(1, 3))));
        }
        statements
    }

    /// About `size` statements that show the globals, and then the checksum.
    fn reveal_globals(&mut self, size: u64) -> Vec<Statement> {
        let mut statements = Vec::new();
        if self.language != Language::Tiny {
            for variable in
                [self.variables_with(VariableRole::Cold, 0), self.variables_with(VariableRole::Free, 0)]
                    .concat()
            {
                if Statement::count(&statements) < size {
                    self.body.work = 0;
                    statements.extend(self.reveal(variable.name.into(), variable.ty, 1));
                }
            }
            statements.push(self.write(self.checksum.into()));
        }
        statements
    }
}
