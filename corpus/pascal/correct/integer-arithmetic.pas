{$mode objfpc}
uses math;
var
  b: byte; tiny: shortint; w: word; small: smallint; i, j: longint; u: longword; k, n: int64; q, r: qword;
  f: single;
begin
  b := 200; tiny := -100; w := 60000; small := -30000; i := 2000000000; u := 4000000000;
  writeln(b + b, ' ', tiny * tiny, ' ', w * w, ' ', small - w, ' ', i + i, ' ', u + u, ' ', u - i - i - i);
  i := -7; j := 2;
  writeln(i div j, ' ', i mod j, ' ', -i div -j, ' ', abs(i), ' ', sqr(i), ' ', odd(i), ' ', i / j:0:1);
  writeln(i and 255, ' ', i or 2, ' ', i xor j, ' ', not i, ' ', not b, ' ', i shl j, ' ', i shr j, ' ', j shl 31);
  k := -7; writeln(k shr 1, ' ', k shl 62, ' ', byte(k), ' ', shortint(b), ' ', word(k), ' ', longword(k));
  q := high(qword); r := 10;
  writeln(q, ' ', q div r, ' ', q mod r, ' ', q - r, ' ', q > r, ' ', q <= r, ' ', r < q, ' ', r >= q, ' ', q / 2:0:0);
  q := qword(1) shl 63; writeln(q + r, ' ', q shr 62, ' ', int64(q));
  writeln(min(i, j), ' ', max(i, j), ' ', max(k, 5000000000), ' ', min(1.5, j):0:1, ' ', 1 + max(min(i, 0), -9));
  writeln(round(2.5), round(3.5), ' ', round(i / j), ' ', trunc(i / j));
  f := 0.1; f := f * f + 16777216; writeln(f:0:2);
  inc(b, 55); dec(tiny, 28); i += 10; i *= -4; writeln(b, ' ', tiny, ' ', i, ' ', succ(i), ' ', pred(b));
  {$R-}{$Q-}
  inc(b); dec(tiny); w := w + w; small := small * 3; k := high(int64); inc(k); n := k - 1; q := 0; dec(q);
  writeln(b, ' ', tiny, ' ', w, ' ', small, ' ', k, ' ', n, ' ', q)
end.
