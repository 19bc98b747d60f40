//! minipascal: type, variable and procedure sections, and Pascal's statements with lenient semicolons.

use crate::language::Language;
use crate::messages::compile::{Expected, Help, NameClass};
use crate::source::{Parsed, Span};
use crate::syntax::first_bytes::FirstBytes;
use crate::syntax::grammar::{Advice, Grammar, LetterCase, NumberSyntax, SurprisingPrecedence, TypeNotation};
use crate::syntax::node::{Bounds, Declared, Node, Sink};
use crate::syntax::operators::UnaryOp;
use crate::syntax::parser::Parser;
use crate::syntax::plain::PlainReach;
use crate::syntax::precedence::{Associativity, COMPARISONS, UNARY, infix};
use crate::syntax::token::TokenKind;

const SYMBOLS: &[(&str, TokenKind)] = &[
    ("=", TokenKind::Equal),
    ("<>", TokenKind::NotEqual),
    (":=", TokenKind::Assign),
    ("^", TokenKind::Follow),
    ("[", TokenKind::OpenBracket),
    ("]", TokenKind::CloseBracket),
    (":", TokenKind::Colon),
    (",", TokenKind::Comma),
    (".", TokenKind::Dot),
    ("..", TokenKind::DotDot),
];

pub(super) static GRAMMAR: Grammar = Grammar {
    language: Language::MiniPascal,
    keywords: &[
        ("program", TokenKind::Program),
        ("type", TokenKind::Types),
        ("var", TokenKind::Variables),
        ("procedure", TokenKind::Subprogram),
        ("integer", TokenKind::IntType),
        ("boolean", TokenKind::BoolType),
        ("array", TokenKind::Array),
        ("of", TokenKind::Of),
        ("begin", TokenKind::OpenBlock),
        ("end", TokenKind::CloseBlock),
        ("if", TokenKind::If),
        ("then", TokenKind::Then),
        ("else", TokenKind::Else),
        ("while", TokenKind::While),
        ("do", TokenKind::Do),
        ("read", TokenKind::Read),
        ("write", TokenKind::Write),
        ("new", TokenKind::New),
        ("dispose", TokenKind::Delete),
        ("div", TokenKind::Divide),
        ("mod", TokenKind::Remainder),
        ("and", TokenKind::And),
        ("or", TokenKind::Or),
        ("not", TokenKind::Not),
        ("true", TokenKind::True),
        ("false", TokenKind::False),
        ("nil", TokenKind::Null),
    ],
    symbols: SYMBOLS,
    comments: &[("{", Some("}")), ("(*", Some("*)"))],
    case: LetterCase::Ignored,
    numbers: NumberSyntax::Naturals,
    first_bytes: FirstBytes::new(SYMBOLS, &[("(*", TokenKind::Irregular)]),
    end_mark: None,
    ends_at_dot: true,
    infix: infix(&[
        (0, Associativity::Left, COMPARISONS),
        (1, Associativity::Left, &[TokenKind::Plus, TokenKind::Minus, TokenKind::Or]),
        (
            2,
            Associativity::Left,
            &[TokenKind::Times, TokenKind::Divide, TokenKind::Remainder, TokenKind::And],
        ),
    ]),
    prefix: &[
        (TokenKind::Minus, UnaryOp::Negate, UNARY),
        (TokenKind::Not, UnaryOp::Not, UNARY),
        (TokenKind::Plus, UnaryOp::Plus, UNARY),
    ],
    effects_are_expressions: false,
    has_casts: false,
    has_fields: false,
    has_prefix_follow: true,
    has_only_simple_statements: false,
    type_notation: TypeNotation::Pascal,
    subprogram_class: NameClass::Procedure,
    is_part_of_pascal: true,
    statement_end: "",
    surprising_precedence: SurprisingPrecedence::Comparisons,
    advice: ADVICE,
};

const ADVICE: &[Advice] = {
    use TokenKind::*;
    &[
        Advice::new(&[], &[Types, Variables], Help::OrderOfSections),
        Advice::new(&[Equal], &[Equal], Help::SingleEqualsSign),
        Advice::new(&[], &[Else], Help::ElseWithoutIf),
    ]
};

/// A statement that is not finished.
#[derive(Clone, Copy, PartialEq, Eq)]
enum OpenStatement {
    Block(Span),
    /// An `if` that may still get an `else`.
    Then,
    /// An `else` or a `while`, which ends with its one statement.
    LastCase,
}

/// Whether a `;` must come between a statement and the next.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Semicolon {
    Needed,
    Optional,
}

impl<S: Sink> Parser<'_, S> {
    /// ```text
    /// program = "program" name ";" scope ["." any text]
    /// scope   = sections {heading scope [";"]} body
    /// ```
    pub(super) fn pascal_program(&mut self) -> Parsed {
        for kind in [TokenKind::Program, TokenKind::Name, TokenKind::Semicolon] {
            self.expect(kind)?;
        }
        let mut open = Vec::new();
        let mut depth = 0usize;
        loop {
            self.pascal_sections()?;
            while !self.at(TokenKind::Subprogram) {
                self.pascal_body(&mut open)?;
                if depth == 0 {
                    // Anything may follow the dot, so it is not passed.
                    let ends =
                        matches!(self.kind(), TokenKind::Dot | TokenKind::DotDot | TokenKind::EndOfText);
                    return if ends { Ok(()) } else { Err(self.expected(&[TokenKind::Dot])) };
                }
                self.eat(TokenKind::Semicolon);
                depth -= 1;
            }
            self.pascal_heading()?;
            depth += 1;
        }
    }

    /// `sections = ["type" {name "=" type ";"}] ["var" {names ";"}]`
    fn pascal_sections(&mut self) -> Parsed {
        if self.eat(TokenKind::Types) {
            self.emit(Node::OpenTypes, self.previous_span());
            while self.at(TokenKind::Name) {
                self.first = self.span();
                self.declared_name()?;
                self.expect(TokenKind::Equal)?;
                self.pascal_type()?;
                self.declare(Declared::Type, 1);
                self.expect(TokenKind::Semicolon)?;
                self.complete();
            }
            if !matches!(self.kind(), TokenKind::Variables | TokenKind::Subprogram | TokenKind::OpenBlock) {
                return Err(self.expected(&[TokenKind::Name, TokenKind::OpenBlock]));
            }
            self.emit(Node::CloseTypes, self.previous_span());
            self.complete();
        }
        if self.eat(TokenKind::Variables) {
            while self.at(TokenKind::Name) {
                self.pascal_names(Declared::Variable)?;
                self.expect(TokenKind::Semicolon)?;
                self.complete();
            }
        }
        Ok(())
    }

    /// `heading = "procedure" name ["(" [["var"] names {";" ["var"] names}] ")"] ";"`
    fn pascal_heading(&mut self) -> Parsed {
        self.subprogram_name()?;
        let opening = self.span();
        if self.eat(TokenKind::OpenParen) {
            let mut more = !self.at(TokenKind::CloseParen);
            while more {
                let by_reference = self.eat(TokenKind::Variables);
                self.pascal_names(if by_reference {
                    Declared::ReferenceParameter
                } else {
                    Declared::ValueParameter
                })?;
                self.complete();
                more = self.eat(TokenKind::Semicolon);
            }
            self.close(opening, &[TokenKind::Semicolon, TokenKind::CloseParen])?;
        }
        self.expect(TokenKind::Semicolon)?;
        self.complete();
        Ok(())
    }

    /// `names = name {"," name} ":" type`
    fn pascal_names(&mut self, role: Declared) -> Parsed {
        self.first = self.span();
        let mut names = 0;
        while names == 0 || self.eat(TokenKind::Comma) {
            self.declared_name()?;
            names += 1;
        }
        self.expect(TokenKind::Colon)?;
        self.pascal_type()?;
        self.declare(role, names);
        Ok(())
    }

    /// `type = {"^" | "array" bounds "of"} simple_type`
    fn pascal_type(&mut self) -> Parsed {
        let mut constructors = Vec::new();
        loop {
            self.limit_nesting(constructors.len())?;
            let span = self.span();
            if self.eat(TokenKind::Follow) {
                self.emit(Node::OpenPointer, span);
                constructors.push((Node::Pointer, span));
            } else if self.eat(TokenKind::Array) {
                constructors.push((Node::Array(self.pascal_bounds()?), span));
                self.expect(TokenKind::Of)?;
            } else {
                break self.simple_type()?;
            }
        }
        for (node, span) in constructors.into_iter().rev() {
            self.emit(node, span);
        }
        Ok(())
    }

    /// `bounds = "[" bound ".." bound "]"`
    fn pascal_bounds(&mut self) -> Parsed<Option<Bounds>> {
        let opening = self.expect(TokenKind::OpenBracket)?.span;
        let first = self.span();
        let low = self.pascal_bound()?;
        let low_span = Some(first.to(self.previous_span()));
        self.expect(TokenKind::DotDot)?;
        let high = self.pascal_bound()?;
        self.close(opening, &[TokenKind::CloseBracket])?;
        Ok(low.zip(high).map(|(low, high)| Bounds { low, high, low_span }))
    }

    /// `bound = ["-"] natural`
    fn pascal_bound(&mut self) -> Parsed<Option<i64>> {
        let sign = if self.eat(TokenKind::Minus) { -1 } else { 1 };
        Ok(self.natural()?.map(|size| sign * size))
    }

    /// ```text
    /// body      = block
    /// block     = "begin" {statement | ";"} "end"
    /// statement = block | "if" expression "then" statement [[";"] "else" statement]
    ///           | "while" expression "do" statement | simple_statement
    /// ```
    fn pascal_body(&mut self, open: &mut Vec<OpenStatement>) -> Parsed {
        if !self.at(TokenKind::OpenBlock) {
            return Err(self.expected(&[TokenKind::OpenBlock]));
        }
        self.emit(Node::OpenBody, self.span());
        loop {
            self.limit_nesting(open.len())?;
            let block = match open.last() {
                Some(&OpenStatement::Block(opening)) => Some(opening),
                _ => None,
            };
            let span = self.span();
            match (self.kind(), block) {
                (TokenKind::Semicolon, Some(_)) => self.lexer.advance(),
                (TokenKind::OpenBlock, _) => {
                    self.lexer.advance();
                    self.emit(Node::OpenBlock, span);
                    open.push(OpenStatement::Block(span));
                }
                (TokenKind::If | TokenKind::While, _) => {
                    let repeat = self.take().kind == TokenKind::While;
                    self.emit(Node::OpenCases { repeat }, span);
                    self.guard(if repeat { TokenKind::Do } else { TokenKind::Then })?;
                    open.push(if repeat { OpenStatement::LastCase } else { OpenStatement::Then });
                }
                (
                    TokenKind::Name
                    | TokenKind::Follow
                    | TokenKind::Read
                    | TokenKind::Write
                    | TokenKind::New
                    | TokenKind::Delete,
                    _,
                ) => {
                    // After an `if` or a `while` only one statement belongs to it.
                    let reach = if block.is_some() {
                        PlainReach::Assignments { pause: None }
                    } else {
                        PlainReach::Assignment
                    };
                    let semicolon = self.pascal_simple_statement(reach)?;
                    self.after_pascal_statement(open, semicolon)?;
                }
                (
                    TokenKind::CloseBlock | TokenKind::EndOfText | TokenKind::Dot | TokenKind::Subprogram,
                    Some(opening),
                ) => {
                    self.close(opening, &[TokenKind::CloseBlock])?;
                    self.emit(Node::CloseBlock, span);
                    open.pop();
                    if open.is_empty() {
                        self.emit(Node::CloseBody, span);
                        return Ok(());
                    }
                    self.after_pascal_statement(open, Semicolon::Optional)?;
                }
                _ => return Err(self.unexpected(Expected::Statement)),
            }
        }
    }

    /// `[";"] ["else"]`: closes each `if` and `while` that ends here, up to an `else` or the enclosing block.
    fn after_pascal_statement(&mut self, open: &mut Vec<OpenStatement>, semicolon: Semicolon) -> Parsed {
        let last = self.previous_span();
        let has_semicolon = self.eat(TokenKind::Semicolon);
        while let Some(cases) = open.pop_if(|open| !matches!(open, OpenStatement::Block(_))) {
            if cases == OpenStatement::Then && self.eat(TokenKind::Else) {
                self.emit(Node::NextCase, self.previous_span());
                open.push(OpenStatement::LastCase);
                return Ok(());
            }
            self.emit(Node::CloseCases, last);
        }
        // What cannot be a statement gets the better error that names the open block.
        if semicolon == Semicolon::Needed
            && !has_semicolon
            && !matches!(self.kind(), TokenKind::CloseBlock | TokenKind::EndOfText | TokenKind::Dot)
        {
            return Err(self.expected(&[TokenKind::Semicolon, TokenKind::CloseBlock]));
        }
        Ok(())
    }

    /// ```text
    /// simple_statement = designator ":=" expression | call
    ///                  | "write" "(" expression ")" | ("read" | "new" | "dispose") "(" designator ")"
    /// ```
    fn pascal_simple_statement(&mut self, reach: PlainReach) -> Parsed<Semicolon> {
        self.start();
        let semicolon = match self.kind() {
            TokenKind::Follow => {
                self.designator()?;
                self.assignment()?;
                Semicolon::Optional
            }
            TokenKind::Name if self.plain_assignments(reach)? => Semicolon::Optional,
            TokenKind::Name => return self.pascal_assignment_or_call(),
            _ => {
                let keyword = self.take();
                let opening = self.expect(TokenKind::OpenParen)?.span;
                self.keyword_operand(keyword)?;
                self.close(opening, &[TokenKind::CloseParen])?;
                if matches!(keyword.kind, TokenKind::Read | TokenKind::Write) {
                    Semicolon::Needed
                } else {
                    Semicolon::Optional
                }
            }
        };
        self.complete();
        Ok(semicolon)
    }

    /// `name {suffix} ":=" expression | name ["(" [argument {"," argument}] ")"]`
    fn pascal_assignment_or_call(&mut self) -> Parsed<Semicolon> {
        use TokenKind::{CloseBlock, Else, EndOfText};
        let name = self.take();
        if self.at(TokenKind::Assign) || self.at_suffix() {
            self.designator_after(name)?;
            self.assignment()?;
            self.complete();
            return Ok(Semicolon::Optional);
        }
        self.call(name)?;
        // Before any other token, this is more likely a misspelt keyword or `:=` than a call.
        if matches!(self.kind(), TokenKind::Semicolon | CloseBlock | Else | EndOfText)
            || self.lexer.previous().kind != TokenKind::Name && self.error_site().is_at_line_start()
        {
            self.complete();
        }
        Ok(Semicolon::Needed)
    }
}
