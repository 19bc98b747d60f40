//! Drives Cranelift: from tasks to batches of native code.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use cranelift_codegen::Context;
use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_codegen::settings::{self, Configurable};
use cranelift_frontend::FunctionBuilderContext;
use rustc_hash::FxHashMap;

use super::abi::Layout;
use super::codegen::{self, Environment};
use super::native::{Batch, Code};
use super::outline::{self, Loops};
use super::store::{Arena, MachineCode};
use super::survey::Survey;
use super::{Quality, Settings, Shape, Task, Unit, plan};
use crate::pcode::Verified;

/// The stack of a thread that compiles. Cranelift's rewrite rules have large frames in a debug build.
pub(crate) const COMPILER_STACK: usize = 16 << 20;

/// Compiles for one run. It may live on another thread than the run, and outlive it. Failures are in words.
pub(crate) struct Compiler {
    module: Arc<Verified>,
    layout: Layout,
    settings: Settings,
    survey: Survey,
    quick: OwnedTargetIsa,
    optimised: OwnedTargetIsa,
    linked: Vec<bool>,
    /// The loops of each procedure in which one was hot.
    loops: FxHashMap<u32, Loops>,
    arena: Arc<Arena>,
    scratch: Scratch,
}

/// What Cranelift reuses from one function to the next.
pub(super) struct Scratch {
    pub context: Context,
    builder: FunctionBuilderContext,
}

impl Default for Scratch {
    fn default() -> Self {
        Self { context: Context::new(), builder: FunctionBuilderContext::new() }
    }
}

fn target(quality: Quality) -> Result<OwnedTargetIsa, String> {
    let optimised = quality == Quality::Optimised;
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
    pub fn new(module: Arc<Verified>, layout: Layout, settings: Settings) -> Result<Self, String> {
        Ok(Self {
            quick: target(Quality::Quick)?,
            optimised: target(Quality::Optimised)?,
            survey: Survey::new(&module),
            linked: vec![false; module.procedures.len()],
            loops: FxHashMap::default(),
            arena: Arc::default(),
            scratch: Scratch::default(),
            module,
            layout,
            settings,
        })
    }

    /// Compiles something that is hot. Batches must be installed in the order in which they are made.
    pub fn compile(&mut self, task: Task) -> Result<Batch, String> {
        let module = &self.module;
        let units = match task {
            Task::Procedure(procedure) => plan::procedure_units(module, procedure, self.settings),
            Task::Loop(head) => {
                let procedure = module.procedure_at(head);
                let find = || outline::find_loops(module, module.procedure(procedure).code.clone());
                let loops = self.loops.entry(procedure).or_insert_with(find);
                plan::piece_units(module, procedure, head..loops[&head], loops, self.settings)
            }
        };
        let mut scratch = std::mem::take(&mut self.scratch);
        let functions = units
            .iter()
            .map(|unit| self.translator().function(unit, &mut scratch))
            .collect::<Result<Vec<_>, _>>()?;
        self.scratch = scratch;
        let batch = self.batch(&units, &functions, |_| task)?;
        if let (Task::Procedure(procedure), Shape::Procedure) = (task, &units[0].shape) {
            self.linked[procedure as usize] = true;
        }
        Ok(batch)
    }

    /// Compiles all that the main program can reach.
    pub fn compile_program(&mut self) -> Result<Batch, String> {
        let units = self.plan_program();
        let functions = self.functions_in_parallel(&units)?;
        self.batch(&units, &functions, |unit| Task::Procedure(unit.procedure))
    }

    pub(super) fn plan_program(&mut self) -> Vec<Unit> {
        let units = plan::program_units(&self.module, &self.survey, self.settings);
        for unit in &units {
            self.linked[unit.procedure as usize] = matches!(unit.shape, Shape::Procedure);
        }
        units
    }

    fn functions_in_parallel(&self, units: &[Unit]) -> Result<Vec<MachineCode>, String> {
        /// Less P-code than this is compiled before another thread would have started.
        const BYTES_PER_THREAD: usize = 4 << 10;
        const MOST_THREADS: usize = 8;
        let (next, this) = (AtomicUsize::new(0), self.translator());
        let work = || -> Result<Vec<(usize, MachineCode)>, String> {
            let mut scratch = Scratch::default();
            std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed))
                .take_while(|&index| index < units.len())
                .map(|index| Ok((index, this.function(&units[index], &mut scratch)?)))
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
        done.sort_unstable_by_key(|(index, _)| *index);
        Ok(done.into_iter().map(|(_, function)| function).collect())
    }

    pub(super) fn translator(&self) -> Translator<'_> {
        let env = Environment {
            module: &self.module,
            survey: &self.survey,
            layout: &self.layout,
            linked: &self.linked,
        };
        Translator { env, quick: &self.quick, optimised: &self.optimised }
    }

    /// Places the functions, and groups them by task. The units of a task are next to each other.
    fn batch(
        &self,
        units: &[Unit],
        functions: &[MachineCode],
        task_of: impl Fn(&Unit) -> Task,
    ) -> Result<Batch, String> {
        let mut code: Vec<(Task, Code)> = Vec::new();
        for (unit, address) in units.iter().zip(self.arena.place(&self.optimised, functions)?) {
            let task = task_of(unit);
            match (&unit.shape, code.last_mut()) {
                (Shape::Procedure, _) => code.push((task, Code::Procedure(address))),
                (Shape::Piece(piece), Some((last, Code::Pieces(pieces)))) if *last == task => {
                    pieces.push((piece.code.clone(), address));
                }
                (Shape::Piece(piece), _) => {
                    code.push((task, Code::Pieces(vec![(piece.code.clone(), address)])))
                }
            }
        }
        let bytes = functions.iter().map(|function| function.bytes.len()).sum();
        Ok(Batch { code, arena: Arc::clone(&self.arena), bytes })
    }
}

/// The part of a compiler that several threads can use at once.
pub(super) struct Translator<'a> {
    env: Environment<'a>,
    quick: &'a OwnedTargetIsa,
    optimised: &'a OwnedTargetIsa,
}

impl Translator<'_> {
    fn isa(&self, unit: &Unit) -> &OwnedTargetIsa {
        if unit.quality == Quality::Optimised { self.optimised } else { self.quick }
    }

    /// Leaves a unit's Cranelift IR in the scratch context.
    pub fn generate(&self, unit: &Unit, scratch: &mut Scratch) {
        scratch.context.clear();
        codegen::generate(self.env, unit, &**self.isa(unit), &mut scratch.context.func, &mut scratch.builder);
    }

    /// Compiles the IR in the scratch context.
    pub fn assemble(&self, unit: &Unit, scratch: &mut Scratch) -> Result<MachineCode, String> {
        let compiled = scratch.context.compile(&**self.isa(unit), &mut ControlPlane::default());
        let compiled = compiled.map_err(|error| format!("{:?}", error.inner))?;
        let self_calls =
            compiled.buffer.relocs().iter().map(|call| (call.offset, call.kind, call.addend)).collect();
        Ok(MachineCode { bytes: compiled.code_buffer().to_vec(), self_calls })
    }

    /// A panic must not leave here, since native frames, which cannot unwind, may lie below.
    fn function(&self, unit: &Unit, scratch: &mut Scratch) -> Result<MachineCode, String> {
        let compile = || {
            self.generate(unit, scratch);
            self.assemble(unit, scratch)
        };
        panic::catch_unwind(AssertUnwindSafe(compile))
            .unwrap_or_else(|_| Err("the compiler panicked".to_owned()))
    }
}
