//! Procedures and functions: their headings, overloads, forward declarations and bodies.

use super::parameters::Formals;
use crate::compile::pascal::check::Checker;
use crate::compile::pascal::check::explain::mistake;
use crate::compile::pascal::check::scopes::Entity;
use crate::compile::pascal::tree::{Body, Routine, RoutineId, VariableKind};
use crate::compile::pascal::types::{Signature, TypeId};
use crate::messages::compile::{CompileError, Help};
use crate::messages::pascal::rules::{RuleError, RuleHelp, StandardRule};
use crate::source::{Mistake, Span};
use crate::syntax::Symbol;
use crate::syntax::pascal::ast;

/// The most routines of one name in one scope, so that choosing among them stays quick.
const MAX_OVERLOADS: usize = 256;

/// What the tree does not keep about a routine.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Heading<'a> {
    /// The main program has none.
    pub symbol: Option<Symbol>,
    /// Whether the routines of the same name in outer scopes stay visible.
    pub is_overload: bool,
    parameter_names: &'a [ast::Name],
}

impl<'a> Checker<'a, '_> {
    pub(crate) fn signature_of(&self, routine: RoutineId) -> Signature<'a> {
        self.types()[self.program[routine].signature]
    }

    pub(super) fn routine_declaration(&mut self, source: &'a ast::Routine<'a>) {
        let namesakes = self.namesakes(source.name.symbol);
        let routine = match self.identified(source, &namesakes) {
            Some(earlier) => earlier,
            None => {
                let formals = self.formal_parameters(&source.signature, source.span);
                match self.completed(source, &formals, &namesakes) {
                    Some(earlier) => earlier,
                    None => self.new_routine(source, formals, &namesakes),
                }
            }
        };
        if self.program[routine].span != source.name.span {
            self.outline_use(source.name.span, self.program[routine].span);
        }
        if let ast::RoutineBody::Block(block) = &source.body {
            self.routine_body(routine, block, source.span);
        }
    }

    /// The routines of a name that the innermost scope has.
    fn namesakes(&self, symbol: Symbol) -> Vec<RoutineId> {
        let own = self
            .scopes
            .outwards(self.scopes.find(symbol))
            .take_while(|&id| self.scopes.is_in_innermost_scope(id));
        own.filter_map(|id| {
            if let Entity::Routine(routine) = self.scopes[id].entity { Some(routine) } else { None }
        })
        .collect()
    }

    fn awaits_body(&self, routine: RoutineId, source: &ast::Routine) -> bool {
        matches!((self.program[routine].body, source.body), (Body::Pending, ast::RoutineBody::Block(_)))
            && source.signature.is_function == (self.signature_of(routine).result != TypeId::NOTHING)
    }

    /// The routine whose body this is, if the heading has nothing but its name.
    fn identified(&mut self, source: &ast::Routine, namesakes: &[RoutineId]) -> Option<RoutineId> {
        let &[earlier] = namesakes else { return None };
        if !self.dialect.has_short_bodies || !self.awaits_body(earlier, source) {
            return None;
        }
        if self.is_standard() && (source.signature.parameters.is_some() || source.signature.result.is_some())
        {
            self.breaks(source.name.span, StandardRule::HeadingRepeated(self.quoted(source.name.span)));
            return Some(earlier);
        }
        if source.signature.parameters.is_none() && !source.is_overload { Some(earlier) } else { None }
    }

    /// The routine whose body this is, if the heading repeats an earlier one.
    fn completed(
        &mut self,
        source: &ast::Routine<'a>,
        formals: &Formals<'a>,
        namesakes: &[RoutineId],
    ) -> Option<RoutineId> {
        let waiting = namesakes.iter().copied().filter(|&earlier| self.awaits_body(earlier, source));
        let earlier = waiting
            .into_iter()
            .find(|&earlier| self.overloads_clash(self.signature_of(earlier), formals.signature))?;
        let names = self.headings[earlier.index()].parameter_names;
        let same_names =
            names.iter().zip(&formals.names).all(|(first, second)| first.symbol == second.name.symbol);
        if !same_names || !self.are_congruent(self.signature_of(earlier), formals.signature) {
            let error = RuleError::HeadingDiffers(self.quoted(source.name.span));
            self.report_about(mistake(source.name.span, error), self.program[earlier].span);
            // The body is checked against its own heading.
            self.program[earlier].body = Body::External("");
            return Some(self.add_routine(source, formals));
        }
        for (first, second) in names.iter().zip(&formals.names) {
            self.outline_use(second.name.span, first.span);
        }
        Some(earlier)
    }

    fn new_routine(
        &mut self,
        source: &ast::Routine<'a>,
        formals: Formals<'a>,
        namesakes: &[RoutineId],
    ) -> RoutineId {
        let name = source.name;
        if source.signature.is_function && source.signature.result.is_none() {
            self.error(name.span, RuleError::ResultTypeNeeded(self.quoted(name.span)));
        }
        let routine = self.add_routine(source, &formals);
        let Some(&latest) = namesakes.first() else {
            self.declare(name, Entity::Routine(routine));
            return routine;
        };
        let is_library = matches!(source.body, ast::RoutineBody::External(_));
        let clash = namesakes
            .iter()
            .find(|&&other| !is_library && self.overloads_clash(self.signature_of(other), formals.signature));
        let duplicate = CompileError::DuplicateName(self.quoted(name.span));
        if let Some(&other) = clash.or(namesakes.first().filter(|_| self.is_standard())) {
            self.duplicate(duplicate, name.span, self.program[other].span);
        } else if namesakes.len() >= MAX_OVERLOADS {
            self.error(name.span, RuleError::TooManyOverloads(MAX_OVERLOADS));
        } else {
            if self.dialect.needs_overload
                && !source.is_overload
                && !self.headings[latest.index()].is_overload
            {
                let help = Help::from(RuleHelp::SayOverload);
                self.report_about(Mistake::new(name.span, duplicate).help(help), self.program[latest].span);
            }
            self.bind(name, Entity::Routine(routine));
        }
        routine
    }

    fn add_routine(&mut self, source: &ast::Routine<'a>, formals: &Formals<'a>) -> RoutineId {
        let (id, span, name) =
            (RoutineId::at(self.program.routines.len()), source.name.span, self.text(source.name.span));
        let mut routine = Routine {
            name,
            span,
            signature: self.program.types.add_signature(formals.signature),
            parent: self.routine,
            level: self.program[self.routine].level + 1,
            parameters: &[],
            result: None,
            locals: Vec::new(),
            body: Body::Pending,
            is_used: false,
        };
        let mut heading = Heading {
            symbol: Some(source.name.symbol),
            is_overload: source.is_overload,
            parameter_names: &[],
        };
        if let ast::RoutineBody::External(mnemonic) = source.body {
            routine.body = Body::External(mnemonic);
        } else {
            let outer = std::mem::replace(&mut self.routine, id);
            let variables =
                formals.signature.parameters.iter().zip(&formals.names).map(|(parameter, formal)| {
                    let kind = VariableKind::Parameter(parameter.mode);
                    let variable = formal.bound.unwrap_or_else(|| {
                        self.add_variable(parameter.name, parameter.span, parameter.ty, kind)
                    });
                    self.program[variable].owner = id;
                    self.variable_states[variable.index()].access = formal.access;
                    variable
                });
            let variables: Vec<_> = variables.collect();
            routine.parameters = self.arena.alloc_slice_copy(&variables);
            if formals.signature.result != TypeId::NOTHING {
                routine.result =
                    Some(self.add_variable(name, span, formals.signature.result, VariableKind::Result));
            }
            heading.parameter_names =
                self.arena.alloc_slice_fill_iter(formals.names.iter().map(|formal| formal.name));
            self.routine = outer;
        }
        self.program.routines.push(routine);
        self.headings.push(heading);
        id
    }

    fn routine_body(&mut self, routine: RoutineId, block: &'a ast::Block<'a>, whole: Span) {
        let outer = std::mem::replace(&mut self.routine, routine);
        self.program[routine].body = Body::Statements { begin: block.begin, statements: &[], end: block.end };
        // The heading is no part of the block's region.
        let end_of_heading =
            Some(self.scopes.end_of_uses()).filter(|end| (whole.start..whole.end).contains(end));
        self.scopes.open(Span { start: end_of_heading.unwrap_or(whole.start), end: whole.end });
        let Routine { parameters, result, span, .. } = self.program[routine];
        for (&name, &variable) in self.headings[routine.index()].parameter_names.iter().zip(parameters) {
            self.bind(name, Entity::Variable(variable));
        }
        if let (Some(result), true) = (result, self.dialect.has_result) {
            let symbol = self.reader.names.intern("result");
            if !self.scopes.find(symbol).is_some_and(|id| self.scopes.is_in_innermost_scope(id)) {
                self.bind(ast::Name { symbol, span: Span::default() }, Entity::Variable(result));
            }
        }
        self.declarations(block.declarations);
        if result.is_some() && self.dialect.has_result_by_name() {
            self.forbid_hiding_result(routine);
        }
        let statements = self.statement_part(block.statements);
        self.program[routine].body = Body::Statements { begin: block.begin, statements, end: block.end };
        if self.is_standard() && result.is_some_and(|result| !self.program[result].is_changed) {
            self.breaks(span, StandardRule::ResultNeverAssigned(self.quoted(span)));
        }
        self.end_block();
        self.scopes.close();
        self.routine = outer;
    }

    fn forbid_hiding_result(&mut self, function: RoutineId) {
        let own = self.headings[function.index()].symbol.and_then(|symbol| self.scopes.find(symbol));
        if let Some(id) = own
            && self.scopes.is_in_innermost_scope(id)
            && !matches!(self.scopes[id].entity, Entity::Routine(_))
            && self.scopes[id].span != Span::default()
        {
            let span = self.scopes[id].span;
            self.duplicate(CompileError::DuplicateName(self.quoted(span)), span, self.program[function].span);
        }
    }
}
