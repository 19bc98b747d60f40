//! The assembler's second pass: encodes the instructions, and has the verifier judge them.

use std::path::Path;

use rustc_hash::FxHashMap;

use super::declare::{Declarations, Origin, declare, starts_section};
use super::mnemonics::{Dictionary, Mnemonic};
use super::typing::Typing;
use super::words::{Word, Words, lines, wrong_line};
use crate::messages::Locale;
use crate::messages::assembler::{AssemblyError, WordClass};
use crate::messages::compile::{CompileError, Help};
use crate::pcode::debug::{Mark, Position, PositionsBuilder};
use crate::pcode::{
    Address, Encoder, Instruction, MAIN, MAX_LEVEL, Module, Op, PendingJump, Role, Section, Verified,
    VerifyError,
};
use crate::source::{CompileErrors, Locator, Mistake, Mistakes, Parsed, Source, Span, quoted};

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
    let mut mistakes = Mistakes::new(max_errors);
    let dictionary = Dictionary::new();
    let declared = Declarations::read(source.text(), &dictionary, &mut mistakes);
    if mistakes.is_empty() {
        let mut assembler = Assembler::new(declared, &dictionary, source.text(), &mut mistakes);
        for words in lines(source.text()) {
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
        let Some(meaning) = self.dictionary.get(head.text) else {
            // A text that is not P-code at all has too many of these to look for a near name each time.
            self.mistakes.report(head.span, || {
                let help = self.dictionary.nearest(head.text).map(|name| Help::DidYouMean(quoted(name)));
                head.error(AssemblyError::UnknownInstruction).help(help)
            });
            return Ok(());
        };
        let address = self.instruction(head, meaning, &mut words)?;
        self.origins.push((address, head.span.start));
        let mut written = Mark { address, position: self.last_position, starts_statement: false };
        while let Some(word) = words.next_if(|word| word.text.starts_with('@')) {
            let mark = mark(word, address).ok_or_else(|| word.is_not(WordClass::Position))?;
            written = Mark { starts_statement: mark.starts_statement || written.starts_statement, ..mark };
        }
        let (position, starts_statement) = match &mut self.locator {
            Some(locator) => (locator.locate(head.span.start), true),
            None => (written.position, written.starts_statement),
        };
        self.positions.push(std::mem::replace(&mut self.last_position, position), position, starts_statement);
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

    fn instruction(&mut self, head: Word<'a>, meaning: Mnemonic, words: &mut Words<'a>) -> Parsed<Address> {
        let Mnemonic { mut op, on_reals } = meaning;
        if op.is_jump() || op == Op::JumpOut {
            let level = if op == Op::JumpOut { Some(words.number(WordClass::Level)?) } else { None };
            let label = words.expect(WordClass::Label)?;
            let jump = match level {
                Some(level) => self.encoder.jump_out(level),
                None => self.encoder.jump_forward(op),
            };
            let address = jump.address;
            match level.map(|level| self.ancestors.get(usize::from(level))) {
                None => self.jumps.push((jump, label)),
                Some(Some(&procedure)) => self.far_jumps.push((jump, procedure, label)),
                // The verifier refuses the level.
                Some(None) => {}
            }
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
        if let Some(real) = on_reals
            && self.typing.wants_real(op, cell)
        {
            instruction.op = real;
        }
        self.typing.apply(instruction, cell, &self.declared.module);
        self.encoder
            .instruction(instruction)
            .ok_or_else(|| wrong_line(head.span, AssemblyError::OperandTooLarge))
    }

    /// Reads an operand. `first` is the instruction's first one, if this is a later one.
    fn operand(&mut self, role: Role, first: i64, words: &mut Words<'a>) -> Parsed<i64> {
        let wanted = match role {
            Role::Int => WordClass::Integer,
            Role::Real => WordClass::Real,
            Role::Local | Role::Global | Role::Outer => WordClass::Cell,
            Role::Level => WordClass::Level,
            Role::Cells => WordClass::CellCount,
            Role::Bound => WordClass::Bound,
            Role::Target => WordClass::Label,
            Role::Procedure => WordClass::Procedure,
            Role::Text => WordClass::Text,
            Role::Bytes | Role::Capacity => WordClass::ByteCount,
            Role::Bits => WordClass::BitCount,
            Role::Data => WordClass::Data,
            Role::Layout => WordClass::Layout,
            Role::Signature => WordClass::Signature,
        };
        let word = words.expect(wanted)?;
        Ok(match role {
            Role::Int | Role::Bound | Role::Bytes => word.number(wanted)?,
            Role::Real if word.text.starts_with("0x") => word.number::<u64>(wanted)? as i64,
            Role::Real => word.text.parse::<f64>().map_err(|_| word.is_not(wanted))?.to_bits() as i64,
            Role::Level => word.number::<u8>(wanted)?.into(),
            Role::Procedure => self.declared.procedure(word)?.into(),
            Role::Text if word.is_string() => {
                self.declared.module.texts.push(word.name()?.into_owned());
                self.declared.module.texts.len() as i64 - 1
            }
            Role::Data if word.is_string() => {
                self.declared.module.data.push(word.bytes()?);
                self.declared.module.data.len() as i64 - 1
            }
            Role::Local | Role::Global | Role::Outer if !word.is_numeral() => {
                let level = match role {
                    Role::Local => self.ancestors.len() - 1,
                    Role::Global => 0,
                    _ => first as usize,
                };
                let name = word.name()?;
                let cell = self.ancestors.get(level).and_then(|&it| self.declared.variables.get(&(it, name)));
                (*cell
                    .ok_or_else(|| word.error(AssemblyError::UnknownVariable).help(Help::DeclareVariable))?)
                .into()
            }
            _ => word.number::<u32>(wanted)?.into(),
        })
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
        self.mistakes.push(Mistake::new(span, CompileError::Unverifiable(cause)));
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
