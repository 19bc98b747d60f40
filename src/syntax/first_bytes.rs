//! The tables that tell the lexer what starts at a byte.

use super::token::{TokenKind, TokenOutline};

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

/// What the first two bytes of a token say of it.
#[derive(Debug)]
pub(super) struct FirstBytes {
    /// What each byte is alone. [`TokenKind::Name`] stands for any word, and [`TokenKind::Natural`] for any number.
    pub alone: [TokenOutline; 256],
    /// The kind that each ASCII byte is alone, side by side for vector code.
    #[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
    pub ascii_kinds: [TokenKind; 128],
    /// A token is a word or a symbol of one byte unless its first byte's entry here shares a bit with the next
    /// byte's in `as_second`. Each pair has a bit of its own.
    pub as_first: [u8; 256],
    pub as_second: [u8; 256],
    /// The symbol that each bit stands for.
    pairs: [TokenKind; MOST_PAIRS],
    pair_count: usize,
}

const MOST_PAIRS: usize = 7;

/// The bit that every second byte has.
pub(super) const ANY_SECOND: u8 = 1 << MOST_PAIRS;

impl FirstBytes {
    /// Builds the tables from lists of spellings. Besides symbols, a list may give [`TokenKind::Name`] to a
    /// character that starts words as letters do, and [`TokenKind::Irregular`] to what must leave the fast path
    /// although it begins like a symbol.
    pub const fn new(symbols: &[(&str, TokenKind)], exceptions: &[(&str, TokenKind)]) -> Self {
        let mut tables = Self {
            alone: [TokenOutline { kind: TokenKind::Irregular, length: 1 }; 256],
            ascii_kinds: [TokenKind::Irregular; 128],
            as_first: [ANY_SECOND; 256],
            as_second: [ANY_SECOND; 256],
            pairs: [TokenKind::Irregular; MOST_PAIRS],
            pair_count: 0,
        };
        let mut byte = 0u8;
        while byte.is_ascii() {
            match byte {
                b'a'..=b'z' | b'A'..=b'Z' => tables.add_single(byte, TokenKind::Name),
                b'0'..=b'9' => tables.add_single(byte, TokenKind::Natural),
                _ => {}
            }
            byte += 1;
        }
        tables.add(COMMON_SYMBOLS);
        tables.add(symbols);
        tables.add(exceptions);
        tables
    }

    const fn add(&mut self, mut spellings: &[(&str, TokenKind)]) {
        while let [(text, kind), rest @ ..] = spellings {
            match *text.as_bytes() {
                [byte] => self.add_single(byte, *kind),
                [first, second] => {
                    self.pairs[self.pair_count] = *kind;
                    self.as_first[first as usize] |= 1 << self.pair_count;
                    self.as_second[second as usize] |= 1 << self.pair_count;
                    self.pair_count += 1;
                }
                _ => panic!("a symbol has one or two characters"),
            }
            spellings = rest;
        }
    }

    const fn add_single(&mut self, byte: u8, kind: TokenKind) {
        self.alone[byte as usize].kind = kind;
        self.ascii_kinds[byte as usize] = kind;
        match kind {
            TokenKind::Natural | TokenKind::Irregular => self.as_first[byte as usize] |= ANY_SECOND,
            _ => self.as_first[byte as usize] &= !ANY_SECOND,
        }
    }

    /// Whether `first` starts a word or is a whole symbol, when `second` follows it.
    #[inline(always)]
    pub fn is_simple(&self, first: u8, second: u8) -> bool {
        self.as_first[usize::from(first)] & self.as_second[usize::from(second)] == 0
    }

    /// The symbol that two bytes make, if any.
    #[inline(always)]
    pub fn pair(&self, first: u8, second: u8) -> Option<TokenKind> {
        let shared = self.as_first[usize::from(first)] & self.as_second[usize::from(second)];
        self.pairs.get(shared.trailing_zeros() as usize).copied()
    }
}
