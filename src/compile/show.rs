//! The stages of the translation as text: tokens, the syntax tree and the symbol table.

use std::io::{self, Write};

use bumpalo::Bump;

use super::analysis::{Analysis, Uses};
use super::options::CompileOptions;
use super::parts::{Declaration, Entity, TypeId};
use super::pascal_pass::{self, Pass};
use super::pass;
use super::symbols::{self, SymbolRow};
use crate::source::{CompileErrors, Files, Locator, Source};
pub(crate) use crate::syntax::TreeFormat;
use crate::syntax::pascal::Reader;
use crate::syntax::{self, Lexer, ParseEnding, TokenKind, Tree, grammar_of};

#[derive(Debug, thiserror::Error)]
pub(crate) enum ShowError {
    /// The source has errors that belong to this stage or an earlier one.
    #[error(transparent)]
    Compile(#[from] CompileErrors),
    #[error(transparent)]
    Output(#[from] io::Error),
}

/// Writes a line for each token, even if there are lexical errors.
pub(crate) fn tokens(
    source: &Source,
    options: &CompileOptions,
    out: &mut dyn Write,
) -> Result<(), ShowError> {
    if options.language_of(source).is_pascal() {
        let arena = Bump::new();
        let mut reader = Reader::new(&arena, source, options.pascal_settings());
        syntax::pascal::show::write_tokens(&mut reader, out)?;
        return Ok(syntax_verdict(&reader, options)?);
    }
    let lexer = Lexer::new(source.text(), grammar_of(options.first_language(source)), 0, options.max_errors);
    Ok(pass::verdict(source, options, syntax::write_tokens(lexer, out)?, ParseEnding::Complete)?)
}

/// Writes the syntax tree. Errors of names and types do not stop it.
pub(crate) fn tree(
    source: &Source,
    options: &CompileOptions,
    format: TreeFormat,
    out: &mut dyn Write,
) -> Result<(), ShowError> {
    if options.language_of(source).is_pascal() {
        let arena = Bump::new();
        let mut reader = Reader::new(&arena, source, options.pascal_settings());
        let module = reader.main();
        syntax_verdict(&reader, options)?;
        return Ok(syntax::pascal::show::tree_of(module).write(&reader.files, format, out)?);
    }
    let mut tree = Tree::default();
    let (mistakes, ending) = pass::parse_into(source, options, &mut tree);
    pass::verdict(source, options, mistakes, ending)?;
    Ok(tree.write(&Files::new(source), format, out)?)
}

fn syntax_verdict(reader: &Reader, options: &CompileOptions) -> Result<(), CompileErrors> {
    let (mistakes, language) = (&reader.errors.listed, options.pascal_settings().dialect.language());
    if mistakes.is_empty() {
        return Ok(());
    }
    Err(CompileErrors::in_files(&reader.files, mistakes.clone(), Some(language), options.locale))
}

const HEADINGS: SymbolRow<&str> = ["scope", "level", "name", "kind", "size", "address", "declared", "type"];

/// One long name does not widen every line.
const WIDEST_COLUMN: usize = 32;

/// Writes a line for each declaration, scope by scope, even if there are errors. Addresses count cells, and so do
/// the sizes of a course language.
pub(crate) fn symbols(
    source: &Source,
    options: &CompileOptions,
    out: &mut dyn Write,
) -> Result<(), ShowError> {
    if options.language_of(source).is_pascal() {
        let arena = pascal_pass::arena_for(source);
        let mut pass = Pass::new(&arena, source, options, true);
        let module = if pass.is_program() { pass.translate(options) } else { None };
        let rows = symbols::rows(&pass, module.as_ref());
        write_table(|| rows.iter().cloned(), out)?;
        return if pass.is_valid() { Ok(()) } else { Err(pass.errors(options).into()) };
    }
    let analysis = &Analysis::of(source, options, Uses::Ignored);
    let rows = || {
        let mut locator = Locator::new(source.text());
        let declarations = analysis.scopes.iter().flat_map(|scope| {
            scope.declarations.iter().map(|declaration| (scope.name(analysis.text), declaration))
        });
        declarations.map(move |(scope, declaration)| row(analysis, &mut locator, scope, declaration))
    };
    write_table(rows, out)?;
    analysis.errors.clone().map_or(Ok(()), |errors| Err(errors.into()))
}

/// The rows are made twice, and never all kept.
fn write_table<I: Iterator<Item = SymbolRow<String>>>(
    rows: impl Fn() -> I,
    out: &mut dyn Write,
) -> io::Result<()> {
    let rows = || std::iter::once(HEADINGS.map(str::to_owned)).chain(rows());
    let widths = rows().fold([0; 8], |widths: SymbolRow<usize>, row| {
        std::array::from_fn(|column| widths[column].max(row[column].len().min(WIDEST_COLUMN)))
    });
    rows().try_for_each(|row| {
        let line: String = row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}  ")).collect();
        writeln!(out, "{}", line.trim_end())
    })
}

fn row(
    analysis: &Analysis,
    locator: &mut Locator,
    scope: &str,
    declaration: &Declaration,
) -> SymbolRow<String> {
    let Declaration { span, entity, ty, address, level, .. } = *declaration;
    let size = if ty == TypeId::ERROR { "?".to_owned() } else { analysis.types[ty].cells.to_string() };
    let (cell, none) = (address.to_string(), "-".to_owned());
    let (kind, size, place) = match entity {
        Entity::Variable => ("variable", size, cell),
        Entity::ValueParameter => ("parameter", size, cell),
        Entity::ReferenceParameter => ("reference", "1".to_owned(), cell),
        Entity::Type => ("type", size, none),
        Entity::Subprogram => {
            let procedure = &analysis.frames.procedures()[address as usize];
            // A program with errors has no code.
            let code =
                if analysis.errors.is_some() { none } else { format!("code {}", procedure.code.start) };
            (analysis.grammar.spelling(TokenKind::Subprogram), procedure.cells.to_string(), code)
        }
    };
    let spelt = if entity == Entity::Subprogram {
        signature(analysis, address)
    } else {
        analysis.type_speller().spelt(ty)
    };
    let (name, position) = (span.of(analysis.text).to_owned(), locator.locate(span.start).to_string());
    [scope.to_owned(), level.to_string(), name, kind.to_owned(), size, place, position, spelt]
}

fn signature(analysis: &Analysis, procedure: u32) -> String {
    let parameters = analysis.frames.parameters(procedure).iter().map(|parameter| {
        let spelt = analysis.type_speller().spelt(parameter.ty);
        if parameter.by_reference { format!("reference to {spelt}") } else { spelt }
    });
    format!("({})", parameters.collect::<Vec<_>>().join(", "))
}
