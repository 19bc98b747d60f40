//! `pila debug`: gives the debugger a screen, the keys, and input that never keeps it waiting.

use std::fs::File;
use std::io::{self, BufWriter, IsTerminal, Read};
use std::mem::ManuallyDrop;
use std::os::fd::{AsFd, AsRawFd};

use crossterm::ExecutableCommand;
use crossterm::event::{self, Event, KeyEventKind};
use crossterm::terminal::{EnterAlternateScreen, enable_raw_mode};
use ratatui::backend::CrosstermBackend;
use ratatui::style::{Color, Style};

use super::args::DebugArgs;
use super::file::{self, Accept, Loaded};
use super::terminal::Terminal;
use super::{Failure, Outcome, console, process};
use crate::debug::{self, Debugger, Reaction};

/// Resets the style, leaves the alternate screen and shows the cursor.
const FAREWELL: &str = "\x1b[0m\x1b[?1049l\x1b[?25h";

pub(super) fn debug(args: &DebugArgs) -> Outcome {
    let loaded = ManuallyDrop::new(Loaded::with_source(&args.file, Accept::Either(&args.source))?);
    let mut input = Impatient(file::program_input(&args.machine)?);
    let (stdout, stderr) = (io::stdout(), io::stderr());
    let screen = [stdout.as_fd(), stderr.as_fd()].into_iter().find(IsTerminal::is_terminal);
    let screen =
        screen.ok_or_else(|| Failure::usage("the debugger needs a terminal; `pila run --trace` does not"))?;

    process::note_program_start();
    let input = (!input.0.is_terminal()).then_some(&mut input as &mut dyn Read);
    let subject = loaded.subject(&args.machine, &args.spelling);
    debug::debug(subject, &loaded.name, input, |debugger| {
        drive(debugger, screen.try_clone_to_owned()?.into())
    })?
    .map_err(|cause| Failure::usage(format_args!("cannot use the terminal: {cause}")))
}

/// crossterm takes the keys from standard input if that is a terminal, and else from `/dev/tty`.
fn drive(debugger: &mut Debugger<'_>, screen: File) -> io::Result<()> {
    let terminal = Terminal::new(screen, FAREWELL)?;
    terminal.will_change();
    enable_raw_mode()?;
    terminal.file().execute(EnterAlternateScreen)?;
    // Its own drop would show the cursor, and panic if the terminal is gone and it cannot say so.
    let mut screen =
        ManuallyDrop::new(ratatui::Terminal::new(CrosstermBackend::new(BufWriter::new(terminal.file())))?);
    let plain = !console::wants_colour();
    loop {
        screen.draw(|frame| {
            debugger.draw(frame);
            // Under `NO_COLOR`, crossterm turns each change of colour into a reset of bold and reverse too.
            if plain {
                let area = frame.area();
                frame.buffer_mut().set_style(area, Style::new().fg(Color::Reset));
            }
        })?;
        if !debugger.patience().map_or(Ok(true), event::poll)? {
            debugger.advance();
        } else if let Event::Key(key) = event::read()?
            && key.kind != KeyEventKind::Release
            && debugger.key(key) == Reaction::Quit
        {
            return Ok(());
        }
    }
}

/// A file or pipe whose reads fail instead of waiting. Making it non-blocking would affect all who share it.
struct Impatient(File);

impl Read for Impatient {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut wanted = libc::pollfd { fd: self.0.as_raw_fd(), events: libc::POLLIN, revents: 0 };
        // SAFETY: the pointer is that of one `pollfd`.
        let ready = unsafe { libc::poll(&raw mut wanted, 1, 0) };
        if ready > 0 { self.0.read(buffer) } else { Err(io::ErrorKind::WouldBlock.into()) }
    }
}
