//! What the corpus cannot show: steps back, streams that misbehave, and bounds on memory.

use std::fs;
use std::io::{self, Read};

use tempfile::TempDir;

use crate::{
    CompileOptions, FaultKind, Language, Program, RunError, RunOptions, Session, Source, StopReason, Stride,
};

fn compiled(language: Language, text: &str) -> Program {
    let options = CompileOptions { language: Some(language), ..CompileOptions::default() };
    crate::compile(&Source::new("test.pas", text).unwrap(), &options).unwrap()
}

fn pascal(text: &str) -> Program {
    compiled(Language::Pascal, text)
}

fn run(program: &Program, options: &RunOptions, input: impl Read) -> Result<String, FaultKind> {
    let mut output = Vec::new();
    match program.run(options, input, &mut output) {
        Ok(_) => Ok(String::from_utf8(output).unwrap()),
        Err(RunError::Fault(fault)) => Err(fault.kind()),
        Err(other) => panic!("{other}"),
    }
}

/// A folder that holds the file `log`, and options that grant it.
fn folder_with_log() -> (TempDir, RunOptions) {
    let (folder, mut options) = (TempDir::new().unwrap(), RunOptions::default());
    fs::write(folder.path().join("log"), "old\n").unwrap();
    options.environment.folders.push(folder.path().to_owned());
    (folder, options)
}

fn little_memory() -> RunOptions {
    RunOptions { memory: 1 << 20, ..RunOptions::default() }
}

/// Appends a word of its input to `log`, moves that to `kept`, and writes all of it.
const ARCHIVER: &str = "var f: text; s: ansistring;
    begin
      readln(s); assign(f, 'log'); append(f); writeln(f, s); close(f); rename(f, 'kept');
      reset(f); while not eof(f) do begin readln(f, s); write(s, ';') end; close(f);
      {$I-} assign(f, 'log'); reset(f); s := chr(48 + ioresult); write(s)
    end.";

fn step_to_end(session: &mut Session) {
    while matches!(session.step(Stride::Statement), StopReason::Arrived) {}
}

#[test]
fn stepping_back_and_forth_repeats_no_effect() {
    let (folder, options) = folder_with_log();
    let mut session = pascal(ARCHIVER).debug(&options).unwrap();
    session.give_input("new\nmore\n");
    for _ in 0..3 {
        step_to_end(&mut session);
        assert_eq!(session.output(), "old;new;2");
        while session.steps() > 0 {
            session.step_back(Stride::Statement);
        }
        assert_eq!(session.output(), "");
        assert_eq!(fs::read(folder.path().join("kept")).unwrap(), b"old\nnew\n");
    }
}

#[test]
fn a_read_that_waits_is_tried_again_from_its_start() {
    let program =
        pascal("var n: longint; r: double; s: string; begin readln(n, r, s); write(n, r:4:1, s) end.");
    let mut session = program.debug(&RunOptions::default()).unwrap();
    for byte in " -12 2.5 rest\r\n".bytes() {
        step_to_end(&mut session);
        assert_eq!(session.output(), "");
        session.give_input([byte]);
    }
    step_to_end(&mut session);
    assert_eq!(session.output(), "-12 2.5 rest");
}

#[test]
fn changes_that_are_kept_in_memory_look_the_same_and_leave_the_disk_alone() {
    let (folder, mut options) = folder_with_log();
    options.environment.keep_changes_in_memory();
    for _ in 0..2 {
        assert_eq!(run(&pascal(ARCHIVER), &options, &b"new"[..]).unwrap(), "old;new;2");
    }
    assert_eq!(fs::read(folder.path().join("log")).unwrap(), b"old\n");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn folders_behave_alike_on_disk_and_in_memory() {
    let program = pascal(
        "uses sysutils; var f: text;
        begin
          write(createdir('a'), createdir('a'), createdir('b/c'), directoryexists('./a'), fileexists('a'), ' ');
          assign(f, 'a/x'); rewrite(f); close(f);
          write(removedir('a'), renamefile('a/x', 'y'), removedir('a'), deletefile('y'), deletefile('y'))
        end.",
    );
    let (_folder, on_disk) = folder_with_log();
    let [mut copied, mut empty] = [on_disk.clone(), RunOptions::default()];
    copied.environment.keep_changes_in_memory();
    empty.environment.keep_changes_in_memory();
    for options in [on_disk, copied, empty] {
        assert_eq!(
            run(&program, &options, io::empty()).unwrap(),
            "TRUEFALSEFALSETRUEFALSE FALSETRUETRUETRUEFALSE"
        );
    }
}

#[test]
fn a_library_caller_grants_no_file_unless_it_says_so() {
    let program = pascal("var f: text; begin assign(f, 'Cargo.toml'); reset(f) end.");
    assert_eq!(run(&program, &RunOptions::default(), io::empty()), Err(FaultKind::File));
}

#[test]
fn endless_input_ends_in_an_error() {
    let line = pascal("var s: ansistring; begin read(s) end.");
    assert_eq!(run(&line, &little_memory(), io::repeat(b'a')), Err(FaultKind::OutOfMemory));
    let number = compiled(Language::IsoPascal, "program p(input); var n: integer; begin read(n) end.");
    assert_eq!(run(&number, &little_memory(), io::repeat(b'0')), Err(FaultKind::InvalidInput));
}

#[test]
fn temporary_files_are_bounded_and_those_of_dead_variables_are_freed() {
    let program = compiled(
        Language::IsoPascal,
        "program p(input); var i, n: integer;
        procedure fill; var f: file of integer; i: integer; begin rewrite(f); for i := 1 to n do write(f, i) end;
        begin read(n); for i := 1 to 20 do fill end.",
    );
    assert_eq!(run(&program, &little_memory(), &b"20000"[..]), Ok(String::new()));
    assert_eq!(run(&program, &little_memory(), &b"200000"[..]), Err(FaultKind::OutOfMemory));
}
