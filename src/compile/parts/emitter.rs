//! Encodes instructions, and records the source position of each unless the code is stripped.

use super::positions::PositionRecorder;
use crate::pcode::debug::Positions;
use crate::pcode::{
    Address, CodeCursor, Encoder, FusibleForms, FusibleOp, Instruction, IntegerOperand, Op, PendingJump,
    Section,
};
use crate::source::{Locator, Span};

/// The forward jumps that await one target, if there are any.
pub(crate) type Jumps = Option<PendingJump>;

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
        self.encoder.append(fork.encoder);
    }

    #[inline(always)]
    pub fn has_positions(&self) -> bool {
        self.positions.is_some()
    }

    /// Lends the end of the code to a loop. `POSITIONS` must be what [`Self::has_positions`] says.
    #[inline(always)]
    pub fn quick<const POSITIONS: bool>(&mut self) -> QuickEmitter<'_, 'a> {
        debug_assert_eq!(POSITIONS, self.has_positions());
        let positions = if POSITIONS {
            Some(&mut **self.positions.as_mut().expect("the code has positions"))
        } else {
            None
        };
        QuickEmitter { cursor: self.encoder.cursor(), positions }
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
        self.op_with(op, 0, span);
    }

    #[inline(always)]
    pub fn op_with(&mut self, op: Op, operand: impl Into<i64>, span: Span) {
        self.encoder.emit_with(op, operand.into());
        self.record(span);
    }

    #[inline(always)]
    pub fn fusible_op(&mut self, op: FusibleOp, span: Span) {
        self.encoder.emit_fusible(op);
        self.record(span);
    }

    #[inline]
    pub fn real(&mut self, value: f64, span: Span) {
        self.encoder.push_real(value);
        self.record(span);
    }

    /// An instruction with several operands.
    #[cfg_attr(not(debug_assertions), inline(always))]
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
    #[inline(always)]
    pub fn jump_forward(&mut self, op: Op, others: Jumps, span: Span) -> Jumps {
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
    pub fn land(&mut self, jumps: Jumps) {
        if let Some(jumps) = jumps {
            let here = self.encoder.label();
            self.encoder.resolve(jumps, here);
        }
    }

    /// Backpatches jumps so that they land on an earlier label.
    pub fn aim(&mut self, jumps: Jumps, target: Address) {
        if let Some(jumps) = jumps {
            self.encoder.resolve(jumps, target);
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

/// An emitter that can stay in registers. A method that gives `None` has found no room, and has done nothing.
pub(crate) struct QuickEmitter<'e, 'a> {
    cursor: CodeCursor<'e>,
    positions: Option<&'e mut PositionRecorder<'a>>,
}

impl QuickEmitter<'_, '_> {
    /// Emits an instruction, after another if one is given.
    #[inline(always)]
    pub fn ops(&mut self, first: Option<FusibleOp>, op: FusibleOp, at: u32) -> Option<()> {
        self.cursor.ops(first, op)?;
        if first.is_some() {
            self.record(at);
        }
        self.record(at);
        Some(())
    }

    /// Emits an instruction with an operand, and then another if one is given.
    #[inline(always)]
    pub fn op_with(
        &mut self,
        forms: &FusibleForms,
        operand: IntegerOperand<impl Into<u64>>,
        then: Option<FusibleOp>,
        at: u32,
    ) -> Option<()> {
        self.cursor.op_with(forms, operand, then)?;
        self.record(at);
        if then.is_some() {
            self.record(at);
        }
        Some(())
    }

    /// Emits an instruction with several operands, and then another, with its own offset, if one is given.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn instruction(
        &mut self,
        op: Op,
        operands: [i64; 3],
        at: u32,
        then: Option<(FusibleOp, u32)>,
    ) -> Option<()> {
        self.cursor.instruction(Instruction { op, operands }, then.map(|(op, _)| op))?;
        self.record(at);
        if let Some((_, at)) = then {
            self.record(at);
        }
        Some(())
    }

    #[inline(always)]
    pub fn real(&mut self, value: f64, at: u32) -> Option<()> {
        self.cursor.push_real(value)?;
        self.record(at);
        Some(())
    }

    #[inline(always)]
    pub fn start_statement(&mut self) {
        if let Some(positions) = &mut self.positions {
            positions.start_statement();
        }
    }

    #[inline(always)]
    pub fn finish(self) {
        self.cursor.finish();
    }

    #[inline(always)]
    fn record(&mut self, at: u32) {
        if let Some(positions) = &mut self.positions {
            positions.record(at);
        }
    }
}
