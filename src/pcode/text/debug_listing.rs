//! Writes the debug section's tables as the directives that `debug_directives.rs` reads.

use std::fmt::{self, Display};
use std::io::{self, Write};

use rustc_hash::FxHashSet;

use super::debug_directives::{BASIC_TYPES, is_placeholder};
use crate::pcode::debug::{
    CheckSubject, DebugInfo, Elements, Stride, Type, TypeIndex, Variable, Variant, Vocabulary,
};

fn is_plain(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

/// A name as one word, in quotes unless it is plain.
pub(super) fn word(name: &str) -> impl Display {
    fmt::from_fn(move |f| if is_plain(name) { f.write_str(name) } else { write!(f, "{name:?}") })
}

pub(super) struct DebugListing<'a> {
    debug: &'a DebugInfo,
    /// The word that stands for each type.
    type_words: Vec<String>,
}

impl<'a> DebugListing<'a> {
    /// A type goes by its name in the source, or as the table's first `int`, `real` or `bool`, or else by its index.
    pub fn new(debug: &'a DebugInfo) -> Self {
        let mut type_words: Vec<String> = (0..debug.types.len()).map(|index| format!("T{index}")).collect();
        let mut taken = FxHashSet::default();
        for (&ty, name) in &debug.type_names {
            if is_plain(name) && !is_placeholder(name) && taken.insert(name) {
                name.clone_into(&mut type_words[ty as usize]);
            }
        }
        for (name, basic) in BASIC_TYPES {
            let mut types = debug.types.iter().zip(&mut type_words);
            if let Some((_, word)) = types.find(|(ty, word)| **ty == basic && is_placeholder(word)) {
                name.clone_into(word);
            }
        }
        Self { debug, type_words }
    }

    /// All but the procedures' names and variables, and the positions.
    pub fn tables(&self, out: &mut impl Write) -> io::Result<()> {
        let debug = self.debug;
        writeln!(out, ".source {:?} {:#010x}", debug.source_name, debug.source_checksum)?;
        for file in &debug.further_files {
            writeln!(out, ".file {:?} {:#010x} {}", file.name, file.checksum, file.first_line)?;
        }
        if debug.vocabulary == Vocabulary::Pascal {
            writeln!(out, ".pascal")?;
        }
        (0..).zip(&debug.types).try_for_each(|(index, ty)| self.definition(index, ty, out))?;
        debug.subjects.iter().try_for_each(|CheckSubject { position, name, ty }| {
            writeln!(
                out,
                ".subject {} {} {} {}",
                position.line,
                position.column,
                word(name),
                self.word_of(*ty)
            )
        })
    }

    pub fn variables(&self, directive: &str, variables: &[Variable], out: &mut impl Write) -> io::Result<()> {
        variables.iter().try_for_each(|Variable { name, cell, ty }| {
            writeln!(out, "{directive} {} {} at {cell}", word(name), self.word_of(*ty))
        })
    }

    fn word_of(&self, ty: TypeIndex) -> &str {
        &self.type_words[ty as usize]
    }

    fn definition(&self, index: TypeIndex, ty: &Type, out: &mut impl Write) -> io::Result<()> {
        let (own, constructor) = (self.word_of(index), self.constructor(ty));
        write!(out, ".type {own}")?;
        if let Some(name) = self.debug.type_names.get(&index).filter(|_| is_placeholder(own)) {
            write!(out, " {name:?}")?;
        }
        if BASIC_TYPES.iter().any(|(name, basic)| *name == own && basic == ty) {
            writeln!(out)?;
        } else {
            writeln!(out, " {constructor}")?;
        }
        if let Type::Struct(fields) | Type::Record { fields, .. } = ty {
            self.variables("  .field", fields, out)?;
        }
        if let Type::Record { variants, .. } = ty {
            variants.iter().try_for_each(|variant| write_variant(variant, out))?;
        }
        Ok(())
    }

    fn constructor(&self, ty: &Type) -> String {
        let name = |ty: &TypeIndex| self.word_of(*ty);
        let spelt = |Elements { ty, stride }: &Elements| match stride {
            Stride::Byte => format!("{} packed", name(ty)),
            Stride::Cells(cells) => format!("{} stride {cells}", name(ty)),
        };
        match ty {
            Type::Int => "int".into(),
            Type::Real => "real".into(),
            Type::Bool => "bool".into(),
            Type::Pointer(base) => format!("pointer {}", name(base)),
            Type::Array { low, high, element, stride } => {
                format!("array {low} {high} {} stride {stride}", name(element))
            }
            Type::Struct(_) => "struct".into(),
            Type::Unsigned => "unsigned".into(),
            Type::Char => "char".into(),
            Type::Enumeration(values) => {
                let values = values.iter().map(|(name, ordinal)| format!(" {} {ordinal}", word(name)));
                format!("enumeration{}", values.collect::<Vec<_>>().join(","))
            }
            Type::Subrange { base, low, high } => format!("subrange {} {low} {high}", name(base)),
            Type::Set { member, cells } => format!("set {} cells {cells}", name(member)),
            Type::ShortString { capacity } => format!("shortstring {capacity}"),
            Type::LongString => "longstring".into(),
            Type::IndexedArray { index, low, high, elements } => {
                format!("indexed {} {low} {high} {}", name(index), spelt(elements))
            }
            Type::DynamicArray(elements) => format!("dynamic {}", spelt(elements)),
            Type::OpenArray { elements, first_index_cell: None } => format!("open {}", spelt(elements)),
            Type::OpenArray { elements, first_index_cell: Some(cell) } => {
                format!("open {} from {cell}", spelt(elements))
            }
            Type::Record { cells, .. } => format!("record cells {cells}"),
            Type::File { component: None, cells } => format!("file cells {cells}"),
            Type::File { component: Some(ty), cells } => format!("file of {} cells {cells}", name(ty)),
            Type::Procedure => "procedure".into(),
            Type::ByteReference(ty) => format!("byteref {}", name(ty)),
        }
    }
}

fn write_variant(Variant { tag, labels, fields }: &Variant, out: &mut impl Write) -> io::Result<()> {
    write!(out, "  .variant {} {}", fields.start, fields.end)?;
    if let Some(tag) = tag {
        write!(out, " tag {tag}")?;
    }
    labels.iter().try_for_each(|label| write!(out, " when {} {}", label.start(), label.end()))?;
    writeln!(out)
}
