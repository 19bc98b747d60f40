//! minipascal: type, variable and procedure sections, and Pascal's statements with lenient semicolons.

use super::grammar::{COMPARISONS, Case, Chains, Numbers, UNARY, infix, starts};
use super::{Bounds, Grammar, Kind, Node, Parsed, Parser, Role, Sink, UnaryOp};
use crate::Language;
use crate::source::Span;

const SYMBOLS: &[(&str, Kind)] = &[
    ("=", Kind::Equal),
    ("<>", Kind::NotEqual),
    (":=", Kind::Assign),
    ("^", Kind::Follow),
    ("[", Kind::OpenBracket),
    ("]", Kind::CloseBracket),
    (":", Kind::Colon),
    (",", Kind::Comma),
    (".", Kind::Dot),
    ("..", Kind::DotDot),
];

pub(super) static GRAMMAR: Grammar = Grammar {
    language: Language::MiniPascal,
    keywords: &[
        ("program", Kind::Program),
        ("type", Kind::Types),
        ("var", Kind::Variables),
        ("procedure", Kind::Subprogram),
        ("integer", Kind::IntType),
        ("boolean", Kind::BoolType),
        ("array", Kind::Array),
        ("of", Kind::Of),
        ("begin", Kind::OpenBlock),
        ("end", Kind::CloseBlock),
        ("if", Kind::If),
        ("then", Kind::Then),
        ("else", Kind::Else),
        ("while", Kind::While),
        ("do", Kind::Do),
        ("read", Kind::Read),
        ("write", Kind::Write),
        ("new", Kind::New),
        ("dispose", Kind::Delete),
        ("div", Kind::Divide),
        ("mod", Kind::Remainder),
        ("and", Kind::And),
        ("or", Kind::Or),
        ("not", Kind::Not),
        ("true", Kind::True),
        ("false", Kind::False),
        ("nil", Kind::Null),
    ],
    symbols: SYMBOLS,
    comments: &[("{", Some("}")), ("(*", Some("*)"))],
    case: Case::Ignored,
    numbers: Numbers::Naturals,
    starts: starts(SYMBOLS, &[("(*", Kind::Irregular)]),
    infix: infix(&[
        (0, Chains::Leftwards, COMPARISONS),
        (1, Chains::Leftwards, &[Kind::Plus, Kind::Minus, Kind::Or]),
        (2, Chains::Leftwards, &[Kind::Times, Kind::Divide, Kind::Remainder, Kind::And]),
    ]),
    prefix: &[
        (Kind::Minus, UnaryOp::Negate, UNARY),
        (Kind::Not, UnaryOp::Not, UNARY),
        (Kind::Plus, UnaryOp::Plus, UNARY),
    ],
};

/// A statement that is not finished.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Open {
    Block(Span),
    /// An `if` that may still get an `else`.
    Then,
    /// An `else` or a `while`, which ends with its one statement.
    LastCase,
}

impl<S: Sink> Parser<'_, S> {
    pub(super) fn pascal_program(&mut self) -> Parsed {
        for kind in [Kind::Program, Kind::Name, Kind::Semicolon] {
            self.expect(kind)?;
        }
        let mut open = Vec::new();
        let mut depth = 0usize;
        loop {
            self.pascal_sections()?;
            while !self.at(Kind::Subprogram) {
                self.pascal_body(&mut open)?;
                if depth == 0 {
                    // Anything may follow the dot, so it is not passed.
                    let ends = matches!(self.kind(), Kind::Dot | Kind::DotDot | Kind::EndOfText);
                    return if ends { Ok(()) } else { Err(self.expected(&[Kind::Dot])) };
                }
                self.eat(Kind::Semicolon);
                depth -= 1;
            }
            self.pascal_heading()?;
            depth += 1;
        }
    }

    fn pascal_sections(&mut self) -> Parsed {
        if self.eat(Kind::Types) {
            self.emit(Node::OpenTypes, self.lexer.previous_span);
            while self.at(Kind::Name) {
                self.first = self.span();
                self.declared_name()?;
                self.expect(Kind::Equal)?;
                self.pascal_type()?;
                self.declare(Role::Type, 1);
                self.expect(Kind::Semicolon)?;
                self.complete();
            }
            if !matches!(self.kind(), Kind::Variables | Kind::Subprogram | Kind::OpenBlock) {
                return Err(self.expected(&[Kind::Name, Kind::OpenBlock]));
            }
            self.emit(Node::CloseTypes, self.lexer.previous_span);
            self.complete();
        }
        if self.eat(Kind::Variables) {
            while self.at(Kind::Name) {
                self.pascal_names(Role::Variable)?;
                self.expect(Kind::Semicolon)?;
                self.complete();
            }
        }
        Ok(())
    }

    fn pascal_heading(&mut self) -> Parsed {
        self.subprogram_name()?;
        let opening = self.span();
        if self.eat(Kind::OpenParen) {
            let mut more = !self.at(Kind::CloseParen);
            while more {
                let by_reference = self.eat(Kind::Variables);
                self.pascal_names(if by_reference {
                    Role::ReferenceParameter
                } else {
                    Role::ValueParameter
                })?;
                self.complete();
                more = self.eat(Kind::Semicolon);
            }
            self.close(opening, &[Kind::Semicolon, Kind::CloseParen])?;
        }
        self.expect(Kind::Semicolon)?;
        self.complete();
        Ok(())
    }

    /// Some names and their type.
    fn pascal_names(&mut self, role: Role) -> Parsed {
        self.first = self.span();
        let mut names = 0;
        while names == 0 || self.eat(Kind::Comma) {
            self.declared_name()?;
            names += 1;
        }
        self.expect(Kind::Colon)?;
        self.pascal_type()?;
        self.declare(role, names);
        Ok(())
    }

    fn pascal_type(&mut self) -> Parsed {
        let mut constructors = Vec::new();
        loop {
            self.limit_nesting(constructors.len())?;
            let span = self.span();
            if self.eat(Kind::Follow) {
                self.emit(Node::OpenPointer, span);
                constructors.push((Node::Pointer, span));
            } else if self.eat(Kind::Array) {
                constructors.push((Node::Array(self.pascal_bounds()?), span));
                self.expect(Kind::Of)?;
            } else {
                break self.simple_type()?;
            }
        }
        for (node, span) in constructors.into_iter().rev() {
            self.emit(node, span);
        }
        Ok(())
    }

    fn pascal_bounds(&mut self) -> Parsed<Option<Bounds>> {
        let opening = self.expect(Kind::OpenBracket)?.span;
        let first = self.span();
        let low = self.pascal_bound()?;
        let low_span = Some(first.to(self.lexer.previous_span));
        self.expect(Kind::DotDot)?;
        let high = self.pascal_bound()?;
        self.close(opening, &[Kind::CloseBracket])?;
        Ok(low.zip(high).map(|(low, high)| Bounds { low, high, low_span }))
    }

    fn pascal_bound(&mut self) -> Parsed<Option<i64>> {
        let sign = if self.eat(Kind::Minus) { -1 } else { 1 };
        Ok(self.natural()?.map(|size| sign * size))
    }

    fn pascal_body(&mut self, open: &mut Vec<Open>) -> Parsed {
        if !self.at(Kind::OpenBlock) {
            return Err(self.expected(&[Kind::OpenBlock]));
        }
        self.emit(Node::OpenBody, self.span());
        loop {
            self.limit_nesting(open.len())?;
            let block = match open.last() {
                Some(&Open::Block(opening)) => Some(opening),
                _ => None,
            };
            let span = self.span();
            match (self.kind(), block) {
                (Kind::Semicolon, Some(_)) => self.lexer.advance(),
                (Kind::OpenBlock, _) => {
                    self.lexer.advance();
                    self.emit(Node::OpenBlock, span);
                    open.push(Open::Block(span));
                }
                (Kind::If | Kind::While, _) => {
                    let repeat = self.take().kind == Kind::While;
                    self.emit(Node::OpenCases { repeat }, span);
                    self.guard(if repeat { Kind::Do } else { Kind::Then })?;
                    open.push(if repeat { Open::LastCase } else { Open::Then });
                }
                (Kind::Name | Kind::Follow | Kind::Read | Kind::Write | Kind::New | Kind::Delete, _) => {
                    let needs_semicolon = self.pascal_simple_statement()?;
                    self.after_pascal_statement(open, needs_semicolon)?;
                }
                (Kind::CloseBlock | Kind::EndOfText | Kind::Dot | Kind::Subprogram, Some(opening)) => {
                    self.close(opening, &[Kind::CloseBlock])?;
                    self.emit(Node::CloseBlock, span);
                    open.pop();
                    if open.is_empty() {
                        self.emit(Node::CloseBody, span);
                        return Ok(());
                    }
                    self.after_pascal_statement(open, false)?;
                }
                _ => return Err(self.unexpected("a statement")),
            }
        }
    }

    /// Closes each `if` and `while` that ends here, up to an `else` or the enclosing block.
    fn after_pascal_statement(&mut self, open: &mut Vec<Open>, needs_semicolon: bool) -> Parsed {
        let last = self.lexer.previous_span;
        let semicolon = self.eat(Kind::Semicolon);
        while let Some(cases) = open.pop_if(|open| !matches!(open, Open::Block(_))) {
            if cases == Open::Then && self.eat(Kind::Else) {
                self.emit(Node::NextCase, self.lexer.previous_span);
                open.push(Open::LastCase);
                return Ok(());
            }
            self.emit(Node::CloseCases, last);
        }
        // What cannot be a statement gets the better error that names the open block.
        if needs_semicolon
            && !semicolon
            && !matches!(self.kind(), Kind::CloseBlock | Kind::EndOfText | Kind::Dot)
        {
            return Err(self.expected(&[Kind::Semicolon, Kind::CloseBlock]));
        }
        Ok(())
    }

    /// Tells whether a `;` must come before another statement.
    fn pascal_simple_statement(&mut self) -> Parsed<bool> {
        self.start();
        let needs_semicolon = if self.at(Kind::Follow) {
            self.designator()?;
            self.assignment().map(|()| false)?
        } else if self.at(Kind::Name) {
            let name = self.take();
            if self.at(Kind::Assign) || self.at_suffix() {
                self.designator_after(name)?;
                self.assignment().map(|()| false)?
            } else {
                self.call(name)?;
                // Before any other token, this is more likely a misspelt keyword or `:=` than a call.
                if !matches!(self.kind(), Kind::Semicolon | Kind::CloseBlock | Kind::Else | Kind::EndOfText)
                    && (self.lexer.previous_kind == Kind::Name || !self.at_line_start())
                {
                    return Ok(true);
                }
                true
            }
        } else {
            let keyword = self.take();
            let opening = self.expect(Kind::OpenParen)?.span;
            self.keyword_operand(keyword)?;
            self.close(opening, &[Kind::CloseParen])?;
            matches!(keyword.kind, Kind::Read | Kind::Write)
        };
        self.complete();
        Ok(needs_semicolon)
    }
}
