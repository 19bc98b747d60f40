//! The workloads: what each is called, who runs it, and the files that it consists of.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use crate::Result;
use crate::runner::Runner;
use crate::workloads::{Dialect, Random, cliffs, flat, hot, pascal, procs};

const FLAT_STATEMENTS: usize = 1_000_000;
const SUBPROGRAMS: usize = 30_000;
const STATES: usize = 500;
const LOOP_STATEMENTS: usize = 20_000;
const BRIEFLY_HOT_PROCEDURES: usize = 3_000;
const PASCAL_STATEMENTS: usize = 300_000;
const NUMBERS: usize = 1_000_000;
const LOOP_TURNS: [u64; 9] = [100, 1_000, 10_000, 30_000, 100_000, 300_000, 1_000_000, 3_000_000, 30_000_000];

/// What a workload shows.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// A large source that runs once.
    Large,
    /// A tenth of a large source, to compare with the whole.
    Tenth,
    /// A large program, translated beforehand and stripped.
    Object,
    /// A large source that is only translated.
    Build,
    /// A large source that runs many times over.
    Hot,
    /// A loop around a choice among hundreds of arms.
    StateMachine,
    /// One of two programs that do the same work, named `-plain` and `-padded`.
    Cliff,
    Kernel,
    Startup,
    Numbers,
    /// One loop, run for this many turns.
    Loop(u64),
    /// A program that Free Pascal runs too.
    Pascal(PascalKind),
}

#[derive(Clone, Copy, PartialEq)]
pub enum PascalKind {
    Kernel,
    Numbers,
    /// A source that runs once, so that Free Pascal's time to compile it counts.
    Short,
    Large,
}

type Generator = fn(Dialect, usize, &mut dyn Write) -> io::Result<()>;

enum Sources {
    Generated {
        generator: Generator,
        extension: &'static str,
        size: usize,
    },
    /// Files in `benches/` that differ only in their extensions.
    Stored {
        stem: PathBuf,
    },
}

enum Input {
    Empty,
    Count(u64),
    Stored(PathBuf),
    Integers,
    Reals,
    Lines,
}

pub struct Workload {
    pub name: String,
    pub kind: Kind,
    sources: Sources,
    input: Input,
}

/// A workload's files, once written.
pub struct Files {
    stem: PathBuf,
}

pub fn all() -> Result<Vec<Workload>> {
    let benches = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches");
    let generated = |name: &str, kind, generator: Generator, extension, size| Workload {
        name: name.to_owned(),
        kind,
        sources: Sources::Generated { generator, extension, size },
        input: Input::Empty,
    };
    let stored = |name: &str, kind, stem: &str, input| Workload {
        name: name.to_owned(),
        kind,
        sources: Sources::Stored { stem: benches.join(stem) },
        input,
    };

    let mut workloads = vec![
        generated("flat", Kind::Large, flat::write, "calc", FLAT_STATEMENTS),
        generated("procs", Kind::Large, procs::write, "guard", SUBPROGRAMS),
        generated("flat-object", Kind::Object, flat::write, "calc", FLAT_STATEMENTS),
        generated("flat-build", Kind::Build, flat::write, "calc", FLAT_STATEMENTS),
        generated("flat-tenth", Kind::Tenth, flat::write, "calc", FLAT_STATEMENTS / 10),
        generated("procs-tenth", Kind::Tenth, procs::write, "guard", SUBPROGRAMS / 10),
        generated("state-machine", Kind::StateMachine, hot::state_machine, "guard", STATES),
        generated("long-loop", Kind::Hot, hot::long_loop, "guard", LOOP_STATEMENTS),
        generated("briefly-hot", Kind::Hot, hot::briefly_hot, "guard", BRIEFLY_HOT_PROCEDURES),
        stored("three-lines", Kind::Startup, "programs/three-lines", Input::Empty),
        stored("integers", Kind::Numbers, "programs/integers", Input::Integers),
        stored("reals", Kind::Numbers, "programs/reals", Input::Reals),
    ];
    for (name, generator) in [
        ("long-arm", cliffs::long_arm as Generator),
        ("long-callee", cliffs::long_callee),
        ("many-variables", cliffs::many_variables),
        ("busy-compiler", cliffs::busy_compiler),
        ("many-arms", cliffs::many_arms),
    ] {
        for (suffix, padding) in [("plain", cliffs::PLAIN), ("padded", cliffs::PADDED)] {
            workloads.push(generated(
                &format!("cliff-{name}-{suffix}"),
                Kind::Cliff,
                generator,
                "guard",
                padding,
            ));
        }
    }
    for kernel in kernel_names(&benches.join("kernels"), ".guard")? {
        let stem = format!("kernels/{kernel}");
        let input = benches.join(&stem).with_extension("in");
        let input = if input.exists() { Input::Stored(input) } else { Input::Empty };
        workloads.push(stored(&format!("kernel-{kernel}"), Kind::Kernel, &stem, input));
    }
    for turns in LOOP_TURNS {
        workloads.push(stored(
            &format!("loop-{turns}"),
            Kind::Loop(turns),
            "programs/loop",
            Input::Count(turns),
        ));
    }
    let [kernel, numbers, short, large] =
        [PascalKind::Kernel, PascalKind::Numbers, PascalKind::Short, PascalKind::Large].map(Kind::Pascal);
    workloads.extend([
        stored("pascal-100-lines", short, "pascal/programs/marks", Input::Empty),
        generated("pascal-large", large, pascal::write, "pas", PASCAL_STATEMENTS),
        stored("pascal-integers", numbers, "pascal/programs/integers", Input::Integers),
        stored("pascal-reals", numbers, "pascal/programs/reals", Input::Reals),
        stored("pascal-lines", numbers, "pascal/programs/lines", Input::Lines),
    ]);
    for name in kernel_names(&benches.join("pascal/kernels"), ".pas")? {
        let stem = format!("pascal/kernels/{name}");
        workloads.push(stored(&format!("pascal-{name}"), kernel, &stem, Input::Empty));
    }
    Ok(workloads)
}

fn kernel_names(folder: &Path, suffix: &str) -> io::Result<Vec<String>> {
    let mut names = Vec::new();
    for entry in fs::read_dir(folder)? {
        names.extend(entry?.file_name().to_string_lossy().strip_suffix(suffix).map(str::to_owned));
    }
    names.sort();
    Ok(names)
}

impl Kind {
    pub fn runners(self) -> &'static [Runner] {
        use Runner::*;
        match self {
            // gcc is a peer for running code, not for translating megabytes of it.
            Self::Large => &[Auto, Other, Interp, Jit, Tcc, Luajit, Lua],
            Self::Object => &[Auto, Other, Luajit],
            Self::Build => &[Auto, Other, Stripped],
            Self::Hot => &[Auto, Other, Interp, Jit, Tcc],
            Self::StateMachine => &[Auto, Other, Interp, Jit, Gcc, Tcc],
            Self::Tenth | Self::Cliff | Self::Loop(_) => &[Auto, Other, Interp, Jit],
            Self::Kernel | Self::Startup | Self::Numbers => {
                &[Auto, Other, Interp, Jit, Gcc, Tcc, Luajit, Lua]
            }
            Self::Pascal(PascalKind::Kernel | PascalKind::Numbers) => &[Auto, Other, Fpc, FpcChecked],
            Self::Pascal(PascalKind::Short | PascalKind::Large) => &[Auto, Other, FpcAndBinary],
        }
    }
}

impl Workload {
    /// Writes `NAME.in`, and the program in each language that one of its runners takes.
    pub fn write(&self, folder: &Path) -> Result<Files> {
        let stem = folder.join(&self.name);
        let mut dialects: Vec<_> = self.kind.runners().iter().map(|runner| runner.dialect()).collect();
        dialects.dedup();
        for dialect in dialects {
            match &self.sources {
                Sources::Generated { generator, extension, size } => {
                    let extension = if dialect == Dialect::Pila { extension } else { extensions(dialect)[0] };
                    write_file(&stem.with_extension(extension), |out| generator(dialect, *size, out))?;
                }
                Sources::Stored { stem: stored } => {
                    let source = Files { stem: stored.clone() }.source(dialect)?;
                    fs::copy(&source, stem.with_extension(source.extension().unwrap_or_default()))?;
                }
            }
        }
        let files = Files { stem };
        write_file(&files.named("in"), |out| self.input.write(out))?;
        Ok(files)
    }
}

fn write_file(path: &Path, contents: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::new(File::create(path)?);
    contents(&mut out)?;
    // Otherwise the kernel would be writing the file out while it is measured.
    out.into_inner()?.sync_all()
}

/// In order of preference: one Lua file serves both Luas, unless LuaJIT has its own.
fn extensions(dialect: Dialect) -> &'static [&'static str] {
    match dialect {
        Dialect::Pila => &["calc", "guard", "pas"],
        Dialect::C => &["c"],
        Dialect::Lua => &["lua"],
        Dialect::LuaJit => &["luajit", "lua"],
    }
}

impl Files {
    pub fn named(&self, extension: &str) -> PathBuf {
        self.stem.with_extension(extension)
    }

    pub fn source(&self, dialect: Dialect) -> Result<PathBuf> {
        let found =
            extensions(dialect).iter().map(|extension| self.named(extension)).find(|path| path.exists());
        Ok(found.ok_or_else(|| format!("{} is missing", self.named(extensions(dialect)[0]).display()))?)
    }
}

impl Input {
    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        match self {
            Self::Empty => return Ok(()),
            Self::Count(count) => return writeln!(out, "{count}"),
            Self::Stored(path) => return out.write_all(&fs::read(path)?),
            Self::Integers | Self::Reals => writeln!(out, "{NUMBERS}")?,
            Self::Lines => {}
        }
        let mut random = Random::new(3);
        for _ in 0..NUMBERS {
            let whole = random.below(2_000_000_000) as i64 - 1_000_000_000;
            match self {
                // Few enough digits, and no zero at the end, so that every language prints the same.
                Self::Reals => {
                    writeln!(out, "{}.{:04}{}", whole / 1000, random.below(9999) + 1, random.below(9) + 1)?
                }
                Self::Lines => writeln!(out, "line {whole} {}", "of text ".repeat(random.below(8)))?,
                _ => writeln!(out, "{whole}")?,
            }
        }
        Ok(())
    }
}
