//! Procedures, functions and their parameters.

use super::Parser;
use super::declarations::Part;
use crate::messages::compile::Help;
use crate::messages::pascal::syntax::{Extension, SyntaxError, SyntaxHelp, Unsupported};
use crate::source::{Mistake, Span, quoted};
use crate::syntax::pascal::ast::{
    self, ConformantBounds, ParameterGroup, Passing, Routine, RoutineBody, Signature, TypeKind,
};
use crate::syntax::pascal::errors::Wanted;
use crate::syntax::pascal::token::TokenKind::*;

const CALLING_CONVENTIONS: &[&str] = &["cdecl", "far", "near", "pascal", "register", "safecall", "stdcall"];

/// The other modifiers that change nothing here.
const IDLE_MODIFIERS: &[&str] = &[
    "inline",
    "noinline",
    "local",
    "noreturn",
    "export",
    "iocheck",
    "deprecated",
    "platform",
    "experimental",
    "unimplemented",
];

/// What the modifiers after a heading have said.
#[derive(Default)]
struct Modifiers<'a> {
    is_overload: bool,
    body: Option<RoutineBody<'a>>,
}

impl<'a> Parser<'_, 'a> {
    /// `("procedure" | "function") name signature [modifier] ";" {modifier ";"} [block ";"]`
    pub(super) fn routine(&mut self, part: Part) -> &'a Routine<'a> {
        let (is_function, keyword) = (self.at(Function), self.take());
        let name = self.name();
        let may_be_short = self.scanner.dialect.has_short_bodies && part != Part::Interface;
        let signature = self.signature(is_function, may_be_short);
        let mut modifiers = Modifiers::default();
        if !self.is_standard() {
            self.modifier(&mut modifiers);
        }
        self.end_declaration();
        while self.modifier(&mut modifiers) {
            self.end_declaration();
        }
        let body = match modifiers.body {
            Some(body) => body,
            None if part == Part::Interface => RoutineBody::Forward,
            None => {
                let block = self.block();
                self.end_declaration();
                RoutineBody::Block(block)
            }
        };
        let span = self.span_from(keyword);
        self.boxed(Routine { name, signature, is_overload: modifiers.is_overload, body, span })
    }

    /// `"forward" | "overload" | "external" string | "inline" | calling-convention | hint`. Whether there was one.
    fn modifier(&mut self, modifiers: &mut Modifiers<'a>) -> bool {
        if !self.at(Name) {
            return false;
        }
        match self.scanner.reader.names.spelling(self.scanner.token.symbol) {
            "forward" if modifiers.body.is_none() => modifiers.body = Some(RoutineBody::Forward),
            "external" if self.scanner.is_in_library() => {
                self.take();
                let mnemonic = self.string().and_then(|bytes| str::from_utf8(bytes).ok());
                modifiers.body = mnemonic.map(RoutineBody::External);
                return true;
            }
            "external" => {
                self.fail(Mistake::new(self.span(), SyntaxError::Unsupported(Unsupported::External).into()));
                modifiers.body = Some(RoutineBody::Forward);
            }
            word if word == "overload"
                || IDLE_MODIFIERS.contains(&word)
                || CALLING_CONVENTIONS.contains(&word) =>
            {
                modifiers.is_overload |= word == "overload";
                self.extension(Extension::Modifier, self.span());
            }
            _ => return false,
        }
        self.take();
        self.eat(Literal);
        true
    }

    /// `[[";"] calling-convention]`, after a procedural type.
    pub(super) fn calling_convention(&mut self) {
        if self.at(Semicolon) && CALLING_CONVENTIONS.iter().any(|word| self.scanner.is_before_word(word)) {
            self.take();
        }
        if self.at_word(CALLING_CONVENTIONS) {
            self.take();
        }
    }

    /// `["(" [parameters {";" parameters}] ")"] [":" type-name]`
    pub(super) fn signature(&mut self, is_function: bool, may_be_short: bool) -> Signature<'a> {
        let mut parameters = None;
        if self.at(OpenParen) {
            let opening = self.take();
            if self.eat_extension(CloseParen, Extension::EmptyParentheses) {
                parameters = Some(&[][..]);
            } else {
                parameters = Some(self.list(Semicolon, |parser| parser.nested(Self::parameters)));
                self.close(opening, &[Semicolon, CloseParen]);
            }
        }
        let mut result = None;
        if is_function && (self.at(Colon) || !may_be_short || parameters.is_some()) {
            if !self.eat(Colon) {
                self.missing(Wanted::ResultType);
            }
            result = Some(self.type_name());
        }
        Signature { is_function, parameters, result }
    }

    /// `["var" | "const" | "out"] names [":" parameter-type ["=" expression]] | routine-parameter`
    fn parameters(&mut self) -> ParameterGroup<'a> {
        if matches!(self.kind(), Procedure | Function) {
            return self.routine_parameter();
        }
        let passing = match self.kind() {
            Var => Passing::Var,
            Const => Passing::Const,
            Name if self.at_word(&["constref"]) && self.scanner.is_before_name() => Passing::Const,
            Name if self.scanner.dialect.has_out_parameters
                && self.at_word(&["out"])
                && self.scanner.is_before_name() =>
            {
                Passing::Out
            }
            _ => Passing::Value,
        };
        if passing == Passing::Const {
            self.extension(Extension::ConstParameter, self.span());
        }
        if passing != Passing::Value {
            self.take();
        }
        let names = self.names();
        if passing != Passing::Value && matches!(self.kind(), Semicolon | CloseParen) && !self.is_standard() {
            return ParameterGroup { passing, names, ty: None, default: None };
        }
        self.expect(Colon);
        let ty = Some(self.parameter_type());
        let has_default = self.scanner.dialect.has_default_parameters && names.len() == 1 && self.eat(Equal);
        let default = if has_default { Some(self.boxed_expression()) } else { None };
        ParameterGroup { passing, names, ty, default }
    }

    /// `("procedure" | "function") name signature`
    fn routine_parameter(&mut self) -> ParameterGroup<'a> {
        if !self.scanner.dialect.has_routine_parameters {
            let error = Mistake::new(self.span(), SyntaxError::RoutineParameter.into());
            self.fail(error.help(Help::USE_ISO_MODE));
        }
        let (is_function, keyword) = (self.at(Function), self.take());
        let name = self.name();
        let signature = self.signature(is_function, false);
        let ty = self.finish_type(TypeKind::Routine { signature: self.boxed(signature) }, keyword);
        let names = std::slice::from_ref(self.boxed(name));
        ParameterGroup { passing: Passing::Value, names, ty: Some(self.boxed(ty)), default: None }
    }

    /// `type-name | "array" "of" (type-name | "const") | conformant-array`
    fn parameter_type(&mut self) -> &'a ast::Type<'a> {
        let first = self.span();
        if self.at(Array) && self.scanner.is_before_word("of") {
            self.extension(Extension::OpenArray, first);
            self.take();
            self.expect(Of);
            let kind =
                if self.eat(Const) { TypeKind::ArrayOfConst } else { TypeKind::OpenArray(self.type_name()) };
            return self.boxed(self.finish_type(kind, first));
        }
        if self.is_standard() && matches!(self.kind(), Array | Packed) {
            return self.nested(Self::conformant_array);
        }
        self.type_name()
    }

    /// `"packed" "array" "[" bounds "]" "of" name | "array" "[" bounds {";" bounds} "]" "of" parameter-type`
    fn conformant_array(&mut self) -> &'a ast::Type<'a> {
        let (first, is_packed) = (self.span(), self.eat(Packed));
        self.expect(Array);
        let opening = self.expect(OpenBracket);
        if !self.at(Name) {
            self.type_needs_name(first);
        }
        let bounds = if is_packed {
            let only = self.conformant_bounds();
            std::slice::from_ref(self.boxed(only))
        } else {
            self.list(Semicolon, Self::conformant_bounds)
        };
        self.close(opening, &[CloseBracket]);
        self.expect(Of);
        let element =
            self.nested_by(bounds.len(), if is_packed { Self::type_name } else { Self::parameter_type });
        self.boxed(ast::Type {
            is_packed,
            ..self.finish_type(TypeKind::ConformantArray { bounds, element }, first)
        })
    }

    /// `name ".." name ":" name`
    fn conformant_bounds(&mut self) -> ConformantBounds {
        let low = self.name();
        self.expect(DotDot);
        let high = self.name();
        self.expect(Colon);
        ConformantBounds { low, high, ty: self.name() }
    }

    /// `[name "."] name | "string" | "file"`: a type where none may be defined.
    pub(super) fn type_name(&mut self) -> &'a ast::Type<'a> {
        let ty = self.boxed_type();
        let is_name = match ty.kind {
            TypeKind::Named { .. } | TypeKind::String(None) | TypeKind::File(None) => !ty.is_packed,
            TypeKind::Error => true,
            _ => false,
        };
        if is_name {
            return ty;
        }
        self.type_needs_name(ty.span);
        self.boxed(ast::Type { kind: TypeKind::Error, ..*ty })
    }

    #[cold]
    fn type_needs_name(&mut self, span: Span) {
        let written = self.scanner.reader.files.text(span);
        let help = SyntaxHelp::NameTheType(quoted(
            &written.split_whitespace().take(20).collect::<Vec<_>>().join(" "),
        ));
        self.fail(Mistake::new(span, SyntaxError::TypeNeedsName.into()).help(help));
    }
}
