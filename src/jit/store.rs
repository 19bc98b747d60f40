//! Executable memory.

use std::sync::{Mutex, PoisonError};

use cranelift_codegen::binemit::Reloc;
use cranelift_codegen::ir::Signature;
use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{Module, ModuleError, ModuleReloc, default_libcall_names};

/// A compiled function. It refers to nothing but itself and absolute addresses, so it can be put anywhere.
pub(super) struct MachineCode {
    pub bytes: Vec<u8>,
    /// The offset, kind and addend of each call to itself.
    pub self_calls: Vec<(u32, Reloc, i64)>,
}

/// All the code of one run. It is freed when both the compiler and the run have let go of it.
///
/// It uses Cranelift's plain memory provider, whose arena would panic where the system refuses executable memory.
#[derive(Default)]
pub(super) struct Arena(Mutex<Option<JITModule>>);

/// A cache line.
const ALIGNMENT: usize = 64;

impl Arena {
    /// Makes functions executable, and gives their addresses.
    pub fn place(&self, isa: &OwnedTargetIsa, functions: &[MachineCode]) -> Result<Vec<usize>, String> {
        if functions.is_empty() {
            return Ok(Vec::new());
        }
        let mut module = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let module = module.get_or_insert_with(|| {
            JITModule::new(JITBuilder::with_isa(isa.clone(), default_libcall_names()))
        });

        // The module takes them as one function, so that they share one mapping. It never sees a call, so it has no use
        // for the real signatures.
        let id =
            module.declare_anonymous_function(&Signature::new(isa.default_call_conv())).map_err(describe)?;
        let (mut bytes, mut starts, mut relocations) = (Vec::new(), Vec::new(), Vec::new());
        for function in functions {
            let start = bytes.len().next_multiple_of(ALIGNMENT);
            bytes.resize(start, 0);
            bytes.extend_from_slice(&function.bytes);
            starts.push(start);
            for &(offset, kind, addend) in &function.self_calls {
                let offset = u32::try_from(start + offset as usize).map_err(|error| error.to_string())?;
                relocations.push(ModuleReloc {
                    offset,
                    kind,
                    name: id.into(),
                    addend: addend + start as i64,
                });
            }
        }
        module.define_function_bytes(id, ALIGNMENT as u64, &bytes, &relocations).map_err(describe)?;
        module.finalize_definitions().map_err(describe)?;
        let first = module.get_finalized_function(id) as usize;
        Ok(starts.into_iter().map(|start| first + start).collect())
    }
}

fn describe(error: ModuleError) -> String {
    match error {
        // The alternate form adds the system's own reason.
        ModuleError::Backend(cause) => format!("{cause:#}"),
        error => error.to_string(),
    }
}

impl Drop for Arena {
    fn drop(&mut self) {
        if let Some(module) = self.0.get_mut().unwrap_or_else(PoisonError::into_inner).take() {
            // SAFETY: whoever can call the code holds the arena.
            unsafe { module.free_memory() };
        }
    }
}
