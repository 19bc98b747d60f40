//! Tests that work is left out of the code. The corpus shows that the code is right.

use crate::compile::{CompileOptions, translate};
use crate::pcode::{Op, Verified};
use crate::{Language, Source};

fn module(text: &str) -> Verified {
    let options = CompileOptions { language: Some(Language::Pascal), ..CompileOptions::default() };
    let module = translate(&Source::new("test.pas", text).unwrap(), &options);
    Verified::new(module.unwrap_or_else(|errors| panic!("{errors}"))).unwrap()
}

/// The instructions of the last routine, or else of the main program.
fn ops(text: &str) -> Vec<Op> {
    let module = module(text);
    module.instructions(module.procedures.len() as u32 - 1).map(|(_, instruction)| instruction.op).collect()
}

fn count(text: &str, op: Op) -> usize {
    ops(text).into_iter().filter(|&found| found == op).count()
}

#[test]
fn only_checks_that_can_fail_are_made() {
    let checks = |statement: &str| {
        let mut found = ops(&format!("var b: byte; i, j: longint; k: int64; begin {statement} end."));
        found.retain(|op| matches!(op, Op::Check | Op::AddChecked | Op::MulChecked | Op::DivChecked));
        found
    };
    assert_eq!(checks("i := i + j"), [Op::Check]);
    assert_eq!(checks("k := i * j + b; i := (i + j) div 2; i := k mod 1000; b := k and 15"), []);
    assert_eq!(checks("k := k + 1"), [Op::AddChecked]);
    assert_eq!(checks("k := i * j * b div i"), [Op::MulChecked, Op::DivChecked]);
}

#[test]
fn a_value_parameter_is_copied_only_if_something_could_change_it() {
    let copies = |body: &str| {
        let declarations = "type row = array[1..9] of longint; var other: row; total: longint;";
        count(
            &format!("{declarations} procedure p(r: row; var x: longint); begin {body} end; begin end."),
            Op::Copy,
        )
    };
    assert_eq!(copies("total := r[1]; writeln(x)"), 0);
    for body in ["r[1] := 0", "x := r[1]", "other[1] := r[1]"] {
        assert_eq!(copies(body), 1, "{body}");
    }
    assert_eq!(
        count("procedure p(s: ansistring; var n: longint); begin n := length(s) end; begin end.", Op::Retain),
        0
    );
}

#[test]
fn strings_are_built_in_place() {
    let text = "var s, t: ansistring; c: char; begin s := s + c + copy(t, 2, 3); t := s + '-' + s end.";
    assert_eq!(
        [Op::LongAppend, Op::LongJoin, Op::LongAssign, Op::Share].map(|op| count(text, op)),
        [3, 1, 0, 0]
    );
    assert_eq!(
        module("var s, t: string; begin s := 'a' + t; s := s + s end.").procedures[0].cells,
        2 * 32 + FILE_CELLS
    );
}

/// Those of `input`, `output` and `stderr`.
const FILE_CELLS: u32 = 3;

#[test]
fn small_and_constant_sets_need_no_memory() {
    let found = ops("var s: set of 1..9; c: char; i: byte;
        begin include(s, i); s := s - [i]; if (i in s) and (c in ['0'..'9', 'a'..'z', '_']) then halt end.");
    assert!(!found.contains(&Op::AddressLocal), "{found:?}");
}

#[test]
fn statements_share_their_temporaries() {
    let cells = |loops: usize| {
        let text = format!("var i, n: integer; begin read(n); {} end.", "for i := 1 to n do;".repeat(loops));
        module(&text).procedures[0].cells
    };
    assert_eq!(cells(50), cells(1));
}

#[test]
fn the_deepest_nesting_and_long_chains_fit_a_small_stack() {
    let nested = |open: &str, close: &str| format!("n := {}0{}", open.repeat(99), close.repeat(99));
    let chain = |first: &str, link: &str| format!("{first}{}", link.repeat(10_000));
    for statement in [
        nested("f([", "])"),
        nested("length(g(", "))"),
        nested("(n + ", ")"),
        chain("n := n", " + f([])"),
        chain("b := b", " and b or b xor b"),
        chain("s := s", " + [n] - s"),
    ] {
        let text = format!(
            "var n: int64; b: boolean; s: set of byte;
            function f(a: array of int64): int64; begin f := 0 end;
            function g(n: int64): ansistring; begin g := '' end;
            begin {statement} end."
        );
        let thread = std::thread::Builder::new().stack_size(2 << 20);
        thread.spawn(move || drop(module(&text))).unwrap().join().unwrap();
    }
}

#[test]
fn what_exceeds_the_machine_is_an_error() {
    for text in [
        "var a: array[0..3000000000, 0..1] of longint; begin end.",
        "var a, b, c: array[0..2000000000] of longint; begin end.",
        "type huge = array[0..5000000000] of longint; var p: ^huge; begin new(p) end.",
    ] {
        let options = CompileOptions { language: Some(Language::Pascal), ..CompileOptions::default() };
        let errors = translate(&Source::new("test.pas", text).unwrap(), &options).unwrap_err();
        assert_eq!(errors.diagnostics()[0].code().to_string(), "E501", "{text}");
    }
}
