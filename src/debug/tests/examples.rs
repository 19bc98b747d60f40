//! The corpus's programs for reading set a good example, so the sanitizer has nothing to say about them.

use std::path::Path;
use std::{fs, io};

use crate::{CompileOptions, Language, RunOptions, Source, compile};

#[test]
fn the_examples_of_the_course_languages_assign_what_they_read() {
    for language in [Language::Guarded, Language::MiniPascal] {
        let folder =
            Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus").join(language.name()).join("correct");
        for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            // The `hot-` programs are about edges, among them zeroed memory and integers that wrap.
            let is_hot = path.file_name().unwrap().to_string_lossy().starts_with("hot-");
            if is_hot || path.extension().unwrap() != language.extension() {
                continue;
            }
            let program = compile(&Source::open(&path).unwrap(), &CompileOptions::default()).unwrap();
            let input = fs::read(path.with_extension("in")).unwrap_or_default();
            if let Err(error) = program.sanitize(&RunOptions::default(), &input[..], io::sink()) {
                panic!("{error}");
            }
        }
    }
}
