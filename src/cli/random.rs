//! `pila gen` and `pila diff`.

use std::io::Write;
use std::path::Path;

use indicatif::{ProgressBar, ProgressStyle};

use super::args::{DiffArgs, GenArgs};
use super::file::{Accept, Opened};
use super::{Failure, Outcome, Status, console};
use crate::bytes::Bytes;
use crate::diff::{self, Disagreement, Subject};
use crate::generate::Recipe;

pub(super) fn generate(args: &GenArgs) -> Outcome {
    let recipe = Recipe::new(args.lang, args.seed, args.statements, args.ending).map_err(Failure::usage)?;
    console::print(|out| recipe.write(out))
}

pub(super) fn diff(args: &DiffArgs) -> Outcome {
    let count = args.random.unwrap_or(args.files.len() as u64);
    let style = ProgressStyle::with_template("{wide_bar} {human_pos}/{human_len} programs, {eta} left");
    // The bar draws on standard error, and only if that is a terminal.
    let progress = ProgressBar::new(count).with_style(style.expect("the template is valid"));
    let found = match args.random {
        Some(count) => Ok(diff::compare_random(args.seed, count, || progress.inc(1))),
        None => compare_files(args, &progress),
    };
    progress.finish_and_clear();
    let Some(disagreement) = found? else {
        let programs = if count == 1 { "program" } else { "programs" };
        return console::print(|out| writeln!(out, "the engines agree on {count} {programs}"));
    };
    let advice = match disagreement.save(Path::new("")) {
        Ok(command) => format!("to repeat it with the smallest program found:\n  {command}"),
        Err(cause) => format!("cannot write the program to the current folder: {cause}"),
    };
    Err(Failure::new(Status::Disagreement, format_args!("{disagreement}\n{advice}")))
}

fn compare_files(args: &DiffArgs, progress: &ProgressBar) -> Outcome<Option<Disagreement>> {
    // Every engine needs the whole input, so waiting on standard input has to be asked for.
    let input = match &args.machine.input {
        Some(path) => Opened::new(path)?.bytes,
        None => Bytes::Owned(Vec::new()),
    };
    let options = args.source.options(false);
    for path in progress.wrap_iter(args.files.iter()) {
        let loaded = Opened::new(path)?.load(Accept::Either(&args.source), false)?;
        let source = loaded.source.as_ref().map(|source| (source.text(), options.language_of(source)));
        let (name, program, memory) = (&loaded.name, &loaded.program, args.machine.memory());
        if let Some(disagreement) = diff::compare(&Subject { name, program, source, input: &input, memory }) {
            return Ok(Some(disagreement));
        }
    }
    Ok(None)
}
