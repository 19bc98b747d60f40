//! Code that pushes a value of a wanted type, made of any rows of the instruction table.

use super::{DATA, ModuleWriter, OBJECT, STRINGS, VARIABLES};
use crate::fuzzing::WAITING;
use crate::generate::Random;
use crate::pcode::form::{format_version, opcodes_of};
use crate::pcode::{Control, Failure, HeapUse, Instruction, MAIN, Op, Param, Role, StackType, Transfer};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Value {
    Int,
    Real,
    /// Of exactly this extent, as a join needs.
    Address(u32),
    View,
    Span,
}

impl Value {
    /// One that takes a single slot.
    pub fn any_single(random: &mut Random) -> Self {
        let extent = random.below(4) as u32;
        random.pick(&[Self::Int, Self::Int, Self::Real, Self::Address(extent)])
    }

    pub fn of_param(param: &Param) -> Option<Self> {
        match *param {
            Param::Int => Some(Self::Int),
            Param::Real => Some(Self::Real),
            Param::Reference { extent } => Some(Self::Address(extent)),
            Param::Span => Some(Self::Span),
            Param::Size => None,
        }
    }

    pub fn of_result(result: StackType) -> Self {
        if result == StackType::Real { Self::Real } else { Self::Int }
    }
}

/// Which part of the table an instruction is drawn from. Routines are so many that they would crowd the others out.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Group {
    Basic,
    Pascal,
    PascalRoutine,
}

impl Group {
    fn of(op: Op) -> Self {
        match format_version(*opcodes_of(op).start()) {
            1 => Self::Basic,
            _ if op.is_routine() => Self::PascalRoutine,
            _ => Self::Pascal,
        }
    }
}

fn uses_counted_objects(op: Op) -> bool {
    matches!(op.effects().heap, Some(HeapUse::Reads | HeapUse::Manages))
}

impl ModuleWriter<'_> {
    pub(super) fn push(&mut self, value: Value, depth: u32) {
        let inner = depth.saturating_sub(1);
        match (if depth == 0 { u64::MAX } else { self.random.below(17) }, value) {
            (0, _) => {
                self.push(Value::Int, inner);
                let otherwise = self.code.jump_forward(Op::JumpIfFalse);
                self.push(value, inner);
                let end = self.code.jump_forward(Op::Jump);
                self.land(otherwise);
                self.push(value, inner);
                self.land(end);
            }
            (1 | 2, _) => {
                self.push(value, inner);
                self.statement(inner);
            }
            (3, Value::Int | Value::Real | Value::Address(_)) => {
                self.push(value, inner);
                self.emit(Op::Dup, &[]);
                self.emit(Op::Pop, &[]);
            }
            (4, Value::Int | Value::Real) => self.call(Some(value), inner),
            (5, Value::Real) => {
                self.push(Value::Int, inner);
                self.push(Value::Real, inner);
                self.emit(Op::ToRealUnder, &[]);
                self.emit(Op::SubReal, &[]);
            }
            (_, Value::Int) => self.plain_instruction(&[StackType::Int], depth),
            (_, Value::Real) => self.plain_instruction(&[StackType::Real], depth),
            (_, Value::View) => self.plain_instruction(&[StackType::View, StackType::Size], depth),
            (_, Value::Span) => self.span(depth),
            (_, Value::Address(extent)) => self.address(extent, depth),
        }
    }

    /// Whether an instruction needs only values of its row's types, and operands of their roles.
    fn is_plain(&self, op: Op) -> bool {
        let (effects, name) = (op.effects(), op.describe().mnemonic);
        let has_own_rule = effects.control != Control::Next
            || effects.heap == Some(HeapUse::Deletes)
            || effects.address.is_some()
            || matches!(op, Op::Landing | Op::PushProcedure);
        // What the others do depends on the time, or on which of their addresses hold counted pointers.
        let is_repeatable = match effects.transfer {
            Some(Transfer::Files) => name.starts_with("text.write") || op == Op::Halt,
            _ => effects.heap != Some(HeapUse::Manages) || name.starts_with("long."),
        };
        !has_own_rule && !WAITING.contains(&op) && (is_repeatable || self.licence.is_wild)
    }

    /// Any plain instruction that pushes `pushes`, after the values that it pops.
    pub(super) fn plain_instruction(&mut self, pushes: &[StackType], depth: u32) {
        let is_rare = self.random.one_in(12);
        let suits = |op: &Op| {
            let (description, effects) = (op.describe(), op.effects());
            let often_fails = effects.transfer == Some(Transfer::Input)
                || matches!(op, Op::Halt | Op::Fail | Op::FailAssertion)
                || !matches!(
                    effects.failure,
                    None | Some(
                        Failure::Reported
                            | Failure::HeapFull
                            | Failure::NoSuchInteger
                            | Failure::IndexOutOfBounds
                    )
                );
            description.pushes == pushes
                && (is_rare || !often_fails || Group::of(*op) == Group::Pascal && depth == 2)
                && (depth > 0 || description.pops.is_empty())
                && (self.licence.is_pascal || Group::of(*op) == Group::Basic)
                && self.is_plain(*op)
        };
        let suitable = Vec::from_iter(Op::ALL.iter().copied().filter(suits));
        let group = self.random.pick(&[
            Group::Basic,
            Group::Basic,
            Group::Pascal,
            Group::Pascal,
            Group::PascalRoutine,
        ]);
        let op = self.random.choose(suitable.iter().copied().filter(|&op| Group::of(op) == group));
        let op = op.unwrap_or_else(|| self.random.pick(&suitable));

        let instruction = self.with_any_operands(op, 1);
        let extent = match op.describe().operands {
            [Role::Layout, ..] => self.layout_cells[instruction.operands[0] as usize],
            _ => instruction.extent(&[]),
        };
        for (slot, kind) in op.describe().pops.iter().enumerate() {
            let is_string = uses_counted_objects(op) && (!self.licence.is_wild || !self.random.one_in(3));
            let string = self.random.pick(&STRINGS);
            match kind {
                StackType::Int if is_string && slot == 0 => self.emit(Op::LoadGlobalInt, &[string]),
                StackType::Address if is_string && extent == 1 => self.emit(Op::AddressGlobal, &[string, 1]),
                StackType::Int => self.integer_for(op, depth - 1),
                StackType::Real => self.push(Value::Real, depth - 1),
                StackType::Address => self.push(Value::Address(extent), depth - 1),
                StackType::View => self.push(Value::View, depth - 1),
                StackType::Span => self.push(Value::Span, depth - 1),
                StackType::Size => {}
                StackType::Any => {
                    let value = Value::any_single(&mut self.random);
                    self.push(value, depth - 1);
                }
            }
        }
        self.emit(op, &instruction.operands);
    }

    /// Indexes, sizes and handles are mostly small, or few programs would get past them. A width always is.
    fn integer_for(&mut self, op: Op, depth: u32) {
        let is_picky = Group::of(op) != Group::Basic && op.effects().failure.is_some();
        if op.effects().transfer == Some(Transfer::Files) {
            let small = self.random.pick(&[2, 2, 2, 1, 0, -1, 5, 30]);
            self.emit(Op::PushInt, &[small]);
        } else if is_picky && !self.random.one_in(4) {
            let small = self.random.pick(&[1, 1, 1, 0, 2, 4]);
            self.emit(Op::PushInt, &[small]);
        } else {
            self.push(Value::Int, depth);
        }
    }

    /// Draws operands. Those that name a cell leave room for `extent` cells.
    fn with_any_operands(&mut self, op: Op, extent: u32) -> Instruction {
        let (mut level, roles) = (self.ancestors.len() - 1, op.describe().operands);
        let operand = |(index, role): (usize, &Role)| match role {
            Role::Int if op.is_routine() => self.random.below(12) as i64,
            Role::Int => self.random.pick(&[0, 1, 1, 2, 3, 8, 63, 255, 70_000, -1, i64::MIN, i64::MAX]),
            Role::Real => self.random.pick(&[0.0, -0.0, 1.5, -2.25, 1e300, 1e-3_f64]).to_bits().cast_signed(),
            Role::Level => {
                level = self.random.index(self.ancestors.len());
                level as i64
            }
            Role::Local | Role::Global | Role::Outer => {
                let owner = if *role == Role::Global { MAIN } else { self.ancestors[level] };
                let params = &self.module.procedures[owner as usize].params;
                let cell = self.random.index(params.len() + (VARIABLES - extent) as usize);
                let is_barred = params
                    .get(cell)
                    .is_some_and(|param| extent > 1 || !matches!(param, Param::Int | Param::Real));
                (if is_barred { params.len() } else { cell }) as i64
            }
            Role::Cells if op == Op::New => self.object_size().into(),
            Role::Cells if op.effects().address.is_some() => extent.into(),
            Role::Cells => self.random.pick(&[3, 4, 7]),
            Role::Bound if op == Op::Check && index == 0 => self.random.pick(&[0, -128, -70_000, i64::MIN]),
            Role::Bound if op == Op::Check => self.random.pick(&[8, 255, 70_000, i64::MAX]),
            Role::Bound if index == 0 => self.random.pick(&[0, 0, 1, -9]),
            Role::Bound => self.random.pick(&[4, 7, 8, 40]),
            Role::Bytes | Role::Capacity => self.random.pick(&[1, 7, 8, 9, 24, 33, 63]),
            Role::Bits => self.random.pick(&[1, 8, 16, 32, 63]),
            Role::Text => 0,
            Role::Data => self.random.index(DATA.len()) as i64,
            Role::Layout => self.random.index(self.layout_cells.len()) as i64,
            Role::Target | Role::Procedure | Role::Signature => unreachable!("{op:?} has a rule of its own"),
        };
        Instruction::new(op, &Vec::from_iter(roles.iter().enumerate().map(operand)))
    }

    fn emit_with_any_operands(&mut self, op: Op, extent: u32) {
        let instruction = self.with_any_operands(op, extent);
        self.emit(op, &instruction.operands);
    }

    /// Pushes what such a parameter holds, if a procedure drawn from those in reach has one. Tells whether it does.
    fn parameter(&mut self, wanted: Param, [own, outer]: [Op; 2]) -> bool {
        let level = self.random.index(self.ancestors.len());
        let params = &self.module.procedures[self.ancestors[level] as usize].params;
        match params.iter().position(|&param| param == wanted) {
            Some(cell) if level + 1 == self.ancestors.len() => self.emit(own, &[cell as i64]),
            Some(cell) => self.emit(outer, &[level as i64, cell as i64]),
            None => return false,
        }
        true
    }

    fn span(&mut self, depth: u32) {
        if self.random.one_in(2) && self.parameter(Param::Span, [Op::SpanParameter, Op::SpanOuter]) {
            return;
        } else if depth > 0 && self.random.one_in(3) {
            return self.plain_instruction(&[StackType::Span, StackType::Size], depth);
        }
        self.push(Value::Address(6), depth.saturating_sub(1));
        let bytes = self.random.pick(&[48, 48, 41, 17]);
        self.emit(Op::SpanOf, &[bytes]);
    }

    fn address(&mut self, extent: u32, depth: u32) {
        match self.random.below(9) {
            0..=3 if self.parameter(Param::Reference { extent }, [Op::Reference, Op::ReferenceOuter]) => {}
            4 if depth > 0 && extent + 2 < VARIABLES => {
                let skipped = self.random.below(3) as u32;
                self.push(Value::Address(extent + skipped), depth - 1);
                self.emit(Op::Field, &[skipped.into()]);
            }
            5 if depth > 0 && extent * 2 < VARIABLES => {
                self.push(Value::Address(extent * 2), depth - 1);
                self.push(Value::Int, depth - 1);
                let (low, narrowing) =
                    self.random.pick(&[(0, Op::Not), (0, Op::Not), (0, Op::Not), (-1, Op::NegInt)]);
                self.emit(narrowing, &[]);
                self.emit(Op::Index, &[low, low + 1, extent.into()]);
            }
            6 if self.licence.is_wild || extent <= OBJECT => {
                let cells = self.object_size().max(extent);
                self.pointer(cells);
                self.emit(Op::Deref, &[cells.into()]);
                self.emit(Op::Field, &[(cells - extent).into()]);
            }
            7 if self.licence.is_pascal && depth > 0 && (1..=3).contains(&extent) => {
                let (op, operand) = if extent == 1 && self.random.one_in(2) {
                    (Op::SpanCellOfByte, 0)
                } else {
                    (Op::SpanIndex, extent)
                };
                self.push(Value::Span, depth - 1);
                self.integer_for(op, depth - 1);
                self.emit(op, &[operand.into()]);
            }
            _ => {
                let op = self.random.pick(&[Op::AddressLocal, Op::AddressGlobal, Op::AddressOuter]);
                self.emit_with_any_operands(op, extent);
            }
        }
    }

    pub(super) fn object_size(&mut self) -> u32 {
        if self.licence.is_wild { self.random.pick(&[0, 1, 2, 3, 256, 257, 100_000]) } else { OBJECT }
    }

    /// Pushes a new pointer, which is also kept in a variable, or any integer.
    pub(super) fn pointer(&mut self, cells: u32) {
        if self.random.one_in(8) {
            return self.push(Value::Int, 1);
        }
        let cells = if self.random.one_in(2) { self.object_size() } else { cells };
        self.emit(Op::New, &[cells.into()]);
        self.emit_with_any_operands(Op::KeepInt, 1);
    }
}

#[test]
fn random_modules_hold_every_instruction_that_does_not_wait() {
    let mut unseen = std::collections::BTreeSet::from_iter(Op::ALL);
    unseen.retain(|op| !WAITING.contains(op));
    for seed in 0..5_000 {
        crate::fuzzing::ops_of(&super::random(seed, true)).for_each(|op| _ = unseen.remove(&op));
        if unseen.is_empty() {
            return;
        }
    }
    panic!("no module has {unseen:?}");
}
