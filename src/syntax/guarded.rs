//! guarded: sections, nested subprograms, and guarded `if` and `do`.

use super::grammar::{COMPARISONS, Case, Chains, Numbers, UNARY, infix, starts};
use super::{Bounds, Grammar, Kind, Node, Parsed, Parser, Role, Sink, UnaryOp};
use crate::Language;
use crate::source::Span;

const SYMBOLS: &[(&str, Kind)] = &[
    ("%", Kind::Remainder),
    ("==", Kind::Equal),
    ("!=", Kind::NotEqual),
    ("=", Kind::Assign),
    ("->", Kind::Follow),
    ("[", Kind::OpenBracket),
    ("]", Kind::CloseBracket),
    ("{", Kind::OpenBlock),
    ("}", Kind::CloseBlock),
    (":", Kind::Colon),
    (",", Kind::Comma),
    (".", Kind::Dot),
    ("&", Kind::Ampersand),
];

pub(super) static GRAMMAR: Grammar = Grammar {
    language: Language::Guarded,
    keywords: &[
        ("program", Kind::Program),
        ("types", Kind::Types),
        ("variables", Kind::Variables),
        ("subprograms", Kind::Subprograms),
        ("subprogram", Kind::Subprogram),
        ("int", Kind::IntType),
        ("double", Kind::RealType),
        ("boolean", Kind::BoolType),
        ("pointer", Kind::Pointer),
        ("array", Kind::Array),
        ("struct", Kind::Struct),
        ("if", Kind::If),
        ("endif", Kind::EndIf),
        ("do", Kind::Do),
        ("enddo", Kind::EndDo),
        ("read", Kind::Read),
        ("write", Kind::Write),
        ("new", Kind::New),
        ("delete", Kind::Delete),
        ("and", Kind::And),
        ("or", Kind::Or),
        ("not", Kind::Not),
        ("toint", Kind::ToInt),
        ("todouble", Kind::ToReal),
        ("true", Kind::True),
        ("false", Kind::False),
        ("null", Kind::Null),
    ],
    symbols: SYMBOLS,
    comments: &[("#", None)],
    case: Case::MattersInNames,
    numbers: Numbers::NoLeadingZeros,
    starts: starts(SYMBOLS, &[]),
    infix: infix(&[
        (0, Chains::Never, COMPARISONS),
        (1, Chains::Leftwards, &[Kind::Plus, Kind::Minus, Kind::Or]),
        (2, Chains::Leftwards, &[Kind::Times, Kind::Divide, Kind::Remainder, Kind::And]),
    ]),
    prefix: &[
        (Kind::Minus, UnaryOp::Negate, UNARY),
        (Kind::Not, UnaryOp::Not, UNARY),
        (Kind::ToInt, UnaryOp::ToInt, UNARY),
        (Kind::ToReal, UnaryOp::ToReal, UNARY),
    ],
};

/// The statements that are open: the kind and place of the token that opened each.
type Open = Vec<(Kind, Span)>;

impl<S: Sink> Parser<'_, S> {
    pub(super) fn guarded_program(&mut self) -> Parsed {
        self.expect(Kind::Program)?;
        let mut open = Open::new();
        let mut depth = 0usize;
        loop {
            self.guarded_sections()?;
            if self.eat(Kind::Subprograms) {
                depth += 1;
            } else {
                // Each body that no `;` follows is the last in its parent, whose body is next.
                loop {
                    self.guarded_body(&mut open)?;
                    if depth == 0 {
                        return self.expect(Kind::EndOfText).map(drop);
                    } else if self.eat(Kind::Semicolon) {
                        break;
                    }
                    depth -= 1;
                }
            }
            self.guarded_heading()?;
        }
    }

    fn guarded_sections(&mut self) -> Parsed {
        if self.eat(Kind::Types) {
            self.emit(Node::OpenTypes, self.lexer.previous_span);
            self.guarded_declarations(Role::Type, Kind::Semicolon)?;
            // After a missing `;` the section may still declare the names that its pointers use.
            if !matches!(self.kind(), Kind::Variables | Kind::Subprograms | Kind::OpenBlock) {
                return Err(self.expected(&[Kind::Semicolon, Kind::OpenBlock]));
            }
            self.emit(Node::CloseTypes, self.lexer.previous_span);
            self.complete();
        }
        if self.eat(Kind::Variables) {
            self.guarded_declarations(Role::Variable, Kind::Semicolon)?;
        }
        Ok(())
    }

    fn guarded_heading(&mut self) -> Parsed {
        self.subprogram_name()?;
        let opening = self.expect(Kind::OpenParen)?.span;
        if !self.at(Kind::CloseParen) {
            self.guarded_declarations(Role::ValueParameter, Kind::Comma)?;
        }
        self.close(opening, &[Kind::Comma, Kind::CloseParen])?;
        self.complete();
        Ok(())
    }

    fn guarded_declarations(&mut self, role: Role, separator: Kind) -> Parsed {
        loop {
            self.first = self.span();
            let by_reference = role == Role::ValueParameter && self.eat(Kind::Ampersand);
            self.guarded_name()?;
            self.guarded_type()?;
            self.declare(if by_reference { Role::ReferenceParameter } else { role }, 1);
            self.complete();
            if !self.eat(separator) {
                return Ok(());
            }
        }
    }

    fn guarded_name(&mut self) -> Parsed {
        self.declared_name()?;
        self.expect(Kind::Colon).map(drop)
    }

    fn guarded_type(&mut self) -> Parsed {
        // Each constructor that waits for a type, with its keyword and the last token before that type.
        let mut open = Vec::new();
        loop {
            while matches!(self.kind(), Kind::Pointer | Kind::Array | Kind::Struct) {
                let keyword = self.take();
                let mut opening = keyword.span;
                if keyword.kind == Kind::Pointer {
                    self.emit(Node::OpenPointer, keyword.span);
                } else if keyword.kind == Kind::Struct {
                    opening = self.expect(Kind::OpenBlock)?.span;
                    self.emit(Node::OpenStruct, keyword.span);
                    self.guarded_name()?;
                }
                open.push((keyword, opening));
                self.limit_nesting(open.len())?;
            }
            self.simple_type()?;
            loop {
                let Some(&(keyword, opening)) = open.last() else { return Ok(()) };
                if keyword.kind == Kind::Pointer {
                    self.emit(Node::Pointer, keyword.span);
                } else if keyword.kind == Kind::Array {
                    let opening = self.expect(Kind::OpenBracket)?.span;
                    let bounds =
                        self.natural()?.map(|length| Bounds { low: 0, high: length - 1, low_span: None });
                    self.close(opening, &[Kind::CloseBracket])?;
                    self.emit(Node::Array(bounds), keyword.span);
                } else {
                    self.declare(Role::Field, 1);
                    if self.eat(Kind::Semicolon) {
                        break self.guarded_name()?;
                    }
                    self.close(opening, &[Kind::Semicolon, Kind::CloseBlock])?;
                    self.emit(Node::CloseStruct, keyword.span);
                }
                open.pop();
            }
        }
    }

    fn guarded_body(&mut self, open: &mut Open) -> Parsed {
        self.emit(Node::OpenBody, self.span());
        self.open_guarded_block(open)?;
        while !open.is_empty() {
            let empty_block = self.lexer.previous_kind == Kind::OpenBlock && self.at(Kind::CloseBlock);
            match self.kind() {
                Kind::OpenBlock => self.open_guarded_block(open)?,
                Kind::If | Kind::Do => {
                    let keyword = self.take();
                    self.emit(Node::OpenCases { repeat: keyword.kind == Kind::Do }, keyword.span);
                    open.push((keyword.kind, keyword.span));
                    self.open_guarded_case(open)?;
                }
                _ => {
                    if !empty_block {
                        self.guarded_simple_statement()?;
                    }
                    self.after_guarded_statement(open)?;
                }
            }
        }
        self.emit(Node::CloseBody, self.lexer.previous_span);
        Ok(())
    }

    fn open_guarded_block(&mut self, open: &mut Open) -> Parsed {
        let opening = self.expect(Kind::OpenBlock)?.span;
        self.emit(Node::OpenBlock, opening);
        open.push((Kind::OpenBlock, opening));
        self.limit_nesting(open.len())
    }

    fn open_guarded_case(&mut self, open: &mut Open) -> Parsed {
        self.guard(Kind::Colon)?;
        self.open_guarded_block(open)
    }

    /// Closes what ends here, up to the place of the next statement.
    fn after_guarded_statement(&mut self, open: &mut Open) -> Parsed {
        while let Some(&(kind, opening)) = open.last() {
            let span = self.span();
            if kind == Kind::OpenBlock {
                if self.eat(Kind::Semicolon) {
                    break;
                }
                self.close(opening, &[Kind::Semicolon, Kind::CloseBlock])?;
                self.emit(Node::CloseBlock, span);
            } else if self.eat(Kind::OpenBracket) {
                self.close(span, &[Kind::CloseBracket])?;
                self.emit(Node::NextCase, span);
                return self.open_guarded_case(open);
            } else {
                self.close(opening, &[if kind == Kind::If { Kind::EndIf } else { Kind::EndDo }])?;
                self.emit(Node::CloseCases, span);
            }
            open.pop();
        }
        Ok(())
    }

    fn guarded_simple_statement(&mut self) -> Parsed {
        self.start();
        match self.kind() {
            Kind::Name => {
                let name = self.take();
                if self.at(Kind::OpenParen) {
                    self.call(name)?;
                } else {
                    self.designator_after(name)?;
                    self.assignment()?;
                }
            }
            Kind::Read | Kind::Write | Kind::New | Kind::Delete => {
                let keyword = self.take();
                self.keyword_operand(keyword)?;
            }
            _ => return Err(self.unexpected("a statement")),
        }
        self.complete();
        Ok(())
    }
}
