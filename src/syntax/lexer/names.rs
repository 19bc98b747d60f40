//! Gives each distinct word a number, and tells keywords from names in the same look-up.

use rustc_hash::FxHashMap;

use super::window::{WIDTH, Window};
use crate::syntax::grammar::{Grammar, LetterCase};
use crate::syntax::token::{TokenKind, TokenOutline};

/// A short word's bytes, padded with zeros. No word has the key of an empty entry, which is all zeros.
type WordKey = [u64; 2];

#[derive(Clone, Copy, Debug, Default)]
struct WordEntry {
    key: WordKey,
    outline: TokenOutline,
    symbol: u32,
}

/// The bit that makes a letter lower case, in every byte.
const LOWER_CASE: u64 = u64::from_le_bytes([0x20; 8]);

const FIRST_ENTRIES: usize = 512;

/// Up to this size the table stays sparse, because a collision costs a mispredicted branch. Past it a
/// cache miss costs more.
const SPARSE_ENTRIES: usize = 1 << 13;

/// The bits of a key that a word of each length fills. One that fills the window gets a key that no entry has.
static KEY_MASKS: [WordKey; WIDTH + 1] = {
    let mut masks = [[u64::MAX; 2]; WIDTH + 1];
    let mut length = 0;
    while length < WIDTH {
        let mask = (1u128 << (8 * length)) - 1;
        masks[length] = [mask as u64, (mask >> 64) as u64];
        length += 1;
    }
    masks
};

#[derive(Clone, Debug)]
pub(super) struct Names {
    grammar: &'static Grammar,
    /// Words shorter than a window, by open addressing. The keywords are among them from the start.
    entries: Vec<WordEntry>,
    filled: usize,
    /// Long and non-ASCII words.
    others: FxHashMap<Box<str>, u32>,
    folded: String,
    symbols: u32,
}

/// The table of short words, for looking at only.
#[derive(Clone, Copy)]
pub(super) struct KnownNames<'a> {
    /// Their number is a power of two.
    entries: &'a [WordEntry],
    /// [`LOWER_CASE`] if case is ignored, and else 0.
    fold: u64,
}

impl KnownNames<'_> {
    /// The word that starts a window and its symbol, if it is short and has been met before.
    #[inline(always)]
    pub fn find(&self, window: Window) -> Option<(&TokenOutline, u32)> {
        let entry = &self.entries[self.search(self.key(window, window.word_length())).ok()?];
        Some((&entry.outline, entry.symbol))
    }

    #[inline(always)]
    fn key(&self, window: Window, length: usize) -> WordKey {
        let (halves, mask) = (window.0.as_chunks::<8>().0, &KEY_MASKS[length]);
        let half = |index: usize| (u64::from_le_bytes(halves[index]) | self.fold) & mask[index];
        [half(0), half(1)]
    }

    #[inline(always)]
    fn home(&self, [low, high]: WordKey) -> usize {
        let hash = low.wrapping_mul(0x9e37_79b9_7f4a_7c15) ^ high.wrapping_mul(0xd6e8_feb8_6659_fd93);
        (hash >> (u64::BITS - self.entries.len().trailing_zeros())) as usize
    }

    /// The entry that holds a key, or else the empty one where it belongs.
    #[inline(always)]
    fn search(&self, key: WordKey) -> Result<usize, usize> {
        let mut at = self.home(key);
        loop {
            let [low, high] = self.entries[at].key;
            if low == key[0] && high == key[1] {
                return Ok(at);
            } else if low == 0 {
                return Err(at);
            }
            std::hint::cold_path();
            at = (at + 1) & (self.entries.len() - 1);
        }
    }
}

impl Names {
    pub fn new(grammar: &'static Grammar) -> Self {
        let (entries, others) = (vec![WordEntry::default(); FIRST_ENTRIES], FxHashMap::default());
        let mut names = Self { grammar, entries, filled: 0, others, folded: String::new(), symbols: 0 };
        for &(keyword, kind) in grammar.keywords {
            let mut padded = [0; WIDTH];
            padded[..keyword.len()].copy_from_slice(keyword.as_bytes());
            let key = names.known().key(Window(&padded), keyword.len());
            let at = names.known().search(key).expect_err("no keyword is listed twice");
            names.add(at, key, TokenOutline { kind, length: keyword.len() as u32 });
        }
        names
    }

    #[inline(always)]
    pub fn known(&self) -> KnownNames<'_> {
        let fold = if self.grammar.case == LetterCase::Ignored { LOWER_CASE } else { 0 };
        KnownNames { entries: &self.entries, fold }
    }

    /// The kind and symbol of the ASCII word in the first `length` bytes of a window, which it does not fill.
    #[inline(always)]
    pub fn short_word(&mut self, window: Window, length: usize) -> (TokenKind, u32) {
        let key = self.known().key(window, length);
        let at = match self.known().search(key) {
            Ok(at) => return (self.entries[at].outline.kind, self.entries[at].symbol),
            Err(empty) => empty,
        };
        let mut kind = TokenKind::Name;
        if self.grammar.case == LetterCase::MattersInNames {
            let folding = KnownNames { fold: LOWER_CASE, ..self.known() };
            if let Ok(lower_case) = folding.search(folding.key(window, length)) {
                kind = self.entries[lower_case].outline.kind;
            }
        }
        (kind, self.add(at, key, TokenOutline { kind, length: length as u32 }))
    }

    /// Fills an empty entry, and gives the word's symbol.
    #[inline(always)]
    fn add(&mut self, at: usize, key: WordKey, outline: TokenOutline) -> u32 {
        let symbol = self.new_symbol();
        self.entries[at] = WordEntry { key, outline, symbol };
        self.filled += 1;
        let sparseness = if self.entries.len() < SPARSE_ENTRIES { 16 } else { 2 };
        if self.filled * sparseness > self.entries.len() {
            self.grow();
        }
        symbol
    }

    /// The symbol of any other word. No keyword is among them.
    pub fn other_word(&mut self, word: &str) -> u32 {
        let word = if self.grammar.case == LetterCase::Ignored {
            self.folded.clear();
            if word.is_ascii() {
                self.folded.push_str(word);
                self.folded.make_ascii_lowercase();
            } else {
                self.folded.extend(word.chars().flat_map(char::to_lowercase));
            }
            &self.folded
        } else {
            word
        };
        if let Some(&symbol) = self.others.get(word) {
            return symbol;
        }
        self.others.insert(word.into(), self.symbols);
        self.new_symbol()
    }

    fn new_symbol(&mut self) -> u32 {
        self.symbols += 1;
        self.symbols - 1
    }

    #[cold]
    fn grow(&mut self) {
        let factor = if self.entries.len() < SPARSE_ENTRIES { 4 } else { 2 };
        let larger = vec![WordEntry::default(); self.entries.len() * factor];
        for entry in
            std::mem::replace(&mut self.entries, larger).into_iter().filter(|entry| entry.key[0] != 0)
        {
            let at = self.known().search(entry.key).expect_err("no two entries have one key");
            self.entries[at] = entry;
        }
    }
}
