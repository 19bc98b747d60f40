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
        let error = self.unexpected(choices.collect());
        if error.help.is_some() { error } else { Box::new(self.with_help_from_expected(*error, kinds)) }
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
        Box::new(match self.statement(operator) {
            Some(statement) => statement.with_operand_enclosed().advise(self.error(message), Help::Write),
            None => self.error(message).help(Help::EncloseWithOperand),
        })
    }

    /// The left operand of the current operator has this level, which binds too loosely.
    #[cold]
    pub fn operator_needs_parentheses(&self, level: Level) -> Box<Mistake> {
        let after = match level {
            EFFECT => LooseOperand::Operator(self.grammar.spelling(TokenKind::Read)),
            _ if self.current.kind.is_comparison() => LooseOperand::Comparison,
            _ => LooseOperand::Operator(self.grammar.spelling(TokenKind::Or)),
        };
        let error =
            self.error(CompileError::OperatorNeedsParentheses { operator: self.quoted_current(), after });
        Box::new(match (self.statement(self.current.span), after) {
            (None, _) => error.help(Help::EncloseLeftOperand),
            (Some(statement), LooseOperand::Comparison)
                if let Some(regrouped) = statement.with_comparisons_enclosed() =>
            {
                regrouped.advise(error, Help::Write)
            }
            (Some(statement), _) => statement.with_left_enclosed(level).advise(error, Help::Write),
        })
    }

    /// The current token is the field of `p->next`.
    #[cold]
    pub fn field_needs_dot(&self) -> Box<Mistake> {
        let before = &self.text[..self.previous.span.start as usize];
        let in_designator = |c: char| c.is_ascii_alphanumeric() || "_.[]->".contains(c);
        let pointer = before[before.trim_end_matches(in_designator).len()..].trim_start_matches(['-', '>']);
        let fixed = quoted(&format!("{pointer}->.{}", self.current.span.of(self.text)));
        let error = self.error(CompileError::FieldNeedsDot(self.quoted_current()));
        Box::new(error.help(Help::DotAfterArrow(fixed)).replacing(self.current.span.before(), "."))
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
        if let Some(advised) = self.with_help_from_tokens(error.clone()) {
            return advised;
        }
        let keyword_for = |word: Span| closest(word.of(self.text), self.grammar.keywords());
        let Some((word, keyword)) = self.suspect_words().find_map(|word| Some((word, keyword_for(word)?)))
        else {
            return error;
        };
        let error = if word == error.span { error } else { error.related(word, Label::NotKeyword) };
        error.help(Help::DidYouMean(quoted(keyword))).replacing(word, keyword)
    }

    fn with_help_from_tokens(&self, error: Mistake) -> Option<Mistake> {
        let (previous, current, next_byte) =
            (self.previous.kind, self.current.kind, self.byte_after(self.current.span));
        let applies = |advice: &&Advice| {
            (advice.previous.is_empty() || advice.previous.contains(&previous))
                && advice.current.contains(&current)
                && (advice.next_bytes.is_empty() || advice.next_bytes.contains(&next_byte))
        };
        if let Some(advice) = self.grammar.advice.iter().find(applies) {
            let error = error.help(advice.help.clone());
            return Some(match advice.help {
                Help::SpareSemicolon | Help::SingleEqualsSign => error.replacing(self.previous.span, ""),
                Help::SemicolonBetweenSubprograms => error.replacing(self.previous.span.after(), ";"),
                _ => error,
            });
        }
        match (previous, current) {
            (TokenKind::Name | TokenKind::CloseParen, TokenKind::Assign)
                if self.grammar.effects_are_expressions =>
            {
                Some(match self.statement(self.current.span).and_then(|it| it.with_assignment_freed()) {
                    Some(regrouped) => regrouped.advise(error, Help::BareTargetAsIn),
                    None => error.help(Help::BareTarget),
                })
            }
            (_, TokenKind::Divide) if matches!(next_byte, b'/' | b'*') => {
                Some(error.help(Help::CommentOpening(self.grammar.comments.first()?.0)))
            }
            _ => None,
        }
    }

    /// Adds the help that depends on which tokens could have stood here.
    fn with_help_from_expected(&self, error: Mistake, kinds: &[TokenKind]) -> Mistake {
        use TokenKind::*;
        let (here, spelling) = (self.current.span, |kind| self.grammar.spelling(kind));
        let is_keyword = self.grammar.keyword(here.of(self.text).as_bytes()).is_some();
        let opens_statement =
            matches!(self.current.kind, Read | Write | New | Delete | If | While | OpenBlock);
        let starts_item = opens_statement || matches!(self.current.kind, Name | Variables | Subprogram | Do);
        let follows_value =
            matches!(self.previous.kind, Natural | Real | CloseParen | CloseBlock | EndIf | EndDo);
        let is_before_value = self.text[here.end as usize..].trim_start().starts_with([':', '=']);
        let missing = match (kinds, self.current.kind) {
            ([Name], _) if is_keyword => return error.help(Help::KeywordAsName(self.quoted_current())),
            ([Colon | Then | Do | CloseParen], Assign) => {
                return error
                    .help(Help::SpellingOfEquality(spelling(Equal)))
                    .replacing(here, spelling(Equal));
            }
            ([Assign] | [Semicolon, CloseBlock], Equal) => {
                return error
                    .help(Help::SpellingOfAssignment(spelling(Assign)))
                    .replacing(here, spelling(Assign));
            }
            (&[word @ (Then | Do)], Then | Do | Colon) => {
                return error.help(Help::Write(quoted(spelling(word)))).replacing(here, spelling(word));
            }
            ([Semicolon], EndOfText) => Semicolon,
            ([Semicolon, ..], found) if found != EndOfText && self.is_at_line_start() => Semicolon,
            ([Semicolon, ..], found) if opens_statement || found.is_basic_type() => Semicolon,
            ([Semicolon, ..], Name) if follows_value || is_before_value => Semicolon,
            (&[word @ (Then | Do)], _) if starts_item => word,
            ([Colon], found) if found == OpenBlock || found.is_basic_type() => Colon,
            (
                &[.., closer @ (CloseParen | CloseBracket | EndIf | EndDo)],
                Semicolon | Then | Do | CloseBlock,
            ) => {
                return error
                    .help(Help::Add(spelling(closer)))
                    .replacing(self.previous.span.after(), spelling(closer));
            }
            _ => return error,
        };
        error.lacking(self.previous.span.after(), spelling(missing))
    }
}
