//! What every parsing function stands on: the current token, the sink, and the end of a parse.
//!
//! Each parsing function's comment opens with its rule: `{x}` repeats, `[x]` is optional, and `…` stands for what the
//! caller has already passed or will pass.

use super::errors::ErrorSite;
use super::grammar::Grammar;
use super::lexer::Lexer;
use super::node::{Node, Sink};
use super::plain::{PLAIN_DEPTH, PlainWaiting};
use super::token::{Token, TokenKind};
use super::waiting::Waiting;
use crate::messages::compile::{CompileError, ErrorCode, Expected};
use crate::source::{Mistake, Mistakes, Parsed, Span};

/// How many brackets, operators, statements or type constructors may be open at once. Nothing recurses, so
/// this only keeps a file of nothing but `(` from taking all memory.
pub(super) const MAX_NESTING: usize = 1 << 22;

/// How a parse ended. The first syntax error ends it.
#[derive(Debug)]
pub(crate) enum ParseEnding {
    Complete,
    SyntaxError(Box<Mistake>),
    /// At a syntax error that is not listed, since the stray character or string there is the mistake.
    AfterStray,
    /// Too soon, in a comment that is never closed.
    InComment,
}

pub(crate) struct Parser<'a, S> {
    pub(super) lexer: Lexer<'a>,
    pub sink: S,
    /// The operators and brackets of the current expression that still wait for an operand.
    pub(super) waiting: Vec<Waiting>,
    pub(super) plain_waiting: [PlainWaiting; PLAIN_DEPTH],
    /// The first token of the current declaration, statement or condition.
    pub(super) first: Span,
}

impl<'a, S: Sink> Parser<'a, S> {
    pub fn new(lexer: Lexer<'a>, sink: S) -> Self {
        let plain_waiting = [PlainWaiting::BOTTOM; PLAIN_DEPTH];
        Self { first: lexer.token().span, lexer, sink, waiting: Vec::new(), plain_waiting }
    }

    /// Gives the sink, the lexical errors to report, and how the parse ended.
    pub fn finish(self, parsed: Parsed) -> (S, Mistakes, ParseEnding) {
        let lexical = self.lexer.finish();
        let ending = match parsed {
            Ok(()) => ParseEnding::Complete,
            Err(_) if lexical.ends_in_comment => ParseEnding::InComment,
            Err(error) if lexical.ends_at_stray && error.message.code() != ErrorCode::TooDeep => {
                ParseEnding::AfterStray
            }
            Err(error) => ParseEnding::SyntaxError(error),
        };
        (self.sink, lexical.mistakes, ending)
    }

    #[inline(always)]
    pub(super) fn grammar(&self) -> &'static Grammar {
        self.lexer.grammar
    }

    /// The span of the last token passed.
    #[inline(always)]
    pub(super) fn previous_span(&self) -> Span {
        self.lexer.previous().span
    }

    #[inline(always)]
    pub(super) fn emit(&mut self, node: Node, span: Span) {
        self.sink.node(node, span);
    }

    #[inline(always)]
    pub(super) fn kind(&self) -> TokenKind {
        self.lexer.token().kind
    }

    #[inline(always)]
    pub(super) fn span(&self) -> Span {
        self.lexer.token().span
    }

    #[inline(always)]
    pub(super) fn at(&self, kind: TokenKind) -> bool {
        self.kind() == kind
    }

    /// Passes the current token and gives it.
    #[inline(always)]
    pub(super) fn take(&mut self) -> Token {
        let token = self.lexer.token();
        self.lexer.advance();
        token
    }

    /// Passes the current token if it is of this kind.
    #[inline(always)]
    pub(super) fn eat(&mut self, kind: TokenKind) -> bool {
        let found = self.at(kind);
        if found {
            self.lexer.advance();
        }
        found
    }

    #[inline(always)]
    pub(super) fn expect(&mut self, kind: TokenKind) -> Parsed<Token> {
        if self.at(kind) { Ok(self.take()) } else { Err(self.expected(&[kind])) }
    }

    /// Passes the token that closes `opening`. The last of `choices` is that token.
    #[inline(always)]
    pub(super) fn close(&mut self, opening: Span, choices: &[TokenKind]) -> Parsed {
        if self.eat(choices[choices.len() - 1]) {
            Ok(())
        } else {
            Err(self.error_site().unclosed(opening, choices))
        }
    }

    /// Fails if so many open constructs are too many.
    #[inline(always)]
    pub(super) fn limit_nesting(&self, open: usize) -> Parsed {
        if open <= MAX_NESTING { Ok(()) } else { Err(self.too_deep()) }
    }

    #[cold]
    fn too_deep(&self) -> Box<Mistake> {
        Box::new(Mistake::new(self.span(), CompileError::NestingTooDeep(MAX_NESTING)))
    }

    /// Notes that a simple statement or a condition starts here.
    #[inline(always)]
    pub(super) fn start(&mut self) {
        self.first = self.span();
        self.emit(Node::Start, self.first);
    }

    /// Notes that a declaration, a simple statement or a condition has ended.
    #[inline(always)]
    pub(super) fn complete(&mut self) {
        self.emit(Node::Complete, self.previous_span());
    }

    #[inline(never)]
    pub(super) fn error_site(&self) -> ErrorSite<'a> {
        let Lexer { text, grammar, .. } = self.lexer;
        ErrorSite {
            text,
            grammar,
            first: self.first,
            previous: self.lexer.previous(),
            current: self.lexer.token(),
        }
    }

    #[cold]
    pub(super) fn expected(&self, kinds: &[TokenKind]) -> Box<Mistake> {
        self.error_site().expected(kinds)
    }

    #[cold]
    pub(super) fn unexpected(&self, expected: Expected) -> Box<Mistake> {
        self.error_site().unexpected(vec![expected])
    }
}
