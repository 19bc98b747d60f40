//! Shares the work on a large module between two cores.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Barrier, OnceLock};
use std::thread;

/// About how many bytes of code one job checks.
pub(super) const JOB_SIZE: usize = 128 << 10;

/// Fewer jobs than this are done before a thread would pay for itself.
const LEAST_SHARED_JOBS: usize = 3;

/// The result of each job, in order. Two threads take them in turn, or this one alone if the system gives no other.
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
    // Linux often queues a new thread behind its parent for milliseconds, though another core is idle. A thread that
    // wakes from a wait is moved to that core at once.
    let started = Barrier::new(2);
    let help = || {
        started.wait();
        work();
    };
    thread::scope(|scope| {
        if thread::Builder::new().spawn_scoped(scope, help).is_ok() {
            started.wait();
        }
        work();
    });
    results.into_iter().map(|result| result.into_inner().expect("each job was taken")).collect()
}
