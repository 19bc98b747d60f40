//! Executable memory.

use std::sync::Mutex;

use cranelift_codegen::binemit::Reloc;
use cranelift_codegen::ir::Signature;
use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_jit::{ArenaMemoryProvider, JITBuilder, JITModule};
use cranelift_module::{Module, ModuleReloc, default_libcall_names};

/// A compiled function. It refers to nothing but itself and absolute addresses, so it can be put anywhere.
pub(super) struct MachineCode {
    pub bytes: Vec<u8>,
    /// The offset, kind and addend of each call to itself.
    pub self_calls: Vec<(u32, Reloc, i64)>,
}

/// All the code of one run. It is freed when both the compiler and the run have let go of it.
#[derive(Default)]
pub(super) struct Arena(Mutex<Vec<Reservation>>);

struct Reservation {
    module: JITModule,
    bytes_left: usize,
}

/// A cache line.
const ALIGNMENT: usize = 64;

impl Arena {
    /// Makes functions executable, and gives their addresses.
    pub fn place(&self, isa: &OwnedTargetIsa, functions: &[MachineCode]) -> Result<Vec<usize>, String> {
        const LEAST_RESERVED: usize = 16 << 20;
        // Each batch starts on a new page, and the provider grows it by whole pages, of up to 64 KiB.
        let needed = functions.iter().map(|function| 2 * (function.bytes.len() + ALIGNMENT)).sum::<usize>()
            + (128 << 10);

        let mut reservations = self.0.lock().map_err(|error| error.to_string())?;
        if reservations.last().is_none_or(|last| last.bytes_left < needed) {
            let bytes_left = needed.max(LEAST_RESERVED);
            let memory = ArenaMemoryProvider::new_with_size(bytes_left).map_err(|error| error.to_string())?;
            let mut builder = JITBuilder::with_isa(isa.clone(), default_libcall_names());
            builder.memory_provider(Box::new(memory));
            reservations.push(Reservation { module: JITModule::new(builder), bytes_left });
        }
        let Reservation { module, bytes_left } = reservations.last_mut().expect("one was just made");
        *bytes_left -= needed;

        // The module never sees a call, so it has no use for the real signatures.
        let signature = Signature::new(isa.default_call_conv());
        let mut ids = Vec::with_capacity(functions.len());
        for function in functions {
            let id = module.declare_anonymous_function(&signature).map_err(|error| error.to_string())?;
            let relocation = |&(offset, kind, addend)| ModuleReloc { offset, kind, name: id.into(), addend };
            let relocations: Vec<_> = function.self_calls.iter().map(relocation).collect();
            let defined = module.define_function_bytes(id, ALIGNMENT as u64, &function.bytes, &relocations);
            ids.push(defined.map(|()| id).map_err(|error| error.to_string())?);
        }
        module.finalize_definitions().map_err(|error| error.to_string())?;
        Ok(ids.into_iter().map(|id| module.get_finalized_function(id) as usize).collect())
    }
}

impl Drop for Arena {
    fn drop(&mut self) {
        for reservation in self.0.get_mut().unwrap_or_else(|poisoned| poisoned.into_inner()).drain(..) {
            // SAFETY: whoever can call the code holds the arena.
            unsafe { reservation.module.free_memory() };
        }
    }
}
