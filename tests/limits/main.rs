//! Every documented limit holds on every engine, from a thread with the default stack, and what lies past a limit
//! gets a clear error.
//!
//! The `quick` sizes cross each mechanism: wider operands, longer jumps, code cut into pieces. The `full` ones reach
//! the documented figures or pass them: `cargo test --release --test limits -- --ignored`.

#[path = "../harness/mod.rs"]
mod harness;
mod memory;
#[cfg(all(target_os = "linux", feature = "cli"))]
mod process;

use std::thread;

use pila::{FaultKind, Program, RunError, RunOptions};

const MILLION: usize = 1_000_000;
const NESTING: usize = 10_000;
const TOO_LARGE: &str = "E501";
const TOO_DEEP: &str = "E502";

macro_rules! limits {
    ($($test:ident: $quick:expr, $full:expr;)*) => {
        mod quick {
            use super::*;
            $(#[test] fn $test() { on_a_default_thread(|| super::$test($quick)) })*
        }
        mod full {
            use super::*;
            $(#[test] #[ignore = "needs a release build"] fn $test() { on_a_default_thread(|| super::$test($full)) })*
        }
    };
}

limits! {
    source_bytes: 4 << 20, 1 << 30;
    globals: 70_000, MILLION;
    locals: 70_000, MILLION;
    fields: 70_000, MILLION;
    parameters: 300, 100_000;
    procedures: 1_000, MILLION;
    statements: 5_000, MILLION;
    jumps_over_a_large_block: 20_000, MILLION;
    terms: 5_000, MILLION;
    short_circuit_terms: 3_000, MILLION;
    cases: 3_000, MILLION;
    branches_and_calls_in_a_hot_loop: 300, 30_000;
    designator_steps: 3_000, MILLION;
    nested_expressions: NESTING, MILLION;
    nested_blocks: NESTING, MILLION;
    nested_types: NESTING, 20 * NESTING;
    nested_loops: 300, NESTING;
    nested_conditionals: 2_000, NESTING;
    call_depth: 100_000, MILLION;
    call_depth_with_large_native_frames: 3_000, MILLION;
    heap_objects: 30_000, 20 * MILLION;
}

fn on_a_default_thread(test: impl FnOnce() + Send) {
    thread::scope(|scope| drop(scope.spawn(test)));
}

fn compile(extension: &str, text: impl Into<Vec<u8>>) -> Program {
    harness::compile(&format!("limit.{extension}"), text).unwrap_or_else(|errors| panic!("{errors}"))
}

/// Checks that the program writes just this line, on every engine.
fn writes(extension: &str, text: impl Into<Vec<u8>>, line: impl ToString) {
    let program = compile(extension, text);
    for options in harness::every_engine() {
        let (output, error) = harness::run(&program, &options, b"");
        assert!(error.is_none(), "{}: {error:?}", options.engine);
        assert_eq!(output, line.to_string() + "\n", "{}", options.engine);
    }
}

/// Checks that the guarded program stops with this error on every engine, and that the report is short.
fn stops(text: &str, memory: u64, kind: FaultKind) {
    let program = compile("guard", text);
    for mut options in harness::every_engine() {
        options.memory = memory;
        match harness::run(&program, &options, b"").1 {
            Some(RunError::Fault(fault)) if fault.kind() == kind => {
                assert!(fault.to_string().lines().count() < 40)
            }
            other => panic!("{}: {other:?}", options.engine),
        }
    }
}

/// Checks that the only compile error has this code, and that it does not quote a huge line whole.
fn refused(extension: &str, text: &str, code: &str) {
    let Err(errors) = harness::compile(&format!("limit.{extension}"), text) else { panic!("it compiles") };
    let codes: Vec<_> = errors.diagnostics().iter().map(|diagnostic| diagnostic.code()).collect();
    assert_eq!(codes, [code], "{errors}");
    assert!(errors.to_string().len() < 2000);
}

fn list(count: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(separator)
}

fn nest(depth: usize, open: &str, core: &str, close: &str) -> String {
    open.repeat(depth) + core + &close.repeat(depth)
}

fn sum_below(count: usize) -> usize {
    count * (count - 1) / 2
}

fn source_bytes(size: usize) {
    let line = format!("{:<1023}\n", format!("n = n + 1; @ {}", "padding ".repeat(100)));
    writes("calc", format!("int n;\n{}out n;", line.repeat(size / line.len())), size / line.len());
}

/// Stores to a thousand of `count` integers, from the first to the last, and writes their sum.
fn fill_and_add(count: usize, prefix: &str) -> (String, String, usize) {
    let used = |sample: usize| sample * (count - 1) / 999;
    let stores = list(1000, "; ", |sample| format!("{prefix}v{} = {sample}", used(sample)));
    let sum = list(1000, " + ", |sample| format!("{prefix}v{}", used(sample)));
    (list(count, "; ", |n| format!("v{n}: int")), format!("{{ {stores}; write {sum} }}"), sum_below(1000))
}

fn globals(count: usize) {
    let (declarations, block, sum) = fill_and_add(count, "");
    writes("guard", format!("program variables {declarations} {block}"), sum);
}

fn locals(count: usize) {
    let (declarations, block, sum) = fill_and_add(count, "");
    writes(
        "guard",
        format!("program subprograms subprogram f() variables {declarations} {block} {{ f() }}"),
        sum,
    );
}

fn fields(count: usize) {
    let (declarations, block, sum) = fill_and_add(count, "s.");
    writes("guard", format!("program variables s: struct {{ {declarations} }} {block}"), sum);
}

fn parameters(count: usize) {
    let parameters = list(count, ", ", |n| format!("p{n}: int"));
    let (sum, arguments) = (list(count, " + ", |n| format!("p{n}")), list(count, ", ", |n| n.to_string()));
    let text =
        format!("program subprograms subprogram f({parameters}) {{ write {sum} }} {{ f({arguments}) }}");
    writes("guard", text, sum_below(count));
}

fn procedures(count: usize) {
    let procedures = list(count, "\n", |n| format!("procedure p{n}; begin sum := sum + {n} end;"));
    let calls = list(count, "; ", |n| format!("p{n}"));
    writes(
        "pas",
        format!("program p; var sum: integer; {procedures} begin {calls}; write(sum) end."),
        sum_below(count),
    );
}

fn statements(count: usize) {
    writes(
        "calc",
        format!("int n; {} out n;", list(count, "\n", |n| format!("n = n + {n};"))),
        sum_below(count),
    );
    writes(
        "tiny",
        format!("num n && {}", list(count, ";", |_| "n = n + 1".into())),
        format!("n = {count}.0"),
    );
}

fn jumps_over_a_large_block(statements: usize) {
    let block = "n = n + 1000; ".repeat(statements);
    let text = format!(
        "program variables i: int; n: int
         {{ do i < 2000: {{ if i % 999 == 1: {{ {block} n = n + 1 }} endif; i = i + 1 }} enddo; write n }}"
    );
    writes("guard", text, 3 * (1000 * statements + 1));
}

fn terms(count: usize) {
    writes("calc", format!("int n; n = 2; out {};", list(count, " + ", |_| "n".into())), 2 * count);
    // In tiny `and` groups to the right, so every operand waits on the stack.
    writes("tiny", format!("bool b && b = {}", list(count, " and ", |_| "not b".into())), "b = true");
}

fn short_circuit_terms(count: usize) {
    let any = list(count, " or ", |n| format!("(n == {n})"));
    writes("guard", format!("program variables n: int {{ n = {}; write {any} }}", count - 1), true);
}

fn cases(count: usize) {
    let cases = list(count, " [] ", |n| format!("n == {n}: {{ write -{n} }}"));
    let last = count - 1;
    writes(
        "guard",
        format!("program variables n: int {{ n = {last}; if {cases} endif }}"),
        format!("-{last}"),
    );
}

fn branches_and_calls_in_a_hot_loop(count: usize) {
    let body = list(count, "; ", |n| format!("if i % 2 == {}: {{ add(sum) }} endif", n % 2));
    let text = format!(
        "program variables i: int; sum: int subprograms subprogram add(& n: int) {{ n = n + 1 }}
         {{ do i < 1500: {{ {body}; i = i + 1 }} enddo; write sum }}"
    );
    writes("guard", text, 1500 * count / 2);
}

fn designator_steps(count: usize) {
    let text = format!(
        "program types Ring: pointer struct {{ n: int; next: array Ring[1] }} variables r: Ring
         {{ new r; r->.n = 7; r->.next[0] = r; write r{}->.n }}",
        "->.next[0]".repeat(count / 3)
    );
    writes("guard", text, 7);
}

fn nested_loops(depth: usize) {
    let loops = nest(depth, "do n < 3000: { ", "n = n + 1", " } enddo");
    writes("guard", format!("program variables n: int {{ {loops}; write n }}"), 3000);
}

fn nested_conditionals(depth: usize) {
    let guarded = nest(depth, "if n >= 0: { n = n + 1; ", "write n", " } endif");
    writes("guard", format!("program variables n: int {{ {guarded} }}"), depth);
    let chain = "if n > 0 then n := 0 else ".repeat(depth);
    writes("pas", format!("program p; var n: integer; begin {chain} write(n - 1) end."), -1);
}

fn call_depth(depth: usize) {
    let text = format!(
        "program variables sum: int subprograms
           subprogram down(n: int, & sum: int) variables below: int; x: double
           {{ x = n; if n > 0: {{ down(n - 1, below) }} endif; sum = below + toint x }}
         {{ down({depth}, sum); write sum }}"
    );
    writes("guard", text, sum_below(depth + 1));
}

/// A loop that keeps many constants or globals across a call makes a native frame far larger than the interpreter's.
fn call_depth_with_large_native_frames(depth: usize) {
    let constants = list(70, "; ", |index| format!("x = x * 0.5 + {index}.25"));
    let globals = list(200, "; ", |index| format!("calls = calls + g{index}"));
    let declarations = list(200, "; ", |index| format!("g{index}: int"));
    for work in [constants, globals] {
        let text = format!(
            "program variables calls: int; {declarations} subprograms
               subprogram down(n: int) variables x: double; i: int
               {{ do i < 1: {{ if n > 0: {{ down(n - 1) }} endif; {work}; i = i + 1 }} enddo; calls = calls + 1 }}
             {{ do calls < 3000: {{ down(9) }} enddo; calls = 0; down({depth}); write calls }}"
        );
        writes("guard", text, depth + 1);
    }
}

fn heap_objects(count: usize) {
    let text = format!(
        "program types List: pointer struct {{ n: int; next: List }} variables head: List; p: List; n: int; sum: int
         {{ do n < {count}: {{ new p; p->.n = n; p->.next = head; head = p; n = n + 1 }} enddo;
            do p != null: {{ sum = sum + p->.n; p = p->.next }} enddo; write sum }}"
    );
    writes("guard", text, sum_below(count));
}

fn nested_expressions(depth: usize) {
    writes("calc", format!("out {};", nest(depth, "(", "7", ")")), 7);
    writes("calc", format!("int n; n = 1; out {};", nest(depth, "n + (", "n", ")")), depth + 1);
    writes("calc", format!("out {}7;", "- ".repeat(depth)), 7);
    writes("calc", format!("int n; out {}7;", "n = ".repeat(depth)), 7);
    writes("tiny", format!("num n && n = {}", nest(depth, "(", "7", ")")), "n = 7.0");
    writes("guard", format!("program {{ write {}true }}", "not ".repeat(depth)), true);
    writes("pas", format!("program p; begin write({}) end.", nest(depth, "-(", "7", ")")), 7);
    writes(
        "guard",
        format!("program variables v: array int[1] {{ write {} }}", nest(depth, "v[", "0", "]")),
        0,
    );
}

fn nested_blocks(depth: usize) {
    writes("guard", format!("program {}", nest(depth, "{", "write 7", "}")), 7);
    writes("pas", format!("program p; {}", nest(depth, "begin ", "write(7)", " end")), 7);
}

fn nested_types(depth: usize) {
    // A copy that converts takes code for each level, so it gets fewer of them.
    for (depth, part, copied) in [(depth, "int", "7"), (depth / 20, "double", "7.0")] {
        for (open, close, step) in [("array ", "[1]", "[0]"), ("struct { f: ", " }", ".f")] {
            let [from, to] = ["int", part].map(|part| nest(depth, open, part, close));
            let block = format!("{{ a{0} = 7; b = a; write b{0} }}", step.repeat(depth));
            writes("guard", format!("program variables a: {from}; b: {to} {block}"), copied);
        }
    }
    let pointer = "^".repeat(depth) + "integer";
    writes(
        "pas",
        format!("program p; var a: {pointer}; b: {pointer}; begin new(a); b := a; write(a = b) end."),
        true,
    );
}

/// Each subprogram has a variable and calls the one inside it. The innermost adds up all the variables.
fn nested_subprograms(depth: usize) -> String {
    let heads = list(depth, " subprograms ", |n| format!("subprogram p{n}() variables v{n}: int"));
    let sum = list(depth, " + ", |n| format!("v{n}"));
    let bodies = list(depth - 1, " ", |n| format!("{{ v{0} = 1; p{1}() }}", depth - 2 - n, depth - 1 - n));
    format!("program subprograms {heads} {{ write {sum} }} {bodies} {{ p0() }}")
}

#[test]
fn subprograms_nest_two_hundred_deep_but_not_without_end() {
    on_a_default_thread(|| {
        writes("guard", nested_subprograms(200), 199);
        refused("guard", &nested_subprograms(NESTING), TOO_DEEP);
    });
}

#[test]
fn nesting_past_four_million_is_refused() {
    on_a_default_thread(|| {
        refused("calc", &format!("out {}", "(".repeat(5 * MILLION)), TOO_DEEP);
        refused("pas", &format!("program p; var a: {}", "^".repeat(5 * MILLION)), TOO_DEEP);
    });
}

#[test]
fn types_whose_size_overflows_are_refused() {
    let variable = |of: &str| format!("program variables v: {of} {{}}");
    refused("guard", &variable("array int[9223372036854775807]"), TOO_LARGE);
    refused("guard", &variable("array array int[4294967296][4294967296]"), TOO_LARGE);
    refused("guard", &variable(&nest(64, "array ", "int", "[2]")), TOO_LARGE);
    let widest = "array[-9223372036854775807..9223372036854775807] of integer";
    refused("pas", &format!("program p; var v: {widest}; begin end."), TOO_LARGE);
}

/// Declares `NAME0` to `NAMElevels`, each made of two of the one before.
fn doubling(name: &str, levels: usize, base: &str, holder: &str) -> String {
    let pairs = list(levels, "; ", |n| {
        format!("{name}{}: struct {{ a: {holder} {name}{n}; b: {holder} {name}{n} }}", n + 1)
    });
    format!("{name}0: {base}; {pairs}")
}

#[test]
fn types_that_double_at_each_level_are_never_expanded() {
    let assignment = |levels, from, to, holder| {
        let (from, to) = (doubling("A", levels, from, holder), doubling("B", levels, to, holder));
        format!("program types {from}; {to} variables a: A{levels}; b: B{levels}")
    };
    writes("guard", assignment(200, "int", "int", "pointer") + "{ b = a; write b.a == a.b }", true);
    writes("guard", assignment(200, "array int[0]", "array double[0]", "") + "{ b = a; write 7 }", 7);
    let path = ".b".repeat(18);
    writes(
        "guard",
        assignment(18, "int", "double", "") + &format!("{{ a{path} = 7; b = a; write b{path} }}"),
        "7.0",
    );
    refused("guard", &(assignment(200, "int", "boolean", "pointer") + "{ b = a }"), "E402");
    refused(
        "guard",
        &format!("program types {} variables a: A200 {{}}", doubling("A", 200, "int", "")),
        TOO_LARGE,
    );
}

#[test]
fn data_may_fill_the_default_memory() {
    let ends = "{ v[0] = 3; v[129999999] = 4; write v[0] + v[129999999] }";
    writes("guard", format!("program variables v: array int[130000000] {ends}"), 7);
}

#[test]
fn a_frame_may_be_far_larger_than_the_threads_stack() {
    on_a_default_thread(|| {
        let text = "program types Big: array int[2000000] variables big: Big subprograms
            subprogram f(n: int, copy: Big) variables mine: Big
            { mine[1999999] = mine[1999999] + copy[1999999] + n; if n > 0: { f(n - 1, mine) } [] true: { write mine[1999999] } endif }
            { f(3, big) }";
        writes("guard", text, 6);
    });
}

#[test]
fn data_past_the_memory_stops_the_run() {
    const SMALL: u64 = 4 << 20;
    on_a_default_thread(|| {
        let big = "variables v: array int[1000000] { v[0] = 1 }";
        stops(&format!("program {big}"), SMALL, FaultKind::OutOfMemory);
        stops(
            &format!("program subprograms subprogram f() {big} {{ f() }}"),
            SMALL,
            FaultKind::StackOverflow,
        );
        for object in ["array int[0]", "int", "array int[1000]", "array int[1000000]"] {
            let text = format!("program variables p: pointer {object} {{ do true: {{ new p }} enddo }}");
            stops(&text, SMALL, FaultKind::OutOfMemory);
        }
    });
}

#[test]
fn deleted_objects_make_room_for_others() {
    let text = "program variables p: pointer array int[10000]; n: int
        { do n < 3000: { new p; p->[n] = 1; delete p; n = n + 1 } enddo; write n }";
    let program = compile("guard", text);
    for mut options in harness::every_engine() {
        options.memory = 1 << 20;
        assert_eq!(harness::run(&program, &options, b"").0, "3000\n", "{}", options.engine);
    }
}

#[test]
fn endless_recursion_overflows() {
    on_a_default_thread(|| {
        let plain = "program subprograms subprogram f(n: int) { f(n + 1); write n } { f(0) }";
        stops(plain, RunOptions::default().memory, FaultKind::StackOverflow);
        let mutual = "program subprograms subprogram f() variables v: array int[5000]
            subprograms subprogram g() { v[4999] = 1; f() } { g() } { f() }";
        stops(mutual, 64 << 20, FaultKind::StackOverflow);
    });
}
