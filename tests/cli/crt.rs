//! Pascal programs on a terminal: the `crt` unit, prompts, and text in Windows-1252.

use std::os::unix::process::ExitStatusExt;

use crate::Folder;
use crate::session::Session;

const RESTORED: &str = "\x1b[0m\x1b[?25h";

#[test]
fn a_program_draws_and_reads_keys_and_lines_in_turn() {
    let program = "uses crt; var n: integer; c: char;
        begin
          clrscr; gotoxy(5, 3); textcolor(red); write('keys', wherex, keypressed);
          repeat c := readkey; write('<', ord(c), '>') until c = #13;
          write('number?'); readln(n); write('twice ', 2 * n, ' on ', wherey, keypressed); write(readkey, '!')
        end.";
    let folder = Folder::with(&[("a.pas", program)]);
    let mut session = Session::start(&folder, "pila a.pas");
    session
        .sees("\x1b[2J")
        .sees("\x1b[3;5H\x1b[0;31mkeys9FALSE")
        .types("a\x1b[A\r")
        .sees("<97><0><72><13>number?");
    assert!(
        session
            .types("21\r")
            .sees("twice 42 on 4FALSE")
            .types("z")
            .sees("z!")
            .sees(RESTORED)
            .ends()
            .success()
    );
}

#[test]
fn the_terminal_says_where_a_program_starts() {
    let folder = Folder::with(&[("a.pas", "uses crt; begin write(wherey * 100 + wherex) end.")]);
    assert!(
        Session::start(&folder, "pila a.pas")
            .sees("\x1b[6n")
            .types("\x1b[12;7R")
            .sees("1207")
            .ends()
            .success()
    );
}

#[test]
fn the_terminal_is_restored_however_the_run_ends() {
    let program = "uses crt; var n: integer;
        begin
          cursoroff; if keypressed then; write('ready');
          case readkey of 'h': halt(4); 'e': write(1 div n) end
        end.";
    let folder = Folder::with(&[("a.pas", program)]);
    let end = |options: &str, act: fn(&mut Session) -> &mut Session| {
        act(Session::start(&folder, &format!("exec pila a.pas {options}")).sees("ready"))
            .sees(RESTORED)
            .ends()
    };
    assert_eq!(end("", |session| session.types("h")).code(), Some(4));
    assert_eq!(end("", |session| session.types("e")).code(), Some(3));
    assert_eq!(end("--time-limit 1", |session| session).code(), Some(3));
    assert_eq!(end("", |session| session.gets(libc::SIGTERM)).signal(), Some(libc::SIGTERM));
}

#[test]
fn a_prompt_is_shown_before_its_read_and_nothing_is_added() {
    let program =
        "program p(input, output); var n: integer; begin write('n? '); read(n); writeln(n + 1:1) end.";
    let folder = Folder::with(&[("a.pas", program)]);
    for language in ["pascal", "iso-pascal"] {
        let mut session = Session::start(&folder, &format!("pila a.pas --lang {language}"));
        assert!(session.sees("n?").types("41\r").sees(" 41\r\n42").ends().success());
    }
}

#[test]
fn the_debugger_grants_the_same_folders_and_arguments() {
    let program = "uses crt; var f: text; begin clrscr; assign(f, paramstr(1)); append(f); write(f, '+'); write(6 * 7) end.";
    let folder = Folder::with(&[("a.pas", program), ("log", "old")]);
    assert!(
        Session::start(&folder, "pila debug a.pas -- log")
            .sees("clrscr")
            .types("c")
            .sees("42")
            .types("q")
            .ends()
            .success()
    );
    assert_eq!(folder.read("log"), b"old+");
}

#[test]
fn windows_1252_is_converted_only_on_a_terminal() {
    let folder = Folder::with(&[]);
    folder.write("a.pas", b"var c: char; begin write('a\xf1o?'); readln(c); writeln(c = '\xf1') end.");
    assert!(Session::start(&folder, "pila a.pas").sees("año?").types("ñ\r").sees("TRUE").ends().success());
    folder.run(0, "printf '\\xf1' | pila a.pas > out");
    assert_eq!(folder.read("out"), b"a\xf1o?TRUE\n");
}
