//! What Pascal's instructions compute and how they fail: on each engine, and step by step in both directions.

use crate::fuzzing::{assemble_text, listing};
use crate::interp::{Interpreter, Rewinder, Step, Stepper};
use crate::runtime::{Location, Runtime, Streams};
use crate::{Engine, Program, RunError, RunOptions};

/// `|` stands for a line end.
fn program(text: &str) -> Program {
    let program = assemble_text(&text.replace('|', "\n")).unwrap_or_else(|errors| panic!("{errors}"));
    let object = program.to_bytes();
    assert!(assemble_text(&listing(&program)).unwrap().to_bytes() == object, "the listing of {text}");
    Program::from_bytes(object).unwrap()
}

/// The words of the output, and then the message of the error if there is one.
fn account(output: &[u8], error: Option<RunError>) -> String {
    let mut words = Vec::from_iter(str::from_utf8(output).unwrap().lines());
    match &error {
        Some(RunError::Fault(fault)) => words.push(fault.message()),
        Some(other) => panic!("{other}"),
        None => {}
    }
    words.join(" ")
}

fn run_everywhere(program: &Program) -> String {
    let native = if cfg!(feature = "jit") { Engine::Jit } else { Engine::Auto };
    let settings =
        [(Engine::Interp, None), (Engine::Interp, Some(u64::MAX)), (Engine::Auto, None), (native, None)];
    let accounts = settings.map(|(engine, max_steps)| {
        let (options, mut output) = (RunOptions { engine, max_steps, ..RunOptions::default() }, Vec::new());
        let error = program.run(&options, std::io::empty(), &mut output).err();
        (error.as_ref().map(RunError::to_string), account(&output, error))
    });
    assert!(accounts.iter().all(|account| *account == accounts[0]), "{accounts:?}");
    accounts[0].1.clone()
}

/// The calls, the operands, the variables, the start of the heap and the display.
fn state(machine: &Stepper<'_>) -> impl PartialEq + std::fmt::Debug + use<> {
    let runtime = machine.runtime();
    let variables = machine.activations().flat_map(|activation| {
        let cells = 0..u64::from(runtime.module.procedure(activation.procedure).cells);
        cells.map(move |cell| activation.frame.offset(cell))
    });
    let values = Vec::from_iter(variables.chain((0..64).map(Location::Heap)).map(|cell| runtime.peek(cell)));
    let display = [1, 2, 3].map(|level| machine.frame_of(level));
    (Vec::from_iter(machine.trail()), Vec::from_iter(machine.stack()), machine.all_slots(), values, display)
}

/// Steps to the end, all the way back and to the end again, which must pass through the same states.
fn step_both_ways(program: &Program) -> String {
    let (mut input, mut output) = (std::io::empty(), Vec::new());
    let runtime = Runtime::new(program.module(), 1 << 20, Streams::new(&mut input, &mut output)).unwrap();
    let interpreter = Interpreter::new(&runtime).unwrap();
    let mut machine = Rewinder::new(Stepper::new(&interpreter), 100_000);
    let mut states = vec![state(&machine)];
    let error = loop {
        match machine.step() {
            Step::Ran => states.push(state(&machine)),
            Step::Finished => break None,
            Step::Failed(error) => break Some(error),
        }
    };
    for earlier in states.iter().rev().skip(1) {
        machine.step_back().unwrap();
        assert_eq!(state(&machine), *earlier);
    }
    for later in &states[1..] {
        machine.step();
        assert_eq!(state(&machine), *later);
    }
    machine.step();
    drop(interpreter);
    drop(runtime);
    account(&output[..output.len() / 2], error)
}

#[track_caller]
fn expect(text: &str, expected: &str) {
    let program = program(text);
    assert_eq!(run_everywhere(&program), expected, "{text}");
    assert_eq!(step_both_ways(&program), expected, "{text}");
}

const MAX: i64 = i64::MAX;
const MIN: i64 = i64::MIN;

#[test]
fn arithmetic_gives_the_exact_result_or_says_why_not() {
    let signed = |operation: &str| format!("integer overflow: {operation} is out of range {MIN}..{MAX}");
    let unsigned = |operation: &str| format!("integer overflow: {operation} is out of range 0..{}", u64::MAX);
    let cases: &[(&[i64], &str, &str)] = &[
        (&[-3], "check -3 5", "-3"),
        (&[6], "check -3 5", "value 6 is out of range -3..5"),
        (&[1 << 40], "check 0 1099511627776", "1099511627776"),
        (&[MAX], "check.sign", &MAX.to_string()),
        (&[-1], "check.sign", &format!("value {} is out of range {MIN}..{MAX}", u64::MAX)),
        (&[MAX, -1], "add.c", &(MAX - 1).to_string()),
        (&[MAX, 1], "add.c", &signed(&format!("{MAX} + 1"))),
        (&[0, MIN], "sub.c", &signed(&format!("0 - ({MIN})"))),
        (&[1 << 32, 1 << 31], "mul.c", &signed("4294967296 * 2147483648")),
        (&[-7, 2], "div.c", "-3"),
        (&[7, 0], "div.c", "division by zero"),
        (&[MIN, -1], "div.c", &signed(&format!("{MIN} div (-1)"))),
        (&[MIN], "neg.c", &signed(&format!("-({MIN})"))),
        (&[-4], "abs.i", "4"),
        (&[MIN], "abs.i", &MIN.to_string()),
        (&[-7, 3], "mod.floor", "2"),
        (&[7, -3], "mod.floor", "the right operand of `mod` is -3, which is not positive"),
        (&[MAX, 1], "add.u", &MIN.to_string()),
        (&[-1, 1], "add.u", &unsigned(&format!("{} + 1", u64::MAX))),
        (&[2, 3], "sub.u", &unsigned("2 - 3")),
        (&[1 << 32, 1 << 32], "mul.u", &unsigned("4294967296 * 4294967296")),
        (&[-1, 2], "div.u", &MAX.to_string()),
        (&[-1, 10], "rem.u", "5"),
        (&[1, 0], "rem.u", "division by zero"),
        (&[1, -1], "lt.u", "1"),
        (&[MIN], "to.real.u|push.r 2|div.r|to.int", &(1i64 << 62).to_string()),
        (&[40_000], "wrap 16", "-25536"),
        (&[12, 10], "bit.and", "8"),
        (&[12, 10], "bit.or", "14"),
        (&[12, 10], "bit.xor", "6"),
        (&[5], "bit.not", "-6"),
        (&[3, 66], "shift.left", "12"),
        (&[-1, 60], "shift.right", "15"),
        (&[MIN, 63], "bit.has", "1"),
        (&[-1, 64], "bit.has", "0"),
        (&[-1, -1], "bit.has", "0"),
        (&[], "push.r -6.25|abs.r|sqrt|round", "2"),
        (&[], "push.r -3.5|round", "-4"),
        (&[], "push.r 1e19|round", "1e19 does not fit in an integer"),
        (&[], "push.r -1|sqrt|round", "square root of -1.0, which is negative"),
        (&[], "push.r 16777217|to.single|round", "16777216"),
    ];
    for (operands, code, expected) in cases {
        let pushes = String::from_iter(operands.iter().map(|operand| format!("push.i {operand}|")));
        expect(&format!("{pushes}{code}|write.i|stop"), expected);
    }
}

#[test]
fn bytes_are_packed_and_checked() {
    let store = "addr 0 2|push.i 12|push.i 0x1ff|store.byte 3 14|";
    expect(&format!("{store}load.i 1|write.i|addr 0 2|push.i 12|load.byte 3 14|write.i|stop"), "65280 255");
    expect("addr 0 2|push.i 15|push.i 1|store.byte 3 14|stop", "index 15 is out of range 3..14");
    expect("addr 0 2|push.i 2|load.byte 3 14|pop|stop", "index 2 is out of range 3..14");
    expect(
        r#"push.i 9|store.i 1|addr 0 2|copy.data 2 "\x01\xff"|load.i 0|write.i|load.i 1|write.i|
        addr 0 1|zero 1|load.i 0|write.i|stop"#,
        "65281 0 0",
    );
}

#[test]
fn sets_hold_256_members() {
    let fill = "addr 0 4|push.i 60|push.i 130|set.add.range|addr 0 4|push.i 64|set.remove|
        addr 4 4|push.i 255|set.add|addr 4 4|push.i 100|set.add|";
    let members = String::from_iter(
        [-1, 59, 60, 64, 100, 130, 131, 255, 356]
            .map(|member| format!("addr 0 4|push.i {member}|set.has|write.i|")),
    );
    for (operation, expected) in [
        ("set.union", "0 0 1 0 1 1 0 1 0"),
        ("set.intersect", "0 0 0 0 1 0 0 0 0"),
        ("set.subtract", "0 0 1 0 0 1 0 0 0"),
    ] {
        expect(&format!("{fill}addr 0 4|addr 4 4|{operation}|{members}stop"), expected);
    }
    let compare = "addr 4 4|addr 0 4|set.subset|write.i|addr 4 4|addr 0 4|set.equal|write.i|";
    let (union, copy) = ("addr 0 4|addr 4 4|set.union|", "addr 4 4|addr 0 4|copy 4|");
    expect(&format!("{fill}{compare}{union}{compare}{copy}{compare}stop"), "0 0 1 0 1 1");
}

#[test]
fn views_have_their_bytes() {
    let string = r#"addr 0 1|copy.data 1 "\x05abcde"|addr 0 1|"#;
    for (view, text) in [
        (format!("{string}view.short 7"), "`abcde`"),
        (format!("{string}view.short 3"), "`abc`"),
        (r#"addr 0 1|copy.data 1 "xyz"|addr 0 1|view.bytes 2"#.into(), "`xy`"),
        (r#"addr 0 1|copy.data 1 "xyz"|addr 0 1|span 1|view.span"#.into(), "`x`"),
        ("push.i 0x141|view.char".into(), "`A`"),
        (r#"view.data "año""#.into(), "`año`"),
    ] {
        expect(&format!("{view}|fail.assertion|stop"), &format!("assertion failed: {text}"));
    }
    expect(r#"view.data "año"|view.length|write.i|push.i 0|counted.size|write.i|stop"#, "4 0");
}

#[test]
fn spans_check_their_size() {
    let with_span = |code: &str| {
        format!("addr 0 6|span 44|call outer|load.i 2|write.i|stop|.procedure outer params span|call inner|span.param 0|span.size|write.i|return|
            .procedure inner in outer|span.outer 1 0|{code}|return")
    };
    for (code, expected) in [
        ("push.i 1|span.index 2|push.i 7|store.ind.i", "44 7"),
        ("push.i 2|span.index 2|pop", "index 2 is out of range 0..1"),
        ("push.i -1|span.index 1|pop", "index -1 is out of range 0..4"),
        ("push.i 18|push.i 3|span.store.byte 1", "44 768"),
        ("push.i 44|span.load.byte 1|write.i", "0 44 0"),
        ("push.i 45|span.load.byte 1|pop", "index 45 is out of range 1..44"),
        ("push.i 24|span.cell 1|push.i 5|store.ind.i", "44 5"),
        ("push.i 2|push.i 28|span.part|push.i 0|span.index 1|push.i 4|store.ind.i", "44 4"),
        ("push.i 2|push.i 29|span.part|span.size|pop", "index 2 is out of range 0..4"),
        (
            "push.i 0|push.i 0|span.part|push.i 0|span.load.byte 0|pop",
            "index 0 is out of range: the array has length 0",
        ),
        ("push.i 2|push.i 8|span.part|push.i 258|store.i 0|addr 0 1|span 1|span.copy", "44 2"),
    ] {
        expect(&with_span(code), expected);
    }
}

#[test]
fn a_forged_counted_pointer_stays_in_the_heap() {
    // The object's second cell passes for a length, and the pointer's own bits for any offset.
    for pointer in ["load.i 0", "push.i -1", "push.i 0x3ffffff8"] {
        let text = format!("new 8|keep.i 0|deref 8|field 1|push.i -1|store.ind.i|{pointer}|keep.i 1|counted.size|keep.i 2|jump.false end|
            load.i 1|span.counted|load.i 2|push.i 1|span.store.byte 1|end: stop");
        assert_eq!(run_everywhere(&program(&text)), "");
    }
}

const FIBONACCI: &str =
    ".procedure fib returns int params int|load.i 0|push.i 2|lt.i|jump.false more|load.i 0|return.i|
    more: load.i 0|push.i 1|sub.c|call fib|load.i 0|push.i 2|sub.c|call fib|add.c|return.i";

#[test]
fn functions_leave_their_result_on_the_stack() {
    expect(&format!("push.i 100|push.i 7|call fib|add.i|write.i|stop|{FIBONACCI}"), "113");
    expect(
        "push.i 3|call half|to.real.under|mul.r|write.r|stop|.procedure half returns real|push.r 0.5|return.r",
        "1.5",
    );
    assert_eq!(run_everywhere(&program(&format!("push.i 27|call fib|write.i|stop|{FIBONACCI}"))), "196418");
}

#[test]
fn a_value_is_called_only_as_its_procedure_allows() {
    let refused = "calling a value that is no procedure of this type, or one whose enclosing call has ended";
    for (value, signature, expected) in [
        ("push.procedure fib", 0, "8"),
        ("push.procedure fib", 2, "8"),
        ("push.procedure fib", 1, refused),
        ("push.i 0", 0, "calling a procedure variable that is nil"),
        ("push.i 1", 0, refused),
        ("push.i 77", 0, refused),
        ("push.procedure fib|push.i 0x100000000|add.i", 0, refused),
        ("call escape", 0, refused),
    ] {
        let text = format!(".signature returns int params int|.signature returns real params int|.signature returns int params int|
            push.i 6|{value}|call.value {signature}|write|stop|{FIBONACCI}|
            .procedure escape returns int|push.procedure inner|return.i|
            .procedure inner in escape returns int params int|push.i 1|return.i");
        expect(&text, expected);
    }
}

/// Knuth's test of procedure values that carry their environment.
fn man_or_boy(k: i64) -> String {
    format!(".signature returns int|
        push.i {k}|push.procedure one|push.procedure minus|push.procedure minus|push.procedure one|push.procedure zero|
        call a|write.i|stop|
        .procedure one returns int|push.i 1|return.i|
        .procedure minus returns int|push.i -1|return.i|
        .procedure zero returns int|push.i 0|return.i|
        .procedure a returns int params int int int int int int|
        load.i 0|push.i 0|le.i|jump.false deeper|load.i 4|call.value 0|load.i 5|call.value 0|add.i|return.i|
        deeper: call b|return.i|
        .procedure b in a returns int|load.outer.i 1 0|push.i 1|sub.i|store.outer.i 1 0|load.outer.i 1 0|push.procedure b|
        load.outer.i 1 1|load.outer.i 1 2|load.outer.i 1 3|load.outer.i 1 4|call a|return.i")
}

#[test]
fn a_nested_procedures_value_carries_its_environment() {
    expect(&man_or_boy(6), "1");
    assert_eq!(run_everywhere(&program(&man_or_boy(10))), "-67");
    assert_eq!(run_everywhere(&program(&man_or_boy(16))), "-7244");
}

#[test]
fn a_jump_out_ends_the_calls_between_and_restores_the_display() {
    // The innermost of three calls of `walk` jumps, through a value, to the outermost.
    let text = ".signature|push.i 9|push.i 0|push.i 0|call walk|write.i|call leave|push.i 1|write.i|end: landing|push.i 2|write.i|stop|
        .procedure walk params int int|load.i 1|jump.true known|push.procedure back|store.i 1|
        known: load.i 0|push.i 2|eq.i|jump.false deeper|push.r 1|load.i 1|call.value 0|pop|return|
        deeper: push.i 5|load.i 0|push.i 1|add.i|load.i 1|call walk|write.i|return|
        caught: landing|call show|return|
        .procedure back in walk|push.i 3|jump.out 1 caught|
        .procedure show in walk|load.outer.i 1 0|write.i|return|
        .procedure leave|jump.out 0 end";
    expect(text, "0 9 2");
}

#[test]
fn a_hot_loop_of_jumps_out_goes_on() {
    let text =
        "again: landing|load.i 0|push.i 100000|lt.i|jump.false end|call count|end: load.i 0|write.i|stop|
        .procedure count|load.global.i 0|push.i 1|add.i|store.global.i 0|jump.out 0 again";
    assert_eq!(run_everywhere(&program(text)), "100000");
}

#[test]
fn halt_and_fail_end_the_run() {
    expect("call quit|push.i 2|write.i|stop|.procedure quit|push.i 1|write.i|push.i 0|halt|return", "1");
    expect("push.i 4|fail 1|stop", "no label of this `case` matches the ordinal value 4");
}

#[test]
fn endless_recursion_through_environments_overflows_the_stack() {
    let text = ".signature|call outer|stop|.procedure outer|push.procedure inner|call.value 0|return|
        .procedure inner in outer|call outer|return";
    let options = RunOptions { memory: 1 << 20, ..RunOptions::default() };
    let error = program(text).run(&options, std::io::empty(), std::io::sink()).unwrap_err();
    assert!(error.to_string().contains("stack overflow"), "{error}");
}

/// This finds a routine that writes a cell without noting it in the journal.
#[test]
fn going_back_through_a_random_module_restores_its_memory() {
    let (modules, mut steps_back) = (crate::generate::scaled(200), 0);
    for seed in 0..modules {
        let program = crate::fuzzing::modules::random(seed, seed % 2 == 1);
        let (mut input, mut output) = (&b"3 -7 2.5 true 0"[..], std::io::sink());
        let runtime = Runtime::new(program.module(), 1 << 20, Streams::new(&mut input, &mut output)).unwrap();
        let interpreter = Interpreter::new(&runtime).unwrap();
        let mut machine = Rewinder::new(Stepper::new(&interpreter), 1 << 20);
        let mut states = vec![state(&machine)];
        while states.len() < 1_000 && matches!(machine.step(), Step::Ran) {
            states.push(state(&machine));
        }
        for earlier in states.iter().rev().skip(1) {
            // A few modules overwrite more than the history keeps.
            let Some(undone) = machine.step_back() else { break };
            steps_back += 1;
            assert!(state(&machine) == *earlier, "seed {seed}: {:?} is not undone", undone.op);
        }
    }
    assert!(steps_back > 100 * modules);
}
