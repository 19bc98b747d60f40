//! Each phase on its own, in process: the front end, loading and verifying, compiling to native code, and running.

pub mod workloads;

use std::io::{self, Write};
use std::time::Duration;

use criterion::{BenchmarkId, Criterion, SamplingMode, Throughput};
use pila::{CompileOptions, Engine, Program, RunOptions, Source, Stats};

use workloads::{Dialect, flat, procs};

/// One kernel each for calls and arrays, for the heap, and for reals.
const KERNELS: [(&str, &str); 3] = [
    ("quicksort.guard", include_str!("kernels/quicksort.guard")),
    ("trees.guard", include_str!("kernels/trees.guard")),
    ("mandelbrot.guard", include_str!("kernels/mandelbrot.guard")),
];

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    let large = generated(100_000, 3_000);
    front_end(&mut criterion, &large);
    load_and_verify(&mut criterion, &large);

    let kernels = KERNELS.map(|(name, text)| Source::new(name, text).expect("a kernel is text"));
    // `cargo test --all-targets` runs each benchmark once, unoptimised: a kernel would take minutes.
    let kernels = if cfg!(debug_assertions) { &[][..] } else { &kernels };
    for source in generated(5_000, 200).iter().chain(kernels) {
        engines(&mut criterion, source);
    }
    criterion.final_summary();
}

fn generated(statements: usize, subprograms: usize) -> [Source; 2] {
    let source = |name, write: &dyn Fn(&mut dyn Write) -> io::Result<()>| {
        let mut text = Vec::new();
        write(&mut text).expect("a vector takes any text");
        Source::new(name, text).expect("a workload is text")
    };
    [
        source("flat.calc", &|out| flat::write(Dialect::Pila, statements, out)),
        source("procs.guard", &|out| procs::write(Dialect::Pila, subprograms, out)),
    ]
}

fn compile(source: &Source, strip: bool) -> Program {
    let mut options = CompileOptions::default();
    options.strip = strip;
    pila::compile(source, &options).expect("a workload has no errors")
}

/// From text to a program that is ready to run, in bytes of source a second.
fn front_end(criterion: &mut Criterion, sources: &[Source]) {
    let mut group = criterion.benchmark_group("front-end");
    for source in sources {
        group.throughput(Throughput::Bytes(source.text().len() as u64));
        group.bench_function(source.name(), |bencher| bencher.iter(|| compile(source, false)));
    }
    group.finish();
}

/// From a stripped object file to a program that is ready to run, in bytes of the file a second.
fn load_and_verify(criterion: &mut Criterion, sources: &[Source]) {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let path = folder.path().join("workload.pcode");
    let mut group = criterion.benchmark_group("load-and-verify");
    for source in sources {
        compile(source, true).save(&path).expect("the folder takes a file");
        group.throughput(Throughput::Bytes(path.metadata().expect("the file was just saved").len()));
        group.bench_function(source.name(), |bencher| {
            bencher.iter(|| Program::load(&path).expect("it loads"))
        });
    }
    group.finish();
}

/// The interpreter against the JIT, with the JIT's compile time and run time apart.
fn engines(criterion: &mut Criterion, source: &Source) {
    let program = compile(source, false);
    let mut group = criterion.benchmark_group("engines");
    group.sampling_mode(SamplingMode::Flat).sample_size(10);
    for (label, engine, phase) in [
        ("interp-run", Engine::Interp, Stats::run_time as fn(&Stats) -> Duration),
        ("jit-compile", Engine::Jit, Stats::compile_time),
        ("jit-run", Engine::Jit, Stats::run_time),
    ] {
        let mut options = RunOptions::default();
        options.engine = engine;
        let once = || phase(&program.run(&options, io::empty(), io::sink()).expect("a workload ends well"));
        group.bench_function(BenchmarkId::new(source.name(), label), |bencher| {
            bencher.iter_custom(|runs| (0..runs).map(|_| once()).sum());
        });
    }
    group.finish();
}
