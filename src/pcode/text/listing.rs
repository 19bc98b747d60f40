//! Writes a module as text, an instruction at a time.

use std::fmt::{self, Display, Write as _};
use std::io::{self, Write};
use std::iter::Peekable;

use super::{Excerpts, Mnemonics, Speller};
use crate::pcode::debug::{DebugInfo, Mark, Marks, Type, TypeIndex, Variable};
use crate::pcode::{Address, MAIN, Param, Verified};

/// The most characters of a source line that are shown.
const SOURCE_WIDTH: usize = 120;
/// Where an instruction's positions start, and where its comment does.
const POSITION_COLUMN: usize = 36;
const COMMENT_COLUMN: usize = 48;

/// Writes all that the object file holds. `source` must be the text that the module was compiled from.
pub(crate) fn write_listing(
    module: &Verified,
    source: Option<&str>,
    mnemonics: Mnemonics,
    out: &mut impl Write,
) -> io::Result<()> {
    let mut listing = Listing {
        speller: Speller::new(module, mnemonics),
        types: module.debug.as_ref().map(type_names).unwrap_or_default(),
        marks: module.debug.as_ref().map(|debug| debug.positions.marks().peekable()),
        source: source.map(Excerpts::new),
        shown_line: 0,
        line: String::new(),
        out,
    };
    listing.tables()?;
    for &procedure in module.code_order() {
        listing.header(procedure)?;
        listing.code(procedure)?;
    }
    Ok(())
}

/// The first `int`, `real` and `bool` of the table go by those names, and other types by their index.
fn type_names(debug: &DebugInfo) -> Vec<String> {
    let mut names: Vec<String> = (0..debug.types.len()).map(|index| format!("T{index}")).collect();
    for (name, basic) in super::declare::BASIC_TYPES {
        if let Some(index) = debug.types.iter().position(|ty| *ty == basic) {
            name.clone_into(&mut names[index]);
        }
    }
    names
}

/// A name as one word, in quotes unless it is plain.
fn word(name: &str) -> impl Display {
    fmt::from_fn(move |f| {
        let plain = name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
            && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        if plain { f.write_str(name) } else { write!(f, "{name:?}") }
    })
}

struct Listing<'a, W> {
    speller: Speller<'a>,
    types: Vec<String>,
    marks: Option<Peekable<Marks<'a>>>,
    source: Option<Excerpts<'a>>,
    shown_line: u32,
    /// The instruction's line that is being put together.
    line: String,
    out: &'a mut W,
}

impl<W: Write> Listing<'_, W> {
    fn tables(&mut self) -> io::Result<()> {
        let module = self.speller.module;
        if let Some(debug) = &module.debug {
            writeln!(self.out, ".source {:?} {:#010x}", debug.source_name, debug.source_checksum)?;
            debug.types.iter().enumerate().try_for_each(|(index, ty)| self.ty(index, ty))?;
        } else {
            writeln!(self.out, ".stripped")?;
        }
        module
            .texts
            .iter()
            .enumerate()
            .try_for_each(|(index, text)| writeln!(self.out, ".text {text:?} ; {index}"))
    }

    fn ty(&mut self, index: usize, ty: &Type) -> io::Result<()> {
        let (out, own) = (&mut self.out, &self.types[index]);
        let name = |ty: &TypeIndex| &self.types[*ty as usize];
        write!(out, ".type {own}")?;
        match ty {
            Type::Int | Type::Real | Type::Bool if !own.starts_with('T') => writeln!(out),
            Type::Int => writeln!(out, " int"),
            Type::Real => writeln!(out, " real"),
            Type::Bool => writeln!(out, " bool"),
            Type::Pointer(base) => writeln!(out, " pointer {}", name(base)),
            Type::Array { low, high, element, stride } => {
                writeln!(out, " array {low} {high} {} stride {stride}", name(element))
            }
            Type::Struct(fields) => {
                writeln!(out, " struct").and_then(|()| self.variables("  .field", fields))
            }
        }
    }

    fn variables(&mut self, directive: &str, variables: &[Variable]) -> io::Result<()> {
        variables.iter().try_for_each(|Variable { name, cell, ty }| {
            writeln!(self.out, "{directive} {} {} at {cell}", word(name), self.types[*ty as usize])
        })
    }

    fn header(&mut self, index: u32) -> io::Result<()> {
        let module = self.speller.module;
        let procedure = module.procedure(index);
        let scope = module.debug.as_ref().map(|debug| &debug.scopes[index as usize]);
        match index {
            MAIN => write!(self.out, "\n.main")?,
            _ => write!(self.out, "\n.procedure {index}")?,
        }
        if let Some(scope) = scope {
            write!(self.out, " {:?}", scope.name)?;
        }
        if procedure.parent != MAIN {
            write!(self.out, " in {}", procedure.parent)?;
        }
        write!(
            self.out,
            " cells {}{}",
            procedure.cells,
            if procedure.params.is_empty() { "" } else { " params" }
        )?;
        for param in &procedure.params {
            match param {
                Param::Int => write!(self.out, " int")?,
                Param::Real => write!(self.out, " real")?,
                Param::Reference { extent } => write!(self.out, " ref({extent})")?,
            }
        }
        writeln!(self.out)?;
        self.variables(".variable", scope.map_or(&[], |scope| &scope.variables))
    }

    fn code(&mut self, procedure: u32) -> io::Result<()> {
        let instructions = self.speller.module.instructions(procedure);
        let mut targets: Vec<Address> = instructions.clone().filter_map(|(_, it)| it.target()).collect();
        targets.sort_unstable_by(|a, b| b.cmp(a));
        targets.dedup();
        self.shown_line = 0;
        for (address, instruction) in instructions {
            self.line.clear();
            let _ = write!(self.line, "{address:>6}  {}", self.speller.instruction(instruction));
            while let Some(mark) =
                self.marks.as_mut().and_then(|marks| marks.next_if(|it| it.address <= address))
            {
                self.source_line(mark)?;
                self.pad_to(POSITION_COLUMN);
                let _ =
                    write!(self.line, "@{}{}", mark.position, if mark.starts_statement { "*" } else { "" });
            }
            if let Some(name) = self.speller.subject(procedure, instruction) {
                self.pad_to(COMMENT_COLUMN);
                let _ = write!(self.line, "; {}", word(name));
            }
            if targets.pop_if(|target| *target == address).is_some() {
                writeln!(self.out, "L{address}:")?;
            }
            writeln!(self.out, "{}", self.line)?;
        }
        Ok(())
    }

    fn pad_to(&mut self, column: usize) {
        self.line.extend(std::iter::repeat_n(' ', column.saturating_sub(self.line.len()).max(1)));
    }

    /// Shows a line where the code reaches it, and a very long one at each statement.
    fn source_line(&mut self, Mark { position, starts_statement, .. }: Mark) -> io::Result<()> {
        let Some(source) = &self.source else { return Ok(()) };
        let is_due = match starts_statement {
            true => position.line != self.shown_line || !source.fits(position.line, SOURCE_WIDTH),
            false => position.line > self.shown_line,
        };
        if is_due && let Some(text) = source.line(position, SOURCE_WIDTH) {
            self.shown_line = position.line;
            writeln!(self.out, "; {} | {text}", position.line)?;
        }
        Ok(())
    }
}
