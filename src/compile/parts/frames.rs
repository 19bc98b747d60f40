//! The table of procedures: their parameters, and the layout of their frames.

use std::ops::Range;

use super::types::{TooLarge, TypeId};
use crate::pcode::{Address, MAIN, Param, Procedure};
use crate::source::Span;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Parameter {
    pub span: Span,
    pub ty: TypeId,
    pub by_reference: bool,
}

/// A procedure that is being translated. Its cells hold the parameters, the scalar variables, the arrays and
/// structs, and last the temporaries of calls: scalars come early so that their instructions are short.
#[derive(Debug, Default)]
struct OpenFrame {
    procedure: u32,
    level: u32,
    /// The cells that have been given out.
    placed: u32,
    /// The cells of all parameters and variables, placed or not.
    reserved: u32,
    /// The most cells that a call has needed past the reserved ones.
    temporaries: u32,
    /// The declaration and the size of each aggregate that has no cells yet.
    unplaced: Vec<(usize, u32)>,
    /// Each aggregate value parameter: its declaration, and the cell that holds the argument's address.
    copies: Vec<(usize, u32)>,
}

/// The main program's frame is open from the start.
#[derive(Debug)]
pub(crate) struct Frames {
    procedures: Vec<Procedure>,
    current: OpenFrame,
    enclosing: Vec<OpenFrame>,
    has_ended: bool,
    parameters: Vec<Parameter>,
    /// Each procedure's range of `parameters`.
    signatures: Vec<Range<usize>>,
}

impl Default for Frames {
    fn default() -> Self {
        let (current, enclosing, parameters, signatures) = Default::default();
        let mut frames =
            Self { procedures: Vec::new(), current, enclosing, has_ended: false, parameters, signatures };
        frames.add_procedure(MAIN);
        frames
    }
}

impl Frames {
    /// The nesting level of the current procedure.
    #[inline(always)]
    pub fn level(&self) -> u32 {
        self.current.level
    }

    /// Whether the main program has not ended yet.
    pub fn is_open(&self) -> bool {
        !self.has_ended
    }

    pub fn procedures(&self) -> &[Procedure] {
        &self.procedures
    }

    pub fn parameters(&self, procedure: u32) -> &[Parameter] {
        &self.parameters[self.signatures[procedure as usize].clone()]
    }

    /// Adds an empty procedure to the table, and gives its index.
    pub fn add_procedure(&mut self, parent: u32) -> u32 {
        self.procedures.push(Procedure { parent, ..Procedure::default() });
        self.signatures.push(self.parameters.len()..self.parameters.len());
        self.procedures.len() as u32 - 1
    }

    /// Fills in a procedure that the compiler generates.
    pub fn define(&mut self, index: u32, procedure: Procedure) {
        self.procedures[index as usize] = procedure;
    }

    /// Starts a procedure within the current one, and gives its index.
    pub fn open(&mut self) -> u32 {
        let procedure = self.add_procedure(self.current.procedure);
        let frame = OpenFrame { procedure, level: self.current.level + 1, ..OpenFrame::default() };
        self.enclosing.push(std::mem::replace(&mut self.current, frame));
        procedure
    }

    /// Adds a parameter, which the machine passes as `param`, and gives its cell.
    pub fn add_parameter(&mut self, parameter: Parameter, param: Param) -> Result<u32, TooLarge> {
        let procedure = self.current.procedure as usize;
        self.parameters.push(parameter);
        self.signatures[procedure].end += 1;
        self.procedures[procedure].params.push(param);
        self.add_scalar()
    }

    /// The cell that the next scalar variable will get.
    pub fn next_scalar(&self) -> u32 {
        self.current.placed
    }

    /// Gives the cell of a new scalar variable.
    pub fn add_scalar(&mut self) -> Result<u32, TooLarge> {
        self.reserve(1)?;
        self.current.placed += 1;
        Ok(self.current.placed - 1)
    }

    /// Reserves cells for the declaration with this index. [`Self::place_aggregates`] says which.
    pub fn add_aggregate(&mut self, declaration: usize, cells: u32) -> Result<(), TooLarge> {
        self.reserve(cells)?;
        self.current.unplaced.push((declaration, cells));
        Ok(())
    }

    fn reserve(&mut self, cells: u32) -> Result<(), TooLarge> {
        self.current.reserved = self.current.reserved.checked_add(cells).ok_or(TooLarge)?;
        Ok(())
    }

    /// Tells `placed` the declaration and the first cell of each aggregate that had none.
    pub fn place_aggregates(&mut self, mut placed: impl FnMut(usize, u32)) {
        for (declaration, cells) in self.current.unplaced.drain(..) {
            placed(declaration, self.current.placed);
            self.current.placed += cells;
        }
    }

    /// Notes that a declaration must start as a copy of what the parameter in `cell` refers to.
    pub fn add_copy(&mut self, declaration: usize, cell: u32) {
        self.current.copies.push((declaration, cell));
    }

    /// The first of some temporary cells, which lie after the `in_use` that the current call already has.
    pub fn temporary(&mut self, in_use: u32, cells: u32) -> Result<u32, TooLarge> {
        let first = self.current.reserved + in_use;
        first.checked_add(cells).ok_or(TooLarge)?;
        self.current.temporaries = self.current.temporaries.max(in_use + cells);
        Ok(first)
    }

    /// Notes where the current procedure's code starts, and gives the copies that it must make first.
    pub fn start_code(&mut self, start: Address) -> Vec<(usize, u32)> {
        self.procedures[self.current.procedure as usize].code = start..start;
        std::mem::take(&mut self.current.copies)
    }

    /// Ends the current procedure, whose code ends here, and gives its index.
    pub fn close(&mut self, end: Address) -> u32 {
        self.has_ended = self.enclosing.is_empty();
        let frame = std::mem::replace(&mut self.current, self.enclosing.pop().unwrap_or_default());
        let procedure = &mut self.procedures[frame.procedure as usize];
        (procedure.code.end, procedure.cells) = (end, frame.reserved + frame.temporaries);
        frame.procedure
    }

    pub fn into_procedures(self) -> Vec<Procedure> {
        self.procedures
    }
}
