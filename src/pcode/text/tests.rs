//! Listings assemble back to the same bytes, and text written by hand does what it says.

use std::fs;
use std::path::Path;

use super::{Mnemonics, assemble, assemble_course_in, write_listing};
use crate::fuzzing::ops_of;
use crate::generate::Recipe;
use crate::{CompileErrors, CompileOptions, Program, RunError, RunOptions, Source, compile};

fn assembled(text: impl Into<Vec<u8>>) -> Result<Program, CompileErrors> {
    assemble(&Source::new("folder/hand.pasm", text).unwrap(), 0).map(Program::from_verified)
}

fn assert_round_trips(program: &Program, source: Option<&Source>, what: &str) {
    for mnemonics in Mnemonics::ALL {
        let mut listing = Vec::new();
        write_listing(program.module(), source.map(Source::text), mnemonics, &mut listing).unwrap();
        let again = assembled(listing).unwrap_or_else(|errors| panic!("{what}: {errors}"));
        assert!(again.to_bytes() == program.to_bytes(), "{what} changes, with `{mnemonics}` names");
    }
}

/// Tells whether the source compiles.
fn source_round_trips(source: &Source) -> bool {
    [false, true].into_iter().all(|strip| {
        let compiled = compile(source, &CompileOptions { strip, ..CompileOptions::default() });
        compiled.inspect(|program| assert_round_trips(program, Some(source), source.name())).is_ok()
    })
}

/// What a text writes. Its own listing must give the same bytes too.
fn output_of(text: &str) -> String {
    let program = assembled(text).unwrap_or_else(|errors| panic!("{errors}"));
    assert_round_trips(&program, None, text);
    let mut output = Vec::new();
    program.run(&RunOptions::default(), &b""[..], &mut output).unwrap();
    String::from_utf8(output).unwrap()
}

#[test]
fn every_corpus_program_round_trips() {
    let entries =
        |folder: &Path| fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path());
    let corpus = Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus");
    let files = entries(&corpus).flat_map(|language| entries(&language)).flat_map(|kind| entries(&kind));
    let programs = files
        .filter(|path| !["in", "out", "errors", "fault"].iter().any(|it| path.extension().unwrap() == *it));
    assert!(programs.filter_map(|path| Source::open(path).ok()).filter(source_round_trips).count() > 100);
}

#[test]
fn random_programs_round_trip() {
    for recipe in (0..40).map(Recipe::sample) {
        let name = format!("random.{}", recipe.language().extension());
        assert!(source_round_trips(&Source::new(name, recipe.text()).unwrap()));
    }
}

#[test]
fn odd_names_and_reals_round_trip() {
    let source = Source::new("a \"b\";\\\u{202e}\n.tiny", "num at; bool int && at = 1e308 * 10").unwrap();
    assert!(source_round_trips(&source));
    let reals = ["-0.0", "5e-324", "inf", "-inf", "NaN", "0xfff8000000000001"];
    let text = reals.map(|real| format!("push.r {real}\nwrite.r\n")).concat() + "stop";
    assert_eq!(output_of(&text), "-0.0\n5e-324\ninf\n-inf\nNaN\nNaN\n");
}

#[test]
fn a_name_without_a_type_follows_the_stack_and_the_cells() {
    assert_eq!(output_of("apilaEnt 7\napilaEnt 2\ndivide\nimprime\nstop"), "3\n");
    assert_eq!(
        output_of("apilaReal(7)\rAPILAREAL(2);\r\ndivide\ndesapila_dir 4\napila-dir 4\nimprime\nstop"),
        "3.5\n"
    );
    assert_eq!(
        output_of("push 1.5\npush 1\njump.true on\nneg\nwrite\nstop\non: dup\nmul\nwrite\nstop"),
        "2.25\n"
    );
}

#[test]
fn the_examples_of_the_manual_write_what_it_says() {
    let page = include_str!("../../../docs/assembler.md");
    let examples = page.split("```asm\n").skip(1).map(|rest| output_of(rest.split_once("```").unwrap().0));
    assert_eq!(examples.collect::<Vec<_>>(), ["5\n", "3\n2\n1\n", "3628800\n", "7\n", "2.5\n"]);
}

#[test]
fn a_run_time_error_points_at_the_text() {
    let program = assembled("push 1\npush 0\n  div ; by zero\nstop").unwrap();
    let Err(RunError::Fault(fault)) = program.run(&RunOptions::default(), &b""[..], Vec::new()) else {
        panic!()
    };
    assert!(fault.to_string().starts_with("hand.pasm:3:3: runtime error: division by zero"));
}

#[test]
fn errors_point_at_their_words() {
    let cases = [
        ("push 1\nsumma\nstop", "2:1: error[E601]", "did you mean `suma`?"),
        ("push.i\nstop", "1:7: error[E601]", "expected an integer"),
        ("push.i 9223372036854775808", "1:8: error[E601]", "out of range"),
        ("stop now", "1:6: error[E601]", "the end of the line"),
        ("stop @1", "1:6: error[E601]", "a position"),
        ("jump away", "1:6: error[E601]", "no label `away`"),
        ("a: stop\na: stop", "2:1: error[E601]", "twice"),
        ("a: stop\n.procedure p\njump a", "3:6: error[E601]", "no label `a`"),
        ("load x\nstop", "1:6: error[E601]", "no variable `x`"),
        ("call 1\nstop", "1:6: error[E601]", "no procedure `1`"),
        (".procedure 2\nreturn", "1:12: error[E601]", "from 1 to 1"),
        (".variable x tree", "1:13: error[E601]", "no type `tree`"),
        (".field x int", "1:1: error[E601]", "must follow"),
        (".text \"open", "1:7: error[E601]", "closing quote"),
        (".segment", "1:1: error[E601]", "`.procedure`"),
        ("stop\n.main\nstop", "2:1: error[E601]", "one piece"),
        ("push 1\n; a comment\n  add\nstop", "3:3: error[E602]", "the stack is empty"),
        ("apilaEnt 1\nSúma\nstop", "2:1: error[E602]", "`Súma` needs an integer"),
        (".layout bytes 1\n.part 0 0 0", "2:1: error[E601]", "must follow"),
        (".text \"\\xff\"", "1:7: error[E601]", "unknown escape"),
        ("stop\n.procedure p\njump.out 0 away", "3:12: error[E601]", "no label `away`"),
        ("push 1\npush 2.5\nadd\nstop", "3:1: error[E602]", "finds an integer"),
        ("push 1\npop", "2:1: error[E602]", "runs off the end"),
        (".main cells 1\nload 1\nstop", "2:1: error[E602]", "past the frame"),
        ("stop\n.procedure p", "2:1: error[E602]", "no instruction"),
        ("stop\n.procedure p in p\nreturn", "2:1: error[E602]", "enclosing procedure"),
        ("", "1:1: error[E602]", "no instruction"),
    ];
    for (text, start, words) in cases {
        let errors = assembled(text).unwrap_err().to_string();
        assert!(
            errors.starts_with(&format!("folder/hand.pasm:{start}")) && errors.contains(words),
            "{errors}"
        );
    }
}

#[test]
fn every_wrong_line_is_reported() {
    let errors = assembled("jump nowhere\nnonsense\npush x\nstop").unwrap_err();
    assert_eq!(errors.diagnostics().iter().map(|error| error.line()).collect::<Vec<_>>(), [1, 2, 3]);
}

#[test]
fn accents_in_names_are_ignored() {
    assert_eq!(output_of("apilaEnt 7\napilaEnt 4\nMÓDULO\ncopia\nvaci\u{301}a_pila\nimprime\nstop"), "3\n");
}

#[test]
fn every_table_round_trips() {
    let text = r#".data "a\xffñ\0\"\\\u{301}"
        .layout signed 2
        .layout unsigned 1
        .layout single
        .layout double
        .layout extended
        .layout bytes 9
        .layout set 4 1 3
        .layout pointer
        .layout file
        .layout string
        .layout dynamic
        .layout dynamic 13
        .layout array 0 3
        .layout record 6 24
          .part 0 0 0
          .part 11 1 8
          .alternative 12 tag 0 (-1, 4) (7, 7)
          .alternative 5
        .signature
        .signature returns real params span ref(3) int
        stop"#;
    let program = assembled(text).unwrap();
    assert_eq!(program.module().data, [b"a\xff\xc3\xb1\0\"\\\xcc\x81"]);
    assert_round_trips(&program, None, "the tables");
    let loaded = Program::from_bytes(program.to_bytes()).unwrap();
    assert_eq!(loaded.module().layouts, program.module().layouts);
    assert_eq!(loaded.module().signatures, program.module().signatures);
}

/// What a text does under the course's rules: the words that it writes, or its errors.
fn course(text: &str, input: &str) -> String {
    let source = Source::new("curso.asm", text).unwrap();
    let program = match assemble_course_in(&source, 0, crate::Locale::English) {
        Ok(module) => Program::from_verified(module),
        Err(errors) => return errors.to_string(),
    };
    assert_round_trips(&program, None, text);
    let mut output = Vec::new();
    program.run(&RunOptions::default(), input.as_bytes(), &mut output).unwrap();
    String::from_utf8(output).unwrap().trim_end().replace('\n', " ")
}

#[test]
fn the_courses_names_can_have_the_courses_meanings() {
    let cases = [
        ("apilaEnt(1) apilaEnt(2) imprime() imprime()", "2 2"),
        ("apilaEnt(1) apilaEnt(2) write write stop", "2 1"),
        ("apilaEnt 1 apilaReal 2.5 vacía-pila vacia-pila apilaEnt 3 imprime", "3"),
        (
            "apilaEnt 7 apilaReal 2 divide imprime apilaEnt 2 multiplica imprime apilaEnt 8 menor imprime",
            "3.5 7.0 1",
        ),
        ("apilaEnt 7 castInt imprime castReal castReal imprime castInt imprime", "7 7.0 7"),
        (".variable x real\napilaEnt 2 desapila-dir x apila-dir x imprime", "2.0"),
        (".variable x real\nlee copia desapila-dir x imprime lee cima-dir 1 imprime", "4.0 5"),
        // Instruction 2 starts the loop, and 12 is the end.
        (
            "apilaEnt 3 desapila-dir 0\napila-dir 0 ir-f 12\napila-dir 0 imprime\n\
            apila-dir 0 apilaEnt 1 resta desapila-dir 0\napilaEnt 9 ir-a 2",
            "3 2 1",
        ),
        ("apilaEnt 5 lee ir-f fin imprime apilaEnt 6 imprime suma imprime fin:", "5 6 11"),
        ("ir-a 2\napilaEnt 1 imprime\n2: apilaEnt 2 imprime", "2"),
    ];
    for (text, expected) in cases {
        assert_eq!(course(text, "4 5"), expected, "{text}");
    }
    assert_eq!(output_of("apilaEnt(1)\napilaEnt(2)\nimprime()\nimprime()\nstop"), "2\n1\n");
}

#[test]
fn the_courses_rules_refuse_what_calc_does() {
    let cases = [
        (
            ".variable n int\napilaReal 1.5 desapila-dir n",
            "2:15: error[E602]: `desapila-dir` needs an integer",
        ),
        ("apilaReal 1.5 apilaEnt 2 módulo", "1:26: error[E602]: `módulo` needs an integer"),
        ("apilaEnt 1 vacia-pila imprime", "`imprime` needs an integer, but the stack is empty"),
        ("ir-a 7", "there is no label `7`"),
    ];
    for (text, words) in cases {
        assert!(course(text, "").contains(words), "{}", course(text, ""));
    }
}

/// Their labels are not all jumped to, so their bytes may differ, but no name may turn into another instruction.
#[test]
fn random_modules_keep_their_instructions() {
    for seed in 0..crate::generate::scaled(100) {
        let program = crate::fuzzing::modules::random(seed, true);
        for mnemonics in Mnemonics::ALL {
            let mut listing = Vec::new();
            write_listing(program.module(), None, mnemonics, &mut listing).unwrap();
            let again = assembled(listing).unwrap_or_else(|errors| panic!("seed {seed}: {errors}"));
            assert!(ops_of(&again).eq(ops_of(&program)), "seed {seed} changes, with `{mnemonics}` names");
        }
    }
}
