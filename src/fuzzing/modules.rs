//! Random P-code that the verifier accepts and no compiler would write: jumps into loops, addresses chosen
//! by a branch, calls and stores under waiting operands, and cells used with both types.

use crate::Program;
use crate::generate::Random;
use crate::pcode::{
    Address, Control, Encoder, Failure, HeapUse, Instruction, MAIN, Module, Op, Param, PendingJump,
    Procedure, Role, StackType, Transfer,
};

/// Every frame has this many cells after its parameters.
const VARIABLES: u32 = 10;
/// The global cell that counts calls and backward jumps, so that most programs end.
const FUEL: i64 = VARIABLES as i64;
/// The size of every heap object in a module that is not wild.
const OBJECT: u32 = 3;

struct ModuleWriter<'a> {
    random: Random,
    /// Whether pointers are followed and deleted with any size, which can overwrite the heap's own data.
    is_wild: bool,
    code: Encoder,
    procedures: &'a [Procedure],
    /// The procedure being written and those that enclose it, by level.
    ancestors: Vec<u32>,
}

pub(super) fn random(seed: u64, is_wild: bool) -> Program {
    let mut random = Random::new(seed);
    let mut procedures = vec![Procedure { cells: VARIABLES + 1, ..Procedure::default() }];
    for earlier in 1..=random.below(5) {
        let params: Vec<Param> = (0..random.below(4)).map(|_| any_value(&mut random)).collect();
        let cells = params.len() as u32 + VARIABLES;
        procedures.push(Procedure {
            parent: random.below(earlier) as u32,
            code: 0..0,
            cells,
            params,
            result: None,
        });
    }
    let mut writer = ModuleWriter {
        random,
        is_wild,
        code: Encoder::default(),
        procedures: &procedures,
        ancestors: Vec::new(),
    };
    let ranges: Vec<_> = (0..procedures.len() as u32).map(|index| writer.procedure(index)).collect();
    let code = writer.code.finish().into();
    for (procedure, range) in procedures.iter_mut().zip(ranges) {
        procedure.code = range;
    }
    let module = Module { code, procedures, texts: vec!["text".into()], ..Module::default() };
    Program::verify(module).unwrap_or_else(|error| panic!("the module of seed {seed} is refused: {error}"))
}

fn any_value(random: &mut Random) -> Param {
    let extent = random.below(4) as u32;
    random.pick(&[Param::Int, Param::Int, Param::Real, Param::Reference { extent }])
}

impl ModuleWriter<'_> {
    fn emit(&mut self, op: Op, operands: &[i64]) {
        self.code.instruction(Instruction::new(op, operands)).expect("the operands are small enough");
    }

    fn land(&mut self, jump: PendingJump) {
        let here = self.code.label();
        self.code.resolve(jump, here);
    }

    fn procedure(&mut self, index: u32) -> std::ops::Range<Address> {
        let parent =
            |&child: &u32| if child == MAIN { None } else { Some(self.procedures[child as usize].parent) };
        self.ancestors = std::iter::successors(Some(index), parent).collect();
        self.ancestors.reverse();
        let start = self.code.label();
        let (mut labels, mut pending) = (vec![start], Vec::new());
        for _ in 0..self.random.between(3, 16) {
            match self.random.below(12) {
                0 | 1 => labels.push(self.code.label()),
                2 => {
                    self.push(Param::Int, 2);
                    pending
                        .push(self.code.jump_forward(self.random.pick(&[Op::JumpIfFalse, Op::JumpIfTrue])));
                }
                3 if !pending.is_empty() => {
                    let jump = pending.swap_remove(self.random.index(pending.len()));
                    self.land(jump);
                }
                4 | 5 => {
                    self.has_fuel();
                    let target = self.random.pick(&labels);
                    self.emit(Op::JumpIfTrue, &[target.into()]);
                }
                _ => self.statement(3),
            }
        }
        pending.into_iter().for_each(|jump| self.land(jump));
        if index == MAIN {
            (0..FUEL).for_each(|cell| self.emit(Op::ListReal, &[cell, 0]));
        }
        self.emit(if index == MAIN { Op::Stop } else { Op::Return }, &[]);
        start..self.code.label()
    }

    /// Uses some fuel, and pushes whether there was any.
    fn has_fuel(&mut self) {
        self.emit(Op::LoadGlobalInt, &[FUEL]);
        self.emit(Op::PushInt, &[1]);
        self.emit(Op::AddInt, &[]);
        self.emit(Op::Dup, &[]);
        self.emit(Op::StoreGlobalInt, &[FUEL]);
        self.emit(Op::PushInt, &[25]);
        self.emit(Op::LtInt, &[]);
    }

    /// Code that leaves the stack as it was.
    fn statement(&mut self, depth: u32) {
        match self.random.below(12) {
            0 | 1 => self.call(depth),
            2 => {
                let extent = self.random.below(5) as u32;
                (0..2).for_each(|_| self.push(Param::Reference { extent }, depth));
                self.emit(Op::Copy, &[extent.into()]);
            }
            3 => {
                let cells = self.object_size();
                self.pointer(cells);
                self.emit(Op::Delete, &[cells.into()]);
            }
            4 => {
                self.push(Param::Int, depth);
                self.emit(Op::WriteInt, &[]);
            }
            _ => self.plain_instruction(&[], depth),
        }
    }

    fn call(&mut self, depth: u32) {
        let in_scope = (1..self.procedures.len())
            .filter(|&index| self.ancestors.contains(&self.procedures[index].parent));
        let Some(callee) = self.random.choose(in_scope) else { return };
        self.has_fuel();
        let skip = self.code.jump_forward(Op::JumpIfFalse);
        self.procedures[callee].params.iter().for_each(|&param| self.push(param, depth));
        self.emit(Op::Call, &[callee as i64]);
        self.land(skip);
    }

    fn push(&mut self, value: Param, depth: u32) {
        let inner = depth.saturating_sub(1);
        match (if depth == 0 { u64::MAX } else { self.random.below(16) }, value) {
            (0, _) => {
                self.push(Param::Int, inner);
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
            (3, _) => {
                self.push(value, inner);
                self.emit(Op::Dup, &[]);
                self.emit(Op::Pop, &[]);
            }
            (_, Param::Int) => self.plain_instruction(&[StackType::Int], depth),
            (_, Param::Real) => self.plain_instruction(&[StackType::Real], depth),
            (_, Param::Reference { extent }) => self.address(extent, depth),
            (_, Param::Span | Param::Size) => unreachable!(),
        }
    }

    /// Any instruction from the table that pushes `pushes` and has no rule of its own, after its operands.
    fn plain_instruction(&mut self, pushes: &[StackType], depth: u32) {
        let is_rare = self.random.one_in(12);
        let suits = |op: &Op| {
            let effects = op.effects();
            let may_fail = effects.transfer == Some(Transfer::Input)
                || matches!(effects.failure, Some(Failure::ZeroDivisor | Failure::DivisorNotPositive));
            let is_special = effects.control != Control::Next || effects.heap == Some(HeapUse::Deletes);
            let description = op.describe();
            description.pushes == pushes
                && crate::pcode::form::format_version(*crate::pcode::form::opcodes_of(*op).start()) == 1
                && !is_special
                && (is_rare || !may_fail)
                && (depth > 0 || description.pops.is_empty())
        };
        let op =
            self.random.choose(Op::ALL.iter().copied().filter(suits)).expect("some instruction pops nothing");
        for kind in op.describe().pops {
            let value = match kind {
                StackType::Int => Param::Int,
                StackType::Real => Param::Real,
                StackType::Address => Param::Reference { extent: 1 },
                StackType::View | StackType::Span | StackType::Size => unreachable!(),
                StackType::Any => any_value(&mut self.random),
            };
            self.push(value, depth - 1);
        }
        self.emit_with_any_operands(op, 1);
    }

    /// Draws operands. Those that name a cell leave room for `extent` cells.
    fn emit_with_any_operands(&mut self, op: Op, extent: u32) {
        let mut level = self.ancestors.len() - 1;
        let operand = |role: &Role| match role {
            Role::Int => self.random.pick(&[0, 1, 1, 2, 3, 8, 255, 70_000, -1, i64::MIN, i64::MAX]),
            Role::Real => self.random.pick(&[0.0, -0.0, 1.5, -2.25, 1e300, 1e-3_f64]).to_bits().cast_signed(),
            Role::Level => {
                level = self.random.index(self.ancestors.len());
                level as i64
            }
            Role::Local | Role::Global | Role::Outer => {
                let owner = if *role == Role::Global { MAIN } else { self.ancestors[level] };
                let params = &self.procedures[owner as usize].params;
                let cell = self.random.index(params.len() + (VARIABLES - extent) as usize);
                let is_barred = params
                    .get(cell)
                    .is_some_and(|param| extent > 1 || matches!(param, Param::Reference { .. }));
                (if is_barred { params.len() } else { cell }) as i64
            }
            Role::Cells if op == Op::New => self.object_size().into(),
            Role::Cells => extent.into(),
            Role::Text => 0,
            _ => unreachable!("{op:?} has a rule of its own"),
        };
        let operands: Vec<i64> = op.describe().operands.iter().map(operand).collect();
        self.emit(op, &operands);
    }

    /// Pushes an address of exactly this extent, as a join needs.
    fn address(&mut self, extent: u32, depth: u32) {
        let level = self.random.index(self.ancestors.len());
        let params = &self.procedures[self.ancestors[level] as usize].params;
        let reference = params.iter().position(|&param| param == Param::Reference { extent });
        match (self.random.below(8), reference) {
            (0..=3, Some(cell)) if level + 1 == self.ancestors.len() => {
                self.emit(Op::Reference, &[cell as i64])
            }
            (0..=3, Some(cell)) => self.emit(Op::ReferenceOuter, &[level as i64, cell as i64]),
            (4, _) if depth > 0 && extent + 2 < VARIABLES => {
                let skipped = self.random.below(3) as u32;
                self.push(Param::Reference { extent: extent + skipped }, depth - 1);
                self.emit(Op::Field, &[skipped.into()]);
            }
            (5, _) if depth > 0 && extent * 2 < VARIABLES => {
                self.push(Param::Reference { extent: extent * 2 }, depth - 1);
                self.push(Param::Int, depth - 1);
                let (low, narrowing) =
                    self.random.pick(&[(0, Op::Not), (0, Op::Not), (0, Op::Not), (-1, Op::NegInt)]);
                self.emit(narrowing, &[]);
                self.emit(Op::Index, &[low, low + 1, extent.into()]);
            }
            (6, _) if self.is_wild || extent <= OBJECT => {
                let cells = self.object_size().max(extent);
                self.pointer(cells);
                self.emit(Op::Deref, &[cells.into()]);
                self.emit(Op::Field, &[(cells - extent).into()]);
            }
            _ => {
                let op = self.random.pick(&[Op::AddressLocal, Op::AddressGlobal, Op::AddressOuter]);
                self.emit_with_any_operands(op, extent);
            }
        }
    }

    fn object_size(&mut self) -> u32 {
        if self.is_wild { self.random.pick(&[0, 1, 2, 3, 256, 257, 100_000]) } else { OBJECT }
    }

    /// Pushes a new pointer, which is also kept in a variable, or any integer.
    fn pointer(&mut self, cells: u32) {
        if self.random.one_in(8) {
            return self.push(Param::Int, 1);
        }
        let cells = if self.random.one_in(2) { self.object_size() } else { cells };
        self.emit(Op::New, &[cells.into()]);
        self.emit_with_any_operands(Op::KeepInt, 1);
    }
}
