//! The trace, where standard error is no terminal and nothing waits.

use crate::Folder;

#[test]
fn each_step_shows_the_state_and_then_the_instruction() {
    let folder = Folder::with(&[("a.calc", "int x;\nout x = 2 + 3;")]);
    let ran = folder.run(0, "pila build a.calc && pilavm a.pcode traza --mnemonics es 2>&1");
    // Addresses and spacing aside.
    let words = |line: &str| {
        let skipped = usize::from(line.starts_with("   ") && line.trim_start().starts_with(char::is_numeric));
        line.split_whitespace().skip(skipped).collect::<Vec<_>>().join(" ")
    };
    let expected = "line 2: out x = 2 + 3;|stack: []|apilaEnt 2|stack: [2]|apilaEnt 3|stack: [2, 3]|suma|\
        stack: [5] memory: x = 0|cima-dir 0 ; x|stored: x = 5 (was 0)|stack: [5]|copia|stack: [5, 5]|imprime|5|\
        stack: [5]|vacia-pila|stack: []|stop";
    assert_eq!(ran.out.lines().map(words).collect::<Vec<_>>().join("|"), expected);
}

#[test]
fn cells_go_by_their_names_and_large_values_stay_short() {
    let program = "program
        types Point: struct { x: double; y: double }
        variables a: array Point[100000]; b: array Point[100000]; p: pointer Point
        subprograms subprogram set(& target: double, n: int) { target = n }
        { a[70000].y = 1.5; b = a; new p; p->.y = 2.5; set(b[3].x, 4); write b[70000].y }";
    let ran = Folder::with(&[("a.guard", program)]).run(0, "pila run --trace a.guard");
    for words in [
        "stack: [&a[70000].y, 1.5]",
        "stored: a[70000].y = 1.5 (was 0.0)",
        "stored: p = @32 (was null)",
        "stored: @32.y = 2.5",
        "entered: set(target = 0.0, n = 4)",
        "stored: target = 4.0",
    ] {
        ran.wrote("1.5\n").said(words);
    }
    assert!(ran.err.lines().all(|line| line.len() < 200));
}

#[test]
fn a_deep_stack_is_abridged_and_an_error_ends_the_trace() {
    let program = format!("out {}1 / 0{};", "1 + (".repeat(500), ")".repeat(500));
    let ran = Folder::with(&[("a.calc", &program)]).run(3, "pilac --strip a.calc a && pilavm a trace");
    ran.said("[(494 more), 1, 1, 1, 1, 1, 1, 1, 0]").said("div.i\na: address");
}
