//! The syntax errors, each with the help that the tokens around it suggest.

use super::error_site::ErrorSite;
use super::pascal;
use super::regroup::StatementTokens;
use super::similar::closest;
use crate::messages::compile::{CompileError, ErrorCode, Expected, Help, Label, LooseOperand};
use crate::source::{Mistake, Span, quoted};
use crate::syntax::grammar::Advice;
use crate::syntax::precedence::{EFFECT, Level};
use crate::syntax::token::TokenKind;

impl ErrorSite<'_> {
    /// The current token is of none of these kinds.
    #[cold]
    pub fn expected(&self, kinds: &[TokenKind]) -> Box<Mistake> {
        let choices = kinds.iter().map(|&kind| match kind {
            TokenKind::Name => Expected::Name,
            TokenKind::Natural => Expected::WholeNumber,
            TokenKind::EndOfText => Expected::EndOfText,
            _ => Expected::Token(self.grammar.spelling(kind)),
        });
        let mut error = self.unexpected(choices.collect());
        error.help = error.help.take().or_else(|| self.help_from_expected(kinds));
        error
    }

    /// The current token neither continues nor closes what `opening` began.
    #[cold]
    pub fn unclosed(&self, opening: Span, kinds: &[TokenKind]) -> Box<Mistake> {
        let error = self.expected(kinds);
        if error.related.is_some() || error.message.code() != ErrorCode::Syntax {
            return error;
        }
        Box::new(error.related(opening, Label::StillOpen(quoted(opening.of(self.text)))))
    }

    /// The current token starts none of these.
    #[cold]
    pub fn unexpected(&self, choices: Vec<Expected>) -> Box<Mistake> {
        let error = match self.current.kind {
            TokenKind::EndOfText => {
                Mistake::new(self.previous.span.after(), CompileError::UnexpectedEnd { choices })
            }
            _ => self.error(CompileError::UnexpectedToken { choices, found: self.quoted_current() }),
        };
        Box::new(self.with_help(error))
    }

    /// The current token is a prefix operator that binds too loosely to stand here.
    #[cold]
    pub fn prefix_needs_parentheses(&self) -> Box<Mistake> {
        let message = CompileError::PrefixNeedsParentheses(self.grammar.spelling(self.current.kind));
        self.operand_needs_parentheses(self.current.span, message)
    }

    /// The previous token opens a cast that binds too loosely to stand here.
    #[cold]
    pub fn cast_needs_parentheses(&self) -> Box<Mistake> {
        self.operand_needs_parentheses(self.previous.span, CompileError::CastNeedsParentheses)
    }

    fn operand_needs_parentheses(&self, operator: Span, message: CompileError) -> Box<Mistake> {
        let help = match self.statement(operator) {
            Some(statement) => Help::Write(statement.with_operand_enclosed()),
            None => Help::EncloseWithOperand,
        };
        Box::new(self.error(message).help(help))
    }

    /// The left operand of the current operator has this level, which binds too loosely.
    #[cold]
    pub fn operator_needs_parentheses(&self, level: Level) -> Box<Mistake> {
        let after = match level {
            EFFECT => LooseOperand::Operator(self.grammar.spelling(TokenKind::Read)),
            _ if self.current.kind.is_comparison() => LooseOperand::Comparison,
            _ => LooseOperand::Operator(self.grammar.spelling(TokenKind::Or)),
        };
        let help = match (self.statement(self.current.span), after) {
            (None, _) => Help::EncloseLeftOperand,
            (Some(statement), LooseOperand::Comparison)
                if let Some(fixed) = statement.with_comparisons_enclosed() =>
            {
                Help::Write(fixed)
            }
            (Some(statement), _) => Help::Write(statement.with_left_enclosed(level)),
        };
        let message = CompileError::OperatorNeedsParentheses { operator: self.quoted_current(), after };
        Box::new(self.error(message).help(help))
    }

    /// The current token is the field of `p->next`.
    #[cold]
    pub fn field_needs_dot(&self) -> Box<Mistake> {
        let before = &self.text[..self.previous.span.start as usize];
        let in_designator = |c: char| c.is_ascii_alphanumeric() || "_.[]->".contains(c);
        let pointer = before[before.trim_end_matches(in_designator).len()..].trim_start_matches(['-', '>']);
        let fixed = quoted(&format!("{pointer}->.{}", self.current.span.of(self.text)));
        Box::new(
            self.error(CompileError::FieldNeedsDot(self.quoted_current())).help(Help::DotAfterArrow(fixed)),
        )
    }

    fn error(&self, message: CompileError) -> Mistake {
        Mistake::new(self.current.span, message)
    }

    fn quoted_current(&self) -> String {
        quoted(self.current.span.of(self.text))
    }

    fn statement(&self, error: Span) -> Option<StatementTokens<'_>> {
        StatementTokens::new(self.text, self.grammar, self.first, error)
    }

    fn with_help(&self, error: Mistake) -> Mistake {
        if self.grammar.is_part_of_pascal
            && let Some(error) = pascal::instead_of_syntax_error(self, error.span)
        {
            return error;
        }
        if let Some(help) = self.help_from_tokens() {
            return error.help(help);
        }
        let keyword_for = |word: Span| closest(word.of(self.text), self.grammar.keywords());
        let Some((word, keyword)) = self.suspect_words().find_map(|word| Some((word, keyword_for(word)?)))
        else {
            return error;
        };
        let error = if word == error.span { error } else { error.related(word, Label::NotKeyword) };
        error.help(Help::DidYouMean(quoted(keyword)))
    }

    fn help_from_tokens(&self) -> Option<Help> {
        let (previous, current, next_byte) =
            (self.previous.kind, self.current.kind, self.byte_after(self.current.span));
        let applies = |advice: &&Advice| {
            (advice.previous.is_empty() || advice.previous.contains(&previous))
                && advice.current.contains(&current)
                && (advice.next_bytes.is_empty() || advice.next_bytes.contains(&next_byte))
        };
        if let Some(advice) = self.grammar.advice.iter().find(applies) {
            return Some(advice.help.clone());
        }
        match (previous, current) {
            (TokenKind::Name | TokenKind::CloseParen, TokenKind::Assign)
                if self.grammar.effects_are_expressions =>
            {
                let fixed =
                    self.statement(self.current.span).and_then(|statement| statement.with_assignment_freed());
                Some(fixed.map_or(Help::BareTarget, Help::BareTargetAsIn))
            }
            (_, TokenKind::Divide) if matches!(next_byte, b'/' | b'*') => {
                Some(Help::CommentOpening(self.grammar.comments.first()?.0))
            }
            _ => None,
        }
    }

    /// Help that depends on which tokens could have stood here.
    fn help_from_expected(&self, kinds: &[TokenKind]) -> Option<Help> {
        use TokenKind::*;
        let is_keyword = self.grammar.keyword(self.current.span.of(self.text).as_bytes()).is_some();
        match (kinds, self.current.kind) {
            ([Name], _) if is_keyword => Some(Help::KeywordAsName(self.quoted_current())),
            ([Colon | Then | Do | CloseParen], Assign) => {
                Some(Help::SpellingOfEquality(self.grammar.spelling(Equal)))
            }
            ([Assign] | [Semicolon, CloseBlock], Equal) => {
                Some(Help::SpellingOfAssignment(self.grammar.spelling(Assign)))
            }
            ([Semicolon, ..], found) if found != EndOfText && self.is_at_line_start() => {
                Some(Help::MissingSemicolon)
            }
            _ => None,
        }
    }
}
