//! Runs programs on every engine and compares the output, the error and where it happened.
//!
//! The interpreter is the reference. A program that some other engine runs differently is shrunk, and
//! comes back as a [`Disagreement`].

mod oracle;
mod report;
mod setting;
mod shrink;
#[cfg(test)]
mod tests;

use std::num::NonZero;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use crate::generate::{Random, Recipe};
use crate::{CompileOptions, Language, Program, Source, compile};
pub(crate) use oracle::{Oracle, Trial};
pub(crate) use report::Disagreement;
#[cfg(any(test, fuzzing))]
pub(crate) use report::accounts;
pub(crate) use setting::Setting;

/// Plenty for a random program, and little enough that those which exhaust it do so quickly.
const RANDOM_MEMORY: u64 = 8 << 20;
/// How long an engine may take over a program that is known to be brief.
const PATIENCE: Duration = Duration::from_secs(60);

/// A program to compare the engines on.
pub(crate) struct Subject<'a> {
    /// What a report calls it.
    pub name: &'a str,
    pub program: &'a Program,
    /// The text and language that it was compiled from. Without them it cannot be shrunk.
    pub source: Option<(&'a str, Language)>,
    pub input: &'a [u8],
    /// As in [`crate::RunOptions::memory`].
    pub memory: u64,
}

/// Runs one program under every engine setting, on all cores.
pub(crate) fn compare(subject: &Subject<'_>) -> Option<Disagreement> {
    let suspects: Vec<_> = Setting::all_for(subject.program).map(Setting::into_oracle).collect();
    let trial = subject.trial(None);
    let expected = trial.run(&Setting::REFERENCE.into_oracle());
    let (suspect, found) = find_first(suspects.len() as u64, |index| {
        let suspect = &suspects[index as usize];
        let found = trial.run(suspect);
        (!found.agrees_with(&expected)).then_some((suspect, found))
    })?;
    Some(subject.shrunk(suspect, [expected, found]))
}

/// Runs `count` random programs, those of the seeds from `first_seed` on, on all cores. It stops at a
/// disagreement, and gives that of the first seed with one. `progress` is called after each program.
pub(crate) fn compare_random(
    first_seed: u64,
    count: u64,
    progress: impl Fn() + Sync,
) -> Option<Disagreement> {
    let suspects = |seed| Setting::sample(&mut Random::new(seed)).map(Setting::into_oracle).into();
    search(first_seed, count, suspects, progress)
}

fn search(
    first_seed: u64,
    count: u64,
    suspects: impl Fn(u64) -> Vec<Arc<dyn Oracle>> + Sync,
    progress: impl Fn() + Sync,
) -> Option<Disagreement> {
    let shrink = find_first(count, |index| {
        let seed = first_seed.wrapping_add(index);
        let recipe = Recipe::sample(seed);
        let (text, input) = (recipe.text(), recipe.input());
        let program = translate(&text, recipe.language())
            .unwrap_or_else(|| panic!("the random program of seed {seed} does not compile"));
        let trial = Trial::new(&program, input.as_bytes(), RANDOM_MEMORY, Some(PATIENCE));
        let expected = trial.run(&Setting::REFERENCE.into_oracle());
        let mut outcomes = suspects(seed).into_iter().map(|suspect| (trial.run(&suspect), suspect));
        let differing = outcomes.find(|(found, _)| !found.agrees_with(&expected));
        progress();
        let (found, suspect) = differing?;
        Some(move || {
            let name = &format!("random-{seed}");
            let source = Some((text.as_str(), recipe.language()));
            let subject =
                Subject { name, program: &program, source, input: input.as_bytes(), memory: RANDOM_MEMORY };
            subject.shrunk(&suspect, [expected, found])
        })
    })?;
    Some(shrink())
}

/// The first index below `count` for which `test` finds something, searched on all cores.
fn find_first<T: Send>(count: u64, test: impl Fn(u64) -> Option<T> + Sync) -> Option<T> {
    let (next, end) = (AtomicU64::new(0), AtomicU64::new(count));
    let work = || loop {
        let index = next.fetch_add(1, Ordering::Relaxed);
        if index >= end.load(Ordering::Relaxed) {
            return None;
        }
        if let Some(found) = test(index) {
            end.fetch_min(index, Ordering::Relaxed);
            return Some((index, found));
        }
    };
    thread::scope(|scope| {
        let cores = thread::available_parallelism().map_or(1, NonZero::get);
        // If the system refuses a thread, the others do its share.
        let helpers: Vec<_> =
            (1..cores).filter_map(|_| thread::Builder::new().spawn_scoped(scope, work).ok()).collect();
        let own = work();
        let others = helpers
            .into_iter()
            .map(|helper| helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        others.chain([own]).flatten().min_by_key(|&(index, _)| index).map(|(_, found)| found)
    })
}

fn translate(text: &str, language: Language) -> Option<Program> {
    let source = Source::new(format!("program.{}", language.extension()), text).ok()?;
    compile(&source, &CompileOptions { language: Some(language), max_errors: 1, ..CompileOptions::default() })
        .ok()
}

impl Subject<'_> {
    fn trial(&self, patience: Option<Duration>) -> Trial {
        Trial::new(self.program, self.input, self.memory, patience)
    }

    /// Reports the smallest variant found that `suspect` still runs differently from the reference.
    fn shrunk(&self, suspect: &Arc<dyn Oracle>, mut outcomes: [oracle::Outcome; 2]) -> Disagreement {
        const MOST_STEPS: u64 = 100_000_000;
        const MOST_TIME: Duration = Duration::from_secs(60);
        let Some((text, language)) = self.source else {
            return Disagreement::new(self, suspect, &outcomes, "pcode", self.program.to_bytes());
        };
        let deadline = Instant::now() + MOST_TIME;
        let smallest = self.trial(None).steps(MOST_STEPS, drop).map(|steps| {
            shrink::shrink(text, language, deadline, |candidate| {
                let Some(program) = translate(candidate, language) else { return false };
                let trial = Trial::new(&program, self.input, self.memory, Some(MOST_TIME / 10));
                // Taking a statement away can make a loop endless.
                let differing =
                    trial.steps(2 * steps + 1_000, drop).and_then(|_| trial.disagreement(suspect));
                differing.map(|smaller| outcomes = smaller).is_some()
            })
        });
        let smallest = smallest.unwrap_or_else(|| text.to_owned());
        Disagreement::new(self, suspect, &outcomes, language.extension(), smallest.into_bytes())
    }
}
