{ Members and selectors on both sides of every limit of a set and of a `case`. }
program HotSetsAndCase;
var
  small: set of 3..40;
  large, other: set of byte;
  pass, i: longint;
  sum: int64;

function Kind(n: longint): integer;
begin
  case n of
    -20..-11: Kind := 1;
    -1, 1: Kind := 2;
    0: Kind := 3;
    5..63: Kind := 4;
    64, 66..70: Kind := 5;
    255: Kind := 6;
    256..1000: Kind := 7
  else
    Kind := 0
  end
end;

begin
  sum := 0; small := []; large := [];
  for pass := 1 to 300 do
  begin
    include(small, 3 + pass * 7 mod 38); exclude(small, 3 + pass * 5 mod 38);
    include(large, pass * 63 mod 256); exclude(large, pass * 29 mod 256);
    other := large * [60..200] + [pass mod 256] - [128];
    sum := sum + ord(other <= large) + 2 * ord(other = large * other);
    for i := -30 to 330 do sum := sum + Kind(i) * pass;
    for i := 0 to 255 do sum := sum + 3 * ord(i in small) + 5 * ord(i in large) + 7 * ord(i in other)
  end;
  writeln(sum)
end.
