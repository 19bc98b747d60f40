//! Times whole processes in turn, reads their peak memory, and checks that they print the same.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{Command, ExitStatus};
use std::time::Instant;

use crate::Result;
use crate::runner::{self, Launch, Runner, Tools};
use crate::suite::{Files, Kind, PascalKind, Workload};

/// A program that has taken this long in all is not run again.
const MOST_SECONDS: f64 = 10.0;
/// Runs of a few milliseconds are noisy and cheap, so there are this many times more of them.
const SHORT_RUN_FACTOR: u32 = 10;

/// How one runner did on one workload: medians over its runs.
#[derive(Clone, Copy)]
pub struct Figures {
    pub seconds: f64,
    pub peak_bytes: f64,
    /// The size of the source or object file that it ran, or of the object file that it built.
    pub file_bytes: f64,
}

pub struct Measured {
    pub name: String,
    pub kind: Kind,
    pub figures: BTreeMap<Runner, Figures>,
}

impl Measured {
    pub fn seconds(&self, runner: Runner) -> Option<f64> {
        Some(self.figures.get(&runner)?.seconds)
    }

    /// `runner`'s time as a multiple of `base`'s.
    pub fn ratio(&self, runner: Runner, base: Runner) -> Option<f64> {
        Some(self.seconds(runner)? / self.seconds(base)?)
    }

    /// The size of `runner`'s file as a multiple of `base`'s.
    pub fn size_ratio(&self, runner: Runner, base: Runner) -> Option<f64> {
        Some(self.figures.get(&runner)?.file_bytes / self.figures.get(&base)?.file_bytes)
    }

    pub fn fastest_peer(&self) -> Option<Runner> {
        let peers = self.figures.iter().filter(|(runner, _)| runner.is_peer());
        peers.min_by(|(_, a), (_, b)| a.seconds.total_cmp(&b.seconds)).map(|(runner, _)| *runner)
    }
}

struct Entrant {
    runner: Runner,
    launch: Launch,
    seconds: Vec<f64>,
    peak_bytes: Vec<f64>,
}

pub fn workload(workload: &Workload, folder: &Path, tools: &Tools, runs: u32) -> Result<Measured> {
    let files = workload.write(folder)?;
    let mut entrants = Vec::new();
    for &runner in workload.kind.runners() {
        if let Some(mut launch) = tools.prepare(runner, workload.kind, &files)? {
            start_by_forking(&mut launch.command);
            entrants.push(Entrant { runner, launch, seconds: Vec::new(), peak_bytes: Vec::new() });
        }
    }

    let short =
        matches!(workload.kind, Kind::Startup | Kind::Pascal(PascalKind::Short) | Kind::Loop(..=1_000_000));
    let mut first_output = None;
    for _ in 0..if short { runs.saturating_mul(SHORT_RUN_FACTOR) } else { runs } {
        for entrant in
            entrants.iter_mut().filter(|entrant| entrant.seconds.iter().sum::<f64>() < MOST_SECONDS)
        {
            let output = entrant.run(&files)?;
            let (first, expected) = *first_output.get_or_insert((entrant.runner, output));
            if output != expected {
                let (one, other) = (first.label(), entrant.runner.label());
                return Err(
                    format!("{one} and {other} print different output; `--keep` keeps the files").into()
                );
            }
        }
    }

    let mut figures = BTreeMap::new();
    for Entrant { runner, launch, seconds, peak_bytes } in entrants {
        let file_bytes = fs::metadata(launch.file)?.len() as f64;
        figures
            .insert(runner, Figures { seconds: median(seconds), peak_bytes: median(peak_bytes), file_bytes });
    }
    Ok(Measured { name: workload.name.clone(), kind: workload.kind, figures })
}

impl Entrant {
    /// Runs the program once, and gives the checksum of its output.
    fn run(&mut self, files: &Files) -> Result<u32> {
        let command = &mut self.launch.command;
        let output = files.named("out");
        command.stdin(File::open(files.named("in"))?).stdout(File::create(&output)?);
        let start = Instant::now();
        let (status, peak_bytes) = run_to_end(command)?;
        self.seconds.push(start.elapsed().as_secs_f64());
        self.peak_bytes.push(peak_bytes);
        if !status.success() {
            return Err(format!("{}: {status}", runner::describe(command)).into());
        }
        Ok(checksum(&output)?)
    }
}

/// A child's peak memory starts from what it held before `exec`. After `posix_spawn` that is this process's
/// own peak. After `fork` it is only our private pages, which stay few since every file is streamed.
fn start_by_forking(command: &mut Command) {
    // SAFETY: the hook does nothing, so it is safe between `fork` and `exec`. Having one forces the `fork`.
    unsafe { command.pre_exec(|| Ok(())) };
}

/// Gives the exit status and the peak resident memory in bytes.
fn run_to_end(command: &mut Command) -> io::Result<(ExitStatus, f64)> {
    let child = command.spawn()?.id() as libc::pid_t;
    let mut status = 0;
    // SAFETY: `rusage` is a struct of integers, for which zero is a valid value.
    let mut usage: libc::rusage = unsafe { std::mem::zeroed() };
    // SAFETY: both pointers are to live locals, and nothing else waits for this child.
    if unsafe { libc::wait4(child, &mut status, 0, &mut usage) } < 0 {
        return Err(io::Error::last_os_error());
    }
    let unit = if cfg!(target_os = "macos") { 1.0 } else { 1024.0 };
    Ok((ExitStatus::from_raw(status), usage.ru_maxrss as f64 * unit))
}

fn checksum(path: &Path) -> io::Result<u32> {
    let mut reader = BufReader::new(File::open(path)?);
    let mut hasher = crc32fast::Hasher::new();
    loop {
        let bytes = reader.fill_buf()?;
        if bytes.is_empty() {
            return Ok(hasher.finalize());
        }
        hasher.update(bytes);
        let length = bytes.len();
        reader.consume(length);
    }
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[(values.len() - 1) / 2].midpoint(values[values.len() / 2])
}

/// The geometric mean of `runner`'s times as multiples of `base`'s, over the kernels of a kind that both ran.
pub fn kernel_mean(results: &[Measured], kind: Kind, runner: Runner, base: Runner) -> Option<f64> {
    let kernels = results.iter().filter(|result| result.kind == kind);
    let logarithms: Vec<_> = kernels.filter_map(|result| result.ratio(runner, base)).map(f64::ln).collect();
    if logarithms.is_empty() {
        return None;
    }
    Some((logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp())
}
