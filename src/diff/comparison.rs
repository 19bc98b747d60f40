//! Chooses the runs to compare, the time that each may take, and the smaller programs to try.

use std::io;
use std::process::Command;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use super::Setting;
use super::oracle::count_steps;
use super::origin::Origin;
use super::pool::Pool;
use super::protocol::Job;
use super::record::RunRecord;
use super::report::Disagreement;
use super::search::find_first;
use super::shrink::shrink;
use crate::generate::{Random, Recipe};
use crate::{Language, Program};

/// Plenty for a random program, and little enough that those which exhaust it do so quickly.
pub(super) const RANDOM_MEMORY: u64 = 8 << 20;
/// How long a disagreement is shrunk. An unoptimised build needs ten times as long to get as far.
const SHRINKING_TIME: Duration = Duration::from_secs(if cfg!(debug_assertions) { 600 } else { 60 });
/// The time limit while shrinking, where each variant that still hangs uses all of its time.
const SHRINKING_TIME_LIMIT: Duration = Duration::from_millis(100);

/// A program to compare the engines on.
#[derive(Clone, Copy)]
pub(crate) struct Subject<'a> {
    /// What a report calls it.
    pub name: &'a str,
    pub program: &'a Program,
    /// Without it the program cannot be shrunk.
    pub source: Option<&'a Origin>,
    pub input: &'a [u8],
    /// As in [`crate::RunOptions::memory`].
    pub memory: u64,
}

#[derive(Debug)]
pub(crate) enum Conclusion {
    /// The programs that ran out of time on the reference were compared only as far as they got.
    Agreement {
        out_of_time: u64,
    },
    Disagreement(Box<Disagreement>),
}

/// Compares engines in worker processes. Its methods fail only if none can be started.
pub(crate) struct EngineComparison {
    pool: Pool,
    time_limit: Duration,
}

/// Two runs of one program that do not agree.
pub(super) struct Mismatch {
    pub suspect: String,
    pub expected: RunRecord,
    pub found: RunRecord,
}

/// A subject in the form that workers take.
struct Runner<'a> {
    pool: &'a Pool,
    subject: Subject<'a>,
    object: Vec<u8>,
}

impl EngineComparison {
    pub const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(10);

    /// `worker_command` makes a command that calls [`super::serve`]. `time_limit` is the processor time that the
    /// reference may take for one program.
    pub fn new(worker_command: impl Fn() -> Command + Sync + 'static, time_limit: Duration) -> Self {
        Self { pool: Pool::new(worker_command), time_limit }
    }

    /// Runs one program under every engine setting, on all cores.
    pub fn of_program(&self, subject: Subject<'_>) -> io::Result<Conclusion> {
        self.of_program_with(subject, |expected| {
            // Each setting would use up the whole limit, so one of each engine has to do.
            if expected.is_out_of_time() {
                return names(Setting::sample(&mut Random::new(0)));
            }
            names(Setting::all_for(subject.program))
        })
    }

    pub(super) fn of_program_with(
        &self,
        subject: Subject<'_>,
        suspects: impl FnOnce(&RunRecord) -> Vec<String>,
    ) -> io::Result<Conclusion> {
        let runner = self.runner(subject);
        let expected = runner.run_reference(self.time_limit)?;
        let suspects = suspects(&expected);
        let differing = find_first(suspects.len() as u64, |index| {
            let suspect = &suspects[index as usize];
            runner
                .run_suspect(suspect, &expected, self.time_limit)
                .map(|found| Some((suspect.clone(), found?)))
                .transpose()
        });
        match differing.transpose()? {
            Some((suspect, found)) => self.report(subject, Mismatch { suspect, expected, found }),
            None => Ok(Conclusion::Agreement { out_of_time: expected.is_out_of_time().into() }),
        }
    }

    /// Runs `count` random programs in one language or in any, those of the seeds from `first_seed` on, on all cores. It
    /// stops at a disagreement, and gives that of the first seed with one. `progress` is called after each program.
    pub fn of_random(
        &self,
        language: Option<Language>,
        first_seed: u64,
        count: u64,
        progress: impl Fn() + Sync,
    ) -> io::Result<Conclusion> {
        self.of_random_with(
            |seed| Recipe::sample_in(language, seed),
            first_seed,
            count,
            |seed| names(Setting::sample(&mut Random::new(seed))),
            progress,
        )
    }

    pub(super) fn of_random_with(
        &self,
        recipe: impl Fn(u64) -> Recipe + Sync,
        first_seed: u64,
        count: u64,
        suspects: impl Fn(u64) -> Vec<String> + Sync,
        progress: impl Fn() + Sync,
    ) -> io::Result<Conclusion> {
        let out_of_time = AtomicU64::new(0);
        let compare = |seed| -> io::Result<_> {
            let random = RandomProgram::new(seed, &recipe(seed));
            let runner = self.runner(random.subject());
            let expected = runner.run_reference(self.time_limit)?;
            out_of_time.fetch_add(expected.is_out_of_time().into(), Ordering::Relaxed);
            for suspect in suspects(seed) {
                if let Some(found) = runner.run_suspect(&suspect, &expected, self.time_limit)? {
                    return Ok(Some((random, Mismatch { suspect, expected, found })));
                }
            }
            progress();
            Ok(None)
        };
        match find_first(count, |index| compare(first_seed.wrapping_add(index)).transpose()).transpose()? {
            Some((random, mismatch)) => self.report(random.subject(), mismatch),
            None => Ok(Conclusion::Agreement { out_of_time: out_of_time.into_inner() }),
        }
    }

    fn runner<'a>(&'a self, subject: Subject<'a>) -> Runner<'a> {
        Runner { pool: &self.pool, subject, object: subject.program.to_bytes() }
    }

    /// Reports the smallest variant found that the suspect still runs differently from the reference.
    fn report(&self, subject: Subject<'_>, mismatch: Mismatch) -> io::Result<Conclusion> {
        let (extension, program, mismatch) = match subject.source {
            None => ("pcode", subject.program.to_bytes(), mismatch),
            Some(origin) => {
                let smaller = self.shrunk(subject, origin, &mismatch)?;
                let (text, mismatch) = smaller.unwrap_or_else(|| (origin.text.clone(), mismatch));
                (origin.language.extension(), text.into_bytes(), mismatch)
            }
        };
        let disagreement = Disagreement::new(subject, self.time_limit, mismatch, extension, program);
        Ok(Conclusion::Disagreement(Box::new(disagreement)))
    }

    fn shrunk(
        &self,
        subject: Subject<'_>,
        origin: &Origin,
        original: &Mismatch,
    ) -> io::Result<Option<(String, Mismatch)>> {
        const MOST_STEPS: u64 = 100_000_000;
        let deadline = Instant::now() + SHRINKING_TIME;
        let steps =
            |program: &Program, limit| count_steps(program, subject.memory, subject.input, limit, drop);
        let original_steps =
            if original.expected.has_ended() { steps(subject.program, MOST_STEPS) } else { None };
        let mut variants = Vec::new();
        shrink(&origin.text, origin.language, deadline, |candidate| {
            let Some(program) = origin.translate(candidate) else { return false };
            // Taking a statement away can make a loop endless. Counting steps finds that sooner than a timer.
            let reference_limit = match original_steps {
                Some(count) if steps(&program, 2 * count + 1_000).is_none() => return false,
                Some(_) => self.time_limit,
                None if original.expected.has_ended() => SHRINKING_TIME_LIMIT + 2 * original.expected.time,
                None => SHRINKING_TIME_LIMIT,
            };
            let runner = self.runner(Subject { program: &program, ..subject });
            // A variant that is merely slow must not take the place of one that is wrong.
            let hangs = |mismatch: &Mismatch| mismatch.found.is_out_of_time();
            let retried = runner.retry(&original.suspect, reference_limit, SHRINKING_TIME_LIMIT);
            let still_shows = matches!(retried, Ok(Some(smaller)) if hangs(&smaller) == hangs(original));
            if still_shows {
                variants.push((candidate.to_owned(), program));
            }
            still_shows
        });
        // The report is of the smallest variant that still shows it with the full limit, as a repetition has.
        for (text, program) in variants.into_iter().rev() {
            let runner = self.runner(Subject { program: &program, ..subject });
            if let Some(mismatch) = runner.retry(&original.suspect, self.time_limit, self.time_limit)? {
                return Ok(Some((text, mismatch)));
            }
        }
        Ok(None)
    }
}

impl Runner<'_> {
    fn run(&self, engine: &str, time_limit: Duration) -> io::Result<RunRecord> {
        let Subject { input, memory, .. } = self.subject;
        let object = self.object.as_slice().into();
        self.pool.run(&Job { engine: engine.into(), object, input: input.into(), memory, time_limit })
    }

    fn run_reference(&self, time_limit: Duration) -> io::Result<RunRecord> {
        self.run(&Setting::REFERENCE.to_string(), time_limit)
    }

    /// The outcome of `suspect`, if it differs from the reference's.
    fn run_suspect(
        &self,
        suspect: &str,
        expected: &RunRecord,
        time_limit: Duration,
    ) -> io::Result<Option<RunRecord>> {
        let found = self.run(suspect, time_limit.saturating_add(self.extra_time(expected)))?;
        Ok(if found.agrees_with(expected) { None } else { Some(found) })
    }

    /// What an engine gets beyond the limit where the reference ended, so that being slow is not taken for a hang.
    fn extra_time(&self, expected: &RunRecord) -> Duration {
        const TO_START: Duration = Duration::from_millis(100);
        const TO_COMPILE_A_BYTE: Duration =
            Duration::from_micros(if cfg!(debug_assertions) { 500 } else { 50 });
        const SLOWDOWN: u32 = 10;
        if !expected.has_ended() {
            return Duration::ZERO;
        }
        TO_START
            + TO_COMPILE_A_BYTE * self.subject.program.module().code.len() as u32
            + SLOWDOWN * expected.time
    }

    fn retry(
        &self,
        suspect: &str,
        reference_limit: Duration,
        suspect_limit: Duration,
    ) -> io::Result<Option<Mismatch>> {
        let expected = self.run_reference(reference_limit)?;
        let found = self.run_suspect(suspect, &expected, suspect_limit)?;
        Ok(found.map(|found| Mismatch { suspect: suspect.to_owned(), expected, found }))
    }
}

struct RandomProgram {
    name: String,
    origin: Origin,
    program: Program,
    input: String,
}

impl RandomProgram {
    fn new(seed: u64, recipe: &Recipe) -> Self {
        let origin = Origin::new(recipe.text(), recipe.language());
        let program = origin
            .translate(&origin.text)
            .unwrap_or_else(|| panic!("the random program of seed {seed} does not compile: {recipe:?}"));
        Self { name: format!("random-{seed}"), origin, program, input: recipe.input() }
    }

    fn subject(&self) -> Subject<'_> {
        let Self { name, origin, program, input } = self;
        Subject { name, program, source: Some(origin), input: input.as_bytes(), memory: RANDOM_MEMORY }
    }
}

fn names(settings: impl IntoIterator<Item = Setting>) -> Vec<String> {
    settings.into_iter().map(|setting| setting.to_string()).collect()
}
