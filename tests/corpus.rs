//! Runs every program in `corpus/` on every engine, and compares it with the files beside it.

#[expect(dead_code, reason = "a case has options of its own, and may write any bytes")]
mod harness;

use std::fs;
use std::path::{Path, PathBuf};

use pila::{
    CompileErrors, CompileOptions, Diagnostic, Engine, Environment, Language, Locale, PascalMode, Program,
    RunError, RunOptions, Source,
};

const LANGUAGES: [&str; 7] = ["calc", "guarded", "iso-pascal", "minipascal", "pascal", "pcode", "tiny"];
const PROGRAM_EXTENSIONS: [&str; 8] = ["asm", "calc", "guard", "pas", "tiny", "txt", "src", "plg"];
const COMPANION_EXTENSIONS: [&str; 6] = ["in", "out", "errors", "fault", "options", "units"];
/// Little enough that endless recursion soon ends.
const MEMORY: u64 = 4 << 20;

macro_rules! folders {
    ($($language:ident)*) => {$(
        mod $language {
            #[test]
            fn correct() {
                super::check_folder(&stringify!($language).replace('_', "-"), "correct");
            }

            #[test]
            fn incorrect() {
                super::check_folder(&stringify!($language).replace('_', "-"), "incorrect");
            }
        }
    )*};
}

folders!(calc guarded iso_pascal minipascal pascal pcode tiny);

#[test]
fn no_folder_is_overlooked() {
    let names = |folder: &Path| -> Vec<_> { entries(folder).iter().map(|path| file_name(path)).collect() };
    assert_eq!(names(&corpus()), [&["README.md"], &LANGUAGES[..]].concat());
    for language in LANGUAGES {
        assert_eq!(names(&corpus().join(language)), ["correct", "incorrect"]);
    }
}

fn corpus() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus")
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap().to_string_lossy().into_owned()
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|found| extensions.iter().any(|wanted| found.eq_ignore_ascii_case(wanted)))
}

/// Reports all of a folder's failures together.
fn check_folder(language: &str, verdict: &str) {
    let (programs, others): (Vec<_>, Vec<_>) = entries(&corpus().join(language).join(verdict))
        .into_iter()
        .partition(|path| has_extension(path, &PROGRAM_EXTENSIONS));
    assert!(!programs.is_empty());

    let mut failures = Vec::new();
    for path in &others {
        let owners = programs.iter().filter(|program| program.file_stem() == path.file_stem()).count();
        if owners != 1 || !has_extension(path, &COMPANION_EXTENSIONS) {
            failures.push(format!("{}: does not belong to exactly one program", file_name(path)));
        }
    }
    for path in &programs {
        if let Err(why) = Case::read(path, language).check(verdict == "correct") {
            failures.push(format!("{}: {why}", file_name(path)));
        }
    }
    assert!(failures.is_empty(), "in corpus/{language}/{verdict}:\n{}", failures.join("\n"));
}

/// What a case's `.options` file asks for.
#[derive(Default)]
struct Options {
    compile: CompileOptions,
    environment: Environment,
    has_files: bool,
}

impl Options {
    fn parse(text: &str) -> Self {
        let (mut options, mut words) = (Self::default(), text.split_whitespace());
        while let Some(word) = words.next() {
            match word {
                "--mode" => {
                    use PascalMode::{Delphi, Fpc, Iso, ObjFpc, Tp};
                    let name = words.next().unwrap();
                    let mut modes = [Fpc, ObjFpc, Delphi, Tp, Iso].into_iter();
                    options.compile.mode = modes.find(|mode| mode.name() == name).unwrap();
                }
                "--wrap" => options.compile.wrap = true,
                "--sanitize" => options.compile.sanitize = true,
                "--seed" => options.environment.seed = Some(words.next().unwrap().parse().unwrap()),
                "--files" => options.has_files = true,
                "--" => options.environment.arguments.extend(words.by_ref().map(Into::into)),
                _ => panic!("a case cannot have the option `{word}`"),
            }
        }
        options
    }
}

struct Case {
    path: PathBuf,
    options: Options,
    input: Vec<u8>,
    output: Vec<u8>,
    errors: Option<String>,
    fault: Option<String>,
}

impl Case {
    fn read(path: &Path, language: &str) -> Self {
        let companion = |extension| {
            let path = path.with_extension(extension);
            path.exists().then(|| fs::read(path).unwrap())
        };
        let text = |extension| companion(extension).map(|bytes| String::from_utf8(bytes).unwrap());
        let mut options = Options::parse(&text("options").unwrap_or_default());
        options.compile.unit_folders.push(path.with_extension("units"));
        options.compile.language = match language {
            "pascal" => Some(Language::Pascal),
            "iso-pascal" => Some(Language::IsoPascal),
            // Many of its wrong programs are right in Pascal.
            "minipascal" if path.with_extension("errors").exists() => Some(Language::MiniPascal),
            _ => None,
        };
        Self {
            path: path.to_owned(),
            options,
            input: companion("in").unwrap_or_default(),
            output: companion("out").unwrap_or_default(),
            errors: text("errors"),
            fault: text("fault"),
        }
    }

    fn check(&self, correct: bool) -> Result<(), String> {
        if self.errors.iter().chain(&self.fault).count() != usize::from(!correct) {
            return Err(
                "an incorrect program has one of .errors and .fault, and a correct one has neither".into()
            );
        }
        match (self.translate(), &self.errors) {
            (Ok(program), None) => self.check_runs(&program),
            (Ok(_), Some(_)) => Err("compiles without an error".into()),
            (Err(found), expected) => check_errors(&found, expected.as_deref().unwrap_or_default()),
        }
    }

    fn source(&self) -> Source {
        Source::new(file_name(&self.path), fs::read(&self.path).unwrap()).unwrap()
    }

    /// The program, or each of its errors as it is shown.
    fn translate(&self) -> Result<Program, Vec<String>> {
        let translated = if has_extension(&self.path, &["asm"]) {
            pila::assemble(&self.source(), &self.options.compile)
        } else {
            pila::compile(&self.source(), &self.options.compile)
                .inspect_err(|errors| self.assert_spanish_matches(errors))
        };
        translated.map_err(|errors| errors.diagnostics().iter().map(ToString::to_string).collect())
    }

    /// In Spanish the errors are the same but for their words. Neither locale names a flag of the command line.
    fn assert_spanish_matches(&self, english: &CompileErrors) {
        let mut options = self.options.compile.clone();
        options.locale = Locale::Spanish;
        let Err(spanish) = pila::compile(&self.source(), &options) else { panic!("it compiles in Spanish") };
        assert_eq!(english.diagnostics().len(), spanish.diagnostics().len(), "{spanish}");
        for (english, spanish) in english.diagnostics().iter().zip(spanish.diagnostics()) {
            let [english_place, spanish_place] =
                [english, spanish].map(|error| (error.start(), error.end(), error.code()));
            assert_eq!(english_place, spanish_place);
            assert_eq!(sentences(english).len(), sentences(spanish).len(), "{spanish}");
            for (english, spanish) in sentences(english).into_iter().zip(sentences(spanish)) {
                assert_ne!(english, spanish);
                assert!(!english.contains("`--") && !spanish.contains("`--"), "{english}");
            }
        }
    }

    fn check_runs(&self, program: &Program) -> Result<(), String> {
        let object = program.to_bytes();
        let reloaded =
            Program::from_bytes(object.clone()).map_err(|error| format!("does not load: {error}"))?;
        if reloaded.to_bytes() != object {
            return Err("changes when it is loaded and saved".into());
        }
        if self.options.compile.sanitize {
            let run = |options: &_, output: &mut _| program.sanitize(options, &self.input[..], output).err();
            return self.check_run(RunOptions::default(), run);
        }
        for options in harness::every_engine() {
            let engine = options.engine;
            let program = if engine == Engine::Auto { &reloaded } else { program };
            let run = |options: &_, output: &mut _| program.run(options, &self.input[..], output).err();
            self.check_run(options, run).map_err(|why| format!("[{engine}] {why}"))?;
        }
        Ok(())
    }

    fn check_run(
        &self,
        mut options: RunOptions,
        run: impl FnOnce(&RunOptions, &mut Vec<u8>) -> Option<RunError>,
    ) -> Result<(), String> {
        let folder = if self.options.has_files { Some(tempfile::tempdir().unwrap()) } else { None };
        (options.memory, options.environment) = (MEMORY, self.options.environment.clone());
        options.environment.folders.extend(folder.iter().map(|folder| folder.path().to_owned()));
        let mut output = Vec::new();
        match (run(&options, &mut output), &self.fault) {
            (None, None) => {}
            (None, Some(_)) => return Err("ends without an error".into()),
            (Some(RunError::Fault(fault)), Some(expected)) => {
                let (place, words) = first_word(expected.trim_end());
                let file = fault.further_file().map_or(String::new(), |file| file_name(file.as_ref()) + ":");
                let found = fault.position().map(|at| format!("{file}{at}"));
                if found.as_deref() != Some(place) || !fault.message().contains(words) {
                    return Err(format!("should fail at {place} with `{words}`, but says: {fault}"));
                }
            }
            (Some(error), _) => return Err(format!("fails: {error}")),
        }
        if output == self.output {
            return Ok(());
        }
        Err(format!("writes \"{}\", not \"{}\"", output.escape_ascii(), self.output.escape_ascii()))
    }
}

fn sentences(error: &Diagnostic) -> Vec<&str> {
    let related = error.related().iter().map(|related| related.message());
    [error.message()].into_iter().chain(error.help()).chain(error.note()).chain(related).collect()
}

fn check_errors(found: &[String], expected: &str) -> Result<(), String> {
    let agree = found.len() == expected.lines().count()
        && found.iter().zip(expected.lines()).all(|(error, line)| {
            let (place, rest) = first_word(line);
            let (code, words) = first_word(rest);
            let separator = if place.starts_with(|first: char| first.is_ascii_digit()) { ":" } else { "" };
            error.contains(&format!("{separator}{place}: error[{code}]")) && error.contains(words)
        });
    if agree {
        Ok(())
    } else {
        Err(format!("should give these errors:\n{expected}but gives:\n{}", found.join("\n")))
    }
}

fn first_word(text: &str) -> (&str, &str) {
    text.split_once(' ').unwrap_or((text, ""))
}
