//! The debugger on a screen in memory.

use std::io::{self, Read};

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::buffer::{Buffer, Cell};
use ratatui::style::Color;

use super::layout::{HELP, HINTS, TYPING_HINTS};
use super::{Activity, Debugger, Pane, Reaction, Surroundings};
use crate::messages::watch::screen::Hint;
use crate::{CompileOptions, Fault, Locale, Program, RunOptions, Source, assemble, compile};

const LIST: &str = "program
types Node: struct { key: int; next: pointer Node }
variables head: pointer Node; n: int; seen: array int[1000]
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
    seen[900 + n] = 7;
    write n * 11;
    read n
  } enddo;
  write 1 / n
}";

fn compiled(text: &str, strip: bool) -> Program {
    compile(&Source::new("list.guard", text).unwrap(), &CompileOptions { strip, ..CompileOptions::default() })
        .unwrap()
}

fn with(
    program: &Program,
    source: Option<&str>,
    input: Option<&mut dyn Read>,
    test: impl FnOnce(&mut Debugger<'_>),
) {
    with_locale(Locale::English, program, source, input, test);
}

fn with_locale(
    locale: Locale,
    program: &Program,
    source: Option<&str>,
    input: Option<&mut dyn Read>,
    test: impl FnOnce(&mut Debugger<'_>),
) {
    let session = program.debug(&RunOptions { memory: 16 << 20, locale, ..RunOptions::default() }).unwrap();
    let input = input.map(|input| input as &mut dyn Read);
    let explain = |fault: &Fault| fault.message().to_owned();
    let surroundings =
        Surroundings { module: program.module(), file_name: "list.guard", source, input, explain };
    test(&mut Debugger::new(session, surroundings));
}

fn with_list(test: impl FnOnce(&mut Debugger<'_>)) {
    with(&compiled(LIST, false), Some(LIST), Some(&mut &b"4 5 0"[..]), test);
}

impl Debugger<'_> {
    /// Presses keys, each after the program has stopped.
    fn press(&mut self, keys: &str) -> &mut Self {
        for key in keys.chars() {
            self.key(KeyEvent::from(match key {
                '\n' => KeyCode::Enter,
                '\t' => KeyCode::Tab,
                '↓' => KeyCode::Down,
                '⇲' => KeyCode::End,
                '⌫' => KeyCode::Backspace,
                _ => KeyCode::Char(key),
            }));
            while matches!(self.activity, Activity::Running(_)) {
                self.advance();
            }
        }
        self
    }

    fn cells(&mut self, width: u16, height: u16) -> Buffer {
        let mut terminal = Terminal::new(TestBackend::new(width, height)).unwrap();
        terminal.draw(|frame| self.draw(frame)).unwrap().buffer.clone()
    }

    fn screen(&mut self) -> String {
        let cells = self.cells(80, 24).content;
        cells.chunks(80).flat_map(|row| row.iter().map(Cell::symbol).chain(["\n"])).collect()
    }

    fn highlighted(&mut self) -> String {
        self.cells(80, 24).content.iter().filter(|cell| cell.fg == Color::Yellow).map(Cell::symbol).collect()
    }

    #[track_caller]
    fn shows(&mut self, texts: &[&str]) -> &mut Self {
        let screen = self.screen();
        assert!(texts.iter().all(|text| screen.contains(text)), "{texts:?} in\n{screen}");
        self
    }
}

#[test]
fn statements_are_stepped_into_over_and_out_of() {
    with_list(|it| {
        it.shows(&["▶13", "Source", "P-code", "Variables", "Stack", "Calls", "Input/Output", "…│"]);
        it.press("ss").shows(&["▶15", "n = 4", "> 4"]).press("ii").shows(&["&head"]);
        it.press("s").shows(&["▶ 7", "add:7", "main:15", "key = 4", "list = null"]);
        it.press("o").shows(&["▶16", "head = @32", "@32 = {key: 4, next: null}"]);
        it.press("N").shows(&["▶15", "head = null"]).press("n").shows(&["▶16", "head = @32"]);
    });
}

#[test]
fn a_change_is_highlighted_and_brought_into_view() {
    with_list(|it| {
        assert_eq!(it.press("n").highlighted(), "4");
        assert_eq!(it.press("n").highlighted(), "");
        assert_eq!(it.press("nn").shows(&["seen = [..., 903: 0, 7, 0"]).highlighted(), "7");
    });
}

#[test]
fn a_breakpoint_stops_either_direction_until_it_is_cleared() {
    with_list(|it| {
        it.press("g6\nb").shows(&["breakpoint set at line 7"]);
        it.press("c")
            .shows(&["●▶ 7", "key = 4"])
            .press("c")
            .shows(&["key = 5"])
            .press("C")
            .shows(&["key = 4"]);
        it.press("bc").shows(&["runtime error"]);
    });
}

#[test]
fn an_error_stays_open_and_going_back_does_not_read_twice() {
    with_list(|it| {
        it.press("c").shows(&["line 20, column 11: division by zero", "44", "55"]);
        it.press("s").shows(&["division by zero", "n = 0"]).press("S").shows(&["paused  line 20, column 9"]);
        assert!(!it.press("C").shows(&["step 0: at the start", "head = null"]).screen().contains("> 4"));
        it.press("c").shows(&["division by zero", "> 4", "> 5", "> 0", "55"]);
        assert_eq!(it.session.transcript().len(), 5);
    });
}

#[test]
fn callers_arrays_and_pointers_can_be_looked_into() {
    with_list(|it| {
        it.press("g10\nbcc\t\t\t\t↓").shows(&["Variables: main", "▶15"]);
        it.press("bo\t\t\t\t⇲").shows(&["@56 = {key: 5, next: @32}"]);
        it.press("\n↓\n")
            .shows(&["inside @32", ".key = 4"])
            .press("⌫⌫↓↓\n⇲")
            .shows(&["inside seen", "[999] = 0"]);
    });
}

#[test]
fn input_is_typed_when_the_program_asks() {
    with(&compiled(LIST, false), Some(LIST), None, |it| {
        it.press("c").shows(&["type an integer"]).press("3q⌫\n").shows(&["> 3", "33", "type an integer"]);
        it.key(KeyEvent::new(KeyCode::Char('d'), KeyModifiers::CONTROL));
        it.shows(&["end of input"]);
    });
}

#[test]
fn a_word_that_arrives_in_pieces_is_read_whole() {
    struct Halting(Vec<&'static [u8]>);
    impl Read for Halting {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.0.pop().filter(|piece| !piece.is_empty()).ok_or(io::ErrorKind::WouldBlock)?.read(buffer)
        }
    }
    with(&compiled(LIST, false), Some(LIST), Some(&mut Halting(vec![b"2 ", b"", b"1"])), |it| {
        it.press("s").shows(&["waiting for an integer"]).advance();
        it.shows(&["n = 12"]);
    });
}

#[test]
fn an_endless_loop_is_interrupted_and_its_history_is_bounded() {
    let text = "program { do true: {} enddo }";
    with(&compiled(text, false), Some(text), None, |it| {
        let interrupt = KeyEvent::new(KeyCode::Char('c'), KeyModifiers::CONTROL);
        it.key(KeyCode::Char('c').into());
        while it.session.steps() < 510_000 {
            it.advance();
        }
        assert_eq!(it.key(interrupt), Reaction::Stay);
        it.shows(&["interrupted"]).press("C").shows(&["no further back"]);
        assert_eq!(it.key(interrupt), Reaction::Quit);
    });
}

#[test]
fn a_stripped_program_has_cells_and_breakpoints_on_instructions() {
    with(&compiled("program variables x: double { x = 2.5; write x }", true), None, None, |it| {
        it.shows(&["stripped"]).press("↓").shows(&["Pops a real into a cell"]);
        it.press("↓↓bc").shows(&["at a breakpoint", "global[0] = 2.5"]);
        it.press("c").shows(&["finished"]);
    });
}

#[test]
fn the_size_of_the_screen_changes_nothing_that_keys_do() {
    const KEYS: &str = "sssss?xz\t⇲z\t\n⇲\t⇲\t⇲\t⇲bg99999999999\ncCq";
    let mut states = [Vec::new(), Vec::new()];
    for (states, sizes) in
        states.iter_mut().zip([&[(80, 24)][..], &[(0, 0), (1, 1), (3, 30), (30, 3), (9, 7), (200, 60)]])
    {
        with_list(|it| {
            for key in KEYS.chars() {
                sizes.iter().for_each(|&(width, height)| drop(it.cells(width, height)));
                it.press(&key.to_string());
                let status_line = it.screen().lines().nth(22).unwrap().to_owned();
                states.push((it.session.steps(), Pane::ALL.map(|pane| it.cursor(pane)), status_line));
            }
            it.shows(&["at a breakpoint"]);
        });
    }
    assert_eq!(states[0], states[1]);
}

#[test]
fn every_title_key_and_line_of_help_fits_in_both_languages() {
    for locale in [Locale::English, Locale::Spanish] {
        with_locale(locale, &compiled(LIST, false), Some(LIST), None, |it| {
            let titles = Pane::ALL.map(|pane| format!(" {} ", it.pane_title(pane)));
            it.shows(&titles.each_ref().map(String::as_str));
            let hints = |hints: &[Hint]| {
                Vec::from_iter(
                    hints
                        .iter()
                        .map(|hint| hint.keys_and_effect(locale))
                        .map(|(key, effect)| format!("{key} {effect}")),
                )
            };
            for hint in hints(&HINTS) {
                it.shows(&[&hint]);
            }
            it.press("?");
            for (keys, effect) in HELP.map(|command| command.keys_and_effect(locale)) {
                it.shows(&[&format!("│ {keys}  "), &format!("  {effect} ")]);
            }
            it.press("xc");
            for hint in hints(&TYPING_HINTS) {
                it.shows(&[&hint]);
            }
        });
    }
}

#[test]
fn the_screen_speaks_spanish() {
    with_locale(Locale::Spanish, &compiled(LIST, false), Some(LIST), None, |it| {
        it.shows(&[
            "Código P",
            "Variables: principal",
            "en pausa  línea 13, columna 3, paso 0: al principio",
        ]);
        it.press("c").shows(&["escribe un entero"]).press("3\n0\n");
        it.shows(&["runtime error  línea 20, columna 11: división por cero", "en la memoria dinámica:"]);
    });
    with_locale(
        Locale::Spanish,
        &compiled("program variables x: double { x = 2.5 }", true),
        None,
        None,
        |it| {
            it.shows(&["El fichero no trae datos de depuración:"]).press("↓").shows(&["Desapila un real"]);
        },
    );
}

#[test]
fn a_debug_section_that_lies_is_shown_safely() {
    let text = ".type loop struct\n.field \"\\u{1b}[2J\" loop\n.type huge array -9223372036854775808 \
        9223372036854775807 loop stride 4294967295\n.main cells 1\n.variable a huge at 0\n\
        .variable b loop at 4294967295\npush 1\nstore 0\nstop";
    let program = assemble(&Source::new("lies.pasm", text).unwrap(), &CompileOptions::default()).unwrap();
    with(&program, None, None, |it| {
        it.press("c\t\n⇲\n\n").shows(&["finished", "\\u{1b}[2J"]);
    });
}

#[test]
fn a_typo_in_typed_input_is_asked_for_again_and_a_restart_asks_anew() {
    with(&compiled(LIST, false), Some(LIST), None, |it| {
        it.press("cx3 9\n").shows(&["`x3` is not an integer", "type an integer"]);
        assert!(!it.press("3\n0\n").shows(&["33", "division by zero"]).screen().contains("99"));
        it.press("r").shows(&["step 0: at the start"]);
        assert!(!it.press("c5\n").shows(&["55"]).screen().contains("33"));
    });
}

#[test]
fn a_restart_reads_a_file_of_input_again_and_keeps_the_breakpoints() {
    with_list(|it| {
        it.press("g7\nbcc")
            .shows(&["key = 5"])
            .press("r")
            .shows(&["head = null"])
            .press("c")
            .shows(&["key = 4"]);
    });
}

#[test]
fn a_watchpoint_stops_after_a_change_and_going_back_before_it() {
    with_list(|it| {
        it.press("w").shows(&["select a variable"]).press("\t\tw").shows(&["watching `head`", "◆head"]);
        it.press("c").shows(&["`head` has changed", "list = @32"]).press("c").shows(&["list = @56"]);
        it.press("c").shows(&["division by zero"]).press("C").shows(&[
            "`head` has changed",
            "▶10",
            "list = @32",
        ]);
    });
}

#[test]
fn frames_show_addresses_the_display_and_where_calls_return_to() {
    with_list(|it| {
        it.press("sssfz").shows(&[
            "add: level 1",
            "list → 0 = null",
            "key = 4",
            "    1 n = 4",
            "    2 seen = [",
        ]);
        let screen = it.screen();
        let frame = screen.split("frame at ").nth(1).unwrap().split(' ').next().unwrap();
        let return_address = it.press("o").session.address();
        let expected =
            [format!("display  0: 0, 1: {frame} "), format!("returns to L{return_address}, frame 0 ")];
        assert!(expected.iter().all(|text| screen.contains(text)), "{screen}");
    });
}

#[test]
fn a_unit_is_shown_under_its_own_name_and_line_numbers() {
    let (folder, text) = (tempfile::tempdir().unwrap(), "uses asking;\nbegin\n  ask\nend.\n");
    let unit = "unit asking; interface procedure ask; implementation\nprocedure ask; var name: string;\nbegin\n  \
        write('who? ');\n  readln(name);\n  writeln(name)\nend;\nend.";
    let path = folder.path().join("main.pas");
    std::fs::write(&path, text).unwrap();
    std::fs::write(folder.path().join("asking.pas"), unit).unwrap();
    let program = compile(&Source::open(&path).unwrap(), &CompileOptions::default()).unwrap();
    with(&program, Some(&crate::debug::joined_text(program.module(), &path, text)), None, |it| {
        while it.session.calls().count() == 1 {
            it.press("s");
        }
        it.shows(&["Source: asking.pas"]).press("g6\nb").shows(&["set at line 6"]);
        it.press("c").shows(&["type a line", "who?"]).press("Ana\n");
        it.shows(&[" 6   writeln(name)", "name = 'Ana'", "> Ana", "ask:6", "line 6, column 3"]);
    });
}
