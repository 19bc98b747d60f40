//! What happens only on a terminal: colour, hints, the trace's keys and the debugger's screen.

use std::os::unix::process::ExitStatusExt;

use crate::running::send;
use crate::session::{PseudoTerminal, Session};
use crate::{ENDLESS, Folder, SPLIT};

const PROMPT: &str = "q quits";
const MAIN_SCREEN: &str = "\x1b[?1049l";

#[test]
fn errors_have_colour_only_on_a_terminal_that_wants_it() {
    let folder = Folder::with(&[("a.calc", "out x;")]);
    Session::start(&folder, "pila check a.calc").sees("\x1b[31merror");
    Session::start(&folder, "NO_COLOR=1 pila check a.calc").sees("a.calc:1:5: error");
    assert!(!folder.run(1, "pila check a.calc").err.contains('\x1b'));
}

#[test]
fn a_program_says_what_it_waits_for_after_what_it_wrote() {
    let folder = Folder::with(&[("a.calc", "real x; out 41 + 1; out (in x) * 2;")]);
    let mut session = Session::start(&folder, "pila run a.calc");
    assert!(session.sees("42").sees("a real").types("1.25\r").sees("2.5").ends().success());
}

#[test]
fn the_trace_waits_for_keys_whether_input_is_typed_or_piped() {
    let folder = Folder::with(&[("a.calc", SPLIT)]);
    let mut typed = Session::start(&folder, "pila run --trace a.calc");
    typed.sees(PROMPT).types(" ").sees("read.r").sees("a real").types("12.75\r").sees("stack: [12.75]");
    assert!(typed.sees(PROMPT).types("c").sees("0.75").ends().success());

    let mut piped = Session::start(&folder, "echo 3.5 | pila run --trace a.calc 2>/dev/tty");
    assert!(piped.sees(PROMPT).types("\x1b[B").sees("stack: [3.5]").sees(PROMPT).types("q").ends().success());
}

#[test]
fn the_debugger_takes_keys_from_the_terminal_and_input_from_a_pipe() {
    let folder = Folder::with(&[("a.calc", SPLIT)]);
    let mut session = Session::start(&folder, "echo 12.75 | pila debug a.calc > /dev/null");
    assert!(session.sees("quit").types("c").sees("0.75").types("q").sees(MAIN_SCREEN).ends().success());
}

#[test]
fn every_way_out_restores_the_terminal() {
    let folder = Folder::with(&[("a.guard", ENDLESS)]);
    for (command, last_output) in
        [("exec pila run --trace a.guard", "s"), ("exec pila debug a.guard", MAIN_SCREEN)]
    {
        for key in ["q", "\x03"] {
            assert!(
                Session::start(&folder, command).sees("quit").types(key).sees(last_output).ends().success()
            );
        }
        for signal in [libc::SIGTERM, libc::SIGHUP] {
            let status = Session::start(&folder, command).sees("quit").gets(signal).sees(last_output).ends();
            assert_eq!(status.signal(), Some(signal));
        }
    }
}

#[test]
fn a_suspended_job_gives_the_terminal_back_and_takes_it_again() {
    const CTRL_Z: &str = "\x1a";
    let folder = Folder::with(&[("a.guard", ENDLESS)]);
    for command in ["run --trace", "debug"] {
        // The shell waits at `read` while the job is stopped.
        let job = format!("sh -c 'echo $$ > job; exec pila {command} a.guard'");
        let script = format!("set -m; {job}; echo first $?; read; fg; echo second $?; read; bg; wait; fg");
        let mut session = Session::start(&folder, &script);
        let stopped = 128 + libc::SIGTSTP;
        session.sees("quit").types(CTRL_Z);
        if command == "debug" {
            session.sees(MAIN_SCREEN);
        }
        assert!(session.sees(&format!("first {stopped}")).terminal.has_first_modes());
        assert!(!session.types("\r").sees("quit").terminal.has_first_modes());

        send(String::from_utf8(folder.read("job")).unwrap().trim().parse().unwrap(), libc::SIGTSTP);
        assert!(session.sees(&format!("second {stopped}")).terminal.has_first_modes());
        assert!(session.types("\r").sees("quit").types("q").ends().success());
    }
}

#[test]
fn the_debugger_restores_a_keyboard_that_is_not_its_screen() {
    let folder = Folder::with(&[("a.guard", ENDLESS)]);
    let mut screen = PseudoTerminal::new(100, 40);
    let mut session =
        Session::start_with(&folder, "exec pila debug a.guard", |it| it.stdout(screen.device()));
    // The status line is at the foot of the screen, which is taller than the keyboard's terminal.
    screen.sees("\x1b[40;").sees("quit");
    assert!(session.types("q").ends().success());
    assert!(screen.sees(MAIN_SCREEN).has_first_modes());
}

#[test]
fn an_ignored_signal_stays_ignored_while_keys_are_awaited() {
    let folder = Folder::with(&[("a.guard", ENDLESS)]);
    for command in ["run --trace", "debug"] {
        let mut session = Session::start(&folder, &format!("trap '' HUP; exec pila {command} a.guard"));
        assert!(session.sees("quit").gets(libc::SIGHUP).types(" q").ends().success());
    }
}

#[test]
fn the_debugger_ends_when_its_terminal_is_gone_even_without_a_signal() {
    let folder = Folder::with(&[("a.guard", ENDLESS)]);
    // The second ends within an escape sequence, for whose rest the debugger waits.
    for keys in [" ", " \x1b["] {
        let mut session = Session::start(&folder, "trap '' HUP; exec pila debug a.guard");
        session.sees("quit").types(keys).sees("\x1b[");
        let Session { mut running, terminal } = session;
        drop(terminal);
        assert_eq!(running.ends().code(), Some(2));
    }
}
