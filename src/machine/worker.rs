//! Compiles hot code on another thread, while the program goes on.

use std::collections::BinaryHeap;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender, TryRecvError};
use std::thread;
use std::time::{Duration, Instant};

use rustc_hash::{FxHashMap, FxHashSet};

use super::Tuning;
use crate::jit::{Batch, COMPILER_STACK, Compiler, Layout, Task};
use crate::pcode::Verified;

pub(super) struct Worker {
    mode: Mode,
    /// How often each task has been asked for.
    requests: FxHashMap<Task, u32>,
}

enum Mode {
    /// The thread ends by itself once these are dropped, so the end of a run never waits for it.
    Apart { requests: Sender<(u32, Task)>, results: Receiver<(Batch, Duration)> },
    /// The run waits for each task.
    InTurn(Box<Compiler>),
    /// Nothing more is compiled, and the interpreter carries on.
    Failed(String),
}

impl Worker {
    pub fn start(module: Arc<Verified>, layout: Layout, tuning: Tuning) -> Self {
        let make_compiler = move || Compiler::new(module, layout, tuning.jit());
        let apart = tuning.background.then(|| {
            let ((requests, inbox), (outbox, results)) = (mpsc::channel(), mpsc::channel());
            let make_compiler = make_compiler.clone();
            let thread = thread::Builder::new().name("pila-jit".to_owned()).stack_size(COMPILER_STACK);
            let spawned = thread.spawn(move || serve(make_compiler().ok()?, &inbox, &outbox));
            spawned.ok().map(|_| Mode::Apart { requests, results })
        });
        let in_turn =
            || make_compiler().map_or_else(Mode::Failed, |compiler| Mode::InTurn(Box::new(compiler)));
        Self { mode: apart.flatten().unwrap_or_else(in_turn), requests: FxHashMap::default() }
    }

    /// Asks for a task, and passes all that is ready to `install`, with the time that it took.
    pub fn request(&mut self, task: Task, mut install: impl FnMut(Batch, Duration)) {
        let count = self.requests.entry(task).or_default();
        *count = count.saturating_add(1);
        match &mut self.mode {
            Mode::Apart { requests, results } => {
                // Each doubling moves a task up the queue. A thread that has failed takes no more.
                if count.is_power_of_two() {
                    requests.send((*count, task)).ok();
                }
                results.try_iter().for_each(|(batch, took)| install(batch, took));
            }
            Mode::InTurn(compiler) => match timed(compiler, task) {
                Ok((batch, took)) => install(batch, took),
                Err(cause) => self.mode = Mode::Failed(cause),
            },
            Mode::Failed(_) => {}
        }
    }

    pub fn into_failure(self) -> Option<String> {
        if let Mode::Failed(cause) = self.mode { Some(cause) } else { None }
    }
}

fn timed(compiler: &mut Compiler, task: Task) -> Result<(Batch, Duration), String> {
    let start = Instant::now();
    compiler.compile(task).map(|batch| (batch, start.elapsed()))
}

/// Compiles the hottest task first, and of equals the latest, until the run is over or a task fails.
fn serve(
    mut compiler: Compiler,
    inbox: &Receiver<(u32, Task)>,
    outbox: &Sender<(Batch, Duration)>,
) -> Option<()> {
    let mut queue = BinaryHeap::new();
    let mut taken = FxHashSet::default();
    for arrival in 0u64.. {
        let request = if queue.is_empty() { Ok(inbox.recv().ok()?) } else { inbox.try_recv() };
        match request {
            Ok((count, task)) => queue.push((count, arrival, task)),
            Err(TryRecvError::Disconnected) => break,
            Err(TryRecvError::Empty) => {
                let (.., task) = queue.pop()?;
                if taken.insert(task) {
                    outbox.send(timed(&mut compiler, task).ok()?).ok()?;
                }
            }
        }
    }
    None
}
