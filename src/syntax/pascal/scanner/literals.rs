//! Numbers and strings.

use memchr::memchr3;

use super::Scanner;
use crate::language::PascalMode;
use crate::messages::compile::{CompileError, Help};
use crate::messages::pascal::syntax::{Extension, SyntaxError, SyntaxHelp};
use crate::source::{Mistake, quoted};
use crate::syntax::pascal::ast::ExpressionKind;
use crate::syntax::pascal::token::TokenKind;

/// No number of so many digits overflows an `i64`.
const SAFE_DIGITS: usize = 18;

/// What Free Pascal writes for a character that takes more than a byte.
const WIDE_CHARACTER: u8 = b'?';

impl<'a> Scanner<'_, 'a> {
    /// `digits ["." [digits]] ["e" [sign] digits]`
    #[inline(always)]
    pub(super) fn number(&mut self, start: usize) {
        let (mut end, mut value) = (start, 0i64);
        while let digit @ b'0'..=b'9' = self.byte(end) {
            value = value.wrapping_mul(10).wrapping_add(i64::from(digit - b'0'));
            end += 1;
        }
        let next = self.byte(end);
        if next == b'.' || next.is_ascii_alphabetic() || end - start > SAFE_DIGITS {
            return self.unusual_number(start, end);
        }
        self.set_literal(ExpressionKind::Integer(value), start, end);
    }

    #[inline(never)]
    fn unusual_number(&mut self, start: usize, whole_end: usize) {
        let mut end = whole_end;
        if self.byte(end) == b'.' && !matches!(self.byte(end + 1), b'.' | b')') {
            end = self.digits_end(end + 1);
        }
        let has_bare_point = end == whole_end + 1;
        if matches!(self.byte(end), b'e' | b'E') {
            let digits = end + 1 + usize::from(matches!(self.byte(end + 1), b'+' | b'-'));
            if self.byte(digits).is_ascii_digit() {
                end = self.digits_end(digits);
            }
        }
        let (text, span) = (&self.file.text[start..end], self.span(start, end));
        let is_standard = self.dialect.is_standard;
        if is_standard && has_bare_point {
            let point = self.span(whole_end, whole_end + 1);
            let error = Mistake::new(span, CompileError::MalformedNumber(quoted(text)));
            self.report(error.help(Help::DigitsAroundPoint).replacing(point, ".0"));
        } else if is_standard && self.byte(end).is_ascii_alphabetic() {
            let error = Mistake::new(span, SyntaxError::NumberTouchesWord(quoted(text)).into());
            self.report(error.help(SyntaxHelp::Separate).replacing(span.after(), " "));
        }
        let literal = match (text.parse(), text.parse(), text.parse::<f64>()) {
            (Ok(integer), ..) => ExpressionKind::Integer(integer),
            _ if is_standard && end == whole_end => {
                self.bad_literal(CompileError::IntegerOutOfRange, start, end)
            }
            (_, Ok(unsigned), _) => ExpressionKind::Unsigned(unsigned),
            (.., Ok(real)) if real.is_finite() || !is_standard => ExpressionKind::Real(real),
            _ => self.bad_literal(CompileError::RealOutOfRange, start, end),
        };
        self.set_literal(literal, start, end);
    }

    fn digits_end(&self, at: usize) -> usize {
        self.run_end(at, |byte| byte.is_ascii_digit())
    }

    fn bad_literal(
        &mut self,
        error: fn(String) -> CompileError,
        start: usize,
        end: usize,
    ) -> ExpressionKind<'a> {
        self.report(Mistake::new(self.span(start, end), error(quoted(&self.file.text[start..end]))));
        ExpressionKind::Error
    }

    #[inline(always)]
    pub(super) fn set_literal(&mut self, literal: ExpressionKind<'a>, start: usize, end: usize) {
        self.literal = literal;
        self.set(TokenKind::Literal, start, end);
    }

    /// The radix that the sign at an offset chooses, if a digit of it follows.
    pub(super) fn radix_at(&self, at: usize) -> Option<u32> {
        let has_all = matches!(self.dialect.mode, PascalMode::Fpc | PascalMode::ObjFpc);
        let radix = match self.byte(at) {
            b'$' => 16,
            b'&' if has_all => 8,
            b'%' if has_all => 2,
            _ => return None,
        };
        if char::from(self.byte(at + 1)).is_digit(radix) { Some(radix) } else { None }
    }

    /// The value of the digits from `start` on, unless it is too large, and their end.
    fn digits(&self, start: usize, radix: u32) -> (Option<u64>, usize) {
        let end = self.run_end(start, |byte| char::from(byte).is_digit(radix));
        (u64::from_str_radix(&self.file.text[start..end], radix).ok(), end)
    }

    /// `("$" | "&" | "%") digits`
    pub(super) fn number_in_radix(&mut self, start: usize, radix: u32) {
        let (value, end) = self.digits(start + 1, radix);
        self.extension(Extension::Hexadecimal, self.span(start, end));
        let literal = match value {
            Some(bits) => ExpressionKind::Integer(bits as i64),
            None => self.bad_literal(CompileError::IntegerOutOfRange, start, end),
        };
        self.set_literal(literal, start, end);
    }

    /// Reads the current `^` again as the start of a string, as it is where an operand must come.
    pub fn take_caret_as_string(&mut self) {
        if !self.dialect.is_standard && self.is_control_character(self.at - 1) {
            self.string(self.at - 1);
        }
    }

    fn is_control_character(&self, caret: usize) -> bool {
        self.byte(caret + 1).is_ascii_graphic() && !self.byte(caret + 2).is_ascii_alphanumeric()
    }

    pub(super) fn is_character_code(&self, hash: usize) -> bool {
        self.byte(hash + 1).is_ascii_digit() || self.radix_at(hash + 1).is_some()
    }

    /// `("'" {character | "''"} "'" | "#" number | "^" character) {…}`
    #[inline(never)]
    pub(super) fn string(&mut self, start: usize) {
        self.string.clear();
        let mut at = start;
        loop {
            at = match self.byte(at) {
                b'\'' => match self.quoted_part(at) {
                    Some(end) => end,
                    None => return self.unclosed_string(at),
                },
                b'#' if self.is_character_code(at) => self.character_code(at),
                b'^' if !self.dialect.is_standard && self.is_control_character(at) => {
                    let letter = self.byte(at + 1).to_ascii_uppercase();
                    self.string.push(if letter < 64 { letter + 64 } else { letter - 64 });
                    at + 2
                }
                _ => break,
            };
        }
        if self.string.is_empty() {
            self.extension(Extension::EmptyString, self.span(start, at));
        }
        let bytes = self.reader.arena().alloc_slice_copy(&self.string);
        self.set_literal(ExpressionKind::String(bytes), start, at);
    }

    /// Gives its end, if its line has one.
    fn quoted_part(&mut self, quote: usize) -> Option<usize> {
        let start = quote + 1;
        let end = start + memchr3(b'\'', b'\n', b'\r', &self.file.text.as_bytes()[start..])?;
        if self.byte(end) != b'\'' {
            return None;
        }
        // Of two quotes in a row, one is kept and the other opens the next part.
        let kept = end + usize::from(self.byte(end + 1) == b'\'');
        self.file.append_original(self.span(start, kept), &mut self.string);
        Some(end + 1)
    }

    fn character_code(&mut self, hash: usize) -> usize {
        let (code, end) = match self.radix_at(hash + 1) {
            Some(radix) => self.digits(hash + 2, radix),
            None => self.digits(hash + 1, 10),
        };
        self.extension(Extension::CharacterCode, self.span(hash, end));
        self.string.push(code.and_then(|code| u8::try_from(code).ok()).unwrap_or(WIDE_CHARACTER));
        end
    }

    #[cold]
    fn unclosed_string(&mut self, quote: usize) {
        let end = self.line_end(quote);
        let span = self.span(quote, end);
        self.report(Mistake::new(span, SyntaxError::UnclosedString.into()).help(SyntaxHelp::CloseString));
        self.flawed_after = Some(span.end);
        self.set_literal(ExpressionKind::Error, quote, end);
    }
}
