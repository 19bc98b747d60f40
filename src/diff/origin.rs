//! What a program was compiled from, so that smaller texts can be compiled in the same way.

use crate::{CompileOptions, Language, PascalMode, Program, Source, compile};

#[derive(Debug)]
pub(crate) struct Origin {
    pub(super) text: String,
    pub(super) language: Language,
    options: CompileOptions,
}

impl Origin {
    pub fn of(source: &Source, options: &CompileOptions) -> Self {
        let language = options.language_of(source);
        let mut options = CompileOptions { language: Some(language), max_errors: 1, ..options.clone() };
        options.unit_folders.splice(..0, source.folder().map(Into::into));
        Self { text: source.text().into(), language, options }
    }

    pub(super) fn new(text: String, language: Language) -> Self {
        let options = CompileOptions { language: Some(language), max_errors: 1, ..CompileOptions::default() };
        Self { text, language, options }
    }

    /// Compiles another text in the same way.
    pub(super) fn translate(&self, text: &str) -> Option<Program> {
        let source = Source::new(format!("program.{}", self.language.extension()), text).ok()?;
        compile(&source, &self.options).ok()
    }

    /// The flags that compile a file with the text in the same way, each after a space.
    pub(super) fn flags(&self) -> String {
        let flags = [
            (self.language.is_pascal(), format!(" --lang {}", self.language)),
            (self.options.mode != PascalMode::default(), format!(" --mode {}", self.options.mode)),
            (self.options.wrap, " --wrap".into()),
        ];
        flags.into_iter().filter(|(is_needed, _)| *is_needed).map(|(_, flag)| flag).collect()
    }
}
