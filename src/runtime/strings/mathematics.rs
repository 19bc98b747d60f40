//! The routines that compute with reals.

use super::{Span, Variable, failure, store};
use crate::messages::pascal::library::Failure;
use crate::messages::run::Cause;
use crate::runtime::{Problem, Runtime};

/// Refuses a result that is not finite although the arguments are, as Free Pascal's floating-point traps do.
#[inline(always)]
fn checked<const COUNT: usize>(
    function: &'static str,
    arguments: [f64; COUNT],
    result: f64,
) -> Result<f64, Problem> {
    if result.is_finite() || !arguments.iter().all(|argument| argument.is_finite()) {
        return Ok(result);
    }
    let arguments = arguments.to_vec();
    Err(failure(if result.is_nan() {
        Failure::NoRealResult { function, arguments }
    } else {
        Failure::NoFiniteResult { function, arguments }
    }))
}

macro_rules! real_functions {
    ($($function:ident $name:literal ($($argument:ident),*) $result:expr;)*) => {
        $(pub fn $function(_: &Runtime<'_>, $($argument: f64),*) -> Result<f64, Problem> {
            checked($name, [$($argument),*], $result)
        })*
    };
}

real_functions! {
    sine "sin" (x) x.sin();
    cosine "cos" (x) x.cos();
    tangent "tan" (x) x.tan();
    arc_sine "arcsin" (x) x.asin();
    arc_cosine "arccos" (x) x.acos();
    arc_tangent "arctan" (x) x.atan();
    arc_tangent_of_point "arctan2" (y, x) y.atan2(x);
    hyperbolic_sine "sinh" (x) x.sinh();
    hyperbolic_cosine "cosh" (x) x.cosh();
    hyperbolic_tangent "tanh" (x) x.tanh();
    area_sine "arcsinh" (x) x.asinh();
    area_cosine "arccosh" (x) x.acosh();
    area_tangent "arctanh" (x) x.atanh();
    exponential "exp" (x) x.exp();
    logarithm "ln" (x) x.ln();
    decimal_logarithm "log10" (x) x.log10();
    binary_logarithm "log2" (x) x.log2();
    logarithm_to_base "logn" (base, x) exact_if_whole(base, x, x.ln() / base.ln());
    power "power" (base, exponent) base.powf(exponent);
    hypotenuse "hypot" (x, y) x.hypot(y);
    whole_part "int" (x) x.trunc();
    fraction "frac" (x) x - x.trunc();
    floor "floor" (x) x.floor();
    ceiling "ceil" (x) x.ceil();
    real_remainder "fmod" (x, y) x - y * (x / y).trunc();
    round_to "roundto" (x, place) at_place(x, place, f64::round_ties_even);
    round_away_to "simpleroundto" (x, place) at_place(x, place, f64::round);
}

/// The quotient of two logarithms can miss a whole exponent by a bit, which `trunc` would then turn into a unit.
fn exact_if_whole(base: f64, x: f64, exponent: f64) -> f64 {
    if base.powf(exponent.round()) == x && exponent.is_finite() { exponent.round() } else { exponent }
}

/// Rounds to a multiple of `10^place`.
fn at_place(x: f64, place: f64, round: fn(f64) -> f64) -> f64 {
    let scale = 10f64.powf(place.abs());
    if place < 0.0 { round(x * scale) / scale } else { round(x / scale) * scale }
}

pub fn reciprocal(_: &Runtime<'_>, x: f64) -> Result<f64, Problem> {
    if x == 0.0 {
        return Err(Problem::Fault(Cause::DivisionByZero));
    }
    Ok(x.recip())
}

pub fn sign(_: &Runtime<'_>, x: f64) -> Result<i64, Problem> {
    Ok(i64::from(x > 0.0) - i64::from(x < 0.0))
}

pub fn compare_reals(runtime: &Runtime<'_>, left: f64, right: f64, tolerance: f64) -> Result<i64, Problem> {
    const RESOLUTION: f64 = 1e-12;
    let tolerance =
        if tolerance == 0.0 { left.abs().min(right.abs()).max(1.0) * RESOLUTION } else { tolerance };
    if (left - right).abs() <= tolerance { Ok(0) } else { sign(runtime, left - right) }
}

pub fn int_between(_: &Runtime<'_>, value: i64, low: i64, high: i64) -> Result<i64, Problem> {
    Ok((low..=high).contains(&value).into())
}

pub fn real_between(_: &Runtime<'_>, value: f64, low: f64, high: f64) -> Result<i64, Problem> {
    Ok((low..=high).contains(&value).into())
}

pub fn clamp_int(_: &Runtime<'_>, value: i64, low: i64, high: i64) -> Result<i64, Problem> {
    Ok(value.max(low).min(high))
}

pub fn clamp_real(_: &Runtime<'_>, value: f64, low: f64, high: f64) -> Result<f64, Problem> {
    Ok(value.max(low).min(high))
}

pub fn choose_int(_: &Runtime<'_>, condition: i64, if_true: i64, if_false: i64) -> Result<i64, Problem> {
    Ok(if condition != 0 { if_true } else { if_false })
}

pub fn choose_real(_: &Runtime<'_>, condition: i64, if_true: f64, if_false: f64) -> Result<f64, Problem> {
    Ok(if condition != 0 { if_true } else { if_false })
}

pub fn divide_with_remainder(
    runtime: &Runtime<'_>,
    dividend: i64,
    divisor: i64,
    quotient: Variable<'_>,
    remainder: Variable<'_>,
) -> Result<(), Problem> {
    if divisor == 0 {
        return Err(Problem::Fault(Cause::DivisionByZero));
    }
    store(runtime, quotient, dividend.wrapping_div(divisor));
    store(runtime, remainder, dividend.wrapping_rem(divisor));
    Ok(())
}

/// Adds with a running correction, which stands in for the longer mantissa that Free Pascal adds in.
fn sum(values: impl Iterator<Item = f64>) -> f64 {
    let (mut sum, mut lost) = (0.0f64, 0.0);
    for value in values {
        let next = sum + value;
        lost += if sum.abs() >= value.abs() { sum - next + value } else { value - next + sum };
        sum = next;
    }
    if sum.is_finite() { sum + lost } else { sum }
}

pub fn real_statistic(_: &Runtime<'_>, span: Span<'_>, which: i64) -> Result<f64, Problem> {
    let values = || span.cells().iter().map(|cell| f64::from_bits(cell.get()));
    let count = span.cells().len() as f64;
    let deviations = || {
        let mean = sum(values()) / count;
        sum(values().map(|value| (value - mean).powi(2)))
    };
    Ok(match which {
        0 => sum(values()),
        3 => sum(values().map(|value| value * value)),
        _ if count == 0.0 => return Err(failure(Failure::NoValues)),
        1 => values().fold(f64::INFINITY, f64::min),
        2 => values().fold(f64::NEG_INFINITY, f64::max),
        4 => sum(values()) / count,
        5 => deviations() / (count - 1.0).max(1.0),
        _ => deviations() / count,
    })
}

pub fn int_statistic(_: &Runtime<'_>, span: Span<'_>, which: i64) -> Result<i64, Problem> {
    let values = span.cells().iter().map(|cell| cell.get().cast_signed());
    let result = match which {
        0 => Some(values.fold(0, i64::wrapping_add)),
        1 => values.min(),
        _ => values.max(),
    };
    result.ok_or_else(|| failure(Failure::NoValues))
}

pub fn int_mean(runtime: &Runtime<'_>, span: Span<'_>) -> Result<f64, Problem> {
    match span.cells().len() {
        0 => Err(failure(Failure::NoValues)),
        count => Ok(int_statistic(runtime, span, 0)? as f64 / count as f64),
    }
}

pub fn count_bits(_: &Runtime<'_>, value: i64, which: i64) -> Result<i64, Problem> {
    let bits = value.cast_unsigned();
    Ok(match which {
        0 => bits.count_ones().into(),
        _ if bits == 0 => 255,
        1 => bits.trailing_zeros().into(),
        _ => bits.ilog2().into(),
    })
}
