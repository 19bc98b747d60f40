//! Checks a module's tables, and what ties the code of one procedure to another.

use rustc_hash::FxHashMap;

use super::{ProcedureFacts, VerifyError, table_error};
use crate::messages::object::{Defect, Refusal};
use crate::pcode::{Address, LayoutFacts, MAIN, Module, Op, Param, StackType};

/// What the code does across procedures, which is judged once all of it has been seen.
#[derive(Debug, Default)]
pub(super) struct Crossings {
    /// The procedures whose values are taken.
    pub values: Vec<u32>,
    pub landings: Vec<Address>,
    pub jumps: Vec<JumpOut>,
}

#[derive(Debug)]
pub(super) struct JumpOut {
    pub procedure: u32,
    pub address: Address,
    /// The enclosing procedure that it goes to.
    pub destination: u32,
    pub target: Address,
}

impl Crossings {
    pub fn append(&mut self, mut other: Self) {
        self.values.append(&mut other.values);
        self.landings.append(&mut other.landings);
        self.jumps.append(&mut other.jumps);
    }

    /// Checks where the jumps land, and completes the facts.
    pub fn settle(mut self, module: &Module, facts: &mut [ProcedureFacts]) -> Result<(), VerifyError> {
        self.landings.sort_unstable();
        for JumpOut { procedure, address, destination, target } in self.jumps {
            if !module.procedures[destination as usize].code.contains(&target)
                || self.landings.binary_search(&target).is_err()
            {
                let cause = Defect::Instruction {
                    mnemonic: Op::JumpOut.describe().mnemonic.into(),
                    refusal: Refusal::NoLanding(target),
                };
                return Err(VerifyError { procedure: Some(procedure), address: Some(address), cause });
            }
            facts[destination as usize].is_tracked = true;
        }
        for procedure in self.values {
            facts[procedure as usize].is_value = true;
            let parent = module.procedures[procedure as usize].parent;
            if parent != MAIN {
                facts[parent as usize].has_environment = true;
                facts[parent as usize].is_tracked = true;
            }
        }
        Ok(())
    }
}

/// Numbers from 1 that are equal where signatures are, so that a call compares one word.
#[derive(Debug, Default)]
pub(super) struct SignatureClasses {
    pub of_signature: Vec<u32>,
    /// 0 for a procedure that no `call.value` can call.
    pub of_procedure: Vec<u32>,
    /// 0 for a nested procedure too.
    pub of_outermost: Vec<u32>,
}

impl SignatureClasses {
    pub fn new(module: &Module, facts: &[ProcedureFacts]) -> Self {
        if module.signatures.is_empty() {
            return Self::default();
        }
        let mut classes = FxHashMap::default();
        let of_signature = (1..)
            .zip(&module.signatures)
            .map(|(class, signature)| {
                *classes.entry((&signature.params[..], signature.result)).or_insert(class)
            })
            .collect();
        let (of_procedure, of_outermost) = (module.procedures.iter().zip(facts))
            .map(|(procedure, facts)| match classes.get(&(&procedure.params[..], procedure.result)) {
                Some(&class) if facts.is_value => (class, if facts.level == 1 { class } else { 0 }),
                _ => (0, 0),
            })
            .unzip();
        Self { of_signature, of_procedure, of_outermost }
    }
}

pub(super) fn check_layouts(module: &Module) -> Result<Vec<LayoutFacts>, VerifyError> {
    let mut facts = Vec::with_capacity(module.layouts.len());
    for (index, layout) in (0..).zip(&module.layouts) {
        let own = layout.facts(&facts, module.layouts.len());
        facts.push(own.ok_or_else(|| table_error(None, Defect::UnsoundLayout(index)))?);
    }
    Ok(facts)
}

/// Checks the parameters and results of the procedures and signatures, and gives the format version that the tables need.
pub(super) fn check_signatures(module: &Module) -> Result<u32, VerifyError> {
    let mut is_basic = module.data.is_empty() && module.layouts.is_empty() && module.signatures.is_empty();
    for (index, procedure) in (0..).zip(&module.procedures) {
        if procedure.result.is_some()
            || procedure.params.iter().any(|param| matches!(param, Param::Span | Param::Size))
        {
            is_basic = false;
            if !is_sound(&procedure.params, procedure.result) {
                return Err(table_error(Some(index), Defect::UnsoundSignature));
            }
        }
    }
    if !module.signatures.iter().all(|signature| is_sound(&signature.params, signature.result)) {
        return Err(table_error(None, Defect::UnsoundSignature));
    }
    Ok(if is_basic { 1 } else { 3 })
}

fn is_sound(mut params: &[Param], result: Option<StackType>) -> bool {
    loop {
        params = match params {
            [Param::Span, Param::Size, rest @ ..] => rest,
            [Param::Span | Param::Size, ..] => return false,
            [_, rest @ ..] => rest,
            [] => return matches!(result, None | Some(StackType::Int | StackType::Real)),
        };
    }
}
