//! The directives that fill only the debug section: types, further files and the subjects of checks.

use super::declare::Declarations;
use super::words::{Word, Words, wrong_line};
use crate::messages::assembler::{AssemblyError, WordClass};
use crate::pcode::debug::{
    CheckSubject, Elements, FurtherFile, Position, Stride, Type, TypeIndex, Variable, Variant, Vocabulary,
};
use crate::source::Parsed;

pub(super) const BASIC_TYPES: [(&str, Type); 3] =
    [("int", Type::Int), ("real", Type::Real), ("bool", Type::Bool)];

/// Whether a word only tells types apart in P-code text, as `int` and `T7` do, and so is no name from the source.
pub(super) fn is_placeholder(name: &str) -> bool {
    basic_type(name).is_some() || name.strip_prefix('T').is_some_and(|index| index.parse::<u32>().is_ok())
}

fn basic_type(name: &str) -> Option<Type> {
    BASIC_TYPES.into_iter().find(|(known, _)| *known == name).map(|(_, ty)| ty)
}

fn bounds(words: &mut Words<'_>) -> Parsed<(i64, i64)> {
    Ok((words.number(WordClass::LowerBound)?, words.number(WordClass::UpperBound)?))
}

fn name(words: &mut Words<'_>, wanted: WordClass) -> Parsed<String> {
    Ok(words.expect(wanted)?.name()?.into_owned())
}

impl<'a> Declarations<'a> {
    pub(super) fn debug_directive(&mut self, head: Word<'a>, words: &mut Words<'a>) -> Parsed {
        match head.text {
            ".pascal" => self.debug.vocabulary = Vocabulary::Pascal,
            ".file" => self.debug.further_files.push(FurtherFile {
                name: name(words, WordClass::FileName)?,
                checksum: words.number(WordClass::Checksum)?,
                first_line: words.number(WordClass::Integer)?,
            }),
            ".subject" => {
                let (line, column) = (words.number(WordClass::Integer)?, words.number(WordClass::Integer)?);
                let (name, ty) = (name(words, WordClass::Name)?, self.type_named(words)?);
                self.debug.subjects.push(CheckSubject { position: Position { line, column }, name, ty });
            }
            ".type" => self.type_definition(words)?,
            ".field" => self.field(head, words)?,
            ".variant" => self.variant(head, words)?,
            _ => return Err(head.is_not(WordClass::Directive)),
        }
        Ok(())
    }

    fn field(&mut self, head: Word<'a>, words: &mut Words<'a>) -> Parsed {
        let outside = || wrong_line(head.span, AssemblyError::FieldOutsideStruct);
        let owner = self.last_type.ok_or_else(outside)?;
        let (Type::Struct(fields) | Type::Record { fields, .. }) = &self.debug.types[owner] else {
            return Err(outside());
        };
        let next = fields.last().map_or(0, |last| last.cell.saturating_add(self.debug.cells_of(last.ty)));
        let field = self.member(words.expect(WordClass::Name)?, words, next)?;
        if let Type::Struct(fields) | Type::Record { fields, .. } = &mut self.debug.types[owner] {
            fields.push(field);
        }
        Ok(())
    }

    fn variant(&mut self, head: Word<'a>, words: &mut Words<'a>) -> Parsed {
        let Some(Type::Record { variants, .. }) = self.last_type.map(|ty| &mut self.debug.types[ty]) else {
            return Err(wrong_line(head.span, AssemblyError::FieldOutsideStruct));
        };
        let fields = words.number(WordClass::Integer)?..words.number(WordClass::Integer)?;
        let tag = if words.keyword("tag") { Some(words.number(WordClass::Integer)?) } else { None };
        let mut labels = Vec::new();
        while words.keyword("when") {
            let (low, high) = bounds(words)?;
            labels.push(low..=high);
        }
        variants.push(Variant { tag, labels, fields });
        Ok(())
    }

    /// The rest of a variable or field: its type, and its cell if that is not the next one.
    pub(super) fn member(&mut self, name: Word<'a>, words: &mut Words<'a>, next: u32) -> Parsed<Variable> {
        let ty = self.type_named(words)?;
        let cell = if words.keyword("at") { words.number(WordClass::Cell)? } else { next };
        Ok(Variable { name: name.name()?.into_owned(), cell, ty })
    }

    fn type_definition(&mut self, words: &mut Words<'a>) -> Parsed {
        let name = words.expect(WordClass::TypeName)?;
        let index = self.type_names[name.text];
        self.last_type = Some(index as usize);
        let unnamed = if is_placeholder(name.text) { None } else { Some(name) };
        if let Some(declared) = words.next_if(Word::is_string).or(unnamed) {
            self.debug.type_names.insert(index, declared.name()?.into_owned());
        }
        let constructor = words.next().unwrap_or(name);
        self.debug.types[index as usize] = self.constructed(constructor, words)?;
        Ok(())
    }

    fn constructed(&mut self, constructor: Word<'a>, words: &mut Words<'a>) -> Parsed<Type> {
        let cells = |words: &mut Words<'a>| Parsed::Ok(words.cells_after("cells")?.unwrap_or(1));
        Ok(match constructor.text {
            "pointer" => Type::Pointer(self.type_named(words)?),
            "struct" => Type::Struct(Vec::new()),
            "array" => {
                let ((low, high), element) = (bounds(words)?, self.type_named(words)?);
                Type::Array { low, high, element, stride: self.stride(words, element)? }
            }
            "unsigned" => Type::Unsigned,
            "char" => Type::Char,
            "enumeration" => {
                let mut values = Vec::new();
                while let Some(value) = words.next() {
                    values.push((value.name()?.into_owned(), words.number(WordClass::Integer)?));
                }
                Type::Enumeration(values)
            }
            "subrange" => {
                let (base, (low, high)) = (self.type_named(words)?, bounds(words)?);
                Type::Subrange { base, low, high }
            }
            "set" => Type::Set { member: self.type_named(words)?, cells: cells(words)? },
            "shortstring" => Type::ShortString { capacity: words.number(WordClass::UpperBound)? },
            "longstring" => Type::LongString,
            "indexed" => {
                let (index, (low, high)) = (self.type_named(words)?, bounds(words)?);
                Type::IndexedArray { index, low, high, elements: self.elements(words)? }
            }
            "dynamic" => Type::DynamicArray(self.elements(words)?),
            "open" => Type::OpenArray {
                elements: self.elements(words)?,
                first_index_cell: words.cells_after("from")?,
            },
            "record" => Type::Record { cells: cells(words)?, fields: Vec::new(), variants: Vec::new() },
            "file" => {
                let component = if words.keyword("of") { Some(self.type_named(words)?) } else { None };
                Type::File { component, cells: cells(words)? }
            }
            "procedure" => Type::Procedure,
            "byteref" => Type::ByteReference(self.type_named(words)?),
            other => basic_type(other).ok_or_else(|| constructor.is_not(WordClass::TypeConstructor))?,
        })
    }

    fn stride(&self, words: &mut Words<'a>, element: TypeIndex) -> Parsed<u32> {
        Ok(words.cells_after("stride")?.unwrap_or_else(|| self.debug.cells_of(element)))
    }

    fn elements(&mut self, words: &mut Words<'a>) -> Parsed<Elements> {
        let ty = self.type_named(words)?;
        let stride =
            if words.keyword("packed") { Stride::Byte } else { Stride::Cells(self.stride(words, ty)?) };
        Ok(Elements { ty, stride })
    }

    /// A basic type that has no line of its own joins the table when it is first used.
    fn type_named(&mut self, words: &mut Words<'a>) -> Parsed<TypeIndex> {
        let name = words.expect(WordClass::Type)?;
        if !self.type_names.contains_key(name.text) {
            let basic = basic_type(name.text).ok_or_else(|| name.error(AssemblyError::UnknownType))?;
            self.type_names.insert(name.text, self.debug.types.len() as TypeIndex);
            self.debug.types.push(basic);
        }
        Ok(self.type_names[name.text])
    }
}
