//! Rewrites the user's own statement with the parentheses that it lacks, for an error's help.

use std::ops::Range;

use crate::messages::compile::{Help, Quoted};
use crate::source::{Edit, Mistake, Span, escaped};
use crate::syntax::grammar::{Grammar, SurprisingPrecedence};
use crate::syntax::lexer::Lexer;
use crate::syntax::precedence::{ASSIGNMENT, ATOM, BINARY, EFFECT, Level, NO_OPERATOR};
use crate::syntax::token::{Token, TokenKind};

/// A longer statement is not worth repeating in a help.
const MOST_TOKENS: usize = 60;
const MOST_BYTES: usize = 1000;

/// The tokens of one short statement or condition, and the one that an error points at.
pub(super) struct StatementTokens<'a> {
    text: &'a str,
    grammar: &'static Grammar,
    tokens: Vec<Token>,
    at: usize,
}

/// A statement with other parentheses.
pub(super) struct Regrouped {
    shown: Quoted,
    fix: Vec<Edit>,
}

impl Regrouped {
    /// The error with this as its fix, and with the help that shows it.
    pub fn advise(self, error: Mistake, help: impl FnOnce(Quoted) -> Help) -> Mistake {
        Mistake { fix: self.fix, ..error }.help(help(self.shown))
    }
}

impl<'a> StatementTokens<'a> {
    pub fn new(text: &'a str, grammar: &'static Grammar, first: Span, error: Span) -> Option<Self> {
        use TokenKind::*;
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
        if lexer.token().kind == EndOfText && cut < text.len() {
            return None;
        }
        let at = tokens.iter().position(|token| token.span.start == error.start)?;
        Some(Self { text, grammar, tokens, at })
    }

    /// With parentheses around the prefix operator at the error and its operand.
    pub fn with_operand_enclosed(&self) -> Regrouped {
        let end = match self.tokens[self.at].kind {
            TokenKind::Read => self.tokens.len().min(self.at + 2),
            TokenKind::Write => self.end_of(self.at + 1, ASSIGNMENT),
            _ => self.end_of(self.at, ATOM),
        };
        self.with_enclosed(self.at..end)
    }

    /// With parentheses around the left operand of the operator at the error, which has this level.
    pub fn with_left_enclosed(&self, level: Level) -> Regrouped {
        self.with_enclosed(self.start_of(self.at, level)..self.at)
    }

    fn with_enclosed(&self, run: Range<usize>) -> Regrouped {
        self.written(std::slice::from_ref(&run), &[])
    }

    /// With a bare name to the left of calc's `=` at the error.
    pub fn with_assignment_freed(&self) -> Option<Regrouped> {
        let before = &self.tokens[..self.at];
        let closed = before.iter().rev().take_while(|token| token.kind == TokenKind::CloseParen).count();
        let name = self.at.checked_sub(closed + 1).filter(|&name| before[name].kind == TokenKind::Name)?;
        let opened = name.checked_sub(closed)?;
        if before[opened..name].iter().any(|token| token.kind != TokenKind::OpenParen) {
            return None;
        }
        let stands_free = opened == 0
            || matches!(before[opened - 1].kind, TokenKind::OpenParen | TokenKind::Assign | TokenKind::Write);
        let assignment = name..self.end_of(self.at, ASSIGNMENT);
        let enclosed = if stands_free { &[] } else { std::slice::from_ref(&assignment) };
        Some(self.written(enclosed, &[opened..name, name + 1..self.at]))
    }

    /// With parentheses around each comparison between `and`s and `or`s, if that leaves one in each.
    pub fn with_comparisons_enclosed(&self) -> Option<Regrouped> {
        self.with_parts_enclosed(
            |kind| matches!(kind, TokenKind::And | TokenKind::Or),
            TokenKind::is_comparison,
            1,
        )
    }

    /// Cuts the expression around the error at each `joiner`, and encloses the parts that hold a `loose` operator.
    fn with_parts_enclosed(
        &self,
        joiner: fn(TokenKind) -> bool,
        loose: fn(TokenKind) -> bool,
        most: usize,
    ) -> Option<Regrouped> {
        let (mut start, end) = (self.start_of(self.at, BINARY), self.end_of(self.at, BINARY));
        let (mut parts, mut count, mut joined) = (Vec::new(), 0, false);
        let mut at = start;
        while at <= end {
            let operator = if at < end && self.level(at) < ATOM { Some(self.tokens[at].kind) } else { None };
            if at == end || operator.is_some_and(joiner) {
                if count > 0 {
                    parts.push(start..at);
                }
                joined |= at < end;
                (start, count) = (at + 1, 0);
            }
            count += usize::from(operator.is_some_and(loose));
            if count > most {
                return None;
            }
            at = if at < end { self.after(at) } else { at + 1 };
        }
        if joined && !parts.is_empty() { Some(self.written(&parts, &[])) } else { None }
    }

    /// How tightly the token at an index holds the expression together.
    fn level(&self, at: usize) -> Level {
        let kind = self.tokens[at].kind;
        let after_cast = at >= 2 && self.tokens[at - 2].kind.is_basic_type();
        let after_operand = at >= 1 && self.tokens[at - 1].kind.ends_operand() && !after_cast;
        match (kind, self.grammar.infix[kind as usize].level) {
            (TokenKind::Assign, _) => ASSIGNMENT,
            (TokenKind::Read | TokenKind::Write, _) => EFFECT,
            (TokenKind::Comma, _) => NO_OPERATOR,
            (_, level @ BINARY..) if after_operand => level,
            _ => ATOM,
        }
    }

    fn nesting(&self, at: usize) -> i32 {
        match self.tokens[at].kind {
            TokenKind::OpenParen | TokenKind::OpenBracket => 1,
            TokenKind::CloseParen | TokenKind::CloseBracket => -1,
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
    fn written(&self, enclosed: &[Range<usize>], dropped: &[Range<usize>]) -> Regrouped {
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
        let edit = |span, text: &str| Edit { span, text: text.to_owned() };
        let brackets = enclosed.iter().filter(|run| !run.is_empty()).flat_map(|run| {
            [
                edit(self.tokens[run.start].span.before(), "("),
                edit(self.tokens[run.end - 1].span.after(), ")"),
            ]
        });
        let removals =
            dropped.iter().flat_map(|run| &self.tokens[run.clone()]).map(|token| edit(token.span, ""));
        let shown = format!("`{}{}`", escaped(line.trim()), self.grammar.statement_end);
        Regrouped { shown, fix: brackets.chain(removals).collect() }
    }
}

/// The error with help, if its operator's operands have the wrong types because it binds otherwise than people
/// expect. `first` is the first token of its statement.
pub(crate) fn regrouped_operands(
    text: &str,
    grammar: &'static Grammar,
    first: Span,
    error: &Mistake,
) -> Option<Mistake> {
    let (statement, language) = (StatementTokens::new(text, grammar, first, error.span)?, grammar.language);
    let is_sum = |kind| matches!(kind, TokenKind::Plus | TokenKind::Minus);
    match (grammar.surprising_precedence, statement.tokens[statement.at].kind) {
        (SurprisingPrecedence::Sums, kind) if is_sum(kind) => {
            let joiner =
                |kind: TokenKind| kind.is_comparison() || matches!(kind, TokenKind::And | TokenKind::Or);
            let regrouped = statement.with_parts_enclosed(joiner, is_sum, MOST_TOKENS)?;
            Some(regrouped.advise(error.clone(), |fixed| Help::SumsBindLoosest { language, fixed }))
        }
        (SurprisingPrecedence::Comparisons, TokenKind::And | TokenKind::Or) => {
            let regrouped = statement.with_comparisons_enclosed()?;
            Some(regrouped.advise(error.clone(), |fixed| Help::ComparisonsBindLoosest { language, fixed }))
        }
        _ => None,
    }
}
