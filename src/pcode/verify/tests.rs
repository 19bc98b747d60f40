//! One refused module for each rule of the verifier, beside an accepted one that differs in little.

use super::Verified;
use crate::pcode::Op::{self, *};
use crate::pcode::{Encoder, Instruction, Module, Param, Procedure};

/// An instruction. A jump's operand is the index of its target within the body.
type Line = (Op, &'static [i64]);

/// A procedure's parent, cells, parameters and body.
type Definition<'a> = (u32, u32, &'a [Param], &'a [Line]);

fn module(definitions: &[Definition<'_>]) -> Module {
    let mut encoder = Encoder::default();
    let mut procedures = Vec::new();
    for &(parent, cells, params, body) in definitions {
        let start = encoder.label();
        let (mut addresses, mut jumps) = (Vec::new(), Vec::new());
        for (index, &(op, operands)) in (0..).zip(body) {
            let is_target = body.iter().any(|(op, operands)| op.is_jump() && operands[0] == index);
            addresses.push(if is_target { encoder.label() } else { 0 });
            if op.is_jump() {
                jumps.push((encoder.jump_forward(op), operands[0] as usize));
            } else {
                encoder.instruction(Instruction::new(op, operands)).unwrap();
            }
        }
        for (jump, target) in jumps {
            encoder.resolve(jump, addresses.get(target).copied().unwrap_or(target as u32));
        }
        procedures.push(Procedure {
            parent,
            code: start..encoder.label(),
            cells,
            params: params.to_vec(),
            result: None,
        });
    }
    Module { code: encoder.finish().into(), procedures, ..Module::default() }
}

fn main_only(cells: u32, body: &[Line]) -> Module {
    module(&[(0, cells, &[], body)])
}

#[track_caller]
fn accepts(module: Module) -> Verified {
    Verified::new(module).unwrap()
}

#[track_caller]
fn refuses(module: Module, words: &str) {
    let error = Verified::new(module).expect_err("the module is accepted").to_string();
    assert!(error.contains(words), "{error}");
}

const STOP: Line = (Stop, &[]);
const RETURN: Line = (Return, &[]);
const ONE: Line = (PushInt, &[1]);
const ZERO_REAL: Line = (PushReal, &[0]);
const POP: Line = (Pop, &[]);

#[test]
fn the_quick_path_refuses_what_the_full_one_does() {
    // Padding on both sides keeps the instructions under test within the quick path's reach.
    let padded = |middle: &[Line]| {
        main_only(2, &[&[ONE, POP].repeat(8), middle, &[ONE, POP].repeat(400), &[STOP]].concat())
    };
    accepts(padded(&[(LoadInt, &[1]), (LoadInt, &[1]), (AddInt, &[]), (Dup, &[]), (WriteInt, &[]), POP]));
    refuses(padded(&[(LoadInt, &[2]), POP]), "past the frame");
    refuses(padded(&[(LoadInt, &[0]), (LoadInt, &[2]), (AddInt, &[]), POP]), "past the frame");
    refuses(padded(&[ONE, (StoreInt, &[70_000])]), "past the frame");
    refuses(padded(&[POP, ONE]), "stack is empty");
    refuses(padded(&[ONE, (AddInt, &[]), POP]), "stack is empty");
    refuses(padded(&[ZERO_REAL, (LoadInt, &[0]), (AddInt, &[]), POP]), "needs an integer, but finds a real");
    refuses(padded(&[ZERO_REAL, (Dup, &[]), (WriteInt, &[]), POP]), "needs an integer, but finds a real");
    for depth in [1, 50, 55, 56, 57, 64, 65, 200] {
        let module = accepts(padded(&[[ZERO_REAL].repeat(depth), [POP].repeat(depth)].concat()));
        assert!(module.facts(0).max_stack >= depth as u32);
    }
    let without_cells = [&[(LoadInt, &[0][..]), POP][..], &[ONE, POP].repeat(400), &[STOP]].concat();
    refuses(main_only(0, &without_cells), "past the frame");
}

#[test]
fn an_access_stays_within_its_address() {
    let with = |middle: &[Line]| main_only(6, &[&[(AddressLocal, &[0, 6][..])], middle, &[STOP]].concat());
    accepts(with(&[(Field, &[5]), (LoadIndirectInt, &[])]));
    refuses(with(&[(Field, &[6]), (LoadIndirectInt, &[])]), "address of 0 cells");
    refuses(with(&[(Field, &[7])]), "needs the address of 7 cells");
    accepts(with(&[ONE, (Index, &[-1, 1, 2])]));
    refuses(with(&[ONE, (Index, &[-1, 2, 2])]), "needs the address of 8 cells");
    refuses(with(&[ONE, (Index, &[i64::MIN, i64::MAX, 1])]), "spans more cells");
    accepts(with(&[(Dup, &[]), (Copy, &[6])]));
    refuses(with(&[(AddressLocal, &[1, 5]), (Copy, &[6])]), "needs the address of 6 cells");
    refuses(with(&[(AddressLocal, &[1, 6])]), "past the frame");
    refuses(with(&[(StoreInt, &[0])]), "needs an integer");
    refuses(main_only(1, &[ONE, (LoadIndirectInt, &[]), STOP]), "finds an integer");
}

#[test]
fn only_ref_reaches_a_reference_parameter() {
    let params = [Param::Int, Param::Reference { extent: 1 }];
    let with = |body: &[Line]| module(&[(0, 0, &[], &[STOP]), (0, 3, &params, &[body, &[RETURN]].concat())]);
    accepts(with(&[(Reference, &[1]), POP, (AddressLocal, &[0, 1]), POP]));
    refuses(with(&[ONE, (StoreInt, &[1])]), "reference parameter");
    refuses(with(&[ONE, (StoreOuterInt, &[1, 1])]), "reference parameter");
    refuses(with(&[(AddressLocal, &[0, 2]), POP]), "spans more than the parameter");
    refuses(with(&[(Reference, &[0]), POP]), "no reference parameter");
    refuses(with(&[(Reference, &[2]), POP]), "no reference parameter");
    refuses(with(&[(LoadOuterInt, &[2, 0]), POP]), "does not enclose");
    refuses(with(&[(LoadGlobalInt, &[0]), POP]), "past the frame");
    refuses(with(&[ONE]), "leaves values");
}

#[test]
fn jumps_land_on_forms_with_one_stack() {
    accepts(main_only(0, &[ONE, (JumpIfFalse, &[4]), ONE, (Jump, &[5]), ONE, STOP]));
    refuses(main_only(0, &[ONE, (JumpIfFalse, &[4]), ONE, (Jump, &[5]), ZERO_REAL, STOP]), "stack differs");
    refuses(main_only(0, &[ONE, (JumpIfFalse, &[3]), ONE, STOP]), "stack differs");
    refuses(main_only(0, &[ONE, (Jump, &[0])]), "backward with values");
    refuses(main_only(0, &[ONE, POP, (Jump, &[1])]), "empty stack");
    refuses(main_only(0, &[(Jump, &[1000]), STOP]), "no place to land");
    refuses(main_only(0, &[(Jump, &[6]), ONE, STOP]), "no place to land");
    refuses(main_only(0, &[ONE, POP]), "runs off the end");
    assert!(accepts(main_only(1, &[[ONE, POP].repeat(400), vec![(Jump, &[2])]].concat())).features().loops);
}

#[test]
fn calls_follow_scope_and_parameters() {
    let with = |body: &[Line]| {
        let reference = [Param::Real, Param::Reference { extent: 2 }];
        module(&[
            (0, 2, &[], &[body, &[STOP]].concat()),
            (0, 2, &reference, &[RETURN]),
            (1, 0, &[], &[RETURN]),
        ])
    };
    accepts(with(&[ZERO_REAL, (AddressLocal, &[0, 2]), (Call, &[1])]));
    refuses(with(&[ZERO_REAL, (AddressLocal, &[0, 1]), (Call, &[1])]), "needs the address of 2 cells");
    refuses(with(&[ONE, (AddressLocal, &[0, 2]), (Call, &[1])]), "needs a real");
    refuses(with(&[(Call, &[2])]), "out of scope");
    refuses(with(&[(Call, &[0])]), "not there to call");
    refuses(with(&[(Call, &[3])]), "not there to call");
    refuses(with(&[RETURN]), "in the main program");
    refuses(with(&[(ListReal, &[0, 0])]), "text 0");
    refuses(module(&[(0, 0, &[], &[STOP]), (0, 0, &[], &[STOP])]), "in a procedure");
}

#[test]
fn the_tables_are_sound() {
    let changed = |change: fn(&mut Module)| {
        let mut module = module(&[(0, 0, &[], &[ONE, STOP]), (0, 1, &[Param::Int], &[RETURN])]);
        change(&mut module);
        module
    };
    accepts(changed(|_| {}));
    refuses(changed(|module| module.procedures.clear()), "no main program");
    refuses(changed(|module| module.procedures[1].parent = 1), "does not come earlier");
    refuses(changed(|module| module.procedures[1].cells = 0), "fewer cells");
    refuses(changed(|module| module.procedures[1].code.start -= 1), "does not start where");
    refuses(changed(|module| module.procedures[1].code.end += 1), "do not end where");
    refuses(changed(|module| module.code = [&[0x00], &module.code[1..]].concat().into()), "0x00 is unknown");
    refuses(
        changed(|module| (module.procedures[0].code.end, module.procedures[1].code.start) = (1, 1)),
        "run past",
    );
    let nested: Vec<Definition<'_>> = (0..256).map(|parent| (parent, 0, &[][..], &[RETURN][..])).collect();
    accepts(module(&[&[(0, 0, &[][..], &[STOP][..])], &nested[..255]].concat()));
    refuses(module(&[&[(0, 0, &[][..], &[STOP][..])], &nested[..]].concat()), "more than 255 deep");
}

#[test]
fn a_routine_and_a_long_opcode_are_checked_as_any_other() {
    let filling =
        |cells: &'static [i64]| main_only(3, &[(AddressLocal, &[0, 3]), ONE, (FillForTests, cells), STOP]);
    accepts(filling(&[3]));
    refuses(filling(&[4]), "needs the address of 4 cells");
    let raw = |code: &[u8]| {
        let procedures = vec![Procedure { code: 0..code.len() as u32, ..Procedure::default() }];
        Module { code: code.to_vec().into(), procedures, ..Module::default() }
    };
    refuses(raw(&[0xff, 0xfe, 1]), "the opcode 0xfffe is unknown");
    refuses(raw(&[0xff]), "run past the procedure's end");
    refuses(raw(&[0xff, 0xff, 0, 0, 0]), "run past the procedure's end");
}

/// The quick path, with and without its cuts, against the full check alone.
#[test]
fn every_way_to_check_long_straight_code_gives_one_verdict() {
    use super::{Checker, ProcedureFacts, straight};
    use crate::generate::Random;

    let statements: [&[Line]; 4] = [
        &[(LoadInt, &[1]), (PushInt, &[0xa007]), (MulInt, &[]), (KeepInt, &[299]), POP],
        &[
            (LoadReal, &[7]),
            (LoadReal, &[9]),
            ONE,
            (ToReal, &[]),
            (AddReal, &[]),
            (DivReal, &[]),
            (StoreReal, &[0]),
        ],
        &[(ReadInt, &[]), ZERO_REAL, (ToRealUnder, &[]), (LtReal, &[]), (Dup, &[]), (WriteBool, &[]), POP],
        &[(PushInt, &[0x0709_0709]), (LoadInt, &[199]), (Mod, &[]), (KeepInt, &[16]), POP],
    ];
    let mut random = Random::new(1);
    let (mut accepted, mut refused) = (0, 0);
    for round in 0..200 {
        // Without the first kind of statement the frame is small enough for a cell of one byte to be past it.
        let (kinds, cells) = if round % 2 == 0 { (&statements[..], 300) } else { (&statements[1..], 200) };
        let mut encoder = Encoder::default();
        for &(op, operands) in (0..400).flat_map(|_| random.pick(kinds)).chain([&STOP]) {
            encoder.instruction(Instruction::new(op, operands)).unwrap();
        }
        let mut code = encoder.finish();
        let procedures = vec![Procedure { code: 0..code.len() as u32, cells, ..Procedure::default() }];
        if round >= 2 {
            let at = random.index(code.len());
            code[at] = random.pick(&[code[at] ^ 1, code[at] ^ 0x80, code[at / 2], 0xf0]);
        }
        let module = Module { code: code.into(), procedures, ..Module::default() };
        if round < 2 {
            assert!(module.code.len() - (straight::sound_prefix(&module, 800).size as usize) <= 1024);
        }
        let expected = Checker::new(&module, &[ProcedureFacts::default()], &[]).check(0, 0);
        *if expected.is_ok() { &mut accepted } else { &mut refused } += 1;
        for job_size in [800, usize::MAX] {
            match (Verified::in_jobs_of(job_size, module.clone()), &expected) {
                (Ok(found), Ok(max_stack)) => assert!(found.facts(0).max_stack >= *max_stack),
                (Err(found), Err(error)) => assert_eq!(found.to_string(), error.to_string()),
                (found, _) => panic!("round {round}: {found:?} against {expected:?}"),
            }
        }
    }
    assert!(accepted > 20 && refused > 20, "{accepted} {refused}");
}

#[test]
fn two_threads_find_the_first_error_and_all_features() {
    let checked = |first: &[Line], last: &[Line]| {
        let (first, last) = ([first, &[ONE, POP, STOP]].concat(), [last, &[ONE, POP, RETURN]].concat());
        Verified::in_jobs_of(
            2,
            module(&[(0, 0, &[], &first), (0, 0, &[], &last), (0, 0, &[], &[ONE, POP, RETURN])]),
        )
    };
    let both = checked(&[(Call, &[1])], &[(New, &[1]), (Dup, &[]), POP, POP]).unwrap();
    assert!(both.features().calls && both.features().heap && !both.features().loops);
    assert_eq!((both.facts(0).max_stack, both.facts(1).max_stack), (1, 2));
    assert_eq!(checked(&[POP], &[POP]).unwrap_err().procedure, Some(0));
    assert_eq!(checked(&[], &[POP]).unwrap_err().procedure, Some(1));
}

/// Rules whose modules are easier to read as text, in which `|` stands for a line end.
#[test]
fn views_spans_functions_and_jumps_out_keep_to_their_rules() {
    let with_span = |code: &str| format!("stop|.procedure p cells 3 params span|{code}|return");
    let nested = |code: &str| {
        format!("start: landing|stop|.procedure p|other: landing|plain: return|.procedure q in p|{code}")
    };
    let cases: [(&str, &str, &str); _] = [
        ("view.data \"a\"|view.length|pop|stop", "view.data \"a\"|pop|stop", "cannot take a view"),
        ("push.i 0|view.char|view.length|stop", "push.i 0|view.char|dup|stop", "cannot take a view"),
        (
            "addr 0 1|span 8|span.size|stop",
            "addr 0 1|view.bytes 8|span.size|stop",
            "needs a span, but finds a view",
        ),
        ("addr 0 2|span 16|stop", "addr 0 2|span 17|stop", "address of 3 cells"),
        ("addr 0 2|view.short 15|stop", "addr 0 2|view.short 16|stop", "address of 3 cells"),
        (
            "addr 0 1|push.i 0|load.byte -3 4|stop",
            "addr 0 1|push.i 0|load.byte -3 5|stop",
            "address of 2 cells",
        ),
        (
            "push.i 0|deref 4294967295|span 34359738360|stop",
            "push.i 0|deref 4294967295|span 34359738361|stop",
            "more cells than",
        ),
        ("addr 0 4|addr 0 4|set.union|stop", "addr 0 4|addr 0 3|set.union|stop", "address of 4 cells"),
        (
            "addr 0 1|copy.data 1 \"12345678\"|stop",
            "addr 0 2|copy.data 1 \"123456789\"|stop",
            "too few cells",
        ),
        (".data \"\"|view.data 0|stop", "view.data 0|stop", "data 0, which does not exist"),
        ("push.i 0|wrap 63|stop", "push.i 0|wrap 64|stop", "from 1 to 63"),
        (
            &with_span("span.param 0|push.i 0|span.index 1|pop"),
            &with_span("span.param 0|push.i 0|span.index 0|pop"),
            "from 1 to",
        ),
        (&with_span("load.i 2|pop"), &with_span("load.i 0|pop"), "of a span parameter"),
        (&with_span("addr 2 1|pop"), &with_span("addr 1 1|pop"), "of a span parameter"),
        (&with_span("span.param 0|call p"), &with_span("span.param 1|call p"), "no span parameter starts"),
        (&with_span("span.param 0|call p"), &with_span("span.param 0|view.span|call p"), "needs a span"),
        (&with_span(""), &with_span("ref 0|pop"), "no reference parameter"),
        (
            "stop|.procedure f returns int|push.i 1|return.i",
            "stop|.procedure f returns int|return",
            "returns an integer",
        ),
        (
            "stop|.procedure f returns real|push.r 1|return.r",
            "stop|.procedure f|push.r 1|return.r",
            "has no result",
        ),
        (
            "stop|.procedure f returns int|call f|return.i",
            "stop|.procedure f returns int|call f|dup|return.i",
            "leaves values",
        ),
        (
            ".signature params real|push.r 1|push.i 0|call.value 0|stop",
            ".signature params real|push.i 0|call.value 0|stop",
            "needs a real",
        ),
        (
            ".signature|push.i 0|call.value 0|stop",
            "push.i 0|call.value 0|stop",
            "signature 0, which does not",
        ),
        (
            &format!("push.procedure p|pop|{}", nested("return")),
            &format!("push.procedure q|pop|{}", nested("return")),
            "out of scope",
        ),
        (&nested("jump.out 1 other"), &nested("jump.out 1 plain"), "no `landing`"),
        (&nested("jump.out 0 start"), &nested("here: landing|jump.out 2 here"), "level 2"),
        ("landing|push.i 1|stop", "push.i 1|landing|stop", "finds values"),
        (".main|stop", ".main returns int|stop", "or a result"),
        (".layout double|.layout array 0 1|stop", ".layout double|.layout array 0 0|stop", "layout 1"),
        (".layout dynamic 0|stop", ".layout array 0 1|stop", "layout 0"),
        (
            ".layout double|.layout record 2 8|.part 0 0 0|.part 0 1 0|stop",
            ".layout double|.layout record 2 16|.part 0 0 0|.part 0 0 8|stop",
            "layout 1",
        ),
        (
            ".layout double|.layout record 1 9|.part 0 0 1|stop",
            ".layout double|.layout record 1 8|.part 0 0 1|stop",
            "layout 1",
        ),
        (
            ".layout double|.layout record 1 8|.alternative 0|stop",
            ".layout string|.layout record 1 8|.alternative 0|stop",
            "layout 1",
        ),
    ];
    let verdict = |text: &str| {
        crate::fuzzing::assemble_text(&text.replace('|', "\n")).map(drop).map_err(|errors| errors.to_string())
    };
    for (accepted, refused, words) in cases {
        assert_eq!(verdict(accepted), Ok(()));
        assert!(
            verdict(refused).is_err_and(|error| error.contains(words)),
            "{refused}: {:?}",
            verdict(refused)
        );
    }
}

#[test]
fn what_only_an_object_file_can_get_wrong_is_refused_too() {
    for params in
        [&[Param::Span][..], &[Param::Size], &[Param::Span, Param::Int], &[Param::Size, Param::Span]]
    {
        refuses(module(&[(0, 0, &[], &[STOP]), (0, 2, params, &[RETURN])]), "one of its two cells");
    }
    // The first landing is the main program's, and the second is procedure 1's.
    let jumping = |jump| {
        module(&[(0, 0, &[], &[(Landing, &[]), STOP]), (0, 0, &[], &[(Landing, &[]), (JumpOut, jump)])])
    };
    accepts(jumping(&[0, 0]));
    refuses(jumping(&[0, 3]), "no `landing`");
}
