//! Type sections, and every constructor of a type but `record`.

use crate::compile::pascal::check::Checker;
use crate::compile::pascal::check::scopes::Entity;
use crate::compile::pascal::tree::{Expr, ExprKind};
use crate::compile::pascal::types::{Ordinal, OrdinalClass, TypeId, TypeKind};
use crate::messages::compile::CompileError;
use crate::messages::pascal::rules::{NameKind, Needs, RuleError, RuleHelp, Unsupported};
use crate::source::{Mistake, Span};
use crate::syntax::pascal::Switches;
use crate::syntax::pascal::ast::{self, MAX_NESTING};

/// A pointer whose target is looked up when its type section ends.
pub(crate) struct ForwardPointer<'a> {
    pointer: TypeId,
    target: &'a ast::Type<'a>,
}

impl<'a> Checker<'a, '_> {
    pub(super) fn type_section(&mut self, section: &'a [ast::TypeDeclaration<'a>]) {
        self.forward_pointers = Some(Vec::new());
        for declaration in section {
            let first_new = self.types().count();
            let ty = self.type_denoter(&declaration.ty);
            if ty.index() >= first_new {
                self.program.types[ty].name = Some(self.text(declaration.name.span));
            }
            self.declare(declaration.name, Entity::Type(ty));
        }
        for ForwardPointer { pointer, target } in self.forward_pointers.take().unwrap_or_default() {
            self.program.types[pointer].kind = TypeKind::Pointer { target: self.type_denoter(target) };
        }
    }

    pub(crate) fn type_denoter(&mut self, source: &'a ast::Type<'a>) -> TypeId {
        let (span, packed) = (source.span, source.is_packed);
        self.switches = source.switches;
        let kind = match source.kind {
            ast::TypeKind::Error => None,
            ast::TypeKind::Named { unit, name } => return self.named_type(unit, name),
            ast::TypeKind::String(None) => return self.string_type(),
            ast::TypeKind::String(Some(capacity)) => self.short_string(capacity),
            ast::TypeKind::Enumeration(members) => return self.enumeration(members, span),
            ast::TypeKind::Subrange { low, high } => self.subrange(low, high),
            ast::TypeKind::Pointer(target) => return self.pointer_type(target, span),
            ast::TypeKind::Array { indexes, element } => return self.array_type(indexes, element, source),
            ast::TypeKind::DynamicArray(element) => {
                Some(TypeKind::DynamicArray { element: self.type_denoter(element) })
            }
            ast::TypeKind::OpenArray(element) => {
                Some(TypeKind::OpenArray { element: self.type_denoter(element) })
            }
            // A conformant array is only ever a parameter, whose list deals with it.
            ast::TypeKind::ArrayOfConst | ast::TypeKind::ConformantArray { .. } => {
                return self.unsupported(span, Unsupported::ArrayOfConst).ty;
            }
            ast::TypeKind::Record(fields) => return self.record_type(fields, source),
            ast::TypeKind::Set(element) => self.set_type(element, packed),
            ast::TypeKind::File(None) => return TypeId::UNTYPED_FILE,
            ast::TypeKind::File(Some(component)) => self.file_type(component, packed),
            ast::TypeKind::Routine { signature, .. } => {
                let signature = self.formal_parameters(signature, span).signature;
                Some(TypeKind::Procedure(self.program.types.add_signature(signature)))
            }
        };
        kind.map_or(TypeId::ERROR, |kind| self.add_type(kind, span))
    }

    pub(crate) fn add_type(&mut self, kind: TypeKind<'a>, span: Span) -> TypeId {
        let ty = self.program.types.add(kind, span);
        if usize::from(self.types()[ty].depth) > MAX_NESTING {
            self.report(Mistake::new(span, CompileError::NestingTooDeep(MAX_NESTING)));
            return TypeId::ERROR;
        }
        ty
    }

    /// What the keyword `string` means here.
    pub(crate) fn string_type(&self) -> TypeId {
        if self.switches.has(Switches::LONG_STRINGS) { TypeId::LONG_STRING } else { TypeId::SHORT_STRING }
    }

    pub(super) fn named_type(&mut self, unit: Option<ast::Name>, name: ast::Name) -> TypeId {
        let found = match unit.map(|unit| (unit, self.look_up(unit, NameKind::Unit))) {
            None => self.scopes.find(name.symbol),
            Some((_, None)) => return TypeId::ERROR,
            Some((unit, Some(id))) => match self.scopes[id].entity {
                Entity::Unit(unit) => self.scopes.find_in_unit(unit, name.symbol),
                _ => return self.wrong_kind(unit.span, self.scopes[id], NameKind::Unit).ty,
            },
        };
        let Some(id) = self.note_found(found, name, NameKind::Type) else { return TypeId::ERROR };
        match self.scopes[id].entity {
            Entity::Type(ty) => ty,
            _ => self.wrong_kind(name.span, self.scopes[id], NameKind::Type).ty,
        }
    }

    /// A type that must be ordinal, with its bounds.
    pub(super) fn ordinal_type(&mut self, ty: TypeId, span: Span) -> Option<Ordinal> {
        if self.ordinal(ty).is_none() && ty != TypeId::ERROR {
            self.error(span, RuleError::NotOrdinalType(self.described(ty)));
        }
        self.ordinal(ty)
    }

    fn short_string(&mut self, capacity: &'a ast::Expression<'a>) -> Option<TypeKind<'a>> {
        let capacity = self.constant_expression(capacity);
        match self.constant_ordinal(&capacity).filter(|_| self.is_integer(capacity.ty)).map(u8::try_from) {
            Some(Ok(capacity @ 1..)) => return Some(TypeKind::ShortString { capacity }),
            _ if capacity.ty == TypeId::ERROR => {}
            _ => _ = self.error_with_help(capacity.span, RuleError::StringCapacity, RuleHelp::LongString),
        }
        None
    }

    fn enumeration(&mut self, source: &'a [ast::Enumerator<'a>], span: Span) -> TypeId {
        let mut members: Vec<(&str, i64)> = Vec::with_capacity(source.len());
        for member in source {
            let mut value = members.last().map_or(0, |last| last.1 + 1);
            if let Some(given) = member.value {
                let given = self.constant_expression(given);
                match self.constant_ordinal(&given).map(i32::try_from) {
                    Some(Ok(number)) => value = number.into(),
                    _ => _ = self.needs(member.name.span, Needs::Longint, &given),
                }
            }
            members.push((self.text(member.name.span), value));
        }
        let values = || members.iter().map(|member| i128::from(member.1));
        let (low, high) = (values().min().unwrap_or(0), values().max().unwrap_or(0));
        let class = OrdinalClass::Enumeration(
            self.program.types.add_enumeration(self.arena.alloc_slice_copy(&members)),
        );
        let mut ordinal = Ordinal::spanning(class, low, high);
        if !self.dialect.has_tight_types() {
            ordinal.bytes = ordinal.bytes.max(4);
        }
        let ty = self.add_type(TypeKind::Ordinal(ordinal), span);
        for (member, (_, value)) in source.iter().zip(members) {
            let constant = Expr::new(ExprKind::Ordinal(value), ty, member.name.span);
            self.declare(member.name, Entity::Constant(self.arena.alloc(constant)));
        }
        ty
    }

    fn subrange(
        &mut self,
        low: &'a ast::Expression<'a>,
        high: &'a ast::Expression<'a>,
    ) -> Option<TypeKind<'a>> {
        let bounds = [self.constant_expression(low), self.constant_expression(high)];
        if bounds.iter().any(|bound| bound.ty == TypeId::ERROR) {
            return None;
        }
        let [Some(first), Some(last)] = bounds.map(|bound| self.constant_ordinal(&bound)) else {
            let wrong = bounds[usize::from(self.ordinal(bounds[0].ty).is_some())];
            self.error(wrong.span, RuleError::NotOrdinalType(self.type_of(&wrong)));
            return None;
        };
        let host = self.ordinal(self.host_type(bounds[0].ty))?;
        if self.class(bounds[1].ty) != Some(host.class) {
            self.error(
                high.span,
                RuleError::BoundTypes { low: self.type_of(&bounds[0]), high: self.type_of(&bounds[1]) },
            );
            return None;
        }
        if first > last {
            self.reversed_range(low.span, host.class, first, last);
            return None;
        }
        let mut ordinal = Ordinal::spanning(host.class, first, last);
        if host.class != OrdinalClass::Integer {
            ordinal.bytes = host.bytes;
        }
        Some(TypeKind::Ordinal(ordinal))
    }

    pub(crate) fn reversed_range(&mut self, span: Span, class: OrdinalClass, low: i128, high: i128) {
        let [low, high] = [low, high].map(|bound| self.types().spelt_ordinal(class, bound));
        self.error(span, RuleError::ReversedRange { low, high });
    }

    fn pointer_type(&mut self, target: &'a ast::Type<'a>, span: Span) -> TypeId {
        let pointer = self.add_type(TypeKind::Pointer { target: TypeId::ERROR }, span);
        match &mut self.forward_pointers {
            Some(waiting) => waiting.push(ForwardPointer { pointer, target }),
            None => {
                self.program.types[pointer].kind = TypeKind::Pointer { target: self.type_denoter(target) }
            }
        }
        pointer
    }

    /// The names after each `^` since an offset, which have not been looked up yet.
    pub(super) fn pointer_targets_since(&self, start: u32) -> Vec<ast::Name> {
        let pointers = self
            .forward_pointers
            .iter()
            .flatten()
            .rev()
            .take_while(|pointer| pointer.target.span.start >= start);
        pointers
            .filter_map(|pointer| {
                if let ast::TypeKind::Named { name, .. } = pointer.target.kind { Some(name) } else { None }
            })
            .collect()
    }

    fn array_type(
        &mut self,
        indexes: &'a [ast::Type<'a>],
        element: &'a ast::Type<'a>,
        source: &ast::Type,
    ) -> TypeId {
        let mut index_types = Vec::with_capacity(indexes.len());
        for index in indexes {
            let ty = self.type_denoter(index);
            index_types.push(self.ordinal_type(ty, index.span).map(|_| ty));
        }
        let mut element = self.type_denoter(element);
        for index in index_types.into_iter().rev() {
            let (Some(index), false) = (index, element == TypeId::ERROR) else { return TypeId::ERROR };
            element =
                self.add_type(TypeKind::Array { index, element, packed: source.is_packed }, source.span);
        }
        element
    }

    fn set_type(&mut self, source: &'a ast::Type<'a>, packed: bool) -> Option<TypeKind<'a>> {
        let element = self.type_denoter(source);
        let ordinal = self.ordinal_type(element, source.span)?;
        let (Ok(low), Ok(high)) = (u8::try_from(ordinal.low), u8::try_from(ordinal.high)) else {
            self.error(source.span, RuleError::SetTooWide(self.described(element)));
            return None;
        };
        Some(TypeKind::Set { element, low, high, packed })
    }

    fn file_type(&mut self, source: &'a ast::Type<'a>, packed: bool) -> Option<TypeKind<'a>> {
        let component = self.type_denoter(source);
        let ty = &self.types()[component];
        if ty.holds_file {
            self.error(source.span, RuleError::FileOfFiles);
        } else if ty.holds_counted {
            self.error_with_help(source.span, RuleError::CountedInFile, RuleHelp::ShortString);
        } else if component != TypeId::ERROR {
            return Some(TypeKind::File { component, packed });
        }
        None
    }
}
