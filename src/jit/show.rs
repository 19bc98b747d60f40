//! The native functions of a program, as text.

use std::io::{self, Write};
use std::sync::Arc;

use super::abi::Layout;
use super::compiler::{Compiler, Scratch};
use super::{Settings, Unit, plan};
use crate::pcode::Verified;
use crate::runtime::RunError;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stage {
    /// Cranelift's IR, before its own optimisations.
    Clif,
    /// Assembly and machine code.
    Native,
}

/// Writes the optimised code that a module would get if all of it were hot, with made-up addresses for what differs
/// from run to run.
pub(crate) fn show(
    module: &Arc<Verified>,
    stage: Stage,
    settings: Settings,
    out: &mut dyn Write,
) -> Result<(), RunError> {
    let (layout, legend) = Layout::for_display();
    let compiler = Compiler::new(Arc::clone(module), layout, None, settings).map_err(RunError::Jit)?;
    let mut scratch = Scratch::default();
    let legend = legend
        .iter()
        .try_for_each(|(meaning, address)| writeln!(out, "; {address:#x} stands for: {meaning}"));
    legend.map_err(RunError::Output)?;
    for (id, unit) in (0..).zip(plan::optimised_program(compiler.selector())) {
        compiler.generate(&unit, id, &mut scratch);
        write_title(module, &unit, out).map_err(RunError::Output)?;
        if stage == Stage::Clif {
            write!(out, "{}", scratch.context.func).map_err(RunError::Output)?;
            continue;
        }
        scratch.context.set_disasm(true);
        let code = compiler.assemble(&unit, &mut scratch).map_err(RunError::Jit)?;
        let assembly = scratch.context.compiled_code().and_then(|code| code.vcode.as_deref());
        write_native(assembly.unwrap_or_default(), &code.bytes, out).map_err(RunError::Output)?;
    }
    Ok(())
}

fn write_title(module: &Verified, unit: &Unit, out: &mut dyn Write) -> io::Result<()> {
    let region = &unit.region;
    write!(out, "\n; {}", module.describe_procedure(region.procedure))?;
    if let Some(last) = region.blocks.last()
        && !unit.tier.is_procedure()
    {
        write!(out, ", from address {} up to {}", region.entries[0].address, last.code.end)?;
    }
    writeln!(out, ", optimised")
}

fn write_native(assembly: &str, bytes: &[u8], out: &mut dyn Write) -> io::Result<()> {
    const ROW: usize = 16;
    writeln!(out, "{assembly}; {} bytes of machine code", bytes.len())?;
    for (row, bytes) in bytes.chunks(ROW).enumerate() {
        write!(out, "; {:06x} ", row * ROW)?;
        bytes.iter().try_for_each(|byte| write!(out, " {byte:02x}"))?;
        writeln!(out)?;
    }
    Ok(())
}
