//! A handler whose last call did not become a jump would grow the stack with each instruction, so every
//! opcode is run many times on a small one.

use std::thread;

use crate::pcode::form::{Encoding, FORMS, Form, Part};
use crate::pcode::{Encoder, Instruction, Module, Op, Param, Procedure, Role, StackType};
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
        (Role::Bound, Encoding::I64) if index == 0 => -200,
        (Role::Cells, _) if part.op == Op::Index || part.op == Op::Field => 1,
        (Role::Cells, _) => 300,
        (Role::Local | Role::Global | Role::Outer, _)
            if part.op.describe().pushes == [StackType::Address] =>
        {
            1000
        }
        (Role::Bound | Role::Level, _) => 1,
        (Role::Procedure, _) => 2,
        (Role::Text | Role::Target, _) => 0,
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
    (0..left).for_each(|_| alone(code, Op::Pop, &[]));
    start
}

/// A program whose procedure 1 runs the form `TURNS` times.
fn looping(opcode: u8) -> Program {
    let mut code = Encoder::default();
    alone(&mut code, Op::AddressLocal, &[1000, 300]);
    alone(&mut code, Op::Call, &[1]);
    alone(&mut code, Op::Stop, &[]);
    let head = code.label();
    let form_start = exercise(&mut code, &FORMS[usize::from(opcode)]);
    let count = [
        (Op::LoadInt, COUNTER),
        (Op::PushInt, 1),
        (Op::AddInt, 0),
        (Op::KeepInt, COUNTER),
        (Op::PushInt, TURNS),
    ];
    for (op, operand) in
        count.into_iter().chain([(Op::LtInt, 0), (Op::JumpIfTrue, head.into()), (Op::Return, 0)])
    {
        code.emit_with(op, operand);
    }
    let empty = code.label();
    alone(&mut code, Op::Return, &[]);
    let procedures = vec![
        Procedure { parent: 0, code: 0..head, cells: CELLS, params: vec![] },
        Procedure {
            parent: 0,
            code: head..empty,
            cells: CELLS,
            params: vec![Param::Reference { extent: 300 }],
        },
        Procedure { code: empty..code.label(), ..Procedure::default() },
    ];
    let code = code.finish();
    assert_eq!(code[form_start as usize], opcode);
    Program::verify(Module { code: code.into(), procedures, texts: vec!["x".to_owned()], debug: None })
        .unwrap()
}

#[test]
fn a_long_run_of_any_opcode_fits_a_small_stack() {
    // `call` runs a `return` each time, and `stop` ends every run.
    let repeats =
        |form: &Form| form.parts().first().is_some_and(|part| !matches!(part.op, Op::Return | Op::Stop));
    for (opcode, form) in (0..=u8::MAX).zip(&FORMS).filter(|(_, form)| repeats(form)) {
        let program = looping(opcode);
        let input = if form.parts[0].op == Op::ReadBool { "true " } else { "1 " }.repeat(TURNS as usize);
        let options = RunOptions { engine: Engine::Interp, ..RunOptions::default() };
        let run = move || program.run(&options, input.as_bytes(), std::io::sink());
        let outcome = thread::Builder::new().stack_size(STACK).spawn(run).unwrap().join().unwrap();
        assert!(outcome.is_ok(), "opcode {opcode:#04x}: {outcome:?}");
    }
}
