//! What the library offers besides compiling and running: checking, P-code as text, and the sanitizer.

use std::io;

use pila::{CompileOptions, FaultKind, Language, Locale, Position, Program, RunError, RunOptions, Source};

use crate::{fault, guarded, harness};

fn source(name: &str, text: &str) -> Source {
    Source::new(name, text).unwrap()
}

fn at(position: Position) -> (u32, u32) {
    (position.line, position.column)
}

#[test]
fn checking_gives_each_error_with_its_end_and_related_places() {
    let options = CompileOptions::default();
    assert!(pila::check(&source("right.calc", "int total; out total;"), &options).is_ok());

    let wrong = source("wrong.calc", "int total;\nreal total;\nout missing;");
    let errors = pila::check(&wrong, &options).unwrap_err();
    assert_eq!(errors.to_string(), pila::compile(&wrong, &options).unwrap_err().to_string());
    let [duplicate, undeclared] = errors.diagnostics() else { panic!("{errors}") };
    assert_eq!([duplicate.start(), duplicate.end()].map(at), [(2, 6), (2, 11)]);
    let [first] = duplicate.related() else { panic!("{duplicate:?}") };
    assert_eq!([first.start(), first.end()].map(at), [(1, 5), (1, 10)]);
    assert_eq!([undeclared.start(), undeclared.end()].map(at), [(3, 5), (3, 12)]);
}

#[test]
fn the_detected_language_is_told_with_or_without_errors() {
    let options = CompileOptions::default();
    assert_eq!(options.language_of(&source("a.txt", "program p; begin end.")), Language::MiniPascal);
    assert_eq!(options.language_of(&source("a.tiny", "program p; begin end.")), Language::Tiny);
    let errors = pila::check(&source("a.txt", "program { x = 1 }"), &options).unwrap_err();
    assert_eq!(errors.language(), Some(Language::Guarded));
}

#[test]
fn a_fault_tells_the_calls_that_led_to_it() {
    let program = guarded(
        "program subprograms
subprogram inner(n: int) { write 1 / n };
subprogram outer() { inner(0) }
{ outer() }",
    );
    for options in harness::every_engine() {
        let fault = fault(program.run(&options, io::empty(), io::sink()));
        let chain: Vec<_> = fault
            .call_chain()
            .iter()
            .map(|call| (call.name(), call.depth(), at(call.position().unwrap())))
            .collect();
        assert_eq!(chain, [(Some("inner"), 2, (2, 36)), (Some("outer"), 1, (3, 22)), (None, 0, (4, 3))]);
    }
}

fn listing(program: &Program, source: Option<&Source>, locale: Locale) -> String {
    let mut text = Vec::new();
    program.write_listing(source, locale, &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

#[test]
fn a_listing_in_either_locale_assembles_to_the_same_program() {
    let original = source("sum.calc", "int x; out x = 2 + 3;");
    let program = pila::compile(&original, &CompileOptions::default()).unwrap();
    for (locale, addition) in [(Locale::English, "add.i"), (Locale::Spanish, "suma")] {
        let text = listing(&program, Some(&original), locale);
        assert!(text.contains(addition) && text.contains("out x = 2 + 3;"), "{text}");
        let assembled = pila::assemble(&source("sum.asm", &text), &CompileOptions::default()).unwrap();
        assert_eq!(assembled.to_bytes(), program.to_bytes());
    }
    let other = source("sum.calc", "int y; out y;");
    assert_eq!(listing(&program, Some(&other), Locale::English), listing(&program, None, Locale::English));
}

#[test]
fn a_listing_reports_a_writer_that_fails() {
    let outcome = guarded("program { write 1 }").write_listing(None, Locale::English, &mut [0; 4][..]);
    assert_eq!(outcome.unwrap_err().kind(), io::ErrorKind::WriteZero);
}

#[test]
fn a_damaged_object_is_refused_in_either_locale() {
    let mut bytes = guarded("program { write 1 }").to_bytes();
    bytes.pop();
    let refusal = Program::from_bytes(bytes).unwrap_err();
    assert_eq!(refusal.message(Locale::English), refusal.to_string());
    let spanish = refusal.message(Locale::Spanish);
    assert_ne!(spanish, refusal.to_string());
    assert_eq!(pila::LoadError::from(refusal).message(Locale::Spanish), spanish);
}

#[test]
fn the_assembler_makes_a_program_or_gives_errors() {
    let assemble = |text| pila::assemble(&source("text.asm", text), &CompileOptions::default());
    let program = assemble("push 6\npush 7\nmul\nwrite\nstop").unwrap();
    assert_eq!(harness::run(&program, &RunOptions::default(), b"").0, "42\n");
    let errors = assemble("push 6\n  jumble\nstop").unwrap_err();
    assert_eq!(Vec::from_iter(errors.diagnostics().iter().map(|error| at(error.start()))), [(2, 3)]);
}

fn sanitize(text: &str, locale: Locale) -> Result<Vec<pila::Leak>, RunError> {
    let mut options = RunOptions::default();
    options.locale = locale;
    guarded(text).sanitize(&options, io::empty(), io::sink())
}

#[test]
fn the_sanitizer_finds_each_mistake_and_words_it_in_both_languages() {
    let declarations = "program types Pair: struct { a: int; b: array int[2] }
        variables n: int; pair: Pair; p: pointer Pair; q: pointer int
        subprograms subprogram spoil(& cell: int) { delete q; cell = 1 }";
    for (statements, kind, english, spanish) in [
        (
            "write pair.b[1]",
            FaultKind::Unassigned,
            "unassigned value: `pair.b[1]` is read",
            "valor sin asignar: se lee `pair.b[1]`,",
        ),
        (
            "new q; write q->",
            FaultKind::Unassigned,
            "unassigned value: a heap object is read",
            "valor sin asignar: se lee un objeto dinámico",
        ),
        (
            "new p; write p->.b[0]",
            FaultKind::Unassigned,
            "unassigned value: `.b[0]` of a heap object",
            "valor sin asignar: de un objeto dinámico se lee `.b[0]`,",
        ),
        (
            "n = 9223372036854775807; n = n * 2",
            FaultKind::Overflow,
            "integer overflow in 9223372036854775807 * 2",
            "desbordamiento de enteros en 9223372036854775807 * 2",
        ),
        ("new q; spoil(q->)", FaultKind::Deleted, "using a deleted object", "se usa un objeto ya liberado"),
    ] {
        for (locale, start) in [(Locale::English, english), (Locale::Spanish, spanish)] {
            let fault = fault(sanitize(&format!("{declarations} {{ {statements} }}"), locale));
            assert!(fault.kind() == kind && fault.message().starts_with(start), "{fault}");
        }
    }
}

#[test]
fn the_sanitizer_counts_leaks_by_where_they_were_made() {
    let text = "program variables p: pointer int; i: int {
  new p; delete p;
  new p;
  i = 0; do i < 3: { new p; i = i + 1 } enddo;
  new p; delete p }";
    let leaks = sanitize(text, Locale::English).unwrap();
    assert_eq!(
        Vec::from_iter(leaks.iter().map(|leak| (at(leak.position().unwrap()), leak.objects()))),
        [((3, 3), 1), ((4, 22), 3)]
    );
    assert_eq!(leaks[0].to_string(), "embedded.guard:3:3: leak: 1 object made here was never deleted");
    let leaks = sanitize(text, Locale::Spanish).unwrap();
    assert_eq!(leaks[1].to_string(), "embedded.guard:4:22: fuga: 3 objetos creados aquí no se han liberado");
}
