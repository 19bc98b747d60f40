//! The assembler's second pass: encodes the instructions, and has the verifier judge them.

use std::path::Path;

use rustc_hash::FxHashMap;

use super::declare::{Declarations, Origin, declare, starts_section, undeclared};
use super::mnemonics::{Dictionary, Meaning};
use super::typing::Typing;
use super::words::{Parsed, Word, Words, lines, mistake};
use crate::messages::Locale;
use crate::pcode::debug::{Mark, Position, PositionsBuilder};
use crate::pcode::{
    Address, Encoder, Instruction, MAIN, MAX_LEVEL, Module, Op, PendingJump, Role, Verified, VerifyError,
};
use crate::source::{Code, CompileErrors, Lines, Locator, Problem, Problems, Source, Span, quoted};

/// Assembles and verifies a text. Of its errors, `max_errors` are kept, or all if that is 0.
pub(crate) fn assemble(source: &Source, max_errors: usize) -> Result<Verified, CompileErrors> {
    assemble_in(source, max_errors, Locale::English)
}

/// The same, with errors worded in a locale.
pub(crate) fn assemble_in(
    source: &Source,
    max_errors: usize,
    locale: Locale,
) -> Result<Verified, CompileErrors> {
    let mut problems = Problems::new(max_errors);
    let dictionary = Dictionary::new();
    let declared = Declarations::read(source.text(), &dictionary, &mut problems);
    if problems.is_empty() {
        let own_lines = (declared.origin == Origin::Text).then(|| Lines::new(source.text()));
        let mut assembler = Assembler::new(declared, &dictionary, own_lines.as_ref(), &mut problems);
        for words in lines(source.text()) {
            if let Err(problem) = assembler.line(words) {
                assembler.problems.push(*problem);
            }
        }
        if let Some(verified) = assembler.finish(source) {
            return Ok(verified);
        }
    }
    Err(CompileErrors::new(source, problems, None, locale))
}

struct Assembler<'a> {
    declared: Declarations<'a>,
    dictionary: &'a Dictionary,
    problems: &'a mut Problems,
    encoder: Encoder,
    typing: Typing<'a>,
    positions: PositionsBuilder,
    /// Finds each instruction's position, if the text is its own source.
    locator: Option<Locator<'a>>,
    /// Each instruction's address and the offset of its name, for the verifier's errors.
    origins: Vec<(Address, u32)>,
    /// How many `.main` and `.procedure` lines have passed.
    section: usize,
    /// The current procedure and those that enclose it, by level.
    ancestors: Vec<u32>,
    /// The current procedure's first address, labels and jumps.
    start: Address,
    labels: FxHashMap<&'a str, Address>,
    jumps: Vec<(PendingJump, Word<'a>)>,
}

impl<'a> Assembler<'a> {
    fn new(
        declared: Declarations<'a>,
        dictionary: &'a Dictionary,
        own_lines: Option<&'a Lines<'a>>,
        problems: &'a mut Problems,
    ) -> Self {
        Self {
            typing: Typing::new(&declared),
            declared,
            dictionary,
            problems,
            encoder: Encoder::default(),
            positions: PositionsBuilder::default(),
            locator: own_lines.map(Lines::locator),
            origins: Vec::new(),
            section: 0,
            ancestors: vec![MAIN],
            start: 0,
            labels: FxHashMap::default(),
            jumps: Vec::new(),
        }
    }

    fn line(&mut self, mut words: Words<'a>) -> Parsed {
        while let Some(label) = words.label() {
            // Only a label that is used keeps instructions from fusing, as in compiled code.
            let used = self.declared.targets.contains(&(self.section, label.text));
            declare(&mut self.labels, label, if used { self.encoder.label() } else { 0 })?;
            self.typing.land(label.text);
        }
        let Some(head) = words.next() else { return Ok(()) };
        if starts_section(head) {
            self.end_section();
            self.start_section();
        }
        if head.text.starts_with('.') {
            return Ok(());
        }
        let Some(meaning) = self.dictionary.get(head.text) else {
            // A text that is not P-code at all has too many of these to look for a near name each time.
            self.problems.report(head.span, || {
                let help = self.dictionary.nearest(head.text).map(|name| format!("did you mean `{name}`?"));
                undeclared("instruction", head).help(help)
            });
            return Ok(());
        };
        let address = self.instruction(head, meaning, &mut words)?;
        self.origins.push((address, head.span.start));
        if let Some(locator) = &mut self.locator {
            let position = locator.locate(head.span.start);
            self.positions.push(Mark { address, position, starts_statement: true });
        }
        while let Some(word) = words.next_if(|word| word.text.starts_with('@')) {
            let mark = mark(word, address).ok_or_else(|| word.is_not("a position such as `@3:14`"))?;
            if self.locator.is_none() {
                self.positions.push(mark);
            }
        }
        words.finish()
    }

    fn start_section(&mut self) {
        let mut procedure = self.declared.sections[self.section];
        self.section += 1;
        self.ancestors.clear();
        // The verifier will refuse a circle of procedures.
        while procedure != MAIN && self.ancestors.len() < usize::from(MAX_LEVEL) {
            self.ancestors.push(procedure);
            procedure = self.declared.procedures[procedure as usize].parent;
        }
        self.ancestors.push(MAIN);
        self.ancestors.reverse();
    }

    fn end_section(&mut self) {
        let labels = std::mem::take(&mut self.labels);
        for (jump, label) in self.jumps.drain(..) {
            match labels.get(label.text) {
                Some(&target) => self.encoder.resolve(jump, target),
                None => {
                    let help = format!(
                        "start a line of this procedure with {}",
                        quoted(&format!("{}:", label.text))
                    );
                    self.problems.push(undeclared("label", label).help(help));
                }
            }
        }
        self.typing.end_procedure();
        let code = self.start..self.encoder.label();
        self.start = code.end;
        let index = self.ancestors[self.ancestors.len() - 1] as usize;
        if self.declared.procedures[index].code.is_empty() {
            self.declared.procedures[index].code = code;
        } else if !code.is_empty() {
            let message = "the main program already has code: it must be in one piece";
            self.problems.push(*mistake(self.declared.headings[index].span, message));
        }
    }

    fn instruction(&mut self, head: Word<'a>, meaning: Meaning, words: &mut Words<'a>) -> Parsed<Address> {
        let Meaning { mut op, on_reals } = meaning;
        if op.is_jump() {
            let label = words.expect("a label")?;
            let jump = self.encoder.jump_forward(op);
            let address = jump.address;
            self.jumps.push((jump, label));
            self.typing.jump(op, label.text);
            return Ok(address);
        }
        let is_real =
            |word: Word<'_>| word.text.contains(['.', 'e', 'E', 'n', 'N']) && !word.text.contains('x');
        if on_reals == Some(Op::PushReal) && words.clone().next().is_some_and(is_real) {
            op = Op::PushReal;
        }
        let mut instruction = Instruction::new(op, &[]);
        for (index, &role) in op.describe().operands.iter().enumerate() {
            instruction.operands[index] = self.operand(role, instruction.operands[0], words)?;
        }
        let cell = instruction.cell((self.ancestors.len() - 1) as u8);
        let cell = cell.and_then(|(level, cell)| Some((*self.ancestors.get(usize::from(level))?, cell)));
        if let Some((procedure, cell)) = cell {
            self.declared.grow(procedure, cell.saturating_add(instruction.exposed_cells().unwrap_or(1)));
        }
        if let Some(real) = on_reals.filter(|_| self.typing.wants_real(op, cell)) {
            instruction.op = real;
        }
        self.typing.apply(instruction, cell, &self.declared.procedures);
        self.encoder.instruction(instruction).ok_or_else(|| mistake(head.span, "an operand is too large"))
    }

    /// Reads an operand. `first` is the instruction's first one, if this is a later one.
    fn operand(&mut self, role: Role, first: i64, words: &mut Words<'a>) -> Parsed<i64> {
        let wanted = match role {
            Role::Int => "an integer",
            Role::Real => "a real",
            Role::Local | Role::Global | Role::Outer => "a cell",
            Role::Level => "a nesting level",
            Role::Cells => "a number of cells",
            Role::Bound => "a bound",
            Role::Target => "a label",
            Role::Procedure => "a procedure",
            Role::Text => "a text",
        };
        let word = words.expect(wanted)?;
        Ok(match role {
            Role::Int | Role::Bound => word.number(wanted)?,
            Role::Real if word.text.starts_with("0x") => word.number::<u64>(wanted)? as i64,
            Role::Real => word.text.parse::<f64>().map_err(|_| word.is_not(wanted))?.to_bits() as i64,
            Role::Level => word.number::<u8>(wanted)?.into(),
            Role::Procedure => self.declared.procedure(word)?.into(),
            Role::Text if word.is_string() => {
                self.declared.texts.push(word.name()?.into_owned());
                self.declared.texts.len() as i64 - 1
            }
            Role::Local | Role::Global | Role::Outer if !word.is_numeral() => {
                let level = match role {
                    Role::Local => self.ancestors.len() - 1,
                    Role::Global => 0,
                    _ => first as usize,
                };
                let name = word.name()?;
                let cell = self.ancestors.get(level).and_then(|&it| self.declared.variables.get(&(it, name)));
                let help =
                    || "a `.variable NAME TYPE` line of that frame's procedure declares one".to_owned();
                (*cell.ok_or_else(|| undeclared("variable", word).help(help()))?).into()
            }
            _ => word.number::<u32>(wanted)?.into(),
        })
    }

    fn finish(mut self, source: &Source) -> Option<Verified> {
        self.end_section();
        if !self.problems.is_empty() {
            return None;
        }
        let Declarations { origin, procedures, headings, texts, mut debug, .. } = self.declared;
        debug.positions = self.positions.finish();
        if origin == Origin::Text {
            debug.source_name =
                Path::new(source.name()).file_name().unwrap_or_default().display().to_string();
            debug.source_checksum = crc32fast::hash(source.text().as_bytes());
        }
        let debug = (origin != Origin::Stripped).then_some(debug);
        let module = Module { code: self.encoder.finish().into(), procedures, texts, debug };
        let VerifyError { procedure, address, cause } = match Verified::new(module) {
            Ok(verified) => return Some(verified),
            Err(error) => error,
        };
        let instruction = address.and_then(|address| self.origins.iter().find(|origin| origin.0 >= address));
        let span = match instruction {
            Some(&(_, start)) => {
                let name = lines(&source.text()[start as usize..]).flatten().next();
                Span { start, end: start + name.map_or(0, |name| name.span.end) }
            }
            None => headings[procedure.unwrap_or(MAIN) as usize].span,
        };
        self.problems.push(Problem::new(
            Code::Unverifiable,
            span,
            cause.text(crate::messages::Locale::English),
        ));
        None
    }
}

/// Reads `@LINE:COLUMN`, with a `*` after it where a statement starts.
fn mark(word: Word<'_>, address: Address) -> Option<Mark> {
    let place = word.text.strip_suffix('*');
    let (line, column) = place.unwrap_or(word.text)[1..].split_once(':')?;
    let position = Position { line: line.parse().ok()?, column: column.parse().ok()? };
    Some(Mark { address, position, starts_statement: place.is_some() })
}
