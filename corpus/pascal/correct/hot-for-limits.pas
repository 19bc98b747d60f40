{ `for` loops that end at the limits of their types, and what the counter holds afterwards. }
program HotForLimits;
var
  b: byte; s: shortint; w: word; l: longint; q: int64; u: qword; c: char;
  pass: integer;
  sum: int64;
begin
  sum := 0;
  for pass := 1 to 300 do
  begin
    for b := 0 to 255 do sum := sum + b;
    for b := 255 downto 0 do sum := sum + b;
    for s := -128 to 127 do sum := sum + s;
    for w := 65500 to 65535 do sum := sum + w;
    for l := high(longint) - pass to high(longint) do sum := sum + l mod 7;
    for l := low(longint) + pass downto low(longint) do sum := sum + l mod 7;
    for q := high(int64) - pass to high(int64) do sum := sum + q mod 11;
    for q := low(int64) + pass downto low(int64) do sum := sum + q mod 11;
    for u := high(qword) - 40 to high(qword) do sum := sum + int64(u and 15);
    for c := #0 to #255 do sum := sum + ord(c);
    for l := pass to 150 do inc(sum)
  end;
  writeln(sum, ' ', b, ' ', s, ' ', w, ' ', l, ' ', u, ' ', ord(c))
end.
