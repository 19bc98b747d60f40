{$mode objfpc}{$H+}
{ Dynamic arrays are shared until `setlength`, `insert` or `delete` gives one its own elements. }
type
  Words = array of string;

procedure show(const items: Words);
var
  item: string;
begin
  write(length(items), ':');
  for item in items do
    write(' ', item);
  writeln;
end;

var
  a, b: Words;
  grid, alias: array of array of integer;
  bytes: array of byte;
  i: integer;
begin
  setlength(a, 4);
  for i := 0 to 3 do
    a[i] := stringofchar(chr(97 + i), i + 1);
  b := a;
  b[0] := 'shared';
  setlength(b, 5);
  b[1] := 'own';
  show(a);
  show(b);
  show(copy(a, -1, 3));
  show(copy(a, 9, 3));
  b := a;
  delete(a, 1, 2);
  delete(a, -1, 2);
  insert('last', a, 99);
  insert(b, a, 1);
  show(a);
  show(b);

  setlength(grid, 2, 3);
  grid[1, 2] := 7;
  alias := grid;
  setlength(grid, 3, 4);
  grid[1, 2] := 8;
  writeln(alias[1, 2], ' ', length(alias[1]), ' ', grid[1, 2], ' ', grid[2, 3]);

  setlength(bytes, 9);
  bytes[8] := 1;
  setlength(bytes, 3);
  setlength(bytes, 9);
  writeln(bytes[8]);
end.
