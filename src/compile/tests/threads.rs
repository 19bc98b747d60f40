//! The result does not depend on how many threads translate.

use super::*;
use crate::source::Parsed;
use crate::syntax::Progress;

/// The object file of a program whose simple statements are translated in so many parts.
fn in_parts<const PARTS: usize>(source: &Source) -> Vec<u8> {
    fn statements<'a, const PARTS: usize>(parser: &mut Parser<'a, Translator<'a>>) -> Parsed<Progress> {
        parallel::statements_in_parts(parser, PARTS)
    }
    let (text, grammar) = (source.text(), grammar_of(CompileOptions::default().first_language(source)));
    let translator = Translator::new(Context::new(text, grammar, 0, Keep::DebugInfo));
    let mut parser = Parser::new(Lexer::new(text, grammar, 0, 0), translator);
    let parsed = parser.program(statements::<PARTS>);
    let (translator, mistakes, ending) = parser.finish(parsed);
    let (context, verdict) = pass::finish(source, &CompileOptions::default(), translator, mistakes, ending);
    verdict.unwrap();
    object_file(&debug_info::module(context, source))
}

#[test]
fn parts_join_to_the_code_and_positions_of_one_pass() {
    let texts = [
        format!("int n; real r;\n{}$$", "r = -n * 2.5 + (n = n + 300); @ ñ; out 1; out 2;\n".repeat(100)),
        format!("int n;{}", "n = n\r\n+ 1;\u{a0}out\rn;".repeat(100)),
        format!("int n;{}", "n = n + 1; ".repeat(100)),
        format!("int n; n = 1; out n;{}", " ".repeat(100)),
        format!("num x; bool b && {} x = 1", "x = x -1; b = (x < -2) and not b;".repeat(100)),
        format!("num x;\nbool b && {} x = (1\n)", "x = x -1;\nb = not b;\n".repeat(100)),
    ];
    for text in texts {
        let source = source("large.txt", &text);
        let whole = in_parts::<1>(&source);
        assert!(
            [in_parts::<2>(&source), in_parts::<3>(&source), in_parts::<8>(&source)]
                .iter()
                .all(|joined| *joined == whole),
            "{text}"
        );
    }
}

#[test]
fn a_program_that_is_scanned_ahead_runs_and_fails_as_a_short_one_does() {
    let line = "n := n + 1; { a comment that makes the text long sooner }\n";
    let lines = 2 * parallel::LEAST_PART / line.len() + 1;
    let text = |first: &str, last: &str| {
        source("a.txt", &format!("program p; var n: integer; begin\n{first}\n{}{last}", line.repeat(lines)))
    };
    assert_eq!(output_of(&text("", "write(n) end. 'any ? text")), format!("{lines}\n"));
    let last = lines + 3;
    assert_eq!(
        errors_of(&text("n := ?1;", "m := 1 end end"), 0).0,
        ["2:6 E101".to_owned(), format!("{last}:1 E301"), format!("{last}:12 E201")]
    );
    assert_eq!(errors_of(&text(") ?", "? end."), 0).0, ["2:1 E201"]);
}

#[test]
fn errors_in_either_half_are_those_of_one_pass() {
    let line = "out 1; @ a comment that makes the text long sooner\n";
    let lines = 2 * parallel::LEAST_PART / line.len() + 1;
    let errors = |first: &str, last: &str| {
        errors_of(&source("a.calc", &format!("{first}\n{}{last}", line.repeat(lines))), 0).0
    };
    let last = lines + 2;
    assert_eq!(errors("", "out x; ?"), [format!("{last}:5 E301"), format!("{last}:8 E101")]);
    assert_eq!(errors("out 0; x;", "out 1;"), ["1:8 E301"]);
    assert_eq!(errors("out 0; x;", "out"), ["1:8 E301".to_owned(), format!("{last}:4 E201")]);
    assert_eq!(errors("out 0; );", "x;"), ["1:8 E201"]);
}

#[test]
fn the_checksum_of_two_halves_is_the_standard_one() {
    assert_eq!(parallel::checksum_in_halves(b"123456789"), 0xcbf4_3926);
}
