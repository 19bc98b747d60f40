//! The stages of the translation as text: tokens, the syntax tree and the symbol table.

use std::io::{self, Write};

use super::scopes::{Declaration, Meaning};
use super::translator::Translator;
use super::{CompileOptions, analyse, conclude};
use crate::source::{CompileErrors, Lines, Locator, Source};
pub(crate) use crate::syntax::TreeFormat;
use crate::syntax::{self, Ending, Kind, Parser, Tree};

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
    let problems = syntax::write_tokens(source.text(), options.language_of(source), options.max_errors, out)?;
    Ok(conclude(source, options, problems, Ending::Complete)?)
}

/// Writes the syntax tree. Errors of names and types do not stop it.
pub(crate) fn tree(
    source: &Source,
    options: &CompileOptions,
    format: TreeFormat,
    out: &mut dyn Write,
) -> Result<(), ShowError> {
    let mut parser =
        Parser::new(source.text(), options.language_of(source), options.max_errors, Tree::default());
    let parsed = parser.program(|parser| parser.statements(None));
    let (tree, problems, ending) = parser.finish(parsed);
    conclude(source, options, problems, ending)?;
    Ok(tree.write(source.text(), format, out)?)
}

const HEADINGS: Row<&str> = ["scope", "level", "name", "kind", "size", "address", "declared", "type"];

/// One long name does not widen every line.
const WIDEST_COLUMN: usize = 32;

type Row<T> = [T; 8];

/// Writes a line for each declaration, scope by scope. Sizes and addresses count cells.
pub(crate) fn symbols(
    source: &Source,
    options: &CompileOptions,
    out: &mut dyn Write,
) -> Result<(), ShowError> {
    let lines = Lines::new(source.text());
    let mut translator = analyse(source, options, Some(&lines))?;
    translator.ended_scopes.sort_by_key(|scope| scope.procedure);
    let translator = &translator;
    let rows = || {
        let mut locator = lines.locator();
        let declarations = translator.ended_scopes.iter().flat_map(|scope| {
            scope.declarations.iter().map(|declaration| (translator.scope_name(scope.name), declaration))
        });
        let rows =
            declarations.map(move |(scope, declaration)| row(translator, &mut locator, scope, declaration));
        std::iter::once(HEADINGS.map(str::to_owned)).chain(rows)
    };
    let widths = rows().fold([0; 8], |widths: Row<usize>, row| {
        std::array::from_fn(|column| widths[column].max(row[column].len().min(WIDEST_COLUMN)))
    });
    for row in rows() {
        let line: String = row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}  ")).collect();
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}

fn row(
    translator: &Translator,
    locator: &mut Locator,
    scope: &str,
    declaration: &Declaration,
) -> Row<String> {
    let Declaration { span, meaning, ty, address, level, .. } = *declaration;
    let (size, address, none) = (translator.types[ty].cells.to_string(), address.to_string(), "-".to_owned());
    let (kind, size, address) = match meaning {
        Meaning::Variable => ("variable", size, address),
        Meaning::ValueParameter => ("parameter", size, address),
        Meaning::ReferenceParameter => ("reference", "1".to_owned(), address),
        Meaning::Type => ("type", size, none),
        Meaning::Subprogram => {
            let procedure = &translator.procedures[declaration.address as usize];
            (
                translator.keyword(Kind::Subprogram),
                procedure.cells.to_string(),
                format!("code {}", procedure.code.start),
            )
        }
    };
    let spelt = if meaning == Meaning::Subprogram {
        signature(translator, declaration.address)
    } else {
        translator.spelt(ty)
    };
    let name = span.of(translator.text).to_owned();
    [
        scope.to_owned(),
        level.to_string(),
        name,
        kind.to_owned(),
        size,
        address,
        locator.locate(span.start).to_string(),
        spelt,
    ]
}

fn signature(translator: &Translator, procedure: u32) -> String {
    let parameters = translator.signatures.of(procedure).iter().map(|parameter| {
        format!(
            "{}{}",
            if parameter.by_reference { "reference to " } else { "" },
            translator.spelt(parameter.ty)
        )
    });
    format!("({})", parameters.collect::<Vec<_>>().join(", "))
}
