//! Optimises hot code on another thread, while the program goes on.

use std::collections::BinaryHeap;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender, TryRecvError};
use std::thread;
use std::time::{Duration, Instant};

use rustc_hash::FxHashSet;

use crate::jit::{COMPILER_STACK, Compiler, Function, Scratch, Task};

/// A task to optimise. The greatest is served first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Request {
    /// The time that the task has cost.
    pub priority: Duration,
    pub task: Task,
    /// How many functions it has had.
    pub generation: u32,
}

/// A function with the time that it took, or why there will be no more.
pub(super) type Delivery = Result<(Function, Duration), String>;

pub(super) enum Worker {
    /// The thread ends by itself once these are dropped, so the end of a run never waits for it.
    Background { requests: Sender<Request>, deliveries: Receiver<Delivery> },
    /// The run waits for each task.
    Foreground(Box<Result<Workshop, String>>, Vec<Delivery>),
}

impl Worker {
    /// `compiler` is called on the thread that compiles, since surveying a large module takes a while.
    pub fn start(
        compiler: impl FnOnce() -> Result<Arc<Compiler>, String> + Clone + Send + 'static,
        background: bool,
    ) -> Self {
        if background {
            let ((requests, inbox), (outbox, deliveries)) = (mpsc::channel(), mpsc::channel());
            let compiler = compiler.clone();
            let serve = move || match compiler() {
                Ok(compiler) => Workshop::new(compiler).serve(&inbox, &outbox),
                Err(cause) => drop(outbox.send(Err(cause))),
            };
            let thread = thread::Builder::new().name("pila-jit".to_owned()).stack_size(COMPILER_STACK);
            if thread.spawn(serve).is_ok() {
                return Self::Background { requests, deliveries };
            }
        }
        Self::Foreground(Box::new(compiler().map(Workshop::new)), Vec::new())
    }

    pub fn request(&mut self, request: Request) {
        match self {
            // A thread that has failed takes no more, and has said why.
            Self::Background { requests, .. } => drop(requests.send(request)),
            Self::Foreground(workshop, deliveries) => match &mut **workshop {
                Ok(workshop) => deliveries.extend(workshop.compile_once(request)),
                Err(cause) => deliveries.push(Err(cause.clone())),
            },
        }
    }

    /// The next function that is ready. They come in the order of their making.
    pub fn collect(&mut self) -> Option<Delivery> {
        match self {
            Self::Background { deliveries, .. } => deliveries.try_recv().ok(),
            Self::Foreground(_, deliveries) => deliveries.pop(),
        }
    }
}

pub(super) struct Workshop {
    compiler: Arc<Compiler>,
    scratch: Scratch,
    /// Each task and generation that has been compiled.
    done: FxHashSet<(Task, u32)>,
}

impl Workshop {
    fn new(compiler: Arc<Compiler>) -> Self {
        Self { compiler, scratch: Scratch::default(), done: FxHashSet::default() }
    }

    fn compile_once(&mut self, Request { task, generation, .. }: Request) -> Option<Delivery> {
        if !self.done.insert((task, generation)) {
            return None;
        }
        let start = Instant::now();
        let function = self.compiler.optimise(self.compiler.plan(task, generation), &mut self.scratch);
        Some(function.map(|function| (function, start.elapsed())))
    }

    /// Compiles the hottest task first, until the run is over or a task fails. Each is short, so none waits long.
    fn serve(mut self, inbox: &Receiver<Request>, outbox: &Sender<Delivery>) {
        let mut queue = BinaryHeap::new();
        loop {
            let received =
                if queue.is_empty() { inbox.recv().map_err(TryRecvError::from) } else { inbox.try_recv() };
            let request = match received {
                Ok(request) => {
                    queue.push(request);
                    continue;
                }
                Err(TryRecvError::Disconnected) => return,
                Err(TryRecvError::Empty) => queue.pop().expect("an empty queue waits"),
            };
            if self.done.contains(&(request.task, request.generation)) {
                continue;
            }
            // If the loop grows longer, it is asked for again, and then judged by a fresh profile.
            if let (0, Some(task)) = (request.generation, self.compiler.plan(request.task, 0).better_task()) {
                queue.push(Request { task, ..request });
                continue;
            }
            let Some(delivery) = self.compile_once(request) else { continue };
            let has_failed = delivery.is_err();
            for &entry in delivery.iter().flat_map(|(function, _)| &function.sequels) {
                queue.push(Request { task: Task::Continuation(entry), generation: 0, ..request });
            }
            if outbox.send(delivery).is_err() || has_failed {
                return;
            }
        }
    }
}
