//! Drives Cranelift: from tasks to native functions.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::sync::atomic::{AtomicU8, AtomicU32, AtomicUsize, Ordering};
use std::thread;

use cranelift_codegen::Context;
use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_codegen::settings::{self, Configurable};
use cranelift_frontend::FunctionBuilderContext;

use super::abi::Layout;
use super::codegen::{self, Environment};
use super::ir::{Graph, Operation};
use super::region::RegionSelector;
use super::store::{Arena, MachineCode};
use super::survey::Survey;
use super::{Entry, Function, Reason, Settings, Task, Tier, Unit, optimise, plan};
use crate::pcode::{Address, Verified};
use crate::runtime::Profile;

/// The stack of a thread that compiles. Cranelift's rewrite rules have large frames in a debug build.
pub(crate) const COMPILER_STACK: usize = 16 << 20;

/// Interpreting this many bytes of P-code takes about as long as entering native code and leaving it.
const BRIEF: f32 = 100.0;

/// Compiles for one run, on any thread, and may outlive the run. Failures are in Cranelift's or the system's words.
pub(crate) struct Compiler {
    module: Arc<Verified>,
    layout: Layout,
    profile: Option<Arc<Profile>>,
    settings: Settings,
    survey: Survey,
    quick: OwnedTargetIsa,
    optimising: OwnedTargetIsa,
    next_id: AtomicU32,
    arena: Arc<Arena>,
}

/// A task for which the code has been chosen.
pub(crate) struct Optimisation(Unit);

impl Optimisation {
    /// The bytes of P-code, which is about what the time to compile them follows.
    pub fn size(&self) -> u32 {
        self.0.region.size
    }

    /// Where control often goes on for want of room.
    pub fn sequels(&self) -> impl Iterator<Item = Task> {
        let for_want_of_room = self.0.region.onward.iter().filter(|(_, reason)| *reason == Reason::Full);
        for_want_of_room.map(|&(entry, _)| Task::Continuation(entry))
    }

    /// The task to compile instead, if this is a loop of too few turns to be worth entering.
    pub fn better_task(&self) -> Option<Task> {
        if self.0.region.work < BRIEF { self.0.encloser } else { None }
    }
}

/// What Cranelift reuses from one function to the next.
pub(crate) struct Scratch {
    pub(super) context: Context,
    builder: FunctionBuilderContext,
}

impl Default for Scratch {
    fn default() -> Self {
        Self { context: Context::new(), builder: FunctionBuilderContext::new() }
    }
}

fn target(optimised: bool) -> Result<OwnedTargetIsa, String> {
    let mut flags = settings::builder();
    for (name, value) in [
        ("opt_level", if optimised { "speed" } else { "none" }),
        ("regalloc_algorithm", if optimised { "backtracking" } else { "single_pass" }),
        ("enable_verifier", if cfg!(debug_assertions) { "true" } else { "false" }),
        ("enable_probestack", "true"),
        ("probestack_strategy", "inline"),
        ("unwind_info", "false"),
    ] {
        flags.set(name, value).map_err(|error| error.to_string())?;
    }
    let isa = cranelift_native::builder()?
        .finish(settings::Flags::new(flags))
        .map_err(|error| error.to_string())?;
    if isa.pointer_bits() == 64 { Ok(isa) } else { Err("the host is not a 64-bit machine".to_owned()) }
}

impl Compiler {
    /// Without a profile, all code is taken to run.
    pub fn new(
        module: Arc<Verified>,
        layout: Layout,
        profile: Option<Arc<Profile>>,
        settings: Settings,
    ) -> Result<Self, String> {
        Ok(Self {
            quick: target(false)?,
            optimising: target(true)?,
            survey: Survey::new(&module),
            next_id: AtomicU32::new(0),
            arena: Arc::default(),
            module,
            layout,
            profile,
            settings,
        })
    }

    /// Chooses the code for a hot task, as the profile has it now.
    pub fn plan(&self, task: Task, generation: u32) -> Optimisation {
        Optimisation(plan::optimised(RegionSelector { generation, ..self.selector() }, task))
    }

    pub fn optimise(
        &self,
        Optimisation(unit): Optimisation,
        scratch: &mut Scratch,
    ) -> Result<Function, String> {
        self.compile_one(unit, scratch)
    }

    /// Baseline code for all that the main program can reach, or for less if `interrupt` is set meanwhile.
    pub fn baseline_program(&self, interrupt: Option<&AtomicU8>) -> Result<Vec<Function>, String> {
        self.compile_all(plan::baseline_program(self.selector()), interrupt)
    }

    /// Baseline code from a point at which there is no entry yet, up to the next point at which there is one.
    pub fn baseline_from(
        &self,
        entry: Entry,
        next_entry: Address,
        scratch: &mut Scratch,
    ) -> Result<Function, String> {
        self.compile_one(plan::baseline_from(self.selector(), entry, next_entry), scratch)
    }

    /// Optimised code for all that the main program can reach, as if all of it were hot.
    pub fn optimised_program(&self) -> Result<Vec<Function>, String> {
        self.compile_all(plan::optimised_program(RegionSelector { profile: None, ..self.selector() }), None)
    }

    pub(super) fn selector(&self) -> RegionSelector<'_> {
        let (module, survey, profile) = (&*self.module, &self.survey, self.profile.as_deref());
        RegionSelector { module, survey, profile, settings: self.settings, generation: 0 }
    }

    fn compile_one(&self, unit: Unit, scratch: &mut Scratch) -> Result<Function, String> {
        let compiled = self.compile(&unit, scratch)?;
        Ok(self.place(vec![compiled])?.remove(0))
    }

    fn compile_all(&self, units: Vec<Unit>, interrupt: Option<&AtomicU8>) -> Result<Vec<Function>, String> {
        /// Less P-code than this is compiled before another thread would have started.
        const BYTES_PER_THREAD: usize = 4 << 10;
        const MOST_THREADS: usize = 8;
        let next = AtomicUsize::new(0);
        let work = || -> Result<Vec<(Function, MachineCode)>, String> {
            let mut scratch = Scratch::default();
            std::iter::from_fn(|| units.get(next.fetch_add(1, Ordering::Relaxed)))
                .take_while(|_| interrupt.is_none_or(|flag| flag.load(Ordering::Relaxed) == 0))
                .map(|unit| self.compile(unit, &mut scratch))
                .collect()
        };
        let wanted = (self.module.code.len() / BYTES_PER_THREAD).min(units.len()).min(MOST_THREADS);
        let threads =
            if wanted > 1 { wanted.min(thread::available_parallelism().map_or(1, usize::from)) } else { 1 };
        let mut done = thread::scope(|scope| {
            let spawn = |_| thread::Builder::new().stack_size(COMPILER_STACK).spawn_scoped(scope, work).ok();
            let helpers: Vec<_> = (1..threads).filter_map(spawn).collect();
            helpers.into_iter().fold(work(), |done, helper| {
                let mut more = helper.join().unwrap_or_else(|payload| panic::resume_unwind(payload))?;
                more.append(&mut done?);
                Ok(more)
            })
        })?;
        done.sort_unstable_by_key(|(function, _)| function.id);
        self.place(done)
    }

    /// Puts the code where it can run.
    fn place(&self, compiled: Vec<(Function, MachineCode)>) -> Result<Vec<Function>, String> {
        /// Each batch is copied twice on its way, so a whole program's code goes in many.
        const BATCH: usize = 256;
        let mut functions = Vec::with_capacity(compiled.len());
        let mut compiled = compiled.into_iter().peekable();
        while compiled.peek().is_some() {
            let (batch, code): (Vec<Function>, Vec<MachineCode>) = compiled.by_ref().take(BATCH).unzip();
            let addresses = self.arena.place(&self.optimising, &code)?;
            functions.extend(
                batch.into_iter().zip(addresses).map(|(function, address)| Function { address, ..function }),
            );
        }
        Ok(functions)
    }

    /// A panic must not leave here, since native frames, which cannot unwind, may lie below.
    fn compile(&self, unit: &Unit, scratch: &mut Scratch) -> Result<(Function, MachineCode), String> {
        let compile = || {
            let id = self.next_id.fetch_add(1, Ordering::Relaxed);
            let graph = self.generate(unit, id, scratch);
            let code = self.assemble(unit, scratch)?;
            Ok((self.describe(unit, id, graph, &code), code))
        };
        panic::catch_unwind(AssertUnwindSafe(compile))
            .unwrap_or_else(|_| Err("the compiler panicked".to_owned()))
    }

    fn describe(&self, unit: &Unit, id: u32, graph: Graph, code: &MachineCode) -> Function {
        let region = &unit.region;
        let is_leaf = !graph.nodes.iter().any(|node| matches!(node.operation, Operation::Call(_)));
        Function {
            id,
            tier: unit.tier,
            procedure: region.procedure,
            entries: region.entries.clone(),
            encloser: unit.encloser,
            could_grow: region.could_grow,
            is_loop: matches!(unit.tier, Tier::Optimised { task: Task::Continuation(_), .. })
                && region.blocks[0].turns > 0.0,
            room: graph.room_for_inlined(),
            is_leaf,
            is_brief: is_leaf && graph.inlined_at.len() == 1 && region.work < BRIEF,
            exits: graph.exits,
            bytes: code.bytes.len(),
            address: 0,
            _arena: Arc::clone(&self.arena),
        }
    }

    fn isa(&self, unit: &Unit) -> &OwnedTargetIsa {
        if unit.tier.is_optimised() { &self.optimising } else { &self.quick }
    }

    /// Leaves a unit's Cranelift IR in the scratch context, and gives the graph that it was made from.
    pub(super) fn generate(&self, unit: &Unit, id: u32, scratch: &mut Scratch) -> Graph {
        let generation = if let Tier::Optimised { generation, .. } = unit.tier { generation } else { 0 };
        let analysed = optimise::analyse(
            RegionSelector { generation, ..self.selector() },
            unit,
            self.layout.interrupt.is_some(),
        );
        let (module, layout) = (&*self.module, &self.layout);
        let env = Environment { module, layout, period: self.settings.period, unit, id };
        scratch.context.clear();
        codegen::generate(env, &analysed, &**self.isa(unit), &mut scratch.context.func, &mut scratch.builder);
        analysed.graph
    }

    /// Compiles the IR in the scratch context.
    pub(super) fn assemble(&self, unit: &Unit, scratch: &mut Scratch) -> Result<MachineCode, String> {
        let compiled = scratch.context.compile(&**self.isa(unit), &mut ControlPlane::default());
        let compiled = compiled.map_err(|error| format!("{:?}", error.inner))?;
        let self_calls =
            compiled.buffer.relocs().iter().map(|call| (call.offset, call.kind, call.addend)).collect();
        Ok(MachineCode { bytes: compiled.code_buffer().to_vec(), self_calls })
    }
}
