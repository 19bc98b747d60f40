//! A search on all cores that gives what a search in order would.

use std::num::NonZero;
use std::sync::atomic::{AtomicU64, Ordering};
use std::thread;

/// The first index below `count` for which `test` finds something, searched on all cores.
pub(super) fn find_first<T: Send>(count: u64, test: impl Fn(u64) -> Option<T> + Sync) -> Option<T> {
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
