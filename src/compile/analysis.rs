//! What a source declares and uses. Analysis never fails: it gives what it found together with the errors.

use super::context::{Context, Keep};
use super::options::CompileOptions;
use super::parts::{EndedScope, Frames, TypeId, TypeSpeller, Types};
use super::pass;
use super::translator::Translator;
use crate::source::{CompileErrors, Source, Span};
use crate::syntax::{Grammar, Node, Sink, Symbol, grammar_of};

/// All that is known of a source, up to its first syntax error.
pub(super) struct Analysis<'a> {
    pub text: &'a str,
    pub grammar: &'static Grammar,
    /// The declarations of the main program and of each subprogram.
    pub scopes: Vec<EndedScope>,
    pub types: Types,
    pub frames: Frames,
    /// In source order, if they were asked for.
    pub uses: Vec<NameUse>,
    /// With the uses: each field's name, declared or not, and the type of the designator before it.
    pub selections: Vec<(Span, TypeId)>,
    /// With the uses: each subprogram, from its name to the end of its body.
    pub extents: Vec<Span>,
    pub errors: Option<CompileErrors>,
}

/// A name or field, and the one in its declaration. A name that is not declared has no entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct NameUse {
    pub span: Span,
    pub declaration: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Uses {
    Ignored,
    Recorded,
}

impl<'a> Analysis<'a> {
    pub fn of(source: &'a Source, options: &CompileOptions, uses: Uses) -> Self {
        let (text, grammar) = (source.text(), grammar_of(options.first_language(source)));
        let ((mut context, verdict), Record { uses, selections, extents, .. }) = if uses == Uses::Recorded {
            let context = Context::new(text, grammar, options.max_errors, Keep::Declarations);
            let mut recorder =
                UseRecorder { translator: Translator::new(context), record: Record::default() };
            let (mistakes, ending) = pass::parse_into(source, options, &mut recorder);
            recorder.record.uses.sort_by_key(|found| found.span.start);
            (pass::finish(source, options, recorder.translator, mistakes, ending), recorder.record)
        } else {
            let (context, mistakes, ending) = pass::attempt(source, options, Keep::Declarations);
            ((context, pass::verdict(source, options, mistakes, ending)), Record::default())
        };
        let scopes = context.scopes.take_ended().expect("the declarations were kept");
        Self {
            text,
            grammar,
            scopes,
            types: context.types,
            frames: context.frames,
            uses,
            selections,
            extents,
            errors: verdict.err(),
        }
    }

    pub fn type_speller(&self) -> TypeSpeller<'_> {
        TypeSpeller { text: self.text, grammar: self.grammar, types: &self.types }
    }
}

/// Watches the nodes on their way to a translator, so that a plain translation spends nothing on uses.
struct UseRecorder<'a> {
    translator: Translator<'a>,
    record: Record,
}

#[derive(Default)]
struct Record {
    uses: Vec<NameUse>,
    selections: Vec<(Span, TypeId)>,
    extents: Vec<Span>,
    /// The names of the subprograms whose bodies have not ended.
    open: Vec<Span>,
}

impl UseRecorder<'_> {
    fn use_of(&self, (name, span): (Symbol, Span)) -> Option<NameUse> {
        Some(NameUse { span, declaration: self.translator.context().scopes.find(name)?.span })
    }

    fn use_of_field(&self, name: Symbol, span: Span) -> Option<NameUse> {
        let field = self.translator.context().types.field(self.translator.designator_type()?, name)?;
        Some(NameUse { span, declaration: field.span })
    }

    fn forward_names(&self) -> impl DoubleEndedIterator<Item = (Symbol, Span)> {
        self.translator.type_section().into_iter().flat_map(|section| section.forward_names())
    }
}

impl Sink for UseRecorder<'_> {
    fn node(&mut self, node: Node, span: Span) {
        match node {
            Node::Load(name) | Node::Variable(name) | Node::OpenCall(name) => {
                self.record.uses.extend(self.use_of((name, span)))
            }
            Node::Field { name, name_span } => {
                self.record.uses.extend(self.use_of_field(name, name_span));
                self.record.selections.extend(self.translator.designator_type().map(|ty| (name_span, ty)));
            }
            Node::OpenSubprogram(_) => self.record.open.push(span),
            Node::CloseBody => self.record.extents.extend(self.record.open.pop().map(|name| name.to(span))),
            Node::CloseTypes => {
                let uses: Vec<_> = self.forward_names().filter_map(|forward| self.use_of(forward)).collect();
                self.record.uses.extend(uses);
            }
            _ => {}
        }
        self.translator.node(node, span);
        // Only now is it known whether the name of a type waits for the end of its section.
        if let Node::TypeName(name) = node
            && self.forward_names().next_back() != Some((name, span))
        {
            self.record.uses.extend(self.use_of((name, span)));
        }
    }
}
