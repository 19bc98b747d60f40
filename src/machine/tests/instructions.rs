//! That native code gives Pascal's instructions the interpreter's meaning, wherever the engines switch. The interpreter's
//! own tests have that meaning from the instruction table.

use std::io;
use std::time::Duration;

use crate::diff::{Oracle, Setting};
use crate::fuzzing::assemble_text;
use crate::machine::Tuning;
use crate::{Engine, FaultKind, Program, RunError, RunOptions};

/// `|` stands for a line end.
fn program(text: &str) -> Program {
    assemble_text(&text.replace('|', "\n")).unwrap_or_else(|errors| panic!("{errors}"))
}

/// The output, and the message of the error if there is one.
fn account(program: &Program, setting: Setting, input: &str) -> (String, Option<String>) {
    let mut output = Vec::new();
    let error = setting.run(program, 4 << 20, input.as_bytes(), &mut output).err().map(|error| match error {
        RunError::Fault(fault) => fault.to_string(),
        other => panic!("{setting}: {other}"),
    });
    (String::from_utf8(output).unwrap(), error)
}

/// Checks the last line of the output, and a part of the error's message or that there is none.
#[track_caller]
fn expect_everywhere(text: &str, last_line: impl ToString, message: Option<&str>) {
    let program = program(text);
    let expected = account(&program, Setting::REFERENCE, "");
    assert_eq!(expected.0.lines().last().unwrap_or(""), last_line.to_string(), "{expected:?}");
    assert!(
        expected
            .1
            .as_ref()
            .zip(message)
            .map_or(expected.1.is_none() && message.is_none(), |(found, wanted)| found.contains(wanted)),
        "{expected:?}"
    );
    for setting in Setting::all_for(&program) {
        assert_eq!(account(&program, setting, ""), expected, "{setting}");
    }
}

/// A loop that runs `body` for each value of the cell `counter` from 0 up to `end`, which is left out.
fn repeat(counter: u32, end: i64, body: &str) -> String {
    format!(
        "push.i 0|store.i {counter}|head{counter}: load.i {counter}|push.i {end}|lt.i|jump.false end{counter}|{body}|
        load.i {counter}|push.i 1|add.i|store.i {counter}|jump head{counter}|end{counter}: "
    )
}

/// Runs code that takes two numbers on all pairs that it accepts, and then on some of those that it refuses.
fn agree_on_pairs(read: &str, code: &str, numbers: &[String]) {
    let program = program(&format!("again: {read}|{read}|{code}|jump again"));
    let pairs = numbers.iter().flat_map(|x| numbers.iter().map(move |y| format!("{x} {y}\n")));
    let (accepted, refused): (Vec<String>, Vec<String>) =
        pairs.partition(|pair| !account(&program, Setting::REFERENCE, pair).0.is_empty());
    assert!(!accepted.is_empty(), "{code}");
    let endings = refused.iter().step_by(refused.len() / 3 + 1).chain(refused.last());
    for input in endings.map(String::as_str).chain([""]).map(|last| accepted.concat() + last) {
        let expected = account(&program, Setting::REFERENCE, &input);
        // Baseline code, and all of it optimised.
        for setting in Setting::all_for(&program).take(2) {
            assert_eq!(account(&program, setting, &input), expected, "{code}, {setting}");
        }
    }
}

#[test]
fn integer_arithmetic_agrees_at_its_edges() {
    let edges = [i64::MIN, -(1 << 31) - 1, -7, -1, 0, 1, 3, 63, 64, 1 << 31, 1 << 32, i64::MAX]
        .map(|edge| edge.to_string());
    let binary = "add.c sub.c mul.c div.c mod.floor add.u sub.u mul.u div.u rem.u lt.u bit.and bit.or bit.xor shift.left shift.right bit.has";
    for op in binary.split(' ') {
        agree_on_pairs("read.i", &format!("{op}|write.i"), &edges);
    }
    // A known sign or a constant chooses other instructions.
    for op in ["add.c", "sub.c", "div.c", "mod.floor"] {
        for operand in ["push.i 255|bit.and", "pop|push.i 8", "pop|push.i -1|neg.i"] {
            agree_on_pairs("read.i", &format!("{operand}|{op}|write.i"), &edges);
        }
    }
    // A small dividend is divided by a constant with one product.
    for dividend in ["wrap 54", "wrap 32", "push.i 10|shift.right"] {
        for division in ["3|div.i", "7|rem", "511|div.u", "10|rem.u", "500|mod.floor", "2147483647|div.i"] {
            agree_on_pairs("read.i", &format!("add.i|{dividend}|push.i {division}|write.i"), &edges);
        }
    }
    for bounds in ["check -7 64|check 0 3", "check -7 3|check 0 64"] {
        agree_on_pairs("read.i", &format!("pop|{bounds}|write.i"), &edges);
    }
    let unary = "neg.c,abs.i,bit.not,check.sign,check -2147483648 2147483647,check 0 63,wrap 1,wrap 8,wrap 32,wrap 33";
    for op in unary.split(',') {
        agree_on_pairs("read.i", &format!("pop|{op}|write.i"), &edges);
    }
    agree_on_pairs("read.i", "pop|to.real.u|write.r", &edges);
}

#[test]
fn real_arithmetic_agrees_at_its_edges() {
    let edges = "-9223372036854775808 -2.5 -0.5 -0.0 0.49999999999999994 1.5 2.5 4503599627370495.5 4503599627370497 9223372036854775808 1e300";
    let edges = Vec::from_iter(edges.split(' ').map(str::to_owned));
    for code in ["round|write.i", "sqrt|write.r", "abs.r|write.r", "to.single|write.r"] {
        agree_on_pairs("read.r", &format!("pop|{code}"), &edges);
    }
}

#[test]
fn a_result_arrives_after_a_side_exit_from_an_inlined_function() {
    // An address, a view and a real wait for two calls, whose second arm first runs late.
    let body = "addr 8 4|load.i 0|push.i 3|bit.and|index 0 3 1|view.data \"abc\"|push.r 0.5|load.i 0|call outer|mul.r|to.int|store.i 1|
        view.length|load.i 1|add.i|store.ind.i|load.i 2|addr 8 4|load.i 0|push.i 3|bit.and|index 0 3 1|load.ind.i|add.i|store.i 2";
    let text = format!(
        "{}load.i 2|write.i|stop|
        .procedure outer returns real params int|push.i 10|load.i 0|call inner|add.i|to.real|return.r|
        .procedure inner returns int params int|load.i 0|push.i 60|lt.i|jump.false late|push.i 2|return.i|late: load.i 0|push.i 2|mul.i|return.i",
        repeat(0, 100, body)
    );
    expect_everywhere(&text, (0..100).map(|i| 3 + 5 + if i < 60 { 1 } else { i }).sum::<i64>(), None);
}

#[test]
fn operands_that_wait_for_a_branch_are_kept() {
    // The address is the same on both ways, the integer is not, and the last address is not either.
    let body = "addr 1 1|load.i 1|load.i 0|push.i 3|rem|dup|jump.true known|pop|push.i 50|known: add.i|store.ind.i|
        push.i 7|load.i 0|push.i 40|lt.i|jump.false other|addr 1 1|jump chosen|other: addr 2 1|chosen: load.ind.i|add.i|store.i 2";
    let (mut first, mut second) = (0, 0);
    for i in 0..80 {
        first += if i % 3 == 0 { 50 } else { i % 3 };
        second = 7 + if i < 40 { first } else { second };
    }
    expect_everywhere(
        &format!("{}load.i 1|write.i|load.i 2|write.i|stop", repeat(0, 80, body)),
        second,
        None,
    );
}

#[test]
fn a_single_variable_is_reached_through_its_bytes() {
    // It is written by name, as bytes, and through a span by a procedure that names it too.
    let body = "load.i 1|push.i 1|add.i|store.i 1|addr 1 1|push.i 2|load.i 0|store.byte 1 8|addr 1 1|span 8|call through";
    let text = format!(
        "{}load.i 1|write.i|stop|.procedure through params span|{}return",
        repeat(0, 50, body),
        repeat(2, 9, "span.param 0|push.i 2|load.global.i 1|load.i 2|add.i|span.store.byte 0")
    );
    expect_everywhere(&text, 50 + (49 << 8) + (58 << 16), None);
}

#[test]
fn a_loop_over_a_span_fails_at_its_first_bad_index() {
    for (access, message) in [
        ("span.index 2|load.i 2|store.ind.i", "index 40 is out of range 0..39"),
        ("push.i 601|add.i|load.i 2|span.store.byte 1", "index 641 is out of range 1..640"),
    ] {
        let body = format!("load.i 2|write.i|span.param 0|load.i 2|{access}");
        let text = format!(
            "addr 0 80|span 640|call fill|stop|.procedure fill params span|{}return",
            repeat(2, 41, &body)
        );
        expect_everywhere(&text, 40, Some(message));
    }
}

#[test]
fn a_loop_sees_its_own_store_to_the_pointer_of_a_counted_object() {
    // The reference leads to the 31st cell of the span, which the loop zeroes.
    let body = "load.i 4|ref 2|load.ind.i|counted.size|add.i|store.i 4|span.param 0|load.i 3|span.index 1|push.i 0|store.ind.i";
    let text = format!(
        "addr 0 40|field 30|view.data \"abc\"|long.assign|addr 0 40|span 320|addr 0 40|field 30|call clear|stop|
        .procedure clear params span ref|{}load.i 4|write.i|return",
        repeat(3, 40, body)
    );
    expect_everywhere(&text, 3 * 31, None);
}

#[test]
fn strings_are_shared_and_appended_to() {
    // The second variable shares the first one's text every fifth turn, and must not see it change.
    let body = "addr 1 1|load.i 0|view.char|long.append|addr 4 3|span 21|load.i 0|view.char|short.append|
        addr 1 1|long.unique|span.counted|push.i 1|load.i 0|span.store.byte 1|load.i 1|call borrow|
        load.i 2|view.long|load.i 1|view.long|text.equal|load.i 2|counted.size|add.i|load.i 3|add.i|store.i 3|
        load.i 0|push.i 5|rem|jump.true unshared|addr 2 1|load.i 1|share 0|unshared: addr 7 1|release 0";
    let text = format!(
        ".layout string|{}load.i 2|span.counted|push.i 1|span.load.byte 1|addr 4 3|view.short 20|view.length|add.i|load.i 3|add.i|write.i|stop|
        .procedure borrow params int|addr 0 1|retain 0|addr 0 1|push.i 33|view.char|long.append|addr 0 1|release 0|return",
        repeat(0, 100, body)
    );
    expect_everywhere(&text, 95 + 20 + (1..100).map(|i| (i - 1) / 5 * 5 + 1).sum::<i64>(), None);
}

#[test]
fn variables_in_registers_survive_a_jump_out() {
    // Each call of `count` adds to a global and to its parent's variable in a loop, and jumps out of it.
    let turn = "load.global.i 1|push.i 1|add.i|store.global.i 1|load.outer.i 1 0|push.i 2|add.i|store.outer.i 1 0|load.i 0|call leave";
    let text = format!(
        "{}load.i 1|write.i|stop|
        .procedure catch|call count|push.i 0|store.i 0|caught: landing|load.global.i 1|load.i 0|add.i|store.global.i 1|return|
        .procedure count in catch|{}return|
        .procedure leave in catch params int|load.i 0|push.i 19|eq.i|jump.false stay|jump.out 1 caught|stay: return",
        repeat(0, 30, "call catch"),
        repeat(0, 99, turn)
    );
    expect_everywhere(&text, 30 * 60, None);
}

#[test]
fn a_value_changes_the_variables_of_its_environment() {
    let body = "load.i 1|push.i 1|add.i|store.i 1|push.procedure double|call apply|load.i 1|push.i 1000|rem|store.i 1|push.procedure nothing|call apply";
    let text = format!(
        ".signature|call owner|push.i 0|call apply|stop|
        .procedure owner|{}load.i 1|write.i|return|
        .procedure double in owner|load.outer.i 1 1|push.i 2|mul.i|store.outer.i 1 1|return|
        .procedure nothing|return|
        .procedure apply params int|load.i 0|call.value 0|return",
        repeat(0, 60, body)
    );
    expect_everywhere(&text, (0..60).fold(0, |value, _| (value + 1) * 2 % 1000), Some("nil"));
}

#[test]
fn a_table_of_ranges_takes_the_first_test_that_holds() {
    let tests = [
        "push.i 3|eq.i",
        "push.i -2|sub.i|push.i 9|lt.u",
        "push.i 5|eq.i",
        "push.i 20|sub.i|push.i 1|lt.u",
        "push.i 9|eq.i",
        "push.i 5|sub.i|push.i 30|lt.u",
    ];
    let chain = String::from_iter(
        tests.iter().enumerate().map(|(arm, test)| format!("load.i 1|{test}|jump.true arm{arm}|")),
    );
    let arms = String::from_iter((0..tests.len()).map(|arm| {
        format!("jump done|arm{arm}: load.i 2|push.i {}|add.i|store.i 2|", 100i64.pow(arm as u32))
    }));
    let body = format!("load.i 0|push.i 10|sub.i|store.i 1|{chain}{arms}done: load.i 1|pop");
    expect_everywhere(&format!("{}load.i 2|write.i|stop", repeat(0, 60, &body)), 26_01_01_00_08_01i64, None);
}

#[test]
fn a_loop_of_inlined_jumps_out_keeps_to_a_time_limit() {
    let program = program("again: landing|call back|stop|.procedure back|jump.out 0 again");
    let tuning = Tuning { optimise_all: true, ..Tuning::USUAL };
    let time_limit = Some(Duration::from_millis(200));
    let options = RunOptions { engine: Engine::Jit, tuning, time_limit, ..RunOptions::default() };
    let Err(RunError::Fault(fault)) = program.run(&options, io::empty(), io::sink()) else {
        panic!("it never ends")
    };
    assert_eq!(fault.kind(), FaultKind::TimeLimit);
}
