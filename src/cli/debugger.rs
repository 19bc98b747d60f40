//! `pila debug`, which gives the debugger a screen, the keys and input that never keeps it waiting, and `pila dap`.

use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::mem::ManuallyDrop;
use std::os::fd::AsFd;
use std::sync::Arc;
use std::time::Duration;

use crossterm::event::{self, Event, KeyEventKind};
use ratatui::backend::CrosstermBackend;
use ratatui::layout::Rect;
use ratatui::style::{Color, Style};
use ratatui::{TerminalOptions, Viewport};

use super::args::DebugArgs;
use super::file::{self, Accept, Loaded};
use super::system::terminal::{Setup, Terminal};
use super::system::{Descriptor, Readiness, process};
use super::{EarlyExit, Outcome, console, exit, locale};
use crate::debug::{Debugger, Reaction, Session, Surroundings, joined_text};
use crate::messages::command::Message;

const ENTER_ALTERNATE_SCREEN: &str = "\x1b[?1049h";
/// It also resets the style and shows the cursor.
const LEAVE_ALTERNATE_SCREEN: &str = "\x1b[0m\x1b[?1049l\x1b[?25h";
/// How often the screen's size is looked at. Only the controlling terminal signals a change.
const SIZE_POLL_PERIOD: Duration = Duration::from_millis(250);

pub(super) fn debug(args: &DebugArgs) -> Outcome {
    let loaded = ManuallyDrop::new(Loaded::with_source(&args.file, Accept::Either(&args.source))?);
    let input = file::program_input(&args.machine, None)?;
    let screen = screen().ok_or_else(|| EarlyExit::usage(Message::DebuggerNeedsTerminal))?;

    process::note_program_start();
    let mut input = NonBlocking(Descriptor::of(&input));
    let input: Option<&mut dyn Read> = if input.0.is_terminal() { None } else { Some(&mut input) };
    let options = args.options();
    let module = loaded.program.module();
    let session =
        Session::new(Arc::clone(module), &options.settings(), args.spelling.mnemonics.unwrap_or_default())?;
    let text = loaded.source.as_ref().map(|source| joined_text(module, &args.file, source.text()));
    let source = text.as_deref();
    let surroundings =
        Surroundings { module, file_name: &loaded.name, source, input, explain: exit::advised_message };
    let mut debugger = Debugger::new(session, surroundings);
    open_terminal(screen)
        .and_then(|terminal| drive(&mut debugger, &terminal))
        .map_err(|cause| EarlyExit::usage(Message::CannotUseTerminal(&cause)))
}

pub(super) fn serve_editor() -> Outcome {
    match crate::dap::serve(Descriptor::STDIN, Descriptor::STDOUT, locale::current()) {
        Err(cause) if cause.kind() == io::ErrorKind::InvalidData => {
            Err(EarlyExit::usage(Message::CannotReadStandardInput(&cause)))
        }
        outcome => outcome.map_err(EarlyExit::output),
    }
}

/// The terminal that the debugger draws on.
pub(super) fn screen() -> Option<Descriptor<'static>> {
    [Descriptor::STDOUT, Descriptor::STDERR].into_iter().find(|stream| stream.is_terminal())
}

fn open_terminal(screen: Descriptor<'_>) -> io::Result<Terminal> {
    // This is the keyboard that crossterm chooses.
    let keyboard = if Descriptor::STDIN.is_terminal() {
        Descriptor::STDIN.as_fd().try_clone_to_owned()?.into()
    } else {
        File::options().read(true).write(true).open("/dev/tty")?
    };
    Terminal::new(Setup {
        keyboard,
        screen: screen.as_fd().try_clone_to_owned()?.into(),
        resume_sequence: ENTER_ALTERNATE_SCREEN.to_owned(),
        restore_sequence: LEAVE_ALTERNATE_SCREEN,
    })
}

fn drive(debugger: &mut Debugger<'_>, terminal: &Terminal) -> io::Result<()> {
    terminal.take_keys()?;
    // crossterm never returns from a read during which the terminal hangs up.
    process::end_soon_after_hang_up(terminal.keyboard())?;
    let mut screen = Screen::new(terminal)?;
    let mut is_stale = true;
    loop {
        if terminal.was_resumed() || screen.area != area_of(terminal) {
            // The terminal is alive, so the old canvas can be dropped.
            drop(ManuallyDrop::into_inner(std::mem::replace(&mut screen, Screen::new(terminal)?).canvas));
            is_stale = true;
        }
        if is_stale {
            screen.draw(debugger)?;
        }
        let next_advance = debugger.time_to_next_advance();
        is_stale = true;
        match next_event(terminal.keyboard(), next_advance.unwrap_or(SIZE_POLL_PERIOD))? {
            Some(Event::Key(key)) if key.kind != KeyEventKind::Release => {
                if debugger.key(key) == Reaction::Quit {
                    return Ok(());
                }
            }
            None if next_advance.is_some() => debugger.advance(),
            _ => is_stale = false,
        }
    }
}

/// Waits outside crossterm, which neither returns at a signal nor notices that the terminal has hung up.
fn next_event(keyboard: Descriptor<'_>, timeout: Duration) -> io::Result<Option<Event>> {
    // Events may be queued in crossterm, so it is asked before any waiting.
    for timeout in [Duration::ZERO, timeout] {
        if keyboard.poll_input(timeout) == Readiness::Closed {
            return Err(io::ErrorKind::NotConnected.into());
        }
        if event::poll(Duration::ZERO)? {
            return event::read().map(Some);
        }
    }
    Ok(None)
}

/// crossterm would give the size of the controlling terminal, which need not be the screen.
fn area_of(terminal: &Terminal) -> Rect {
    let (columns, rows) = terminal.screen_size().unwrap_or((80, 24));
    Rect::new(0, 0, columns, rows)
}

/// The alternate screen at one size, with what has been drawn on it.
struct Screen {
    area: Rect,
    /// Its own drop would show the cursor, and panic if the terminal is gone and it cannot say so.
    canvas: ManuallyDrop<ratatui::Terminal<CrosstermBackend<BufWriter<Descriptor<'static>>>>>,
}

impl Screen {
    fn new(terminal: &Terminal) -> io::Result<Self> {
        const CLEAR: &str = "\x1b[2J";
        write!(terminal.screen(), "{ENTER_ALTERNATE_SCREEN}{CLEAR}")?;
        let (area, backend) = (area_of(terminal), CrosstermBackend::new(BufWriter::new(terminal.screen())));
        let canvas =
            ratatui::Terminal::with_options(backend, TerminalOptions { viewport: Viewport::Fixed(area) })?;
        Ok(Self { area, canvas: ManuallyDrop::new(canvas) })
    }

    fn draw(&mut self, debugger: &mut Debugger<'_>) -> io::Result<()> {
        self.canvas.draw(|frame| {
            debugger.draw(frame);
            // Under `NO_COLOR`, crossterm turns each change of colour into a reset of bold and reverse too.
            if !console::wants_colour() {
                frame.buffer_mut().set_style(self.area, Style::new().fg(Color::Reset));
            }
        })?;
        Ok(())
    }
}

/// A file or pipe whose reads fail instead of waiting. Setting `O_NONBLOCK` would affect all who share it.
struct NonBlocking<'a>(Descriptor<'a>);

impl Read for NonBlocking<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.0.poll_input(Duration::ZERO) {
            Readiness::Ready | Readiness::Closed => self.0.read(buffer),
            Readiness::NotYet => Err(io::ErrorKind::WouldBlock.into()),
        }
    }
}
