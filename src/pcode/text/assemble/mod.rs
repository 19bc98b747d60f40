//! The assembler's second pass: encodes the instructions, and has the verifier judge them.

mod as_course;

use std::path::Path;

use rustc_hash::FxHashMap;

use super::course::Course;
use super::declare::{Declarations, Origin, declare, starts_section};
use super::mnemonics::{Dictionary, Mnemonic};
use super::typing::{FrameCell, Typing};
use super::words::{Word, Words, lines, wrong_line};
use crate::messages::Locale;
use crate::messages::assembler::{AssemblyError, WordClass};
use crate::messages::compile::{CompileError, Help};
use crate::messages::object::Defect;
use crate::pcode::debug::{Mark, Position, PositionsBuilder};
use crate::pcode::{
    Address, Control, Encoder, Instruction, MAIN, MAX_LEVEL, Module, Op, PendingJump, Section, Verified,
    VerifyError,
};
use crate::source::{CompileErrors, Locator, Mistake, Mistakes, Parsed, Source, Span, escaped, quoted};

/// [`assemble_in`] English.
#[cfg(any(test, fuzzing))]
pub(crate) fn assemble(source: &Source, max_errors: usize) -> Result<Verified, CompileErrors> {
    assemble_in(source, max_errors, Locale::English)
}

/// Assembles and verifies a text. Of its errors, `max_errors` are kept, or all if that is 0.
pub(crate) fn assemble_in(
    source: &Source,
    max_errors: usize,
    locale: Locale,
) -> Result<Verified, CompileErrors> {
    assemble_by(Rules::Pila, source, max_errors, locale)
}

/// The same, with the meanings that the course's own machine gives to its names.
pub(crate) fn assemble_course_in(
    source: &Source,
    max_errors: usize,
    locale: Locale,
) -> Result<Verified, CompileErrors> {
    assemble_by(Rules::Course, source, max_errors, locale)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Rules {
    Pila,
    Course,
}

fn assemble_by(
    rules: Rules,
    source: &Source,
    max_errors: usize,
    locale: Locale,
) -> Result<Verified, CompileErrors> {
    let mut mistakes = Mistakes::new(max_errors);
    let dictionary = Dictionary::new();
    // The course writes several instructions on a line.
    let operand_count = |name: &str| match rules {
        Rules::Pila => None,
        Rules::Course => Some(dictionary.get(name)?.op.describe().operands.len()),
    };
    let statements = || lines(source.text()).flat_map(|line| line.statements(&operand_count));
    let declared = Declarations::read(statements(), &dictionary, &mut mistakes);
    if mistakes.is_empty() {
        let mut assembler = Assembler::new(declared, &dictionary, source.text(), &mut mistakes);
        if rules == Rules::Course {
            assembler.course = Some(Course::read(statements(), &dictionary));
        }
        for words in statements() {
            if let Err(mistake) = assembler.line(words) {
                assembler.mistakes.push(*mistake);
            }
        }
        if let Some(verified) = assembler.finish(source) {
            return Ok(verified);
        }
    }
    Err(CompileErrors::new(source, mistakes, None, locale))
}

struct Assembler<'a> {
    declared: Declarations<'a>,
    dictionary: &'a Dictionary,
    mistakes: &'a mut Mistakes,
    encoder: Encoder,
    typing: Typing<'a>,
    positions: PositionsBuilder,
    last_position: Position,
    /// Finds each instruction's position, if the text is its own source.
    locator: Option<Locator<'a>>,
    /// Each instruction's address and the name that it was written with, for the verifier's errors.
    origins: Vec<(Address, Span)>,
    last_name: Span,
    /// How many of them have a position.
    placed: usize,
    /// Whether control can pass the last of them.
    falls_through: bool,
    /// How many instructions the text has had so far.
    count: usize,
    course: Option<Course<'a>>,
    /// How many `.main` and `.procedure` lines have passed.
    section: usize,
    /// The current procedure and those that enclose it, by level.
    ancestors: Vec<u32>,
    /// The current procedure's first address, labels and jumps.
    start: Address,
    labels: FxHashMap<&'a str, Address>,
    jumps: Vec<(PendingJump, Word<'a>)>,
    /// The labels that `jump.out` may name, and those jumps, each with the procedure that has the label.
    far_labels: FxHashMap<(u32, &'a str), Address>,
    far_jumps: Vec<(PendingJump, u32, Word<'a>)>,
}

impl<'a> Assembler<'a> {
    fn new(
        declared: Declarations<'a>,
        dictionary: &'a Dictionary,
        text: &'a str,
        mistakes: &'a mut Mistakes,
    ) -> Self {
        Self {
            typing: Typing::new(&declared),
            locator: if declared.origin == Origin::Text { Some(Locator::new(text)) } else { None },
            declared,
            dictionary,
            mistakes,
            encoder: Encoder::default(),
            positions: PositionsBuilder::default(),
            last_position: Position::default(),
            origins: Vec::new(),
            last_name: Span::default(),
            placed: 0,
            falls_through: true,
            count: 0,
            course: None,
            section: 0,
            ancestors: vec![MAIN],
            start: 0,
            labels: FxHashMap::default(),
            jumps: Vec::new(),
            far_labels: FxHashMap::default(),
            far_jumps: Vec::new(),
        }
    }

    fn line(&mut self, mut words: Words<'a>) -> Parsed {
        while let Some(label) = words.label() {
            // Only a label that is used keeps instructions from fusing, as in compiled code.
            let used = self.declared.targets.contains(&(self.section, label.text));
            declare(&mut self.labels, label, if used { self.encoder.label() } else { 0 })?;
            if self.declared.far_targets.contains(label.text) {
                self.far_labels.insert((self.procedure(), label.text), self.encoder.label());
            }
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
        self.land_numbered_jumps();
        (self.count, self.last_name) = (self.count + 1, head.span);
        let Some(meaning) = self.dictionary.get(head.text) else {
            // A text that is not P-code at all has too many of these to look for a near name each time.
            self.mistakes.report(head.span, || {
                let help = self.dictionary.nearest(head.text).map(|name| Help::DidYouMean(quoted(name)));
                head.error(AssemblyError::UnknownInstruction).help(help)
            });
            return Ok(());
        };
        self.instruction(head, meaning, &mut words)?;
        self.drop_dead_values();
        let mut written = Mark { address: 0, position: self.last_position, starts_statement: false };
        while let Some(word) = words.next_if(|word| word.text.starts_with('@')) {
            let mark = mark(word).ok_or_else(|| word.is_not(WordClass::Position))?;
            written = Mark { starts_statement: mark.starts_statement || written.starts_statement, ..mark };
        }
        let (position, starts_statement) = match &mut self.locator {
            Some(locator) => (locator.locate(head.span.start), true),
            None => (written.position, written.starts_statement),
        };
        self.place(position, starts_statement);
        words.finish()
    }

    fn procedure(&self) -> u32 {
        self.ancestors[self.ancestors.len() - 1]
    }

    fn resolve(&mut self, jump: PendingJump, label: Word<'a>, target: Option<Address>) {
        let Some(target) = target else {
            let help = Help::DefineLabel(quoted(&format!("{}:", label.text)));
            return self.mistakes.push(label.error(AssemblyError::UnknownLabel).help(help));
        };
        self.encoder.resolve(jump, target);
    }

    fn start_section(&mut self) {
        let mut procedure = self.declared.sections[self.section];
        self.section += 1;
        self.ancestors.clear();
        // The verifier will refuse a circle of procedures.
        while procedure != MAIN && self.ancestors.len() < usize::from(MAX_LEVEL) {
            self.ancestors.push(procedure);
            procedure = self.declared.module.procedures[procedure as usize].parent;
        }
        self.ancestors.push(MAIN);
        self.ancestors.reverse();
    }

    fn end_section(&mut self) {
        self.imply_stop();
        let labels = std::mem::take(&mut self.labels);
        for (jump, label) in std::mem::take(&mut self.jumps) {
            self.resolve(jump, label, labels.get(label.text).copied());
        }
        self.typing.end_procedure();
        let code = self.start..self.encoder.label();
        self.start = code.end;
        let index = self.procedure() as usize;
        if self.declared.module.procedures[index].code.is_empty() {
            self.declared.module.procedures[index].code = code;
        } else if !code.is_empty() {
            self.mistakes.push(*wrong_line(self.declared.headings[index].span, AssemblyError::MainInPieces));
        }
    }

    fn instruction(&mut self, head: Word<'a>, meaning: Mnemonic, words: &mut Words<'a>) -> Parsed {
        let mut op = meaning.op;
        if op.is_jump() || op == Op::JumpOut {
            return self.jump(op, words);
        }
        let is_real =
            |word: Word<'_>| word.text.contains(['.', 'e', 'E', 'n', 'N']) && !word.text.contains('x');
        if meaning.on_reals == Some(Op::PushReal) && words.clone().next().is_some_and(is_real) {
            op = Op::PushReal;
        }
        let (mut instruction, cell) = self.declared.operands(op, &self.ancestors, words)?;
        let Some(meaning) = self.prepare_as_course(Mnemonic { op, ..meaning }, cell) else { return Ok(()) };
        instruction.op = meaning.on_reals.filter(|_| self.typing.wants_real(op, cell)).unwrap_or(meaning.op);
        self.emit(instruction, cell).ok_or_else(|| wrong_line(head.span, AssemblyError::OperandTooLarge))
    }

    fn jump(&mut self, op: Op, words: &mut Words<'a>) -> Parsed {
        if op.effects().control == Control::Branch && self.branch_leaves_dead_values() {
            return self.branch_dropping_values(op, words);
        }
        let level = if op == Op::JumpOut { Some(words.number(WordClass::Level)?) } else { None };
        let label = words.expect(WordClass::Label)?;
        let jump = match level {
            Some(level) => self.encoder.jump_out(level),
            None => self.encoder.jump_forward(op),
        };
        self.note_origin(jump.address, op);
        match level.map(|level| self.ancestors.get(usize::from(level))) {
            None => self.jumps.push((jump, label)),
            Some(Some(&procedure)) => self.far_jumps.push((jump, procedure, label)),
            // The verifier refuses the level.
            Some(None) => {}
        }
        self.typing.jump(op, label.text);
        Ok(())
    }

    /// Gives `None` if an operand is too large.
    fn emit(&mut self, instruction: Instruction, cell: Option<FrameCell>) -> Option<()> {
        self.typing.apply(instruction, cell, &self.declared.module);
        let address = self.encoder.instruction(instruction)?;
        self.note_origin(address, instruction.op);
        Some(())
    }

    fn note_origin(&mut self, address: Address, op: Op) {
        self.origins.push((address, self.last_name));
        self.falls_through = op.falls_through();
    }

    /// Gives this position to the instructions that have none yet.
    fn place(&mut self, position: Position, mut starts_statement: bool) {
        for _ in self.placed..self.origins.len() {
            let last = std::mem::replace(&mut self.last_position, position);
            self.positions.push(last, position, std::mem::take(&mut starts_statement));
        }
        self.placed = self.origins.len();
    }

    fn finish(mut self, source: &Source) -> Option<Verified> {
        self.end_section();
        for (jump, procedure, label) in std::mem::take(&mut self.far_jumps) {
            self.resolve(jump, label, self.far_labels.get(&(procedure, label.text)).copied());
        }
        if !self.mistakes.is_empty() {
            return None;
        }
        let Declarations { origin, module, headings, mut debug, .. } = self.declared;
        let code = Section::from(self.encoder.finish());
        debug.positions = self.positions.finish(code.clone());
        if origin == Origin::Text {
            debug.source_name =
                Path::new(source.name()).file_name().unwrap_or_default().display().to_string();
            debug.source_checksum = crc32fast::hash(source.text().as_bytes());
        }
        let debug = if origin == Origin::Stripped { None } else { Some(debug) };
        let module = Module { code, debug, ..module };
        let VerifyError { procedure, address, mut cause } = match Verified::new(module) {
            Ok(verified) => return Some(verified),
            Err(error) => error,
        };
        let instruction = address.and_then(|address| self.origins.iter().find(|origin| origin.0 >= address));
        let span = match instruction {
            Some(&(_, name)) => {
                if let Defect::Instruction { mnemonic, .. } = &mut cause {
                    *mnemonic =
                        escaped(&source.text()[name.start as usize..name.end as usize]).into_owned().into();
                }
                name
            }
            None => headings[procedure.unwrap_or(MAIN) as usize].span,
        };
        self.mistakes.push(Mistake::new(span, CompileError::Unverifiable(cause)));
        None
    }
}

/// Reads `@LINE:COLUMN`, with a `*` after it where a statement starts.
fn mark(word: Word<'_>) -> Option<Mark> {
    let place = word.text.strip_suffix('*');
    let (line, column) = place.unwrap_or(word.text)[1..].split_once(':')?;
    let position = Position { line: line.parse().ok()?, column: column.parse().ok()? };
    Some(Mark { address: 0, position, starts_statement: place.is_some() })
}
