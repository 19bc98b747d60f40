//! guarded: sections, nested subprograms, and guarded `if` and `do`.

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
    ("%", TokenKind::Remainder),
    ("==", TokenKind::Equal),
    ("!=", TokenKind::NotEqual),
    ("=", TokenKind::Assign),
    ("->", TokenKind::Follow),
    ("[", TokenKind::OpenBracket),
    ("]", TokenKind::CloseBracket),
    ("{", TokenKind::OpenBlock),
    ("}", TokenKind::CloseBlock),
    (":", TokenKind::Colon),
    (",", TokenKind::Comma),
    (".", TokenKind::Dot),
    ("&", TokenKind::Ampersand),
];

pub(super) static GRAMMAR: Grammar = Grammar {
    language: Language::Guarded,
    keywords: &[
        ("program", TokenKind::Program),
        ("types", TokenKind::Types),
        ("variables", TokenKind::Variables),
        ("subprograms", TokenKind::Subprograms),
        ("subprogram", TokenKind::Subprogram),
        ("int", TokenKind::IntType),
        ("double", TokenKind::RealType),
        ("boolean", TokenKind::BoolType),
        ("pointer", TokenKind::Pointer),
        ("array", TokenKind::Array),
        ("struct", TokenKind::Struct),
        ("if", TokenKind::If),
        ("endif", TokenKind::EndIf),
        ("do", TokenKind::Do),
        ("enddo", TokenKind::EndDo),
        ("read", TokenKind::Read),
        ("write", TokenKind::Write),
        ("new", TokenKind::New),
        ("delete", TokenKind::Delete),
        ("and", TokenKind::And),
        ("or", TokenKind::Or),
        ("not", TokenKind::Not),
        ("toint", TokenKind::ToInt),
        ("todouble", TokenKind::ToReal),
        ("true", TokenKind::True),
        ("false", TokenKind::False),
        ("null", TokenKind::Null),
    ],
    symbols: SYMBOLS,
    comments: &[("#", None)],
    case: LetterCase::MattersInNames,
    numbers: NumberSyntax::NoLeadingZeros,
    first_bytes: FirstBytes::new(SYMBOLS, &[]),
    end_mark: None,
    ends_at_dot: false,
    infix: infix(&[
        (0, Associativity::None, COMPARISONS),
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
        (TokenKind::ToInt, UnaryOp::ToInt, UNARY),
        (TokenKind::ToReal, UnaryOp::ToReal, UNARY),
    ],
    effects_are_expressions: false,
    has_casts: false,
    has_fields: true,
    has_prefix_follow: false,
    has_only_simple_statements: false,
    type_notation: TypeNotation::Words,
    subprogram_class: NameClass::Subprogram,
    is_part_of_pascal: false,
    statement_end: "",
    surprising_precedence: SurprisingPrecedence::Comparisons,
    advice: ADVICE,
};

const ADVICE: &[Advice] = {
    use TokenKind::*;
    &[
        Advice::new(
            &[Semicolon],
            &[CloseBlock, Types, Variables, Subprograms, OpenBlock],
            Help::SpareSemicolon,
        ),
        Advice::new(&[CloseBlock], &[Subprogram], Help::SemicolonBetweenSubprograms),
        Advice::new(&[], &[Subprogram], Help::SubprogramsSection),
        Advice { previous: &[Program], current: &[Name], next_bytes: b"(;", help: Help::ProgramHeading },
        Advice::new(&[], &[Types, Variables], Help::OrderOfSections),
    ]
};

/// The statements that are open: the kind and place of the token that opened each.
type OpenStatements = Vec<(TokenKind, Span)>;

impl<S: Sink> Parser<'_, S> {
    /// ```text
    /// program = "program" scope
    /// scope   = sections ["subprograms" heading scope {";" heading scope}] body
    /// ```
    pub(super) fn guarded_program(&mut self) -> Parsed {
        self.expect(TokenKind::Program)?;
        let mut open = OpenStatements::new();
        let mut depth = 0usize;
        loop {
            self.guarded_sections()?;
            if self.eat(TokenKind::Subprograms) {
                depth += 1;
            } else {
                // Each body that no `;` follows is the last in its parent, whose body is next.
                loop {
                    self.guarded_body(&mut open)?;
                    if depth == 0 {
                        return self.expect(TokenKind::EndOfText).map(drop);
                    } else if self.eat(TokenKind::Semicolon) {
                        break;
                    }
                    depth -= 1;
                }
            }
            self.guarded_heading()?;
        }
    }

    /// `sections = ["types" declarations] ["variables" declarations]`
    fn guarded_sections(&mut self) -> Parsed {
        if self.eat(TokenKind::Types) {
            self.emit(Node::OpenTypes, self.previous_span());
            self.guarded_declarations(Declared::Type, TokenKind::Semicolon)?;
            // After a missing `;` the section may still declare the names that its pointers use.
            if !matches!(self.kind(), TokenKind::Variables | TokenKind::Subprograms | TokenKind::OpenBlock) {
                return Err(self.expected(&[TokenKind::Semicolon, TokenKind::OpenBlock]));
            }
            self.emit(Node::CloseTypes, self.previous_span());
            self.complete();
        }
        if self.eat(TokenKind::Variables) {
            self.guarded_declarations(Declared::Variable, TokenKind::Semicolon)?;
        }
        Ok(())
    }

    /// `heading = "subprogram" name "(" [declarations] ")"`
    fn guarded_heading(&mut self) -> Parsed {
        self.subprogram_name()?;
        let opening = self.expect(TokenKind::OpenParen)?.span;
        if !self.at(TokenKind::CloseParen) {
            self.guarded_declarations(Declared::ValueParameter, TokenKind::Comma)?;
        }
        self.close(opening, &[TokenKind::Comma, TokenKind::CloseParen])?;
        self.complete();
        Ok(())
    }

    /// `declarations = ["&"] name ":" type {separator ["&"] name ":" type}`. Only a parameter takes the `&`.
    fn guarded_declarations(&mut self, role: Declared, separator: TokenKind) -> Parsed {
        loop {
            self.first = self.span();
            let by_reference = role == Declared::ValueParameter && self.eat(TokenKind::Ampersand);
            self.guarded_name()?;
            self.guarded_type()?;
            self.declare(if by_reference { Declared::ReferenceParameter } else { role }, 1);
            self.complete();
            if !self.eat(separator) {
                return Ok(());
            }
        }
    }

    /// `name ":"`
    fn guarded_name(&mut self) -> Parsed {
        self.declared_name()?;
        self.expect(TokenKind::Colon).map(drop)
    }

    /// ```text
    /// type = simple_type | "pointer" type | "array" type "[" natural "]"
    ///      | "struct" "{" name ":" type {";" name ":" type} "}"
    /// ```
    fn guarded_type(&mut self) -> Parsed {
        // Each constructor that waits for a type, with its keyword and the last token before that type.
        let mut open = Vec::new();
        loop {
            while matches!(self.kind(), TokenKind::Pointer | TokenKind::Array | TokenKind::Struct) {
                let keyword = self.take();
                let mut opening = keyword.span;
                if keyword.kind == TokenKind::Pointer {
                    self.emit(Node::OpenPointer, keyword.span);
                } else if keyword.kind == TokenKind::Struct {
                    opening = self.expect(TokenKind::OpenBlock)?.span;
                    self.emit(Node::OpenStruct, keyword.span);
                    self.guarded_name()?;
                }
                open.push((keyword, opening));
                self.limit_nesting(open.len())?;
            }
            self.simple_type()?;
            loop {
                let Some(&(keyword, opening)) = open.last() else { return Ok(()) };
                if keyword.kind == TokenKind::Pointer {
                    self.emit(Node::Pointer, keyword.span);
                } else if keyword.kind == TokenKind::Array {
                    let opening = self.expect(TokenKind::OpenBracket)?.span;
                    let bounds =
                        self.natural()?.map(|length| Bounds { low: 0, high: length - 1, low_span: None });
                    self.close(opening, &[TokenKind::CloseBracket])?;
                    self.emit(Node::Array(bounds), keyword.span);
                } else {
                    self.declare(Declared::Field, 1);
                    if self.eat(TokenKind::Semicolon) {
                        break self.guarded_name()?;
                    }
                    self.close(opening, &[TokenKind::Semicolon, TokenKind::CloseBlock])?;
                    self.emit(Node::CloseStruct, keyword.span);
                }
                open.pop();
            }
        }
    }

    /// ```text
    /// body      = block
    /// block     = "{" [statement {";" statement}] "}"
    /// statement = block | "if" cases "endif" | "do" cases "enddo" | simple_statement
    /// cases     = guard block {"[" "]" guard block}
    /// ```
    fn guarded_body(&mut self, open: &mut OpenStatements) -> Parsed {
        self.emit(Node::OpenBody, self.span());
        self.open_guarded_block(open)?;
        while !open.is_empty() {
            let empty_block =
                self.lexer.previous().kind == TokenKind::OpenBlock && self.at(TokenKind::CloseBlock);
            match self.kind() {
                TokenKind::OpenBlock => self.open_guarded_block(open)?,
                TokenKind::If | TokenKind::Do => {
                    let keyword = self.take();
                    self.emit(Node::OpenCases { repeat: keyword.kind == TokenKind::Do }, keyword.span);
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
        self.emit(Node::CloseBody, self.previous_span());
        Ok(())
    }

    /// `block = "{" …`
    fn open_guarded_block(&mut self, open: &mut OpenStatements) -> Parsed {
        let opening = self.expect(TokenKind::OpenBlock)?.span;
        self.emit(Node::OpenBlock, opening);
        open.push((TokenKind::OpenBlock, opening));
        self.limit_nesting(open.len())
    }

    /// `cases = guard "{" …`
    fn open_guarded_case(&mut self, open: &mut OpenStatements) -> Parsed {
        self.guard(TokenKind::Colon)?;
        self.open_guarded_block(open)
    }

    /// `{"}" | "endif" | "enddo"} [";" | "[" "]" guard "{"]`: closes what ends here, up to the next statement.
    fn after_guarded_statement(&mut self, open: &mut OpenStatements) -> Parsed {
        while let Some(&(kind, opening)) = open.last() {
            let span = self.span();
            if kind == TokenKind::OpenBlock {
                if self.eat(TokenKind::Semicolon) {
                    break;
                }
                self.close(opening, &[TokenKind::Semicolon, TokenKind::CloseBlock])?;
                self.emit(Node::CloseBlock, span);
            } else if self.eat(TokenKind::OpenBracket) {
                self.close(span, &[TokenKind::CloseBracket])?;
                self.emit(Node::NextCase, span);
                return self.open_guarded_case(open);
            } else {
                self.close(
                    opening,
                    &[if kind == TokenKind::If { TokenKind::EndIf } else { TokenKind::EndDo }],
                )?;
                self.emit(Node::CloseCases, span);
            }
            open.pop();
        }
        Ok(())
    }

    /// ```text
    /// simple_statement = designator "=" expression | name "(" [argument {"," argument}] ")"
    ///                  | "write" expression | ("read" | "new" | "delete") designator
    /// ```
    fn guarded_simple_statement(&mut self) -> Parsed {
        self.start();
        match self.kind() {
            TokenKind::Name if self.plain_assignments(PlainReach::Assignments { pause: None })? => {}
            TokenKind::Name => {
                let name = self.take();
                if self.at(TokenKind::OpenParen) {
                    self.call(name)?;
                } else {
                    self.designator_after(name)?;
                    self.assignment()?;
                }
            }
            TokenKind::Read | TokenKind::Write | TokenKind::New | TokenKind::Delete => {
                let keyword = self.take();
                self.keyword_operand(keyword)?;
            }
            _ => return Err(self.unexpected(Expected::Statement)),
        }
        self.complete();
        Ok(())
    }
}
