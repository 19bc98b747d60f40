//! Gives each distinct word of a program a number, whatever its letter case.

use bumpalo::Bump;
use rustc_hash::FxHashMap;

use super::token::KEYWORDS;
use crate::syntax::Symbol;

/// An ASCII word up to this length is its own key.
const SHORT: usize = size_of::<u128>();

/// The bit that makes a letter lower case, in every byte.
const LOWER_CASE: u128 = u128::from_le_bytes([0x20; SHORT]);

/// The library's units alone have some hundreds of words.
const EXPECTED_WORDS: usize = 896;

/// The symbols count up from 0, with no gaps.
#[derive(Debug)]
pub(crate) struct Names<'a> {
    arena: &'a Bump,
    short: FxHashMap<[u64; 2], Symbol>,
    others: FxHashMap<&'a str, Symbol>,
    spellings: Vec<&'a str>,
    folded: String,
}

impl<'a> Names<'a> {
    pub(super) fn new(arena: &'a Bump) -> Self {
        let mut names = Self {
            arena,
            short: FxHashMap::with_capacity_and_hasher(EXPECTED_WORDS, Default::default()),
            others: FxHashMap::default(),
            spellings: Vec::with_capacity(EXPECTED_WORDS),
            folded: String::new(),
        };
        for (word, ..) in KEYWORDS {
            names.intern(word);
        }
        names
    }

    pub fn intern(&mut self, word: &str) -> Symbol {
        if let Some(key) = short_key(word) {
            return self.short.get(&key).copied().unwrap_or_else(|| self.add_short(key, word));
        }
        self.folded.clear();
        self.folded.extend(word.chars().flat_map(char::to_lowercase));
        if let Some(&symbol) = self.others.get(self.folded.as_str()) {
            return symbol;
        }
        let spelling = self.arena.alloc_str(&self.folded);
        let symbol = self.add(spelling);
        self.others.insert(spelling, symbol);
        symbol
    }

    /// The symbol of the ASCII word that takes the first `length` bytes of a text.
    #[inline(always)]
    pub(super) fn intern_start(&mut self, text: &str, length: usize) -> Symbol {
        match text.as_bytes().first_chunk() {
            Some(&window) if length <= SHORT => {
                let key = key(window, length);
                self.short.get(&key).copied().unwrap_or_else(|| self.add_short(key, &text[..length]))
            }
            _ => self.intern(&text[..length]),
        }
    }

    pub fn find(&self, word: &str) -> Option<Symbol> {
        match short_key(word) {
            Some(key) => self.short.get(&key).copied(),
            None => self.others.get(word.to_lowercase().as_str()).copied(),
        }
    }

    /// In lower case.
    pub fn spelling(&self, symbol: Symbol) -> &'a str {
        self.spellings[symbol.index()]
    }

    #[cold]
    fn add_short(&mut self, key: [u64; 2], word: &str) -> Symbol {
        let spelling = self.arena.alloc_str(word);
        spelling.make_ascii_lowercase();
        let symbol = self.add(spelling);
        self.short.insert(key, symbol);
        symbol
    }

    fn add(&mut self, spelling: &'a str) -> Symbol {
        self.spellings.push(spelling);
        Symbol(self.spellings.len() as u32 - 1)
    }
}

fn short_key(word: &str) -> Option<[u64; 2]> {
    if !(1..=SHORT).contains(&word.len()) || !word.is_ascii() {
        return None;
    }
    let mut window = [0; SHORT];
    window[..word.len()].copy_from_slice(word.as_bytes());
    Some(key(window, word.len()))
}

#[inline(always)]
fn key(window: [u8; SHORT], length: usize) -> [u64; 2] {
    let word = (u128::from_le_bytes(window) | LOWER_CASE) & (u128::MAX >> (8 * (SHORT - length)));
    [word as u64, (word >> 64) as u64]
}
