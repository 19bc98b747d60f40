//! The verifier. What it accepts cannot make an engine touch memory that is not the machine's.
//!
//! Every address on the stack has an extent that is known here, and every access lies within it. So
//! the engines check only array indexes, heap pointers and the room for a new frame.

mod body;
mod control;
mod forms;
mod stack;
mod straight;
mod summary;
mod tables;
#[cfg(test)]
mod tests;
mod threads;

use std::ops::Deref;

use super::{Address, Instruction, Instructions, LayoutFacts, MAIN, MAX_LEVEL, Module, Procedure};
use crate::messages::Locale;
use crate::messages::object::Defect;
pub(crate) use crate::messages::object::VerifyError;
use crate::messages::run::ProcedureName;
use crate::source::quoted;
use body::Checker;
use tables::{Crossings, SignatureClasses};
use threads::{JOB_SIZE, run_jobs};

/// What the verifier learnt about a procedure.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ProcedureFacts {
    /// How many procedures enclose it.
    pub level: u8,
    pub has_children: bool,
    /// Whether `push.procedure` names it.
    pub is_value: bool,
    /// Whether it is the parent of such a procedure, and not the main program. The runtime then notes each of its calls.
    pub has_environment: bool,
    /// Whether it has an environment or `jump.out` goes to it. Only the interpreter starts and ends its calls.
    pub is_tracked: bool,
    /// The operand stack never holds more slots than this.
    pub max_stack: u32,
}

/// What a module's code does anywhere, so that a run sets up only what it needs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Features {
    pub calls: bool,
    pub loops: bool,
    pub heap: bool,
    pub calls_values: bool,
    pub jumps_out: bool,
    /// The lowest format version that has all its opcodes and tables.
    pub format_version: u32,
}

impl Features {
    const NONE: Self = Self {
        calls: false,
        loops: false,
        heap: false,
        calls_values: false,
        jumps_out: false,
        format_version: 1,
    };

    fn union(self, other: Self) -> Self {
        Self {
            calls: self.calls || other.calls,
            loops: self.loops || other.loops,
            heap: self.heap || other.heap,
            calls_values: self.calls_values || other.calls_values,
            jumps_out: self.jumps_out || other.jumps_out,
            format_version: self.format_version.max(other.format_version),
        }
    }
}

/// A module that passed the verifier. The engines take nothing else.
#[derive(Debug)]
pub(crate) struct Verified {
    module: Module,
    facts: Vec<ProcedureFacts>,
    /// Procedure indexes, in the order of their code.
    code_order: Vec<u32>,
    features: Features,
    layout_facts: Vec<LayoutFacts>,
    classes: SignatureClasses,
}

impl Verified {
    pub fn new(module: Module) -> Result<Self, VerifyError> {
        Self::in_jobs_of(JOB_SIZE, module)
    }

    /// The code is checked about `job_size` bytes at a time, which changes no verdict.
    fn in_jobs_of(job_size: usize, module: Module) -> Result<Self, VerifyError> {
        let mut facts = check_nesting(&module.procedures)?;
        let code_order = check_code_ranges(&module)?;
        if module.debug.as_ref().is_some_and(|debug| !debug.is_consistent(module.procedures.len())) {
            return Err(table_error(None, Defect::InconsistentDebugSection));
        }
        let (format_version, layout_facts) =
            (tables::check_signatures(&module)?, tables::check_layouts(&module)?);
        let (depths, features, crossings) =
            check_code(&module, &facts, &layout_facts, &code_order, job_size).map_err(|error| *error)?;
        let features = features.union(Features { format_version, ..Features::NONE });
        crossings.settle(&module, &mut facts)?;
        let classes = SignatureClasses::new(&module, &facts);
        for (&index, depth) in code_order.iter().zip(depths) {
            facts[index as usize].max_stack = depth;
        }
        Ok(Self { module, facts, code_order, features, layout_facts, classes })
    }

    pub fn procedure(&self, index: u32) -> &Procedure {
        &self.procedures[index as usize]
    }

    pub fn facts(&self, procedure: u32) -> ProcedureFacts {
        self.facts[procedure as usize]
    }

    pub fn features(&self) -> Features {
        self.features
    }

    /// One for each layout.
    pub fn layout_facts(&self) -> &[LayoutFacts] {
        &self.layout_facts
    }

    /// A number above 0 that is the same for equal signatures.
    pub fn signature_class(&self, signature: u32) -> u32 {
        self.classes.of_signature[signature as usize]
    }

    /// For each procedure of level 1 whose value is taken, the class of its signature. Any other has 0.
    pub fn callable_as(&self) -> &[u32] {
        &self.classes.of_outermost
    }

    /// Whether there is such a procedure, whose value is taken and which has this signature.
    pub fn is_callable_as(&self, procedure: u32, signature: u32) -> bool {
        self.classes.of_procedure.get(procedure as usize) == Some(&self.signature_class(signature))
    }

    /// Procedure indexes, in the order of their code.
    pub fn code_order(&self) -> &[u32] {
        &self.code_order
    }

    pub fn instructions(&self, procedure: u32) -> Instructions<'_> {
        Instructions::new(&self.code, self.procedure(procedure).code.clone())
    }

    /// The procedure whose code holds `address`.
    pub fn procedure_at(&self, address: Address) -> u32 {
        self.code_order[self.code_order.partition_point(|&index| self.procedure(index).code.end <= address)]
    }

    /// The instruction at `address`. It takes a walk from the start of the procedure.
    pub fn instruction_at(&self, address: Address) -> Instruction {
        let mut instructions = self.instructions(self.procedure_at(address));
        instructions.skip_to(address);
        instructions.next().expect("an instruction has this address").1
    }

    /// The cells that a procedure's frame takes, with its operand stack and the spare cell under that.
    pub fn span(&self, procedure: u32) -> u64 {
        u64::from(self.procedure(procedure).cells) + 1 + u64::from(self.facts(procedure).max_stack)
    }

    /// A procedure as a message names it.
    pub fn procedure_name(&self, procedure: u32) -> ProcedureName {
        match &self.debug {
            _ if procedure == MAIN => ProcedureName::Main,
            Some(debug) => ProcedureName::Named(quoted(&debug.scopes[procedure as usize].name)),
            None => ProcedureName::Numbered(procedure),
        }
    }

    /// A procedure as a comment in a listing names it.
    pub fn describe_procedure(&self, procedure: u32) -> String {
        self.procedure_name(procedure).text(Locale::English)
    }

    /// How many slots the stack holds after an instruction that finds `depth` there.
    #[cfg(feature = "jit")]
    pub fn depth_after(&self, instruction: Instruction, depth: u32) -> u32 {
        depth - self.pops(instruction) as u32 + self.pushes(instruction).len() as u32
    }

    /// The procedure of nesting level `level` that is or encloses `procedure`.
    pub fn ancestor(&self, mut procedure: u32, level: u8) -> u32 {
        while self.facts(procedure).level > level {
            procedure = self.procedure(procedure).parent;
        }
        procedure
    }
}

impl Deref for Verified {
    type Target = Module;

    fn deref(&self) -> &Module {
        &self.module
    }
}

/// The greatest depth of each procedure's stack, in the order given, and what they do together.
type CodeVerdict = Result<(Vec<u32>, Features, Crossings), Box<VerifyError>>;

fn check_code(
    module: &Module,
    facts: &[ProcedureFacts],
    layouts: &[LayoutFacts],
    code_order: &[u32],
    job_size: usize,
) -> CodeVerdict {
    let check = |procedures: &[u32]| -> CodeVerdict {
        let (mut checker, mut depths) =
            (Checker::new(module, facts, layouts), Vec::with_capacity(procedures.len()));
        for &index in procedures {
            depths.push(if index == MAIN {
                check_main(&mut checker, job_size)?
            } else {
                checker.check(index, 0)?
            });
        }
        Ok((depths, checker.features, checker.crossings))
    };
    let job = |index: u32| module.procedures[index as usize].code.start as usize / job_size;
    let jobs: Vec<&[u32]> = code_order.chunk_by(|&one, &next| job(one) == job(next)).collect();
    let (mut depths, mut features) = (Vec::with_capacity(code_order.len()), Features::NONE);
    let mut crossings = Crossings::default();
    for verdict in run_jobs(&jobs, |procedures| check(procedures)) {
        let (job_depths, job_features, job_crossings) = verdict?;
        crossings.append(job_crossings);
        depths.extend(job_depths);
        features = features.union(job_features);
    }
    Ok((depths, features, crossings))
}

fn check_main(checker: &mut Checker<'_>, job_size: usize) -> Result<u32, Box<VerifyError>> {
    let prefix = straight::sound_prefix(checker.module, job_size);
    match checker.check(MAIN, prefix.size) {
        Ok(max_stack) => Ok(max_stack.max(prefix.max_stack)),
        // The rest may be refused only because it jumps back into the prefix.
        Err(_) if prefix.size > 0 => checker.check(MAIN, 0),
        Err(error) => Err(error),
    }
}

fn table_error(procedure: Option<u32>, cause: Defect) -> VerifyError {
    VerifyError { procedure, address: None, cause }
}

fn check_nesting(procedures: &[Procedure]) -> Result<Vec<ProcedureFacts>, VerifyError> {
    let main = procedures.first().ok_or_else(|| table_error(None, Defect::NoMainProgram))?;
    if main.parent != MAIN || !main.params.is_empty() || main.result.is_some() {
        return Err(table_error(Some(MAIN), Defect::MainIsNotOutermost));
    }
    let mut facts = vec![ProcedureFacts::default()];
    for (index, procedure) in (0..).zip(procedures).skip(1) {
        let refuse = |cause| table_error(Some(index), cause);
        if procedure.params.len() > procedure.cells as usize {
            return Err(refuse(Defect::FewerCellsThanParameters));
        }
        let parent =
            facts.get_mut(procedure.parent as usize).ok_or_else(|| refuse(Defect::ParentComesLater))?;
        if parent.level == MAX_LEVEL {
            return Err(refuse(Defect::NestedTooDeep { deepest: MAX_LEVEL }));
        }
        parent.has_children = true;
        let level = parent.level + 1;
        facts.push(ProcedureFacts { level, ..ProcedureFacts::default() });
    }
    Ok(facts)
}

fn check_code_ranges(module: &Module) -> Result<Vec<u32>, VerifyError> {
    let range = |index: u32| &module.procedures[index as usize].code;
    let mut order: Vec<u32> = (0..module.procedures.len() as u32).collect();
    order.sort_by_key(|&index| range(index).start);
    let mut covered = 0;
    for &index in &order {
        if range(index).is_empty() {
            return Err(table_error(Some(index), Defect::NoInstruction));
        } else if range(index).start != covered {
            return Err(table_error(Some(index), Defect::CodeNotContiguous));
        }
        covered = range(index).end;
    }
    if covered as usize != module.code.len() {
        return Err(table_error(None, Defect::CodeNotCovered));
    }
    Ok(order)
}
