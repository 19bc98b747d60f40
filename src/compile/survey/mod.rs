//! What an editor wants to know of a source in any language: its errors, its declarations and the uses of its names.
//! A survey never fails, and goes on past syntax errors.

mod course;
mod pascal;
mod repair;

use super::choice::{self, Taken};
use super::context::Keep;
use super::options::CompileOptions;
use crate::language::Language;
use crate::source::{CompileErrors, Source, Span};
pub(crate) use crate::syntax::TokenClass;

/// Its spans are offsets into [`Survey::files`], and the main source starts at 0.
#[derive(Debug)]
pub(crate) struct Survey {
    pub language: Language,
    pub errors: CompileErrors,
    /// The user's files other than the main source.
    pub files: Vec<OtherFile>,
    pub declarations: Vec<Declared>,
    /// Each name that is declared or used, in the order of the text.
    pub mentions: Vec<Mention>,
    /// Where the fields of a record may be written.
    pub field_regions: Vec<FieldRegion>,
    pub keywords: Vec<&'static str>,
    pub ignores_case: bool,
}

#[derive(Debug)]
pub(crate) struct OtherFile {
    pub path: String,
    pub text: String,
    pub start: u32,
}

#[derive(Debug)]
pub(crate) struct Declared {
    pub name: String,
    pub class: NameClass,
    /// The declaration as the language writes it, such as `total: integer`.
    pub summary: String,
    /// Its name. What Pila itself declares has none.
    pub span: Option<Span>,
    /// All of it, if it holds other declarations.
    pub extent: Option<Span>,
    /// The index of the routine or the record type that holds it.
    pub holder: Option<usize>,
    /// The text in which its bare name means it, unless an inner declaration hides it.
    pub region: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NameClass {
    Constant,
    Type,
    Variable,
    Parameter,
    Field,
    Routine,
    Label,
    Unit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Mention {
    pub span: Span,
    /// An index into [`Survey::declarations`].
    pub declaration: usize,
}

#[derive(Debug)]
pub(crate) struct FieldRegion {
    pub span: Span,
    pub fields: std::rc::Rc<[usize]>,
}

/// The region of a name that holds everywhere.
const EVERYWHERE: Span = Span { start: 0, end: u32::MAX };

impl Survey {
    /// With a `focus`, what follows that offset may be left out, so that half a statement before it is not.
    pub fn of(source: &Source, options: &CompileOptions, focus: Option<u32>) -> Self {
        let mut survey = match choice::take(&mut None, source, options, Keep::Declarations) {
            Taken::Pascal(pass) => pascal::survey(&pass, options),
            Taken::Course(..) => course::survey(source, options, focus),
        };
        let declared = survey.declarations.iter().enumerate();
        survey
            .mentions
            .extend(declared.filter_map(|(index, it)| Some(Mention { span: it.span?, declaration: index })));
        survey.mentions.sort_by_key(|mention| mention.span.start);
        survey.mentions.dedup_by_key(|mention| mention.span);
        survey
    }

    /// The name that holds an offset or ends at it.
    pub fn mention_at(&self, offset: u32) -> Option<Mention> {
        let later = self.mentions.partition_point(|mention| mention.span.start <= offset);
        self.mentions[..later].last().copied().filter(|mention| offset <= mention.span.end)
    }

    pub fn mentions_of(&self, declaration: usize) -> impl Iterator<Item = Span> {
        self.mentions
            .iter()
            .filter(move |mention| mention.declaration == declaration)
            .map(|mention| mention.span)
    }
}

/// The tokens of the main source, as a language reads it.
pub(crate) fn tokens(
    source: &Source,
    options: &CompileOptions,
    language: Language,
) -> Vec<(Span, TokenClass)> {
    if !language.is_pascal() {
        return crate::syntax::classified_tokens(source.text(), crate::syntax::grammar_of(language));
    }
    let arena = bumpalo::Bump::new();
    let mut reader = crate::syntax::pascal::Reader::new(&arena, source, options.pascal_settings());
    let mut tokens = crate::syntax::pascal::show::classified_tokens(&mut reader);
    tokens.retain(|(span, _)| span.end as usize <= source.text().len());
    tokens
}
