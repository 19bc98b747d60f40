//! What every parsing function stands on: the current token, the arena, and going on after an error.
//!
//! Each parsing function's comment opens with its rule: `{x}` repeats, `[x]` is optional, and `…` stands for what the
//! caller has already passed.
//!
//! No function fails. One that misses a token reports it and acts as if it had been there, and the parser is then
//! *lost*: it reports nothing more until a list of statements or declarations has found its next item.

mod declarations;
mod expressions;
mod modules;
mod routines;
mod statements;
mod types;

use bumpalo::Bump;
use bumpalo::collections::Vec as ArenaVec;
use rustc_hash::FxHashSet;

use super::ast::{Argument, MAX_NESTING, Name, Operation, Statement};
use super::errors::{Pair, Site, Wanted};
use super::scanner::Scanner;
use super::token::{Token, TokenKind};
use crate::messages::compile::CompileError;
use crate::messages::pascal::syntax::Extension;
use crate::source::{Mistake, Span};
use crate::syntax::Symbol;

pub(super) struct Parser<'r, 'a> {
    scanner: Scanner<'r, 'a>,
    arena: &'a Bump,
    /// The first token of the current statement or declaration.
    first: Token,
    is_lost: bool,
    /// How many constructs are open.
    depth: usize,
    /// The height of the tallest expression within the current operand.
    height: usize,
    /// The labels so far that are names.
    named_labels: FxHashSet<Symbol>,
    /// What each `end` of the latest block has closed.
    pairs: Vec<Pair>,
    /// The items of the open lists, which go to the arena when their length is known.
    statements: Vec<Statement<'a>>,
    operations: Vec<Operation<'a>>,
    arguments: Vec<Argument<'a>>,
}

impl<'r, 'a> Parser<'r, 'a> {
    pub fn new(scanner: Scanner<'r, 'a>) -> Self {
        Self {
            arena: scanner.reader.arena(),
            first: scanner.token,
            scanner,
            is_lost: false,
            depth: 0,
            height: 0,
            named_labels: FxHashSet::default(),
            pairs: Vec::new(),
            statements: Vec::new(),
            operations: Vec::new(),
            arguments: Vec::new(),
        }
    }

    #[inline(always)]
    fn kind(&self) -> TokenKind {
        self.scanner.token.kind
    }

    #[inline(always)]
    fn span(&self) -> Span {
        self.scanner.token.span
    }

    /// From the start of `first` to the end of the last token passed. It is empty if none has been since.
    #[inline(always)]
    fn span_from(&self, first: Span) -> Span {
        let end = if self.span() == first { first.start } else { self.scanner.previous.span.end };
        Span { start: first.start, end }
    }

    #[inline(always)]
    fn at(&self, kind: TokenKind) -> bool {
        self.kind() == kind
    }

    /// Whether the current token is one of these names, which mean something only in some places.
    fn at_word(&self, words: &[&str]) -> bool {
        self.at(TokenKind::Name)
            && words.contains(&self.scanner.reader.names.spelling(self.scanner.token.symbol))
    }

    #[inline(always)]
    fn is_standard(&self) -> bool {
        self.scanner.dialect.is_standard
    }

    /// Passes the current token and gives its span.
    #[inline(always)]
    fn take(&mut self) -> Span {
        let span = self.span();
        self.scanner.advance();
        span
    }

    /// Passes the current token if it is of this kind.
    #[inline(always)]
    fn eat(&mut self, kind: TokenKind) -> bool {
        let found = self.at(kind);
        if found {
            self.scanner.advance();
        }
        found
    }

    /// Passes the current token if it is of this kind, which the standard does not allow here.
    fn eat_extension(&mut self, kind: TokenKind, extension: Extension) -> bool {
        if self.at(kind) {
            self.extension(extension, self.span());
        }
        self.eat(kind)
    }

    #[inline(always)]
    fn extension(&mut self, extension: Extension, span: Span) {
        if !self.is_lost {
            self.scanner.extension(extension, span);
        }
    }

    #[inline(always)]
    fn expect(&mut self, kind: TokenKind) -> Span {
        if self.at(kind) { self.take() } else { self.missing(Wanted::Tokens(&[kind])) }
    }

    /// Passes the token that closes `opening`. The last of `choices` is that token.
    #[inline(always)]
    fn close(&mut self, opening: Span, choices: &[TokenKind]) -> Span {
        if self.at(choices[choices.len() - 1]) {
            self.take()
        } else {
            self.missing(Wanted::Closing(opening, choices))
        }
    }

    /// `name`
    #[inline(always)]
    fn name(&mut self) -> Name {
        if self.at(TokenKind::Name) {
            return Name { symbol: self.scanner.token.symbol, span: self.take() };
        }
        Name {
            span: self.missing(Wanted::Tokens(&[TokenKind::Name])),
            symbol: self.scanner.reader.names.intern(""),
        }
    }

    /// `item {separator item}`
    #[inline(always)]
    fn list<T>(&mut self, separator: TokenKind, mut item: impl FnMut(&mut Self) -> T) -> &'a [T] {
        let first = item(self);
        if !self.at(separator) {
            return std::slice::from_ref(self.arena.alloc(first));
        }
        let mut items = ArenaVec::with_capacity_in(2, self.arena);
        items.push(first);
        while self.eat(separator) {
            items.push(item(self));
        }
        items.into_bump_slice()
    }

    /// `name {"," name}`
    fn names(&mut self) -> &'a [Name] {
        self.list(TokenKind::Comma, Self::name)
    }

    #[inline(always)]
    fn boxed<T>(&self, node: T) -> &'a T {
        self.arena.alloc(node)
    }

    /// Parses one level deeper.
    #[inline(always)]
    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> T) -> T {
        self.nested_by(1, parse)
    }

    #[inline(always)]
    fn nested_by<T>(&mut self, levels: usize, parse: impl FnOnce(&mut Self) -> T) -> T {
        self.depth += levels;
        if self.depth > MAX_NESTING {
            self.too_deep();
        }
        let node = parse(self);
        self.depth -= levels;
        node
    }

    /// Ends the text, so that every open construct ends too.
    #[cold]
    fn too_deep(&mut self) {
        self.fail(Mistake::new(self.span(), CompileError::NestingTooDeep(MAX_NESTING)));
        self.scanner.abandon();
    }

    /// Notes that a statement or a declaration starts here.
    #[inline(always)]
    fn start(&mut self) {
        self.first = self.scanner.token;
    }

    /// Reports that the current token is not what is wanted. Gives the empty span where that belongs.
    #[cold]
    fn missing(&mut self, wanted: Wanted) -> Span {
        if !self.is_lost {
            let site = Site { scanner: &self.scanner, first: self.first, wanted, pairs: &self.pairs };
            self.fail(site.mistake());
        }
        self.scanner.previous.span.after()
    }

    /// Reports a syntax error at the current token, unless it follows from another error.
    #[cold]
    fn fail(&mut self, mistake: Mistake) {
        if std::mem::replace(&mut self.is_lost, true) {
            return;
        }
        let doubtful = self.first.span.to(self.span());
        let errors = &mut self.scanner.reader.errors;
        if self.scanner.flawed_after == Some(self.scanner.previous.span.end) {
            errors.stop_silently(doubtful, mistake.span.start);
        } else {
            errors.stop_at(doubtful, mistake);
        }
        if errors.is_hopeless() {
            self.scanner.abandon();
        }
    }

    /// After an error, passes tokens up to one at which a list can go on.
    #[cold]
    fn find_way(&mut self, resumes: impl Fn(&Self) -> bool) {
        while !resumes(self) && !self.kind().ends_part() {
            self.scanner.advance();
        }
        self.scanner.reader.errors.doubt_up_to(self.scanner.previous.span.end);
    }

    /// Whether the current token is a name that starts a line after a whole item, as it does where a `;` is missing.
    fn is_at_next_line(&self) -> bool {
        let Scanner { previous, token, reader, .. } = &self.scanner;
        self.at(TokenKind::Name)
            && (previous.kind.ends_operand() || previous.kind == TokenKind::End)
            && reader.files.text(previous.span.after().to(token.span)).contains(['\n', '\r'])
    }
}

/// Moves the items from `first` on to the arena.
#[inline(always)]
fn finish_list<'a, T: Copy>(arena: &'a Bump, items: &mut Vec<T>, first: usize) -> &'a [T] {
    let list = arena.alloc_slice_copy(&items[first..]);
    items.truncate(first);
    list
}
