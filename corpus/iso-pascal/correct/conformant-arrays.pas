program conformant(output);
type
  small = array[1..2, 3..5] of integer;
  letters = array[0..1] of packed array[1..11] of char;
var
  m, copy: small; words: letters; cube: array[-1..0, 1..2, 'a'..'b'] of boolean;
  i, j: integer; c: char;

function total(var row: array[low..high: integer] of integer): integer;
var i, sum: integer;
begin
  sum := 0;
  for i := low to high do sum := sum + row[i];
  total := sum
end;

procedure totals(var a: array[r1..r2: integer; c1..c2: integer] of integer);
var i: integer;
begin
  write(r1:2, r2:2, c1:2, c2:2);
  for i := r1 to r2 do write(total(a[i]):4, a[i, c2]:3);
  a[r1] := a[r2];
  writeln
end;

procedure assign(var a, b: array[r1..r2: integer; c1..c2: integer] of integer);
begin a := b end;

procedure advance(var c: char);
begin c := succ(c) end;

procedure spell(text: packed array[first..last: integer] of char);
var i: integer;
begin
  text[first] := '.';
  for i := last downto first do write(text[i]);
  writeln
end;

procedure lines(var a: array[r1..r2: integer] of packed array[c1..c2: integer] of char);
var i, j: integer;
begin
  a[r2][c2] := '!';
  for i := r1 to r2 do for j := c1 to c2 do write(a[i, j]);
  writeln
end;

procedure negate(var b: boolean);
begin b := not b end;

procedure corner(var a: array[x1..x2: integer; y1..y2: integer; z1..z2: char] of boolean);
begin negate(a[x2, y2, z2]); a[x1, y2, z1] := true end;

begin
  for i := 1 to 2 do for j := 3 to 5 do m[i, j] := 10 * i + j;
  totals(m); assign(copy, m); totals(copy);
  words[0] := 'conformance'; words[1] := 'level one  '; spell(words[0]); lines(words); spell('abc');
  for i := -1 to 0 do for j := 1 to 2 do for c := 'a' to 'b' do cube[i, j, c] := false;
  corner(cube);
  for i := -1 to 0 do for j := 1 to 2 do for c := 'a' to 'b' do write(ord(cube[i, j, c]):1);
  c := 'y'; advance(c); writeln(c:2)
end.
