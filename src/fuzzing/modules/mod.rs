//! Random P-code that the verifier accepts and no compiler would write: jumps into loops, addresses chosen
//! by a branch, calls and stores under waiting operands, and cells used with both types.
//!
//! This file has the procedures and their flow of control. [`values`] takes instructions from the table, so a new row is
//! tried without a change here.

mod values;

use crate::Program;
use crate::generate::Random;
use crate::pcode::{
    Address, Encoder, Field, Instruction, Layout, MAIN, Module, Op, Param, PendingJump, Procedure, Signature,
    StackType, Variant,
};
use values::Value;

/// Every frame has this many cells after its parameters.
const VARIABLES: u32 = 10;
/// The global cell that counts calls and backward jumps, so that most programs end.
const FUEL: i64 = VARIABLES as i64;
/// The global cells that only ever hold long strings, in a module that is not wild.
const STRINGS: [i64; 2] = [FUEL + 1, FUEL + 2];
/// From this global cell on, each procedure has one that keeps its value.
const KEPT_VALUES: i64 = FUEL + 3;
const MOST_PROCEDURES: u64 = 5;
/// The size of every heap object in a module that is not wild.
const OBJECT: u32 = 3;

const DATA: [&[u8]; 6] = [b"", b"a", b" -12", b"\x03abc\xff", b"%d %s %5.2f", b"2.5e3\0seventeen b"];

/// One of each kind, none larger than a frame's variables.
fn layouts() -> Vec<Layout> {
    let field = |cell, byte, layout| Field { cell, byte, layout };
    let variant = |label, layout| Variant { tag_cell: Some(0), labels: vec![label..=label], layout };
    vec![
        Layout::Integer { bytes: 2, signed: true },
        Layout::Integer { bytes: 1, signed: false },
        Layout::Single,
        Layout::Double,
        Layout::Extended,
        Layout::Bytes { count: 1 },
        Layout::Bytes { count: 11 },
        Layout::Set { cells: 1, first_byte: 0, bytes: 32 },
        Layout::Set { cells: 4, first_byte: 3, bytes: 5 },
        Layout::Pointer,
        Layout::File,
        Layout::LongString,
        Layout::DynamicArray { element: None },
        Layout::DynamicArray { element: Some(0) },
        Layout::DynamicArray { element: Some(11) },
        Layout::DynamicArray { element: Some(15) },
        Layout::DynamicArray { element: Some(18) },
        Layout::Array { element: 11, count: 3 },
        Layout::Record {
            cells: 3,
            bytes: 24,
            fields: vec![field(0, 0, 0), field(1, 8, 11), field(2, 16, 16)],
            variants: vec![],
        },
        Layout::Record { cells: 3, bytes: 12, fields: vec![field(1, 1, 6)], variants: vec![] },
        Layout::Record {
            cells: 4,
            bytes: 16,
            fields: vec![field(0, 0, 1)],
            variants: vec![variant(0, 19), variant(1, 4)],
        },
        Layout::DynamicArray { element: Some(20) },
    ]
}

/// What a module may do.
#[derive(Clone, Copy)]
struct Licence {
    /// Pointers are followed, deleted and counted as anything, which can overwrite the heap's own data.
    is_wild: bool,
    /// It has what format version 3 adds.
    is_pascal: bool,
}

struct ModuleWriter<'a> {
    random: Random,
    licence: Licence,
    code: Encoder,
    /// It has no code yet. Each procedure has the signature of its own index.
    module: &'a Module,
    /// The cells of each layout.
    layout_cells: Vec<u32>,
    /// The procedure being written and those that enclose it, by level.
    ancestors: Vec<u32>,
    /// Each `landing` so far, with its procedure.
    landings: Vec<(u32, Address)>,
}

pub(crate) fn random(seed: u64, is_wild: bool) -> Program {
    let mut random = Random::new(seed);
    let licence = Licence { is_wild, is_pascal: !random.one_in(4) };
    let mut module = tables(&mut random, licence);
    let mut facts = Vec::new();
    for layout in &module.layouts {
        facts.push(layout.facts(&facts, module.layouts.len()).expect("the layouts are sound"));
    }
    let mut writer = ModuleWriter {
        random,
        licence,
        code: Encoder::default(),
        module: &module,
        layout_cells: facts.iter().map(|facts| facts.cells).collect(),
        ancestors: Vec::new(),
        landings: Vec::new(),
    };
    let ranges: Vec<_> = (0..module.procedures.len() as u32).map(|index| writer.procedure(index)).collect();
    module.code = writer.code.finish().into();
    for (procedure, range) in module.procedures.iter_mut().zip(ranges) {
        procedure.code = range;
    }
    Program::verify(module).unwrap_or_else(|error| panic!("the module of seed {seed} is refused: {error}"))
}

fn tables(random: &mut Random, licence: Licence) -> Module {
    let globals = KEPT_VALUES as u32 + MOST_PROCEDURES as u32;
    let procedures = vec![Procedure { cells: globals, ..Procedure::default() }];
    let mut module = Module { procedures, texts: vec!["text".into()], ..Module::default() };
    for earlier in 1..=random.below(MOST_PROCEDURES) {
        let (mut params, mut result) = (Vec::new(), None);
        for _ in 0..random.below(4) {
            match Value::any_single(random) {
                _ if licence.is_pascal && random.one_in(4) => params.extend([Param::Span, Param::Size]),
                Value::Address(extent) => params.push(Param::Reference { extent }),
                Value::Real => params.push(Param::Real),
                _ => params.push(Param::Int),
            }
        }
        if licence.is_pascal {
            result = random.pick(&[None, Some(StackType::Int), Some(StackType::Real)]);
        }
        let (parent, cells) = (random.below(earlier) as u32, params.len() as u32 + VARIABLES);
        module.procedures.push(Procedure { parent, code: 0..0, cells, params, result });
    }
    if licence.is_pascal {
        let signature = |it: &Procedure| Signature { params: it.params.clone(), result: it.result };
        module.signatures = module.procedures.iter().map(signature).collect();
        (module.data, module.layouts) = (DATA.map(Vec::from).into(), layouts());
    }
    module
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
        let procedures = &self.module.procedures;
        let parent =
            |&child: &u32| if child == MAIN { None } else { Some(procedures[child as usize].parent) };
        self.ancestors = std::iter::successors(Some(index), parent).collect();
        self.ancestors.reverse();
        let start = self.code.label();
        let (mut labels, mut pending) = (vec![start], Vec::new());
        for _ in 0..self.random.between(3, 16) {
            match self.random.below(13) {
                0 | 1 => labels.push(self.code.label()),
                2 => {
                    self.push(Value::Int, 2);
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
                6 if self.licence.is_pascal => {
                    self.landings.push((index, self.code.label()));
                    self.emit(Op::Landing, &[]);
                }
                _ => self.statement(3),
            }
        }
        pending.into_iter().for_each(|jump| self.land(jump));
        match procedures[index as usize].result {
            None if index == MAIN => {
                (0..FUEL).for_each(|cell| self.emit(Op::ListReal, &[cell, 0]));
                self.emit(Op::Stop, &[]);
            }
            None => self.emit(Op::Return, &[]),
            Some(result) => {
                self.push(Value::of_result(result), 2);
                self.emit(if result == StackType::Real { Op::ReturnReal } else { Op::ReturnInt }, &[]);
            }
        }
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
        match self.random.below(13) {
            0 | 1 => self.call(None, depth),
            2 => {
                let extent = self.random.below(5) as u32;
                (0..2).for_each(|_| self.push(Value::Address(extent), depth));
                self.emit(Op::Copy, &[extent.into()]);
            }
            3 => {
                let cells = self.object_size();
                self.pointer(cells);
                self.emit(Op::Delete, &[cells.into()]);
            }
            4 => {
                self.push(Value::Int, depth);
                self.emit(Op::WriteInt, &[]);
            }
            5 => self.jump_out(),
            _ => self.plain_instruction(&[], depth),
        }
    }

    fn jump_out(&mut self) {
        let enclosing = &self.ancestors[..self.ancestors.len() - 1];
        let reachable = self.landings.iter().filter_map(|&(procedure, address)| {
            Some([enclosing.iter().position(|&it| it == procedure)? as i64, address.into()])
        });
        let Some(operands) = self.random.choose(reachable) else { return };
        self.has_fuel();
        let skip = self.code.jump_forward(Op::JumpIfFalse);
        self.emit(Op::JumpOut, &operands);
        self.land(skip);
    }

    /// Calls a procedure while there is fuel. It leaves a value of the wanted type in any case, or else nothing.
    fn call(&mut self, wanted: Option<Value>, depth: u32) {
        let procedures = &self.module.procedures;
        let is_in_scope = |index: usize| self.ancestors.contains(&procedures[index].parent);
        // A value that was kept may be nil, or have outlived its environment.
        let is_kept = self.licence.is_pascal && self.random.one_in(4);
        let suitable = (1..procedures.len()).filter(|&index| {
            (is_kept || is_in_scope(index))
                && (wanted.is_none() || procedures[index].result.map(Value::of_result) == wanted)
        });
        let Some(callee) = self.random.choose(suitable) else {
            return wanted.into_iter().for_each(|value| self.push(value, 0));
        };
        let (Procedure { params, result, .. }, index) = (&procedures[callee], callee as i64);
        self.has_fuel();
        if is_kept {
            self.emit(Op::LoadGlobalInt, &[KEPT_VALUES + index]);
            self.emit(Op::And, &[]);
        }
        let skip = self.code.jump_forward(Op::JumpIfFalse);
        params.iter().filter_map(Value::of_param).for_each(|value| self.push(value, depth));
        if is_kept {
            self.emit(Op::LoadGlobalInt, &[KEPT_VALUES + index]);
            self.emit(Op::CallValue, &[index]);
        } else if self.licence.is_pascal && self.random.one_in(2) {
            self.emit(Op::PushProcedure, &[index]);
            self.emit(Op::Dup, &[]);
            self.emit(Op::StoreGlobalInt, &[KEPT_VALUES + index]);
            self.emit(Op::CallValue, &[index]);
        } else {
            self.emit(Op::Call, &[index]);
        }
        let Some(wanted) = wanted else {
            if let Some(result) = *result {
                self.emit(if result == StackType::Real { Op::WriteReal } else { Op::Pop }, &[]);
            }
            return self.land(skip);
        };
        let end = self.code.jump_forward(Op::Jump);
        self.land(skip);
        self.push(wanted, 0);
        self.land(end);
    }
}
