//! A run's supply of native code: asks for what is hot, and installs what is ready.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::Stats;
use super::code::{Code, Installed};
use super::hotness::{self, Hotness, Remedy};
use super::tiered::Tiered;
use super::worker::{Request, Worker};
use crate::jit::{Compiler, Entry, Function, Layout, Reason, Scratch, Task, Tier};
use crate::messages::run::StatsLine;
use crate::runtime::Profile;

#[derive(Default)]
pub(super) struct Supply {
    pub code: RefCell<Code>,
    pub stats: RefCell<Stats>,
    /// Started when the first thing gets hot, so that a short run pays nothing.
    profile: OnceCell<Arc<Profile>>,
    hotness: RefCell<Option<Hotness>>,
    worker: RefCell<Option<Worker>>,
    /// Under `jit`, what has made the baseline code.
    baseline: RefCell<Option<(Arc<Compiler>, Scratch)>>,
    has_failed: Cell<bool>,
}

impl Supply {
    /// The profile, while the interpreter should count in it.
    pub fn wanted_profile(&self) -> Option<&Profile> {
        let is_wanted = self.hotness.borrow().as_ref().is_none_or(Hotness::wants_profile);
        if is_wanted && !self.has_failed.get() { self.profile.get().map(Arc::as_ref) } else { None }
    }
}

impl Tiered<'_> {
    /// Compiles the whole program, so that the interpreter is not needed.
    pub(super) fn compile_everything(&self) -> Result<(), String> {
        let (runtime, start) = (self.native.runtime, Instant::now());
        let compiler = self.compiler_maker(self.profile()?)()?;
        let mut functions = compiler.baseline_program(runtime.interrupt_flag())?;
        if runtime.limits.is_interrupted() {
            // The interpreter reports that at the first instruction.
            return Ok(());
        }
        if self.tuning.optimise_all {
            functions.extend(compiler.optimised_program()?);
        }
        self.supply.baseline.replace(Some((compiler, Scratch::default())));
        functions.into_iter().for_each(|function| drop(self.install(function, Duration::ZERO)));
        self.supply.stats.borrow_mut().compile_time += start.elapsed();
        Ok(())
    }

    /// The best function that can be entered here, if there is one.
    pub(super) fn function_at(&self, entry: Entry) -> Option<Rc<Installed>> {
        let code = self.supply.code.borrow();
        if let Some(optimised) = code.optimised(Task::Continuation(entry)) {
            return Some(Rc::clone(optimised));
        }
        let mut baseline = self.supply.baseline.borrow_mut();
        let (compiler, scratch) = baseline.as_mut()?;
        let next_entry = match code.baseline(entry.address) {
            Ok(installed) => return Some(installed),
            Err(next_entry) => next_entry,
        };
        drop(code);
        let start = Instant::now();
        let function =
            compiler.baseline_from(entry, next_entry, scratch).map_err(|cause| self.give_up(cause)).ok()?;
        Some(self.install(function, start.elapsed()))
    }

    pub(super) fn is_compiled(&self, task: Task) -> bool {
        self.supply.code.borrow().optimised(task).is_some()
    }

    /// Notes that a task has run for another period, and takes in whatever is ready.
    #[cold]
    pub(super) fn sample(&self, task: Task) {
        if self.supply.has_failed.get() {
            return;
        } else if let Err(cause) = self.profile() {
            return self.give_up(cause);
        }
        if !self.is_compiled(task) {
            let request = self
                .supply
                .hotness
                .borrow_mut()
                .get_or_insert_with(|| Hotness::new(self.tuning))
                .sample(task);
            request.into_iter().for_each(|request| self.request(request));
        }
        self.collect();
    }

    pub(super) fn note_exit(&self, installed: &Installed, exit: usize) {
        let profile = self.supply.profile.get().expect("native code is made from a profile");
        // The interpreter is about to run code that the profile has hardly seen.
        if let Reason::Cold(_) = installed.function.exits[exit].reason
            && let Some(hotness) = &mut *self.supply.hotness.borrow_mut()
        {
            hotness.renew_profile();
        }
        match hotness::note_exit(installed, exit, self.tuning, profile, |task| self.is_compiled(task)) {
            Remedy::Nothing => {}
            Remedy::Sample(task) => self.sample(task),
            Remedy::Grow(request) => {
                self.request(request);
                self.collect();
            }
        }
    }

    fn request(&self, request: Request) {
        let Some(profile) = self.supply.profile.get() else { return };
        let start = || Worker::start(self.compiler_maker(profile), self.tuning.background);
        self.supply.worker.borrow_mut().get_or_insert_with(start).request(request);
    }

    pub(super) fn collect(&self) {
        while let Some(delivery) = self.supply.worker.borrow_mut().as_mut().and_then(Worker::collect) {
            match delivery {
                Ok((function, took)) => {
                    if let (Tier::Optimised { task, .. }, Some(hotness)) =
                        (function.tier, &mut *self.supply.hotness.borrow_mut())
                    {
                        hotness.delivered(task);
                    }
                    self.install(function, took);
                }
                Err(cause) => self.give_up(cause),
            }
        }
    }

    fn install(&self, function: Function, took: Duration) -> Rc<Installed> {
        self.count(&function, took);
        let installed = self.supply.code.borrow_mut().install(function);
        match installed.function.tier {
            Tier::Optimised { task: Task::Procedure(procedure), .. } => {
                // SAFETY: it was compiled against this host, and the supply keeps it.
                unsafe { self.native.link(&installed.function) };
                self.interpreter.offer_next_call(procedure, self);
            }
            Tier::Optimised { task: Task::Continuation(entry), .. } => {
                self.interpreter.offer_next_turn(entry.address)
            }
            Tier::Baseline { .. } => {}
        }
        installed
    }

    /// Adds a function to the statistics. Under `jit` a procedure counts once, for its baseline code.
    fn count(&self, function: &Function, took: Duration) {
        const MOST_EXAMPLES: usize = 12;
        let stats = &mut *self.supply.stats.borrow_mut();
        stats.compile_time += took;
        stats.native_bytes += function.bytes;
        let address = function.entries[0].address;
        let counter = match function.tier {
            Tier::Baseline { .. } if address == self.module.procedure(function.procedure).code.start => {
                &mut stats.procedures
            }
            Tier::Baseline { .. } => return,
            Tier::Optimised { generation: 1.., .. } => return stats.recompiled += 1,
            Tier::Optimised { task: Task::Procedure(_), .. } if self.has_baseline => return,
            Tier::Optimised { task: Task::Procedure(_), .. } => &mut stats.procedures,
            Tier::Optimised { .. } if function.is_loop => &mut stats.loops,
            Tier::Optimised { .. } => return stats.continuations += 1,
        };
        *counter += 1;
        if stats.examples.len() < MOST_EXAMPLES {
            let procedure = self.module.procedure_name(function.procedure);
            stats.examples.push(if function.is_loop {
                StatsLine::Loop { address, procedure }
            } else {
                StatsLine::Procedure(procedure)
            });
        }
    }

    /// Nothing more is compiled, and the run carries on with what it has.
    fn give_up(&self, cause: String) {
        self.supply.has_failed.set(true);
        self.supply.stats.borrow_mut().jit_failure.get_or_insert(cause);
    }

    fn profile(&self) -> Result<&Arc<Profile>, String> {
        if let Some(profile) = self.supply.profile.get() {
            return Ok(profile);
        }
        let profile = Profile::new(&self.module.code).map_err(|error| error.to_string())?;
        Ok(self.supply.profile.get_or_init(|| Arc::new(profile)))
    }

    /// Something that gives this run's compiler, on any thread.
    fn compiler_maker(
        &self,
        profile: &Arc<Profile>,
    ) -> impl FnOnce() -> Result<Arc<Compiler>, String> + Clone + Send + use<> {
        let existing = self.supply.baseline.borrow().as_ref().map(|(compiler, _)| Arc::clone(compiler));
        let (module, layout, profile) =
            (Arc::clone(self.module), Layout::of(self, profile), Arc::clone(profile));
        let settings = self.tuning.jit();
        move || {
            existing.map_or_else(|| Compiler::new(module, layout, Some(profile), settings).map(Arc::new), Ok)
        }
    }
}
