//! What ends a run from outside: its time limit, its step limit, and cancellation.

use std::cell::Cell;
use std::io;
use std::sync::atomic::{AtomicU8, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use super::RunSettings;
use crate::messages::run::Cause;

/// The values of a run's interrupt flag.
const RUNNING: u8 = 0;
const TIME_IS_UP: u8 = 1;
const CANCELLED: u8 = 2;

/// The first reason to stop is the one that is reported.
fn raise(flag: &AtomicU8, reason: u8) {
    let _ = flag.compare_exchange(RUNNING, reason, Ordering::Relaxed, Ordering::Relaxed);
}

/// Ends runs from any thread. Give each a clone, in [`RunOptions::cancel`](crate::RunOptions::cancel).
///
/// A run that waits in the caller's reader or writer ends when that call returns.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<Mutex<CancelState>>);

#[derive(Debug, Default)]
struct CancelState {
    is_cancelled: bool,
    /// The interrupt flag of each run that has this.
    runs: Vec<Weak<AtomicU8>>,
}

impl Cancel {
    /// One that has not been used.
    pub fn new() -> Self {
        Self::default()
    }

    /// Ends every run that has this or a clone, now or later, with [`FaultKind::Cancelled`](crate::FaultKind::Cancelled).
    pub fn cancel(&self) {
        let mut state = self.state();
        state.is_cancelled = true;
        state.runs.drain(..).filter_map(|run| run.upgrade()).for_each(|flag| raise(&flag, CANCELLED));
    }

    /// Whether [`Self::cancel`] has been called on this or a clone.
    pub fn is_cancelled(&self) -> bool {
        self.state().is_cancelled
    }

    fn watch(&self, flag: &Arc<AtomicU8>) {
        let mut state = self.state();
        if state.is_cancelled {
            return raise(flag, CANCELLED);
        }
        state.runs.retain(|run| run.strong_count() > 0);
        state.runs.push(Arc::downgrade(flag));
    }

    fn state(&self) -> MutexGuard<'_, CancelState> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A thread that raises a flag when the time is up, and ends when this is dropped. A signal would need a handler.
struct Timer(Option<(Sender<()>, JoinHandle<()>)>);

impl Timer {
    fn start(limit: Duration, flag: Arc<AtomicU8>) -> io::Result<Self> {
        let (sender, receiver) = mpsc::channel();
        let wait = move || {
            if receiver.recv_timeout(limit) == Err(RecvTimeoutError::Timeout) {
                raise(&flag, TIME_IS_UP);
            }
        };
        let thread = thread::Builder::new().name("pila-timer".to_owned()).stack_size(64 << 10).spawn(wait)?;
        Ok(Self(Some((sender, thread))))
    }
}

impl Drop for Timer {
    fn drop(&mut self) {
        if let Some((sender, thread)) = self.0.take() {
            drop(sender);
            let _ = thread.join();
        }
    }
}

pub(crate) struct Limits {
    time_limit: Option<Duration>,
    max_steps: Option<u64>,
    /// It is there if the run has a time limit or can be cancelled.
    flag: Option<Arc<AtomicU8>>,
    /// The steps that an engine has taken, or has been granted and not given back.
    steps: Cell<u64>,
    _timer: Option<Timer>,
}

impl Limits {
    /// The time limit counts from here.
    pub(super) fn start(settings: &RunSettings) -> io::Result<Self> {
        let RunSettings { time_limit, max_steps, ref cancel, .. } = *settings;
        let mut limits = Self { time_limit, max_steps, flag: None, steps: Cell::new(0), _timer: None };
        if let Some(cancel) = cancel {
            cancel.watch(limits.flag.get_or_insert_default());
        }
        match time_limit {
            Some(Duration::ZERO) => raise(limits.flag.get_or_insert_default(), TIME_IS_UP),
            Some(limit) => {
                limits._timer = Some(Timer::start(limit, Arc::clone(limits.flag.get_or_insert_default()))?)
            }
            None => {}
        }
        Ok(limits)
    }

    pub fn is_unlimited(&self) -> bool {
        self.flag.is_none() && self.max_steps.is_none()
    }

    pub(super) fn flag(&self) -> Option<&AtomicU8> {
        self.flag.as_deref()
    }

    /// Whether the time is up, or the run is cancelled.
    #[inline(always)]
    pub fn is_interrupted(&self) -> bool {
        self.flag().is_some_and(|flag| flag.load(Ordering::Relaxed) != RUNNING)
    }

    /// Why the run is interrupted, if it is.
    pub(super) fn interruption(&self) -> Option<Cause> {
        match self.flag()?.load(Ordering::Relaxed) {
            TIME_IS_UP => self.time_limit.map(Cause::TimeLimit),
            CANCELLED => Some(Cause::Cancelled),
            _ => None,
        }
    }

    /// The limit that a stream's error stands for. It is how a caller ends a read or write that is waiting.
    pub(super) fn behind(&self, error: &io::Error) -> Option<Cause> {
        if error.kind() != io::ErrorKind::TimedOut {
            return None;
        }
        self.interruption().or(self.time_limit.map(Cause::TimeLimit))
    }

    /// Why the run may take no further step, if it may not.
    pub(super) fn reached(&self) -> Option<Cause> {
        match self.max_steps {
            Some(limit) if self.steps.get() == limit => Some(Cause::StepLimit(limit)),
            _ => self.interruption(),
        }
    }

    /// Counts `wanted` steps as taken, or as many as the limit leaves. Gives how many.
    #[inline]
    pub fn grant_steps(&self, wanted: u64) -> u64 {
        let granted = wanted.min(self.max_steps.unwrap_or(u64::MAX) - self.steps.get());
        self.steps.set(self.steps.get() + granted);
        granted
    }

    /// Takes back steps that were granted and not taken.
    pub fn refund_steps(&self, count: u64) {
        self.steps.set(self.steps.get() - count);
    }

    /// How many instructions have run, with a `stop` or one that failed. Only a run with a step limit counts them.
    pub fn steps(&self) -> Option<u64> {
        self.max_steps.and(Some(self.steps.get()))
    }
}
