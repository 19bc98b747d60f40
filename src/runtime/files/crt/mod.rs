//! The routines of the `crt` unit. They draw only on a terminal, and without a keyboard keys are bytes of the input.

mod keys;
mod screen;

use std::collections::VecDeque;
use std::mem;
use std::time::Duration;

use super::failure::Failure;
use super::read_text::CTRL_Z;
use super::{NO_FILE, World, encoding, once};
use crate::pcode::routines::files::INPUT;
use crate::runtime::host::{Keyboard, ScreenSize};
use crate::runtime::{Problem, RunError, Runtime};
use screen::{NORMAL_COLOURS, Screen, Window};

const TIME_FOR_REST_OF_SEQUENCE: Duration = Duration::from_millis(25);
const TIME_FOR_CURSOR_REPORT: Duration = Duration::from_millis(500);

const BRIGHT: u8 = 0x08;
const BLINKING: u8 = 0x80;

pub(super) struct Crt {
    screen: Option<Box<Screen>>,
    /// Pascal's `TextAttr`.
    colours: u8,
    /// The codes of the keys that have been pressed and not read.
    keys: VecDeque<u8>,
    /// Whether `readkey` has met the end of the input since `keypressed` was last called.
    has_met_end: bool,
}

impl Default for Crt {
    fn default() -> Self {
        Self { screen: None, colours: NORMAL_COLOURS, keys: VecDeque::new(), has_met_end: false }
    }
}

impl Crt {
    #[inline(always)]
    pub fn draws(&self) -> bool {
        self.screen.is_some()
    }
}

impl World {
    pub(super) fn start_crt(&mut self, runtime: &Runtime<'_>) {
        self.crt.screen = runtime.host.claim_screen().map(|size| Box::new(Screen::new(size)));
        if self.crt.draws() && runtime.host.has_typed_input() {
            self.input.typed = Some(Vec::new());
        }
    }

    pub(super) fn draw(
        &mut self,
        runtime: &Runtime<'_>,
        draw: impl FnOnce(&mut Screen),
    ) -> Result<(), Problem> {
        let Some(screen) = &mut self.crt.screen else { return Ok(()) };
        if let Some(typed) = &mut self.input.typed {
            screen.follow_echo(&mem::take(typed));
        }
        draw(screen);
        runtime.console.write_bytes(&mem::take(&mut screen.sequences))
    }

    /// Takes the keys that come within `timeout`. It gives what [`Keyboard::read_keys`] does.
    fn take_keys(
        &mut self,
        keyboard: &dyn Keyboard,
        timeout: Option<Duration>,
    ) -> Result<Option<usize>, Problem> {
        let read = |buffer: &mut [u8], timeout| {
            Problem::guard(RunError::Input, || keyboard.read_keys(buffer, timeout))
        };
        let mut buffer = [0; 256];
        let Some(mut count) = read(&mut buffer, timeout)? else { return Ok(None) };
        while keys::may_go_on(&buffer[..count])
            && let Some(more @ 1..) = read(&mut buffer[count..], Some(TIME_FOR_REST_OF_SEQUENCE))?
        {
            count += more;
        }
        let typed = &buffer[..count];
        let typed = if self.input.converts { encoding::to_windows_1252(typed) } else { typed.to_vec() };
        if let (Some((column, row)), Some(screen)) =
            (keys::decode(&typed, &mut self.crt.keys), &mut self.crt.screen)
        {
            screen.note_cursor(column, row);
            screen.knows_cursor = true;
        }
        Ok(Some(count))
    }

    /// The cursor's column and row. Before the program has placed it, the terminal is asked.
    fn cursor(&mut self, runtime: &Runtime<'_>) -> Result<(usize, usize), Problem> {
        self.draw(runtime, |_| {})?;
        let is_unknown = |world: &Self| world.crt.screen.as_ref().is_some_and(|screen| !screen.knows_cursor);
        if is_unknown(self)
            && let Some(keyboard) = runtime.host.keyboard()
        {
            Problem::guard(RunError::Input, || keyboard.take_keys())?;
            runtime.console.write_bytes(b"\x1b[6n")?;
            runtime.console.flush()?;
            while is_unknown(self)
                && matches!(self.take_keys(keyboard, Some(TIME_FOR_CURSOR_REPORT))?, Some(1..))
            {}
        }
        let Some(screen) = &mut self.crt.screen else { return Ok((1, 1)) };
        screen.knows_cursor = true;
        Ok(screen.cursor())
    }

    /// The next byte of the input, which stands for a key where there is no keyboard.
    fn next_byte(&mut self, runtime: &Runtime<'_>) -> Result<Option<u8>, Problem> {
        self.input.peek(runtime, 0).map_err(|failure: Failure| match failure.into_file_problem() {
            Ok(problem) => unreachable!("the input is no file, yet: {problem:?}"),
            Err(problem) => problem,
        })
    }
}

fn draw(runtime: &Runtime<'_>, draw: impl FnOnce(&mut Screen)) -> Result<(), Problem> {
    once(runtime, NO_FILE, |world| world.draw(runtime, draw).map(|()| 0)).map(drop)
}

pub fn clear_screen(runtime: &Runtime<'_>) -> Result<(), Problem> {
    draw(runtime, Screen::clear)
}

pub fn clear_line_end(runtime: &Runtime<'_>) -> Result<(), Problem> {
    draw(runtime, Screen::clear_line_end)
}

pub fn insert_line(runtime: &Runtime<'_>) -> Result<(), Problem> {
    draw(runtime, Screen::insert_line)
}

pub fn delete_line(runtime: &Runtime<'_>) -> Result<(), Problem> {
    draw(runtime, Screen::delete_line)
}

pub fn move_cursor(runtime: &Runtime<'_>, column: i64, row: i64) -> Result<(), Problem> {
    draw(runtime, |screen| screen.move_cursor(column, row))
}

pub fn cursor_column(runtime: &Runtime<'_>) -> Result<i64, Problem> {
    once(runtime, NO_FILE, |world| Ok(world.cursor(runtime)?.0 as i64))
}

pub fn cursor_row(runtime: &Runtime<'_>) -> Result<i64, Problem> {
    once(runtime, NO_FILE, |world| Ok(world.cursor(runtime)?.1 as i64))
}

pub fn show_cursor(runtime: &Runtime<'_>, is_shown: i64) -> Result<(), Problem> {
    draw(runtime, |screen| screen.show_cursor(is_shown != 0))
}

pub fn set_window(
    runtime: &Runtime<'_>,
    left: i64,
    top: i64,
    right: i64,
    bottom: i64,
) -> Result<(), Problem> {
    draw(runtime, |screen| screen.set_window([left, top, right, bottom]))
}

pub fn screen_measure(runtime: &Runtime<'_>, which: i64) -> Result<i64, Problem> {
    once(runtime, NO_FILE, |world| {
        let usual = Window::filling(ScreenSize::USUAL);
        let (window, whole) =
            world.crt.screen.as_ref().map_or((usual, usual), |screen| (screen.window, screen.whole));
        let edges = [window.left, window.top, window.right, window.bottom, whole.right, whole.bottom];
        Ok(usize::try_from(which).ok().and_then(|which| edges.get(which)).map_or(0, |&edge| edge as i64 + 1))
    })
}

pub fn colours(runtime: &Runtime<'_>) -> Result<i64, Problem> {
    once(runtime, NO_FILE, |world| Ok(world.crt.colours.into()))
}

fn change_colours(runtime: &Runtime<'_>, change: impl FnOnce(u8) -> u8) -> Result<(), Problem> {
    let changed = once(runtime, NO_FILE, |world| {
        let colours = change(world.crt.colours);
        world.crt.colours = colours;
        world.draw(runtime, |screen| screen.set_colours(colours)).map(|()| 0)
    });
    changed.map(drop)
}

pub fn set_colours(runtime: &Runtime<'_>, colours: i64) -> Result<(), Problem> {
    change_colours(runtime, |_| colours as u8)
}

/// Any colour from 16 on blinks.
pub fn set_foreground(runtime: &Runtime<'_>, colour: i64) -> Result<(), Problem> {
    let letters = colour as u8 & 0x0f | if colour as u8 > 0x0f { BLINKING } else { 0 };
    change_colours(runtime, |old| old & 0x70 | letters)
}

pub fn set_background(runtime: &Runtime<'_>, colour: i64) -> Result<(), Problem> {
    change_colours(runtime, |old| old & (BLINKING | 0x0f) | (colour as u8 & 7) << 4)
}

pub fn set_brightness(runtime: &Runtime<'_>, is_bright: i64) -> Result<(), Problem> {
    change_colours(runtime, |old| if is_bright == 0 { old & !BRIGHT } else { old | BRIGHT })
}

pub fn read_key(runtime: &Runtime<'_>) -> Result<i64, Problem> {
    once(runtime, INPUT, |world| {
        let key = if let Some(keyboard) = runtime.host.keyboard() {
            runtime.console.flush()?;
            while world.crt.keys.is_empty() && world.take_keys(keyboard, None)? != Some(0) {}
            world.crt.keys.pop_front()
        } else {
            world.next_byte(runtime)?.inspect(|_| world.input.pass(1))
        };
        world.crt.has_met_end = key.is_none();
        Ok(key.unwrap_or(CTRL_Z).into())
    })
}

/// At the end of the input it is true, but for once after each `readkey`. So a loop that waits for a key ends, and so
/// does one that drains the keys.
pub fn is_key_pressed(runtime: &Runtime<'_>) -> Result<i64, Problem> {
    once(runtime, INPUT, |world| {
        let mut is_waiting = false;
        if let Some(keyboard) = runtime.host.keyboard()
            && world.crt.keys.is_empty()
        {
            runtime.console.flush()?;
            let is_gone = world.take_keys(keyboard, Some(Duration::ZERO))? == Some(0);
            is_waiting = world.crt.keys.is_empty() && !is_gone;
        }
        Ok((!mem::take(&mut world.crt.has_met_end) && !is_waiting).into())
    })
}

pub fn delay(runtime: &Runtime<'_>, milliseconds: i64) -> Result<(), Problem> {
    let waited = once(runtime, NO_FILE, |world| {
        if world.crt.draws() {
            world.surroundings.sleep(runtime, milliseconds)?;
        }
        Ok(0)
    });
    waited.map(drop)
}
