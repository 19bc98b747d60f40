//! Scans numbers. All languages read the same widest shape, and each then says which spellings it allows.

use super::batch::FlawKind;
use super::scanner::Scanner;
use super::window::{Padding, Window};
use crate::syntax::grammar::NumberSyntax;
use crate::syntax::token::TokenKind;

/// Any number of up to this many digits is exact as an `f64`.
const EXACT_DIGITS: usize = 15;

/// The powers of ten that are exact as an `f64`. One operation on exact values rounds correctly.
const EXACT_POWERS: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18,
    1e19, 1e20, 1e21, 1e22,
];

const POWERS: [u64; 9] = [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];

/// The factors that move so many bytes to the top of a word, dropping the others.
const ALIGNERS: [u64; 9] = [0, 1 << 56, 1 << 48, 1 << 40, 1 << 32, 1 << 24, 1 << 16, 1 << 8, 1];

/// The value and the number of the digits that start some bytes, up to eight, found without a branch.
#[inline(always)]
fn eight_digits(bytes: &[u8]) -> (u64, usize) {
    const EACH: u64 = u64::from_le_bytes([1; 8]);
    let digits = u64::from_le_bytes(*bytes.first_chunk().expect("eight bytes are given")) ^ (EACH * 0x30);
    let others = (digits.wrapping_add(EACH * 0x76) | digits) & (EACH * 0x80);
    let count = others.trailing_zeros() / 8;
    let digits = digits.wrapping_mul(ALIGNERS[count as usize]);
    let pairs = digits.wrapping_mul(10 << 8 | 1) >> 8 & 0x00ff_00ff_00ff_00ff;
    let fours = pairs.wrapping_mul(100 << 16 | 1) >> 16 & 0x0000_ffff_0000_ffff;
    (fours.wrapping_mul(10_000 << 32 | 1) >> 32, count as usize)
}

#[inline(always)]
fn is_digit_or_exponent(byte: u8) -> bool {
    matches!(byte, b'0'..=b'9' | b'e' | b'E')
}

impl Scanner<'_> {
    /// Scans a number and gives its end. Short ones that every language allows take a quick way.
    #[inline(always)]
    pub(super) fn number(&mut self, start: usize) -> usize {
        let syntax = self.grammar.numbers;
        let Some(bytes) = self.text.as_bytes()[start..].first_chunk::<{ 2 * (8 + 1) }>() else {
            return self.general_number(start, start);
        };
        let (whole, length) = eight_digits(bytes);
        if is_digit_or_exponent(bytes[length]) || bytes[0] == b'0' && length > 1 {
            return self.general_number(start, start);
        }
        if bytes[length] != b'.' {
            return match syntax {
                NumberSyntax::SignedReals => {
                    self.found_number(TokenKind::Real, start, start + length, (whole as f64).to_bits())
                }
                _ => self.found_number(TokenKind::Natural, start, start + length, whole),
            };
        }
        let (fraction, decimals) = eight_digits(&bytes[length + 1..]);
        let last = length + decimals;
        let is_plain = matches!(bytes[last], b'1'..=b'9') && !is_digit_or_exponent(bytes[last + 1]);
        if !is_plain || length + decimals > EXACT_DIGITS || syntax == NumberSyntax::Naturals {
            return self.general_number(start, start);
        }
        let value = (whole * POWERS[decimals] + fraction) as i64 as f64 / EXACT_POWERS[decimals];
        self.found_number(TokenKind::Real, start, start + last + 1, value.to_bits())
    }

    /// Appends the digits at an offset to `value`, which wraps, and gives their end.
    #[inline(always)]
    fn digits(&self, mut at: usize, value: &mut u64) -> usize {
        loop {
            let (more, count) = eight_digits(Window::at(self.text.as_bytes(), at, &mut Padding::default()).0);
            *value = value.wrapping_mul(POWERS[count]).wrapping_add(more);
            at += count;
            if count < 8 {
                return at;
            }
        }
    }

    /// Scans a number whose digits begin at `first_digit`, after any sign, and gives its end.
    #[inline(never)]
    pub(super) fn general_number(&mut self, start: usize, first_digit: usize) -> usize {
        let numbers = self.grammar.numbers;
        let (has_reals, strict) = (numbers != NumberSyntax::Naturals, numbers == NumberSyntax::NoIdleZeros);
        let mut mantissa = 0;
        let whole_end = self.digits(first_digit, &mut mantissa);
        let leading_zero = (self.byte(first_digit) == b'0') & (whole_end > first_digit + 1);
        let mut malformed = leading_zero & (strict | (numbers == NumberSyntax::NoLeadingZeros));

        let (mut end, mut decimals) = (whole_end, 0);
        if has_reals && self.byte(end) == b'.' {
            end = self.digits(end + 1, &mut mantissa);
            decimals = end - whole_end - 1;
            malformed |= (decimals == 0) | (strict & (self.byte(end - 1) == b'0'));
        }
        let mut exact = whole_end - first_digit + decimals <= EXACT_DIGITS;
        let mut power = -(decimals as i64);
        if has_reals && self.byte(end) | 0x20 == b'e' {
            let sign = self.byte(end + 1);
            let first = end + 1 + usize::from((sign == b'+') | (sign == b'-'));
            let mut exponent = 0;
            let exponent_end = self.digits(first, &mut exponent);
            if exponent_end > first {
                end = exponent_end;
                malformed |= strict & ((sign == b'+') | ((self.byte(first) == b'0') & (end > first + 1)));
                exact &= end - first <= EXACT_DIGITS;
                power = power.wrapping_add((exponent as i64).wrapping_mul(if sign == b'-' { -1 } else { 1 }));
            }
        }

        if malformed {
            return self.refuse_literal(FlawKind::MalformedNumber, start, end);
        }
        let spelling = &self.text[start..end];
        if end == whole_end && numbers != NumberSyntax::SignedReals {
            let value = if exact { Ok(mantissa as i64) } else { spelling.parse() };
            return match value {
                Ok(value) => self.found_number(TokenKind::Natural, start, end, value as u64),
                Err(_) => self.refuse_literal(FlawKind::IntegerOutOfRange, start, end),
            };
        }
        let value = match usize::try_from(power.unsigned_abs()).ok().and_then(|power| EXACT_POWERS.get(power))
        {
            Some(scale) if exact => {
                let size =
                    if power < 0 { mantissa as i64 as f64 / scale } else { mantissa as i64 as f64 * scale };
                if self.byte(start) == b'-' { -size } else { size }
            }
            _ => spelling.parse().expect("a well-formed number is one that Rust reads"),
        };
        if value.is_infinite() {
            return self.refuse_literal(FlawKind::RealOutOfRange, start, end);
        }
        self.found_number(TokenKind::Real, start, end, value.to_bits())
    }
}

/// The same value and type, spelt as the language allows.
pub(super) fn legal_spelling(numbers: NumberSyntax, text: &str) -> String {
    fn unpadded(digits: &str) -> &str {
        &digits[digits.find(|c| c != '0').unwrap_or(digits.len() - 1)..]
    }
    let (mantissa, exponent) = text.split_once(['e', 'E']).map_or((text, None), |(m, e)| (m, Some(e)));
    let (whole, fraction) = mantissa.split_once('.').map_or((mantissa, None), |(w, f)| (w, Some(f)));
    let strict = numbers == NumberSyntax::NoIdleZeros;
    let mut legal = unpadded(whole).to_owned();
    match fraction.map(|digits| if strict { digits.trim_end_matches('0') } else { digits }) {
        Some("") if exponent.is_none() => legal += if strict { "e0" } else { ".0" },
        Some("") | None => {}
        Some(digits) => legal += &format!(".{digits}"),
    }
    if let Some(exponent) = exponent {
        legal += if exponent.starts_with('-') { "e-" } else { "e" };
        legal += unpadded(exponent.trim_start_matches(['+', '-']));
    }
    legal
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::language::Language;
    use crate::syntax::{Lexer, grammar_of};

    fn scan(language: Language, text: &str) -> (TokenKind, u64) {
        let scan_in = |whole: &str| {
            let lexer = Lexer::new(whole, grammar_of(language), 0, 0);
            let token = lexer.token();
            assert_eq!(token.span.of(whole), text);
            (token.kind, if token.kind == TokenKind::BadLiteral { 0 } else { lexer.number() })
        };
        // The quick way needs some text after the number.
        assert_eq!(scan_in(text), scan_in(&format!("{text:40}")));
        scan_in(text)
    }

    fn real(text: &str) -> (TokenKind, u64) {
        let value: f64 = text.parse().unwrap();
        if value.is_finite() { (TokenKind::Real, value.to_bits()) } else { (TokenKind::BadLiteral, 0) }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn reals_round_as_the_standard_library_does(text in r"[-+]?[0-9]{1,12}(\.[0-9]{1,10})?([eE][-+]?[0-9]{1,3})?") {
            prop_assert_eq!(scan(Language::Tiny, &text), real(&text));
        }

        #[test]
        fn short_decimals_round_as_the_standard_library_does(text in r"[1-9][0-9]{0,8}\.[0-9]{1,9}") {
            prop_assert_eq!(scan(Language::Guarded, &text), real(&text));
        }

        #[test]
        fn naturals_are_exact_or_refused(text in "[0-9]{1,21}") {
            let expected = text.parse::<i64>().map_or((TokenKind::BadLiteral, 0), |value| (TokenKind::Natural, value as u64));
            prop_assert_eq!(scan(Language::MiniPascal, &text), expected);
        }

        #[test]
        fn the_suggested_spelling_is_legal_and_equal(text in r"[01]{1,3}\.[01]{0,3}(e[-+]?[01]{1,2})?") {
            for (language, numbers) in [(Language::Calc, NumberSyntax::NoIdleZeros), (Language::Guarded, NumberSyntax::NoLeadingZeros)] {
                prop_assert_eq!(scan(language, &legal_spelling(numbers, &text)), real(&text));
            }
        }
    }
}
