//! The verifier. What it accepts cannot make an engine touch memory that is not the machine's.
//!
//! Every address on the stack has an extent that is known here, and every access lies within it. So
//! the engines check only array indexes, heap pointers and the room for a new frame.

mod body;
mod refusal;
mod stack;
mod straight;
#[cfg(test)]
mod tests;

use std::fmt;
use std::ops::Deref;

use super::{Address, Instruction, Instructions, MAIN, MAX_LEVEL, Module, Op, Procedure};
use crate::messages::Locale;
use crate::messages::run::ProcedureName;
use crate::source::quoted;

/// Why a module is refused.
#[derive(Debug)]
pub(crate) struct VerifyError {
    /// The procedure at fault, if one is.
    pub procedure: Option<u32>,
    /// The instruction at fault, if one is.
    pub address: Option<Address>,
    pub cause: String,
}

impl fmt::Display for VerifyError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.address, self.procedure) {
            (Some(address), _) => write!(f, "at address {address}, {}", self.cause),
            (None, Some(procedure)) => write!(f, "in procedure {procedure}, {}", self.cause),
            (None, None) => f.write_str(&self.cause),
        }
    }
}

impl std::error::Error for VerifyError {}

/// What the verifier learnt about a procedure.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Facts {
    /// How many procedures enclose it.
    pub level: u8,
    pub has_children: bool,
    /// The operand stack never holds more values than this.
    pub max_stack: u32,
}

/// What a module's code does anywhere, so that a run sets up only what it needs.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Features {
    pub calls: bool,
    pub loops: bool,
    pub heap: bool,
}

/// A module that passed the verifier. The engines take nothing else.
#[derive(Debug)]
pub(crate) struct Verified {
    module: Module,
    facts: Vec<Facts>,
    /// Procedure indexes, in the order of their code.
    code_order: Vec<u32>,
    features: Features,
}

impl Verified {
    pub fn new(module: Module) -> Result<Self, VerifyError> {
        let mut facts = check_nesting(&module.procedures)?;
        let code_order = check_code_ranges(&module)?;
        if module.debug.as_ref().is_some_and(|debug| !debug.is_consistent(module.procedures.len())) {
            return Err(table_error(None, "the debug section names a type or procedure that does not exist"));
        }
        let mut checker = body::Checker::new(&module, &facts);
        let depths = code_order
            .iter()
            .map(
                |&index| {
                    if index == MAIN { check_main(&module, &mut checker) } else { checker.check(index, 0) }
                },
            )
            .collect::<Result<Vec<u32>, _>>()?;
        let features = checker.features;
        for (&index, depth) in code_order.iter().zip(depths) {
            facts[index as usize].max_stack = depth;
        }
        Ok(Self { module, facts, code_order, features })
    }

    pub fn procedure(&self, index: u32) -> &Procedure {
        &self.procedures[index as usize]
    }

    pub fn facts(&self, procedure: u32) -> Facts {
        self.facts[procedure as usize]
    }

    pub fn features(&self) -> Features {
        self.features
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

    /// How many values an instruction takes from the stack.
    pub fn pops(&self, instruction: Instruction) -> usize {
        match instruction.op {
            Op::Call => self.procedure(instruction.operands[0] as u32).params.len(),
            op => op.describe().pops.len(),
        }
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

fn check_main(module: &Module, checker: &mut body::Checker<'_>) -> Result<u32, VerifyError> {
    let quickly = straight::sound_prefix(module)
        .and_then(|prefix| Some(checker.check(MAIN, prefix.size).ok()?.max(prefix.max_stack)));
    // The rest may be refused only because it jumps back into the prefix.
    quickly.map_or_else(|| checker.check(MAIN, 0), Ok)
}

fn table_error(procedure: Option<u32>, cause: impl Into<String>) -> VerifyError {
    VerifyError { procedure, address: None, cause: cause.into() }
}

fn check_nesting(procedures: &[Procedure]) -> Result<Vec<Facts>, VerifyError> {
    let main = procedures.first().ok_or_else(|| table_error(None, "there is no main program"))?;
    if main.parent != MAIN || !main.params.is_empty() {
        return Err(table_error(Some(MAIN), "the main program has parameters or lies within a procedure"));
    }
    let mut facts = vec![Facts::default()];
    for (index, procedure) in (0..).zip(procedures).skip(1) {
        let refuse = |cause: &str| table_error(Some(index), cause);
        if procedure.params.len() > procedure.cells as usize {
            return Err(refuse("the frame has fewer cells than there are parameters"));
        }
        let parent = facts
            .get_mut(procedure.parent as usize)
            .ok_or_else(|| refuse("the enclosing procedure does not come earlier in the table"))?;
        if parent.level == MAX_LEVEL {
            return Err(refuse(&format!("procedures nest more than {MAX_LEVEL} deep")));
        }
        parent.has_children = true;
        let level = parent.level + 1;
        facts.push(Facts { level, ..Facts::default() });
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
            return Err(table_error(Some(index), "there is no instruction"));
        } else if range(index).start != covered {
            return Err(table_error(Some(index), "the code does not start where the one before it ends"));
        }
        covered = range(index).end;
    }
    if covered as usize != module.code.len() {
        return Err(table_error(None, "the procedures do not end where the code does"));
    }
    Ok(order)
}
