//! The help that the tokens around a syntax error suggest, with the change that it stands for.

use super::{Site, Wanted};
use crate::messages::compile::{Help, Label};
use crate::messages::pascal::syntax::SyntaxHelp;
use crate::source::{Mistake, quoted};
use crate::syntax::closest;
use crate::syntax::pascal::token::Token;
use crate::syntax::pascal::token::TokenKind::{self, *};

/// Two signs that were meant as one.
const JOINED_SIGNS: [(TokenKind, TokenKind, &str); 5] = [
    (Equal, Less, "<="),
    (Equal, Greater, ">="),
    (Less, Equal, "<="),
    (Greater, Equal, ">="),
    (Less, Greater, "<>"),
];

/// The words that start a declaration in C, each with Pascal's type.
const C_TYPES: [(&str, &str); 11] = [
    ("int", "integer"),
    ("integer", "integer"),
    ("long", "longint"),
    ("longint", "longint"),
    ("float", "real"),
    ("real", "real"),
    ("double", "double"),
    ("bool", "boolean"),
    ("boolean", "boolean"),
    ("char", "char"),
    ("string", "string"),
];

impl Site<'_, '_> {
    pub(super) fn advised(&self, plain: &Mistake) -> Option<Mistake> {
        let advisers = [
            Self::about_else,
            Self::about_signs,
            Self::about_habits,
            Self::about_blocks,
            Self::about_declarations,
            Self::about_spelling,
            Self::about_missing_token,
        ];
        advisers.into_iter().find_map(|adviser| adviser(self, plain.clone()))
    }

    fn about_else(&self, error: Mistake) -> Option<Mistake> {
        let (previous, current) = (self.previous(), self.current());
        Some(match (previous.kind, current.kind) {
            (Semicolon, Else) if self.wanted == Wanted::StatementInsteadOfElse => error
                .related(previous.span, Label::EndsTheIf)
                .help(SyntaxHelp::SemicolonBeforeElse)
                .replacing(previous.span, ""),
            (_, Else) if self.wants(Semicolon) => error.help(Help::ElseWithoutIf),
            (Else | Otherwise, Colon) => self.removing(error, current),
            _ => return None,
        })
    }

    fn about_signs(&self, error: Mistake) -> Option<Mistake> {
        let (previous, current, ahead) = (self.previous(), self.current(), self.scanner.ahead());
        let (here, both) = (current.span, previous.span.to(current.span));
        let is_before_digit = self.text(here.grown(1)).ends_with(|c: char| c.is_ascii_digit());
        let in_condition = matches!(self.first.kind, If | While | Until);
        Some(match (previous.kind, current.kind) {
            (_, Equal) if self.wants(Assign) => {
                error.help(Help::SpellingOfAssignment(":=")).replacing(here, ":=")
            }
            (_, Colon) if self.wants(Assign) && self.text(here.grown(2)) == ": =" => {
                error.help(Help::SpellingOfAssignment(":=")).replacing(here.grown(2), ":=")
            }
            (_, Assign) if in_condition => error.help(Help::SpellingOfEquality("=")).replacing(here, "="),
            (Equal, Equal) => error.help(Help::SingleEqualsSign).replacing(both, "="),
            pair if let Some((.., sign)) = JOINED_SIGNS.into_iter().find(|row| (row.0, row.1) == pair) => {
                error.help(Help::Write(quoted(sign))).replacing(both, sign)
            }
            (_, Slash) if ahead.starts_with('*') => error.help(Help::CommentOpening("{")),
            (_, Dot) if self.wanted == Wanted::Expression && is_before_digit => {
                error.help(Help::DigitsAroundPoint).replacing(here, "0.")
            }
            (Literal, Comma) if self.gap().is_empty() && is_before_digit => {
                error.help(Help::DecimalPoint).replacing(here, ".")
            }
            (Literal, Name) if self.gap().is_empty() && self.text(previous.span).ends_with('\'') => {
                error.help(SyntaxHelp::DoubleTheQuote).replacing(here.before(), "'")
            }
            (Comma | Semicolon, CloseParen | CloseBracket)
                if self.wanted == Wanted::Expression || self.wants(Name) =>
            {
                self.removing(error, previous)
            }
            (_, Not) if self.scanner.is_before_word("in") => error.help(SyntaxHelp::NotIn),
            (Array | String, OpenParen) => error.help(SyntaxHelp::SquareBrackets),
            _ => return None,
        })
    }

    /// Statements as C, Python and Basic write them.
    fn about_habits(&self, error: Mistake) -> Option<Mistake> {
        let (first, previous, current, ahead) =
            (self.first, self.previous(), self.current(), self.scanner.ahead());
        let is_second = self.is_at_second_token() && !self.is_at_line_start();
        let sign = current.kind.spelling();
        Some(match (self.word(first), current.kind) {
            (_, Plus | Minus)
                if first.kind == Name
                    && self.wants(Semicolon)
                    && self.text(current.span.grown(1)) == sign.repeat(2) =>
            {
                let target = self.text(first.span.to(previous.span));
                let fixed = format!("{target} := {target} {sign} 1");
                error.help(Help::Write(quoted(&fixed))).replacing(first.span.to(current.span.grown(1)), fixed)
            }
            ("elif" | "elsif" | "elseif", _) => error.help(Help::Write(quoted("else if"))),
            _ if matches!(self.word(current), "elif" | "elsif" | "elseif") => {
                error.help(Help::Write(quoted("else if"))).replacing(current.span, "else if")
            }
            ("return", _) if is_second => error.help(SyntaxHelp::ResultByAssignment),
            ("for", _)
                if self.wants(Name)
                    || self.wants(To)
                    || self.wants(Assign)
                    || self.word(current) == "step" =>
            {
                return Some(
                    self.about_spelling(error.clone()).unwrap_or_else(|| error.help(SyntaxHelp::FormOfFor)),
                );
            }
            ("write" | "writeln" | "read" | "readln", Name | Literal) if is_second => {
                error.help(SyntaxHelp::ArgumentsInParentheses)
            }
            (_, If | While | For | Case) if previous.kind == End && ahead.starts_with([';', '.']) => {
                self.removing(error, current)
            }
            _ if (self.wants(Then) || self.wants(Do))
                && self.gap().contains('{')
                && self.gap().contains(';') =>
            {
                error.help(SyntaxHelp::BracesAreComments)
            }
            _ => return None,
        })
    }

    /// A `begin`, an `end` or the final point that is missing or spare.
    fn about_blocks(&self, error: Mistake) -> Option<Mistake> {
        let (previous, current) = (self.previous(), self.current());
        let is_last = self.scanner.ahead().is_empty();
        Some(match (self.wanted, current.kind) {
            (Wanted::Closing(opening, [.., End]), kind)
                if matches!(kind, Procedure | Function | Until)
                    || kind.ends_part()
                    || (previous.kind, kind) == (End, Dot) =>
            {
                self.with_missing_end(error, opening)
            }
            (Wanted::Tokens([Dot]), EndOfText) => {
                error.help(SyntaxHelp::FinalPoint).replacing(previous.span.after(), ".")
            }
            (Wanted::Tokens([Dot]), Semicolon) if is_last => {
                error.help(SyntaxHelp::FinalPoint).replacing(current.span, ".")
            }
            (Wanted::Tokens([Dot]), _) => {
                self.with_spare_end(&error).unwrap_or_else(|| error.help(SyntaxHelp::ProgramEndsHere))
            }
            (Wanted::Tokens([Semicolon]), Dot) if previous.kind == End && !is_last => {
                error.help(SyntaxHelp::FinalPoint).replacing(current.span, ";")
            }
            (Wanted::Tokens([Begin]), Semicolon) => self.removing(error, current),
            (Wanted::Tokens([Begin]), Uses) => error.help(SyntaxHelp::UsesComesFirst),
            (Wanted::Tokens([Begin]), Name)
                if self.scanner.is_before_colon() || self.scanner.ahead().starts_with(',') =>
            {
                error.help(SyntaxHelp::VariablesFollowVar).replacing(current.span.before(), "var ")
            }
            (Wanted::Tokens([Begin | Semicolon]), kind) if kind == End || self.wants(Begin) => {
                return self.with_spare_end(&error);
            }
            (Wanted::Tokens([Colon]), Assign | OpenParen | OpenBracket | Semicolon)
                if self.is_at_second_token()
                    && self.first.kind == Name
                    && self.follows_semicolon(self.first) =>
            {
                error.help(SyntaxHelp::StatementsFollowBegin)
            }
            _ => return None,
        })
    }

    fn follows_semicolon(&self, token: Token) -> bool {
        let file = self.scanner.reader.files.file_at(token.span.start);
        file.text[..file.local(token.span).start as usize].trim_end().ends_with(';')
    }

    fn about_declarations(&self, error: Mistake) -> Option<Mistake> {
        let (first, previous, current) = (self.first, self.previous(), self.current());
        let here = current.span;
        let c_type = |token| C_TYPES.iter().find(|row| row.0 == self.word(token)).map(|row| row.1);
        Some(match (self.wanted, current.kind) {
            (_, Name)
                if !self.is_at_line_start()
                    && let Some(ty) = c_type(previous)
                    && (self.is_at_second_token() || self.wants(Colon)) =>
            {
                let fixed = format!("{}: {ty}", self.text(here));
                let error = error.help(SyntaxHelp::TypeAfterName(quoted(&fixed)));
                if self.wants(Colon) { error.replacing(previous.span.to(here), fixed) } else { error }
            }
            (Wanted::Tokens([Begin]), _) if c_type(current).is_some() && self.scanner.is_before_name() => {
                error.help(SyntaxHelp::TypeAfterName(quoted("x: integer")))
            }
            (Wanted::Tokens([Equal]), Assign | Colon) => {
                error.help(SyntaxHelp::DeclarationTakesEquals).replacing(here, "=")
            }
            (Wanted::Tokens([Semicolon]), Assign) if !self.scanner.dialect.is_standard => {
                error.help(SyntaxHelp::DeclarationTakesEquals).replacing(here, "=")
            }
            (Wanted::Tokens([Colon]), Equal | Assign) if first.kind == Name => error
                .help(SyntaxHelp::TypeAfterName(quoted(&format!("{}: integer", self.text(previous.span))))),
            (Wanted::Tokens([Semicolon]), Colon) if first.kind == Procedure => {
                error.help(SyntaxHelp::ProcedureHasNoResult).replacing(first.span, "function")
            }
            (Wanted::ResultType, _) => error.help(SyntaxHelp::FunctionNeedsResult),
            (Wanted::Closing(_, [Semicolon, CloseParen]), Comma) => {
                error.help(SyntaxHelp::SemicolonBetweenParameters).replacing(here, ";")
            }
            (Wanted::UpperBound(size), CloseBracket | Comma) => {
                let fixed = format!("1..{}", self.text(size));
                error.help(SyntaxHelp::BothBounds(quoted(&fixed))).replacing(size, fixed)
            }
            (Wanted::Tokens([Assign]), Colon)
            | (Wanted::Closing(_, [Semicolon, End | Until]), Var | Const | Type) => {
                error.help(Help::DeclarationsBefore("begin"))
            }
            (Wanted::Tokens([Name]), kind)
                if matches!(previous.kind, Var | Const | Type)
                    && (kind == Begin || kind.opens_declaration())
                    && self.scanner.is_before_name() =>
            {
                self.removing(error, previous)
            }
            (_, kind)
                if kind.is_keyword()
                    && (self.wants(Name) || self.scanner.ahead().starts_with([':', ','])) =>
            {
                error.help(Help::KeywordAsName(self.quoted(here)))
            }
            _ => return None,
        })
    }

    /// A name that is nearly a keyword.
    fn about_spelling(&self, error: Mistake) -> Option<Mistake> {
        let (first, current) = (self.first, self.current());
        let wanted = self.wanted.tokens().iter().filter(|kind| kind.is_keyword()).map(|kind| kind.spelling());
        let leading = || self.scanner.keywords.words();
        let (word, keyword) = if current.kind == Name
            && let Some(keyword) = closest(self.word(current), wanted)
        {
            (current, keyword)
        } else {
            let is_suspect = |token: &Token| {
                token.kind == Name && self.word(*token).len() > 2 && !self.is_used_as_name(*token)
            };
            let mut suspects = [first, self.previous(), current].into_iter().filter(is_suspect);
            suspects.find_map(|token| {
                Some((token, closest(self.word(token), leading()).filter(|_| !self.is_known_before(token))?))
            })?
        };
        let error =
            if word.span == current.span { error } else { error.related(word.span, Label::NotKeyword) };
        Some(error.help(Help::DidYouMean(quoted(keyword))).replacing(word.span, keyword))
    }

    /// Whether a name has been written before, as the program's own names have when they are used.
    fn is_known_before(&self, name: Token) -> bool {
        let (file, word) = (self.scanner.reader.files.file_at(name.span.start), self.word(name));
        let before = &file.text[..file.local(name.span).start as usize];
        let mut words = before.split(|c: char| !c.is_alphanumeric() && c != '_');
        matches!(
            word,
            "write" | "read" | "real" | "char" | "inc" | "dec" | "new" | "int" | "ord" | "chr" | "odd"
        ) || words.any(|earlier| earlier.eq_ignore_ascii_case(word))
    }

    fn about_missing_token(&self, error: Mistake) -> Option<Mistake> {
        let (previous, current) = (self.previous(), self.current());
        let starts_item =
            current.kind == Name || current.kind.opens_statement() || current.kind.opens_declaration();
        let starts_operand = matches!(current.kind, Name | Literal);
        let missing = match (self.wanted.tokens(), current.kind) {
            (&[word @ (Then | Do | Of)], Then | Do | Colon) => {
                let spelling = word.spelling();
                return Some(error.help(Help::Write(quoted(spelling))).replacing(current.span, spelling));
            }
            (&[.., closer @ (CloseParen | CloseBracket)], Semicolon | Then | Do | Of | End) => {
                let Wanted::Closing(opening, _) = self.wanted else { return None };
                let error = error.related(opening, Label::StillOpen(self.quoted(opening)));
                return Some(
                    error
                        .help(Help::Add(closer.spelling()))
                        .replacing(previous.span.after(), closer.spelling()),
                );
            }
            (&[word @ (Then | Do)], _) if starts_item => word,
            ([Of], _) if starts_operand => Of,
            ([Colon], Name) if !self.is_at_line_start() => Colon,
            ([Comma, _], _) if starts_operand && !self.is_at_line_start() => Comma,
            ([Semicolon, ..], _)
                if starts_item
                    && (self.is_at_line_start() || current.kind != Name || previous.kind == CloseParen) =>
            {
                Semicolon
            }
            ([Semicolon, ..], Literal) if self.is_at_line_start() && self.scanner.is_before_colon() => {
                Semicolon
            }
            _ => return None,
        };
        Some(error.lacking(previous.span.after(), missing.spelling()))
    }

    fn removing(&self, error: Mistake, token: Token) -> Mistake {
        error.help(Help::Remove(self.quoted(token.span))).replacing(token.span, "")
    }
}
