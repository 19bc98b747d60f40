//! One translation of a Pascal program: reading, checking and emitting, and the errors of all three.

use bumpalo::Bump;

use super::options::CompileOptions;
use super::pascal::{self, Checked};
use crate::language::{Language, PascalMode};
use crate::messages::compile::{ErrorCode, Help, Setting};
use crate::messages::pascal::syntax::{SyntaxError, SyntaxHelp};
use crate::pcode::Module;
use crate::source::{CompileErrors, Mistake, Mistakes, Source, Span};
use crate::syntax::pascal::{Reader, ast};

/// Whether an error follows from the text before it alone, so that a later syntax error cannot have caused it.
fn is_settled(code: ErrorCode) -> bool {
    use ErrorCode::*;
    (Undeclared..=UnknownField).contains(&code) || (OperandTypes..=MisplacedStatement).contains(&code)
}

/// A source that has been read and checked, whether or not it has errors.
pub(super) struct Pass<'a> {
    source: &'a Source,
    pub reader: Reader<'a>,
    pub main: &'a ast::Module<'a>,
    pub checked: Checked<'a>,
    /// Those of the checker and the emitter. The reader has the rest.
    pub mistakes: Mistakes,
}

impl<'a> Pass<'a> {
    pub fn new(arena: &'a Bump, source: &'a Source, options: &CompileOptions, keeps_outline: bool) -> Self {
        let mut reader = Reader::new(arena, source, options.pascal_settings());
        let (main, mut mistakes) = (reader.main(), Mistakes::new(options.max_errors));
        let checked = pascal::check(&mut reader, main, keeps_outline, &mut mistakes);
        Self { source, reader, main, checked, mistakes }
    }

    pub fn is_valid(&self) -> bool {
        self.mistakes.is_empty() && self.reader.errors.listed.is_empty()
    }

    pub fn is_program(&self) -> bool {
        matches!(self.main.kind, ast::ModuleKind::Program(_))
    }

    /// The offset of the first syntax error, or else one past every offset.
    pub fn reach(&self) -> u32 {
        self.reader.errors.first_stop().unwrap_or(u32::MAX)
    }

    /// The P-code, if this is a valid program and not too large.
    pub fn translate(&mut self, options: &CompileOptions) -> Option<Module> {
        if !self.is_valid() {
            return None;
        }
        if !self.is_program() {
            let name = self.main.name.map_or(Span::default(), |name| name.span);
            self.mistakes
                .push(Mistake::new(name, SyntaxError::UnitIsNoProgram.into()).help(SyntaxHelp::UseTheUnit));
            return None;
        }
        let module = pascal::emit::module(&self.checked.program, &self.reader.files, options);
        module.map_err(|too_large| self.mistakes.push(*too_large)).ok()
    }

    /// The errors to list: those before the first syntax error, and that one.
    pub fn listed(&self) -> Mistakes {
        let (mut listed, mut checked) = (self.reader.errors.listed.clone(), self.mistakes.clone());
        if let Some(doubtful) = self.reader.errors.doubtful().first() {
            // A unit that was misread makes all the text that uses it doubtful.
            let settled =
                if self.reader.files.file_at(doubtful.start).start == 0 { doubtful.start } else { 0 };
            checked.retain(|it| it.span.start < settled && is_settled(it.message.code()));
        }
        listed.take_from(&mut checked);
        listed
    }

    /// The errors of a source that is not valid.
    pub fn errors(&self, options: &CompileOptions) -> CompileErrors {
        let mut listed = self.listed();
        if let Some(first) = listed.first_mut() {
            self.advise_setting(first, options);
        }
        CompileErrors::in_files(
            &self.reader.files,
            listed,
            Some(self.main.dialect.language()),
            options.locale,
        )
    }

    /// Every error, those after a syntax error too, but none that the text around a syntax error may have caused.
    #[cfg(feature = "cli")]
    pub fn all_errors(&self, options: &CompileOptions) -> CompileErrors {
        /// Trying the other modes on a larger source would keep an editor waiting.
        const LARGEST_RETRIED: usize = 1 << 15;
        let (syntax, mut checked) = (&self.reader.errors, self.mistakes.clone());
        let (mut all, mut later) = (syntax.listed.clone(), syntax.later.clone());
        let is_word = |c: char| c.is_alphanumeric() || c == '_';
        let text = |span| self.reader.files.text(span);
        let lost: rustc_hash::FxHashSet<_> =
            syntax.doubtful().iter().flat_map(|&span| text(span).split(|c| !is_word(c))).collect();
        checked.retain(|Mistake { span, message, .. }| {
            let is_doubtful = syntax
                .doubtful()
                .iter()
                .any(|doubtful| (doubtful.start..=doubtful.end).contains(&span.start));
            !(is_doubtful || message.code() == ErrorCode::Undeclared && lost.contains(text(*span)))
        });
        all.take_from(&mut later);
        all.take_from(&mut checked);
        if let Some(first) = all.first_mut().filter(|_| self.source.text().len() <= LARGEST_RETRIED) {
            self.advise_setting(first, options);
        }
        CompileErrors::in_files(&self.reader.files, all, Some(self.main.dialect.language()), options.locale)
    }

    /// If the source is valid in another mode, or as `pascal`, makes that the help, unless there is better.
    fn advise_setting(&self, error: &mut Mistake, options: &CompileOptions) {
        use PascalMode::{Delphi, Fpc, Iso, ObjFpc, Tp};
        let is_standard = self.main.dialect.is_standard;
        let is_valid_in = |&mode: &PascalMode| {
            let options =
                CompileOptions { language: Some(Language::Pascal), mode, max_errors: 1, ..options.clone() };
            is_valid(self.source, &options)
        };
        let is_beyond_modes = matches!(error.message.code(), ErrorCode::TooLarge | ErrorCode::EmptyProgram);
        if is_beyond_modes || matches!(error.help, Some(Help::Choose(_))) {
            return;
        }
        let mut others =
            [Fpc, ObjFpc, Iso, Tp, Delphi].into_iter().filter(|&mode| is_standard || mode != options.mode);
        let Some(mode) = others.find(is_valid_in) else { return };
        let is_guess = matches!(error.help, None | Some(Help::DidYouMean(_) | Help::DeclareBeforeUse(_)));
        if is_guess || !is_standard && (mode == Iso || error.message.code() < ErrorCode::Undeclared) {
            let setting = if is_standard { Setting::Language(Language::Pascal) } else { Setting::Mode(mode) };
            (error.help, error.fix) = (Some(Help::Choose(setting)), Vec::new());
        }
    }
}

/// Whether a source is valid Pascal. It checks nothing after a syntax error.
pub(super) fn is_valid(source: &Source, options: &CompileOptions) -> bool {
    let arena = Bump::new();
    let mut reader = Reader::new(&arena, source, options.pascal_settings());
    let (main, mut mistakes) = (reader.main(), Mistakes::new(1));
    if reader.errors.listed.is_empty() {
        pascal::check(&mut reader, main, false, &mut mistakes);
    }
    mistakes.is_empty() && reader.errors.listed.is_empty()
}

/// An arena for the trees of a source, large enough that it seldom grows.
pub(super) fn arena_for(source: &Source) -> Bump {
    const LIBRARY_BYTES: usize = 1 << 17;
    const BYTES_PER_SOURCE_BYTE: usize = 32;
    const MOST_AT_FIRST: usize = 1 << 29;
    let trees = source.text().len().saturating_mul(BYTES_PER_SOURCE_BYTE).min(MOST_AT_FIRST);
    let arena = Bump::with_capacity(LIBRARY_BYTES + trees);
    #[cfg(target_os = "linux")]
    ask_for_huge_pages(&arena);
    arena
}

/// With small pages, faults take a third of a large program's translation.
#[cfg(target_os = "linux")]
fn ask_for_huge_pages(arena: &Bump) {
    const HUGE_PAGE: usize = 2 << 20;
    // An arena fills downwards, so its free bytes end at what was allocated last.
    let top = std::ptr::from_mut(arena.alloc(0u8));
    let start = (top.addr() - arena.chunk_capacity()).next_multiple_of(HUGE_PAGE);
    let length = top.addr().saturating_sub(start) / HUGE_PAGE * HUGE_PAGE;
    if length > 0 {
        // SAFETY: the pages lie in the arena's own chunk, and this advice changes neither their contents nor their access.
        unsafe { libc::madvise(top.with_addr(start).cast(), length, libc::MADV_HUGEPAGE) };
    }
}
