//! The ratios that sum up a comparison.

use crate::measure::{Measured, kernel_mean};
use crate::runner::Runner;
use crate::suite::{Kind, PascalKind};

pub struct Ratio {
    pub what: String,
    /// What it is a multiple of.
    pub base: String,
    pub value: f64,
}

/// A ratio whose workloads or peers did not run is left out.
pub fn all(results: &[Measured]) -> Vec<Ratio> {
    let named = |name: &str| results.iter().find(|result| result.name == name);
    let of_kind = |kind| results.iter().filter(move |result| result.kind == kind);
    let mut ratios = Vec::new();
    for large in of_kind(Kind::Large) {
        ratios.push(large.fastest_peer().and_then(|peer| {
            let base = format!("the fastest peer ({})", peer.label());
            ratio(&format!("{}, source to output", large.name), &base, large.ratio(Runner::Auto, peer))
        }));
    }
    for object in of_kind(Kind::Object) {
        let (ours, theirs) = (Runner::Auto, Runner::Luajit);
        ratios.push(ratio(
            "flat, stripped object: load to output",
            "`luajit -b`'s",
            object.ratio(ours, theirs),
        ));
        ratios.push(ratio("flat, stripped object: size", "`luajit -b`'s", object.size_ratio(ours, theirs)));
    }
    for build in of_kind(Kind::Build) {
        let (default, stripped) = (Runner::Auto, Runner::Stripped);
        ratios.push(ratio("flat, default build: time", "the stripped build", build.ratio(default, stripped)));
        ratios.push(ratio(
            "flat, default build: size",
            "the stripped build",
            build.size_ratio(default, stripped),
        ));
    }
    for base in [Runner::Gcc, Runner::Luajit, Runner::Other] {
        ratios.push(ratio(
            "kernels, geometric mean",
            base.label(),
            kernel_mean(results, Kind::Kernel, Runner::Auto, base),
        ));
    }
    let interpreted = kernel_mean(results, Kind::Kernel, Runner::Interp, Runner::Lua);
    ratios.push(ratio("kernels, `--engine interp`, geometric mean", Runner::Lua.label(), interpreted));
    ratios.push(highest("kernel", of_kind(Kind::Kernel), Runner::Gcc));
    for base in [Runner::Interp, Runner::Jit, Runner::Other] {
        ratios.push(highest("workload", results.iter(), base));
    }
    for startup in of_kind(Kind::Startup) {
        ratios.push(ratio("start-up", Runner::Luajit.label(), startup.ratio(Runner::Auto, Runner::Luajit)));
    }
    for whole in of_kind(Kind::Large) {
        if let Some(tenth) = named(&format!("{}-tenth", whole.name)) {
            ratios.extend(
                [Runner::Auto, Runner::Jit].into_iter().flat_map(|engine| scaling(whole, tenth, engine)),
            );
        }
    }
    for numbers in of_kind(Kind::Numbers) {
        let what = format!("reading and writing a million {}", numbers.name);
        ratios.push(ratio(&what, "`scanf` and `printf`", numbers.ratio(Runner::Auto, Runner::Gcc)));
    }
    ratios.extend(pascal(results));
    ratios.into_iter().flatten().collect()
}

fn pascal(results: &[Measured]) -> Vec<Option<Ratio>> {
    let of_kind = |kind| results.iter().filter(move |result| result.kind == Kind::Pascal(kind));
    let mut ratios = Vec::new();
    for base in [Runner::Fpc, Runner::FpcChecked, Runner::Other] {
        let mean = kernel_mean(results, Kind::Pascal(PascalKind::Kernel), Runner::Auto, base);
        ratios.push(ratio("Pascal kernels, geometric mean", base.label(), mean));
    }
    ratios.push(highest("Pascal kernel", of_kind(PascalKind::Kernel), Runner::Fpc));
    for (kind, base, what) in [
        (PascalKind::Short, Runner::FpcAndBinary, "source to output"),
        (PascalKind::Large, Runner::FpcAndBinary, "source to output"),
        (PascalKind::Numbers, Runner::Fpc, "a million read and written"),
    ] {
        ratios.extend(of_kind(kind).map(|result| {
            ratio(&format!("{}, {what}", result.name), base.label(), result.ratio(Runner::Auto, base))
        }));
    }
    ratios
}

fn ratio(what: &str, base: &str, value: Option<f64>) -> Option<Ratio> {
    Some(Ratio { what: what.to_owned(), base: base.to_owned(), value: value? })
}

/// The workload on which Pila's default settings do worst against `base`.
fn highest<'a>(noun: &str, results: impl Iterator<Item = &'a Measured>, base: Runner) -> Option<Ratio> {
    let ratios = results.filter_map(|result| Some((result.ratio(Runner::Auto, base)?, &result.name)));
    let (value, name) = ratios.max_by(|a, b| a.0.total_cmp(&b.0))?;
    ratio(&format!("the worst {noun} ({name})"), base.label(), Some(value))
}

fn scaling(whole: &Measured, tenth: &Measured, engine: Runner) -> [Option<Ratio>; 2] {
    let figures = whole.figures.get(&engine).zip(tenth.figures.get(&engine));
    let setting = if engine == Runner::Jit { ", `--engine jit`" } else { "" };
    let (what, base) = (format!("{}{setting}", whole.name), "a tenth of the source");
    [
        ratio(&format!("{what}: time"), base, figures.map(|(large, small)| large.seconds / small.seconds)),
        ratio(
            &format!("{what}: memory"),
            base,
            figures.map(|(large, small)| large.peak_bytes / small.peak_bytes),
        ),
    ]
}
