//! Types.

use bumpalo::collections::Vec as ArenaVec;

use super::Parser;
use crate::messages::pascal::syntax::{Extension, SyntaxError, Unsupported};
use crate::source::{Mistake, Span};
use crate::syntax::pascal::ast::{
    self, Enumerator, Expression, ExpressionKind, FieldGroup, Fields, TypeKind, Variant, VariantPart,
};
use crate::syntax::pascal::errors::Wanted;
use crate::syntax::pascal::token::TokenKind::*;

impl<'a> Parser<'_, 'a> {
    /// `["packed"] (array | record | set | file) | string | enumeration | pointer | procedural | simple-type`
    pub(super) fn ty(&mut self) -> ast::Type<'a> {
        let first = self.span();
        let is_packed = self.eat(Packed) || self.eat(Bitpacked);
        let kind = self.nested(|parser| match parser.kind() {
            Array => parser.array_type(),
            Record => parser.record_type(),
            Set => parser.set_type(),
            File => parser.file_type(),
            _ if is_packed => {
                parser.missing(Wanted::Tokens(&[Array, Record, Set, File]));
                TypeKind::Error
            }
            String => parser.string_type(),
            OpenParen => parser.enumeration(),
            Caret => {
                parser.take();
                TypeKind::Pointer(parser.type_name())
            }
            Procedure | Function => parser.procedural_type(),
            Name | Literal | Plus | Minus | Not => parser.simple_type(),
            _ => {
                parser.missing(Wanted::Type);
                TypeKind::Error
            }
        });
        ast::Type { is_packed, ..self.finish_type(kind, first) }
    }

    pub(super) fn boxed_type(&mut self) -> &'a ast::Type<'a> {
        let ty = self.ty();
        self.boxed(ty)
    }

    pub(super) fn finish_type(&self, kind: TypeKind<'a>, first: Span) -> ast::Type<'a> {
        ast::Type {
            kind,
            span: self.span_from(first),
            is_packed: false,
            switches: self.scanner.previous.switches,
        }
    }

    /// `[name "."] name | constant ".." constant`
    fn simple_type(&mut self) -> TypeKind<'a> {
        let low = self.bound();
        if self.eat(DotDot) {
            let high = self.bound();
            self.require_plain_constant(&low);
            self.require_plain_constant(&high);
            return TypeKind::Subrange { low: self.boxed(low), high: self.boxed(high) };
        }
        match low.kind {
            ExpressionKind::Name(symbol) => {
                TypeKind::Named { unit: None, name: ast::Name { symbol, span: low.span } }
            }
            ExpressionKind::Field {
                base: &Expression { kind: ExpressionKind::Name(symbol), span, .. },
                field,
            } if !self.is_standard() => {
                TypeKind::Named { unit: Some(ast::Name { symbol, span }), name: field }
            }
            _ => {
                self.missing(Wanted::UpperBound(low.span));
                TypeKind::Error
            }
        }
    }

    /// `"string" ["[" expression "]"]`
    fn string_type(&mut self) -> TypeKind<'a> {
        self.take();
        if !self.at(OpenBracket) {
            return TypeKind::String(None);
        }
        let opening = self.take();
        let capacity = self.boxed_expression();
        self.close(opening, &[CloseBracket]);
        TypeKind::String(Some(capacity))
    }

    /// `"(" enumerator {"," enumerator} ")"`, where an enumerator is `name [("=" | ":=") expression]`
    fn enumeration(&mut self) -> TypeKind<'a> {
        let opening = self.take();
        let values = self.list(Comma, |parser| {
            let name = parser.name();
            let has_value = [Equal, Assign]
                .into_iter()
                .any(|sign| parser.eat_extension(sign, Extension::EnumerationValue));
            Enumerator { name, value: if has_value { Some(parser.boxed_expression()) } else { None } }
        });
        self.close(opening, &[Comma, CloseParen]);
        TypeKind::Enumeration(values)
    }

    /// `"array" ["[" type {"," type} "]"] "of" type`
    fn array_type(&mut self) -> TypeKind<'a> {
        self.take();
        if self.eat_extension(Of, Extension::DynamicArray) {
            return TypeKind::DynamicArray(self.boxed_type());
        }
        let opening = self.expect(OpenBracket);
        let indexes = self.list(Comma, Self::ty);
        self.close(opening, &[Comma, CloseBracket]);
        self.expect(Of);
        let element = self.nested_by(indexes.len() - 1, Self::boxed_type);
        if self.depth + indexes.len() > ast::MAX_NESTING {
            TypeKind::Error
        } else {
            TypeKind::Array { indexes, element }
        }
    }

    /// `"set" "of" type`
    fn set_type(&mut self) -> TypeKind<'a> {
        self.take();
        self.expect(Of);
        TypeKind::Set(self.boxed_type())
    }

    /// `"file" ["of" type]`
    fn file_type(&mut self) -> TypeKind<'a> {
        self.take();
        if self.is_standard() || self.at(Of) {
            self.expect(Of);
            return TypeKind::File(Some(self.boxed_type()));
        }
        TypeKind::File(None)
    }

    /// `("procedure" | "function") signature ["is" "nested"]`
    fn procedural_type(&mut self) -> TypeKind<'a> {
        let (is_function, keyword) = (self.at(Function), self.take());
        self.extension(Extension::ProceduralType, keyword);
        let signature = self.signature(is_function, false);
        if self.at(Of) {
            self.fail(Mistake::new(self.span(), SyntaxError::Unsupported(Unsupported::Classes).into()));
        }
        let is_nested = (self.at(Is) || self.at_word(&["is"])) && self.scanner.is_before_word("nested");
        if is_nested {
            self.take();
            self.take();
        }
        TypeKind::Routine { signature: self.boxed(signature) }
    }

    /// `"record" fields "end"`
    fn record_type(&mut self) -> TypeKind<'a> {
        let (opening, outer) = (self.take(), self.first);
        let fields = self.fields();
        if !self.at(End) {
            self.missing(Wanted::Closing(opening, &[End]));
            self.find_way(|it| matches!(it.kind(), End | Begin) || it.kind().opens_declaration());
        }
        self.eat(End);
        if !self.is_lost {
            self.first = outer;
        }
        TypeKind::Record(self.boxed(fields))
    }

    /// `[names ":" type {";" names ":" type} [";"]] [variant-part]`, with a `;` between the two
    fn fields(&mut self) -> Fields<'a> {
        let mut fixed = ArenaVec::new_in(self.arena);
        while self.at(Name) {
            self.start();
            let names = self.names();
            self.expect(Colon);
            let ty = self.ty();
            self.after_type(&ty);
            fixed.push(FieldGroup { names, ty });
            if matches!(self.kind(), End | CloseParen) {
                break;
            }
            if !self.at(Semicolon) {
                self.missing(Wanted::Tokens(&[Semicolon, End]));
                self.find_way(|it| {
                    matches!(it.kind(), Semicolon | End | Case | Begin)
                        || it.kind().opens_declaration()
                        || it.is_at_next_line()
                });
            }
            self.is_lost &= !self.eat(Semicolon);
        }
        let variant_part = if self.at(Case) { Some(self.nested(Self::variant_part)) } else { None };
        Fields { fixed: fixed.into_bump_slice(), variant_part }
    }

    /// `"case" [name ":"] type "of" variant {";" variant} [";"]`
    fn variant_part(&mut self) -> &'a VariantPart<'a> {
        self.start();
        self.take();
        let (mut tag, mut tag_type) = (None, self.ty());
        if let TypeKind::Named { unit: None, name } = tag_type.kind
            && self.eat(Colon)
        {
            (tag, tag_type) = (Some(name), self.ty());
        }
        if !matches!(tag_type.kind, TypeKind::Named { .. }) {
            self.extension(Extension::UnnamedTagType, tag_type.span);
        }
        self.expect(Of);
        let mut variants = ArenaVec::new_in(self.arena);
        loop {
            variants.push(self.variant());
            if !self.eat(Semicolon) || matches!(self.kind(), End | CloseParen) || self.is_lost {
                return self.boxed(VariantPart { tag, tag_type, variants: variants.into_bump_slice() });
            }
        }
    }

    /// `case-labels ":" "(" fields ")"`
    fn variant(&mut self) -> Variant<'a> {
        let labels = self.case_labels();
        self.expect(Colon);
        let opening = self.expect(OpenParen);
        let fields = self.fields();
        self.close(opening, &[CloseParen]);
        Variant { labels, fields }
    }
}
