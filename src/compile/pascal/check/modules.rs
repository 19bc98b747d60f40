//! The main program and its units.
//!
//! All interfaces are checked before any implementation, since two units may use each other there.

use super::library::{self, SYSTEM};
use super::scopes::{Binding, Entity, UnitId};
use super::{Checker, Heading};
use crate::compile::pascal::tree::{Body, Routine, RoutineId, Statement, VariableId, VariableKind};
use crate::compile::pascal::types::{Signature, TypeId};
use crate::messages::compile::CompileError;
use crate::messages::pascal::rules::{RuleError, RuleHelp, StandardRule};
use crate::source::{Mistake, Span};
use crate::syntax::Symbol;
use crate::syntax::pascal::ast;

/// The longest chain of units that each use the next.
const MAX_UNIT_DEPTH: usize = 100;

const EVERYWHERE: Span = Span { start: 0, end: u32::MAX };

pub(super) struct UnitState<'a> {
    name: Option<Symbol>,
    module: &'a ast::Module<'a>,
    /// What its interface declares, once that has been checked.
    exports: Option<Vec<Binding<'a>>>,
    uses: Vec<UnitId>,
    is_library: bool,
    initialization: &'a [Statement<'a>],
    finalization: &'a [Statement<'a>],
}

impl<'a> Checker<'a, '_> {
    pub(super) fn main_module(&mut self, module: &'a ast::Module<'a>) {
        self.add_main_routine(module.name);
        self.system_unit(module);
        let main = self.add_unit(module.name.map(|name| name.symbol), module, false);
        match &module.kind {
            ast::ModuleKind::Program(program) => self.use_units(main, program.uses, 0),
            ast::ModuleKind::Unit(unit) => self.interface(main, unit, 0),
        }
        let mut next = 0;
        while let Some(state) = self.units.get(next) {
            if let (ast::ModuleKind::Unit(unit), false) = (&state.module.kind, state.is_library) {
                self.implementation(UnitId(next), unit);
            }
            next += 1;
        }
        let (begin, own, end) = match &module.kind {
            ast::ModuleKind::Program(program) => {
                (program.block.begin, self.main_block(main, program), program.block.end)
            }
            ast::ModuleKind::Unit(unit) => (unit.end, &[][..], unit.end),
        };
        let order = self.initialization_order(main);
        let mut statements: Vec<_> =
            order.iter().flat_map(|unit| self.units[unit.0].initialization).copied().collect();
        let statements = if statements.is_empty() {
            own
        } else {
            statements.extend(own);
            self.arena.alloc_slice_copy(&statements)
        };
        self.program[RoutineId::MAIN].body = Body::Statements { begin, statements, end };
        let last: Vec<_> =
            order.iter().rev().flat_map(|unit| self.units[unit.0].finalization).copied().collect();
        self.program.finalization = self.arena.alloc_slice_copy(&last);
    }

    fn add_main_routine(&mut self, name: Option<ast::Name>) {
        let signature =
            self.program.types.add_signature(Signature { parameters: &[], result: TypeId::NOTHING });
        let span = name.map_or(Span::default(), |name| name.span);
        self.program.routines.push(Routine {
            name: self.text(span),
            span,
            signature,
            parent: RoutineId::MAIN,
            level: 0,
            parameters: &[],
            result: None,
            locals: Vec::new(),
            body: Body::Pending,
            is_used: true,
        });
        self.headings.push(Heading::default());
        for name in ["input", "output", "stderr"] {
            self.add_local(name, Span::default(), TypeId::TEXT, VariableKind::StandardFile);
        }
    }

    fn add_unit(&mut self, name: Option<Symbol>, module: &'a ast::Module<'a>, is_library: bool) -> UnitId {
        let uses = Vec::new();
        self.units.push(UnitState {
            name,
            module,
            exports: None,
            uses,
            is_library,
            initialization: &[],
            finalization: &[],
        });
        UnitId(self.units.len() - 1)
    }

    /// Checks `system`, which holds the predeclared names too. The standard sees only its own part of it.
    fn system_unit(&mut self, main: &ast::Module) {
        let module = self.reader.library(SYSTEM.name, SYSTEM.text);
        let name = self.reader.names.intern(SYSTEM.name);
        let system = self.add_unit(Some(name), module, true);
        self.dialect = module.dialect;
        self.scopes.open(EVERYWHERE);
        self.predeclare(main.dialect);
        let mut exports: Vec<_> = self.scopes.innermost_bindings().collect();
        self.scopes.open(EVERYWHERE);
        if let ast::ModuleKind::Unit(unit) = &module.kind {
            self.declarations(unit.interface.declarations);
        }
        exports.extend(self.scopes.innermost_bindings());
        if main.dialect.is_standard {
            exports
                .retain(|binding| super::standard::is_required(self.reader.names.spelling(binding.symbol)));
        }
        self.units[system.0].exports = Some(exports);
    }

    /// Finds the units of a `uses` clause, and checks the interfaces of those that are new.
    fn use_units(&mut self, user: UnitId, uses: &'a [ast::UsedUnit<'a>], depth: usize) {
        for used in uses {
            let Some(unit) = self.find_unit(used, depth) else { continue };
            if self.units[user.0].uses.contains(&unit) {
                self.report(Mistake::new(
                    used.name.span,
                    CompileError::DuplicateName(self.quoted(used.name.span)),
                ));
            } else if unit != UnitId::SYSTEM {
                self.units[user.0].uses.push(unit);
            }
        }
    }

    fn find_unit(&mut self, used: &ast::UsedUnit<'a>, depth: usize) -> Option<UnitId> {
        let ast::Name { symbol, span } = used.name;
        let (name, quoted) = (self.reader.names.spelling(symbol), self.quoted(span));
        let error = if let Some(known) = self.units.iter().position(|unit| unit.name == Some(symbol)) {
            if self.units[known].exports.is_some() {
                return Some(UnitId(known));
            }
            RuleError::CircularUnit(quoted)
        } else if depth >= MAX_UNIT_DEPTH {
            RuleError::UnitsTooDeep(MAX_UNIT_DEPTH)
        } else if let Some(found) = library::library_unit(name) {
            let module = self.reader.library(found.name, found.text);
            return self.load_unit(used.name, module, true, depth);
        } else if let Some(module) = self.reader.unit(used) {
            return self.load_unit(used.name, module, false, depth);
        } else if library::is_idle_unit(name) {
            return None;
        } else if library::is_foreign_unit(name) {
            RuleError::ForeignUnit(quoted)
        } else {
            RuleError::UnitNotFound(quoted)
        };
        let help = if matches!(error, RuleError::CircularUnit(_)) {
            RuleHelp::UseInImplementation
        } else {
            RuleHelp::Units
        };
        self.error_with_help(span, error, help);
        self.lacks_unit = true;
        None
    }

    fn load_unit(
        &mut self,
        name: ast::Name,
        module: &'a ast::Module<'a>,
        is_library: bool,
        depth: usize,
    ) -> Option<UnitId> {
        let ast::ModuleKind::Unit(unit) = &module.kind else {
            self.error(name.span, RuleError::NotAUnit(self.quoted(name.span)));
            self.lacks_unit = true;
            return None;
        };
        let id = self.add_unit(Some(name.symbol), module, is_library);
        self.interface(id, unit, depth + 1);
        Some(id)
    }

    /// Starts afresh with the scopes that a unit sees, and opens its own.
    fn enter_unit(&mut self, unit: UnitId) {
        self.scopes.close_all();
        self.scopes.unit = unit;
        self.dialect = self.units[unit.0].module.dialect;
        let seen: Vec<_> =
            std::iter::once(UnitId::SYSTEM).chain(self.units[unit.0].uses.iter().copied()).collect();
        for &used in &seen {
            self.scopes.open(EVERYWHERE);
            self.units[used.0].exports.iter().flatten().for_each(|&binding| self.scopes.bind(binding));
            if used == UnitId::SYSTEM {
                self.predeclare_integer();
            }
        }
        self.scopes.open(EVERYWHERE);
        if !self.is_standard() {
            for named in seen.into_iter().chain([unit]) {
                let state = &self.units[named.0];
                let span = state.module.name.map_or(Span::default(), |name| name.span);
                // A program may be named after a routine that it calls, such as `random`.
                let symbol = state.name.filter(|&symbol| named != unit || self.scopes.find(symbol).is_none());
                if let Some(symbol) = symbol {
                    self.scopes.bind(Binding {
                        symbol,
                        entity: Entity::Unit(named),
                        span,
                        unit: UnitId(usize::MAX),
                    });
                }
            }
        }
        self.scopes.open(EVERYWHERE);
    }

    fn interface(&mut self, id: UnitId, unit: &'a ast::Unit<'a>, depth: usize) {
        self.use_units(id, unit.interface.uses, depth);
        self.enter_unit(id);
        if let (Some(name), true) = (self.units[id.0].name, self.units[id.0].is_library) {
            self.predeclare_routines(self.reader.names.spelling(name));
        }
        self.declarations(unit.interface.declarations);
        self.units[id.0].exports = Some(self.scopes.innermost_bindings().collect());
    }

    fn implementation(&mut self, id: UnitId, unit: &'a ast::Unit<'a>) {
        self.use_units(id, unit.implementation.uses, 0);
        self.enter_unit(id);
        self.units[id.0].exports.iter().flatten().for_each(|&binding| self.scopes.bind(binding));
        self.declarations(unit.implementation.declarations);
        self.units[id.0].initialization = self.statement_part(unit.initialization);
        self.units[id.0].finalization = self.statement_part(unit.finalization);
        self.end_block();
    }

    fn main_block(&mut self, id: UnitId, program: &'a ast::Program<'a>) -> &'a [Statement<'a>] {
        self.enter_unit(id);
        let others = self.heading_parameters(program.parameters);
        self.declarations(program.block.declarations);
        others.into_iter().for_each(|name| self.heading_file(name));
        let statements = self.statement_part(program.block.statements);
        self.end_block();
        statements
    }

    /// Declares `input` and `output` as the standard's heading does, and gives the other names.
    fn heading_parameters(&mut self, names: &[ast::Name]) -> Vec<ast::Name> {
        let (mut others, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());
        for &name in names {
            let file = match self.reader.names.spelling(name.symbol) {
                "input" => Some(VariableId::INPUT),
                "output" => Some(VariableId::OUTPUT),
                _ => None,
            };
            let is_repeated = !seen.insert(name.symbol);
            match file {
                _ if is_repeated && self.is_standard() => {
                    self.breaks(name.span, StandardRule::RepeatedInHeading(self.quoted(name.span)));
                }
                Some(file) if self.is_standard() => {
                    self.has_standard_file[file.index()] = true;
                    self.declare(name, Entity::Variable(file));
                }
                None if self.dialect.is_iso() && !is_repeated => others.push(name),
                _ => {}
            }
        }
        others
    }

    fn heading_file(&mut self, name: ast::Name) {
        let own = self.scopes.find(name.symbol).filter(|&id| self.scopes.is_in_innermost_scope(id));
        match own.map(|id| self.scopes[id]) {
            Some(Binding { entity: Entity::Variable(variable), span, .. }) => {
                self.outline_use(name.span, span);
                if self.types().is_file(self.program[variable].ty) {
                    self.program.heading_files.push(variable);
                }
            }
            _ if self.is_standard() => {
                self.breaks(name.span, StandardRule::HeadingNeedsVariable(self.quoted(name.span)))
            }
            _ => {}
        }
    }

    /// Each unit comes after those that it uses, as far as they form no circle.
    fn initialization_order(&self, main: UnitId) -> Vec<UnitId> {
        let (mut order, mut is_seen, mut path) = (Vec::new(), vec![false; self.units.len()], vec![(main, 0)]);
        is_seen[main.0] = true;
        while let Some((unit, next)) = path.pop() {
            let Some(&used) = self.units[unit.0].uses.get(next) else {
                order.push(unit);
                continue;
            };
            path.push((unit, next + 1));
            if !std::mem::replace(&mut is_seen[used.0], true) {
                path.push((used, 0));
            }
        }
        order
    }

    /// Whether the current unit sees the library unit of this name.
    pub(super) fn uses_unit(&self, name: &str) -> bool {
        let is_named = |unit: &UnitId| {
            self.units[unit.0].name.is_some_and(|own| self.reader.names.spelling(own) == name)
        };
        is_named(&UnitId::SYSTEM) || self.units[self.scopes.unit.0].uses.iter().any(is_named)
    }
}
