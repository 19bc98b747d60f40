//! The table that tells the lexer what the first byte of a token may start.

use super::token::TokenKind;

/// The symbols that every language has.
pub(super) const COMMON_SYMBOLS: &[(&str, TokenKind)] = &[
    ("+", TokenKind::Plus),
    ("-", TokenKind::Minus),
    ("*", TokenKind::Times),
    ("/", TokenKind::Divide),
    ("<", TokenKind::Less),
    (">", TokenKind::Greater),
    ("<=", TokenKind::LessEqual),
    (">=", TokenKind::GreaterEqual),
    ("(", TokenKind::OpenParen),
    (")", TokenKind::CloseParen),
    (";", TokenKind::Semicolon),
];

/// What a byte starts: a token of `kind`, or `pairs[i]` when the byte after it is `seconds[i]`.
/// [`TokenKind::Name`] stands for any word, and [`TokenKind::Natural`] for any number.
#[derive(Clone, Copy, Debug)]
#[repr(align(8))]
pub(super) struct FirstByte {
    pub kind: TokenKind,
    /// Whether the fast path takes it, unless it is half of a pair: it starts a word, or is a symbol.
    is_regular: bool,
    seconds: [u8; 2],
    pairs: [TokenKind; 2],
}

impl FirstByte {
    /// Whether this byte starts a word or is a whole symbol, when `next` follows it.
    #[inline(always)]
    pub fn is_simple_before(&self, next: u8) -> bool {
        self.is_regular && next != self.seconds[0] && next != self.seconds[1]
    }

    /// The symbol of two characters that this byte and the next make, if any.
    #[inline(always)]
    pub fn pair(&self, next: u8) -> Option<TokenKind> {
        let [first, second] = self.seconds;
        if next == first || next == second { Some(self.pairs[usize::from(next == second)]) } else { None }
    }
}

/// No UTF-8 text holds this byte.
const NO_SECOND: u8 = 0xff;

/// Builds a grammar's table of first bytes from lists of spellings. Besides symbols, a list may give
/// [`TokenKind::Name`] to a character that starts words as letters do, and [`TokenKind::Irregular`] to what must leave
/// the fast path although it begins like a symbol.
pub(super) const fn first_bytes(
    symbols: &[(&str, TokenKind)],
    exceptions: &[(&str, TokenKind)],
) -> [FirstByte; 256] {
    let unset = FirstByte {
        kind: TokenKind::Irregular,
        is_regular: false,
        seconds: [NO_SECOND; 2],
        pairs: [TokenKind::Irregular; 2],
    };
    let mut table = [unset; 256];
    let mut byte = 0;
    while byte < table.len() {
        table[byte].kind = match byte as u8 {
            b'a'..=b'z' | b'A'..=b'Z' => TokenKind::Name,
            b'0'..=b'9' => TokenKind::Natural,
            _ => TokenKind::Irregular,
        };
        table[byte].is_regular = (byte as u8).is_ascii_alphabetic();
        byte += 1;
    }
    add_spellings(&mut table, COMMON_SYMBOLS);
    add_spellings(&mut table, symbols);
    add_spellings(&mut table, exceptions);
    table
}

const fn add_spellings(table: &mut [FirstByte; 256], mut spellings: &[(&str, TokenKind)]) {
    while let [(text, kind), rest @ ..] = spellings {
        let start = &mut table[text.as_bytes()[0] as usize];
        if let [_, second] = *text.as_bytes() {
            let free = (start.seconds[0] != NO_SECOND) as usize;
            assert!(start.seconds[free] == NO_SECOND, "at most two pairs start with one character");
            (start.seconds[free], start.pairs[free]) = (second, *kind);
        } else {
            (start.kind, start.is_regular) = (*kind, !matches!(kind, TokenKind::Irregular));
        }
        spellings = rest;
    }
}
