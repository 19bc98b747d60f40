//! Keeps a stepper together with all that it borrows: its interpreter, their runtime, the module and the streams.

use std::sync::Arc;

use self_cell::{MutBorrow, self_cell};

use super::streams::Pipes;
use crate::debug::inspect::Inspector;
use crate::debug::source_map::SourceMap;
use crate::interp::{Interpreter, Rewinder, Stepper};
use crate::pcode::Verified;
use crate::pcode::text::Mnemonics;
use crate::runtime::{RunError, RunSettings, Runtime, Streams};

/// How many instructions can be taken back.
const HISTORY: usize = 500_000;

struct Resources {
    module: Arc<Verified>,
    settings: RunSettings,
    reader: MutBorrow<Pipes>,
    writer: MutBorrow<Pipes>,
    host: Pipes,
}

self_cell!(
    struct OwnedRuntime {
        owner: Resources,
        #[covariant]
        dependent: Runtime,
    }
);

self_cell!(
    pub(super) struct OwnedInterpreter {
        owner: OwnedRuntime,
        #[covariant]
        dependent: Interpreter,
    }
);

/// The stepped program, and what makes sense of its addresses and cells.
pub(in crate::debug) struct Debuggee<'a> {
    pub stepper: Rewinder<'a>,
    pub source_map: SourceMap<'a>,
    pub inspector: Inspector<'a>,
}

self_cell!(
    pub(super) struct OwnedDebuggee {
        owner: OwnedInterpreter,
        #[covariant]
        dependent: Debuggee,
    }
);

#[cfg(feature = "cli")]
impl OwnedDebuggee {
    /// What it was started with.
    pub fn origin(&self) -> (Arc<Verified>, RunSettings) {
        let resources = self.borrow_owner().borrow_owner().borrow_owner();
        (Arc::clone(&resources.module), resources.settings.clone())
    }
}

pub(super) fn start(
    module: Arc<Verified>,
    settings: &RunSettings,
    mnemonics: Mnemonics,
    pipes: &Pipes,
) -> Result<OwnedDebuggee, RunError> {
    let resources = Resources {
        module,
        settings: settings.clone(),
        reader: pipes.clone().into(),
        writer: pipes.clone().into(),
        host: pipes.clone(),
    };
    let runtime =
        OwnedRuntime::try_new(resources, |Resources { module, settings, reader, writer, host }| {
            let streams =
                Streams { unbuffered: true, host, ..Streams::new(reader.borrow_mut(), writer.borrow_mut()) };
            Runtime::start(module, settings, streams)
        })?;
    let interpreter =
        OwnedInterpreter::try_new(runtime, |runtime| Interpreter::new(runtime.borrow_dependent()))?;
    Ok(OwnedDebuggee::new(interpreter, |interpreter| {
        let stepper = Stepper::new(interpreter.borrow_dependent());
        let module = stepper.runtime().module;
        Debuggee {
            stepper: Rewinder::new(stepper, HISTORY),
            source_map: SourceMap::new(module),
            inspector: Inspector::new(module, mnemonics, settings.locale),
        }
    }))
}
