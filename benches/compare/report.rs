//! The results as Markdown.

use std::fs;
use std::thread::available_parallelism;

use crate::measure::{Figures, Measured, kernel_mean};
use crate::ratios;
use crate::runner::{Runner, Tools};
use crate::suite::{Kind, PascalKind};

const NOT_RUN: &str = "–";

pub fn markdown(results: &[Measured], tools: &Tools, runs: u32) -> String {
    let of =
        |wanted: fn(Kind) -> bool| results.iter().filter(|result| wanted(result.kind)).collect::<Vec<_>>();
    let programs = of(|kind| {
        !matches!(kind, Kind::Build | Kind::Cliff | Kind::Kernel | Kind::Loop(_) | Kind::Pascal(_))
    });
    let pascal_programs = of(|kind| matches!(kind, Kind::Pascal(kind) if kind != PascalKind::Kernel));
    let kernels = of(|kind| kind == Kind::Kernel);
    let loops = of(|kind| matches!(kind, Kind::Loop(_)));
    let sections = [
        ("Ratios", summary(results).render()),
        ("Pascal kernels", kernel_times(&of(|kind| kind == Kind::Pascal(PascalKind::Kernel)), results)),
        ("Pascal from source to output, and its input and output", times(&pascal_programs).render()),
        ("Large programs, start-up, input and output", times(&programs).render()),
        ("Building", by_runner(&of(|kind| kind == Kind::Build), time_and_size).render()),
        ("The same work, plain and padded with cold code", cliffs(&of(|kind| kind == Kind::Cliff)).render()),
        ("Kernels", kernel_times(&kernels, results)),
        (
            "Peak memory",
            by_runner(&of(|kind| !matches!(kind, Kind::Build | Kind::Cliff | Kind::Loop(_))), peak_memory)
                .render(),
        ),
        ("Interpreter against JIT", times(&loops).render() + &break_even(&loops).unwrap_or_default()),
    ];
    let mut text = format!(
        "Whole processes, run in turn; medians of up to {runs} runs, and of more for the shortest. In brackets, \
         each time as a multiple of Pila's with default settings.\n\nMachine: {}.\nPrograms: {}.\n",
        machine(),
        tools.versions().join("; "),
    );
    for (title, body) in sections.iter().filter(|(_, body)| !body.is_empty()) {
        text += &format!("\n## {title}\n\n{body}");
    }
    text
}

pub fn time(seconds: f64) -> String {
    match seconds {
        1.0.. => format!("{seconds:.2} s"),
        0.02.. => format!("{:.0} ms", seconds * 1e3),
        _ => format!("{:.1} ms", seconds * 1e3),
    }
}

fn megabytes(bytes: f64) -> String {
    format!("{:.1} MB", bytes / 1e6)
}

fn machine() -> String {
    let processors = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = processors.lines().find_map(|line| line.strip_prefix("model name")?.split_once(": "));
    let model = model.map(|(_, name)| format!("{name}, ")).unwrap_or_default();
    let cores = available_parallelism().map_or(1, usize::from);
    format!("{model}{cores} cores, {} {}", std::env::consts::ARCH, std::env::consts::OS)
}

struct Table {
    header: Vec<String>,
    rows: Vec<Vec<String>>,
    /// The Markdown that aligns each column after the first.
    alignment: &'static str,
}

impl Table {
    /// A table without rows is left out.
    fn render(&self) -> String {
        if self.rows.is_empty() {
            return String::new();
        }
        let line = |cells: &Vec<String>| format!("| {} |\n", cells.join(" | "));
        let rule = format!("|---|{}\n", self.alignment.repeat(self.header.len() - 1));
        line(&self.header) + &rule + &self.rows.iter().map(line).collect::<String>()
    }
}

fn summary(results: &[Measured]) -> Table {
    let rows = ratios::all(results).into_iter().map(|ratio| {
        vec![ratio.what, ratio.base, format!("{:.*}", if ratio.value < 0.1 { 3 } else { 2 }, ratio.value)]
    });
    let header = ["Pila on", "As a multiple of", "Ratio"].map(str::to_owned).to_vec();
    Table { header, rows: rows.collect(), alignment: "---|" }
}

/// A row for each pair, with the plain time, the padded time and their ratio for each runner.
fn cliffs(results: &[&Measured]) -> Table {
    let runners = runners_of(results);
    let row = |padded: &&Measured| {
        let pair = padded.name.strip_suffix("-padded")?;
        let plain = results.iter().find(|result| result.name == format!("{pair}-plain"))?;
        let cells = runners.iter().map(|&runner| match plain.seconds(runner).zip(padded.seconds(runner)) {
            Some((plain, padded)) => format!("{} → {} (×{:.2})", time(plain), time(padded), padded / plain),
            None => NOT_RUN.to_owned(),
        });
        Some([pair.to_owned()].into_iter().chain(cells).collect())
    };
    let header = ["Pair"].into_iter().chain(runners.iter().map(|runner| runner.label())).map(str::to_owned);
    Table { header: header.collect(), rows: results.iter().filter_map(row).collect(), alignment: "--:|" }
}

fn runners_of(results: &[&Measured]) -> Vec<Runner> {
    let took_part = |runner: &Runner| results.iter().any(|result| result.figures.contains_key(runner));
    Runner::ALL.into_iter().filter(took_part).collect()
}

/// A row for each workload and a column for each runner.
fn by_runner(results: &[&Measured], cell: fn(&Measured, Runner, &Figures) -> String) -> Table {
    let runners = runners_of(results);
    let header = ["Workload"].into_iter().chain(runners.iter().map(|runner| runner.label()));
    let rows = results.iter().map(|result| {
        let cells = runners.iter().map(|&runner| match result.figures.get(&runner) {
            Some(figures) => cell(result, runner, figures),
            None => NOT_RUN.to_owned(),
        });
        [result.name.clone()].into_iter().chain(cells).collect()
    });
    Table { header: header.map(str::to_owned).collect(), rows: rows.collect(), alignment: "--:|" }
}

fn times(results: &[&Measured]) -> Table {
    by_runner(results, |result, runner, figures| match result.ratio(runner, Runner::Auto) {
        Some(ratio) if runner != Runner::Auto => format!("{} ({ratio:.2})", time(figures.seconds)),
        _ => time(figures.seconds),
    })
}

fn time_and_size(_: &Measured, _: Runner, figures: &Figures) -> String {
    format!("{}, {}", time(figures.seconds), megabytes(figures.file_bytes))
}

fn peak_memory(_: &Measured, _: Runner, figures: &Figures) -> String {
    megabytes(figures.peak_bytes)
}

fn kernel_times(kernels: &[&Measured], results: &[Measured]) -> String {
    let mut table = times(kernels);
    if kernels.len() > 1 {
        let means = runners_of(kernels).into_iter().map(|runner| {
            kernel_mean(results, kernels[0].kind, runner, Runner::Auto)
                .map_or(NOT_RUN.to_owned(), |mean| format!("({mean:.2})"))
        });
        table.rows.push(["geometric mean".to_owned()].into_iter().chain(means).collect());
    }
    table.render()
}

/// Both engines' times are linear in the turns, so the crossing lies on the line between two measurements.
fn break_even(loops: &[&Measured]) -> Option<String> {
    let jit_lags = loops.iter().filter_map(|result| {
        let Kind::Loop(turns) = result.kind else { return None };
        Some((turns as f64, result.seconds(Runner::Jit)? - result.seconds(Runner::Interp)?))
    });
    let jit_lags: Vec<_> = jit_lags.collect();
    let last_behind = jit_lags.iter().rposition(|&(_, lag)| lag > 0.0)?;
    let ((before, lag_before), &(after, lag_after)) = (jit_lags[last_behind], jit_lags.get(last_behind + 1)?);
    let turns = before + (after - before) * lag_before / (lag_before - lag_after);
    let unit = 10f64.powf(turns.log10().floor() - 1.0);
    let rounded = (turns / unit).round() * unit;
    Some(format!("\nThe JIT breaks even with the interpreter at about {rounded:.0} turns of this loop.\n"))
}
