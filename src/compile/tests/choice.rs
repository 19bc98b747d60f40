//! Which language a source is taken to be in.

use crate::Language::{self, Calc, Guarded, MiniPascal, Pascal, Tiny};
use crate::compile::reads_otherwise_as_pascal;
use crate::{CompileOptions, Source, check};

const BOTH: &str = "program p; begin write(7) end.";
const ONLY_MINIPASCAL: &str = "program p; var x: integer; begin x := 7 / 2; write(x) end.";
const ONLY_PASCAL: &str = "begin writeln('a') end.";

#[test]
fn validity_decides_and_then_the_name() {
    let samples: [(&str, &str, Language, bool); 16] = [
        ("a.pas", BOTH, MiniPascal, true),
        ("a.pp", ONLY_MINIPASCAL, MiniPascal, true),
        ("a.pas", ONLY_PASCAL, Pascal, true),
        ("a.txt", ONLY_PASCAL, Pascal, true),
        ("a", "// a\nprogram p(output); begin end.", Pascal, true),
        ("a.txt", "unit u; interface implementation end.", Pascal, true),
        ("a.p", "int x; out x;", Calc, true),
        ("a.dpr", "program { write 1 }", Guarded, true),
        ("a.tiny", ONLY_PASCAL, Tiny, false),
        ("a.txt", "begin writeln(x) end.", Calc, false),
        ("a.txt", "program p; begin writeln(x) end.", MiniPascal, false),
        ("a.LPR", "begin writeln(x) end.", Pascal, false),
        ("a.pas", "program p; begin write(x) end.", Pascal, false),
        ("a.pas", "program p; begin write(1 end.", Pascal, false),
        ("a.pas", "program p; var x: ^integer; begin ^x := y end.", MiniPascal, false),
        ("a.pas", "program p; begin if true then writeln(1); else writeln(2) end.", Pascal, false),
    ];
    for (name, text, language, is_valid) in samples {
        let (source, options) = (Source::new(name, text).unwrap(), CompileOptions::default());
        assert_eq!(options.language_of(&source), language, "{name}: {text}");
        let erring = check(&source, &options).err().and_then(|errors| errors.language());
        assert_eq!(erring, if is_valid { None } else { Some(language) }, "{name}: {text}");
    }
}

#[test]
fn when_minipascal_reads_further_a_note_says_where_pascal_stops() {
    let text = "program p; var x: integer; begin if true then x := 1; else x := 2; writeln(x) end.";
    let errors = check(&Source::new("a.pas", text).unwrap(), &CompileOptions::default()).unwrap_err();
    let note = errors.diagnostics()[0].note().unwrap();
    assert!(note.contains("at 1:55") && note.contains("remove the `;` before `else`"), "{note}");
}

#[test]
fn only_a_program_that_both_take_and_that_writes_is_ambiguous() {
    let is_ambiguous = |text: &str, language| {
        reads_otherwise_as_pascal(
            &Source::new("a.pas", text).unwrap(),
            &CompileOptions { language, ..CompileOptions::default() },
        )
    };
    assert!(is_ambiguous(BOTH, None) && !is_ambiguous(BOTH, Some(MiniPascal)));
    assert!(
        [ONLY_MINIPASCAL, ONLY_PASCAL, "program p; begin end."].iter().all(|text| !is_ambiguous(text, None))
    );
}

#[test]
fn errors_before_a_syntax_error_are_listed_and_later_ones_are_not() {
    let source =
        Source::new("a.pas", "procedure q; forward; begin a := 1; b := 2 +; c := 3; d d end.").unwrap();
    let errors = check(&source, &CompileOptions::default()).unwrap_err();
    let places: Vec<_> = errors.diagnostics().iter().map(|error| (error.column(), error.code())).collect();
    assert_eq!(places, [(29, "E301"), (45, "E201")]);
}
