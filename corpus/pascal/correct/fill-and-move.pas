{ `fillchar` and `move` see the bytes that Free Pascal holds. }
program bytes;
type
  item = record flag: boolean; count: smallint; name: string[5]; price: double; days: set of 0..20 end;
var
  words: array[1..5] of smallint; grid: array[1..2, 1..3] of longint; octets: array[0..39] of byte;
  items: array[1..3] of item; wide: int64; r: single; s: string; list: array of longint; i, j: longint;
procedure show; var i: longint; begin for i := 1 to 5 do write(words[i], ' '); writeln end;
begin
  fillchar(words, sizeof(words), 1); show;
  fillchar(words[2], 5, 255); show;
  fillword(words[4], 2, 40000); show;
  for i := 1 to 5 do words[i] := i;
  move(words[1], words[2], 4 * sizeof(smallint)); show;
  move(words[3], words[1], 3); show;

  fillchar(grid, sizeof(grid), $3f); filldword(grid[1, 3], 2, 7);
  for i := 1 to 2 do for j := 1 to 3 do write(grid[i, j], ' ');
  writeln;

  fillchar(items, sizeof(items), 0);
  with items[1] do begin flag := true; count := -2; name := 'pear'; price := 1.5; days := [0, 9, 20] end;
  move(items[1], octets, sizeof(item));
  for i := 0 to sizeof(item) - 1 do write(octets[i], ' ');
  writeln;
  move(octets, items[3], sizeof(item));
  with items[3] do writeln(flag, ' ', count, ' ', name, ' ', price:0:1, ' ', 9 in days, ' ', 10 in days);

  r := 1; move(r, i, 4); wide := -1; move(i, wide, 4); writeln(i, ' ', wide);
  s := 'abcdef'; move(s[1], s[3], 3); fillchar(s[6], 1, 'x'); writeln(s);
  setlength(list, 3); fillchar(list[1], 8, 2); writeln(list[0], ' ', list[1], ' ', list[2])
end.
