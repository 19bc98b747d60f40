//! Programs and units.

use super::Parser;
use super::declarations::Part;
use crate::messages::compile::CompileError;
use crate::messages::pascal::syntax::Extension;
use crate::source::{Mistake, Span};
use crate::syntax::pascal::ast::{
    ExpressionKind, Module, ModuleKind, Name, Program, Unit, UnitPart, UsedUnit,
};
use crate::syntax::pascal::errors::Wanted;
use crate::syntax::pascal::token::TokenKind::*;

impl<'a> Parser<'_, 'a> {
    /// `(program | unit) "."`. What follows the point is not read.
    pub fn module(mut self) -> &'a Module<'a> {
        if self.at(EndOfText) {
            let file = self.scanner.reader.files.file_at(self.span().start);
            let error = if file.text.is_empty() { CompileError::EmptyFile } else { CompileError::BlankFile };
            self.fail(Mistake::new(Span { start: file.start, end: file.start }, error));
        }
        let (name, kind) = if self.at(Unit) { self.unit() } else { self.program() };
        if !self.at(Dot) {
            self.start();
            self.missing(Wanted::Tokens(&[Dot]));
        }
        if !self.is_lost {
            self.scanner.end_conditions();
        }
        self.boxed(Module { name, dialect: self.scanner.dialect, kind })
    }

    pub fn module_if_unit(self) -> Option<&'a Module<'a>> {
        if self.at(Unit) { Some(self.module()) } else { None }
    }

    /// `["program" module-name ["(" names ")"] ";"] [uses] block`
    fn program(&mut self) -> (Option<Name>, ModuleKind<'a>) {
        let (mut name, mut parameters) = (None, &[][..]);
        if self.eat(Program) {
            name = Some(self.module_name());
            if self.at(OpenParen) {
                let opening = self.take();
                parameters = self.names();
                self.close(opening, &[Comma, CloseParen]);
            }
            self.end_declaration();
        } else {
            self.extension(Extension::NoHeading, self.span());
        }
        self.scanner.takes_mode = false;
        let uses = self.uses();
        (name, ModuleKind::Program(Program { parameters, uses, block: self.block() }))
    }

    /// `"unit" module-name ";" "interface" unit-part "implementation" unit-part`, and then
    /// `[("begin" | "initialization") statements] ["finalization" statements] "end"`
    fn unit(&mut self) -> (Option<Name>, ModuleKind<'a>) {
        self.take();
        let name = self.module_name();
        self.hints();
        self.end_declaration();
        self.expect(Interface);
        self.scanner.takes_mode = false;
        let interface = self.unit_part(Part::Interface);
        self.expect(Implementation);
        let implementation = self.unit_part(Part::Implementation);
        let (mut initialization, mut finalization) = (&[][..], &[][..]);
        if matches!(self.kind(), Begin | Initialization) {
            let opening = self.take();
            initialization = self.statements(opening, &[Finalization, End]);
        }
        if self.at(Finalization) {
            let opening = self.take();
            finalization = self.statements(opening, &[End]);
        }
        let end = self.expect(End);
        (Some(name), ModuleKind::Unit(Unit { interface, implementation, initialization, finalization, end }))
    }

    /// `[uses] declarations`
    fn unit_part(&mut self, part: Part) -> UnitPart<'a> {
        UnitPart { uses: self.uses(), declarations: self.declarations(part) }
    }

    /// `name {"." name}`, which is one name.
    fn module_name(&mut self) -> Name {
        let first = self.name();
        if !self.at(Dot) || self.is_standard() {
            return first;
        }
        let mut whole = self.scanner.reader.names.spelling(first.symbol).to_owned();
        while self.eat(Dot) {
            let part = self.name();
            whole.push('.');
            whole.push_str(self.scanner.reader.names.spelling(part.symbol));
        }
        Name { symbol: self.scanner.reader.names.intern(&whole), span: self.span_from(first.span) }
    }

    /// `"uses" used-unit {"," used-unit} ";"`
    fn uses(&mut self) -> &'a [UsedUnit<'a>] {
        self.start();
        if !self.eat(Uses) {
            return &[];
        }
        let units = self.list(Comma, Self::used_unit);
        self.end_declaration();
        units
    }

    /// `module-name ["in" string]`
    fn used_unit(&mut self) -> UsedUnit<'a> {
        UsedUnit { name: self.module_name(), path: if self.eat(In) { self.string() } else { None } }
    }

    /// `string`
    pub(super) fn string(&mut self) -> Option<&'a [u8]> {
        let (Literal, ExpressionKind::String(bytes)) = (self.kind(), self.scanner.literal) else {
            self.missing(Wanted::String);
            return None;
        };
        self.take();
        Some(bytes)
    }
}
