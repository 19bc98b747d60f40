//! What must hold for every opcode.

mod pascal;

use std::thread;

use super::{Interpreter, Rewinder, Step, Stepper, lookahead};
use crate::pcode::form::{Encoding, Form, Opcode, Part, format_version, opcode_at};
use crate::pcode::{Control, Encoder, Instruction, Module, Op, Param, Procedure, Role, StackType, Transfer};
use crate::runtime::{Location, Runtime, Streams};
use crate::{Engine, Program, RunOptions};

const TURNS: i64 = if cfg!(tail_calls) { 100_000 } else { 20 };
const STACK: usize = 256 << 10;
const CELLS: u32 = 70_001;
const COUNTER: i64 = 9;

/// A number that needs this encoding.
fn number(encoding: Encoding) -> i64 {
    match encoding {
        Encoding::U8 => 1,
        Encoding::U16 => 300,
        Encoding::U32 => 70_000,
        _ => -5,
    }
}

/// An instance of a part that does not fail when every variable is 1.
fn instance(part: &Part) -> Instruction {
    let operand = |(index, role): (usize, &Role)| match (role, part.encodings[index]) {
        _ if matches!(part.op, Op::Reference | Op::ReferenceOuter) && *role != Role::Level => 0,
        (Role::Real, Encoding::Decimal16) => 0.5f64.to_bits() as i64,
        (Role::Real, Encoding::Decimal32) => 1000.5f64.to_bits() as i64,
        (Role::Real, _) => 1e300f64.to_bits() as i64,
        (Role::Bound, Encoding::I64) if index == 0 && part.op == Op::Check => i64::MIN,
        (Role::Bound, Encoding::I64) if index == 0 => -200,
        (Role::Bytes, Encoding::U32) => 2400,
        (Role::Cells, _) if matches!(part.op, Op::Index | Op::Field | Op::SpanIndex) => 1,
        (Role::Cells, _) => 300,
        (Role::Local | Role::Global | Role::Outer, _)
            if part.op.describe().pushes == [StackType::Address] =>
        {
            1000
        }
        (Role::Bound | Role::Level, _) => 1,
        (Role::Procedure, _) => 2,
        (Role::Text | Role::Data | Role::Target, _) => 0,
        (_, encoding) => number(encoding),
    };
    let operands: Vec<i64> = part.op.describe().operands.iter().enumerate().map(operand).collect();
    Instruction::new(part.op, &operands)
}

/// Adds an instruction in a form of its own.
fn alone(code: &mut Encoder, op: Op, operands: &[i64]) {
    code.instruction(Instruction::new(op, operands)).unwrap();
    code.label();
}

/// Sets up what a form needs, runs it, and drops what it leaves. Gives the form's address.
fn exercise(code: &mut Encoder, form: &Form) -> u32 {
    let needs_pointer = form.parts().iter().any(|part| matches!(part.op, Op::Deref | Op::Delete));
    let push_int = |code: &mut Encoder| {
        alone(code, if needs_pointer { Op::New } else { Op::PushInt }, &[if needs_pointer { 300 } else { 1 }])
    };
    push_int(code);
    alone(code, Op::StoreInt, &[1]);
    let (mut needed, mut left) = (Vec::new(), 0);
    for description in form.parts().iter().map(|part| part.op.describe()) {
        for &kind in description.pops.iter().rev() {
            if left == 0 { needed.push(kind) } else { left -= 1 }
        }
        left += description.pushes.len();
    }
    for kind in needed.into_iter().rev() {
        match kind {
            StackType::Real => alone(code, Op::PushReal, &[1f64.to_bits() as i64]),
            StackType::Address => alone(code, Op::AddressLocal, &[1000, 300]),
            StackType::View => alone(code, Op::ViewData, &[0]),
            StackType::Span => {
                alone(code, Op::AddressLocal, &[1000, 300]);
                alone(code, Op::SpanOf, &[2400]);
            }
            StackType::Size => {}
            StackType::Int | StackType::Any => push_int(code),
        }
    }
    let (start, mut jump) = (code.label(), None);
    for part in form.parts() {
        if part.op.is_jump() {
            jump = Some(code.jump_forward(part.op));
        } else {
            code.instruction(instance(part)).unwrap();
        }
    }
    let end = code.label();
    jump.into_iter().for_each(|jump| code.resolve(jump, end));
    if let [kind, StackType::Size] = form.parts[0].op.describe().pushes {
        alone(code, if *kind == StackType::View { Op::ViewLength } else { Op::SpanSize }, &[]);
        left -= 1;
    }
    (0..left).for_each(|_| alone(code, Op::Pop, &[]));
    start
}

/// A program whose procedure 1 runs the form `turns` times.
fn looping(opcode: Opcode, turns: i64) -> Program {
    let mut code = Encoder::default();
    alone(&mut code, Op::AddressLocal, &[1000, 300]);
    alone(&mut code, Op::Call, &[1]);
    alone(&mut code, Op::Stop, &[]);
    let head = code.label();
    let form_start = exercise(&mut code, Form::of(opcode));
    let count = [
        (Op::LoadInt, COUNTER),
        (Op::PushInt, 1),
        (Op::AddInt, 0),
        (Op::KeepInt, COUNTER),
        (Op::PushInt, turns),
    ];
    for (op, operand) in
        count.into_iter().chain([(Op::LtInt, 0), (Op::JumpIfTrue, head.into()), (Op::Return, 0)])
    {
        code.emit_with(op, operand);
    }
    let empty = code.label();
    alone(&mut code, Op::Return, &[]);
    let procedures = vec![
        Procedure { parent: 0, code: 0..head, cells: CELLS, ..Procedure::default() },
        Procedure {
            parent: 0,
            code: head..empty,
            cells: CELLS,
            params: vec![Param::Reference { extent: 300 }],
            result: None,
        },
        Procedure { code: empty..code.label(), ..Procedure::default() },
    ];
    let code = code.finish();
    assert_eq!(opcode_at(&code[form_start as usize..]), Some(opcode));
    program(code, procedures)
}

fn program(code: Vec<u8>, procedures: Vec<Procedure>) -> Program {
    let (texts, data) = (vec!["x".to_owned()], vec![b"data".to_vec()]);
    Program::verify(Module { code: code.into(), procedures, texts, data, ..Module::default() }).unwrap()
}

/// The opcodes that a loop can hold, each with input for `turns` turns. `call` runs a `return` each time, and `stop`
/// ends every run. Those that need a procedure, a frame or arguments of their own kind are left to other tests.
fn repeatable_opcodes(turns: i64) -> impl Iterator<Item = (Opcode, String)> {
    (0..=Opcode::MAX).filter_map(move |opcode| match Form::of(opcode).parts().first()?.op {
        Op::SpanParameter | Op::SpanOuter => None,
        Op::LoadByte | Op::StoreByte | Op::SpanOf
            if Form::of(opcode).parts[0].encodings[0] == Encoding::I64 =>
        {
            None
        }
        op if matches!(
            op.effects().control,
            Control::Return | Control::Stop | Control::CallValue | Control::JumpOut
        ) =>
        {
            None
        }
        op if op.is_routine() && format_version(opcode) > 1 && op != Op::FillForTests => None,
        Op::ReadBool => Some((opcode, "true ".repeat(turns as usize))),
        _ => Some((opcode, "1 ".repeat(turns as usize))),
    })
}

/// A handler whose last call did not become a jump would grow the stack with each instruction.
#[test]
fn a_long_run_of_any_opcode_fits_a_small_stack() {
    for (opcode, input) in repeatable_opcodes(TURNS) {
        let program = looping(opcode, TURNS);
        // A run with a limit has handlers of its own.
        let run = move || {
            [None, Some(u64::MAX)].into_iter().try_for_each(|max_steps| {
                let options = RunOptions { engine: Engine::Interp, max_steps, ..RunOptions::default() };
                program.run(&options, input.as_bytes(), std::io::sink()).map(drop)
            })
        };
        let outcome = thread::Builder::new().stack_size(STACK).spawn(run).unwrap().join().unwrap();
        assert!(outcome.is_ok(), "opcode {opcode:#04x}: {outcome:?}");
    }
}

/// Where handlers jump to each other, each form runs often enough to use up a small stack if they do not.
#[test]
fn long_straight_code_ends_the_same_with_and_without_looking_ahead() {
    let repeats = if cfg!(tail_calls) { 20_000 } else { 2 };
    let mut code = Encoder::default();
    let mut input = String::new();
    for (opcode, words) in repeatable_opcodes(repeats) {
        let form = Form::of(opcode);
        if lookahead::is_straight(form) && opcode <= u8::MAX.into() {
            (0..repeats).for_each(|_| _ = exercise(&mut code, form));
            alone(&mut code, Op::ListReal, &[1, 0]);
            if form.parts[0].op.effects().transfer == Some(Transfer::Input) {
                input += &words;
            }
        }
    }
    while (code.label() as usize) < lookahead::LEAST_CODE {
        alone(&mut code, Op::PushInt, &[-1]);
        alone(&mut code, Op::StoreInt, &[2]);
    }
    for (op, operand) in [(Op::LoadInt, 2), (Op::PushInt, 0), (Op::DivInt, 0), (Op::Stop, 0)] {
        code.emit_with(op, operand);
    }
    let procedures = vec![Procedure { code: 0..code.label(), cells: CELLS, ..Procedure::default() }];
    let program = program(code.finish(), procedures);
    let run = move || {
        [None, Some(u64::MAX)].map(|max_steps| {
            let (options, mut output) = (RunOptions { max_steps, ..RunOptions::default() }, Vec::new());
            (program.run(&options, input.as_bytes(), &mut output).unwrap_err().to_string(), output)
        })
    };
    let [looking_ahead, metered] =
        thread::Builder::new().stack_size(STACK).spawn(run).unwrap().join().unwrap();
    assert!(looking_ahead == metered && metered.0.ends_with("division by zero"), "{}", looking_ahead.0);
}

/// The cells that the instances name: in the globals, in procedure 1's frame, and in the heap.
fn watched_cells() -> Vec<Location> {
    let named = [0..2, 300..301, 1000..1003, 1299..1301, 70_000..70_001].into_iter().flatten();
    let in_both_frames = named.flat_map(|cell| [cell, u64::from(CELLS) + 1 + cell].map(Location::Frames));
    in_both_frames.chain((2..5).map(Location::Heap)).collect()
}

#[test]
fn every_instruction_writes_only_what_its_row_says_and_can_be_taken_back() {
    let watched = watched_cells();
    for (opcode, input) in repeatable_opcodes(2) {
        let (program, mut input, mut output) = (looping(opcode, 2), input.as_bytes(), std::io::sink());
        let runtime = Runtime::new(program.module(), 1 << 24, Streams::new(&mut input, &mut output)).unwrap();
        let interpreter = Interpreter::new(&runtime).unwrap();
        let mut machine = Stepper::new(&interpreter);
        while machine.depth() == 0 {
            machine.step();
        }
        let mut machine = Rewinder::new(machine, 1000);
        let values = || watched.iter().map(|&cell| runtime.peek(cell)).collect::<Vec<_>>();
        while machine.depth() > 0 {
            let (op, written) = (machine.instruction().op, machine.access().writes);
            let before = (machine.address(), Vec::from_iter(machine.stack()), values());
            assert!(matches!(machine.step(), Step::Ran), "{op:?}");
            let after = values();
            for (index, cell) in
                watched.iter().enumerate().filter(|&(index, _)| before.2[index] != after[index])
            {
                let is_declared =
                    written.is_some_and(|(start, count)| (start..start.offset(count.into())).contains(cell));
                let is_exempt = op == Op::New || op == Op::Return;
                assert!(is_declared || is_exempt, "{op:?} changed {cell:?} to {:?}", after[index]);
            }
            machine.step_back().unwrap();
            assert_eq!((machine.address(), Vec::from_iter(machine.stack()), values()), before, "{op:?}");
            machine.step();
            assert_eq!(values(), after, "{op:?}");
        }
    }
}

#[test]
fn a_routine_with_a_long_opcode_is_assembled_saved_and_run() {
    let text = "push.i 5\nstore.i 1\npush.i 6\nstore.i 2\naddr 0 3\npush.i 7\nfill.test 2\nwrite.i\n\
        load.i 1\nwrite.i\nload.i 2\nwrite.i\nstop";
    let assembled = crate::fuzzing::assemble_text(text).unwrap();
    assert!(assembled.module().code.windows(6).any(|form| form == [0xff, 0xff, 2, 0, 0, 0]));
    assert!(crate::fuzzing::listing(&assembled).contains("fill.test"));
    let stripped =
        Program::verify(Module { debug: None, ..Module::clone(assembled.module()) }).unwrap().to_bytes();
    assert_eq!(stripped[8..12], 3u32.to_le_bytes(), "earlier versions have no long opcode");
    let program = Program::from_bytes(stripped).unwrap();
    let native = if cfg!(feature = "jit") { Engine::Jit } else { Engine::Auto };
    for (engine, max_steps) in [(Engine::Interp, None), (Engine::Interp, Some(13)), (native, None)] {
        let mut output = Vec::new();
        program
            .run(&RunOptions { engine, max_steps, ..RunOptions::default() }, std::io::empty(), &mut output)
            .unwrap();
        assert_eq!(output, b"5\n7\n6\n");
    }
}

#[test]
fn going_back_undoes_merges_of_the_heap_and_changes_of_its_share() {
    // The second list, the large object and the frame each need memory that the step before has deleted.
    let text = "program types A: pointer struct { next: A; v: array int[30] }; B: pointer struct { next: B; v: array int[50] }
        variables a: A; p: A; b: B; q: B; big: pointer array int[700]; n: int
        subprograms subprogram f() variables v: array int[700] { v[699] = 1 }
        { do n < 25: { new p; p->.next = a; p->.v[0] = n; a = p; n = n + 1 } enddo;
          do a != null: { p = a; a = a->.next; delete p } enddo;
          do n < 40: { new q; q->.next = b; q->.v[0] = n; b = q; n = n + 1 } enddo;
          do b != null: { q = b; b = b->.next; delete q } enddo;
          new big; big->[5] = 5; delete big; f(); new big; new big }";
    let program =
        crate::compile(&crate::Source::new("back.guard", text).unwrap(), &Default::default()).unwrap();
    let (mut input, mut output) = (std::io::empty(), std::io::sink());
    let runtime = Runtime::new(program.module(), 8 << 10, Streams::new(&mut input, &mut output)).unwrap();
    let interpreter = Interpreter::new(&runtime).unwrap();
    let mut machine = Rewinder::new(Stepper::new(&interpreter), 100_000);
    let state = |machine: &Rewinder<'_>| {
        let cells =
            (0..6).map(Location::Frames).chain((0..1024).step_by(4).map(|cell| Location::Heap(cell + 1)));
        let values = Vec::from_iter(cells.map(|cell| runtime.peek(cell).unwrap()));
        let objects = Vec::from_iter(values[..5].iter().map(|&pointer| runtime.object(pointer)));
        (machine.address(), values, objects, runtime.memory.shared().frame_limit.get())
    };
    let mut states = vec![state(&machine)];
    while matches!(machine.step(), Step::Ran) {
        states.push(state(&machine));
    }
    assert_eq!((machine.instruction().op, runtime.memory.shared().has_merged.get()), (Op::New, 1));
    assert!(program.module().code.len() as u32 - machine.address() < 12, "only the last `new` fails");
    for earlier in states.iter().rev().skip(1) {
        machine.step_back().unwrap();
        assert!(state(&machine) == *earlier);
    }
    for later in &states[1..] {
        machine.step();
        assert!(state(&machine) == *later);
    }
}
