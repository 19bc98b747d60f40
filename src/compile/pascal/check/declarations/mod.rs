//! Declares labels, constants and variables, and looks names up.

mod initial_values;
mod parameters;
mod records;
mod routines;
mod type_definitions;

pub(super) use routines::Heading;
pub(super) use type_definitions::ForwardPointer;

use super::explain::mistake;
use super::scopes::{Binding, BindingId, Entity};
use super::{Access, Checker};
use crate::compile::pascal::tree::{Body, VariableKind};
use crate::messages::compile::{CompileError, Label};
use crate::messages::pascal::rules::{NameKind, RuleError, StandardRule};
use crate::source::Span;
use crate::syntax::pascal::{Switches, ast};

impl<'a> Checker<'a, '_> {
    pub(super) fn declarations(&mut self, declarations: &'a [ast::Declaration<'a>]) {
        for declaration in declarations {
            match *declaration {
                ast::Declaration::Labels(names) => names.iter().for_each(|&name| self.declare_label(name)),
                ast::Declaration::Constants(all) => all.iter().for_each(|one| self.constant_declaration(one)),
                ast::Declaration::Types(section) => self.type_section(section),
                ast::Declaration::Variables(all) => all.iter().for_each(|one| self.variable_declaration(one)),
                ast::Declaration::Routine(routine) => self.routine_declaration(routine),
            }
        }
    }

    /// Reports what the innermost block has declared and never defined.
    pub(super) fn end_block(&mut self) {
        let bindings: Vec<_> = self.scopes.innermost_bindings().collect();
        for binding in bindings {
            match binding.entity {
                Entity::Routine(routine) if matches!(self.program[routine].body, Body::Pending) => {
                    self.error(binding.span, RuleError::NoBody(self.quoted(binding.span)));
                }
                Entity::Label(label) => self.check_jumps_to(label),
                _ => {}
            }
        }
    }

    /// Declares a name in the innermost scope, unless that has it already.
    pub(super) fn declare(&mut self, name: ast::Name, entity: Entity<'a>) {
        if let Some(earlier) = self.scopes.find(name.symbol)
            && self.scopes.is_in_innermost_scope(earlier)
        {
            let message = CompileError::DuplicateName(self.quoted(name.span));
            return self.duplicate(message, name.span, self.scopes[earlier].span);
        }
        self.forbid_use_since(name, self.scopes.region().start);
        self.bind(name, entity);
    }

    fn bind(&mut self, name: ast::Name, entity: Entity<'a>) {
        self.scopes.bind(Binding { symbol: name.symbol, entity, span: name.span, unit: self.scopes.unit });
        if !matches!(entity, Entity::Parameter) {
            self.outline_declaration(name.symbol, name.span, entity);
        }
    }

    /// In the standard a declaration holds for its whole region, so the name cannot have had another meaning there.
    fn forbid_use_since(&mut self, name: ast::Name, start: u32) {
        if self.is_standard()
            && let Some(used) = self.scopes.use_since(name.symbol, start)
        {
            self.used_before_definition(used, name.span);
        }
    }

    fn used_before_definition(&mut self, used: Span, definition: Span) {
        let rule = StandardRule::UsedBeforeDefinition(self.quoted(used));
        self.report(mistake(used, RuleError::Standard(rule)).related(definition, Label::DeclaredHere));
    }

    /// Finds a name and notes its use, or reports that it is not declared.
    #[inline]
    pub(super) fn look_up(&mut self, name: ast::Name, needed: NameKind) -> Option<BindingId> {
        self.note_found(self.scopes.find(name.symbol), name, needed)
    }

    #[inline]
    pub(super) fn note_found(
        &mut self,
        found: Option<BindingId>,
        name: ast::Name,
        needed: NameKind,
    ) -> Option<BindingId> {
        match found {
            Some(id) => {
                self.scopes.note_use(id, name.span);
                self.outline_use(name.span, self.scopes[id].span);
            }
            None => self.undeclared(name, needed),
        }
        found
    }

    fn constant_declaration(&mut self, declaration: &'a ast::ConstantDeclaration<'a>) {
        let ast::ConstantDeclaration { name, ty, value } = declaration;
        let Some(ty) = ty else {
            let value = self.constant_expression(value);
            return self.declare(*name, Entity::Constant(self.arena.alloc(value)));
        };
        let ty = self.type_denoter(ty);
        let variable =
            self.add_local(self.text(name.span), name.span, ty, VariableKind::TypedConstant(self.routine));
        self.program[variable].initial = Some(self.arena.alloc(self.initial_value(value, ty)));
        if !value.switches.has(Switches::WRITABLE_CONSTANTS) {
            self.variable_states[variable.index()].access = Access::ReadOnly;
        }
        self.declare(*name, Entity::Variable(variable));
    }

    fn variable_declaration(&mut self, declaration: &'a ast::VariableDeclaration<'a>) {
        let ty = self.type_denoter(&declaration.ty);
        let initial = declaration.value.map(|value| &*self.arena.alloc(self.initial_value(value, ty)));
        for &name in declaration.names {
            let variable = self.add_local(self.text(name.span), name.span, ty, VariableKind::Declared);
            self.program[variable].initial = initial;
            self.declare(name, Entity::Variable(variable));
        }
    }
}
