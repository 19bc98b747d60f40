//! Shares the work on a large module between two cores.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

/// About how many bytes of code one job checks.
pub(super) const JOB_SIZE: usize = 128 << 10;

/// Fewer jobs than this are done before a thread would pay for itself.
const LEAST_SHARED_JOBS: usize = 3;

/// The result of each job, in order. Two threads take them in turn, so little is lost if one is slow to start, or if the
/// system gives none.
pub(super) fn run_jobs<J: Sync, R: Send + Sync>(jobs: &[J], run: impl Fn(&J) -> R + Sync) -> Vec<R> {
    if jobs.len() < LEAST_SHARED_JOBS {
        return jobs.iter().map(run).collect();
    }
    let results: Vec<OnceLock<R>> = jobs.iter().map(|_| OnceLock::new()).collect();
    let taken = AtomicUsize::new(0);
    let work = || {
        loop {
            let index = taken.fetch_add(1, Ordering::Relaxed);
            let Some(job) = jobs.get(index) else { break };
            results[index].get_or_init(|| run(job));
        }
    };
    thread::scope(|scope| {
        let _ = thread::Builder::new().spawn_scoped(scope, work);
        work();
    });
    results.into_iter().map(|result| result.into_inner().expect("each job was taken")).collect()
}
