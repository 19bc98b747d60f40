//! Pila's engines and its peers: which are installed, and the command that runs a workload on each.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

use clap::ValueEnum;

use crate::Result;
use crate::suite::{Files, Kind};
use crate::workloads::Dialect;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, ValueEnum)]
pub enum Runner {
    Auto,
    /// The program of `--other`, with its default settings
    Other,
    Interp,
    Jit,
    /// `pila build --strip`
    Stripped,
    Gcc,
    Tcc,
    Luajit,
    Lua,
    /// The binary that `fpc -O2` makes
    Fpc,
    /// The same, with range and overflow checks
    FpcChecked,
    /// `fpc`, and then its binary
    FpcAndBinary,
}

impl Runner {
    pub const ALL: [Self; 12] = [
        Self::Auto,
        Self::Other,
        Self::Interp,
        Self::Jit,
        Self::Stripped,
        Self::Gcc,
        Self::Tcc,
        Self::Luajit,
        Self::Lua,
        Self::Fpc,
        Self::FpcChecked,
        Self::FpcAndBinary,
    ];

    pub fn label(self) -> &'static str {
        match self {
            Self::Auto => "Pila",
            Self::Other => "other Pila",
            Self::Stripped => "Pila --strip",
            Self::Interp => "Pila interp",
            Self::Jit => "Pila jit",
            Self::Gcc => "gcc -O2",
            Self::Tcc => "tcc -run",
            Self::Luajit => "LuaJIT",
            Self::Lua => "Lua 5.4",
            Self::Fpc => "fpc -O2",
            Self::FpcChecked => "fpc -O2 -Cr -Co",
            Self::FpcAndBinary => "fpc and its binary",
        }
    }

    pub fn dialect(self) -> Dialect {
        match self {
            Self::Auto | Self::Other | Self::Interp | Self::Jit | Self::Stripped => Dialect::Pila,
            Self::Fpc | Self::FpcChecked | Self::FpcAndBinary => Dialect::Pila,
            Self::Gcc | Self::Tcc => Dialect::C,
            Self::Luajit => Dialect::LuaJit,
            Self::Lua => Dialect::Lua,
        }
    }

    pub fn is_peer(self) -> bool {
        !matches!(self, Self::Auto | Self::Other | Self::Interp | Self::Jit | Self::Stripped)
    }
}

struct Tool {
    program: PathBuf,
    version: String,
}

/// The runners that are installed and wanted.
pub struct Tools(BTreeMap<Runner, Tool>);

/// A command to time, and the file that it runs or builds.
pub struct Launch {
    pub command: Command,
    pub file: PathBuf,
}

impl Tools {
    pub fn find(pila: &Path, other: Option<&Path>, skip: &[Runner]) -> Result<Self> {
        let mut tools = BTreeMap::new();
        for runner in Runner::ALL.into_iter().filter(|runner| !skip.contains(runner)) {
            let (program, version_flag) = match runner {
                Runner::Auto | Runner::Interp | Runner::Jit | Runner::Stripped => (pila, "--version"),
                Runner::Other => match other {
                    Some(other) => (other, "--version"),
                    None => continue,
                },
                Runner::Gcc => (Path::new("gcc"), "--version"),
                Runner::Tcc => (Path::new("tcc"), "-v"),
                Runner::Luajit => (Path::new("luajit"), "-v"),
                Runner::Lua => (Path::new("lua5.4"), "-v"),
                Runner::Fpc | Runner::FpcChecked | Runner::FpcAndBinary => (Path::new("fpc"), "-h"),
            };
            match output_of(Command::new(program).arg(version_flag)) {
                Ok(banner) => {
                    let first_line = banner.lines().next().unwrap_or_default();
                    let version = first_line.split(" [").next().unwrap_or_default();
                    let version = version.split("Copyright").next().unwrap_or_default();
                    let version = version.trim_end_matches([' ', '-']).to_owned();
                    tools.insert(runner, Tool { program: program.to_owned(), version });
                }
                Err(error) if runner.is_peer() => eprintln!("skipping {}: {error}", runner.label()),
                Err(error) => return Err(error),
            }
        }
        Ok(Self(tools))
    }

    pub fn versions(&self) -> Vec<&str> {
        let mut versions: Vec<_> = self.0.values().map(|tool| tool.version.as_str()).collect();
        versions.dedup();
        versions
    }

    /// Does whatever translation is not to be timed. Gives `None` for a runner that is not there.
    pub fn prepare(&self, runner: Runner, kind: Kind, files: &Files) -> Result<Option<Launch>> {
        let Some(Tool { program, .. }) = self.0.get(&runner) else { return Ok(None) };
        let source = files.source(runner.dialect())?;
        // Two programs may write two versions of the format.
        let object = match runner {
            Runner::Other => "other.pcode",
            Runner::Stripped => "stripped.pcode",
            _ => "pcode",
        };
        if kind == Kind::Build {
            let (mut command, file) = (Command::new(program), files.named(object));
            command.arg("build").arg(&source).arg("-o").arg(&file);
            if runner == Runner::Stripped {
                command.arg("--strip");
            }
            return Ok(Some(Launch { command, file }));
        }
        let translate = |before: &[&str], between: &[&str], extension| -> Result<PathBuf> {
            let result = files.named(extension);
            output_of(Command::new(program).args(before).arg(&source).args(between).arg(&result))?;
            Ok(result)
        };
        let compile_pascal = |flags: &[&str], extension| -> Result<PathBuf> {
            let binary = files.named(extension);
            output_of(Command::new(program).args(flags).arg(format!("-o{}", binary.display())).arg(&source))?;
            Ok(binary)
        };
        let file = match (runner, kind) {
            (Runner::Fpc, _) => compile_pascal(&["-O2"], "native")?,
            (Runner::FpcChecked, _) => compile_pascal(&["-O2", "-Cr", "-Co"], "checked")?,
            // Fused multiply-adds would change the printed results.
            (Runner::Gcc, _) => translate(&["-O2", "-ffp-contract=off"], &["-o"], "native")?,
            (Runner::Auto | Runner::Other, Kind::Object) => {
                translate(&["build", "--strip"], &["-o"], object)?
            }
            (Runner::Luajit, Kind::Object) => translate(&["-b"], &[], "raw")?,
            _ => source,
        };
        let flags: &[&str] = match runner {
            Runner::Gcc | Runner::Fpc | Runner::FpcChecked => {
                return Ok(Some(Launch { command: Command::new(&file), file }));
            }
            Runner::FpcAndBinary => {
                let mut command = Command::new("sh");
                command.args(["-c", r#""$0" "-o$2" "$1" > /dev/null && exec "$2""#]);
                command.arg(program).arg(&file).arg(files.named("native"));
                return Ok(Some(Launch { command, file }));
            }
            Runner::Auto | Runner::Other | Runner::Stripped => &["run"],
            Runner::Interp => &["run", "--engine", "interp"],
            Runner::Jit => &["run", "--engine", "jit"],
            Runner::Tcc => &["-run"],
            Runner::Luajit | Runner::Lua => &[],
        };
        let mut command = Command::new(program);
        command.args(flags).arg(&file);
        Ok(Some(Launch { command, file }))
    }
}

fn output_of(command: &mut Command) -> Result<String> {
    let output = command.output().map_err(|error| format!("{}: {error}", describe(command)))?;
    if !output.status.success() {
        let message = String::from_utf8_lossy(&output.stderr);
        return Err(format!("{}: {}\n{message}", describe(command), output.status).into());
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

pub fn describe(command: &Command) -> String {
    let words: Vec<OsString> =
        [command.get_program()].into_iter().chain(command.get_args()).map(Into::into).collect();
    format!("`{}`", words.join(" ".as_ref()).display())
}
