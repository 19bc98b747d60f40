//! A command that a test watches and disturbs while it runs.

use std::fs;
use std::io::{self, PipeReader, PipeWriter, Read, Write};
use std::os::fd::AsRawFd;
use std::process::{Child, Command, ExitStatus};
use std::thread::sleep;
use std::time::{Duration, Instant};

/// Only a test that has failed waits this long.
pub const TIMEOUT: Duration = Duration::from_secs(60);

#[track_caller]
pub fn wait_until(what: &str, mut holds: impl FnMut() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(start.elapsed() < TIMEOUT, "it never happened that {what}");
        sleep(Duration::from_millis(5));
    }
}

pub fn send(process: u32, signal: i32) {
    // SAFETY: the call takes no pointer.
    assert_eq!(unsafe { libc::kill(process as i32, signal) }, 0);
}

/// A pipe whose writing end has this mode.
pub fn output_pipe(is_blocking: bool) -> (PipeReader, PipeWriter) {
    let (reader, writer) = io::pipe().unwrap();
    if !is_blocking {
        make_non_blocking(&writer);
    }
    (reader, writer)
}

pub fn make_non_blocking(end: &impl AsRawFd) {
    // SAFETY: the descriptor is open.
    assert_eq!(unsafe { libc::fcntl(end.as_raw_fd(), libc::F_SETFL, libc::O_NONBLOCK) }, 0);
}

pub fn read_all(mut reader: impl Read) -> String {
    let mut bytes = Vec::new();
    reader.read_to_end(&mut bytes).unwrap();
    String::from_utf8_lossy(&bytes).into_owned()
}

/// The fields of `/proc/PID/stat` from the state on, which are none once the process is gone.
pub fn statistics(process: u32) -> Vec<String> {
    let line = fs::read_to_string(format!("/proc/{process}/stat")).unwrap_or_default();
    line.rsplit(')').next().unwrap().split_whitespace().map(str::to_owned).collect()
}

/// Waits until a process has computed for some hundredths of a second more.
pub fn let_compute(process: u32) {
    let ticks = || statistics(process)[11..13].iter().map(|field| field.parse::<u64>().unwrap()).sum::<u64>();
    let start = ticks();
    wait_until("it computes", || ticks() >= start + 5);
}

/// The process, which is killed if the test fails.
pub struct Running(pub Child);

impl Running {
    /// Takes the command, so that the ends of pipes that it holds are closed.
    pub fn start(mut command: Command, prepare: impl FnOnce(&mut Command) -> &mut Command) -> Self {
        Self(prepare(&mut command).spawn().unwrap())
    }

    pub fn gets(&mut self, signal: i32) -> &mut Self {
        send(self.0.id(), signal);
        self
    }

    pub fn is_given(&mut self, input: &str) -> &mut Self {
        self.0.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        self
    }

    pub fn computes(&mut self) -> &mut Self {
        let_compute(self.0.id());
        self
    }

    /// Waits until it has slept for a while, as it does on a full or empty pipe, or has ended.
    pub fn blocks(&mut self) -> &mut Self {
        let mut asleep = 0;
        wait_until("it blocks", || {
            asleep = if matches!(statistics(self.0.id())[0].as_str(), "S" | "Z") { asleep + 1 } else { 0 };
            asleep > 10
        });
        self
    }

    #[track_caller]
    pub fn ends(&mut self) -> ExitStatus {
        wait_until("it ends", || self.0.try_wait().unwrap().is_some());
        self.0.wait().unwrap()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}
