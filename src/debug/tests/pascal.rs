//! Pascal under the debugger and the trace: values by name, going back over routines, files, and units.

use std::fs;
use std::path::Path;

use crate::debug::session::OnRestart;
use crate::debug::{Reply, Session, StopReason, Stride, Tracer, Watch, joined_text};
use crate::pcode::text::Mnemonics;
use crate::runtime::Streams;
use crate::{CompileOptions, Language, Locale, Program, RunOptions, Source, compile};

const VALUES: &str = "{$mode objfpc}
type
  colour = (red, green, blue);
  shape = record name: string[9]; case round: boolean of true: (radius: real); false: (side: byte) end;
var
  c: colour; letters: set of char; small: set of colour; s: shape; long: ansistring; big: qword;
  counts: array[colour] of integer; flags: array['a'..'j'] of boolean; word: array[1..3] of char;
  list: array of integer; p: ^shape; f: text; action: function(var b: boolean; const a: array of integer): string;
function describe(var b: boolean; const a: array of integer): string;
begin
  result := 'it''s';
  b := true
end;
begin
  c := green; letters := ['a'..'e', 'x']; small := [red, blue]; long := 'año'#10; big := high(qword);
  s.name := 'disc'; s.round := true; s.radius := 1.5; counts[blue] := 3; word := 'abc';
  setlength(list, 2); list[1] := 5; action := @describe;
  write(action(flags['j'], list))
end.";

fn compiled(source: &Source) -> Program {
    compile(source, &CompileOptions { language: Some(Language::Pascal), ..CompileOptions::default() })
        .unwrap()
}

fn session(text: &str) -> Session {
    compiled(&Source::new("a.pas", text).unwrap()).debug(&RunOptions::default()).unwrap()
}

fn session_in(folder: &Path, text: &str) -> Session {
    let (path, mut options) = (folder.join("a.pas"), RunOptions::default());
    fs::write(&path, text).unwrap();
    options.environment.folders.push(folder.to_owned());
    compiled(&Source::open(path).unwrap()).debug(&options).unwrap()
}

fn value(session: &Session, designator: &str) -> String {
    session.calls().next().unwrap().find(designator).unwrap().value()
}

/// All that the debugger shows.
fn state(session: &Session) -> String {
    let variables = session.calls().flat_map(|call| call.variables());
    format!(
        "{:?}",
        (session.address(), Vec::from_iter(variables), Vec::from_iter(session.stack()), session.output())
    )
}

#[test]
fn values_read_as_the_source_writes_them() {
    let mut session = session(VALUES);
    session.set_breakpoint(13);
    assert_eq!(session.step(Stride::Continue), StopReason::Breakpoint);
    for (designator, expected) in [
        ("C", "green"),
        ("letters", "['a'..'e', 'x']"),
        ("small", "[red, blue]"),
        ("s", "{name: 'disc', round: true, radius: 1.5}"),
        ("long", "'año'#10"),
        ("big", "18446744073709551615"),
        ("counts[blue]", "3"),
        ("flags['i']", "false"),
        ("flags['j']", "true"),
        ("word", "'abc'"),
        ("list", "[0, 5]"),
        ("p", "nil"),
        ("action", "describe"),
        ("describe", "'it''s'"),
        ("b", "true"),
        ("a[1]", "5"),
    ] {
        assert_eq!(value(&session, designator), expected);
    }
}

#[test]
fn every_step_back_gives_the_state_before_it_and_a_replay_the_same_again() {
    let others = "{$mode iso}
label 1;
var n: integer; s: ansistring; rows: array of array of char; f: file of integer;
procedure apply(procedure it); begin it end;
procedure outer; var own: integer;
  procedure leave; begin own := random(1000); write(own); goto 1 end;
begin apply(leave) end;
begin
  readln(n); readln(s); s := s + s; delete(s, 1, 1); setlength(rows, n, 2); rows := nil;
  rewrite(f); write(f, 4, 5); reset(f); read(f, n); outer;
  1: writeln(s, n, f^); halt(7)
end.";
    for (text, status) in [(VALUES, 0), (others, 7)] {
        let mut session = session(text);
        session.give_input("3\nword\n");
        let mut states = vec![state(&session)];
        while session.step(Stride::Instruction) == StopReason::Arrived {
            states.push(state(&session));
        }
        assert_eq!((session.step(Stride::Continue), session.exit_status()), (StopReason::Finished, status));
        for expected in states.iter().rev() {
            assert_eq!(&state(&session), expected);
            session.step_back(Stride::Instruction);
        }
        for expected in &states {
            assert_eq!(&state(&session), expected);
            session.step(Stride::Instruction);
        }
    }
}

#[test]
fn neither_a_replay_nor_a_restart_repeats_an_effect_on_a_file() {
    let folder = tempfile::tempdir().unwrap();
    let log = folder.path().join("log");
    fs::write(&log, "old\n").unwrap();
    let mut session = session_in(
        folder.path(),
        "var f: text; begin assign(f, 'log'); append(f); writeln(f, 'new'); close(f) end.",
    );
    assert_eq!(session.step(Stride::Continue), StopReason::Finished);
    assert_eq!(session.step_back(Stride::Continue), StopReason::AtStart);
    assert_eq!(session.step(Stride::Continue), StopReason::Finished);
    session.restart(OnRestart::KeepInput).unwrap();
    assert_eq!(session.step(Stride::Continue), StopReason::Finished);
    drop(session);
    assert_eq!(fs::read_to_string(log).unwrap(), "old\nnew\n");
}

#[test]
fn typed_input_is_awaited_and_a_typo_can_be_typed_again() {
    let mut session =
        session("var n: integer; s: string; begin write('n? '); readln(n); readln(s); write(s, n) end.");
    assert_eq!((session.step(Stride::Continue), session.output()), (StopReason::NeedsInput, "n? ".into()));
    session.give_input("1x 2\n");
    assert!(matches!(session.step(Stride::Continue), StopReason::Failed(_)) && session.ask_again());
    assert_eq!(session.step(Stride::Continue), StopReason::NeedsInput);
    session.give_input("12\nab c\n");
    assert_eq!(
        (session.step(Stride::Continue), session.output()),
        (StopReason::Finished, "n? ab c12".into())
    );
}

#[test]
fn a_watchpoint_tells_one_byte_from_its_neighbours_and_follows_a_long_string() {
    let mut session = session(
        "var seen: array[1..8] of boolean; s: ansistring;
begin
  seen[1] := true;
  seen[2] := true; seen[3] := true;
  s := 'a';
  s := s + 'b';
  s[1] := 'c'
end.",
    );
    assert!(
        session.set_watchpoint("seen[2]")
            && session.set_watchpoint("s")
            && !session.set_watchpoint("seen[9]")
    );
    let changes = [("seen[2]", "''"), ("s", "'a'"), ("s", "'ab'"), ("s", "'cb'")];
    for (name, text) in changes {
        assert_eq!(
            (session.step(Stride::Continue), value(&session, "s")),
            (StopReason::Watchpoint(name.into()), text.into())
        );
    }
    for (name, line) in [("s", 7), ("s", 6), ("s", 5), ("seen[2]", 4)] {
        let reason = session.step_back(Stride::Continue);
        assert_eq!((reason, session.position().unwrap().line), (StopReason::Watchpoint(name.into()), line));
    }
}

const UNIT: &str = "unit halves;
interface
function half(n: integer): integer;
implementation
function half(n: integer): integer;
begin
  half := 10 div n
end;
end.";

#[test]
fn positions_breakpoints_and_faults_name_a_unit_and_its_own_lines() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("halves.pas"), UNIT).unwrap();
    let mut session = session_in(folder.path(), "uses halves;\nbegin\n  write(half(0))\nend.\n");
    assert_eq!(session.set_breakpoint(5), None);
    assert_eq!(session.set_breakpoint_in(Some("halves.pas"), 7).unwrap().line, 7);
    assert_eq!(session.step(Stride::Continue), StopReason::Breakpoint);
    let places =
        Vec::from_iter(session.calls().map(|call| (call.further_file(), call.position().unwrap().line)));
    assert_eq!(places, [(Some("halves.pas"), 7), (None, 3)]);
    let StopReason::Failed(fault) = session.step(Stride::Continue) else { panic!("it divides by zero") };
    assert!(
        fault.to_string().starts_with("halves.pas:7:14: ") && fault.to_string().contains("a.pas:3:9"),
        "{fault}"
    );
}

#[test]
fn the_trace_shows_a_units_lines_and_pascals_values() {
    let folder = tempfile::tempdir().unwrap();
    let (path, text) =
        (folder.path().join("a.pas"), "uses halves; var s: string; begin s := 'x'; write(s, half(2)) end.");
    fs::write(folder.path().join("halves.pas"), UNIT).unwrap();
    fs::write(&path, text).unwrap();
    let (program, mut states) = (compiled(&Source::open(&path).unwrap()), String::new());
    let text = joined_text(program.module(), &path, text);
    let tracer = Tracer::new(program.module(), Some(&text), Mnemonics::English, Locale::English);
    let observer = tracer.showing_to(|state: &str, _: &str| {
        states += state;
        Ok(Reply::Step)
    });
    let watch =
        Watch { settings: RunOptions::default().settings(), observer: Some(observer), sanitize: true };
    watch.run(program.module(), Streams::new(&mut std::io::empty(), &mut std::io::sink())).1.unwrap();
    for row in [
        "halves.pas, line 7: half := 10 div n",
        "s = 'x' (was '')",
        "entered: half(n = 2)",
        "half = 5 (was 0)",
    ] {
        assert!(states.contains(row), "{row} in {states}");
    }
}
