//! Cuts P-code text into lines, and lines into words.

use std::borrow::Cow;
use std::str::Chars;

use crate::messages::assembler::{AssemblyError, WordClass};
use crate::messages::compile::CompileError;
use crate::source::{Mistake, Parsed, Span, quoted};

/// The error that ends the work on a line.
pub(super) fn wrong_line(span: Span, error: AssemblyError) -> Box<Mistake> {
    Box::new(Mistake::new(span, CompileError::Assembly(error)))
}

/// A run of characters between separators, or a string with its quotes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Word<'a> {
    pub text: &'a str,
    pub span: Span,
}

impl<'a> Word<'a> {
    pub fn is_string(self) -> bool {
        self.text.starts_with('"')
    }

    pub fn is_numeral(self) -> bool {
        self.text.starts_with(|c: char| c.is_ascii_digit() || c == '-' || c == '+')
    }

    pub fn is_not(self, wanted: WordClass) -> Box<Mistake> {
        wrong_line(self.span, AssemblyError::Unexpected { wanted, found: quoted(self.text) })
    }

    /// An error that names this word.
    pub fn error(self, error: fn(String) -> AssemblyError) -> Box<Mistake> {
        wrong_line(self.span, error(quoted(self.text)))
    }

    /// A decimal number, or a hexadecimal one after `0x`.
    pub fn number<T: TryFrom<i128>>(self, wanted: WordClass) -> Parsed<T> {
        let value = self
            .text
            .strip_prefix("0x")
            .map_or_else(|| self.text.parse(), |hex| i128::from_str_radix(hex, 16));
        T::try_from(value.map_err(|_| self.is_not(wanted))?).map_err(|_| {
            wrong_line(self.span, AssemblyError::OutOfRange { wanted, found: quoted(self.text) })
        })
    }

    /// The word itself, or what a string spells.
    pub fn name(self) -> Parsed<Cow<'a, str>> {
        if !self.is_string() {
            return Ok(self.text.into());
        }
        let name = String::from_utf8(self.bytes()?);
        name.map(Cow::Owned).map_err(|_| wrong_line(self.span, AssemblyError::UnknownEscape))
    }

    /// The same as bytes, which need not be UTF-8.
    pub fn bytes(self) -> Parsed<Vec<u8>> {
        let Some(inside) = self.text.strip_prefix('"') else { return Ok(self.text.into()) };
        let unknown_escape = || wrong_line(self.span, AssemblyError::UnknownEscape);
        let (mut bytes, mut rest) = (Vec::new(), inside.chars());
        loop {
            let character = match rest.next() {
                Some('"') => return Ok(bytes),
                Some('\\') if rest.as_str().starts_with('x') => {
                    bytes.push(byte_escape(&mut rest).ok_or_else(unknown_escape)?);
                    continue;
                }
                Some('\\') => escape(&mut rest).ok_or_else(unknown_escape)?,
                Some(plain) => plain,
                None => return Err(wrong_line(self.span, AssemblyError::UnclosedString)),
            };
            bytes.extend(character.encode_utf8(&mut [0; 4]).as_bytes());
        }
    }
}

/// Reads `x` and two hexadecimal digits.
fn byte_escape(rest: &mut Chars<'_>) -> Option<u8> {
    let (high, low) = (rest.nth(1)?.to_digit(16)?, rest.next()?.to_digit(16)?);
    Some((high << 4 | low) as u8)
}

/// Reads what follows a backslash. The escapes are Rust's.
fn escape(rest: &mut Chars<'_>) -> Option<char> {
    Some(match rest.next()? {
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        '0' => '\0',
        'u' => {
            let (digits, after) = rest.as_str().strip_prefix('{')?.split_once('}')?;
            *rest = after.chars();
            char::from_u32(u32::from_str_radix(digits, 16).ok()?)?
        }
        itself @ ('"' | '\'' | '\\') => itself,
        _ => return None,
    })
}

/// The words of one line, up to its comment.
#[derive(Clone, Debug)]
pub(super) struct Words<'a> {
    rest: &'a str,
    /// The offset of `rest` in the text, which is where the last word ended.
    offset: usize,
}

pub(super) fn lines(text: &str) -> impl Iterator<Item = Words<'_>> {
    let mut start = 0;
    memchr::memchr2_iter(b'\n', b'\r', text.as_bytes()).chain([text.len()]).map(move |end| {
        let offset = std::mem::replace(&mut start, end + 1);
        Words { rest: &text[offset..end], offset }
    })
}

fn is_separator(c: char) -> bool {
    c.is_whitespace() || matches!(c, ',' | '(' | ')')
}

impl<'a> Iterator for Words<'a> {
    type Item = Word<'a>;

    fn next(&mut self) -> Option<Word<'a>> {
        let text = self.rest.trim_start_matches(is_separator);
        if text.is_empty() || text.starts_with([';', '#']) || text.starts_with("//") {
            return None;
        }
        let length = if let Some(inside) = text.strip_prefix('"') {
            let mut escaped = false;
            let closes = |c: char| {
                let was_escaped = escaped;
                escaped = c == '\\' && !was_escaped;
                c == '"' && !was_escaped
            };
            inside.find(closes).map_or(text.len(), |at| at + 2)
        } else {
            // A label ends at its colon, and a position holds one.
            let is_position = text.starts_with('@');
            let end = text.find(|c| is_separator(c) || matches!(c, ';' | '#') || c == ':' && !is_position);
            end.map_or(text.len(), |at| at + usize::from(text[at..].starts_with(':')))
        };
        let start = self.offset + self.rest.len() - text.len();
        (self.rest, self.offset) = (&text[length..], start + length);
        Some(Word { text: &text[..length], span: Span::new(start, self.offset) })
    }
}

impl<'a> Words<'a> {
    /// Cuts the line where one instruction follows another. `operand_count` knows the names of instructions.
    pub fn statements(self, operand_count: impl Fn(&str) -> Option<usize>) -> impl Iterator<Item = Self> {
        let mut line = Some(self);
        std::iter::from_fn(move || {
            let statement = line.take()?;
            let mut later = statement.clone();
            while later.label().is_some() {}
            let Some(count) = later.next().and_then(|head| operand_count(head.text)) else {
                return Some(statement);
            };
            later.by_ref().take(count).for_each(drop);
            if !later
                .clone()
                .next()
                .is_some_and(|word| word.text.ends_with(':') || operand_count(word.text).is_some())
            {
                return Some(statement);
            }
            let rest = &statement.rest[..later.offset - statement.offset];
            line = Some(later);
            Some(Self { rest, ..statement })
        })
    }

    pub fn next_if(&mut self, accept: impl FnOnce(Word<'a>) -> bool) -> Option<Word<'a>> {
        let mut after = self.clone();
        let word = after.next().filter(|&word| accept(word))?;
        *self = after;
        Some(word)
    }

    /// The next label before an instruction, without its colon. A listing's address is passed over.
    pub fn label(&mut self) -> Option<Word<'a>> {
        self.next_if(|word| word.text.bytes().all(|byte| byte.is_ascii_digit()));
        let word = self.next_if(|word| word.text.ends_with(':') && !word.is_string())?;
        Some(Word { text: &word.text[..word.text.len() - 1], ..word })
    }

    pub fn expect(&mut self, wanted: WordClass) -> Parsed<Word<'a>> {
        self.next_if(|word| !word.text.starts_with('@'))
            .ok_or_else(|| wrong_line(Span::new(self.offset, self.offset), AssemblyError::Missing(wanted)))
    }

    pub fn number<T: TryFrom<i128>>(&mut self, wanted: WordClass) -> Parsed<T> {
        self.expect(wanted)?.number(wanted)
    }

    /// Takes the next word if it is a number.
    pub fn optional_number<T: TryFrom<i128>>(&mut self, wanted: WordClass) -> Parsed<Option<T>> {
        self.next_if(Word::is_numeral).map(|word| word.number(wanted)).transpose()
    }

    /// Takes the next word if it is this one.
    pub fn keyword(&mut self, keyword: &str) -> bool {
        self.next_if(|word| word.text == keyword).is_some()
    }

    /// The number of cells after a keyword, if that comes next.
    pub fn cells_after(&mut self, keyword: &str) -> Parsed<Option<u32>> {
        if self.keyword(keyword) { self.number(WordClass::CellCount).map(Some) } else { Ok(None) }
    }

    pub fn finish(&mut self) -> Parsed {
        self.next().map_or(Ok(()), |word| Err(word.is_not(WordClass::EndOfLine)))
    }
}
