//! Pascal on the command line: its options, arguments and exit status.

use crate::Folder;
use crate::session::Session;

/// Valid in both languages. Minipascal writes 3, and Pascal a real.
const BOTH: &str = "program both; var n: integer; begin n := 7; write(n / 2) end.";

#[test]
fn a_file_alone_is_run_with_or_without_options() {
    let folder =
        Folder::with(&[("a.pas", "begin writeln(paramcount) end."), ("check", "out 1;"), ("sum", "out 2;")]);
    folder
        .run(0, "pila a.pas; pila --engine interp a.pas -- x; pila a.pas --wrap -- run y; pila sum")
        .wrote("0\n1\n2\n2\n");
    folder.run(0, "pila ./check; pila - < sum; pila --messages es check a.pas").wrote("1\n2\n");
    folder.run(2, "pila missing.pas").said("cannot read");
    folder.run(2, "pila chek a.pas").said("similar subcommand");
}

#[test]
fn mode_and_wrap_reach_every_command_that_compiles() {
    let folder = Folder::with(&[("a.pas", "var i: integer; begin i := 30000; i := i + i; writeln(i) end.")]);
    folder.run(3, "pila run a.pas").said("60000");
    folder.run(0, "pila run --wrap a.pas; pila run --mode objfpc a.pas").wrote("-5536\n60000\n");
    folder
        .run(0, "pila build --mode delphi a.pas; pilavm a.pcode; pilac --wrap a.pas b; pilavm b")
        .wrote("60000\n-5536\n");
}

#[test]
fn a_program_of_both_languages_is_minipascal_with_a_note_on_a_terminal() {
    let folder = Folder::with(&[("a.pas", BOTH)]);
    assert_eq!(folder.run(0, "pila a.pas").wrote("3\n").err, "");
    for options in ["--lang pascal", "--mode fpc"] {
        assert!(folder.run(0, &format!("pila a.pas {options}")).out.starts_with(" 3.5000"));
    }
    assert!(Session::start(&folder, "pila a.pas").sees("`--lang pascal`").sees("3").ends().success());
}

#[test]
fn halt_and_exitcode_give_the_status_on_every_engine() {
    let folder = Folder::with(&[
        (
            "a.pas",
            "var n: longint; procedure p; begin write('x'); halt(n) end; begin read(n); p; write('y') end.",
        ),
        ("b.pas", "begin exitcode := 9 end."),
    ]);
    for options in ["--engine interp", "--engine jit", "--sanitize"] {
        for (given, status) in [(0, 0), (7, 7), (300, 255)] {
            assert_eq!(
                folder.run(status, &format!("echo {given} | pila a.pas {options}")).wrote("x").err,
                ""
            );
        }
        folder.run(9, &format!("pila b.pas {options}"));
    }
}

#[test]
fn arguments_and_the_seed_reach_the_program() {
    let folder = Folder::with(&[
        ("a.pas", "var i: longint; begin for i := 0 to paramcount + 1 do write(paramstr(i), '|') end."),
        ("r.pas", "begin randomize; writeln(randseed) end."),
    ]);
    folder.run(0, "pila run a.pas -- -x 'a b' ñ").wrote("a.pas|-x|a b|ñ||");
    folder.run(0, "pila build a.pas; pilavm a.pcode -- trace").wrote("a.pcode|trace||");
    folder.run(0, "pila r.pas --seed 12").wrote("12\n");
    assert_ne!(folder.run(0, "pila r.pas").out, folder.run(0, "pila r.pas").out);
}

#[test]
fn stderr_is_standard_error() {
    let folder = Folder::with(&[("a.pas", "begin write('a'); writeln(stderr, 'b', 1:2) end.")]);
    assert_eq!(folder.run(0, "pila a.pas").wrote("a").err, "b 1\n");
}

#[test]
fn a_sleep_ends_at_the_time_limit() {
    let folder = Folder::with(&[("a.pas", "uses sysutils; begin write('a'); sleep(1000000) end.")]);
    folder.run(3, "pila a.pas --time-limit 0.1").wrote("a").said("time limit");
}

#[test]
fn a_run_time_error_shows_its_line_in_whichever_file() {
    let unit = "unit part; interface procedure p(n: longint); implementation\n\
        procedure p(n: longint); begin writeln(1 div n) end; end.";
    let folder = Folder::with(&[
        ("a.pas", "uses part; begin p(0) end."),
        ("Part.pas", unit),
        ("a.calc", "out 1 / 0;"),
    ]);
    folder
        .run(3, "pila a.pas")
        .said("Part.pas:2:42: runtime error")
        .said("2 | procedure p(n: longint); begin");
    folder
        .run(3, "pila a.calc")
        .said("a.calc:1:7: runtime error: division by zero\n  1 | out 1 / 0;\n    |       ^");
    folder.run(3, "pila build a.calc; pilavm a.pcode").said("1 | out 1 / 0;");
    assert!(!folder.run(3, "echo 'out 2;' > a.calc; pilavm a.pcode").err.contains('|'));
}
