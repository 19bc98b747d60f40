//! Random programs in every language: valid, ending, and the same bytes for the same recipe.
//!
//! `build` makes a program as a stream of `model` parts, and `print` spells each part as it comes. Those three
//! serve the course languages, and `pascal` the other two.

mod build;
#[cfg(test)]
mod evaluate;
mod model;
mod pascal;
mod print;
mod random;
#[cfg(test)]
mod tests;

use std::fmt;
use std::io::{self, Write};

use crate::Language;
pub(crate) use random::Random;
#[cfg(test)]
pub(crate) use tests::scaled;

/// All that decides a generated program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Recipe {
    language: Language,
    seed: u64,
    statements: u64,
    ending: Ending,
}

/// How a generated program ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Ending {
    /// Without an error.
    #[default]
    Normal,
    /// Some precautions are slightly wrong, so the program may stop anywhere with an error.
    Chance,
    DivisionByZero,
    NotPositive,
    DoesNotFit,
    OutOfRange,
    NullPointer,
    Deleted,
    /// The program reads. With no input that is `end of input`; with a wrong word, `invalid input`.
    Input,
    StackOverflow,
    OutOfMemory,
}

/// The language has no way to end as asked.
#[derive(Debug, thiserror::Error)]
#[error("a {language} program cannot end in `{ending}`")]
pub(crate) struct ImpossibleEnding {
    language: Language,
    ending: Ending,
}

impl Recipe {
    /// The recipe for a program of about `statements` statements.
    pub(crate) fn new(
        language: Language,
        seed: u64,
        statements: u64,
        ending: Ending,
    ) -> Result<Self, ImpossibleEnding> {
        if !ending.exists_in(language) {
            return Err(ImpossibleEnding { language, ending });
        }
        Ok(Self { language, seed, statements, ending })
    }

    /// The small program that `pila diff --random` runs for a seed, in the given language or else in any.
    pub(crate) fn sample_in(language: Option<Language>, seed: u64) -> Self {
        let mut random = Random::new(seed.rotate_left(16));
        let language = language.unwrap_or_else(|| match random.below(8) {
            0 => Language::IsoPascal,
            1..=3 => Language::Pascal,
            _ => Self::sample(seed).language,
        });
        let mut recipe = Self::sample_with(language, seed, random);
        if language.is_pascal() {
            // Each statement has checks, and each variable a statement that sets it and one that writes it.
            recipe.statements /= 3;
        }
        recipe
    }

    /// A small program in a course language. Most have loops and subprograms, since that is where the engines differ most.
    pub(crate) fn sample(seed: u64) -> Self {
        use Language::{Calc, Guarded, MiniPascal, Tiny};
        let mut random = Random::new(seed.rotate_left(32));
        let language = match random.below(20) {
            0 => Tiny,
            1 | 2 => Calc,
            3..=7 => MiniPascal,
            _ => Guarded,
        };
        Self::sample_with(language, seed, random)
    }

    fn sample_with(language: Language, seed: u64, mut random: Random) -> Self {
        let ending = match random.below(8) {
            0 => random.choose(Ending::ALL.into_iter().filter(|ending| ending.exists_in(language))),
            1 | 2 => Some(Ending::Chance),
            _ => None,
        };
        let statements = random.pick(&[15, 20, 30, 30, 40, 40, 50, 100]);
        Self { language, seed, statements, ending: ending.unwrap_or_default() }
    }

    pub(crate) fn language(&self) -> Language {
        self.language
    }

    /// Input for a program that reads: too few words, which may also be of the wrong type.
    pub(crate) fn input(&self) -> String {
        const WORDS: [&str; 9] =
            ["7\n", "-12 ", "+0 ", "9223372036854775807\n", "2.5 ", "-1E+3 ", "true ", "FALSE\n", "x "];
        let mut random = Random::new(self.seed);
        let count = if self.ending == Ending::Input { random.below(3) } else { 0 };
        let kinds = random.pick(&[4, WORDS.len()]);
        (0..count).map(|_| random.pick(&WORDS[..kinds])).collect()
    }

    pub(crate) fn text(&self) -> String {
        let mut text = Vec::new();
        self.write(&mut text).expect("a vector takes any bytes");
        String::from_utf8(text).expect("the printer writes text")
    }

    /// Writes the program in large chunks, in memory that does not grow with its length.
    pub(crate) fn write(&self, mut output: impl Write) -> io::Result<()> {
        const CHUNK: usize = 1 << 16;
        if self.language.is_pascal() {
            return pascal::write(self, io::BufWriter::with_capacity(CHUNK, output));
        }
        let mut printer = print::Printer::new(self);
        build::program(self, &mut |part| {
            printer.part(&part);
            if printer.text.len() >= CHUNK {
                output.write_all(printer.text.as_bytes())?;
                printer.text.clear();
            }
            Ok(())
        })?;
        output.write_all(printer.text.as_bytes())?;
        output.flush()
    }
}

impl Ending {
    pub(crate) const ALL: [Self; 11] = [
        Self::Normal,
        Self::Chance,
        Self::DivisionByZero,
        Self::NotPositive,
        Self::DoesNotFit,
        Self::OutOfRange,
        Self::NullPointer,
        Self::Deleted,
        Self::Input,
        Self::StackOverflow,
        Self::OutOfMemory,
    ];

    /// The name on the command line.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Normal => "normal",
            Self::Chance => "chance",
            Self::DivisionByZero => "division-by-zero",
            Self::NotPositive => "not-positive",
            Self::DoesNotFit => "does-not-fit",
            Self::OutOfRange => "out-of-range",
            Self::NullPointer => "null-pointer",
            Self::Deleted => "deleted",
            Self::Input => "input",
            Self::StackOverflow => "stack-overflow",
            Self::OutOfMemory => "out-of-memory",
        }
    }

    pub(crate) fn exists_in(self, language: Language) -> bool {
        use Language::{Calc, Guarded, IsoPascal, MiniPascal, Pascal, Tiny};
        match self {
            Self::Normal | Self::Chance | Self::DivisionByZero => true,
            Self::NotPositive => matches!(language, Calc | IsoPascal),
            Self::DoesNotFit => matches!(language, Calc | Guarded | Pascal | IsoPascal),
            // Free Pascal reads zeros after the end.
            Self::Input => !matches!(language, Tiny | Pascal),
            Self::OutOfRange
            | Self::NullPointer
            | Self::Deleted
            | Self::StackOverflow
            | Self::OutOfMemory => {
                matches!(language, Guarded | MiniPascal | Pascal | IsoPascal)
            }
        }
    }
}

impl fmt::Display for Ending {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
