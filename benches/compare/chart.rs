//! The results as an SVG chart: for each workload, every other runner's time as a multiple of Pila's.

use crate::measure::Measured;
use crate::report::time;
use crate::runner::Runner;
use crate::suite::{Kind, PascalKind};

const WIDTH: f64 = 860.0;
const PLOT_LEFT: f64 = 210.0;
const PLOT_RIGHT: f64 = WIDTH - 30.0;
const PLOT_TOP: f64 = 80.0;
const ROW_HEIGHT: f64 = 24.0;

/// Each runner has its own outline as well as its own colour, for readers who cannot tell the colours apart.
const MARKS: [(Runner, &str, &str); 6] = [
    (Runner::Fpc, "#cc79a7", "M-2-6h4v4h4v4h-4v4h-4v-4h-4v-4h4z"),
    (Runner::Gcc, "#000000", "M-5-5h10v10h-10z"),
    (Runner::Tcc, "#e69f00", "M0-7l7 7-7 7-7-7z"),
    (Runner::Luajit, "#d55e00", "M0-7l7 12h-14z"),
    (Runner::Lua, "#009e73", "M0 7l7-12h-14z"),
    (Runner::Interp, "#0072b2", "M-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0z"),
];

pub fn svg(results: &[Measured]) -> String {
    let rows: Vec<_> = results
        .iter()
        .filter(|result| !matches!(result.kind, Kind::Build | Kind::Tenth | Kind::Cliff | Kind::Loop(_)))
        .filter(|result| !matches!(result.kind, Kind::Pascal(PascalKind::Short | PascalKind::Large)))
        .filter_map(|result| Some((result, result.seconds(Runner::Auto)?)))
        .collect();
    let ratios = rows
        .iter()
        .flat_map(|(result, _)| MARKS.iter().filter_map(|mark| result.ratio(mark.0, Runner::Auto)));
    // The axis is logarithmic, and runs between powers of two.
    let (least, most) =
        ratios.map(f64::log2).fold((-1.0f64, 1.0f64), |(low, high), x| (low.min(x), high.max(x)));
    let (least, most) = (least.floor(), most.ceil());
    let x_of = |power: f64| PLOT_LEFT + (PLOT_RIGHT - PLOT_LEFT) * (power - least) / (most - least);
    let bottom = PLOT_TOP + ROW_HEIGHT * rows.len() as f64;
    let height = bottom + 50.0;

    let mut parts = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height}" width="{WIDTH}" font-family="sans-serif" font-size="13">"#
        ),
        format!(r#"<rect width="{WIDTH}" height="{height}" fill="white"/>"#),
        r#"<text x="16" y="28" font-size="16" font-weight="bold">Time as a multiple of Pila's, with default settings</text>"#.to_owned(),
        text(PLOT_LEFT - 14.0, PLOT_TOP - 6.0, "end", "Pila's time"),
        text(x_of(0.0) - 10.0, bottom + 38.0, "end", "← faster than Pila"),
        text(x_of(0.0) + 10.0, bottom + 38.0, "start", "slower than Pila →"),
    ];
    for (index, &(runner, colour, outline)) in MARKS.iter().enumerate() {
        let x = PLOT_LEFT + 10.0 + 102.0 * index as f64;
        parts.extend([mark(x, 54.0, colour, outline), text(x + 13.0, 58.0, "start", runner.label())]);
    }
    for power in least as i32..=most as i32 {
        let x = x_of(power.into());
        let label = if power < 0 { format!("1/{}", 1u64 << -power) } else { (1u64 << power).to_string() };
        parts.push(line((x, PLOT_TOP), (x, bottom), if power == 0 { "#0072b2" } else { "#dddddd" }));
        parts.push(text(x, bottom + 17.0, "middle", &label));
    }
    for (index, (result, seconds)) in rows.iter().enumerate() {
        let y = PLOT_TOP + ROW_HEIGHT * (index as f64 + 0.5);
        parts.push(line((PLOT_LEFT, y), (PLOT_RIGHT, y), "#eeeeee"));
        parts.push(text(16.0, y + 4.0, "start", &result.name));
        parts.push(text(PLOT_LEFT - 14.0, y + 4.0, "end", &time(*seconds)));
        for (runner, colour, outline) in MARKS {
            parts.extend(
                result.ratio(runner, Runner::Auto).map(|ratio| mark(x_of(ratio.log2()), y, colour, outline)),
            );
        }
    }
    parts.join("\n") + "\n</svg>\n"
}

fn text(x: f64, y: f64, anchor: &str, words: &str) -> String {
    format!(r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{words}</text>"#)
}

fn line((x1, y1): (f64, f64), (x2, y2): (f64, f64), colour: &str) -> String {
    format!(r#"<path d="M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}" stroke="{colour}"/>"#)
}

fn mark(x: f64, y: f64, colour: &str, outline: &str) -> String {
    format!(
        r#"<path transform="translate({x:.1} {y:.1})" d="{outline}" fill="{colour}" fill-opacity="0.85"/>"#
    )
}
