//! A session moves a program either way, and shows its state between steps.

use std::time::Duration;

use pila::{
    CompileOptions, DebugVariable, FaultKind, Locale, Operand, RunOptions, Session, Source, StopReason,
    Stride,
};

use crate::guarded;

const LIST: &str = "program
types Node: struct { key: int; next: pointer Node }
variables head: pointer Node; n: int; halves: array double[3]
subprograms subprogram add(& list: pointer Node, key: int)
variables node: pointer Node
{
  new node;
  node->.key = key;
  node->.next = list;
  list = node
}
{
  read n;
  do n > 0: {
    add(head, n);
    halves[n] = n / 2.0;
    write n * 11;
    read n
  } enddo;
  write 1 / (n + 1)
}";

/// The session outlives the program and the options that it came from.
fn session(text: &str, input: &str) -> Session {
    let mut session = guarded(text).debug(&RunOptions::default()).unwrap();
    session.give_input(input);
    session
}

fn line(session: &Session) -> u32 {
    session.position().unwrap().line
}

fn equations<'a>(variables: impl Iterator<Item = DebugVariable<'a>>) -> Vec<String> {
    variables.map(|variable| format!("{} = {}", variable.name(), variable.value())).collect()
}

fn globals(session: &Session) -> Vec<String> {
    equations(session.calls().last().unwrap().variables())
}

#[track_caller]
fn failure(reason: StopReason) -> FaultKind {
    match reason {
        StopReason::Failed(fault) => fault.kind(),
        other => panic!("{other:?}"),
    }
}

#[test]
fn strides_go_into_over_and_out_of_calls_in_both_directions() {
    let mut session = session(LIST, "2 0 ");
    assert_eq!(line(&session), 13);
    for (stride, expected) in
        [(Stride::Over, 14), (Stride::Over, 15), (Stride::Statement, 7), (Stride::Over, 8), (Stride::Out, 16)]
    {
        assert_eq!((session.step(stride), line(&session)), (StopReason::Arrived, expected));
    }
    for (stride, expected) in
        [(Stride::Statement, 10), (Stride::Out, 15), (Stride::Over, 15), (Stride::Over, 14)]
    {
        assert_eq!((session.step_back(stride), line(&session)), (StopReason::Arrived, expected));
    }
    assert_eq!((session.step_back(Stride::Continue), session.steps()), (StopReason::AtStart, 0));
}

#[test]
fn calls_show_their_variables_and_the_objects_behind_them() {
    let mut session = session(LIST, "2 1 0 ");
    assert_eq!(session.set_breakpoint(10).map(|at| (at.line, at.column)), Some((10, 3)));
    assert_eq!(
        [session.step(Stride::Continue), session.step(Stride::Continue)],
        [StopReason::Breakpoint, StopReason::Breakpoint]
    );
    let calls: Vec<_> = session.calls().collect();
    let places: Vec<_> = calls.iter().map(|call| (call.name(), call.position().unwrap().line)).collect();
    assert_eq!(places, [(Some("add"), 10), (None, 15)]);

    let [list, key, node] = calls[0].variables().collect::<Vec<_>>().try_into().unwrap();
    let [head, _, halves] = calls[1].variables().collect::<Vec<_>>().try_into().unwrap();
    assert_eq!((key.name(), key.value(), key.parts().len()), ("key".into(), "1".into(), 0));
    assert!(key.target().is_none());
    assert_eq!(list.value(), head.value());
    assert_eq!(halves.value(), "[0.0, 0.0, 1.0]");
    assert_eq!(equations(halves.parts().skip(2)), ["halves[2] = 1.0"]);
    let (new, old) = (node.value(), head.value());
    assert_eq!(
        equations(node.target().unwrap().parts()),
        [format!("{new}.key = 1"), format!("{new}.next = {old}")]
    );
    assert_eq!(head.target().unwrap().value(), "{key: 2, next: null}");

    session.clear_breakpoints();
    assert_eq!(session.step(Stride::Continue), StopReason::Finished);
    assert_eq!(session.set_breakpoint(21), None);
}

#[test]
fn the_stack_holds_integers_reals_and_named_addresses() {
    let text = "program variables a: array double[3] { a[1] = 2.5 * 7 }";
    let mut session = session(text, "");
    while session.stack().len() < 3 {
        assert_eq!(session.step(Stride::Instruction), StopReason::Arrived);
    }
    let stack: Vec<_> = session.stack().collect();
    assert_eq!(stack, [Operand::Address("a[1]".into()), Operand::Real(2.5), Operand::Integer(7)]);
    assert_eq!(Vec::from_iter(stack.iter().map(Operand::to_string)), ["&a[1]", "2.5", "7"]);
    let address = session.address();
    session.step_back(Stride::Instruction);
    assert_eq!((session.instruction(), session.stack().len()), ("push.i 7".into(), 2));
    assert!(session.address() < address);
}

#[test]
fn going_back_takes_back_output_and_replays_input() {
    let mut session = session(LIST, "2 1 0 ");
    assert_eq!(session.step(Stride::Continue), StopReason::Finished);
    let at_end = (session.steps(), session.output(), globals(&session));
    assert_eq!(at_end.1, "22\n11\n1\n");

    session.set_breakpoint(17);
    assert_eq!(session.step_back(Stride::Continue), StopReason::Breakpoint);
    assert_eq!(session.output(), "22\n");
    session.clear_breakpoints();
    session.step_back(Stride::Continue);
    assert_eq!(globals(&session), ["head = null", "n = 0", "halves = [0.0, 0.0, 0.0]"]);

    assert_eq!(session.step(Stride::Continue), StopReason::Finished);
    assert_eq!((session.steps(), session.output(), globals(&session)), at_end);
}

#[test]
fn a_read_waits_for_a_whole_word_or_the_end_of_the_input() {
    let mut session = session("program variables n: int { read n; write n; read n }", "");
    assert_eq!(session.step(Stride::Continue), StopReason::NeedsInput);
    session.give_input("1");
    assert_eq!(session.step(Stride::Continue), StopReason::NeedsInput);
    session.give_input(b"2\n");
    assert_eq!((session.step(Stride::Continue), session.output()), (StopReason::NeedsInput, "12\n".into()));
    session.end_input();
    assert_eq!(failure(session.step(Stride::Continue)), FaultKind::EndOfInput);
}

#[test]
fn a_failing_instruction_changes_nothing_and_fails_again() {
    let mut session = session(LIST, "-1 ");
    for _ in 0..2 {
        assert_eq!(failure(session.step(Stride::Continue)), FaultKind::DivisionByZero);
        assert_eq!(Vec::from_iter(session.stack()), [Operand::Integer(1), Operand::Integer(0)]);
        assert_eq!((line(&session), session.instruction()), (20, "div.i".into()));
    }
}

#[test]
fn the_limits_of_a_run_end_an_endless_stride() {
    let program = guarded("program { do true: {} enddo }");
    let mut options = RunOptions::default();
    options.max_steps = Some(1_000);
    let mut session = program.debug(&options).unwrap();
    assert_eq!((failure(session.step(Stride::Continue)), session.steps()), (FaultKind::StepLimit, 1_000));

    options.max_steps = None;
    options.time_limit = Some(Duration::from_millis(10));
    assert_eq!(failure(program.debug(&options).unwrap().step(Stride::Continue)), FaultKind::TimeLimit);
}

#[test]
fn a_stripped_program_has_cells_and_no_positions() {
    let mut options = CompileOptions::default();
    options.strip = true;
    let source = Source::new("cells.calc", "int n; real x; n = 3; x = 0.5;").unwrap();
    let mut session = pila::compile(&source, &options).unwrap().debug(&RunOptions::default()).unwrap();
    assert_eq!((session.position(), session.set_breakpoint(1)), (None, None));
    assert_eq!(session.step(Stride::Statement), StopReason::Arrived);
    assert_eq!(globals(&session), ["global[0] = 3", "global[1] = 0"]);
}

#[test]
fn a_session_speaks_its_locale() {
    let mut options = RunOptions::default();
    options.locale = Locale::Spanish;
    let mut session =
        guarded("program variables p: pointer int { new p; delete p; write 1 / 0 }").debug(&options).unwrap();
    assert!(
        matches!(session.step(Stride::Continue), StopReason::Failed(fault) if fault.message() == "división por cero")
    );
    assert_eq!(session.instruction(), "divide");
    assert!(globals(&session)[0].ends_with(" (liberado)"), "{:?}", globals(&session));
}
