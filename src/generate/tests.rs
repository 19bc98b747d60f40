//! Generated programs keep their promises, and every engine runs them as the evaluator does.

use std::collections::HashSet;

use super::evaluate::{Evaluation, evaluate};
use super::print::Printer;
use super::{Ending, Recipe, build};
use crate::Language;

/// A program's text and what the evaluator makes of it.
struct Expected {
    text: String,
    evaluation: Evaluation,
    /// The line and column of the failure.
    position: Option<(u32, u32)>,
}

fn expected(recipe: &Recipe) -> Expected {
    let mut parts = Vec::new();
    let mut keep = |part| {
        parts.push(part);
        Ok(())
    };
    build::program(recipe, &mut keep).unwrap();
    let mut printer = Printer::new(recipe);
    parts.iter().for_each(|part| printer.part(part));
    let evaluation = evaluate(recipe.language, &parts, &recipe.input());
    let position = evaluation.failure.as_ref().map(|failure| {
        let lines: Vec<&str> = printer.text[..printer.sites[&failure.site]].split('\n').collect();
        (lines.len() as u32, lines[lines.len() - 1].chars().count() as u32 + 1)
    });
    Expected { text: printer.text, evaluation, position }
}

/// `count` seeds, or so many times more as `PILA_TEST_SCALE` says.
fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count
        * std::env::var("PILA_TEST_SCALE").map_or(1, |scale| scale.parse().expect("the scale is a number"))
}

#[test]
fn programs_end_as_asked() {
    for (language, ending) in
        Language::ALL.into_iter().flat_map(|language| Ending::ALL.map(|ending| (language, ending)))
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
        for seed in seeds(if allowed.is_empty() { 100 } else { 6 }) {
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
        Language::ALL.into_iter().flat_map(|language| [(language, 1_000), (language, 12_000)])
    {
        let recipe = Recipe::new(language, 1, statements, Ending::Normal).unwrap();
        let mut count = 0;
        let mut tally = |part| {
            count += match part {
                super::model::Part::Subprogram(subprogram) => subprogram.statement_count(),
                super::model::Part::Statement(statement) => super::model::Statement::count(&[statement]),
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
