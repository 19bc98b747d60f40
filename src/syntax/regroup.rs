//! Rewrites the user's own statement with the parentheses that it lacks, for an error's help.

use std::ops::Range;

use super::grammar::{ASSIGNMENT, ATOM, BINARY, EFFECT, Level, NO_OPERATOR};
use super::lexer::Lexer;
use super::token::Token;
use super::{Grammar, Kind};
use crate::Language;
use crate::source::{Span, escaped};

/// A longer statement is not worth repeating in a help.
const MOST_TOKENS: usize = 60;
const MOST_BYTES: usize = 1000;

/// The tokens of one short statement or condition, and the one that an error points at.
pub(super) struct Statement<'a> {
    text: &'a str,
    grammar: &'static Grammar,
    tokens: Vec<Token>,
    at: usize,
}

impl<'a> Statement<'a> {
    pub fn new(text: &'a str, grammar: &'static Grammar, first: Span, error: Span) -> Option<Self> {
        use Kind::*;
        let cut = text.floor_char_boundary(first.start as usize + MOST_BYTES);
        let mut lexer = Lexer::new(&text[..cut], grammar, first.start, 1);
        let mut tokens = Vec::new();
        while !matches!(
            lexer.token().kind,
            EndOfText | Semicolon | Colon | Then | Do | Else | OpenBlock | CloseBlock
        ) {
            if tokens.len() == MOST_TOKENS {
                return None;
            }
            tokens.push(lexer.token());
            lexer.advance();
        }
        let whole = lexer.token().kind != EndOfText || cut == text.len();
        let at = tokens.iter().position(|token| token.span.start == error.start).filter(|_| whole)?;
        Some(Self { text, grammar, tokens, at })
    }

    /// With parentheses around the prefix operator at the error and its operand.
    pub fn with_operand_enclosed(&self) -> String {
        let end = match self.tokens[self.at].kind {
            Kind::Read => self.tokens.len().min(self.at + 2),
            Kind::Write => self.end_of(self.at + 1, ASSIGNMENT),
            _ => self.end_of(self.at, ATOM),
        };
        self.with_enclosed(self.at..end)
    }

    /// With parentheses around the left operand of the operator at the error, which has this level.
    pub fn with_left_enclosed(&self, level: Level) -> String {
        self.with_enclosed(self.start_of(self.at, level)..self.at)
    }

    fn with_enclosed(&self, run: Range<usize>) -> String {
        self.written(std::slice::from_ref(&run), &[])
    }

    /// With a bare name to the left of calc's `=` at the error.
    pub fn with_assignment_freed(&self) -> Option<String> {
        let before = &self.tokens[..self.at];
        let closed = before.iter().rev().take_while(|token| token.kind == Kind::CloseParen).count();
        let name = self.at.checked_sub(closed + 1).filter(|&name| before[name].kind == Kind::Name)?;
        let opened = name.checked_sub(closed)?;
        if before[opened..name].iter().any(|token| token.kind != Kind::OpenParen) {
            return None;
        }
        let stands_free =
            opened == 0 || matches!(before[opened - 1].kind, Kind::OpenParen | Kind::Assign | Kind::Write);
        let assignment = (!stands_free).then(|| name..self.end_of(self.at, ASSIGNMENT));
        Some(self.written(assignment.as_slice(), &[opened..name, name + 1..self.at]))
    }

    /// With parentheses around each comparison between `and`s and `or`s, if that leaves one in each.
    pub fn with_comparisons_enclosed(&self) -> Option<String> {
        self.with_parts_enclosed(|kind| matches!(kind, Kind::And | Kind::Or), Kind::is_comparison, 1)
    }

    /// Cuts the expression around the error at each `joiner`, and encloses the parts that hold a `loose` operator.
    fn with_parts_enclosed(
        &self,
        joiner: fn(Kind) -> bool,
        loose: fn(Kind) -> bool,
        most: usize,
    ) -> Option<String> {
        let (mut start, end) = (self.start_of(self.at, BINARY), self.end_of(self.at, BINARY));
        let (mut parts, mut count, mut joined) = (Vec::new(), 0, false);
        let mut at = start;
        while at <= end {
            let operator = (at < end && self.level(at) < ATOM).then(|| self.tokens[at].kind);
            if at == end || operator.is_some_and(joiner) {
                parts.extend((count > 0).then_some(start..at));
                joined |= at < end;
                (start, count) = (at + 1, 0);
            }
            count += usize::from(operator.is_some_and(loose));
            if count > most {
                return None;
            }
            at = if at < end { self.after(at) } else { at + 1 };
        }
        (joined && !parts.is_empty()).then(|| self.written(&parts, &[]))
    }

    /// How tightly the token at an index holds the expression together.
    fn level(&self, at: usize) -> Level {
        let kind = self.tokens[at].kind;
        let after_cast = at >= 2 && self.tokens[at - 2].kind.is_basic_type();
        let after_operand = at >= 1 && self.tokens[at - 1].kind.ends_operand() && !after_cast;
        match (kind, self.grammar.infix[kind as usize].level) {
            (Kind::Assign, _) => ASSIGNMENT,
            (Kind::Read | Kind::Write, _) => EFFECT,
            (Kind::Comma, _) => NO_OPERATOR,
            (_, level @ BINARY..) if after_operand => level,
            _ => ATOM,
        }
    }

    fn nesting(&self, at: usize) -> i32 {
        match self.tokens[at].kind {
            Kind::OpenParen | Kind::OpenBracket => 1,
            Kind::CloseParen | Kind::CloseBracket => -1,
            _ => 0,
        }
    }

    /// The index after a token, or after the brackets that it opens.
    fn after(&self, from: usize) -> usize {
        let mut depth = 0;
        let closing = (from..self.tokens.len()).find(|&at| {
            depth += self.nesting(at);
            depth <= 0
        });
        closing.map_or(self.tokens.len(), |at| at + 1)
    }

    /// Where the expression that goes on at `at` ends, if it has no operator looser than `level`.
    fn end_of(&self, mut at: usize, level: Level) -> usize {
        while at < self.tokens.len() && self.nesting(at) >= 0 && self.level(at) >= level {
            at = self.after(at);
        }
        at
    }

    /// Where the expression before `end` starts, if it has no operator looser than `level`.
    fn start_of(&self, end: usize, level: Level) -> usize {
        let mut depth = 0;
        let outside = (0..end).rev().find(|&at| {
            depth -= self.nesting(at);
            depth < 0 || depth == 0 && self.level(at) < level
        });
        outside.map_or(0, |at| at + 1)
    }

    /// The statement on one line, with some runs of tokens enclosed and some dropped.
    fn written(&self, enclosed: &[Range<usize>], dropped: &[Range<usize>]) -> String {
        let mut line = String::new();
        for (at, token) in self.tokens.iter().enumerate() {
            if at > 0 && self.tokens[at - 1].span.end < token.span.start && !line.ends_with(' ') {
                line.push(' ');
            }
            line.extend(enclosed.iter().filter(|run| run.start == at).map(|_| '('));
            if !dropped.iter().any(|run| run.contains(&at)) {
                line.push_str(token.span.of(self.text));
            }
            line.extend(enclosed.iter().filter(|run| run.end == at + 1).map(|_| ')'));
        }
        // Only in calc is the `;` a part of the statement.
        let end = if self.grammar.language == Language::Calc { ";" } else { "" };
        format!("`{}{end}`", escaped(line.trim()))
    }
}

/// Help for an operator whose operands have the wrong types because it binds otherwise than people expect.
/// `first` is the first token of its statement.
pub(crate) fn regrouped_operands(
    text: &str,
    language: Language,
    first: Span,
    operator: Span,
) -> Option<String> {
    let statement = Statement::new(text, Grammar::of(language), first, operator)?;
    let is_sum = |kind| matches!(kind, Kind::Plus | Kind::Minus);
    match statement.tokens[statement.at].kind {
        kind if language == Language::Tiny && is_sum(kind) => {
            let joiner = |kind: Kind| kind.is_comparison() || matches!(kind, Kind::And | Kind::Or);
            let fixed = statement.with_parts_enclosed(joiner, is_sum, MOST_TOKENS)?;
            Some(format!("`+` and `-` bind loosest in tiny, so add parentheses: {fixed}"))
        }
        Kind::And | Kind::Or if language != Language::Tiny => {
            let fixed = statement.with_comparisons_enclosed()?;
            Some(format!("comparisons bind loosest in {language}, so add parentheses: {fixed}"))
        }
        _ => None,
    }
}
