//! The routines for names in folders, the program's arguments and exit code, and the clock.

use std::cell::Cell;
use std::hash::{BuildHasher, RandomState};
use std::thread;
use std::time::{Duration, Instant, SystemTime};

use super::folders::{EntryKind, Folders};
use super::{NO_FILE, change, once};
use crate::runtime::{Environment, Problem, Runtime, strings};

const MILLISECONDS_IN_A_DAY: f64 = 86_400_000.0;
/// 1 January 1970, in days since 30 December 1899.
const UNIX_EPOCH_DAY: f64 = 25_569.0;
/// Where a fixed clock starts: noon on 1 January 2000, in milliseconds since 1970.
const FIXED_START: i64 = 946_728_000_000;

pub(super) struct Surroundings {
    /// The program's name, and then its arguments.
    arguments: Vec<Vec<u8>>,
    seed: Option<u32>,
    /// The time of a clock that moves only when it is used, in milliseconds since 1970.
    fixed_clock: Option<i64>,
    /// When the program first asked for ticks.
    first_tick: Option<Instant>,
    pub exit_code: i64,
}

impl Surroundings {
    pub fn new(environment: &Environment) -> Self {
        let words = [&environment.program_name].into_iter().chain(&environment.arguments);
        Self {
            arguments: words.map(|word| word.as_encoded_bytes().to_vec()).collect(),
            seed: environment.seed,
            fixed_clock: if environment.has_fixed_clock { Some(FIXED_START) } else { None },
            first_tick: None,
            exit_code: 0,
        }
    }

    pub fn argument(&self, number: i64) -> Option<&[u8]> {
        self.arguments.get(usize::try_from(number).ok()?).map(Vec::as_slice)
    }

    /// Moves the fixed clock on, if there is one, and gives its time.
    fn advance_fixed_clock(&mut self, milliseconds: i64) -> Option<i64> {
        let time = self.fixed_clock.as_mut()?;
        *time = time.saturating_add(milliseconds);
        Some(*time)
    }

    /// Waits, with the output shown, but not past the run's limits.
    pub fn sleep(&mut self, runtime: &Runtime<'_>, milliseconds: i64) -> Result<(), Problem> {
        const BETWEEN_LOOKS: Duration = Duration::from_millis(10);
        if self.advance_fixed_clock(milliseconds.max(0)).is_some() {
            return Ok(());
        }
        runtime.console.flush()?;
        let (start, length) = (Instant::now(), Duration::from_millis(milliseconds.max(0).cast_unsigned()));
        while let Some(left) = length.checked_sub(start.elapsed()) {
            if let Some(cause) = runtime.limits.interruption() {
                return Err(Problem::Fault(cause));
            }
            thread::sleep(left.min(BETWEEN_LOOKS));
        }
        Ok(())
    }
}

fn milliseconds_since_1970() -> i64 {
    SystemTime::UNIX_EPOCH.elapsed().map_or(0, |time| time.as_millis() as i64)
}

/// How many milliseconds the local time is ahead of UTC at a moment.
#[cfg(unix)]
fn zone_offset(milliseconds_since_1970: i64) -> i64 {
    let time = (milliseconds_since_1970 / 1000) as _;
    // SAFETY: zero bytes are a valid `tm`, and both pointers are those of live values.
    let local = unsafe {
        let mut local: libc::tm = std::mem::zeroed();
        libc::localtime_r(&raw const time, &raw mut local);
        local
    };
    1000 * local.tm_gmtoff as i64
}

#[cfg(not(unix))]
fn zone_offset(_: i64) -> i64 {
    0
}

fn ask_folders(runtime: &Runtime<'_>, ask: impl FnOnce(&mut Folders) -> bool) -> Result<i64, Problem> {
    once(runtime, NO_FILE, |world| Ok(ask(&mut world.folders).into()))
}

pub fn file_exists(runtime: &Runtime<'_>, name: &[u8]) -> Result<i64, Problem> {
    ask_folders(runtime, |folders| folders.kind_of(name) == Some(EntryKind::File))
}

pub fn folder_exists(runtime: &Runtime<'_>, name: &[u8]) -> Result<i64, Problem> {
    ask_folders(runtime, |folders| folders.kind_of(name) == Some(EntryKind::Folder))
}

pub fn delete_path(runtime: &Runtime<'_>, name: &[u8]) -> Result<i64, Problem> {
    ask_folders(runtime, |folders| folders.remove(name, EntryKind::File).is_ok())
}

pub fn rename_path(runtime: &Runtime<'_>, name: &[u8], new_name: &[u8]) -> Result<i64, Problem> {
    ask_folders(runtime, |folders| folders.rename(name, new_name).is_ok())
}

pub fn create_folder(runtime: &Runtime<'_>, name: &[u8]) -> Result<i64, Problem> {
    ask_folders(runtime, |folders| folders.create_folder(name).is_ok())
}

pub fn remove_folder(runtime: &Runtime<'_>, name: &[u8]) -> Result<i64, Problem> {
    ask_folders(runtime, |folders| folders.remove(name, EntryKind::Folder).is_ok())
}

pub fn argument_count(runtime: &Runtime<'_>) -> Result<i64, Problem> {
    Ok(runtime.files.world.borrow().surroundings.arguments.len() as i64 - 1)
}

pub fn argument_text(runtime: &Runtime<'_>, string: &[Cell<u64>], number: i64) -> Result<(), Problem> {
    let world = runtime.files.world.borrow();
    strings::assign_long(runtime, &string[0], world.surroundings.argument(number).unwrap_or_default())
}

pub fn exit_code(runtime: &Runtime<'_>) -> Result<i64, Problem> {
    once(runtime, NO_FILE, |world| Ok(world.surroundings.exit_code))
}

pub fn set_exit_code(runtime: &Runtime<'_>, code: i64) -> Result<(), Problem> {
    change(runtime, |world| world.surroundings.exit_code = code)
}

pub fn clock_now(runtime: &Runtime<'_>) -> Result<f64, Problem> {
    let local_time = once(runtime, NO_FILE, |world| {
        Ok(world.surroundings.advance_fixed_clock(1).unwrap_or_else(|| {
            let time = milliseconds_since_1970();
            time + zone_offset(time)
        }))
    })?;
    Ok(UNIX_EPOCH_DAY + local_time as f64 / MILLISECONDS_IN_A_DAY)
}

pub fn clock_ticks(runtime: &Runtime<'_>) -> Result<i64, Problem> {
    /// Programs keep ticks in 32 bits, as Free Pascal's count since the system's start lets them.
    const FIRST: i64 = 1_000_000;
    once(runtime, NO_FILE, |world| {
        let surroundings = &mut world.surroundings;
        Ok(FIRST
            + match surroundings.advance_fixed_clock(1) {
                Some(time) => time - FIXED_START,
                None => surroundings.first_tick.get_or_insert_with(Instant::now).elapsed().as_millis() as i64,
            })
    })
}

pub fn clock_sleep(runtime: &Runtime<'_>, milliseconds: i64) -> Result<(), Problem> {
    once(runtime, NO_FILE, |world| world.surroundings.sleep(runtime, milliseconds).map(|()| 0)).map(drop)
}

/// Free Pascal takes the time in seconds, so a program that calls `randomize` before each `random` repeats itself.
/// Here each call gives another seed, unless the caller has fixed it.
pub fn choose_seed(runtime: &Runtime<'_>) -> Result<i64, Problem> {
    once(runtime, NO_FILE, |world| {
        Ok(world.surroundings.seed.unwrap_or_else(|| RandomState::new().hash_one(()) as u32).into())
    })
}
