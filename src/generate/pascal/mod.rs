//! Random programs in Pascal, whose behaviour Free Pascal or the standard defines.
//!
//! These rules keep a program from failing, and from depending on anything that a compiler may choose:
//! - Every integer expression has known bounds, and is brought into range before its use. Reals and strings have a bound
//!   on their size.
//! - Every variable has a value from its block's start on. Pointers always lead to an object, and dynamic arrays are never
//!   empty. No reference to an element of a dynamic array outlasts a statement's own evaluation.
//! - Functions change nothing outside themselves, so the order of evaluation does not matter.
//! - Loops count with variables that nothing else assigns, and a recursion with a parameter of that kind.
//!
//! What those rules leave out, such as `dispose`, files and most of the library, comes from the [`idioms`].

mod endings;
mod idioms;
mod ordinals;
mod places;
mod routines;
mod statements;
#[cfg(test)]
pub(super) mod tests;
mod types;
mod values;
mod wholes;

use std::io::{self, Write};

use super::{Ending, Random, Recipe};
use crate::Language;
use places::Variable;
use routines::Routine;
use types::Type;

/// The most statements of the main program, and of each part that a longer program adds.
const PART: u64 = 60;

/// What belongs to the routine, or main program, that is being written.
#[derive(Default)]
struct Block {
    text: String,
    indent: usize,
    /// The declarations of its loop counters.
    counters: Vec<String>,
    /// How many loops enclose the next statement, and how many statements of any kind.
    loops: usize,
    nesting: usize,
    /// How often the next statement may run for each call, and the bound on that.
    turns: u64,
    most_turns: u64,
    /// About how many statements a call runs.
    cost: u64,
    is_function: bool,
    may_exit: bool,
    /// The index of its first own variable.
    first_variable: usize,
}

struct Generator {
    random: Random,
    is_standard: bool,
    is_delphi: bool,
    /// Whether precautions are sometimes left out.
    slips: bool,
    uses_library: bool,
    uses_crt: bool,
    /// Whether the header names a file, which is never opened.
    has_spare_file: bool,
    types: Vec<Type>,
    /// What is in scope.
    variables: Vec<Variable>,
    /// How many of those are global.
    globals: usize,
    routines: Vec<Routine>,
    block: Block,
    names: u64,
    statements: u64,
}

pub(super) fn write(recipe: &Recipe, mut output: impl Write) -> io::Result<()> {
    let mut generator = Generator::new(recipe);
    let heading = generator.heading();
    let mut globals = generator.declare_variables(2 + recipe.statements.min(PART) / 10);
    if generator.has_spare_file {
        globals += "  spare: text;\n";
    }
    let first_part = recipe.statements.min(PART);
    let mut routines = generator.routines_for(first_part / 2);
    let finish = generator.ending(recipe.ending);
    routines += &finish;

    // The standard wants the main program's counters before the routines, so its text is made first.
    generator.block = Block::new(300);
    generator.initialise_globals();
    generator.statements_up_to(first_part);
    let start = std::mem::take(&mut generator.block.text);
    generator.write_globals();
    let end = std::mem::take(&mut generator.block);
    write!(
        output,
        "{heading}var\n  sum: {};\n{globals}{}\n{routines}",
        generator.widest(),
        end.counters.concat()
    )?;

    let mut parts = 0;
    while generator.statements + PART / 4 < recipe.statements {
        parts += 1;
        output.write_all(
            generator.part(parts, recipe.statements.min(generator.statements + PART)).as_bytes(),
        )?;
    }
    write!(output, "begin\n  sum := 0;\n{start}")?;
    (1..=parts).try_for_each(|part| writeln!(output, "  Part{part};"))?;
    writeln!(output, "{}  writeln(sum: 1);", end.text)?;
    if !finish.is_empty() {
        writeln!(output, "  Finish;")?;
    }
    writeln!(output, "end.")?;
    output.flush()
}

impl Block {
    fn new(most_turns: u64) -> Self {
        Self { indent: 1, turns: 1, most_turns, ..Self::default() }
    }
}

impl Generator {
    fn new(recipe: &Recipe) -> Self {
        let (mut random, is_standard) = (Random::new(recipe.seed), recipe.language == Language::IsoPascal);
        Self {
            is_standard,
            is_delphi: random.one_in(4),
            slips: recipe.ending == Ending::Chance,
            uses_library: !is_standard && random.one_in(5),
            // It would take over the screen of whoever runs a long program.
            uses_crt: !is_standard && recipe.statements <= PART && random.one_in(50),
            has_spare_file: is_standard && random.one_in(10),
            random,
            types: Vec::new(),
            variables: Vec::new(),
            globals: 0,
            routines: Vec::new(),
            block: Block::new(1),
            names: 0,
            statements: 0,
        }
    }

    /// All that comes before the variables.
    fn heading(&mut self) -> String {
        let mut text = format!(
            "program generated(input, output{});\n",
            if self.has_spare_file { ", spare" } else { "" }
        );
        if !self.is_standard {
            let other_modes = ["", "{$mode objfpc}\n", "{$mode objfpc}{$H+}\n"];
            text += if self.is_delphi { "{$mode delphi}\n" } else { self.random.pick(&other_modes) };
        }
        text += match (self.uses_library, self.uses_crt) {
            (true, true) => "uses crt, sysutils, math, strutils;\n",
            (true, false) => "uses sysutils, math, strutils;\n",
            (false, true) => "uses crt;\n",
            (false, false) => "",
        };
        text + &self.declare_types()
    }

    /// The integer type with the most bits.
    fn widest(&self) -> &'static str {
        if self.is_standard { "integer" } else { "int64" }
    }

    /// Some routines, of about this many statements together, after the one that keeps the checksum.
    fn routines_for(&mut self, statements: u64) -> String {
        let widest = self.widest();
        let mut text = format!(
            "procedure Mix(value: {widest});\nbegin\n  sum := (sum * 31 + value mod 1000003) mod 30000001;\nend;\n\n"
        );
        text += &self.idiom(self.uses_library || self.uses_crt || statements > 10);
        while self.statements < statements {
            text += &self.routine(0);
        }
        text
    }

    /// A procedure that the main program calls once, with new routines for it.
    fn part(&mut self, number: u64, until: u64) -> String {
        const KEPT_ROUTINES: usize = 8;
        self.routines.drain(..self.routines.len().saturating_sub(KEPT_ROUTINES));
        let wants_idiom = self.random.one_in(4);
        let routines = self.idiom(wants_idiom) + &self.routine(0) + &self.routine(0);
        self.block = Block::new(100);
        self.statements_up_to(until);
        format!("{routines}procedure Part{number};\n{}", self.close_block("", ""))
    }

    fn fresh_name(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    fn line(&mut self, text: impl AsRef<str>) {
        self.block.text.extend(std::iter::repeat_n("  ", self.block.indent).chain([text.as_ref(), "\n"]));
    }

    /// Writes `opening`, what `body` writes, and `closing`.
    fn enclose(&mut self, opening: impl AsRef<str>, closing: impl AsRef<str>, body: impl FnOnce(&mut Self)) {
        self.line(opening);
        self.block.indent += 1;
        body(self);
        self.block.indent -= 1;
        self.line(closing);
    }

    /// Whether to leave a precaution out.
    fn slips(&mut self) -> bool {
        self.slips && self.random.one_in(25)
    }
}
