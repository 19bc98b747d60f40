//! Generated programs keep their promises, and every engine runs them as the evaluator does.

use std::collections::HashSet;

use super::evaluate::{Evaluation, evaluate};
use super::model::{ProgramPart, Statement};
use super::print::Printer;
use super::{Ending, Random, Recipe, build};
use crate::diff::{Oracle, Setting, Trial};
use crate::pcode::Op;
use crate::pcode::form::{Form, Opcode};
use crate::{CompileOptions, Language, Program, RunError, Source, compile};

/// A program's text and what the evaluator makes of it.
struct Expected {
    text: String,
    evaluation: Evaluation,
    /// The line and column of the failure.
    position: Option<(u32, u32)>,
}

fn expected(recipe: &Recipe) -> Expected {
    let parts = build::tests::parts(recipe);
    let mut printer = Printer::new(recipe);
    parts.iter().for_each(|part| printer.part(part));
    let evaluation = evaluate(recipe.language, &parts, &recipe.input());
    let position = evaluation.failure.as_ref().map(|failure| {
        let lines: Vec<&str> = printer.text[..printer.sites[&failure.site]].split('\n').collect();
        (lines.len() as u32, lines[lines.len() - 1].chars().count() as u32 + 1)
    });
    Expected { text: printer.text, evaluation, position }
}

/// `count`, or so many times more as `PILA_TEST_SCALE` says.
pub(crate) fn scaled(count: u64) -> u64 {
    count * std::env::var("PILA_TEST_SCALE").map_or(1, |scale| scale.parse().expect("the scale is a number"))
}

fn compiled(text: &str) -> Program {
    // The name gives no hint, so the start of the text must tell its language.
    let source = Source::new("random.txt", text).unwrap();
    compile(&source, &CompileOptions::default()).unwrap_or_else(|errors| panic!("{errors}\n{text}"))
}

fn check_engines(recipe: &Recipe, settings: impl IntoIterator<Item = Setting>) {
    let Expected { text, evaluation, position } = expected(recipe);
    let program = compiled(&text);
    for setting in settings {
        let mut output = Vec::new();
        let result = setting.run(&program, 32 << 20, recipe.input().as_bytes(), &mut output);
        let context = format!("{setting} on {recipe:?}:\n{text}");
        assert_eq!(String::from_utf8_lossy(&output), evaluation.output, "{context}");
        match (result, &evaluation.failure) {
            (Ok(()), None) => {}
            (Err(RunError::Fault(fault)), Some(failure)) if fault.message().contains(failure.words) => {
                assert_eq!(fault.position().map(|at| (at.line, at.column)), position, "{context}");
            }
            (result, failure) => panic!("{result:?} instead of {failure:?} from {context}"),
        }
    }
}

#[test]
fn every_engine_does_what_the_evaluator_does() {
    for seed in 0..scaled(100) {
        check_engines(
            &Recipe::sample(seed),
            [Setting::REFERENCE].into_iter().chain(Setting::sample(&mut Random::new(seed))),
        );
    }
}

#[test]
fn the_interpreter_does_what_the_evaluator_does_on_longer_programs() {
    for (seed, language) in (0..scaled(40)).zip(Language::COURSE.into_iter().cycle()) {
        check_engines(&Recipe::new(language, seed, 600, Ending::Normal).unwrap(), [Setting::REFERENCE]);
    }
}

#[test]
fn together_the_programs_run_every_instruction() {
    // No front end emits these. Random modules have `view.bytes`.
    let is_emitted = |op: &Op| !matches!(op, Op::FillForTests | Op::ViewBytes);
    let mut missing: HashSet<Op> = Op::ALL.iter().copied().filter(is_emitted).collect();
    let recipes = (0..200).flat_map(|seed| Language::COURSE.map(|language| (language, seed))).filter_map(
        |(language, seed)| {
            Recipe::new(language, seed, 300, if seed % 2 == 0 { Ending::Normal } else { Ending::Input }).ok()
        },
    );
    let course = recipes.take(200).map(|recipe| (compiled(&recipe.text()), recipe.input()));
    // Only a program that is compiled for the sanitizer has its marks.
    let pascal = (0..3_000).map(|seed| {
        let language = if seed % 4 == 0 { Language::IsoPascal } else { Language::Pascal };
        let ending = if seed % 7 < 2 { Ending::Chance } else { Ending::Normal };
        let recipe = Recipe::new(language, seed, 15, ending).unwrap();
        (super::pascal::tests::compiled(&recipe, seed % 3 == 0), String::new())
    });
    for (program, input) in course.chain(pascal) {
        let module = program.module();
        let mut code =
            (0..module.procedures.len() as u32).flat_map(|procedure| module.instructions(procedure));
        if !code.any(|(_, instruction)| missing.contains(&instruction.op)) {
            continue;
        }
        Trial::new(&program, input.as_bytes(), 32 << 20, None).steps(u64::MAX, |op| _ = missing.remove(&op));
        if missing.is_empty() {
            return;
        }
    }
    panic!("no program ran {missing:?}");
}

#[test]
fn together_the_programs_hold_every_width_of_operand() {
    let mut missing: HashSet<Opcode> = (0..256).filter(|&opcode| Form::of(opcode).count == 1).collect();
    let has_wide_cells = |recipe: &Recipe| {
        let mut count = 0;
        let mut count_and_stop = |part| {
            count = if let ProgramPart::Globals { variables, .. } = part { variables.len() } else { 0 };
            Err(std::io::ErrorKind::Interrupted.into())
        };
        build::program(recipe, &mut count_and_stop).is_err() && count > usize::from(u16::MAX)
    };
    let recipe = |language, seed, statements| Recipe { language, seed, statements, ending: Ending::Normal };
    let long = [Language::Calc, Language::Tiny]
        .map(|language| (0..).map(|seed| recipe(language, seed, 10_001)).find(has_wide_cells).unwrap());
    let medium = (0..40).map(|seed| recipe(Language::Guarded, seed, 300));
    let pascal = (0..300).map(|seed| recipe(Language::Pascal, seed, 60));
    for recipe in long.into_iter().chain(medium).chain(pascal).chain((0..5_000).map(Recipe::sample)) {
        let program = compiled(&recipe.text());
        let mut code = &program.module().code[..];
        while let Some(opcode) = code.first().map(|&opcode| Opcode::from(opcode)) {
            missing.remove(&opcode);
            code = &code[usize::from(Form::at(code).unwrap().size)..];
        }
        if missing.is_empty() {
            return;
        }
    }
    panic!("no program holds the opcodes {missing:x?}");
}

#[test]
fn streaming_gives_the_text_of_the_whole_program() {
    let recipe = Recipe::new(Language::MiniPascal, 7, 4_000, Ending::Normal).unwrap();
    assert_eq!(recipe.text(), expected(&recipe).text);
    assert_ne!(recipe.text(), Recipe { seed: 8, ..recipe }.text());
}

#[test]
fn programs_end_as_asked() {
    for (language, ending) in
        Language::COURSE.into_iter().flat_map(|language| Ending::ALL.map(|ending| (language, ending)))
    {
        let allowed: &[&str] = match ending {
            Ending::Chance => continue,
            Ending::Normal => &[],
            Ending::DivisionByZero => &["division by zero"],
            Ending::NotPositive => &["not positive"],
            Ending::DoesNotFit => &["does not fit"],
            Ending::OutOfRange => &["out of range"],
            Ending::NullPointer => &["null pointer"],
            Ending::Deleted => &["deleted"],
            Ending::Input => &["end of input", "invalid input"],
            Ending::StackOverflow => &["stack overflow"],
            Ending::OutOfMemory => &["out of memory"],
        };
        for seed in 0..scaled(if allowed.is_empty() { 100 } else { 6 }) {
            let Ok(recipe) = Recipe::new(language, seed, seed % 7 * 25, ending) else { break };
            let Evaluation { output, failure, .. } = expected(&recipe).evaluation;
            let as_asked = failure
                .as_ref()
                .map_or(allowed.is_empty() && !output.is_empty(), |it| allowed.contains(&it.words));
            assert!(as_asked, "{recipe:?} ended in {failure:?}");
        }
    }
}

#[test]
fn a_loop_that_is_to_overrun_always_does() {
    for (seed, language) in
        (0..scaled(400)).zip([Language::Guarded, Language::MiniPascal].into_iter().cycle())
    {
        let recipe = Recipe::new(language, seed, 0, Ending::OutOfRange).unwrap();
        let failure = expected(&recipe).evaluation.failure;
        assert!(failure.is_some_and(|it| it.words == "out of range"), "{recipe:?}");
    }
}

#[test]
fn chance_ends_in_many_ways() {
    let ending = |seed| {
        let recipe = Recipe::new(Language::Guarded, seed, 80, Ending::Chance).unwrap();
        expected(&recipe).evaluation.failure.map(|failure| failure.words)
    };
    let endings: HashSet<_> = (0..300).map(ending).collect();
    for wanted in
        [None, Some("division by zero"), Some("out of range"), Some("null pointer"), Some("deleted")]
    {
        assert!(endings.contains(&wanted), "{wanted:?} is not among {endings:?}");
    }
}

#[test]
fn length_and_work_follow_the_number_of_statements() {
    for (language, statements) in
        Language::COURSE.into_iter().flat_map(|language| [(language, 1_000), (language, 12_000)])
    {
        let recipe = Recipe::new(language, 1, statements, Ending::Normal).unwrap();
        let mut count = 0;
        let mut tally = |part| {
            count += match part {
                ProgramPart::Subprogram(subprogram) => subprogram.statement_count(),
                ProgramPart::Statement(statement) => Statement::count(&[statement]),
                _ => 0,
            };
            Ok(())
        };
        build::program(&recipe, &mut tally).unwrap();
        assert!((statements..statements * 11 / 10).contains(&count), "{recipe:?} has {count} statements");
        let Evaluation { steps, failure, .. } = expected(&recipe).evaluation;
        assert!(
            failure.is_none() && steps < statements * 50,
            "{recipe:?} ran {steps} statements: {failure:?}"
        );
    }
}

/// People keep seeds in place of programs. These checksums record what the seeds give, right or not, so that
/// no change to the generator alters that by accident.
#[test]
fn a_recipe_keeps_its_bytes() {
    let text = |language| Recipe::new(language, 1, 500, Ending::Normal).unwrap().text();
    let checksums = Language::COURSE.map(|language| crc32fast::hash(text(language).as_bytes()));
    assert_eq!(checksums, [0xc07a_649b, 0xe18b_cb9a, 0x144a_116b, 0xd54f_3969]);
}
