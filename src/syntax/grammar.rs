//! The table that describes a language to the shared lexer and expression parser.

use super::first_bytes::{COMMON_SYMBOLS, FirstBytes};
use super::precedence::{InfixTable, PrefixOperator};
use super::token::TokenKind;
use crate::language::Language;
use crate::messages::compile::{Help, NameClass};

/// All that shared code knows of a language. It never asks which language it has.
#[derive(Debug)]
pub(crate) struct Grammar {
    pub language: Language,

    pub(super) keywords: &'static [(&'static str, TokenKind)],
    /// Operators and punctuation of one or two characters, besides [`COMMON_SYMBOLS`].
    pub(super) symbols: &'static [(&'static str, TokenKind)],
    pub(super) comments: &'static [Comment],
    pub(super) case: LetterCase,
    pub(super) numbers: NumberSyntax,
    pub(super) first_bytes: FirstBytes,
    /// A character that is ignored, in a run of any length, if only white space and comments follow.
    pub(super) end_mark: Option<char>,
    /// Whether any text may follow the dot after the last block.
    pub(super) ends_at_dot: bool,

    pub(super) infix: InfixTable,
    pub(super) prefix: &'static [PrefixOperator],
    /// Whether assignment, input and output are expressions.
    pub(super) effects_are_expressions: bool,
    /// Whether a basic type in parentheses is an operator.
    pub(super) has_casts: bool,
    pub(super) has_fields: bool,
    /// Whether the operator that follows a pointer may also stand before the designator.
    pub(super) has_prefix_follow: bool,
    /// Whether there are only declarations and then statements that end in `;`, with no jump or scope among them.
    pub has_only_simple_statements: bool,

    pub type_notation: TypeNotation,
    pub subprogram_class: NameClass,
    /// Whether people take it for standard Pascal, so that errors should name what it lacks of that.
    pub is_part_of_pascal: bool,
    /// What ends a statement that a help shows.
    pub(super) statement_end: &'static str,
    pub(super) surprising_precedence: SurprisingPrecedence,
    /// The first row that matches a syntax error gives its help.
    pub(super) advice: &'static [Advice],
}

impl Grammar {
    /// The operator that turns a real into an integer.
    pub fn truncation(&self) -> &'static str {
        if self.has_casts { "(int)" } else { self.spelling(TokenKind::ToInt) }
    }

    pub fn has(&self, kind: TokenKind) -> bool {
        !self.spelling(kind).is_empty()
    }

    /// How the language writes a keyword or symbol, or nothing if it has none of this kind.
    pub fn spelling(&self, kind: TokenKind) -> &'static str {
        let mut all = COMMON_SYMBOLS.iter().chain(self.symbols).chain(self.keywords);
        all.find(|entry| entry.1 == kind).map_or("", |entry| entry.0)
    }

    pub fn keywords(&self) -> impl Iterator<Item = &'static str> {
        self.keywords.iter().map(|entry| entry.0)
    }

    /// The keywords that may stand where a name of this class does.
    pub fn keywords_like(&self, class: NameClass) -> impl Iterator<Item = &'static str> {
        use TokenKind::*;
        let fits = move |kind: TokenKind| match class {
            NameClass::Variable => matches!(kind, True | False | Null),
            NameClass::Type => kind.is_basic_type(),
            NameClass::Subprogram | NameClass::Procedure => {
                matches!(kind, Read | Write | New | Delete | CloseBlock | OpenBlock | Else)
            }
        };
        self.keywords.iter().filter(move |entry| fits(entry.1)).map(|entry| entry.0)
    }

    /// How a number variable is declared.
    pub fn declaration_of(&self, name: &str) -> String {
        let ty = self.spelling(if self.has(TokenKind::IntType) {
            TokenKind::IntType
        } else {
            TokenKind::RealType
        });
        self.declaration_with_type(name, ty)
    }

    pub fn declaration_with_type(&self, name: &str, ty: &str) -> String {
        if self.has_only_simple_statements { format!("{ty} {name}") } else { format!("{name}: {ty}") }
    }

    pub fn ignores_case(&self) -> bool {
        self.case == LetterCase::Ignored
    }

    pub(super) fn keyword(&self, word: &[u8]) -> Option<TokenKind> {
        let matches = |keyword: &[u8]| match self.case {
            LetterCase::Matters => keyword == word,
            LetterCase::MattersInNames | LetterCase::Ignored => keyword.eq_ignore_ascii_case(word),
        };
        self.keywords.iter().find(|entry| matches(entry.0.as_bytes())).map(|entry| entry.1)
    }
}

/// A comment's opening and its closing; without a closing it runs to the end of the line.
pub(super) type Comment = (&'static str, Option<&'static str>);

/// Where letter case tells words apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum LetterCase {
    Matters,
    MattersInNames,
    Ignored,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum NumberSyntax {
    /// Digits only.
    Naturals,
    /// Naturals and reals with no idle zero anywhere, and no `+` in an exponent.
    NoIdleZeros,
    /// Naturals and reals with no leading zero.
    NoLeadingZeros,
    /// Every number is a real, and may have a sign and any zeros.
    SignedReals,
}

/// How types are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TypeNotation {
    /// `pointer T` and `array T[3]`.
    Words,
    /// `^T` and `array[0..2] of T`.
    Pascal,
}

/// The operators that bind more loosely than people expect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum SurprisingPrecedence {
    /// `a < b and c < d` is `a < (b and c) < d`.
    Comparisons,
    /// `a + 1 > b` is `a + (1 > b)`.
    Sums,
}

/// Help for a syntax error among certain tokens.
#[derive(Debug)]
pub(super) struct Advice {
    /// The kinds that the token before the error may have. An empty list allows any.
    pub previous: &'static [TokenKind],
    pub current: &'static [TokenKind],
    /// The bytes that may come right after the current token. An empty list allows any.
    pub next_bytes: &'static [u8],
    pub help: Help,
}

impl Advice {
    pub const fn new(previous: &'static [TokenKind], current: &'static [TokenKind], help: Help) -> Self {
        Self { previous, current, next_bytes: &[], help }
    }
}
