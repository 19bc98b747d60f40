//! The table that describes a language to the shared lexer and expression parser.

use super::{BinaryOp, Kind, UnaryOp, calc, guarded, minipascal, tiny};
use crate::Language;

/// The symbols that every language has.
const COMMON_SYMBOLS: &[(&str, Kind)] = &[
    ("+", Kind::Plus),
    ("-", Kind::Minus),
    ("*", Kind::Times),
    ("/", Kind::Divide),
    ("<", Kind::Less),
    (">", Kind::Greater),
    ("<=", Kind::LessEqual),
    (">=", Kind::GreaterEqual),
    ("(", Kind::OpenParen),
    (")", Kind::CloseParen),
    (";", Kind::Semicolon),
];

#[derive(Debug)]
pub(crate) struct Grammar {
    pub(super) language: Language,
    pub(super) keywords: &'static [(&'static str, Kind)],
    /// Operators and punctuation of one or two characters, besides [`COMMON_SYMBOLS`].
    pub(super) symbols: &'static [(&'static str, Kind)],
    pub(super) comments: &'static [Comment],
    pub(super) case: Case,
    pub(super) numbers: Numbers,
    /// What each first byte starts.
    pub(super) starts: [Start; 256],
    pub(super) infix: [Infix; Kind::COUNT],
    pub(super) prefix: &'static [Prefix],
}

impl Grammar {
    pub fn of(language: Language) -> &'static Self {
        match language {
            Language::Calc => &calc::GRAMMAR,
            Language::Guarded => &guarded::GRAMMAR,
            Language::MiniPascal => &minipascal::GRAMMAR,
            Language::Tiny => &tiny::GRAMMAR,
        }
    }

    /// How the language writes a keyword or symbol, or nothing if it has none of this kind.
    pub fn spelling(&self, kind: Kind) -> &'static str {
        let mut all = COMMON_SYMBOLS.iter().chain(self.symbols).chain(self.keywords);
        all.find(|entry| entry.1 == kind).map_or("", |entry| entry.0)
    }

    pub fn keywords(&self) -> impl Iterator<Item = &'static str> {
        self.keywords.iter().map(|entry| entry.0)
    }

    pub(super) fn keyword(&self, word: &[u8]) -> Option<Kind> {
        let matches = |keyword: &[u8]| match self.case {
            Case::Matters => keyword == word,
            Case::MattersInNames | Case::Ignored => keyword.eq_ignore_ascii_case(word),
        };
        self.keywords.iter().find(|entry| matches(entry.0.as_bytes())).map(|entry| entry.1)
    }
}

/// A comment's opening and its closing; without a closing it runs to the end of the line.
pub(super) type Comment = (&'static str, Option<&'static str>);

/// Where letter case tells words apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Case {
    Matters,
    MattersInNames,
    Ignored,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Numbers {
    /// Digits only.
    Naturals,
    /// Naturals and reals with no idle zero anywhere, and no `+` in an exponent.
    NoIdleZeros,
    /// Naturals and reals with no leading zero.
    NoLeadingZeros,
    /// Every number is a real, and may have a sign and any zeros.
    SignedReals,
}

/// What a byte starts: a token of `kind`, or `pairs[i]` when the byte after it is `seconds[i]`.
/// [`Kind::Name`] stands for any word, and [`Kind::Natural`] for any number.
#[derive(Clone, Copy, Debug)]
#[repr(align(8))]
pub(super) struct Start {
    pub kind: Kind,
    seconds: [u8; 2],
    pairs: [Kind; 2],
}

impl Start {
    /// The symbol of two characters that this byte and the next make, if any.
    #[inline(always)]
    pub fn pair(&self, next: u8) -> Option<Kind> {
        let [first, second] = self.seconds;
        if next == first || next == second { Some(self.pairs[usize::from(next == second)]) } else { None }
    }
}

/// No UTF-8 text holds this byte.
const NO_SECOND: u8 = 0xff;

/// Builds a grammar's table of first bytes from lists of spellings. Besides symbols, a list may give
/// [`Kind::Name`] to a character that starts words as letters do, and [`Kind::Irregular`] to what must leave
/// the fast path although it begins like a symbol.
pub(super) const fn starts(symbols: &[(&str, Kind)], exceptions: &[(&str, Kind)]) -> [Start; 256] {
    let unset = Start { kind: Kind::Irregular, seconds: [NO_SECOND; 2], pairs: [Kind::Irregular; 2] };
    let mut table = [unset; 256];
    let mut byte = 0;
    while byte < table.len() {
        table[byte].kind = match byte as u8 {
            b'a'..=b'z' | b'A'..=b'Z' => Kind::Name,
            b'0'..=b'9' => Kind::Natural,
            _ => Kind::Irregular,
        };
        byte += 1;
    }
    add_starts(&mut table, COMMON_SYMBOLS);
    add_starts(&mut table, symbols);
    add_starts(&mut table, exceptions);
    table
}

const fn add_starts(table: &mut [Start; 256], mut spellings: &[(&str, Kind)]) {
    while let [(text, kind), rest @ ..] = spellings {
        let start = &mut table[text.as_bytes()[0] as usize];
        if let [_, second] = *text.as_bytes() {
            let free = (start.seconds[0] != NO_SECOND) as usize;
            assert!(start.seconds[free] == NO_SECOND, "at most two pairs start with one character");
            (start.seconds[free], start.pairs[free]) = (second, *kind);
        } else {
            start.kind = *kind;
        }
        spellings = rest;
    }
}

/// How tightly a construct binds: a rule of the grammar, counted from the loosest.
pub(super) type Level = u8;

/// What is no operator, and so ends every operand before it.
pub(super) const NO_OPERATOR: Level = 0;
/// calc's `in` and `out`.
pub(super) const EFFECT: Level = 1;
/// calc's `=`.
pub(super) const ASSIGNMENT: Level = 2;
/// The loosest level of binary operators.
pub(super) const BINARY: Level = 3;
pub(super) const UNARY: Level = 10;
/// Literals, designators and parentheses.
pub(super) const ATOM: Level = 11;

/// A binary operator, with the loosest level that each of its operands may have.
#[derive(Clone, Copy, Debug)]
pub(super) struct Infix {
    pub op: BinaryOp,
    pub level: Level,
    pub left: Level,
    pub right: Level,
}

#[derive(Clone, Copy)]
pub(super) enum Chains {
    Leftwards,
    Rightwards,
    Never,
}

pub(super) const COMPARISONS: &[Kind] =
    &[Kind::Less, Kind::Greater, Kind::LessEqual, Kind::GreaterEqual, Kind::Equal, Kind::NotEqual];

/// Builds a grammar's table of binary operators from rows of tiers, 0 being the loosest.
pub(super) const fn infix(rows: &[(u8, Chains, &[Kind])]) -> [Infix; Kind::COUNT] {
    let mut table = [Infix { op: BinaryOp::Add, level: NO_OPERATOR, left: 0, right: 0 }; Kind::COUNT];
    let mut row = 0;
    while row < rows.len() {
        let (tier, chains, mut kinds) = rows[row];
        let level = BINARY + tier;
        let left = level + !matches!(chains, Chains::Leftwards) as u8;
        let right = level + !matches!(chains, Chains::Rightwards) as u8;
        while let [kind, rest @ ..] = kinds {
            table[*kind as usize] = Infix { op: binary_op(*kind), level, left, right };
            kinds = rest;
        }
        row += 1;
    }
    table
}

const fn binary_op(kind: Kind) -> BinaryOp {
    match kind {
        Kind::Plus => BinaryOp::Add,
        Kind::Minus => BinaryOp::Subtract,
        Kind::Times => BinaryOp::Multiply,
        Kind::Divide => BinaryOp::Divide,
        Kind::Remainder => BinaryOp::Remainder,
        Kind::Less => BinaryOp::Less,
        Kind::Greater => BinaryOp::Greater,
        Kind::LessEqual => BinaryOp::LessEqual,
        Kind::GreaterEqual => BinaryOp::GreaterEqual,
        Kind::Equal => BinaryOp::Equal,
        Kind::NotEqual => BinaryOp::NotEqual,
        Kind::And => BinaryOp::And,
        Kind::Or => BinaryOp::Or,
        _ => panic!("not a binary operator"),
    }
}

/// A prefix operator: its token, its meaning, and the loosest level that its operand may have.
pub(super) type Prefix = (Kind, UnaryOp, Level);
