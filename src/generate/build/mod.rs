//! Builds a random program that is right by construction, without running it.
//!
//! Three things make that possible. A variable's `Role` says who may change it, so loops end and
//! nothing deleted is used. An operation that could fail gets operands that cannot, or asks for a `Guard`
//! around its statement. And every statement is charged the work it may take, so run time stays linear.

mod calls;
mod expressions;
mod failures;
mod heap;
mod literals;
mod loops;
mod places;
mod scope;
mod statements;
mod types;

use std::io;

use super::model::{Expr, Name, Part, Statement, Type};
use super::{Ending, Random, Recipe};
use crate::Language;
use calls::Callee;
use heap::Foresters;
use loops::Fact;
use scope::{Body, Role, Variable};
use statements::{Guard, Kind};
use types::Types;

/// Their signatures stay in memory, so longer programs grow in the main block only.
const MAX_SUBPROGRAMS: usize = 2_000;
/// The work that one statement of the main block may take, in simple statements run.
const MAIN_BUDGET: u64 = 1_000;

struct Builder {
    language: Language,
    ending: Ending,
    random: Random,
    types: Types,
    /// The kinds of statement to draw from. Each program favours a few, which then meet each other often.
    kinds: Vec<Kind>,
    names: u32,
    /// What is in scope, the innermost last.
    variables: Vec<Variable>,
    callees: Vec<Callee>,
    body: Body,
    facts: Vec<Fact>,
    /// What must hold before the statement being built. `None` where nothing can be asked for.
    guards: Option<Vec<Guard>>,
    /// Collects the values that are not worth a line of output each.
    checksum: Name,
    /// Counts down the calls to subprograms that are already running.
    fuel: Option<Name>,
    /// In a long program, counts the objects that are never deleted.
    leaked: Option<Name>,
    foresters: Option<Foresters>,
}

/// Hands the parts of the program to `emit`, one at a time.
pub(super) fn program(recipe: &Recipe, emit: &mut dyn FnMut(Part) -> io::Result<()>) -> io::Result<()> {
    let mut builder = Builder::new(recipe);
    let size = recipe.statements;
    builder.declare_globals(size);
    let victims = builder.declare_victims();
    emit(Part::Globals { types: builder.types.shapes.clone(), variables: builder.declarations(0) })?;

    let mut written = 0;
    if builder.is_structured() {
        let share = size / 8 * builder.random.pick(&[0, 2, 3, 3, 4, 4]);
        let mut helpers = builder.foresters().into_iter().flatten().chain(builder.stepper());
        while let Some(subprogram) = helpers.next().or_else(|| {
            (written < share && builder.callees.len() < MAX_SUBPROGRAMS)
                .then(|| builder.subprogram(share - written))
        }) {
            written += subprogram.statement_count();
            emit(Part::Subprogram(subprogram))?;
        }
    }
    let (subprograms, failure) = builder.failure(victims);
    subprograms.into_iter().try_for_each(|subprogram| emit(Part::Subprogram(subprogram)))?;

    let mut emit_all = |statements: Vec<Statement>| {
        let count = Statement::count(&statements);
        statements.into_iter().try_for_each(|statement| emit(Part::Statement(statement))).map(|()| count)
    };
    let closing = builder.reveal_globals(size / 5);
    written += Statement::count(&closing) + emit_all(builder.initialise(0, size / 4))?;
    let mut uncalled = 0..builder.callees.len();
    loop {
        let left = size.saturating_sub(written);
        let is_due = builder.random.below(left / 8) < uncalled.len() as u64;
        written += emit_all(builder.main_statement(left, is_due.then(|| uncalled.next()).flatten()))?;
        if written >= size && uncalled.is_empty() {
            break;
        }
    }
    emit_all(closing)?;
    emit_all(failure)?;
    emit(Part::End)
}

impl Builder {
    fn new(recipe: &Recipe) -> Self {
        let mut random = Random::new(recipe.seed);
        Self {
            language: recipe.language,
            ending: recipe.ending,
            kinds: Kind::mixture(recipe.language, &mut random),
            random,
            types: Types::new(recipe.language),
            names: 0,
            variables: Vec::new(),
            callees: Vec::new(),
            body: Body::new(0, MAIN_BUDGET),
            facts: Vec::new(),
            guards: None,
            checksum: Name { stem: "sum", number: 0 },
            fuel: None,
            leaked: None,
            foresters: None,
        }
    }

    /// Whether the language has control flow, subprograms and types of its own.
    fn is_structured(&self) -> bool {
        matches!(self.language, Language::Guarded | Language::MiniPascal)
    }

    /// Whether to get this precaution wrong.
    fn slips(&mut self) -> bool {
        self.ending == Ending::Chance && self.random.one_in(10)
    }

    fn declare_globals(&mut self, size: u64) {
        let scale = size.isqrt().min(300);
        let checksum = if self.language == Language::Tiny { Type::BOOL } else { Type::INT };
        self.variables.push(Variable { name: self.checksum, ty: checksum, role: Role::ReadOnly });
        if self.is_structured() {
            for _ in 0..=self.random.below(2 + scale.min(40) / 2) {
                self.types.invent(&mut self.random);
            }
            if self.random.one_in(8) {
                self.types.invent_large(&mut self.random);
            }
            self.fuel = self.random.one_in(3).then(|| self.declare("fuel", Type::INT, Role::ReadOnly));
            self.leaked = (size > 10_000).then(|| self.declare("leaked", Type::INT, Role::ReadOnly));
            self.declare_owner();
        }
        if size > 10_000 && self.random.one_in(4) {
            self.declare_padding(66_000);
        }
        let mut types = self.types.chosen.clone();
        types.extend(match self.language {
            Language::Calc | Language::Guarded => [Type::INT, Type::REAL],
            Language::MiniPascal => [Type::INT, Type::BOOL],
            Language::Tiny => [Type::REAL, Type::BOOL],
        });
        // tiny shows its variables only at the end, so it needs more of them to show as much.
        let more = if self.language == Language::Tiny { scale * 2 } else { 1 + scale / 2 };
        types.extend((0..more).map(|_| self.types.basic(&mut self.random)));
        self.declare_variables(types, 3);
    }

    /// A statement of the main block, or else a call of the given subprogram.
    fn main_statement(&mut self, left: u64, callee: Option<usize>) -> Vec<Statement> {
        self.body.work = 0;
        let mut statements = match callee {
            Some(callee) => self.first_call(callee),
            None => self.statement(left.clamp(1, 24)),
        };
        if let Some(fuel) = self.fuel.filter(|_| callee.is_some() || self.random.one_in(8)) {
            statements.insert(0, Statement::assign(fuel, Expr::Int(self.random.between(1, 3))));
        }
        statements
    }

    /// About `size` statements that show the globals, and then the checksum.
    fn reveal_globals(&mut self, size: u64) -> Vec<Statement> {
        let mut statements = Vec::new();
        if self.language != Language::Tiny {
            for variable in self.free_variables(0) {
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
