//! Names, and what follows them: fields, indexes, `^` and arguments.

use crate::compile::pascal::check::scopes::{BindingId, Entity, UnitId};
use crate::compile::pascal::check::standard::StandardRoutine;
use crate::compile::pascal::check::{Checker, erroneous};
use crate::compile::pascal::tree::{Constant, Expr, ExprKind, RoutineId, VariableId};
use crate::compile::pascal::types::{FieldId, OrdinalClass, TypeId, TypeKind};
use crate::language::PascalMode;
use crate::messages::compile::{CompileError, Help};
use crate::messages::pascal::rules::{NameKind, Needs, RuleError, RuleHelp, StandardRule, Unsupported};
use crate::source::{Mistake, Span, quoted};
use crate::syntax::Symbol;
use crate::syntax::pascal::ast::{self, ExpressionKind};

/// What a designator stands for, before it is known what is done with it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Meaning<'a> {
    Value(Expr<'a>),
    Type(TypeId),
    /// A routine, and the overloads that it hides.
    Routines(BindingId),
    Standard(StandardRoutine),
    Unit(UnitId),
}

/// Where a designator stands. It decides whether a function's own name is its result or a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Value,
    /// Before `:=`.
    Target,
    /// Before arguments, after `@`, or as a statement.
    Callee,
}

impl<'a> Checker<'a, '_> {
    pub(crate) fn meaning(&mut self, source: &'a ast::Expression<'a>, role: Role) -> Meaning<'a> {
        let (span, base_role) =
            (source.span, if role == Role::Target && !self.is_standard() { role } else { Role::Value });
        Meaning::Value(match source.kind {
            ExpressionKind::Name(symbol) => return self.name(ast::Name { symbol, span }, role),
            ExpressionKind::StringType => return Meaning::Type(self.string_type()),
            ExpressionKind::Field { base, field } => match self.meaning(base, base_role) {
                Meaning::Unit(unit) => {
                    let found = self.scopes.find_in_unit(unit, field.symbol);
                    let found = self.note_found(found, field, NameKind::Value);
                    return found
                        .map_or(Meaning::Value(erroneous(span)), |id| self.bound_meaning(id, span, role));
                }
                Meaning::Type(_) if !self.is_standard() => {
                    self.unsupported(field.span, Unsupported::TypeHelpers)
                }
                meaning => {
                    let record = self.selected_base(meaning, base);
                    self.field(record, field, span)
                }
            },
            ExpressionKind::Index { base, index } => {
                let meaning = self.meaning(base, base_role);
                let operands = [self.selected_base(meaning, base), self.expression(index)];
                self.index(operands, span)
            }
            ExpressionKind::Dereference(base) => {
                let meaning = self.meaning(base, base_role);
                let pointer = self.selected_base(meaning, base);
                self.dereference(pointer, span)
            }
            ExpressionKind::Call { callee, arguments } => self.call(callee, arguments, span),
            _ => self.uncalled_expression(source),
        })
    }

    /// The value of a designator. A routine's name is a call of it.
    #[inline]
    pub(crate) fn designated_value(&mut self, source: &'a ast::Expression<'a>, role: Role) -> Expr<'a> {
        match self.meaning(source, role) {
            Meaning::Value(value) if value.ty != TypeId::NOTHING => value,
            meaning => self.value_of(meaning, source),
        }
    }

    pub(crate) fn value_of(&mut self, meaning: Meaning<'a>, source: &'a ast::Expression<'a>) -> Expr<'a> {
        let span = source.span;
        let value = match meaning {
            Meaning::Value(value) => value,
            Meaning::Routines(first) => self.call_of_routines(first, &[], span, span),
            Meaning::Standard(routine) => self.standard_function(routine, &[], span, span),
            Meaning::Type(_) | Meaning::Unit(_) => {
                let found = if matches!(meaning, Meaning::Type(_)) { NameKind::Type } else { NameKind::Unit };
                self.error(
                    span,
                    RuleError::WrongKindOfName { name: self.quoted(span), found, needed: NameKind::Value },
                )
            }
        };
        if value.ty != TypeId::NOTHING {
            return value;
        }
        let name = if let ExpressionKind::Call { callee, .. } = source.kind { callee.span } else { span };
        self.error(name, RuleError::NoValue(self.quoted(name)))
    }

    /// What a field, an index or a `^` applies to. The standard allows only variables there.
    fn selected_base(&mut self, meaning: Meaning<'a>, source: &'a ast::Expression<'a>) -> Expr<'a> {
        let base = self.value_of(meaning, source);
        if self.is_standard() && base.ty != TypeId::ERROR && !self.is_variable_access(&base, source) {
            self.breaks(source.span, StandardRule::SelectsFromValue(self.quoted(source.span)));
            return erroneous(source.span);
        }
        base
    }

    #[inline]
    fn name(&mut self, name: ast::Name, role: Role) -> Meaning<'a> {
        for depth in (0..self.open_records.len()).rev() {
            let record = self.open_records[depth];
            if let Some(field) = self.find_field(record.ty, name) {
                return Meaning::Value(self.field_node(record, field, name.span));
            }
        }
        match self.look_up(name, if role == Role::Callee { NameKind::Procedure } else { NameKind::Value }) {
            Some(id) => self.bound_meaning(id, name.span, role),
            None => Meaning::Value(erroneous(name.span)),
        }
    }

    #[inline]
    fn bound_meaning(&mut self, id: BindingId, span: Span, role: Role) -> Meaning<'a> {
        match self.scopes[id].entity {
            Entity::Variable(variable) => Meaning::Value(self.variable(variable, span)),
            Entity::Constant(value) => Meaning::Value(Expr { span, ..*value }),
            Entity::Type(ty) => Meaning::Type(ty),
            Entity::Routine(routine) => match self.result_named(self.scopes[id].symbol, routine, role) {
                Some(result) => Meaning::Value(self.variable(result, span)),
                None => Meaning::Routines(id),
            },
            Entity::Standard(routine) => Meaning::Standard(routine),
            Entity::Unit(unit) => Meaning::Unit(unit),
            Entity::Label(_) | Entity::Parameter => {
                Meaning::Value(self.wrong_kind(span, self.scopes[id], NameKind::Value))
            }
        }
    }

    /// The result that a function's name stands for here, if it does.
    fn result_named(&self, symbol: Symbol, found: RoutineId, role: Role) -> Option<VariableId> {
        if role == Role::Callee {
            return None;
        }
        let around =
            |&routine: &RoutineId| Some(self.program[routine].parent).filter(|_| routine != RoutineId::MAIN);
        // The function may be an overload of the one that was found.
        let is_named = |&routine: &RoutineId| {
            self.headings[routine.index()].symbol == Some(symbol)
                && self.program[routine].parent == self.program[found].parent
        };
        let function = std::iter::successors(Some(self.routine), around).find(is_named)?;
        let cannot_be_call = !self.dialect.is_iso()
            && self.signature_of(function).parameters.first().is_some_and(|first| first.default.is_none());
        if role == Role::Target || self.dialect.has_result_by_name() || cannot_be_call {
            self.program[function].result
        } else {
            None
        }
    }

    #[inline]
    pub(crate) fn variable(&mut self, variable: VariableId, span: Span) -> Expr<'a> {
        let ty = self.program[variable].ty;
        if self.program[variable].owner != self.routine {
            self.program[variable].is_captured = true;
            let mut dimension = ty;
            while let TypeKind::ConformantArray { low, high, element, .. } = *self.types().kind(dimension) {
                self.program[low].is_captured = true;
                self.program[high].is_captured = true;
                dimension = element;
            }
        }
        Expr::new(ExprKind::Variable(variable), ty, span)
    }

    fn field_node(&self, record: Expr<'a>, field: FieldId, span: Span) -> Expr<'a> {
        Expr::new(ExprKind::Field { field, record: self.arena.alloc(record) }, self.types()[field].ty, span)
    }

    fn field(&mut self, record: Expr<'a>, name: ast::Name, span: Span) -> Expr<'a> {
        let record = self.followed_if_delphi(record);
        self.outline_record(name.span, record.ty);
        match (self.find_field(record.ty, name), self.kind(record.ty)) {
            (Some(field), _) => self.field_node(record, field, span),
            (None, TypeKind::Error) => erroneous(span),
            (None, TypeKind::Record { .. }) => self.unknown_field(record.ty, name.span),
            _ if self.uses_unit("sysutils")
                && (self.is_number(record.ty) || self.types().is_string(record.ty)) =>
            {
                self.unsupported(name.span, Unsupported::TypeHelpers)
            }
            _ => self.bad_suffix(&record, ".", Needs::Record),
        }
    }

    /// Delphi follows a pointer to a record or an array without `^`.
    fn followed_if_delphi(&mut self, value: Expr<'a>) -> Expr<'a> {
        match *self.types().kind(value.ty) {
            TypeKind::Pointer { .. } if self.dialect.mode == PascalMode::Delphi => {
                self.dereference(value, value.span)
            }
            _ => value,
        }
    }

    #[cold]
    fn bad_suffix(&mut self, base: &Expr<'a>, suffix: &str, needed: Needs) -> Expr<'a> {
        let help = match (self.kind(base.ty), needed) {
            (TypeKind::Pointer { .. }, _) => Some(RuleHelp::FollowFirst(self.quoted(base.span))),
            (_, Needs::Record) if self.types().element(base.ty).is_some() => Some(RuleHelp::IndexFirst),
            (_, Needs::Pointer) if self.is_number(base.ty) => Some(RuleHelp::NoPowerOperator),
            _ => None,
        };
        let error = RuleError::Needs { subject: quoted(suffix), needed, found: self.type_of(base) };
        self.error_with_help(Span { start: base.span.end, end: base.span.end + 1 }, error, help)
    }

    pub(crate) fn index(&mut self, [whole, index]: [Expr<'a>; 2], span: Span) -> Expr<'a> {
        let whole = self.followed_if_delphi(whole);
        let (index_type, element) = match *self.types().kind(whole.ty) {
            TypeKind::Error => return erroneous(span),
            TypeKind::Array { index, element, .. } | TypeKind::ConformantArray { index, element, .. } => {
                (index, element)
            }
            TypeKind::DynamicArray { element } | TypeKind::OpenArray { element } => (TypeId::INT64, element),
            TypeKind::ShortString { .. } | TypeKind::LongString | TypeKind::StringConstant => {
                (TypeId::INT64, TypeId::CHAR)
            }
            TypeKind::Pointer { target } if !self.is_standard() && self.types().element(target).is_none() => {
                return self.unsupported(span, Unsupported::PointerArithmetic);
            }
            _ => return self.bad_suffix(&whole, "[", Needs::Array),
        };
        if self.class(index.ty) != self.class(index_type) {
            return self.bad_index(&index, index_type, element);
        }
        if let Some(position) = self.constant_ordinal(&index) {
            match (self.kind(whole.ty), self.ordinal(index_type), whole.kind) {
                (TypeKind::Array { .. }, Some(range), _)
                    if !range.contains(position) && self.checks_ranges() && !self.is_standard() =>
                {
                    return self.out_of_range(index.span, position, range);
                }
                (TypeKind::LongString, ..) if position == 0 => {
                    return self.error(index.span, RuleError::IndexZero);
                }
                (.., ExprKind::Constant(Constant::String(text))) => {
                    if let Some(&code) =
                        usize::try_from(position - 1).ok().and_then(|position| text.get(position))
                    {
                        return Expr::new(ExprKind::Ordinal(code.into()), TypeId::CHAR, span);
                    }
                }
                _ => {}
            }
        }
        // A huge `qword` must not pass for a negative index.
        let index = if index.ty == TypeId::QWORD {
            self.narrow(index, TypeId::INT64, index.span.start)
        } else {
            index
        };
        Expr::new(
            ExprKind::Index { at: whole.span.end, operands: self.arena.alloc([whole, index]) },
            element,
            span,
        )
    }

    #[cold]
    fn bad_index(&mut self, index: &Expr<'a>, index_type: TypeId, element: TypeId) -> Expr<'a> {
        if index.ty != TypeId::ERROR {
            let host = if self.class(index_type) == Some(OrdinalClass::Integer) {
                self.program.integer
            } else {
                self.host_type(index_type)
            };
            let message =
                CompileError::IndexType { needed: self.described(host), found: self.type_of(index) };
            let mistake = self.with_conversion(Mistake::new(index.span, message), index, index_type);
            self.report(mistake);
        }
        Expr { ty: element, ..self.hidden_variable(TypeId::ERROR, index.span) }
    }

    pub(crate) fn dereference(&mut self, base: Expr<'a>, span: Span) -> Expr<'a> {
        let at = span.end.saturating_sub(1);
        let component = match self.kind(base.ty) {
            TypeKind::Error => return erroneous(span),
            TypeKind::Pointer { target } => {
                return Expr::new(ExprKind::Follow { at, pointer: self.arena.alloc(base) }, target, span);
            }
            TypeKind::UntypedPointer => return self.unsupported(span, Unsupported::UntypedMemory),
            TypeKind::Text => TypeId::CHAR,
            TypeKind::File { component, .. } if component != TypeId::NOTHING => component,
            _ => return self.bad_suffix(&base, "^", Needs::Pointer),
        };
        if !self.program.iso_files {
            return self.error_with_help(span, RuleError::NoFileBuffers, Some(Help::USE_ISO_MODE));
        }
        self.note_change(&base);
        Expr::new(ExprKind::Buffer { at, file: self.arena.alloc(base) }, component, span)
    }
}
