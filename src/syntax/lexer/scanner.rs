//! Turns text into tokens, with no branch on whether a token is a word or a symbol.
//!
//! The first pass finds where the tokens of 64 bytes start, all at once, and writes each as if it were one byte long.
//! The second pass measures and looks up the words among them. Numbers and all rarer things interrupt the first pass.

use super::batch::{Batch, Flaw, FlawKind};
use super::block::{BlockBytes, BlockOutput, BlockReader, PortableReader};
use super::names::{KnownNames, Names};
use super::window::{BLOCK, ByteClasses, Padding, WIDTH, Window};
use crate::source::Span;
use crate::syntax::grammar::Grammar;
use crate::syntax::token::{StoredToken, TokenKind};

pub(super) struct Scanner<'a> {
    pub text: &'a str,
    pub grammar: &'static Grammar,
    pub names: Names,
    /// Where the next batch starts, which is never inside a token.
    offset: usize,
    /// The token before the next batch.
    last: StoredToken,
    batch: Batch,
    /// The slots of the words that await the second pass, and then room for more.
    words: Vec<u32>,
    word_count: usize,
}

/// Where the first pass goes on.
#[derive(Clone, Copy)]
struct Resumption {
    offset: usize,
    /// Whether the byte before belongs to a word that has its slot, and that may go on.
    is_in_word: bool,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str, grammar: &'static Grammar, offset: u32) -> Self {
        Self::with_names(text, grammar, Names::new(grammar), offset)
    }

    pub fn fork(&self, offset: u32) -> Self {
        Self::with_names(self.text, self.grammar, self.names.clone(), offset)
    }

    fn with_names(text: &'a str, grammar: &'static Grammar, names: Names, offset: u32) -> Self {
        let last = StoredToken { start: offset, ..StoredToken::default() };
        Self {
            text,
            grammar,
            names,
            offset: offset as usize,
            last,
            batch: Batch::default(),
            words: Vec::new(),
            word_count: 0,
        }
    }

    pub fn has_ended(&self) -> bool {
        self.last.outline.kind == TokenKind::EndOfText
    }

    /// Fills a batch anew, from about so many bytes of text.
    pub fn scan(&mut self, batch: Batch, bytes: usize) -> Batch {
        #[cfg(target_arch = "x86_64")]
        if super::wide::WideReader::is_supported() {
            // SAFETY: the processor has all that the function enables.
            return unsafe { self.scan_wide(batch, bytes) };
        }
        self.scan_portably(batch, bytes)
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx512vbmi2,avx512vbmi,avx512bw,avx512vl,bmi1,bmi2,popcnt")]
    fn scan_wide(&mut self, batch: Batch, bytes: usize) -> Batch {
        self.scan_with(&super::wide::WideReader::new(&self.grammar.first_bytes), batch, bytes)
    }

    #[inline(never)]
    pub fn scan_portably(&mut self, batch: Batch, bytes: usize) -> Batch {
        self.scan_with(&PortableReader(&self.grammar.first_bytes), batch, bytes)
    }

    #[inline(always)]
    fn scan_with(&mut self, reader: &impl BlockReader, batch: Batch, bytes: usize) -> Batch {
        self.batch = batch;
        self.batch.filled = 0;
        self.batch.numbers.clear();
        self.batch.flaws.clear();
        self.make_room();
        self.push(self.last);

        let stop = self.text.len().min(self.offset + bytes);
        let mut next = Resumption { offset: self.offset, is_in_word: false };
        while next.offset < stop {
            next = self.scan_block(reader, next);
        }
        self.offset = if next.is_in_word { self.finish_word(next.offset) } else { next.offset };
        self.look_up_words();
        if self.offset >= self.text.len() {
            self.found(TokenKind::EndOfText, self.text.len(), self.text.len());
        }
        self.last = self.batch.slots[self.batch.filled - 1];
        self.batch.slots[self.batch.filled].outline.kind = TokenKind::EndOfBatch;
        std::mem::take(&mut self.batch)
    }

    /// Makes sure that a whole block of slots is free after every token of the next block.
    #[inline(always)]
    fn make_room(&mut self) {
        let needed = self.batch.filled + 2 * BLOCK + 1;
        if self.batch.slots.len() < needed || self.words.len() < needed {
            self.grow(needed + BLOCK);
        }
    }

    #[cold]
    fn grow(&mut self, slots: usize) {
        self.batch.slots.resize(slots.max(self.batch.slots.len()), StoredToken::default());
        self.words.resize(slots.max(self.words.len()), 0);
    }

    #[inline(always)]
    fn scan_block(
        &mut self,
        reader: &impl BlockReader,
        Resumption { offset: base, is_in_word }: Resumption,
    ) -> Resumption {
        const ROOM: &str = "room was made for a block";
        self.make_room();
        let rest = &self.text.as_bytes()[base..];
        let padded;
        let bytes = match rest.first_chunk() {
            Some(bytes) => bytes,
            None => {
                padded = padded_with_blanks(rest);
                &padded
            }
        };
        let (block, ByteClasses { word, blank }) = reader.read(bytes);
        let mut starts = !blank & !(word & (word << 1 | u64::from(is_in_word)));
        loop {
            let output = BlockOutput {
                tokens: self.batch.slots[self.batch.filled..].first_chunk_mut().expect(ROOM),
                words: self.words[self.word_count..].first_chunk_mut().expect(ROOM),
                first_slot: self.batch.filled,
            };
            let progress = reader.simple_tokens(&block, base, starts, output);
            self.batch.filled += progress.tokens;
            self.word_count += progress.words;
            if progress.starts == 0 {
                return Resumption { offset: base + BLOCK, is_in_word: word >> (BLOCK - 1) != 0 };
            }
            let at = progress.starts.trailing_zeros() as usize;
            let end = self.other_token(base + at, bytes[at], bytes[at + 1]);
            if end >= base + BLOCK {
                return Resumption { offset: end, is_in_word: false };
            }
            // A token may start inside a run of letters and digits, as the `x` of `2x` does.
            let after = 1u64 << (end - base);
            starts = (progress.starts | after & !blank) & after.wrapping_neg();
        }
    }

    /// Scans what is neither a word nor a symbol of one byte, and gives its end.
    #[inline(always)]
    fn other_token(&mut self, at: usize, first: u8, second: u8) -> usize {
        if first.is_ascii_digit() {
            return self.number(at);
        }
        match self.grammar.first_bytes.pair(first, second) {
            None | Some(TokenKind::Irregular) => self.irregular(at),
            Some(kind) => self.found(kind, at, at + 2),
        }
    }

    /// Gives the end of the word that is under way at an offset, since a batch holds only whole tokens.
    fn finish_word(&mut self, offset: usize) -> usize {
        let end = ascii_word_end(self.text.as_bytes(), offset);
        if self.byte(end).is_ascii() { end } else { self.irregular(end) }
    }

    /// The second pass, over the words that await it.
    #[inline(always)]
    fn look_up_words(&mut self) {
        let (mut next, count) = (0, std::mem::take(&mut self.word_count));
        loop {
            let words = &self.words[next..count];
            next +=
                look_up_known_words(&mut self.batch.slots, words, self.text.as_bytes(), self.names.known());
            if next == count {
                return;
            }
            self.look_up_any_word(self.words[next] as usize);
            next += 1;
        }
    }

    #[inline(never)]
    fn look_up_any_word(&mut self, slot: usize) {
        let (bytes, start) = (self.text.as_bytes(), self.batch.slots[slot].start as usize);
        let end = ascii_word_end(bytes, start);
        let (kind, symbol) = if end - start < WIDTH {
            self.names.short_word(Window::at(bytes, start, &mut Padding::default()), end - start)
        } else {
            (TokenKind::Name, self.names.other_word(&self.text[start..end]))
        };
        self.batch.slots[slot] = StoredToken::new(kind, start, end, symbol);
    }

    /// The kind of the last token.
    pub fn last_kind(&mut self) -> TokenKind {
        self.look_up_words();
        self.batch.slots[self.batch.filled - 1].outline.kind
    }

    /// Takes back the last token if it is a word whose ASCII characters end at `end`, and gives its start.
    pub fn take_back_word(&mut self, end: usize) -> Option<usize> {
        let slot = *self.words[..self.word_count].last()? as usize;
        let start = self.batch.slots[slot].start as usize;
        if slot + 1 != self.batch.filled || ascii_word_end(self.text.as_bytes(), start) != end {
            return None;
        }
        self.batch.filled -= 1;
        self.word_count -= 1;
        Some(start)
    }

    /// The byte at an offset, or 0 past the end.
    #[inline(always)]
    pub fn byte(&self, at: usize) -> u8 {
        self.text.as_bytes().get(at).copied().unwrap_or(0)
    }

    #[inline(always)]
    pub fn push(&mut self, token: StoredToken) {
        self.batch.slots[self.batch.filled] = token;
        self.batch.filled += 1;
    }

    /// Adds a token that has no symbol or value, and gives its end.
    #[inline(always)]
    pub fn found(&mut self, kind: TokenKind, start: usize, end: usize) -> usize {
        self.push(StoredToken::new(kind, start, end, 0));
        end
    }

    /// Adds a natural or a real, and gives its end.
    #[inline(always)]
    pub fn found_number(&mut self, kind: TokenKind, start: usize, end: usize, bits: u64) -> usize {
        self.push(StoredToken::new(kind, start, end, self.batch.numbers.len() as u32));
        self.batch.numbers.push(bits);
        end
    }

    pub fn report(&mut self, kind: FlawKind, start: usize, end: usize) {
        self.batch.flaws.push(Flaw { kind, span: Span::new(start, end) });
    }

    /// Reports a literal and adds it as an operand without a type. Gives its end.
    #[cold]
    pub fn refuse_literal(&mut self, kind: FlawKind, start: usize, end: usize) -> usize {
        self.report(kind, start, end);
        self.found(TokenKind::BadLiteral, start, end)
    }
}

/// Looks up the words in some slots as long as each is short and known. Gives how many were.
#[inline(always)]
fn look_up_known_words(slots: &mut [StoredToken], words: &[u32], text: &[u8], names: KnownNames) -> usize {
    for (count, &slot) in words.iter().enumerate() {
        let token = &mut slots[slot as usize];
        let start = token.start as usize;
        let Some(window) = text.get(start..start + WIDTH).and_then(<[u8]>::first_chunk) else { return count };
        let Some((outline, symbol)) = names.find(Window(window)) else { return count };
        (token.outline, token.index) = (*outline, symbol);
    }
    words.len()
}

#[cold]
fn padded_with_blanks(rest: &[u8]) -> BlockBytes {
    let mut block = [b' '; BLOCK + 1];
    block[..rest.len()].copy_from_slice(rest);
    block
}

/// The end of the ASCII letters, digits and `_` from an offset on.
fn ascii_word_end(bytes: &[u8], mut offset: usize) -> usize {
    let mut padding = Padding::default();
    loop {
        let length = Window::at(bytes, offset, &mut padding).word_length();
        offset += length;
        if length < WIDTH {
            return offset;
        }
    }
}
