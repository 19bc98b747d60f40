//! Encodes instructions, and records the source position of each unless the code is stripped.

use super::positions::PositionRecorder;
use crate::pcode::debug::Positions;
use crate::pcode::{Address, Encoder, Instruction, Op, PendingJump, Section};
use crate::source::{Locator, Span};

/// The forward jumps that await one target, if there are any.
pub(super) type Jumps = Option<PendingJump>;

#[derive(Debug)]
pub(crate) struct Emitter<'a> {
    encoder: Encoder,
    texts: Vec<String>,
    positions: Option<Box<PositionRecorder<'a>>>,
}

impl<'a> Emitter<'a> {
    pub fn new(locator: Option<Locator<'a>>) -> Self {
        let positions = locator.map(|locator| Box::new(PositionRecorder::new(locator)));
        Self { encoder: Encoder::default(), texts: Vec::new(), positions }
    }

    /// An empty emitter for the statements from an offset on, whose code [`Self::append`] will add to this one's.
    pub fn fork(&self, text: &'a str, offset: u32) -> Self {
        Self::new(self.positions.as_ref().map(|_| Locator::starting_at(text, offset)))
    }

    pub fn append(&mut self, fork: Self) {
        if let (Some(positions), Some(later)) = (&mut self.positions, fork.positions) {
            positions.append(*later);
        }
        self.encoder.append(&fork.encoder);
    }

    pub fn size(&self) -> usize {
        self.encoder.size()
    }

    /// Makes the next instruction the first of a statement or condition.
    #[inline(always)]
    pub fn start_statement(&mut self) {
        if let Some(positions) = &mut self.positions {
            positions.start_statement();
        }
    }

    #[inline(always)]
    pub fn op(&mut self, op: Op, span: Span) {
        self.encoder.emit(op);
        self.record(span);
    }

    #[inline(always)]
    pub fn op_with(&mut self, op: Op, operand: impl Into<i64>, span: Span) {
        self.encoder.emit_with(op, operand.into());
        self.record(span);
    }

    #[inline]
    pub fn real(&mut self, value: f64, span: Span) {
        self.encoder.push_real(value);
        self.record(span);
    }

    /// An instruction with several operands.
    pub fn instruction(&mut self, op: Op, operands: &[i64], span: Span) {
        self.encoder
            .instruction(Instruction::new(op, operands))
            .expect("levels fit a byte, and cells and sizes 32 bits");
        self.record(span);
    }

    /// Adds a text to the module's table, and gives its index.
    pub fn add_text(&mut self, text: &str) -> u32 {
        self.texts.push(text.to_owned());
        self.texts.len() as u32 - 1
    }

    /// The address of the next instruction, where a backward jump lands or a procedure starts or ends.
    pub fn label(&mut self) -> Address {
        self.encoder.label()
    }

    /// Emits a jump whose target is not known yet, and gives it together with `others`.
    #[inline]
    pub(super) fn jump_forward(&mut self, op: Op, others: Jumps, span: Span) -> Jumps {
        let jump = self.encoder.jump_forward(op);
        self.record(span);
        self.merge(others, Some(jump))
    }

    #[inline]
    pub(super) fn merge(&mut self, some: Jumps, others: Jumps) -> Jumps {
        match (some, others) {
            (Some(some), Some(others)) => Some(self.encoder.merge(some, others)),
            (jumps, None) | (None, jumps) => jumps,
        }
    }

    /// Backpatches jumps so that they land on the next instruction.
    #[inline]
    pub(super) fn land(&mut self, jumps: Jumps) {
        if let Some(jumps) = jumps {
            let here = self.encoder.label();
            self.encoder.resolve(jumps, here);
        }
    }

    /// The code, the table of texts, and the positions unless the code is stripped.
    pub fn finish(self) -> (Section, Vec<String>, Option<Positions>) {
        let code = Section::from(self.encoder.finish());
        let positions = self.positions.map(|positions| positions.finish(code.clone()));
        (code, self.texts, positions)
    }

    #[inline(always)]
    fn record(&mut self, span: Span) {
        if let Some(positions) = &mut self.positions {
            positions.record(span.start);
        }
    }
}
