//! That the optimisations happen to the code that Pascal is translated to.

use super::*;
use crate::pcode::Op;

fn graph_of(declarations: &str, body: &str) -> Graph {
    analysed(declarations, body, MAIN).graph
}

fn analysed(declarations: &str, body: &str, procedure: u32) -> Analysed {
    let text = format!(
        "program test; {{$mode objfpc}}{{$H+}} var i, j, n: longint; big: int64; {declarations}
         begin readln(j, n); {body}; writeln(i, j, n, big) end."
    );
    optimised_file("test.pas", &text, procedure, "")
}

fn is_any_check(operation: &Operation) -> bool {
    matches!(
        operation,
        Operation::CheckIndex(..)
            | Operation::CheckRange(..)
            | Operation::CheckBelow { .. }
            | Operation::Checked(..)
    )
}

fn is_length(operation: &Operation) -> bool {
    matches!(operation, Operation::Load(place, _) if place.object() == Object::Length)
}

#[test]
fn a_for_loop_checks_its_indexes_once_in_every_kind_of_array() {
    for array in ["array[1..99] of longint", "array[-5..99] of byte", "array of longint", "array of byte"] {
        for range in ["1 to n", "n downto j"] {
            let graph = graph_of(&format!("a: {array};"), &format!("for i := {range} do a[i] := a[i + 1]"));
            let [fast, original] = count_in_versions(&graph, is_any_check);
            assert!(fast == 0 && original > 0, "{array}, {range}");
        }
    }
}

#[test]
fn range_and_overflow_checks_of_what_follows_the_counter_are_made_once() {
    for statement in ["small := i + j", "big := int64(i) * j + wide", "big := wide - i"] {
        let graph =
            graph_of("small: byte; wide: int64;", &format!("read(wide); for i := 1 to n do {statement}"));
        assert_eq!(count_in_versions(&graph, is_any_check)[0], 0, "{statement}");
    }
    let graph = graph_of("", "for i := 1 to n do big := big + i");
    assert!(count_in_versions(&graph, is_any_check)[0] > 0);
}

#[test]
fn lengths_and_rows_are_loaded_before_a_loop() {
    let graph = graph_of("s: string;", "for i := 1 to length(s) do big := big xor ord(s[i])");
    assert_eq!(count_in_versions(&graph, is_length), [0, 1]);
    let graph = graph_of("m: array of array of longint;", "for i := 0 to n do m[j, i] := 7");
    assert_eq!(count_in_versions(&graph, is_load)[0], 0);
}

#[test]
fn lengths_are_fixed_in_a_function_that_resizes_nothing() {
    let are_fixed = |statement: &str| {
        let declarations = format!(
            "a: array of byte; procedure Other(k: longint); begin {statement}; if k > 0 then Other(k - 1) end;"
        );
        analysed(&declarations, "while a[i] < n do inc(i); Other(n)", MAIN).lengths_are_fixed
    };
    assert!(are_fixed("a[k] := 1"));
    assert!(!are_fixed("setlength(a, k)"));
}

#[test]
fn bytes_and_masked_values_need_no_check_as_indexes() {
    for index in ["bytes[3]", "j and 255", "(j shr 3) and 63 xor bytes[1]", "abs(bytes[2] - 99) mod 200"] {
        let graph =
            graph_of("a: array[byte] of longint; bytes: array[0..99] of byte;", &format!("i := a[{index}]"));
        assert_eq!(count_all(&graph, is_check), 0, "{index}");
    }
}

#[test]
fn a_case_with_ranges_is_one_table() {
    let body = "case j of 0: i := 5; 2..9: i := 6; 11, 13: i := 7; 20..99: i := 8; -9..-1: i := 9 end";
    let keys = |block: &Block| {
        if let Terminator::Switch { cases, .. } = &block.terminator { Some(cases.len()) } else { None }
    };
    assert_eq!(Vec::from_iter(graph_of("", body).blocks.iter().filter_map(keys)), [1 + 8 + 2 + 80 + 9]);
}

fn touches_operands(operation: &Operation) -> bool {
    matches!(operation, Operation::Load(place, _) | Operation::Store(place, _) if place.object() == Object::Operands)
}

#[test]
fn an_inlined_function_gives_its_result_in_a_register() {
    let larger =
        "function Larger(a, b: longint): longint; begin if a > b then Larger := a else Larger := b end;";
    let graph = graph_of(larger, "i := 1 + Larger(j, n)");
    assert_eq!(
        count_all(&graph, |operation| matches!(operation, Operation::Call(_)) || touches_operands(operation)),
        0
    );
    assert_eq!(count_all(&graph, |operation| matches!(operation, Operation::Select(..))), 1);
}

#[test]
fn an_address_that_waits_for_a_condition_stays_known() {
    let graph = graph_of("flags: array[0..99] of boolean;", "flags[j] := (j > 3) and (n div j > 2)");
    assert!(!graph.has_stray_address);
    assert_eq!(count_all(&graph, touches_operands), 0);
}

#[test]
fn sets_and_square_roots_call_nothing() {
    let calls = |body: &str| count_all(&graph_of("a, b: set of byte;", body), Operation::is_call);
    assert_eq!(
        calls("include(a, j); a := a + b; if (n in a) and (a <= b) then i := round(sqrt(j))"),
        calls("i := 0")
    );
}

#[test]
fn the_commonest_string_routines_have_quick_paths() {
    for (statement, op) in [
        ("long := long + chr(j)", Op::LongAppend),
        ("short := short + chr(j)", Op::ShortAppend),
        ("long[j] := 'a'", Op::LongUnique),
        ("i := ord(long = short)", Op::TextEqual),
    ] {
        let graph = graph_of("long: string; short: string[9];", statement);
        let is_quick = |operation: &Operation| matches!(operation, Operation::Routine(call) if call.op == op && call.quick_path.is_some());
        assert_eq!(count_all(&graph, is_quick), 1, "{statement}");
    }
}

#[test]
fn a_large_local_array_is_zeroed_lazily_unless_its_address_is_often_taken() {
    let is_lazy = |statement: &str| {
        let declarations = format!(
            "procedure Work(k: longint); var a: array[1..9999] of longint; begin a[k] := 1; {statement}; i := a[j] end;"
        );
        let graph = analysed(&declarations, "Work(n)", 1).graph;
        count_all(&graph, |operation| matches!(operation, Operation::ZeroLocal(..))) == 0
            && count_all(&graph, |operation| matches!(operation, Operation::Touch { .. })) >= 2
    };
    assert!(is_lazy("a[k + 1] := 2"));
    assert!(!is_lazy("fillchar(a, n, 1)"));
}

#[test]
fn a_range_check_and_the_index_check_after_it_are_one_comparison() {
    let fused = |body: &str| {
        count_all(&graph_of("a: array[0..99] of longint;", body), |operation| {
            matches!(operation, Operation::CheckTwice { .. })
        })
    };
    assert_eq!(fused("j := j + 1; a[j] := 1"), 1);
    assert_eq!(fused("j := j + 1; i := 9 div n; a[j] := 1"), 0);
}

#[test]
fn an_index_check_tells_the_range_of_a_copy_and_of_a_neighbour() {
    let checks = |body: &str| count_all(&graph_of("a: array[0..99] of longint;", body), is_any_check);
    for body in ["i := j; a[i] := 1; j := j + 1", "a[j - 1] := 1; j := j + 1"] {
        assert_eq!(checks(body), checks("a[j] := 1"), "{body}");
    }
}
