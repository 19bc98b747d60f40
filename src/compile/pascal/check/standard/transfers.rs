//! `read` and `write`, which become one step for each item of their lists.

use super::Site;
use crate::compile::pascal::check::Checker;
use crate::compile::pascal::tree::{Expr, Intrinsic, Statement, VariableId};
use crate::compile::pascal::types::{OrdinalClass, TypeId, TypeKind};
use crate::messages::pascal::rules::{Needs, RuleError, RuleHelp, StandardRule};
use crate::source::Span;
use crate::syntax::pascal::ast;

/// The file of a call, and its other arguments.
struct Transfer<'a> {
    file: Expr<'a>,
    /// What a file that is not a text holds.
    component: Option<TypeId>,
    items: Vec<(Expr<'a>, &'a ast::Argument<'a>)>,
}

impl<'a> Checker<'a, '_> {
    fn transfer(
        &mut self,
        site: Site<'a>,
        default: VariableId,
        ends_line: bool,
        parts: &mut Vec<Statement<'a>>,
    ) -> Transfer<'a> {
        let mut items: Vec<_> =
            site.arguments.iter().map(|argument| (self.expression(&argument.value), argument)).collect();
        let file = match items.first() {
            Some(&(first, _)) if first.ty == TypeId::ERROR => {
                return Transfer { file: first, component: None, items: Vec::new() };
            }
            Some(&(file, source)) if self.types().is_file(file.ty) => {
                items.remove(0);
                self.forbid_width(source);
                if items.is_empty() && !ends_line && self.is_standard() {
                    self.breaks(site.name, StandardRule::NothingToTransfer(self.quoted(site.name)));
                }
                let file = self.used_file(file, &source.value);
                self.frozen(file, parts)
            }
            _ => self.default_file(default, site.name),
        };
        let component =
            if let TypeKind::File { component, .. } = self.kind(file.ty) { Some(component) } else { None };
        if component.is_some() && ends_line || component == Some(TypeId::NOTHING) {
            self.needs(site.name, if ends_line { Needs::TextFile } else { Needs::BufferedFile }, &file);
            items.clear();
        }
        Transfer { file, component, items }
    }

    pub(super) fn write(&mut self, site: Site<'a>, ends_line: bool, parts: &mut Vec<Statement<'a>>) {
        let Transfer { file, component, items } = self.transfer(site, VariableId::OUTPUT, ends_line, parts);
        for (value, source) in items {
            let Some(component) = component else {
                let value = self.written_value(value, site.name);
                let arguments = self.formatted(file, value, source, site.name);
                parts.push(self.perform(Intrinsic::Write, &arguments, site.name));
                continue;
            };
            self.forbid_width(source);
            let value = self.assigned_value(value, component, value.span);
            if self.program.iso_files {
                let buffer = self.dereference(file, Span { end: site.name.start + 1, ..site.name });
                parts.extend([
                    self.store(buffer, value, value.span.start),
                    self.perform(Intrinsic::Put, &[file], site.name),
                ]);
            } else {
                parts.push(self.perform(Intrinsic::WriteComponent, &[file, value], site.name));
            }
        }
        if ends_line {
            parts.push(self.perform(Intrinsic::WriteLine, &[file], site.name));
        }
    }

    fn written_value(&mut self, value: Expr<'a>, name: Span) -> Expr<'a> {
        match self.class(value.ty) {
            Some(OrdinalClass::Enumeration(_)) if self.is_standard() => {
                self.breaks(value.span, StandardRule::WrittenType(self.type_of(&value)))
            }
            Some(_) => {}
            None if self.is_real(value.ty) || value.ty == TypeId::ERROR => {}
            None if self.is_text(value.ty) => return self.as_string(value),
            None if self.is_standard() => {
                self.breaks(value.span, StandardRule::WrittenType(self.type_of(&value)))
            }
            None => self.bad_item(&value, Needs::Writable, name),
        }
        value
    }

    #[cold]
    fn bad_item(&mut self, item: &Expr<'a>, needed: Needs, name: Span) {
        let has_parts =
            self.types().element(item.ty).is_some() || matches!(self.kind(item.ty), TypeKind::Record { .. });
        let error = RuleError::Needs { subject: self.quoted(name), needed, found: self.type_of(item) };
        self.error_with_help(item.span, error, if has_parts { Some(RuleHelp::OnePartAtATime) } else { None });
    }

    /// The arguments of `Write` or `Str`: where it goes, the value, and any width and decimals.
    pub(super) fn formatted(
        &mut self,
        target: Expr<'a>,
        value: Expr<'a>,
        source: &'a ast::Argument<'a>,
        name: Span,
    ) -> Vec<Expr<'a>> {
        let mut arguments =
            vec![target, if self.is_real(value.ty) { self.as_real(value, value.ty) } else { value }];
        arguments.extend(
            [source.width, source.decimals]
                .into_iter()
                .flatten()
                .map(|number| self.whole_number(number, name)),
        );
        if let Some(decimals) = source.decimals
            && !self.is_real(value.ty)
            && value.ty != TypeId::ERROR
        {
            self.error(decimals.span, RuleError::DecimalsOfNonReal(self.type_of(&value)));
        }
        arguments
    }

    pub(super) fn read(&mut self, site: Site<'a>, ends_line: bool, parts: &mut Vec<Statement<'a>>) {
        let Transfer { file, component, items } = self.transfer(site, VariableId::INPUT, ends_line, parts);
        for (place, source) in items {
            if place.ty == TypeId::STRING_CONSTANT {
                self.error_with_help(
                    place.span,
                    RuleError::NotAVariable(self.quoted(place.span)),
                    RuleHelp::WritePrompt,
                );
            } else if self.change(&place, &source.value) {
                match component {
                    Some(component) => self.read_component(file, component, place, site.name, parts),
                    None => parts.extend(self.read_from_text(file, place, site.name)),
                }
            }
        }
        if ends_line {
            parts.push(self.perform(Intrinsic::ReadLine, &[file], site.name));
        }
    }

    fn read_component(
        &mut self,
        file: Expr<'a>,
        component: TypeId,
        place: Expr<'a>,
        name: Span,
        parts: &mut Vec<Statement<'a>>,
    ) {
        if !self.program.iso_files && self.are_equal(place.ty, component) {
            return parts.push(self.perform(
                Intrinsic::ReadComponent,
                &[file, self.retyped(place, component)],
                name,
            ));
        }
        let buffer = match self.program.iso_files {
            true => self.dereference(file, Span { end: name.start + 1, ..name }),
            false => self.hidden_variable(component, place.span),
        };
        let value = self.assigned_value(buffer, place.ty, place.span);
        let store = self.store(place, value, place.span.start);
        parts.extend(match self.program.iso_files {
            true => [store, self.perform(Intrinsic::Get, &[file], name)],
            false => [self.perform(Intrinsic::ReadComponent, &[file, buffer], name), store],
        });
    }

    fn read_from_text(&mut self, file: Expr<'a>, place: Expr<'a>, name: Span) -> Option<Statement<'a>> {
        let ty = match self.class(place.ty) {
            Some(OrdinalClass::Integer) if !self.dialect.is_iso() && self.ordinal(place.ty)?.low >= 0 => {
                TypeId::QWORD
            }
            Some(OrdinalClass::Integer | OrdinalClass::Char) => self.host_type(place.ty),
            None if self.is_real(place.ty) => TypeId::DOUBLE,
            _ if self.is_standard() => {
                self.breaks(place.span, StandardRule::ReadType(self.type_of(&place)));
                return None;
            }
            Some(OrdinalClass::Enumeration(_)) => self.host_type(place.ty),
            None if self.types().is_string(place.ty) || self.char_count(place.ty).is_some() => {
                return Some(self.perform(Intrinsic::ReadString, &[file, place], name));
            }
            _ => {
                self.bad_item(&place, Needs::Readable, name);
                return None;
            }
        };
        let value = Expr { span: place.span, ..self.intrinsic(Intrinsic::Read, &[file], ty, name) };
        let value = self.convert(value, place.ty, place.span.start);
        Some(self.store(place, value, place.span.start))
    }
}
