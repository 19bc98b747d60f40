//! The arguments of the three programs, and their help.

mod options;
mod plain;
mod values;

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};

use super::locale;
use crate::generate::Ending;
use crate::{CompileOptions, Language, RunOptions};
pub(super) use options::{BuildArgs, MachineArgs, RunArgs, SourceArgs};
use options::{EnvironmentArgs, ErrorArgs, MessageArgs, SpellingArgs};
pub(super) use plain::{Arguments, with_implied_command};
use values::{one_of, seconds};

const PILA_EXAMPLES: &str = "\
Examples:
  pila hello.pas                   Compile a program and run it, as `pila run` does
  pila run --trace sum.calc        Watch the stack, an instruction at a time
  pila debug list.pas              Step forwards and backwards on a full screen
  pila build sort.guard            Write sort.pcode
  pila show pcode sum.calc         List the P-code beside its source
  pila diff --random 1000          Check that the engines agree

Exit status:
  0 success          2 wrong usage or unusable file   4 invalid P-code file
  1 compile errors   3 run-time error                 5 the engines disagree
  A Pascal program's `halt(n)` gives n.";

/// A compiler and P-machine for Pascal, and for calc, guarded, minipascal and tiny
#[derive(Debug, Parser)]
#[command(name = "pila", version, after_help = PILA_EXAMPLES)]
pub(super) struct Pila {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub messages: MessageArgs,
}

/// Translates a source file into a P-code file
#[derive(Debug, Parser)]
#[command(name = "pilac", version, after_help = "Example:\n  pilac sum.calc sum.pcode")]
pub(super) struct Pilac {
    /// The source file, or `-` for standard input
    #[arg(value_name = "SOURCE")]
    pub file: PathBuf,
    /// The P-code file to write
    pub object: PathBuf,
    #[command(flatten)]
    pub build: BuildArgs,
    #[command(flatten)]
    pub messages: MessageArgs,
}

/// Runs a P-code file
#[derive(Debug, Parser)]
#[command(name = "pilavm", version, after_help = "Examples:\n  pilavm sum.pcode\n  pilavm sum.pcode trace")]
pub(super) struct Pilavm {
    /// The P-code file, or `-` for standard input
    pub object: PathBuf,
    /// Whether to show each step
    #[arg(value_enum, ignore_case = true, default_value_t)]
    pub mode: Mode,
    #[command(flatten)]
    pub run: RunArgs,
    #[command(flatten)]
    pub messages: MessageArgs,
}

// Only the arguments of the command that is given are built, which shortens every start.
#[derive(Debug, Subcommand)]
#[command(defer = true)]
pub(super) enum Command {
    /// Run a source, P-code or assembly file
    #[command(after_help = "Examples:\n  echo 12.75 | pila run split.calc\n  \
        pila run --engine jit --stats queens.guard\n  pila run --sanitize --input words.txt tree.pas\n  \
        pila run --mode iso --dir ../data report.pas -- ../data/sales.txt")]
    Run {
        /// The source, P-code or `.asm` file, or `-` for standard input
        file: PathBuf,
        #[command(flatten)]
        run: RunArgs,
        #[command(flatten)]
        source: SourceArgs,
    },
    /// Translate a source file into a P-code file
    #[command(
        after_help = "Examples:\n  pila build sort.guard\n  pila build --strip sort.guard -o small.pcode"
    )]
    Build {
        /// The source file, or `-` for standard input
        #[arg(value_name = "SOURCE")]
        file: PathBuf,
        /// The file to write, or `-` for standard output [default: SOURCE with the extension .pcode]
        #[arg(short, long, value_name = "OUT")]
        output: Option<PathBuf>,
        #[command(flatten)]
        build: BuildArgs,
    },
    /// Report the compile errors of source files
    #[command(
        after_help = "Examples:\n  pila check *.pas\n  pila check --format json --max-errors 0 sort.guard"
    )]
    Check {
        /// The source files; `-` is standard input
        #[arg(value_name = "SOURCE", required = true)]
        files: Vec<PathBuf>,
        /// `json` writes one object a line to standard output
        #[arg(long, value_enum, default_value_t)]
        format: ErrorFormat,
        #[command(flatten)]
        source: SourceArgs,
    },
    /// Step through a program on a full screen, forwards and backwards
    #[command(after_help = "The key `?` lists the other keys.\n\n\
        Examples:\n  pila debug list.pas\n  pila debug --input words.txt --mnemonics es tree.pcode")]
    Debug(DebugArgs),
    /// Print the rule behind a compile error, with an example
    Explain {
        /// The error's code, such as E301
        code: String,
    },
    /// Serve an editor as a language server, on standard input and output
    Lsp {
        #[command(flatten)]
        source: SourceArgs,
        /// Some editors pass this. There is no other way to talk to the server
        #[arg(long, hide = true)]
        stdio: bool,
    },
    /// Serve an editor as a debug adapter, on standard input and output
    Dap,
    /// Print one stage of the translation
    #[command(after_help = "Examples:\n  pila show pcode --mnemonics es sum.calc\n  \
        pila show tree --format dot sum.calc | dot -Tsvg > tree.svg")]
    Show(ShowArgs),
    /// Assemble P-code text, written by hand or by `show pcode`
    #[command(
        after_help = "Example:\n  pila show pcode sum.calc > sum.pasm\n  pila asm sum.pasm -o sum.pcode"
    )]
    Asm(AsmArgs),
    /// Write a random valid program
    #[command(after_help = "Example:\n  pila gen --lang guarded --seed 7 --statements 200 > random.guard")]
    Gen(GenArgs),
    /// Run programs on every engine and compare the results
    #[command(
        after_help = "Examples:\n  pila diff sort.guard --input numbers.txt\n  pila diff --random 10000 --seed 1"
    )]
    Diff(DiffArgs),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(pila completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Debug, Args)]
pub(super) struct DebugArgs {
    /// The source, P-code or `.asm` file
    pub file: PathBuf,
    #[command(flatten)]
    pub machine: MachineArgs,
    #[command(flatten)]
    pub spelling: SpellingArgs,
    #[command(flatten)]
    pub source: SourceArgs,
    #[command(flatten)]
    pub environment: EnvironmentArgs,
}

impl DebugArgs {
    pub fn options(&self) -> RunOptions {
        let environment = self.environment.for_program(&self.file);
        RunOptions {
            memory: self.machine.memory(),
            locale: locale::current(),
            environment,
            ..RunOptions::default()
        }
    }
}

#[derive(Debug, Args)]
pub(super) struct ShowArgs {
    /// What to print
    pub stage: ShownStage,
    /// The source file or, from `pcode` on, a P-code or `.asm` file; `-` is standard input
    pub file: PathBuf,
    /// `dot` writes the tree for Graphviz
    #[arg(long, value_enum, default_value_t)]
    pub format: StageFormat,
    #[command(flatten)]
    pub spelling: SpellingArgs,
    #[command(flatten)]
    pub source: SourceArgs,
}

#[derive(Debug, Args)]
pub(super) struct AsmArgs {
    /// The P-code text, or `-` for standard input
    #[arg(value_name = "TEXT")]
    pub file: PathBuf,
    /// The file to write, or `-` for standard output [default: TEXT with the extension .pcode]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// Give the course's names the meanings that its own P-machine does
    #[arg(long)]
    pub course: bool,
    #[command(flatten)]
    pub errors: ErrorArgs,
}

impl AsmArgs {
    pub fn options(&self) -> CompileOptions {
        SourceArgs { course: self.course, errors: self.errors.clone(), ..SourceArgs::default() }
            .options(false)
    }
}

#[derive(Debug, Args)]
pub(super) struct GenArgs {
    /// The language of the program
    #[arg(long, value_parser = one_of(&Language::ALL), ignore_case = true, default_value_t = Language::Calc)]
    pub lang: Language,
    /// The same arguments always give the same program
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// About how many statements to write
    #[arg(long, value_name = "N", default_value_t = 100)]
    pub statements: u64,
    /// End in this run-time error; under `chance`, in any or none
    #[arg(long, value_parser = one_of(&Ending::ALL), default_value_t)]
    pub ending: Ending,
}

#[derive(Debug, Args)]
pub(super) struct DiffArgs {
    /// The source or P-code files
    #[arg(value_name = "FILE", required_unless_present = "random")]
    pub files: Vec<PathBuf>,
    /// Compare this many random programs instead of files; with --lang, only in that language
    #[arg(long, value_name = "COUNT", conflicts_with_all = ["files", "input", "memory"])]
    pub random: Option<u64>,
    /// The seed of the first random program; each next one has the next seed
    #[arg(long, value_name = "N", conflicts_with = "files", default_value_t = 0)]
    pub seed: u64,
    /// The processor time that the interpreter gets for each program [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, value_hint = ValueHint::Other)]
    pub time_limit: Option<Duration>,
    #[command(flatten)]
    pub machine: MachineArgs,
    #[command(flatten)]
    pub source: SourceArgs,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(super) enum Mode {
    #[default]
    Normal,
    Trace,
    Traza,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(super) enum ErrorFormat {
    #[default]
    Text,
    Json,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(super) enum StageFormat {
    #[default]
    Text,
    Dot,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum ShownStage {
    /// The tokens, with class and position
    Tokens,
    /// The abstract syntax tree
    Tree,
    /// The symbol table, with scope, type, size and address
    Symbols,
    /// The P-code beside its source lines
    Pcode,
    /// Cranelift's intermediate representation
    Clif,
    /// The machine code
    Native,
}
