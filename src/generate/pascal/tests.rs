//! Generated Pascal compiles, and ends as asked. `tests/free_pascal.rs` holds what it writes to Free Pascal.

use crate::diff::{Oracle, Setting};
use crate::generate::{Ending, Recipe, scaled};
use crate::{CompileOptions, FaultKind, Language, Program, RunError, Source, compile};

const LANGUAGES: [Language; 2] = [Language::Pascal, Language::IsoPascal];

pub(in crate::generate) fn compiled(recipe: &Recipe, sanitize: bool) -> Program {
    let options = CompileOptions { language: Some(recipe.language), sanitize, ..CompileOptions::default() };
    compile(&Source::new("random.pas", recipe.text()).unwrap(), &options)
        .unwrap_or_else(|errors| panic!("{recipe:?}\n{errors}"))
}

fn fault_of(recipe: &Recipe) -> Option<FaultKind> {
    match Setting::REFERENCE.run(&compiled(recipe, false), 8 << 20, b"", &mut std::io::sink()) {
        Ok(()) => None,
        Err(RunError::Fault(fault)) => Some(fault.kind()),
        Err(error) => panic!("{recipe:?}: {error}"),
    }
}

#[test]
fn programs_end_as_asked() {
    use FaultKind::*;
    for (language, ending) in
        LANGUAGES.into_iter().flat_map(|language| Ending::ALL.map(|ending| (language, ending)))
    {
        let allowed: &[FaultKind] = match ending {
            Ending::Chance => continue,
            Ending::Normal => &[],
            Ending::DivisionByZero => &[DivisionByZero],
            Ending::NotPositive => &[NotPositive],
            Ending::DoesNotFit => &[ValueOutOfRange, Overflow, DoesNotFit, InvalidArgument],
            Ending::OutOfRange => &[OutOfRange],
            Ending::NullPointer => &[NullPointer],
            Ending::Deleted => &[Deleted],
            Ending::Input => &[EndOfInput],
            Ending::StackOverflow => &[StackOverflow],
            Ending::OutOfMemory => &[OutOfMemory],
        };
        for seed in 0..scaled(if allowed.is_empty() { 100 } else { 6 }) {
            let Ok(recipe) = Recipe::new(language, seed, seed % 7 * 20, ending) else { break };
            let fault = fault_of(&recipe);
            assert!(
                fault.map_or(allowed.is_empty(), |kind| allowed.contains(&kind)),
                "{recipe:?} ended in {fault:?}"
            );
        }
    }
}

#[test]
fn chance_ends_in_many_ways() {
    let faults: Vec<_> = (0..200)
        .map(|seed| fault_of(&Recipe::new(Language::Pascal, seed, 50, Ending::Chance).unwrap()))
        .collect();
    for wanted in
        [None, Some(FaultKind::OutOfRange), Some(FaultKind::ValueOutOfRange), Some(FaultKind::DivisionByZero)]
    {
        assert!(faults.contains(&wanted), "no program ended in {wanted:?}");
    }
}

/// The sanitizer must have nothing to say of a program whose behaviour is defined.
#[test]
fn the_sanitizer_finds_nothing() {
    for (seed, language) in (0..scaled(40)).zip(LANGUAGES.into_iter().cycle()) {
        let recipe = Recipe::new(language, seed, 20, Ending::Normal).unwrap();
        let mut options = crate::RunOptions::default();
        options.environment.make_repeatable();
        if let Err(error) = compiled(&recipe, true).sanitize(&options, &b""[..], std::io::sink()) {
            panic!("{recipe:?}: {error}");
        }
    }
}
