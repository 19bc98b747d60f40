//! The text of constant data, layouts and signatures, in both directions.

use std::fmt::{self, Display};
use std::io::{self, Write};

use super::declare::Declarations;
use super::words::{Word, Words, wrong_line};
use crate::messages::assembler::{AssemblyError, WordClass};
use crate::pcode::{Field, Layout, Module, Param, Signature, StackType, Variant};
use crate::source::Parsed;

/// Bytes as a string. Those that are not UTF-8 are written as `\xNN`.
pub(super) fn string(bytes: &[u8]) -> impl Display {
    fmt::from_fn(move |f| {
        f.write_str("\"")?;
        for chunk in bytes.utf8_chunks() {
            let valid = format!("{:?}", chunk.valid());
            f.write_str(&valid[1..valid.len() - 1])?;
            chunk.invalid().iter().try_for_each(|byte| write!(f, "\\x{byte:02x}"))?;
        }
        f.write_str("\"")
    })
}

/// The end of a `.procedure` or `.signature` line.
pub(super) fn signature(params: &[Param], result: Option<StackType>) -> impl Display {
    fmt::from_fn(move |f| {
        if let Some(result) = result {
            f.write_str(if result == StackType::Real { " returns real" } else { " returns int" })?;
        }
        if !params.is_empty() {
            f.write_str(" params")?;
        }
        params.iter().try_for_each(|param| match param {
            Param::Int => f.write_str(" int"),
            Param::Real => f.write_str(" real"),
            Param::Reference { extent } => write!(f, " ref({extent})"),
            Param::Span => f.write_str(" span"),
            Param::Size => Ok(()),
        })
    })
}

pub(super) fn write_tables(module: &Module, out: &mut impl Write) -> io::Result<()> {
    for (index, text) in module.texts.iter().enumerate() {
        writeln!(out, ".text {text:?} ; {index}")?;
    }
    for (index, data) in module.data.iter().enumerate() {
        writeln!(out, ".data {} ; {index}", string(data))?;
    }
    for (index, layout) in module.layouts.iter().enumerate() {
        write_layout(index, layout, out)?;
    }
    for (index, Signature { params, result }) in module.signatures.iter().enumerate() {
        writeln!(out, ".signature{} ; {index}", signature(params, *result))?;
    }
    Ok(())
}

fn write_layout(index: usize, layout: &Layout, out: &mut impl Write) -> io::Result<()> {
    write!(out, ".layout ")?;
    match layout {
        Layout::Integer { bytes, signed: true } => write!(out, "signed {bytes}"),
        Layout::Integer { bytes, signed: false } => write!(out, "unsigned {bytes}"),
        Layout::Single => write!(out, "single"),
        Layout::Double => write!(out, "double"),
        Layout::Extended => write!(out, "extended"),
        Layout::Bytes { count } => write!(out, "bytes {count}"),
        Layout::Set { cells, first_byte, bytes } => write!(out, "set {cells} {first_byte} {bytes}"),
        Layout::Pointer => write!(out, "pointer"),
        Layout::File => write!(out, "file"),
        Layout::LongString => write!(out, "string"),
        Layout::DynamicArray { element: None } => write!(out, "dynamic"),
        Layout::DynamicArray { element: Some(element) } => write!(out, "dynamic {element}"),
        Layout::Array { element, count } => write!(out, "array {element} {count}"),
        Layout::Record { cells, bytes, .. } => write!(out, "record {cells} {bytes}"),
    }?;
    writeln!(out, " ; {index}")?;
    let Layout::Record { fields, variants, .. } = layout else { return Ok(()) };
    for Field { cell, byte, layout } in fields {
        writeln!(out, "  .part {layout} {cell} {byte}")?;
    }
    for Variant { tag_cell, labels, layout } in variants {
        write!(out, "  .alternative {layout}")?;
        tag_cell.iter().try_for_each(|cell| write!(out, " tag {cell}"))?;
        labels.iter().try_for_each(|labels| write!(out, " ({}, {})", labels.start(), labels.end()))?;
        writeln!(out)?;
    }
    Ok(())
}

pub(super) fn read_signature(words: &mut Words<'_>) -> Parsed<Signature> {
    let mut signature = Signature::default();
    if words.keyword("returns") {
        let word = words.expect(WordClass::ResultKind)?;
        signature.result = Some(match word.text {
            "int" => StackType::Int,
            "real" => StackType::Real,
            _ => return Err(word.is_not(WordClass::ResultKind)),
        });
    }
    if words.keyword("params") {
        while let Some(word) = words.next() {
            match word.text {
                "int" => signature.params.push(Param::Int),
                "real" => signature.params.push(Param::Real),
                "span" => signature.params.extend([Param::Span, Param::Size]),
                "ref" => {
                    let extent = words.optional_number(WordClass::CellCount)?.unwrap_or(1);
                    signature.params.push(Param::Reference { extent });
                }
                _ => return Err(word.is_not(WordClass::ParameterKind)),
            }
        }
    }
    Ok(signature)
}

pub(super) fn read_layout(words: &mut Words<'_>) -> Parsed<Layout> {
    use WordClass::{ByteCount, CellCount};
    let kind = words.expect(WordClass::LayoutKind)?;
    Ok(match kind.text {
        "signed" | "unsigned" => {
            Layout::Integer { bytes: words.number(ByteCount)?, signed: kind.text == "signed" }
        }
        "single" => Layout::Single,
        "double" => Layout::Double,
        "extended" => Layout::Extended,
        "bytes" => Layout::Bytes { count: words.number(ByteCount)? },
        "set" => Layout::Set {
            cells: words.number(CellCount)?,
            first_byte: words.number(ByteCount)?,
            bytes: words.number(ByteCount)?,
        },
        "pointer" => Layout::Pointer,
        "file" => Layout::File,
        "string" => Layout::LongString,
        "dynamic" => Layout::DynamicArray { element: words.optional_number(WordClass::Layout)? },
        "array" => Layout::Array {
            element: words.number(WordClass::Layout)?,
            count: words.number(WordClass::Integer)?,
        },
        "record" => Layout::Record {
            cells: words.number(CellCount)?,
            bytes: words.number(ByteCount)?,
            fields: Vec::new(),
            variants: Vec::new(),
        },
        _ => return Err(kind.is_not(WordClass::LayoutKind)),
    })
}

impl Declarations<'_> {
    /// Reads a `.part` or an `.alternative` of the last layout.
    pub(super) fn record_member(&mut self, head: Word<'_>, words: &mut Words<'_>) -> Parsed {
        let Some(Layout::Record { fields, variants, .. }) = self.module.layouts.last_mut() else {
            return Err(wrong_line(head.span, AssemblyError::PartOutsideRecord));
        };
        let layout = words.number(WordClass::Layout)?;
        if head.text == ".part" {
            fields.push(Field {
                layout,
                cell: words.number(WordClass::Cell)?,
                byte: words.number(WordClass::ByteCount)?,
            });
            return Ok(());
        }
        let tag_cell = if words.keyword("tag") { Some(words.number(WordClass::Cell)?) } else { None };
        let mut labels = Vec::new();
        while let Some(low) = words.optional_number(WordClass::LowerBound)? {
            labels.push(low..=words.number(WordClass::UpperBound)?);
        }
        variants.push(Variant { tag_cell, labels, layout });
        Ok(())
    }
}
