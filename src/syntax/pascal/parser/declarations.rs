//! Blocks, and the sections of labels, constants, types and variables.

use bumpalo::collections::Vec as ArenaVec;

use super::Parser;
use crate::messages::pascal::syntax::{Extension, SyntaxError, SyntaxHelp};
use crate::source::Mistake;
use crate::syntax::pascal::ast::{
    self, Block, ConstantDeclaration, Declaration, Expression, ExpressionKind, FieldValue, TypeDeclaration,
    TypeKind, VariableDeclaration,
};
use crate::syntax::pascal::errors::Wanted;
use crate::syntax::pascal::token::TokenKind::{self, *};

/// The standard's labels end here.
const LARGEST_LABEL: i64 = 9999;

/// What a list of declarations belongs to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Part {
    Block,
    Interface,
    Implementation,
}

impl Part {
    /// The tokens that may follow the declarations. An error names the first.
    fn followers(self) -> &'static [TokenKind] {
        match self {
            Self::Block => &[Begin],
            Self::Interface => &[Implementation],
            Self::Implementation => &[End, Begin, Initialization, Finalization],
        }
    }
}

/// The place of a section in the standard's order.
fn rank(section: TokenKind) -> usize {
    [Label, Const, Type, Var].iter().take_while(|&&earlier| earlier != section).count()
}

impl<'a> Parser<'_, 'a> {
    /// `declarations "begin" statements "end"`
    pub(super) fn block(&mut self) -> Block<'a> {
        let declarations = self.declarations(Part::Block);
        self.pairs.clear();
        let begin = self.expect(Begin);
        let statements = self.statements(begin, &[End]);
        Block { declarations, begin, statements, end: self.end(begin) }
    }

    /// `{labels | "const" constant {constant} | "type" type {type} | "var" variable {variable} | routine}`
    pub(super) fn declarations(&mut self, part: Part) -> &'a [Declaration<'a>] {
        let (mut declarations, mut next_rank) = (ArenaVec::new_in(self.arena), 0);
        loop {
            self.start();
            let kind = self.kind();
            if !kind.opens_declaration() {
                if !part.followers().contains(&kind) {
                    self.missing(Wanted::Tokens(&part.followers()[..1]));
                    self.find_way(|it| {
                        it.kind().opens_declaration() || part.followers().contains(&it.kind())
                    });
                    if self.kind().opens_declaration() {
                        continue;
                    }
                }
                return declarations.into_bump_slice();
            }
            self.is_lost = false;
            if rank(kind) < next_rank {
                self.extension(Extension::SectionOrder, self.span());
            }
            next_rank = next_rank.max(rank(kind) + usize::from(!matches!(kind, Procedure | Function)));
            declarations.push(match kind {
                Label => Declaration::Labels(self.labels()),
                Const | Resourcestring => Declaration::Constants(self.section(Self::constant_declaration)),
                Type => Declaration::Types(self.section(Self::type_declaration)),
                Var | Threadvar => Declaration::Variables(self.section(Self::variable_declaration)),
                _ => Declaration::Routine(self.nested(|parser| parser.routine(part))),
            });
        }
    }

    /// `keyword item ";" {item ";"}`, where each item starts with a name.
    fn section<T>(&mut self, item: fn(&mut Self) -> T) -> &'a [T] {
        self.take();
        let mut items = ArenaVec::new_in(self.arena);
        loop {
            self.start();
            items.push(item(self));
            self.end_declaration();
            if !self.at(Name) {
                return items.into_bump_slice();
            }
        }
    }

    /// `";"`, or after an error all up to the next declaration.
    pub(super) fn end_declaration(&mut self) {
        if !self.at(Semicolon) {
            self.missing(Wanted::Tokens(&[Semicolon]));
            self.find_way(|it| {
                matches!(it.kind(), Semicolon | Begin | Uses | Interface)
                    || it.kind().opens_declaration()
                    || it.is_at_next_line()
            });
        }
        if self.eat(Semicolon) {
            self.is_lost = false;
        }
    }

    /// `{("deprecated" [string]) | "platform" | "experimental" | "unimplemented"}`, which change nothing.
    pub(super) fn hints(&mut self) {
        while !self.is_standard()
            && self.at_word(&["deprecated", "platform", "experimental", "unimplemented"])
        {
            self.take();
            self.eat(Literal);
        }
    }

    /// `"label" label {"," label} ";"`
    fn labels(&mut self) -> &'a [ast::Name] {
        self.take();
        let labels = self.list(Comma, |parser| {
            if parser.at(Name) {
                parser.named_labels.insert(parser.scanner.token.symbol);
            }
            parser.label()
        });
        self.end_declaration();
        labels
    }

    /// `digits | name`
    pub(super) fn label(&mut self) -> ast::Name {
        match (self.kind(), self.scanner.literal) {
            (Literal, ExpressionKind::Integer(number)) => {
                if number > LARGEST_LABEL {
                    self.extension(Extension::LargeLabel, self.span());
                }
                let symbol = self.scanner.reader.names.intern(itoa::Buffer::new().format(number));
                return ast::Name { symbol, span: self.take() };
            }
            (Name, _) => self.extension(Extension::NamedLabel, self.span()),
            _ => drop(self.missing(Wanted::Label)),
        }
        self.name()
    }

    /// `name "=" constant | name ":" type "=" initial-value`
    fn constant_declaration(&mut self) -> ConstantDeclaration<'a> {
        let name = self.name();
        let ty =
            if self.eat_extension(Colon, Extension::TypedConstant) { Some(self.boxed_type()) } else { None };
        self.expect(Equal);
        let value = if ty.is_some() { self.initial_value() } else { self.constant() };
        self.hints();
        ConstantDeclaration { name, ty, value }
    }

    /// `name "=" ["type"] type`
    fn type_declaration(&mut self) -> TypeDeclaration<'a> {
        let name = self.name();
        self.expect(Equal);
        if !self.is_standard() {
            self.eat(Type);
        }
        let ty = self.ty();
        self.after_type(&ty);
        TypeDeclaration { name, ty }
    }

    /// `names ":" type ["=" initial-value]`
    fn variable_declaration(&mut self) -> VariableDeclaration<'a> {
        let names = self.names();
        self.expect(Colon);
        let ty = self.ty();
        self.after_type(&ty);
        let sign = self.span();
        if !self.eat_extension(Equal, Extension::InitialValue) {
            return VariableDeclaration { names, ty, value: None };
        }
        let value = self.initial_value();
        if names.len() > 1 {
            let error = Mistake::new(sign, SyntaxError::SharedInitialValue.into());
            self.scanner.report(error.help(SyntaxHelp::DeclareEach));
        }
        VariableDeclaration {
            names,
            ty,
            value: if names.len() == 1 { Some(self.boxed(value)) } else { None },
        }
    }

    /// `[[";"] calling-convention] hints`, where only a procedural type has a convention.
    pub(super) fn after_type(&mut self, ty: &ast::Type) {
        if matches!(ty.kind, TypeKind::Routine { .. }) {
            self.calling_convention();
        }
        self.hints();
    }

    /// `expression | "(" [initial-value {"," initial-value}] ")" | "(" field-values ")"`
    fn initial_value(&mut self) -> Expression<'a> {
        if !self.at(OpenParen) {
            return self.expression();
        }
        self.operand_from(Self::enclosed_values)
    }

    fn enclosed_values(&mut self) -> Expression<'a> {
        let opening = self.take();
        let values = if self.at(CloseParen) { &[] } else { self.list(Comma, Self::initial_value) };
        let kind = match values {
            &[Expression { kind: ExpressionKind::Name(symbol), span, .. }] if self.at(Colon) => {
                ExpressionKind::Record(self.field_values(ast::Name { symbol, span }))
            }
            [only] => ExpressionKind::Parenthesized(only),
            _ => ExpressionKind::List(values),
        };
        let separator = if matches!(kind, ExpressionKind::Record(_)) { Semicolon } else { Comma };
        self.close(opening, &[separator, CloseParen]);
        self.branch(kind, opening)
    }

    /// `… ":" initial-value {";" name ":" initial-value} [";"]`
    fn field_values(&mut self, mut field: ast::Name) -> &'a [FieldValue<'a>] {
        let mut fields = ArenaVec::new_in(self.arena);
        loop {
            self.expect(Colon);
            fields.push(FieldValue { field, value: self.initial_value() });
            if !self.eat(Semicolon) || !self.at(Name) {
                return fields.into_bump_slice();
            }
            field = self.name();
        }
    }
}
