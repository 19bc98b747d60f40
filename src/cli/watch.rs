//! A run under `--trace` or `--sanitize`: the trace's keys and text, and the list of leaks.

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, Read, Write};
use std::os::fd::AsFd;

use super::args::RunArgs;
use super::file::Loaded;
use super::system::terminal::{self, Setup, Terminal};
use super::system::{Descriptor, Spool};
use super::{console, locale};
use crate::RunError;
use crate::debug::{Reply, Tracer, Viewer, Watch, joined_text};
use crate::messages::command::Message;
use crate::runtime::{LineSink, Streams, Wanted};

const ERASE_LINE: &str = "\r\x1b[K";

/// Gives the number of steps, if it is limited, and how the run ended.
pub(super) fn run(
    loaded: &Loaded,
    args: &RunArgs,
    streams: Streams<'_>,
) -> (Option<u64>, Result<(), RunError>) {
    let prompt = Message::TracePrompt.text(locale::current());
    let mut terminal = None;
    if args.trace && Descriptor::STDERR.is_terminal() {
        match open_terminal(&prompt) {
            Ok(opened) => terminal = Some(opened),
            Err(error) => return (None, Err(RunError::Input(error))),
        }
    }
    let trace = Trace { text: RefCell::new(Spool::for_trace()), terminal, prompt };
    // The trace so far comes before whatever the program does next, and typed input needs its echo back.
    let ask = |wanted: Option<Wanted>| {
        let _ = trace.text.borrow_mut().flush();
        if let Some(ask) = streams.before_waiting {
            terminal::restore();
            ask(wanted);
        }
    };
    let streams = Streams {
        unbuffered: streams.unbuffered,
        before_waiting: Some(&ask),
        host: streams.host,
        ..Streams::with_line_sink(streams.input, AfterTrace { trace: &trace, output: streams.output })
    };

    let (module, settings) = (loaded.program.module(), args.options(loaded.name.as_ref()).settings());
    let traced = loaded.source.as_ref().filter(|_| args.trace);
    let text = traced.map(|source| joined_text(module, loaded.name.as_ref(), source.text()));
    let (source, mnemonics) = (text.as_deref(), args.spelling.mnemonics.unwrap_or_default());
    let mut watch = Watch { settings, observer: None, sanitize: args.sanitizes() };
    if args.trace {
        watch.observer = Some(Tracer::new(module, source, mnemonics, locale::current()).showing_to(&trace));
    }
    let (steps, outcome) = watch.run_with_checks(module, streams, &args.sanitizer_checks());
    let flushed = trace.text.borrow_mut().flush().map_err(RunError::Output);
    let told = outcome.map(|leaks| {
        for mut leak in leaks {
            leak.set_file(loaded.source_name());
            console::tell(leak);
        }
    });
    (steps, told.and(flushed))
}

/// The terminal that shows the trace. Its keys are read a byte at a time, and not by crossterm, which would
/// take what is typed ahead for the program too.
fn open_terminal(prompt: &str) -> io::Result<Terminal> {
    let mut screen = File::from(Descriptor::STDERR.as_fd().try_clone_to_owned()?);
    // After `2>/dev/tty` it is open for writing only.
    let keyboard = if screen.read(&mut []).is_ok() {
        screen.try_clone()?
    } else {
        File::options().read(true).write(true).open("/dev/tty")?
    };
    Terminal::new(Setup {
        keyboard,
        screen,
        resume_sequence: format!("{ERASE_LINE}{prompt}"),
        restore_sequence: "",
    })
}

struct Trace {
    text: RefCell<Spool>,
    /// Where the trace waits for keys, if it does.
    terminal: Option<Terminal>,
    prompt: String,
}

impl Viewer for &Trace {
    fn show(&mut self, state: &str, instruction: &str) -> io::Result<Reply> {
        let mut text = self.text.borrow_mut();
        text.write_all(state.as_bytes())?;
        if let Some(terminal) = &self.terminal {
            terminal.take_keys()?;
            text.write_all(self.prompt.as_bytes())?;
            text.flush()?;
            let reply = read_reply(terminal.keyboard());
            text.write_all(ERASE_LINE.as_bytes())?;
            if !matches!(reply, Ok(Reply::Step)) {
                terminal::restore();
                text.flush()?;
                return reply;
            }
        }
        text.write_all(instruction.as_bytes())?;
        Ok(Reply::Step)
    }
}

/// Fails only at the time limit. A keyboard that is gone counts as quitting.
fn read_reply(keyboard: Descriptor<'_>) -> io::Result<Reply> {
    const CTRL_C: u8 = 3;
    const CTRL_D: u8 = 4;
    match read_key(keyboard) {
        Err(error) if error.kind() == io::ErrorKind::TimedOut => Err(error),
        Err(_) | Ok(b'q' | b'Q' | CTRL_C | CTRL_D) => Ok(Reply::Quit),
        Ok(b'c' | b'C') => Ok(Reply::Finish),
        Ok(_) => Ok(Reply::Step),
    }
}

/// Gives one byte for each key, though a character in UTF-8 and an arrow's escape sequence are several.
fn read_key(mut keyboard: Descriptor<'_>) -> io::Result<u8> {
    const ESCAPE: u8 = 0x1b;
    let mut read_until = |is_wanted: fn(u8) -> bool| loop {
        let mut byte = [0];
        keyboard.read_exact(&mut byte)?;
        if is_wanted(byte[0]) {
            return io::Result::Ok(byte[0]);
        }
    };
    let first = read_until(|byte| !matches!(byte, 0x80..0xc0 | ESCAPE))?;
    if first == b'[' {
        read_until(|byte| matches!(byte, b'@'..=b'~'))?;
    }
    Ok(first)
}

/// The program's output, which keeps its place among the trace's lines when both go to one file.
struct AfterTrace<'a, 'sink> {
    trace: &'a Trace,
    output: Box<dyn LineSink + 'sink>,
}

impl LineSink for AfterTrace<'_, '_> {
    fn write_line(&mut self, text: &[u8]) -> io::Result<()> {
        self.trace.text.borrow_mut().flush()?;
        self.output.write_line(text)
    }

    fn write_bytes(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.trace.text.borrow_mut().flush()?;
        self.output.write_bytes(bytes)
    }

    fn flush_lines(&mut self) -> io::Result<()> {
        self.output.flush_lines()
    }
}
