//! Encodes instructions, and records the source position of each unless the code is stripped.

use crate::pcode::debug::{Mark, Positions, PositionsBuilder};
use crate::pcode::{Address, Encoder, Instruction, Op, PendingJump};
use crate::source::{Locator, Span};

#[derive(Debug)]
pub(super) struct Emitter<'a> {
    encoder: Encoder,
    marker: Option<Box<Marker<'a>>>,
    /// Whether the next instruction is the first of a statement or condition.
    starts_statement: bool,
}

#[derive(Debug)]
struct Marker<'a> {
    locator: Locator<'a>,
    marks: PositionsBuilder,
    /// The source offset of the last mark.
    offset: Option<u32>,
}

impl<'a> Emitter<'a> {
    pub fn new(locator: Option<Locator<'a>>) -> Self {
        let marker = locator
            .map(|locator| Box::new(Marker { locator, marks: PositionsBuilder::default(), offset: None }));
        Self { encoder: Encoder::default(), marker, starts_statement: false }
    }

    /// An empty emitter for code that [`Self::append`] will add to this one's.
    pub fn fork(&self) -> Self {
        Self::new(self.marker.as_ref().map(|marker| marker.locator.clone()))
    }

    pub fn append(&mut self, fork: Self) {
        if let Some((marker, later)) = self.marker.as_mut().zip(fork.marker) {
            let base = self.encoder.size() as Address;
            for mark in later.marks.finish().marks() {
                marker.marks.push(Mark { address: mark.address.wrapping_add(base), ..mark });
            }
            marker.offset = later.offset;
        }
        self.encoder.append(&fork.encoder);
    }

    pub fn is_stripped(&self) -> bool {
        self.marker.is_none()
    }

    pub fn size(&self) -> usize {
        self.encoder.size()
    }

    #[inline(always)]
    pub fn start_statement(&mut self) {
        self.starts_statement = true;
    }

    #[inline(always)]
    pub fn op(&mut self, op: Op, span: Span) {
        self.op_with(op, 0, span);
    }

    #[inline(always)]
    pub fn op_with(&mut self, op: Op, operand: impl Into<i64>, span: Span) {
        let address = self.encoder.emit_with(op, operand.into());
        self.mark(address, span);
    }

    pub fn real(&mut self, value: f64, span: Span) {
        let address = self.encoder.push_real(value);
        self.mark(address, span);
    }

    /// An instruction with several operands.
    pub fn instruction(&mut self, op: Op, operands: &[i64], span: Span) {
        let address = self.encoder.instruction(Instruction::new(op, operands));
        self.mark(address.expect("levels fit a byte, and cells and sizes 32 bits"), span);
    }

    pub fn jump_forward(&mut self, op: Op, span: Span) -> PendingJump {
        let jump = self.encoder.jump_forward(op);
        self.mark(jump.address, span);
        jump
    }

    /// The address of the next instruction, where a backward jump lands or a procedure starts or ends.
    pub fn label(&mut self) -> Address {
        self.encoder.label()
    }

    /// Makes these jumps land on the next instruction.
    pub fn land(&mut self, jumps: impl IntoIterator<Item = PendingJump>) {
        for jump in jumps {
            let here = self.encoder.label();
            self.encoder.resolve(jump, here);
        }
    }

    pub fn finish(self) -> (Vec<u8>, Option<Positions>) {
        (self.encoder.finish(), self.marker.map(|marker| marker.marks.finish()))
    }

    #[inline(always)]
    fn mark(&mut self, address: Address, span: Span) {
        if let Some(marker) = &mut self.marker {
            marker.mark(address, span.start, std::mem::take(&mut self.starts_statement));
        }
    }
}

impl Marker<'_> {
    #[inline(never)]
    fn mark(&mut self, address: Address, offset: u32, starts_statement: bool) {
        if self.offset.replace(offset) != Some(offset) || starts_statement {
            let position = self.locator.locate(offset);
            self.marks.push(Mark { address, position, starts_statement });
        }
    }
}
