//! Lists of formal parameters.

use crate::compile::pascal::check::scopes::Entity;
use crate::compile::pascal::check::{Access, Checker};
use crate::compile::pascal::tree::{VariableId, VariableKind};
use crate::compile::pascal::types::{Parameter, ParameterMode, Signature, TypeId, TypeKind};
use crate::messages::pascal::rules::{RuleError, RuleHelp, StandardRule, Unsupported};
use crate::source::Span;
use crate::syntax::pascal::ast;

/// The parameters and result of a heading.
pub(super) struct Formals<'a> {
    pub signature: Signature<'a>,
    /// One for each parameter of the signature.
    pub names: Vec<FormalName>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct FormalName {
    pub name: ast::Name,
    pub access: Access,
    /// A conformant array's bound has its variable from the start, since the array's type refers to it.
    pub bound: Option<VariableId>,
}

type FormalList<'a> = Vec<(Parameter<'a>, FormalName)>;

impl<'a> Checker<'a, '_> {
    pub(super) fn formal_parameters(&mut self, source: &'a ast::Signature<'a>, span: Span) -> Formals<'a> {
        let (groups, mut list) = (source.parameters.unwrap_or_default(), FormalList::new());
        let first = groups.first().and_then(|group| group.names.first()).map_or(span, |name| name.span);
        self.scopes.open(Span { start: first.start, end: span.end });
        groups.iter().for_each(|group| self.parameter_group(group, &mut list));
        self.scopes.close();
        let result = match source.result {
            Some(result) => self.result_type(result),
            None if source.is_function => TypeId::ERROR,
            None => TypeId::NOTHING,
        };
        let parameters = self.arena.alloc_slice_fill_iter(list.iter().map(|formal| formal.0));
        Formals {
            signature: Signature { parameters, result },
            names: list.into_iter().map(|formal| formal.1).collect(),
        }
    }

    fn result_type(&mut self, source: &'a ast::Type<'a>) -> TypeId {
        let ty = self.type_denoter(source);
        let is_simple = matches!(
            self.kind(ty),
            TypeKind::Error | TypeKind::Ordinal(_) | TypeKind::Real(_) | TypeKind::Pointer { .. }
        );
        if self.is_standard() && !is_simple {
            self.breaks(source.span, StandardRule::ResultType(self.described(ty)));
        } else if self.types().is_file(ty) {
            self.error(source.span, RuleError::FileCopied);
        }
        ty
    }

    fn parameter_group(&mut self, group: &'a ast::ParameterGroup<'a>, list: &mut FormalList<'a>) {
        let Some(first) = group.names.first() else { return };
        let ty = match group.ty {
            Some(source) => self.parameter_type(source, list),
            None => self.unsupported(first.span, Unsupported::UntypedParameters).ty,
        };
        let mode = match group.passing {
            ast::Passing::Const if self.types().is_file(ty) => ParameterMode::Var,
            ast::Passing::Value => ParameterMode::Value,
            ast::Passing::Const => ParameterMode::Const,
            ast::Passing::Var => ParameterMode::Var,
            ast::Passing::Out => ParameterMode::Out,
        };
        if mode == ParameterMode::Value && !self.is_copyable(ty) {
            self.error_with_help(first.span, RuleError::FileCopied, RuleHelp::PassFileAsVar);
        }
        let default = group.default.map(|value| &*self.arena.alloc(self.initial_scalar(value, ty)));
        if default.is_none() && list.last().is_some_and(|last| last.0.default.is_some()) {
            self.error(first.span, RuleError::DefaultNeeded(self.quoted(first.span)));
        } else if let (Some(value), true) = (group.default, mode.needs_variable()) {
            self.error(value.span, RuleError::DefaultOfReference);
        }
        let access = match group.ty.map(|ty| ty.kind) {
            Some(ast::TypeKind::Routine { .. }) => Access::Value,
            _ if mode == ParameterMode::Const => Access::ReadOnly,
            _ => Access::Writable,
        };
        for (index, &name) in group.names.iter().enumerate() {
            let parameter =
                Parameter { mode, continues_group: index > 0, default, ..self.value_parameter(name, ty) };
            list.push((parameter, FormalName { name, access, bound: None }));
        }
    }

    fn value_parameter(&mut self, name: ast::Name, ty: TypeId) -> Parameter<'a> {
        self.declare(name, Entity::Parameter);
        let (name, span, mode) = (self.text(name.span), name.span, ParameterMode::Value);
        Parameter { name, span, mode, ty, continues_group: false, is_bound: false, default: None }
    }

    /// The type of a parameter. The bounds of a conformant array join the list.
    fn parameter_type(&mut self, source: &'a ast::Type<'a>, list: &mut FormalList<'a>) -> TypeId {
        let ast::TypeKind::ConformantArray { bounds, element } = source.kind else {
            return self.type_denoter(source);
        };
        let mut dimensions = Vec::new();
        for dimension in bounds {
            let declared = self.named_type(None, dimension.ty);
            let index = self.ordinal_type(declared, dimension.ty.span).map_or(TypeId::ERROR, |_| declared);
            let [low, high] = [dimension.low, dimension.high].map(|name| {
                let parameter = Parameter { is_bound: true, ..self.value_parameter(name, index) };
                let variable = self.add_variable(
                    parameter.name,
                    name.span,
                    index,
                    VariableKind::Parameter(parameter.mode),
                );
                list.push((parameter, FormalName { name, access: Access::Value, bound: Some(variable) }));
                variable
            });
            dimensions.push((index, low, high));
        }
        let mut element = self.parameter_type(element, list);
        for (index, low, high) in dimensions.into_iter().rev() {
            if index == TypeId::ERROR || element == TypeId::ERROR {
                return TypeId::ERROR;
            }
            let kind = TypeKind::ConformantArray { index, low, high, element, packed: source.is_packed };
            element = self.add_type(kind, source.span);
        }
        element
    }
}
