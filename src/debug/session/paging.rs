//! What an editor needs beyond the public view. It asks for a page of variables or parts at a time, and by keys.

use super::{DebugVariable, Debuggee, Session, StackFrame, VariableKey};
use crate::debug::inspect::{ProcedureFrame, frames_seen_by};
use crate::debug::values::ValueSpeller;

impl Session {
    /// How many calls are active.
    pub(crate) fn depth(&self) -> usize {
        self.debuggee().stepper.depth()
    }

    pub(crate) fn is_at_breakpoint(&self) -> bool {
        self.breakpoints.contains(&self.address())
    }

    pub(crate) fn variable(&self, VariableKey(cells): VariableKey) -> DebugVariable<'_> {
        DebugVariable { debuggee: self.debuggee(), cells }
    }

    /// The frames that a call sees, its own first, each with its procedure's name and its first variables.
    pub(crate) fn scopes(&self, call: usize, most: usize) -> Vec<(String, Vec<VariableKey>)> {
        let Debuggee { stepper, inspector, .. } = self.debuggee();
        let scope = |frame: ProcedureFrame| {
            let indexes = 0..inspector.variable_count(frame.procedure).min(most);
            let keys = indexes.map(|index| VariableKey(inspector.variable(stepper.runtime(), frame, index)));
            (inspector.procedure_name(frame.procedure), keys.collect())
        };
        frames_seen_by(stepper, call).into_iter().map(scope).collect()
    }

    /// The heap objects that the variables of a call lead to, nearest first.
    pub(crate) fn objects(&self, call: usize, most: usize) -> Vec<VariableKey> {
        let Debuggee { stepper, inspector, .. } = self.debuggee();
        let speller = ValueSpeller { inspector, runtime: stepper.runtime(), changes: &[], room: most };
        speller.reachable(&frames_seen_by(stepper, call), most).into_iter().map(VariableKey).collect()
    }
}

impl StackFrame<'_> {
    pub(crate) fn title(&self) -> String {
        self.debuggee.inspector.procedure_name(self.activation.procedure)
    }
}

impl DebugVariable<'_> {
    pub(crate) fn part(&self, index: usize) -> Self {
        let Debuggee { stepper, inspector, .. } = self.debuggee;
        Self { debuggee: self.debuggee, cells: inspector.part(stepper.runtime(), &self.cells, index) }
    }

    /// The part that has this [`Self::short_name`].
    pub(crate) fn part_named(&self, name: &str) -> Option<Self> {
        let Debuggee { stepper, inspector, .. } = self.debuggee;
        let selector = if name.starts_with('[') { name.to_owned() } else { format!(".{name}") };
        let cells = inspector.selected(stepper.runtime(), self.cells.clone(), &selector)?;
        Some(Self { debuggee: self.debuggee, cells })
    }

    pub(crate) fn is_array(&self) -> bool {
        self.debuggee.inspector.elements(self.debuggee.stepper.runtime(), &self.cells).is_some()
    }

    /// The last step of its name: `x`, `[3]` or `@40`.
    pub(crate) fn short_name(&self) -> String {
        self.cells
            .path
            .last()
            .map_or_else(|| self.name(), |step| step.to_string().trim_start_matches('.').into())
    }

    /// The name that the source gives its type, if any.
    pub(crate) fn type_name(&self) -> Option<&str> {
        Some(self.debuggee.stepper.runtime().module.debug.as_ref()?.type_names.get(&self.cells.ty?)?)
    }
}
