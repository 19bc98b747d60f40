//! Scans numbers. All languages read the same widest shape, and each then says which spellings it allows.

use super::Kind;
use super::grammar::Numbers;
use super::lexer::Lexer;
use super::window::{Spare, Window};
use crate::source::{Code, Problem, Span, quoted};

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

/// The value and the number of the digits that start a window, up to eight, found without a branch.
#[inline(always)]
fn eight_digits(window: Window) -> (u64, usize) {
    const EACH: u64 = u64::from_le_bytes([1; 8]);
    let digits = u128::from_le_bytes(*window.0) as u64 ^ (EACH * 0x30);
    let others = (digits.wrapping_add(EACH * 0x76) | digits) & (EACH * 0x80);
    let count = others.trailing_zeros() / 8;
    let digits = digits.wrapping_mul(ALIGNERS[count as usize]);
    let pairs = digits.wrapping_mul(10 << 8 | 1) >> 8 & 0x00ff_00ff_00ff_00ff;
    let fours = pairs.wrapping_mul(100 << 16 | 1) >> 16 & 0x0000_ffff_0000_ffff;
    (fours.wrapping_mul(10_000 << 32 | 1) >> 32, count as usize)
}

impl Lexer<'_> {
    #[inline(always)]
    pub(super) fn number(&mut self, window: Window, start: usize) {
        let (value, count) = eight_digits(window);
        let next = window.0[count];
        let goes_on = next == b'.' || next >= b'0' && matches!(next, b'0'..=b'9' | b'e' | b'E');
        if goes_on || window.0[0] == b'0' && count > 1 || self.grammar.numbers == Numbers::SignedReals {
            return self.general_number(start, start);
        }
        self.found(Kind::Natural, start, start + count, value);
    }

    /// Appends the digits at an offset to `value`, which wraps, and gives their end.
    #[inline(always)]
    fn digits(&self, mut at: usize, value: &mut u64) -> usize {
        loop {
            let (more, count) = eight_digits(Window::at(self.text.as_bytes(), at, &mut Spare::default()));
            *value = value.wrapping_mul(POWERS[count]).wrapping_add(more);
            at += count;
            if count < 8 {
                return at;
            }
        }
    }

    /// Scans a number whose digits begin at `first_digit`, after any sign.
    #[inline(never)]
    pub(super) fn general_number(&mut self, start: usize, first_digit: usize) {
        let numbers = self.grammar.numbers;
        let (has_reals, strict) = (numbers != Numbers::Naturals, numbers == Numbers::NoIdleZeros);
        let mut mantissa = 0;
        let whole_end = self.digits(first_digit, &mut mantissa);
        let leading_zero = (self.byte(first_digit) == b'0') & (whole_end > first_digit + 1);
        let mut malformed = leading_zero & (strict | (numbers == Numbers::NoLeadingZeros));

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

        let span = Span::new(start, end);
        if malformed {
            return self.refuse(span, |text| malformed_problem(numbers, span, text));
        }
        if end == whole_end && numbers != Numbers::SignedReals {
            return match if exact { Ok(mantissa as i64) } else { span.of(self.text).parse() } {
                Ok(value) => self.found(Kind::Natural, start, end, value as u64),
                Err(_) => self.refuse(span, |text| too_large(span, text, "integer", i64::MAX)),
            };
        }
        let value = match EXACT_POWERS.get(power.unsigned_abs() as usize).filter(|_| exact) {
            Some(scale) => {
                let size =
                    if power < 0 { mantissa as i64 as f64 / scale } else { mantissa as i64 as f64 * scale };
                if self.byte(start) == b'-' { -size } else { size }
            }
            None => span.of(self.text).parse().expect("a well-formed number is one that Rust reads"),
        };
        if value.is_infinite() {
            return self.refuse(span, |text| too_large(span, text, "real", f64::MAX));
        }
        self.found(Kind::Real, start, end, value.to_bits());
    }

    #[cold]
    fn refuse(&mut self, span: Span, problem: impl FnOnce(&str) -> Problem) {
        let text = span.of(self.text);
        self.report(span, || problem(text));
        self.found(Kind::BadLiteral, span.start as usize, span.end as usize, 0);
    }
}

fn too_large(span: Span, text: &str, what: &str, largest: impl std::fmt::Debug) -> Problem {
    let message = format!("the number {} is out of range: the largest {what} is {largest:?}", quoted(text));
    Problem::new(Code::NumberOutOfRange, span, message)
}

fn malformed_problem(numbers: Numbers, span: Span, text: &str) -> Problem {
    let rule = match numbers {
        Numbers::NoIdleZeros => {
            "no part has an idle zero, a point needs digits after it, and `e` takes no `+`"
        }
        Numbers::NoLeadingZeros => "a number has no leading zero, and a point needs digits after it",
        Numbers::SignedReals | Numbers::Naturals => "a point needs digits after it",
    };
    let help = format!("write {}: {rule}", quoted(&legal_spelling(numbers, text)));
    Problem::new(Code::MalformedNumber, span, format!("malformed number {}", quoted(text))).help(help)
}

/// The same value and type, spelt as the language allows.
fn legal_spelling(numbers: Numbers, text: &str) -> String {
    fn unpadded(digits: &str) -> &str {
        &digits[digits.find(|c| c != '0').unwrap_or(digits.len() - 1)..]
    }
    let (mantissa, exponent) = text.split_once(['e', 'E']).map_or((text, None), |(m, e)| (m, Some(e)));
    let (whole, fraction) = mantissa.split_once('.').map_or((mantissa, None), |(w, f)| (w, Some(f)));
    let strict = numbers == Numbers::NoIdleZeros;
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
    use crate::Language;
    use crate::syntax::Grammar;

    fn scan(language: Language, text: &str) -> (Kind, u64) {
        let token = Lexer::new(text, Grammar::of(language), 0, 0).token();
        assert_eq!(token.span.of(text), text);
        (token.kind, token.value)
    }

    fn real(text: &str) -> (Kind, u64) {
        let value: f64 = text.parse().unwrap();
        if value.is_finite() { (Kind::Real, value.to_bits()) } else { (Kind::BadLiteral, 0) }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn reals_round_as_the_standard_library_does(text in r"[-+]?[0-9]{1,12}(\.[0-9]{1,10})?([eE][-+]?[0-9]{1,3})?") {
            prop_assert_eq!(scan(Language::Tiny, &text), real(&text));
        }

        #[test]
        fn naturals_are_exact_or_refused(text in "[0-9]{1,21}") {
            let expected = text.parse::<i64>().map_or((Kind::BadLiteral, 0), |value| (Kind::Natural, value as u64));
            prop_assert_eq!(scan(Language::MiniPascal, &text), expected);
        }

        #[test]
        fn the_suggested_spelling_is_legal_and_equal(text in r"[01]{1,3}\.[01]{0,3}(e[-+]?[01]{1,2})?") {
            for (language, numbers) in [(Language::Calc, Numbers::NoIdleZeros), (Language::Guarded, Numbers::NoLeadingZeros)] {
                prop_assert_eq!(scan(language, &legal_spelling(numbers, &text)), real(&text));
            }
        }
    }
}
