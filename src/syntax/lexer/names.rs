//! Gives each distinct word a number, and tells keywords from names in the same look-up.

use rustc_hash::FxHashMap;

use super::window::{WIDTH, Window};
use crate::syntax::grammar::{Grammar, LetterCase};
use crate::syntax::token::TokenKind;

/// A short word's bytes, padded with zeros. No word has the key of an empty slot, which is all zeros.
type Key = [u64; 2];

#[derive(Clone, Copy, Debug, Default)]
struct Slot {
    key: Key,
    symbol: u32,
    kind: TokenKind,
}

const FIRST_SLOTS: usize = 256;

/// Up to this size the table stays sparse, because a collision costs a mispredicted branch. Past it a
/// cache miss costs more.
const SPARSE_SLOTS: usize = 1 << 14;

/// The bits of a key that a word of each length fills.
static KEY_MASKS: [Key; WIDTH] = {
    let mut masks = [[0; 2]; WIDTH];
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
    /// Words shorter than a window, by open addressing. Keywords enter when they are first met.
    slots: Vec<Slot>,
    /// What leaves the top bits of a hash as the index of a slot.
    shift: u32,
    filled: usize,
    /// Long and non-ASCII words.
    others: FxHashMap<Box<str>, u32>,
    /// The bit that makes a letter lower case, in every byte, if case is ignored.
    fold: u64,
    folded: String,
    count: u32,
}

impl Names {
    pub fn new(grammar: &'static Grammar) -> Self {
        let fold = if grammar.case == LetterCase::Ignored { u64::from_le_bytes([0x20; 8]) } else { 0 };
        let slots = vec![Slot::default(); FIRST_SLOTS];
        Self {
            grammar,
            slots,
            shift: u64::BITS - FIRST_SLOTS.ilog2(),
            filled: 0,
            others: FxHashMap::default(),
            fold,
            folded: String::new(),
            count: 0,
        }
    }

    /// The kind and symbol of the ASCII word in the first `length` bytes of a window, which it does not fill.
    #[inline(always)]
    pub fn short_word(&mut self, window: Window, length: usize) -> (TokenKind, u32) {
        let (halves, mask) = (window.0.as_chunks::<8>().0, KEY_MASKS[length]);
        let half = |index: usize| (u64::from_le_bytes(halves[index]) | self.fold) & mask[index];
        let (low, high) = (half(0), half(1));
        let slot = &self.slots[self.home([low, high])];
        if slot.key[0] == low && slot.key[1] == high {
            (slot.kind, slot.symbol)
        } else {
            self.search_or_add(low, high)
        }
    }

    /// The symbol of any other word. No keyword is among them.
    #[inline(never)]
    pub fn other_word(&mut self, word: &str) -> u32 {
        let word = if self.fold == 0 {
            word
        } else {
            self.folded.clear();
            if word.is_ascii() {
                self.folded.push_str(word);
                self.folded.make_ascii_lowercase();
            } else {
                self.folded.extend(word.chars().flat_map(char::to_lowercase));
            }
            &self.folded
        };
        if let Some(&symbol) = self.others.get(word) {
            return symbol;
        }
        self.others.insert(word.into(), self.count);
        self.count += 1;
        self.count - 1
    }

    #[inline(always)]
    fn home(&self, key: Key) -> usize {
        let mixed = key[0].wrapping_mul(0x9e37_79b9_7f4a_7c15) ^ key[1].wrapping_mul(0xd6e8_feb8_6659_fd93);
        (mixed >> self.shift) as usize
    }

    /// The slot that holds a key, or the empty one where it belongs.
    fn place(&self, key: Key) -> usize {
        let mut at = self.home(key);
        while self.slots[at].key != key && self.slots[at].key[0] != 0 {
            at = (at + 1) & (self.slots.len() - 1);
        }
        at
    }

    #[inline(never)]
    fn search_or_add(&mut self, low: u64, high: u64) -> (TokenKind, u32) {
        let key = [low, high];
        let (home, at) = (self.home(key), self.place(key));
        if self.slots[at].key == key {
            // A word that comes again will likely come often. All slots between the two are full, so a search
            // still finds the word that it displaces.
            self.slots.swap(home, at);
            return (self.slots[home].kind, self.slots[home].symbol);
        }
        let bytes = u128::from(low) | u128::from(high) << 64;
        let length = WIDTH - bytes.leading_zeros() as usize / 8;
        let kind = self.grammar.keyword(&bytes.to_le_bytes()[..length]).unwrap_or(TokenKind::Name);
        let symbol = self.count;
        self.slots[at] = Slot { key, symbol, kind };
        self.count += 1;
        self.filled += 1;
        let sparseness = if self.slots.len() < SPARSE_SLOTS { 16 } else { 2 };
        if self.filled * sparseness > self.slots.len() {
            self.grow();
        }
        (kind, symbol)
    }

    fn grow(&mut self) {
        let factor = if self.slots.len() < SPARSE_SLOTS { 4 } else { 2 };
        let larger = vec![Slot::default(); self.slots.len() * factor];
        self.shift = u64::BITS - larger.len().ilog2();
        for slot in std::mem::replace(&mut self.slots, larger).into_iter().filter(|slot| slot.key[0] != 0) {
            let at = self.place(slot.key);
            self.slots[at] = slot;
        }
    }
}
