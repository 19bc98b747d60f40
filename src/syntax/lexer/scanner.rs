//! Turns text into tokens, with no branch on whether a token is a word or a symbol.
//!
//! The first pass finds where the tokens of 64 bytes start, all at once, and writes each as if it were one byte long.
//! The second pass measures and looks up the words among them. Numbers and all rarer things interrupt the first pass.

use super::batch::{Batch, Flaw, FlawKind};
use super::names::Names;
use super::window::{BLOCK, ByteClasses, Padding, WIDTH, Window};
use crate::source::Span;
use crate::syntax::grammar::Grammar;
use crate::syntax::token::{Token, TokenKind};

/// A block of text and the byte after it.
type BlockBytes = [u8; BLOCK + 1];

pub(super) struct Scanner<'a> {
    pub text: &'a str,
    pub grammar: &'static Grammar,
    pub names: Names,
    /// Where the next batch starts, which is never inside a token.
    offset: usize,
    /// The token before the next batch.
    last: Token,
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
        let last = Token { span: Span { start: offset, end: offset }, ..Token::default() };
        let (batch, words) = Default::default();
        Self { text, grammar, names, offset: offset as usize, last, batch, words, word_count: 0 }
    }

    pub fn has_ended(&self) -> bool {
        self.last.kind == TokenKind::EndOfText
    }

    /// Fills a batch anew, from about so many bytes of text.
    pub fn scan(&mut self, batch: Batch, bytes: usize) -> Batch {
        self.batch = batch;
        self.batch.filled = 0;
        self.batch.numbers.clear();
        self.batch.flaws.clear();
        self.make_room();
        self.push(self.last);

        let stop = self.text.len().min(self.offset + bytes);
        let mut next = Resumption { offset: self.offset, is_in_word: false };
        while next.offset < stop {
            next = self.scan_block(next);
        }
        self.offset = if next.is_in_word { self.finish_word(next.offset) } else { next.offset };
        self.look_up_words();
        if self.offset >= self.text.len() {
            self.found(TokenKind::EndOfText, self.text.len(), self.text.len());
        }
        self.last = self.batch.slots[self.batch.filled - 1];
        std::mem::take(&mut self.batch)
    }

    /// Makes sure that a whole block of slots is free after every token of the next block.
    #[inline(always)]
    fn make_room(&mut self) {
        let needed = self.batch.filled + 2 * BLOCK + 1;
        if self.batch.slots.len() < needed {
            self.batch.slots.resize(needed + BLOCK, Token::default());
        }
        if self.words.len() < needed {
            self.words.resize(needed + BLOCK, 0);
        }
    }

    #[inline(always)]
    fn scan_block(&mut self, Resumption { offset: base, is_in_word }: Resumption) -> Resumption {
        let rest = &self.text.as_bytes()[base..];
        let padded;
        let block = match rest.first_chunk() {
            Some(block) => block,
            None => {
                padded = padded_with_blanks(rest);
                &padded
            }
        };
        let ByteClasses { word, blank } =
            ByteClasses::of(block.first_chunk().expect("a block holds its bytes"));
        let mut starts = !blank & !(word & (word << 1 | u64::from(is_in_word)));
        self.make_room();
        loop {
            starts = self.simple_tokens(block, base, starts);
            if starts == 0 {
                return Resumption { offset: base + BLOCK, is_in_word: word >> (BLOCK - 1) != 0 };
            }
            let end = self.other_token(base + starts.trailing_zeros() as usize);
            if end >= base + BLOCK {
                return Resumption { offset: end, is_in_word: false };
            }
            // A token may start inside a run of letters and digits, as the `x` of `2x` does.
            let after = 1u64 << (end - base);
            starts = (starts | after & !blank) & after.wrapping_neg();
        }
    }

    /// Adds the words and one-byte symbols that start at the lowest of `starts`, and gives the starts that are left.
    #[inline(always)]
    fn simple_tokens(&mut self, block: &BlockBytes, base: usize, mut starts: u64) -> u64 {
        const ROOM: &str = "room was made for a block";
        let first_slot = self.batch.filled;
        let slots: &mut [Token; BLOCK] = self.batch.slots[first_slot..].first_chunk_mut().expect(ROOM);
        let words: &mut [u32; BLOCK] = self.words[self.word_count..].first_chunk_mut().expect(ROOM);
        let first_bytes = &self.grammar.first_bytes;
        let (mut tokens_added, mut words_added) = (0, 0);
        while starts != 0 {
            let at = starts.trailing_zeros() as usize;
            let first = &first_bytes[usize::from(block[at])];
            if !first.is_simple_before(block[at + 1]) {
                break;
            }
            starts &= starts - 1;
            // A block has no more tokens than bytes. The remainders only spare the checks of the indexes.
            let slot = &mut slots[tokens_added % BLOCK];
            (slot.kind, slot.span) = (first.kind, Span::new(base + at, base + at + 1));
            words[words_added % BLOCK] = (first_slot + tokens_added) as u32;
            words_added += usize::from(first.kind == TokenKind::Name);
            tokens_added += 1;
        }
        self.batch.filled += tokens_added;
        self.word_count += words_added;
        starts
    }

    /// Scans what is neither a word nor a symbol of one byte, and gives its end.
    #[inline(always)]
    fn other_token(&mut self, at: usize) -> usize {
        let first = &self.grammar.first_bytes[usize::from(self.byte(at))];
        if first.kind == TokenKind::Natural {
            return self.number(at);
        }
        match first.pair(self.byte(at + 1)) {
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
    #[inline(never)]
    fn look_up_words(&mut self) {
        let (bytes, mut padding) = (self.text.as_bytes(), Padding::default());
        let slots = &mut self.batch.slots[..];
        for &slot in &self.words[..std::mem::take(&mut self.word_count)] {
            let token = &mut slots[slot as usize];
            let start = token.span.start as usize;
            let window = Window::at(bytes, start, &mut padding);
            let mut length = window.word_length();
            if length < WIDTH {
                (token.kind, token.index) = self.names.short_word(window, length);
            } else {
                length = ascii_word_end(bytes, start + WIDTH) - start;
                token.index = self.names.other_word(&self.text[start..start + length]);
            }
            token.span.end = (start + length) as u32;
        }
    }

    /// The kind of the last token.
    pub fn last_kind(&mut self) -> TokenKind {
        self.look_up_words();
        self.batch.slots[self.batch.filled - 1].kind
    }

    /// Takes back the last token if it is a word whose ASCII characters end at `end`, and gives its start.
    pub fn take_back_word(&mut self, end: usize) -> Option<usize> {
        let slot = *self.words[..self.word_count].last()? as usize;
        let start = self.batch.slots[slot].span.start as usize;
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

    /// Adds a token, and gives its end.
    #[inline(always)]
    pub fn push(&mut self, token: Token) -> usize {
        self.batch.slots[self.batch.filled] = token;
        self.batch.filled += 1;
        token.span.end as usize
    }

    /// Adds a token that has no symbol or value, and gives its end.
    #[inline(always)]
    pub fn found(&mut self, kind: TokenKind, start: usize, end: usize) -> usize {
        self.push(Token { kind, span: Span::new(start, end), index: 0 })
    }

    /// Adds a natural or a real, and gives its end.
    #[inline(always)]
    pub fn found_number(&mut self, kind: TokenKind, start: usize, end: usize, bits: u64) -> usize {
        let index = self.batch.numbers.len() as u32;
        self.batch.numbers.push(bits);
        self.push(Token { kind, span: Span::new(start, end), index })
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
