type
  colour = (red, green, blue);
  digits = set of 0..9;
  bytes = set of byte;
const
  vowels = ['a', 'e', 'i', 'o', 'u'];
  spread: bytes = [0, 63, 64, 127, 128, 255];
var
  d, e: digits; b, other: bytes; colours: set of colour; letters: set of char; rows: array[1..2] of digits;
  i: longint; low_end, three: byte; c: char; k: colour;

procedure show(members: bytes);
var member: byte;
begin
  for member in members do write(member, ' ');
  writeln('.')
end;

function evens(last: longint): bytes;
var i: longint; found: bytes;
begin
  found := [];
  for i := 0 to last do if not odd(i) then include(found, i);
  evens := found
end;

begin
  three := 3; low_end := 7;
  d := [1, three] + [low_end..9]; e := [three..low_end];
  show(d); show(d + e); show(d * e); show(d - e); show(d >< e); show([low_end..three]);
  writeln(d = e, ' ', d <> e, ' ', d * e <= d, ' ', d <= e, ' ', d >= [1, 9], ' ', e >= d);
  b := spread + [100..102, three] - [255]; show(b);
  other := b; b := b * evens(200); show(b);
  writeln(b = other, ' ', b <= other, ' ', b >= other, ' ', other >= b, ' ', b <> []);
  b := other - b; show(b); b := b + d; show(b);
  d := evens(9); show(d); exclude(d, 4); include(d, 5); show(d);
  rows[2] := []; i := 2; include(rows[i], 8); rows[i] := rows[i] + [i]; show(rows[2]);
  for i := -2 to 300 do if (i in spread) or (i in d) then write(i, ' ');
  writeln;
  for i := -70 to 300 do if i in [3, 70, 71, 140, 200..203, 255] then write(i, ' ');
  writeln;
  for c := #0 to #255 do if c in ['0'..'9', 'A'..'F', '_', 'x'] + vowels then write(c);
  writeln;
  letters := ['a'..'z'] - vowels; exclude(letters, 'z');
  for c in letters do write(c);
  colours := [red..blue] - [green];
  for k in colours do write(' ', k);
  writeln(' ', 5 in [low_end - 2, three + 1], ' ', low_end + 1 in d, ' ', green in colours)
end.
