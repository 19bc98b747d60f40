//! The assembler's first pass: the directives, and which labels are jumped to.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::mnemonics::Dictionary;
use super::tables::{read_layout, read_signature};
use super::words::{Word, Words, wrong_line};
use crate::messages::assembler::{AssemblyError, WordClass};
use crate::pcode::debug::{DebugInfo, Scope, Type, TypeIndex, Variable};
use crate::pcode::{MAIN, Module, Op, Procedure, Signature};
use crate::source::{Mistakes, Parsed, Span};

/// What the object file's debug section will be about.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Origin {
    /// The text is written by hand, and is the source itself.
    #[default]
    Text,
    /// The text lists a compiled source, and has its positions.
    Source,
    Stripped,
}

/// What the directives say of a procedure beyond its entry in the table.
#[derive(Clone, Debug, Default)]
pub(super) struct Heading {
    pub span: Span,
    /// Whether its size is given. If not, the frame grows to hold the cells that the code names.
    pub sized: bool,
}

#[derive(Default)]
pub(super) struct Declarations<'a> {
    pub origin: Origin,
    /// All but the code and the debug section.
    pub module: Module,
    pub headings: Vec<Heading>,
    pub debug: DebugInfo,
    /// The procedure of each `.main` and `.procedure` line, in the order of the text.
    pub sections: Vec<u32>,
    /// The labels that are jumped to, each with the number of those lines that come before the jump.
    pub targets: FxHashSet<(usize, &'a str)>,
    /// The labels that `jump.out` names.
    pub far_targets: FxHashSet<&'a str>,
    /// The first cell of each procedure's variables.
    pub variables: FxHashMap<(u32, Cow<'a, str>), u32>,
    procedure_names: FxHashMap<&'a str, u32>,
    pub type_names: FxHashMap<&'a str, TypeIndex>,
    /// The type that the last `.type` line declares.
    pub last_type: Option<usize>,
}

pub(super) fn starts_section(directive: Word<'_>) -> bool {
    matches!(directive.text, ".main" | ".procedure")
}

impl<'a> Declarations<'a> {
    pub fn read(
        statements: impl Iterator<Item = Words<'a>>,
        dictionary: &Dictionary,
        mistakes: &mut Mistakes,
    ) -> Self {
        let mut declared = Self::default();
        let (mut directives, mut section) = (Vec::new(), 0);
        for mut words in statements {
            while words.label().is_some() {}
            let Some(head) = words.next() else { continue };
            if head.text.starts_with('.') {
                section += usize::from(starts_section(head));
                directives.push((head, words));
            } else if let Some(meaning) = dictionary.get(head.text) {
                if meaning.op.is_jump() {
                    declared.targets.extend(words.next().map(|label| (section, label.text)));
                } else if meaning.op == Op::JumpOut {
                    declared.far_targets.extend(words.nth(1).map(|label| label.text));
                }
            }
        }

        // A procedure or type may be named before its line, so all get their indexes first.
        let names = |directive: &str| -> Vec<Word<'a>> {
            let chosen = directives.iter().filter(|(head, _)| head.text == directive);
            chosen.filter_map(|(_, words)| words.clone().next()).collect()
        };
        let numbered = declared.number_procedures(names(".procedure"));
        if let Err(mistake) = numbered.and_then(|()| declared.number_types(names(".type"))) {
            mistakes.push(*mistake);
            return declared;
        }
        for (head, mut words) in directives {
            if let Err(mistake) = declared.directive(head, &mut words).and_then(|()| words.finish()) {
                mistakes.push(*mistake);
            }
        }
        declared
    }

    /// A number is the procedure's index. Names take the other indexes, in order.
    fn number_procedures(&mut self, names: Vec<Word<'a>>) -> Parsed {
        let count = names.len() + 1;
        self.module.procedures = vec![Procedure::default(); count];
        self.headings = vec![Heading::default(); count];
        self.debug.scopes = vec![Scope::default(); count];
        let mut taken = vec![false; count];
        let (numbers, names): (Vec<_>, Vec<_>) = names.into_iter().partition(|name| name.is_numeral());
        for number in numbers {
            let index: usize = number.number(WordClass::ProcedureNumber)?;
            if index == 0 || taken.get(index) != Some(&false) {
                return Err(wrong_line(number.span, AssemblyError::ProcedureNumbers { last: count - 1 }));
            }
            taken[index] = true;
        }
        for (name, index) in names.into_iter().zip((1..count).filter(|&index| !taken[index])) {
            declare(&mut self.procedure_names, name, index as u32)?;
            name.text.clone_into(&mut self.debug.scopes[index].name);
        }
        Ok(())
    }

    fn number_types(&mut self, names: Vec<Word<'a>>) -> Parsed {
        self.debug.types = vec![Type::Int; names.len()];
        (0..).zip(names).try_for_each(|(index, name)| declare(&mut self.type_names, name, index))
    }

    /// The procedure that a name or number stands for.
    pub fn procedure(&self, word: Word<'_>) -> Parsed<u32> {
        let index = self.procedure_names.get(word.text).copied().or_else(|| word.text.parse().ok());
        index
            .filter(|&index| (index as usize) < self.module.procedures.len())
            .ok_or_else(|| word.error(AssemblyError::UnknownProcedure))
    }

    fn directive(&mut self, head: Word<'a>, words: &mut Words<'a>) -> Parsed {
        match head.text {
            ".source" => {
                self.origin = Origin::Source;
                self.debug.source_name = words.expect(WordClass::FileName)?.name()?.into_owned();
                self.debug.source_checksum = words.number(WordClass::Checksum)?;
            }
            ".stripped" => self.origin = Origin::Stripped,
            ".text" => self.module.texts.push(words.expect(WordClass::String)?.name()?.into_owned()),
            ".data" => self.module.data.push(words.expect(WordClass::String)?.bytes()?),
            ".layout" => self.module.layouts.push(read_layout(words)?),
            ".part" | ".alternative" => self.record_member(head, words)?,
            ".signature" => self.module.signatures.push(read_signature(words)?),
            ".main" => self.heading(MAIN, head.span, words)?,
            ".procedure" => {
                let index = self.procedure(words.expect(WordClass::ProcedureName)?)?;
                self.heading(index, head.span, words)?;
            }
            ".variable" => self.variable(words)?,
            _ => self.debug_directive(head, words)?,
        }
        Ok(())
    }

    fn heading(&mut self, index: u32, span: Span, words: &mut Words<'a>) -> Parsed {
        self.sections.push(index);
        if let Some(name) = words.next_if(Word::is_string) {
            self.debug.scopes[index as usize].name = name.name()?.into_owned();
        }
        let parent =
            if words.keyword("in") { self.procedure(words.expect(WordClass::Procedure)?)? } else { MAIN };
        let cells = words.cells_after("cells")?;
        let Signature { params, result } = read_signature(words)?;
        let procedure = &mut self.module.procedures[index as usize];
        procedure.cells = cells.unwrap_or(procedure.cells.max(params.len() as u32));
        (procedure.parent, procedure.params, procedure.result) = (parent, params, result);
        self.headings[index as usize] = Heading { span, sized: cells.is_some() };
        Ok(())
    }

    /// Makes a frame at least this large, unless its size is given.
    pub fn grow(&mut self, procedure: u32, cells: u32) {
        if !self.headings[procedure as usize].sized {
            let frame = &mut self.module.procedures[procedure as usize].cells;
            *frame = cells.max(*frame);
        }
    }

    fn variable(&mut self, words: &mut Words<'a>) -> Parsed {
        let procedure = self.sections.last().copied().unwrap_or(MAIN);
        let params = self.module.procedures[procedure as usize].params.len();
        let end = |debug: &DebugInfo, variable: &Variable| match (variable.cell as usize) < params {
            true => variable.cell + 1,
            false => variable.cell.saturating_add(debug.cells_of(variable.ty)),
        };
        let last = self.debug.scopes[procedure as usize].variables.last();
        let next = last.map_or(0, |last| end(&self.debug, last));
        let name = words.expect(WordClass::Name)?;
        let variable = self.member(name, words, next)?;
        // A compiler may have its reasons to use a name twice.
        if self.variables.insert((procedure, name.name()?), variable.cell).is_some()
            && self.origin == Origin::Text
        {
            return Err(name.error(AssemblyError::DeclaredTwice));
        }
        self.grow(procedure, end(&self.debug, &variable));
        self.debug.scopes[procedure as usize].variables.push(variable);
        Ok(())
    }
}

pub(super) fn declare<'a>(names: &mut FxHashMap<&'a str, u32>, name: Word<'a>, value: u32) -> Parsed {
    names.insert(name.text, value).map_or(Ok(()), |_| Err(name.error(AssemblyError::DeclaredTwice)))
}
