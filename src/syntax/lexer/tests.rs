//! Tokens and lexical errors do not depend on where blocks and batches end, nor on the thread that scans.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::language::Language;
use crate::syntax::grammar_of;

/// Each token's kind and text, and then each error's code and text.
fn lexed(mut lexer: Lexer) -> Vec<String> {
    let (text, mut found) = (lexer.text, Vec::new());
    while lexer.token().kind != TokenKind::EndOfText {
        found.push(format!("{:?} {}", lexer.token().kind, lexer.token().span.of(text)));
        lexer.advance();
    }
    let (mistakes, _) = lexer.finish().mistakes.finish();
    found.extend(
        mistakes
            .iter()
            .map(|mistake| format!("{} {}", mistake.message.code().as_str(), mistake.span.of(text))),
    );
    found
}

const SAMPLES: [(Language, &str, &str); 4] = [
    (
        Language::Calc,
        "OUT año<=2x?? _a_name_longer_than_a_window@ ñ\n1.5e3\u{a0}\"a b\"007 $$",
        "Write OUT|Name año|LessEqual <=|Natural 2|Name x|Name _a_name_longer_than_a_window|Real 1.5e3|BadLiteral \"a b\"|\
         BadLiteral 007|E102 ñ|E101 ??|E101 \"a b\"|E103 007",
    ),
    (
        Language::Guarded,
        "p->.n==-1.25 _if\u{a0}ñu€e",
        "Name p|Follow ->|Dot .|Name n|Equal ==|Minus -|Real 1.25|If if|Name ñu|Name e|E101 _|E102 ñ|E101 €",
    ),
    (
        Language::MiniPascal,
        "a:=(1..2)(*x*)<>{y}3.5 End{",
        "Name a|Assign :=|OpenParen (|Natural 1|DotDot ..|Natural 2|CloseParen )|NotEqual <>|Natural 3|Dot .|Natural 5|\
         CloseBlock End|E105 {",
    ),
    (Language::Tiny, "x -1 and -2&&+3", "Name x|Minus -|Real 1|And and|Real -2|Ampersand &&|Real +3"),
];

#[test]
fn a_token_may_straddle_any_boundary() {
    for (language, sample, expected) in SAMPLES {
        for blanks in (0..70).chain(supply::BYTES_SCANNED_HERE - 70..=supply::BYTES_SCANNED_HERE) {
            let text = " ".repeat(blanks) + sample;
            assert_eq!(
                lexed(Lexer::new(&text, grammar_of(language), 0, 0)).join("|"),
                expected,
                "after {blanks} blanks"
            );
        }
    }
}

#[test]
fn a_block_may_be_all_tokens_or_part_of_one() {
    let grammar = grammar_of(Language::Calc);
    assert_eq!(lexed(Lexer::new(&"(".repeat(5000), grammar, 0, 0)), vec!["OpenParen ("; 5000]);
    let word = "a".repeat(5000);
    assert_eq!(
        lexed(Lexer::new(&format!("{word}é;"), grammar, 0, 0)),
        [&format!("Name {word}é"), "Semicolon ;", "E102 é"]
    );
}

#[test]
fn a_second_thread_gives_the_same_tokens() {
    let (language, sample, _) = SAMPLES[1];
    let text = format!("{sample} #{}\n", "-".repeat(500)).repeat(1000);
    let ahead = Lexer::with_second_thread(&text, grammar_of(language), 0, lexed);
    assert_eq!(ahead.len(), 13 * 1000);
    assert!(ahead == lexed(Lexer::new(&text, grammar_of(language), 0, 0)));
}

#[test]
fn the_second_thread_ends_when_the_parser_stops_early() {
    let text = "a ".repeat(500_000);
    let first =
        Lexer::with_second_thread(&text, grammar_of(Language::Guarded), 0, |lexer| lexer.token().kind);
    assert_eq!(first, TokenKind::Name);
}

/// Everything in the batches of a text, with the value of each number.
fn scanned<'a>(
    text: &'a str,
    language: Language,
    scan: fn(&mut Scanner<'a>, Batch, usize) -> Batch,
) -> Vec<String> {
    let (mut scanner, mut found) = (Scanner::new(text, grammar_of(language), 0), Vec::new());
    while !scanner.has_ended() {
        let batch = scan(&mut scanner, Batch::default(), 200);
        for token in batch.slots[1..batch.filled].iter().map(StoredToken::token) {
            let value = match token.kind {
                TokenKind::Name => token.index.into(),
                TokenKind::Natural | TokenKind::Real => batch.numbers[token.index as usize],
                _ => 0,
            };
            found.push(format!("{:?} {:?} {value}", token.kind, token.span));
        }
        found.extend(batch.flaws.iter().map(|flaw| format!("{flaw:?}")));
    }
    found
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 100, ..ProptestConfig::default() })]

    #[test]
    fn the_fastest_scanner_of_this_processor_agrees_with_the_portable_one(
        text in r"(([a-c][-+(;]){0,40}|[()*;]{0,70}|[ -~]{0,9}|[a-z_0-9 ]{0,30}|[<>=!:.&|-]{2}|[<:(]?[ñ½€\u{a0}\u{1}\n\t]){0,30}"
    ) {
        for language in Language::COURSE {
            prop_assert_eq!(scanned(&text, language, Scanner::scan), scanned(&text, language, Scanner::scan_portably));
        }
    }
}
