//! The expected texts and values are Free Pascal 3.2.2's, but for those of the standard's notation.

use super::*;

fn written(value: f64, width: i64, decimals: i64, precision: Precision, notation: Notation) -> String {
    let mut text = Vec::new();
    format_real(&mut text, value, width, decimals, precision, notation);
    String::from_utf8(text).unwrap()
}

#[test]
fn reals_are_written_as_free_pascal_writes_them() {
    use Precision::*;
    let single = |value: f32| f64::from(value);
    for (value, width, decimals, precision, expected) in [
        (0.0, NO_WIDTH, -1, Double, " 0.0000000000000000E+000"),
        (-0.0, 0, 1, Double, "-0.0"),
        (0.1, NO_WIDTH, -1, Double, " 1.0000000000000001E-001"),
        (single(0.1), NO_WIDTH, -1, Single, " 1.000000015E-01"),
        (0.1, NO_WIDTH, -1, Widened, " 1.00000000000000005551E-0001"),
        (0.1, NO_WIDTH, -1, Extended, " 1.00000000000000000001E-0001"),
        (std::f64::consts::PI, NO_WIDTH, -1, Extended, " 3.14159265358979323851E+0000"),
        (1e300, NO_WIDTH, -1, Double, " 1.0000000000000001E+300"),
        (5e-324, NO_WIDTH, -1, Double, " 4.9406564584124654E-324"),
        (123.456, 0, -1, Double, " 1.2E+002"),
        (9.995, 10, -1, Double, " 1.00E+001"),
        (0.5, 0, 0, Double, "1"),
        (99.5, 0, 0, Double, "100"),
        (0.05, 0, 0, Double, "0"),
        (-0.001, 0, 2, Double, "-0.00"),
        (0.1, 0, 20, Double, "0.10000000000000001000"),
        (1e22, 0, 1, Double, "10000000000000000000000.0"),
        (1e250, 20, 5, Double, " 1.000000000000E+250"),
        (f64::NEG_INFINITY, 0, 2, Double, "-Inf"),
        // Just under a half.
        (2.675, 0, 2, Double, "2.68"),
        (2.675, 0, 2, Widened, "2.67"),
        (single(2.675), 0, 2, Single, "2.67"),
        (789.6499999999993, 0, 1, Double, "789.7"),
        (454_997_000.0, 0, -1, Double, " 4.5E+008"),
        // Exactly half of the last digit.
        (16024.526489257812, NO_WIDTH, -1, Double, " 1.6024526489257812E+004"),
        (0.012815475463867188, NO_WIDTH, -1, Double, " 1.2815475463867187E-002"),
    ] {
        assert_eq!(written(value, width, decimals, precision, Notation::FreePascal), expected, "{value:?}");
    }
}

#[test]
fn the_standard_fills_the_width_with_digits_and_gives_zero_no_sign() {
    let standard =
        |value, width, decimals| written(value, width, decimals, Precision::Double, Notation::Standard);
    assert_eq!(standard(1.5, 30, -1), " 1.5000000000000000000000e+000");
    assert_eq!(standard(-1.25, 1, -1), "-1.3e+000");
    assert_eq!(standard(-0.001, 1, 2), "0.00");
    assert_eq!(standard(1e300, 1, 1).len(), 303);
}

#[test]
fn integers_are_parsed_as_val_does() {
    for (text, size, expected) in [
        ("", -4, Err(1)),
        (" \t12", -4, Ok(12)),
        ("12 ", -4, Err(3)),
        ("-", -4, Err(2)),
        ("-1", 4, Err(2)),
        ("-9223372036854775808", -8, Ok(i64::MIN)),
        ("9223372036854775808", -8, Err(19)),
        ("18446744073709551615", 8, Ok(-1)),
        ("18446744073709551616", 8, Err(20)),
        ("$FFFF", -2, Ok(-1)),
        ("$FFFF", -4, Ok(65535)),
        ("-$ff", -2, Ok(-255)),
        ("0x1f", 1, Ok(31)),
        ("%2", 1, Err(2)),
        ("&17", 1, Ok(15)),
    ] {
        assert_eq!(parse_integer(text.as_bytes(), size), expected, "{text}");
    }
}

#[test]
fn reals_are_parsed_as_val_does() {
    for (text, expected) in [
        ("  ", Err(3)),
        ("\t1", Err(1)),
        (" -.5", Ok(-0.5)),
        ("5.", Ok(5.0)),
        (".", Ok(0.0)),
        ("1e", Err(3)),
        ("1e+", Ok(1.0)),
        ("1E-2x", Err(5)),
        ("1,5", Err(2)),
        ("1..2", Err(3)),
        ("0.1", Ok(0.1)),
        ("1e-400", Ok(0.0)),
        ("99999999999999999999999", Ok(1e23)),
        ("-Inf", Ok(f64::NEG_INFINITY)),
    ] {
        assert_eq!(parse_real(text.as_bytes()), expected, "{text}");
    }
}
