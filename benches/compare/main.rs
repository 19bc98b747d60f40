//! Runs the same work in Pila and in each installed peer, as whole processes, and prints Markdown tables.

mod chart;
mod measure;
mod ratios;
mod report;
mod runner;
mod suite;
#[path = "../workloads/mod.rs"]
mod workloads;

use std::error::Error;
use std::fs;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

use runner::Runner;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Compares Pila with Free Pascal, tcc, LuaJIT, Lua 5.4 and gcc. Peers that are not installed are skipped.
#[derive(Parser)]
#[command(bin_name = "cargo bench --bench compare --")]
struct Options {
    /// Run only the workloads whose names contain one of these, such as `pascal`, `flat` or `kernel`
    filters: Vec<String>,
    /// How many times to run each program; one that has taken ten seconds in all stops sooner [default: 5]
    #[arg(long, value_parser = clap::value_parser!(u32).range(1..))]
    runs: Option<u32>,
    /// Run only Pila with its default settings, gcc and Free Pascal without checks, three times each
    #[arg(long)]
    quick: bool,
    /// Leave out these runners
    #[arg(long, value_delimiter = ',')]
    skip: Vec<Runner>,
    /// The pila program to measure
    #[arg(long, value_name = "FILE", default_value = env!("CARGO_BIN_EXE_pila"))]
    pila: PathBuf,
    /// Another pila program to set beside it, such as an earlier build
    #[arg(long, value_name = "FILE")]
    other: Option<PathBuf>,
    /// Draw the results as an SVG chart
    #[arg(long, value_name = "FILE")]
    chart: Option<PathBuf>,
    /// Make the workloads' files in this folder, and leave them there
    #[arg(long, value_name = "FOLDER")]
    keep: Option<PathBuf>,
    /// Write the workloads to a folder, and run nothing
    #[arg(long, value_name = "FOLDER")]
    write: Option<PathBuf>,
    /// Cargo passes this to every benchmark.
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() -> ExitCode {
    // `cargo test --all-targets` starts benchmarks too, without the flag, and should not take minutes.
    if !std::env::args_os().any(|argument| argument == "--bench") {
        eprintln!("the comparison runs under `cargo bench --bench compare`");
        return ExitCode::SUCCESS;
    }
    match compare(&Options::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn compare(options: &Options) -> Result<()> {
    let mut workloads = suite::all()?;
    if !options.filters.is_empty() {
        workloads.retain(|workload| options.filters.iter().any(|filter| workload.name.contains(filter)));
    }
    if workloads.is_empty() {
        return Err("no workload has such a name".into());
    }
    if let Some(folder) = &options.write {
        fs::create_dir_all(folder)?;
        return workloads.iter().try_for_each(|workload| workload.write(folder).map(drop));
    }

    let mut skipped = options.skip.clone();
    if options.quick {
        skipped.extend([
            Runner::Interp,
            Runner::Jit,
            Runner::Tcc,
            Runner::Luajit,
            Runner::Lua,
            Runner::FpcChecked,
        ]);
    }
    let runs = options.runs.unwrap_or(if options.quick { 3 } else { 5 });
    let tools = runner::Tools::find(&options.pila, options.other.as_deref(), &skipped)?;
    let mut results = Vec::new();
    for workload in &workloads {
        eprintln!("measuring {}", workload.name);
        let temporary = tempfile::tempdir()?;
        let folder = options.keep.as_deref().unwrap_or(temporary.path());
        fs::create_dir_all(folder)?;
        results.push(measure::workload(workload, folder, &tools, runs)?);
    }
    print!("{}", report::markdown(&results, &tools, runs));
    if let Some(path) = &options.chart {
        fs::write(path, chart::svg(&results)).map_err(|error| format!("{}: {error}", path.display()))?;
    }
    Ok(())
}
