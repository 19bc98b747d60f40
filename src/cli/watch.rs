//! A run under `--trace` or `--sanitize`: the trace's keys and text, and the list of leaks.

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, BufWriter, IsTerminal, Read, Write};
use std::os::fd::AsFd;

use super::args::RunArgs;
use super::console;
use super::file::Loaded;
use super::terminal::{self, Terminal};
use crate::RunError;
use crate::debug::{self, Leak, Reply, Viewer};
use crate::runtime::{Streams, Wanted};
use crate::source::escaped;

const PROMPT: &str = "(any key steps, c runs to the end, q quits)";
const ERASE_LINE: &str = "\r\x1b[K";

pub(super) fn run(loaded: &Loaded, args: &RunArgs, streams: Streams<'_>) -> Result<(), RunError> {
    let keyboard =
        (args.trace && io::stderr().is_terminal()).then(keyboard).transpose().map_err(RunError::Input)?;
    let trace = Trace { text: RefCell::new(BufWriter::new(io::stderr())), keyboard };
    // The trace so far comes before whatever the program does next, and typed input needs its echo back.
    let ask = |wanted: Wanted| {
        let _ = trace.text.borrow_mut().flush();
        if let Some(ask) = streams.before_waiting {
            terminal::restore();
            ask(wanted);
        }
    };
    let mut output = AfterTrace { trace: &trace, output: streams.output };
    let streams = Streams {
        input: streams.input,
        output: &mut output,
        unbuffered: streams.unbuffered,
        before_waiting: Some(&ask),
    };

    let subject = loaded.subject(&args.machine, &args.spelling);
    let mut viewer = &trace;
    let outcome = debug::watch(subject, streams, args.trace.then_some(&mut viewer), args.sanitize);
    let flushed = trace.text.borrow_mut().flush().map_err(RunError::Output);
    let file =
        subject.module.debug.as_ref().map(|debug| debug.source_name.as_str()).filter(|_| !loaded.compiled);
    outcome?.iter().for_each(|leak| tell_leak(file.unwrap_or(&loaded.name), leak));
    flushed
}

fn tell_leak(file: &str, Leak { address, position, objects }: &Leak) {
    let place = position.map_or_else(|| format!(" address {address}"), |position| position.to_string());
    let what = if *objects == 1 { "object made here was" } else { "objects made here were" };
    console::tell(format_args!("{}:{place}: leak: {objects} {what} never deleted", escaped(file)));
}

/// The terminal that shows the trace. Its keys are read a byte at a time, and not by crossterm, which would
/// take what is typed ahead for the program too.
fn keyboard() -> io::Result<Terminal> {
    let mut shown_on = File::from(io::stderr().as_fd().try_clone_to_owned()?);
    // After `2>/dev/tty` it is open for writing only.
    let readable = shown_on.read(&mut []).is_ok();
    Terminal::new(
        if readable { shown_on } else { File::options().read(true).write(true).open("/dev/tty")? },
        "",
    )
}

struct Trace {
    text: RefCell<BufWriter<io::Stderr>>,
    keyboard: Option<Terminal>,
}

impl Viewer for &Trace {
    fn show(&mut self, state: &str, instruction: &str) -> io::Result<Reply> {
        let mut text = self.text.borrow_mut();
        text.write_all(state.as_bytes())?;
        if let Some(keyboard) = &self.keyboard {
            keyboard.take_keys()?;
            text.write_all(PROMPT.as_bytes()).and_then(|()| text.flush())?;
            let reply = read_reply(keyboard.file());
            text.write_all(ERASE_LINE.as_bytes())?;
            if reply != Reply::Step {
                terminal::restore();
                return text.flush().map(|()| reply);
            }
        }
        text.write_all(instruction.as_bytes()).map(|()| Reply::Step)
    }
}

fn read_reply(mut keyboard: &File) -> Reply {
    const CTRL_C: u8 = 3;
    const CTRL_D: u8 = 4;
    const ESCAPE: u8 = 0x1b;
    let mut bytes = std::iter::from_fn(|| {
        let mut byte = [0];
        keyboard.read_exact(&mut byte).ok().map(|()| byte[0])
    });
    // One key may be several bytes: a character in UTF-8, or an arrow's escape sequence.
    match bytes.find(|byte| !matches!(*byte, 0x80..0xc0 | ESCAPE)) {
        None | Some(b'q' | b'Q' | CTRL_C | CTRL_D) => Reply::Quit,
        Some(b'c' | b'C') => Reply::Finish,
        Some(b'[') => bytes.find(|byte| matches!(byte, b'@'..=b'~')).map_or(Reply::Quit, |_| Reply::Step),
        Some(_) => Reply::Step,
    }
}

/// The program's output, which keeps its place among the trace's lines when both go to one file.
struct AfterTrace<'a> {
    trace: &'a Trace,
    output: &'a mut dyn Write,
}

impl Write for AfterTrace<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.trace.text.borrow_mut().flush()?;
        self.output.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}
