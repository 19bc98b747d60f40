//! Optimises hot code on another thread, while the program goes on.

use std::collections::BinaryHeap;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender, TryRecvError};
use std::thread;
use std::time::{Duration, Instant};

use rustc_hash::FxHashSet;

use crate::jit::{COMPILER_STACK, Compiler, Function, Optimisation, Scratch, Task};

/// The bytes of P-code that take some 30 ms. Only a region that has outgrown its first function has more.
const LONG_JOB: u32 = 8000;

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
            if spawn(serve) {
                return Self::Background { requests, deliveries };
            }
        }
        Self::Foreground(Box::new(compiler().map(Workshop::new)), Vec::new())
    }

    pub fn request(&mut self, request: Request) {
        match self {
            // A thread that could not make its compiler takes none, and has said why.
            Self::Background { requests, .. } => drop(requests.send(request)),
            Self::Foreground(workshop, deliveries) => match &mut **workshop {
                Ok(workshop) => deliveries.extend(workshop.compile_once(request)),
                Err(cause) => deliveries.push(Err(cause.clone())),
            },
        }
    }

    /// The next function that is ready.
    pub fn collect(&mut self) -> Option<Delivery> {
        match self {
            Self::Background { deliveries, .. } => deliveries.try_recv().ok(),
            Self::Foreground(_, deliveries) => deliveries.pop(),
        }
    }
}

/// Tells whether the thread has started.
fn spawn(body: impl FnOnce() + Send + 'static) -> bool {
    thread::Builder::new().name("pila-jit".to_owned()).stack_size(COMPILER_STACK).spawn(body).is_ok()
}

fn compile(compiler: &Compiler, plan: Optimisation, scratch: &mut Scratch) -> Delivery {
    let start = Instant::now();
    compiler.optimise(plan, scratch).map(|function| (function, start.elapsed()))
}

pub(super) struct Workshop {
    compiler: Arc<Compiler>,
    scratch: Scratch,
    /// Each task and generation that has been taken on.
    taken: FxHashSet<(Task, u32)>,
    /// The way to a second thread, for the few long jobs, so that no short one waits behind them.
    long_jobs: Option<Sender<Optimisation>>,
}

impl Workshop {
    fn new(compiler: Arc<Compiler>) -> Self {
        Self { compiler, scratch: Scratch::default(), taken: FxHashSet::default(), long_jobs: None }
    }

    fn compile_once(&mut self, Request { task, generation, .. }: Request) -> Option<Delivery> {
        if !self.taken.insert((task, generation)) {
            return None;
        }
        Some(compile(&self.compiler, self.compiler.plan(task, generation), &mut self.scratch))
    }

    /// Compiles the hottest task first, until the run is over.
    fn serve(mut self, inbox: &Receiver<Request>, outbox: &Sender<Delivery>) {
        let mut queue = BinaryHeap::new();
        loop {
            let received =
                if queue.is_empty() { inbox.recv().map_err(TryRecvError::from) } else { inbox.try_recv() };
            match received {
                Ok(request) => queue.push(request),
                Err(TryRecvError::Disconnected) => return,
                Err(TryRecvError::Empty) => {
                    let request = queue.pop().expect("an empty queue waits");
                    let next_tasks = self.take_on(request, outbox);
                    queue.extend(next_tasks.into_iter().map(|task| Request {
                        task,
                        generation: 0,
                        ..request
                    }));
                }
            }
        }
    }

    /// Gives the tasks that inherit the request's priority.
    fn take_on(&mut self, Request { task, generation, .. }: Request, outbox: &Sender<Delivery>) -> Vec<Task> {
        if self.taken.contains(&(task, generation)) {
            return Vec::new();
        }
        let plan = self.compiler.plan(task, generation);
        // If the loop grows longer, it is asked for again, and then judged by a fresh profile.
        if let (0, Some(encloser)) = (generation, plan.better_task()) {
            return vec![encloser];
        }
        self.taken.insert((task, generation));
        let sequels = plan.sequels().collect();
        let unsent = if plan.size() > LONG_JOB { self.pass_on(plan, outbox) } else { Some(plan) };
        if let Some(plan) = unsent {
            // If the run is over, the inbox says so next.
            drop(outbox.send(compile(&self.compiler, plan, &mut self.scratch)));
        }
        sequels
    }

    /// Gives a long job to the second thread, or gives it back if there can be none.
    fn pass_on(&mut self, plan: Optimisation, outbox: &Sender<Delivery>) -> Option<Optimisation> {
        let long_jobs = self.long_jobs.get_or_insert_with(|| {
            let ((sender, jobs), compiler, outbox) =
                (mpsc::channel(), Arc::clone(&self.compiler), outbox.clone());
            spawn(move || {
                let mut scratch = Scratch::default();
                let _ = jobs
                    .iter()
                    .try_for_each(|plan| outbox.send(compile(&compiler, plan, &mut scratch)).map_err(drop));
            });
            sender
        });
        long_jobs.send(plan).err().map(|unsent| unsent.0)
    }
}
