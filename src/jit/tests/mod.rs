//! That each optimisation happens. That none changes a result is for the corpus and `pila diff` to show.

mod pascal;

use std::sync::atomic::Ordering;

use super::ir::*;
use super::optimise::{Analysed, analyse};
use super::region::RegionSelector;
use super::survey::Survey;
use super::{Reason, Task, plan};
use crate::machine::Tuning;
use crate::pcode::{Control, MAIN};
use crate::runtime::{Edge, Profile};
use crate::{CompileOptions, Source, compile};

/// The optimised form of a guarded program's main program, or else of its procedure 1.
///
/// `ran` has a letter for each of the program's branches in turn, the last of which stands for the rest: whether only
/// its first way has run (`t`, for a true condition), only its second (`f`), or both (`b`). If it is empty, there is no
/// profile.
fn optimised(text: &str, procedure: u32, ran: &str) -> Analysed {
    optimised_file("test.guard", text, procedure, ran)
}

fn optimised_file(name: &str, text: &str, procedure: u32, ran: &str) -> Analysed {
    let program = compile(&Source::new(name, text).unwrap(), &CompileOptions::default()).unwrap();
    let module = &**program.module();
    let profile = Profile::new(&module.code).unwrap();
    let jumps = module.code_order().iter().flat_map(|&index| module.instructions(index));
    let branches = jumps.filter(|(_, instruction)| instruction.op.effects().control == Control::Branch);
    for ((jump, _), way) in branches.zip(ran.chars().chain(ran.chars().last().into_iter().cycle())) {
        for (taken, has_run) in [(false, way != 'f'), (true, way != 't')] {
            profile.counter(Edge { jump, taken }).store(if has_run { 500 } else { 0 }, Ordering::Relaxed);
        }
    }
    let profile = if ran.is_empty() { None } else { Some(&profile) };
    let selector = RegionSelector {
        module,
        survey: &Survey::new(module),
        profile,
        settings: Tuning::USUAL.jit(),
        generation: 0,
    };
    let task = if procedure == MAIN {
        Task::Continuation(plan::start_of(module, MAIN))
    } else {
        Task::Procedure(procedure)
    };
    analyse(selector, &plan::optimised(selector, task), false)
}

fn graph_of(text: &str) -> Graph {
    optimised(text, MAIN, "").graph
}

fn count(graph: &Graph, blocks: impl Iterator<Item = BlockId>, wanted: impl Fn(&Operation) -> bool) -> usize {
    blocks.flat_map(|block| graph.operations(block)).filter(|operation| wanted(operation)).count()
}

fn count_all(graph: &Graph, wanted: impl Fn(&Operation) -> bool) -> usize {
    count(graph, 0..graph.blocks.len(), wanted)
}

/// How many such operations the fast copy of the last loop has, and how many the original has.
fn count_in_versions(graph: &Graph, wanted: impl Fn(&Operation) -> bool) -> [usize; 2] {
    let loops = graph.loops();
    let [fast, original] = loops.last_chunk().expect("the loop has two versions").clone();
    assert!(fast.end() < original.start(), "the loop has two versions");
    [fast, original].map(|blocks| count(graph, blocks, &wanted))
}

fn is_check(operation: &Operation) -> bool {
    matches!(operation, Operation::CheckIndex(..))
}

fn is_load(operation: &Operation) -> bool {
    matches!(operation, Operation::Load(..))
}

fn statements(count: usize, statement: impl Fn(usize) -> String) -> String {
    (0..count).map(statement).collect::<Vec<_>>().join("; ")
}

/// A loop over `i` whose bound and invariants are not known.
fn counted(body: &str) -> Graph {
    graph_of(&format!(
        "program variables a: array int[100]; b: array int[100]; m: array array int[100][100]; p: pointer array int[100];
           i: int; j: int; n: int; s: int
         {{ read n; read j; read i; new p; do i < n: {{ {body}; i = i + 1 }} enddo; write s }}"
    ))
}

#[test]
fn a_matrix_product_keeps_no_check_and_no_multiplication_for_its_addresses() {
    let graph = graph_of(
        "program variables a: array array double[99][99]; b: array array double[99][99]; i: int; j: int; k: int; n: int; s: double
         { read n; read i; read j; do k < n: { s = s + a[i][k] * b[k][j]; k = k + 1 } enddo; write s }",
    );
    assert_eq!(count_in_versions(&graph, is_check), [0, 3]);
    // The first matrix is indexed by the counter, and the second by a pointer that steps.
    let stepped: Vec<_> = graph.cells.iter().filter(|cell| cell.scope == Scope::Temporary).collect();
    assert_eq!(stepped.len(), 1);
    for block in graph.loops()[0].clone() {
        for operation in graph.operations(block) {
            if let Operation::Load(Place { pointer: Pointer::Computed(address), .. }, _) = *operation {
                let address =
                    if let Operation::Same(first) = *graph.operation(address) { first } else { address };
                assert!(matches!(
                    graph.operation(address),
                    Operation::Get(_) | Operation::Element { stride: 8, .. }
                ));
            }
        }
    }
}

#[test]
fn affine_indexes_are_checked_before_the_loop() {
    for index in ["i", "i + 1", "n - i", "3 * i + j", "i * n + j", "-i", "j", "n / 2"] {
        assert_eq!(count_in_versions(&counted(&format!("a[{index}] = i")), is_check), [0, 1], "{index}");
    }
}

#[test]
fn other_indexes_stay_checked() {
    for index in ["i * i", "b[i]", "s"] {
        let [fast, _] = count_in_versions(&counted(&format!("s = s + 1; a[{index}] = i")), is_check);
        assert!(fast > 0, "{index}");
    }
}

#[test]
fn an_index_that_a_condition_protects_stays_checked() {
    let [fast, _] = count_in_versions(&counted("if i > 0: { a[i - 1] = i } endif"), is_check);
    assert!(fast > 0);
}

#[test]
fn loops_that_count_down_or_by_a_variable_are_versioned() {
    for (test, step) in
        [("i >= j", "i - 1"), ("n > i", "i + j"), ("i != n", "i + 1"), ("i + 2 <= n", "i + 3")]
    {
        let graph = graph_of(&format!(
            "program variables a: array int[100]; i: int; j: int; n: int
             {{ read i; read j; read n; do {test}: {{ a[i] = 1; i = {step} }} enddo }}"
        ));
        assert_eq!(count_in_versions(&graph, is_check), [0, 1], "{test}");
    }
}

#[test]
fn a_small_loop_is_unrolled() {
    let stores =
        count_in_versions(&counted("a[i] = i"), |operation| matches!(operation, Operation::Store(..)));
    assert!(stores[0] >= 2 && stores[1] == 1, "{stores:?}");
}

#[test]
fn an_invariant_load_is_hoisted_unless_the_loop_may_change_it() {
    assert_eq!(count_in_versions(&counted("a[i] = b[j] * i"), is_load), [0, 1]);
    assert!(count_in_versions(&counted("a[i] = a[j] + 1"), is_load)[0] > 0);
}

#[test]
fn a_cell_that_accumulates_is_promoted() {
    assert_eq!(count_in_versions(&counted("m[j][n] = m[j][n] + i"), is_load), [0, 1]);
}

#[test]
fn what_a_turn_stores_for_the_next_is_not_loaded_again() {
    assert_eq!(count_in_versions(&counted("a[i + 1] = a[i] * 3"), is_load), [0, 1]);
    assert!(
        count_in_versions(&counted("if b[i] > 0: { a[i + 1] = a[i] * 3 } endif; s = a[i]"), is_load)[0] >= 2
    );
}

#[test]
fn a_loop_that_works_cell_by_cell_is_vectorised_unless_its_turns_depend_on_each_other() {
    let is_vectorised =
        |body| count_all(&counted(body), |operation| matches!(operation, Operation::StorePair(..))) > 0;
    for body in ["a[i] = 7", "a[i] = a[i] + b[i] - j", "s = a[i + 2]; a[i] = s + s", "m[j][i] = m[n][i + 1]"]
    {
        assert!(is_vectorised(body), "{body}");
    }
    for body in ["a[i + 1] = a[i]", "a[i] = s; s = b[i]", "a[i] = i", "m[i][j] = 0", "a[i] = b[i] / j"] {
        assert!(!is_vectorised(body), "{body}");
    }
}

#[test]
fn a_quotient_that_a_test_has_shown_to_be_exact_is_a_shift() {
    let shifts = |body: &str| {
        let graph = graph_of(&format!("program variables n: int {{ read n; {body}; write n }}"));
        count_all(&graph, |operation| {
            matches!(operation, Operation::Binary(BinaryOp::Divide(Division::ExactQuotient), ..))
        })
    };
    assert_eq!(shifts("if n % 2 == 0: { n = n / 2 } endif"), 1);
    assert_eq!(shifts("if n % 2 == 0: { n = n / 4 } [] true: { n = n / 2 } endif"), 0);
}

#[test]
fn an_invariant_pointer_is_followed_once_unless_the_loop_deletes() {
    let is_follow = |operation: &Operation| matches!(operation, Operation::Follow(..));
    assert_eq!(count_in_versions(&counted("p->[i] = i"), is_follow), [0, 1]);
    assert_eq!(count_in_versions(&counted("p->[i] = i; delete p"), is_follow), [1, 1]);
}

#[test]
fn a_loop_keeps_the_globals_address_and_a_few_constants_in_registers() {
    let body = statements(70, |k| format!("x = x * 0.5 + {k}.25"));
    let text =
        format!("program variables x: double; a: array double[9] {{ do x < a[3]: {{ {body} }} enddo }}");
    let Analysed { graph, anchors, .. } = optimised(&text, MAIN, "");
    let anchor = anchors.within(*graph.loops()[0].start()).unwrap();
    assert_eq!((&anchor.levels[..], anchor.reals.len()), (&[0][..], 8));
}

#[test]
fn checks_that_cannot_fail_or_were_just_made_are_dropped() {
    let declarations = "program variables a: array int[10]; i: int";
    let checks = |body: &str| count_all(&graph_of(&format!("{declarations} {{ read i; {body} }}")), is_check);
    assert_eq!(checks("a[i] = a[i] + 1"), 1);
    assert_eq!(checks("a[(i % 5) + 4] = 1"), 0);
    assert_eq!(checks("a[(i % 5) + 3] = 1"), 1);
}

#[test]
fn a_short_branch_becomes_a_conditional_move() {
    let text = "program variables i: int; most: int { do i != 7: { i = i * 5 + 1; if i > most: { most = i } endif } enddo }";
    assert_eq!(count_all(&graph_of(text), |operation| matches!(operation, Operation::Select(..))), 1);
}

fn table_sizes(arms: impl Iterator<Item = String>) -> Vec<usize> {
    let arms: Vec<String> =
        arms.enumerate().map(|(arm, test)| format!("{test}: {{ write {arm} }}")).collect();
    let graph = graph_of(&format!(
        "program variables a: array int[9]; j: int; k: int; nine: int
         {{ nine = 9; read j; read k; do true: {{ if {} endif }} enddo }}",
        arms.join(" [] ")
    ));
    let cases = |block: &Block| {
        if let Terminator::Switch { cases, .. } = &block.terminator { Some(cases.len()) } else { None }
    };
    graph.blocks.iter().filter_map(cases).collect()
}

#[test]
fn a_chain_of_equality_tests_becomes_one_table() {
    assert_eq!(table_sizes((0..200).map(|key| format!("j == {key}"))), [200]);
    assert_eq!(table_sizes((0..8).map(|key| format!("a[j % 9] == {}", key * 1000))), [8]);
    let mixed =
        ["j == 1", "2 == j", "j == -3", "(j == 4) or (j == 5)", "not (j != 6)", "j == nine", "j == 1"];
    assert_eq!(table_sizes(mixed.into_iter().map(str::to_owned)), [7]);
}

#[test]
fn short_chains_and_tests_of_other_values_stay_tests() {
    assert_eq!(table_sizes((0..3).map(|key| format!("j == {key}"))), [0; 0]);
    assert_eq!(table_sizes((0..20).map(|key| format!("{} == {key}", ["j", "k"][key % 2]))), [0; 0]);
}

#[test]
fn cold_code_adds_nothing_to_a_function() {
    let nodes = |cold_statements: usize| {
        let cold = statements(cold_statements, |k| format!("z = z * {k} + i"));
        let text = format!(
            "program variables i: int; z: int {{ read i; do i < 9: {{ if i < 0: {{ {cold} }} endif; i = i + 1 }} enddo }}"
        );
        let graph = optimised(&text, MAIN, "tf").graph;
        assert!(matches!(graph.exits[..], [super::SideExit { reason: Reason::Cold(_), .. }]));
        graph.nodes.len()
    };
    assert_eq!(nodes(1), nodes(5000));
}

#[test]
fn the_hot_part_of_a_long_procedure_is_inlined_without_its_cold_variables() {
    let cold = statements(700, |k| format!("big[{k}] = n; g = g + {k}"));
    let text = format!(
        "program variables i: int; s: int; g: int subprograms subprogram step(n: int) variables big: array int[700]
           subprograms subprogram note() {{ write n }} {{ s = s + n; if n < 0: {{ {cold}; note() }} endif }}
         {{ read i; do i < 9: {{ step(i); i = i + 1 }} enddo }}"
    );
    let graph = optimised(&text, MAIN, "ft").graph;
    assert_eq!(
        count_all(&graph, |operation| matches!(operation, Operation::Call(_) | Operation::Zero(..))),
        0
    );
    // `i`, `s` and `n`.
    assert_eq!(graph.cells.len(), 3);
    let [exit] = &graph.exits[..] else { panic!("there is one cold arm") };
    assert_eq!(
        exit.inlined.iter().map(|call| &call.unzeroed[..]).collect::<Vec<_>>(),
        [std::slice::from_ref(&(1..701))]
    );
}

#[test]
fn a_recursion_is_inlined_into_itself() {
    let text = "program variables r: int subprograms subprogram fib(n: int, & r: int) variables a: int; b: int
                { if n < 2: { r = n } [] true: { fib(n - 1, a); fib(n - 2, b); r = a + b } endif } { fib(9, r) }";
    let graph = optimised(text, 1, "").graph;
    let calls = count_all(&graph, Operation::is_call);
    assert!(calls >= 4 && graph.inlined_at.len() >= calls - 1, "{calls} calls");
}

#[test]
fn a_long_loop_is_cut_into_bounded_functions() {
    let body = statements(20_000, |k| format!("z = z * {k} + i"));
    let text = format!("program variables i: int; z: int {{ do i < 9: {{ {body}; i = i + 1 }} enddo }}");
    let graph = optimised(&text, MAIN, "t").graph;
    assert!(graph.nodes.len() < 5000 && graph.exits.iter().any(|exit| exit.reason == Reason::Full));
}
