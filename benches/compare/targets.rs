//! The speed and size targets, each judged on the results that bear on it.

use crate::measure::{Figures, Measured, kernel_mean};
use crate::report::{megabytes, time};
use crate::runner::Runner;
use crate::suite::Kind;

pub struct Verdict {
    pub what: String,
    pub target: String,
    pub figure: String,
    pub met: bool,
}

/// A target whose workloads or peers did not run is left out.
pub fn judge(results: &[Measured]) -> Vec<Verdict> {
    let named = |name: &str| results.iter().find(|result| result.name == name);
    let mut verdicts = Vec::new();
    for name in ["flat", "procs"] {
        verdicts.push(named(name).and_then(against_fastest_peer));
    }
    verdicts.push(named("flat-object").and_then(object_size));
    verdicts.push(named("flat-object").and_then(|object| {
        let ratio = object.ratio(Runner::Auto, Runner::Luajit)?;
        Some(multiple("flat, stripped object: load, verify and run", ratio, 1.5, "`luajit -b`'s time"))
    }));
    verdicts.push(named("flat").and_then(peak_memory));
    for (engine, what, peer, limit) in [
        (Runner::Auto, "kernels, geometric mean", Runner::Gcc, 1.4),
        (Runner::Auto, "kernels, geometric mean", Runner::Luajit, 0.7),
        (Runner::Interp, "kernels, `--engine interp`, geometric mean", Runner::Lua, 1.0),
    ] {
        verdicts
            .push(kernel_mean(results, engine, peer).map(|mean| multiple(what, mean, limit, peer.label())));
    }
    verdicts.push(choice_of_engine(results));
    verdicts.push(named("three-lines").and_then(startup));
    for name in ["flat", "procs"] {
        for engine in [Runner::Auto, Runner::Jit] {
            let pair = named(name).zip(named(&format!("{name}-tenth")));
            verdicts.push(pair.and_then(|(whole, tenth)| scaling(whole, tenth, engine)));
        }
    }
    for numbers in results.iter().filter(|result| result.kind == Kind::Numbers) {
        let what = format!("reading and writing a million {}", numbers.name);
        let ratio = numbers.ratio(Runner::Auto, Runner::Gcc);
        verdicts.push(ratio.map(|ratio| multiple(&what, ratio, 1.0, "`scanf` and `printf`")));
    }
    verdicts.into_iter().flatten().collect()
}

fn multiple(what: &str, ratio: f64, limit: f64, base: &str) -> Verdict {
    Verdict {
        what: what.to_owned(),
        target: format!("{limit:.1} of {base}"),
        figure: format!("{ratio:.2}"),
        met: ratio <= limit,
    }
}

fn against_fastest_peer(result: &Measured) -> Option<Verdict> {
    let peer = result.fastest_peer()?;
    let (what, base) =
        (format!("{}, source to output", result.name), format!("the fastest peer ({})", peer.label()));
    Some(multiple(&what, result.ratio(Runner::Auto, peer)?, 0.5, &base))
}

fn object_size(object: &Measured) -> Option<Verdict> {
    let ours = object.figures.get(&Runner::Auto)?.file_bytes;
    let theirs = object.figures.get(&Runner::Luajit)?.file_bytes;
    Some(Verdict {
        what: "flat, stripped object: size".to_owned(),
        target: format!("`luajit -b`'s {}", megabytes(theirs)),
        figure: megabytes(ours),
        met: ours <= theirs,
    })
}

fn peak_memory(flat: &Measured) -> Option<Verdict> {
    const LIMIT: f64 = 100e6;
    let Figures { peak_bytes, file_bytes, .. } = *flat.figures.get(&Runner::Auto)?;
    let own = peak_bytes - file_bytes;
    Some(Verdict {
        what: "flat, peak memory, the mapped source aside".to_owned(),
        target: megabytes(LIMIT),
        figure: format!("{} ({} with the source)", megabytes(own), megabytes(peak_bytes)),
        met: own <= LIMIT,
    })
}

/// Judges `auto` on the workload where it uses most of its allowance.
fn choice_of_engine(results: &[Measured]) -> Option<Verdict> {
    let shares = results.iter().filter_map(|result| {
        let best = result.seconds(Runner::Interp)?.min(result.seconds(Runner::Jit)?);
        let auto = result.seconds(Runner::Auto)?;
        Some((auto / (1.15 * best + 0.005), auto, best, &result.name))
    });
    let (share, auto, best, name) = shares.max_by(|a, b| a.0.total_cmp(&b.0))?;
    Some(Verdict {
        what: "`auto`, on its worst workload".to_owned(),
        target: "1.15 of the better engine, plus 5 ms".to_owned(),
        figure: format!("{} against {} ({name})", time(auto), time(best)),
        met: share <= 1.0,
    })
}

fn startup(result: &Measured) -> Option<Verdict> {
    const LIMIT: f64 = 0.003;
    let seconds = result.seconds(Runner::Auto)?;
    let what = "a three-line program".to_owned();
    Some(Verdict { what, target: time(LIMIT), figure: time(seconds), met: seconds <= LIMIT })
}

fn scaling(whole: &Measured, tenth: &Measured, engine: Runner) -> Option<Verdict> {
    const LIMIT: f64 = 12.0;
    let (large, small) = (whole.figures.get(&engine)?, tenth.figures.get(&engine)?);
    let (slower, larger) = (large.seconds / small.seconds, large.peak_bytes / small.peak_bytes);
    let setting = if engine == Runner::Jit { ", `--engine jit`" } else { "" };
    Some(Verdict {
        what: format!("{}, ten times the source{setting}", whole.name),
        target: format!("{LIMIT} times the time and memory"),
        figure: format!("{slower:.1} and {larger:.1}"),
        met: slower.max(larger) <= LIMIT,
    })
}
