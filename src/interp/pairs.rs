//! Counts which forms run one after the other: the measurement by which fused forms are chosen.

use std::io;

use rustc_hash::FxHashMap;

use super::{Interpreter, Step, Stepper};
use crate::pcode::form::{Form, Opcode, opcode_at};
use crate::runtime::{Runtime, Streams};
use crate::{CompileOptions, RunOptions, Source, compile};

fn spell(form: &Form) -> String {
    let parts = form.parts().iter().map(|part| format!("{:?}({:?})", part.op, part.encodings[0]));
    parts.collect::<Vec<_>>().join(" ").replace("(Absent)", "")
}

/// How often each opcode directly follows each other in the first steps of a run, and how many forms ran.
fn count_pairs(path: &str, steps: usize) -> (FxHashMap<[Opcode; 2], u32>, u32) {
    let program = compile(&Source::open(path).unwrap(), &CompileOptions::default()).unwrap();
    let (module, mut input, mut output) = (program.module(), io::empty(), io::sink());
    let runtime =
        Runtime::new(module, RunOptions::default().memory, Streams::new(&mut input, &mut output)).unwrap();
    let interpreter = Interpreter::new(&runtime).unwrap();
    let mut stepper = Stepper::new(&interpreter);
    let (mut pairs, mut forms, mut previous) = (FxHashMap::default(), 0, None);
    for _ in 0..steps {
        if stepper.part == 0 {
            let start = stepper.address();
            let opcode = opcode_at(&module.code[start as usize..]).unwrap();
            let end = start + u32::from(Form::of(opcode).size);
            if let Some((before, _)) = previous.replace((opcode, end)).filter(|&(_, end)| end == start) {
                *pairs.entry([before, opcode]).or_default() += 1;
            }
            forms += 1;
        }
        if !matches!(stepper.step(), Step::Ran) {
            break;
        }
    }
    (pairs, forms)
}

/// `PILA_PROGRAMS="a.guard b.calc" cargo test --lib commonest_pairs -- --ignored --nocapture`
#[test]
#[ignore = "a measurement, of the programs that PILA_PROGRAMS names"]
fn commonest_pairs() {
    let programs =
        std::env::var("PILA_PROGRAMS").unwrap_or_else(|_| "benches/kernels/queens.guard".to_owned());
    let mut shares: FxHashMap<[Opcode; 2], f64> = FxHashMap::default();
    for path in programs.split_whitespace() {
        let (pairs, forms) = count_pairs(path, 5_000_000);
        for (pair, count) in pairs {
            *shares.entry(pair).or_default() += f64::from(count) / f64::from(forms);
        }
    }
    let mut shares = Vec::from_iter(shares);
    shares.sort_by(|a, b| b.1.total_cmp(&a.1));
    assert!(!shares.is_empty(), "no program ran");
    for (pair, share) in shares.into_iter().take(60) {
        let [first, second] = pair.map(|opcode| spell(Form::of(opcode)));
        println!("{:5.2}%  {first}  |  {second}", 100.0 * share / programs.split_whitespace().count() as f64);
    }
}
