uses math;
const
  values: array[1..4] of double = (2, 4, 4.5, -1);
var
  x: double;
  quotient, remainder: longint;
begin
  x := 0.5;
  writeln(sin(x): 13: 10, cos(x): 13: 10, arctan(x): 13: 10, exp(x): 13: 10, ln(x): 14: 10);
  writeln(tan(x): 13: 10, arcsin(x): 13: 10, arctan2(x, -x): 13: 10, sinh(x): 13: 10, cot(x): 13: 10);
  writeln(power(2, 62): 0: 0, ' ', power(x, x): 0: 10, ' ', intpower(-3, 3): 0: 0, ' ', hypot(3, 4): 0: 1);
  writeln(trunc(log10(1000)), ' ', trunc(log2(1024)), ' ', logn(3, 81): 0: 6, ' ', radtodeg(pi): 0: 6);
  writeln(floor(-x), ' ', ceil(-x), ' ', floor(2.0), ' ', ceil64(1e10 + x), ' ', int(-3 * x): 0: 1, ' ', frac(-3 * x): 0: 1);
  writeln(roundto(2.5, 0): 0: 1, ' ', simpleroundto(-2.5, 0): 0: 1, ' ', roundto(1251, 2): 0: 1, ' ', sign(-x));
  writeln(sum(values): 0: 2, ' ', mean(values): 0: 3, ' ', stddev(values): 0: 6, ' ', minvalue(values): 0: 1);
  writeln(inrange(3, 1, 3), ' ', ensurerange(9, 1, 3), ' ', ifthen(x > 0, 1, 2), ' ', samevalue(x, 0.625, 0.25));
  quotient := 17;
  remainder := 5;
  divmod(quotient, remainder, quotient, remainder);
  writeln(quotient, ' ', remainder, ' ', infinity > x, ' ', isinfinite(x), ' ', isnan(nan));
end.
