//! Turns a file, and those that it includes, into tokens. It is never more than one token ahead of the parser, so a
//! directive changes the very next one.

mod comments;
mod conditions;
mod directives;
mod literals;
mod strays;

use super::ast::ExpressionKind;
use super::token::{Keywords, Token, TokenKind};
use super::{Dialect, Reader, Switches};
use crate::messages::compile::Help;
use crate::messages::pascal::syntax::{Extension, SyntaxError};
use crate::source::{File, Mistake, Span};
use directives::Directives;

/// Whether each byte can continue a word.
static IN_WORD: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0u8);
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
        byte += 1;
    }
    table
};

pub(super) struct Scanner<'r, 'a> {
    pub reader: &'r mut Reader<'a>,
    pub token: Token,
    pub previous: Token,
    /// The value of the current token, if it is a literal.
    pub literal: ExpressionKind<'a>,
    pub dialect: Dialect,
    pub keywords: Keywords,
    /// Whether a `{$mode}` still counts, as it does until the first `uses` or declaration.
    pub takes_mode: bool,
    /// The end of the last token before a character that was skipped, or of the last string that was not closed. A
    /// syntax error at the next token only follows from that.
    pub flawed_after: Option<u32>,
    file: File<'a>,
    /// The offset in `file` of the first byte that has not been read.
    at: usize,
    /// The files that wait for an included one to end, each with its `at`.
    includers: Vec<(File<'a>, usize)>,
    switches: Switches,
    directives: Directives,
    reported_extensions: Vec<Extension>,
    string: Vec<u8>,
}

impl<'r, 'a> Scanner<'r, 'a> {
    pub fn new(reader: &'r mut Reader<'a>, file: File<'a>, dialect: Dialect, switches: Switches) -> Self {
        let token = Token { span: Span { start: file.start, end: file.start }, ..Token::default() };
        let mut scanner = Self {
            reader,
            token,
            previous: token,
            literal: ExpressionKind::Error,
            dialect,
            keywords: Keywords::of(dialect),
            takes_mode: true,
            flawed_after: None,
            file,
            at: 0,
            includers: Vec::new(),
            switches,
            directives: Directives::default(),
            reported_extensions: Vec::new(),
            string: Vec::new(),
        };
        scanner.advance();
        scanner
    }

    /// Makes the next token the current one.
    pub fn advance(&mut self) {
        use TokenKind::*;
        self.previous = self.token;
        loop {
            let (bytes, mut at) = (self.file.text.as_bytes(), self.at);
            while let Some(b' ' | b'\n' | b'\t' | b'\r') = bytes.get(at) {
                at += 1;
            }
            let Some(&first) = bytes.get(at) else {
                match self.includers.pop() {
                    Some(includer) => (self.file, self.at) = includer,
                    None => return self.set(EndOfText, at, at),
                }
                continue;
            };
            let (kind, length) = match (first, self.byte(at + 1)) {
                (b'a'..=b'z' | b'A'..=b'Z' | b'_', _) => return self.word(at),
                (b'0'..=b'9', _) => return self.number(at),
                (b'\'', _) => return self.string(at),
                (b'{', _) | (b'(', b'*') | (b'/', b'/') => {
                    self.comment(at);
                    continue;
                }
                (b';', _) => (Semicolon, 1),
                (b',', _) => (Comma, 1),
                (b':', b'=') => (Assign, 2),
                (b':', _) => (Colon, 1),
                (b'(', b'.') => (OpenBracket, 2),
                (b'(', _) => (OpenParen, 1),
                (b')', _) => (CloseParen, 1),
                (b'[', _) => (OpenBracket, 1),
                (b']', _) => (CloseBracket, 1),
                (b'.', b'.') => (DotDot, 2),
                (b'.', b')') => (CloseBracket, 2),
                (b'.', _) => (Dot, 1),
                (b'+', b'=') => (PlusAssign, 2),
                (b'+', _) => (Plus, 1),
                (b'-', b'=') => (MinusAssign, 2),
                (b'-', _) => (Minus, 1),
                (b'*', b'=') => (StarAssign, 2),
                (b'*', b'*') => (Power, 2),
                (b'*', _) => (Star, 1),
                (b'/', b'=') => (SlashAssign, 2),
                (b'/', _) => (Slash, 1),
                (b'=', _) => (Equal, 1),
                (b'<', b'=') => (LessOrEqual, 2),
                (b'<', b'>') => (NotEqual, 2),
                (b'<', b'<') => (Shl, 2),
                (b'<', _) => (Less, 1),
                (b'>', b'=') => (GreaterOrEqual, 2),
                (b'>', b'<') => (SymmetricDifference, 2),
                (b'>', b'>') => (Shr, 2),
                (b'>', _) => (Greater, 1),
                (b'^', _) => (Caret, 1),
                (b'@', _) if self.dialect.is_standard => (Caret, 1),
                (b'@', _) => (At, 1),
                _ if self.rare_token(at) => return,
                _ => continue,
            };
            return self.set(kind, at, at + length);
        }
    }

    /// Reads no more: every token from here on is the end of the text.
    pub fn abandon(&mut self) {
        self.includers.clear();
        self.directives = Directives::default();
        self.set(TokenKind::EndOfText, self.file.text.len(), self.file.text.len());
    }

    /// Whether the text that is being read is one of Pila's own units.
    pub fn is_in_library(&self) -> bool {
        self.file.is_library
    }

    /// Reports something that the standard lacks, if that is the dialect, and only the first time.
    #[inline(always)]
    pub fn extension(&mut self, extension: Extension, span: Span) {
        if self.dialect.is_standard {
            self.report_extension(extension, span);
        }
    }

    #[cold]
    fn report_extension(&mut self, extension: Extension, span: Span) {
        if !self.reported_extensions.contains(&extension) {
            self.reported_extensions.push(extension);
            self.report(Mistake::new(span, SyntaxError::Extension(extension).into()).help(Help::USE_PASCAL));
        }
    }

    /// Reports an error that does not disturb the parse.
    pub fn report(&mut self, mistake: Mistake) {
        self.reader.errors.report(mistake);
    }

    /// The byte at an offset of the file, or 0 past its end.
    #[inline(always)]
    fn byte(&self, at: usize) -> u8 {
        self.file.text.as_bytes().get(at).copied().unwrap_or(0)
    }

    #[inline(always)]
    fn span(&self, start: usize, end: usize) -> Span {
        Span { start: self.file.start + start as u32, end: self.file.start + end as u32 }
    }

    #[inline(always)]
    fn set(&mut self, kind: TokenKind, start: usize, end: usize) {
        self.token = Token { kind, switches: self.switches, span: self.span(start, end), ..self.token };
        self.at = end;
    }

    /// The first offset from `at` on whose byte fails a test, as 0 must.
    #[inline(always)]
    fn run_end(&self, mut at: usize, belongs: impl Fn(u8) -> bool) -> usize {
        while belongs(self.byte(at)) {
            at += 1;
        }
        at
    }

    /// `(letter | "_") {letter | digit | "_"}`
    #[inline(always)]
    fn word(&mut self, start: usize) {
        let end = self.run_end(start + 1, |byte| IN_WORD[usize::from(byte)]);
        if !self.byte(end).is_ascii() && self.foreign_word(start, end) {
            return;
        }
        let text = &self.file.text[start..];
        if self.dialect.is_standard && text[..end - start].contains('_') {
            self.report_extension(Extension::Underscore, self.span(start, end));
        }
        self.token.symbol = self.reader.names.intern_start(text, end - start);
        self.set(self.keywords.kind(self.token.symbol), start, end);
    }
}
