{$goto on}
label again, done;
type day = (mon, tue, wed, thu);
var
  i, j, n: integer; b: byte; k, first: int64; c: char; d: day; flag: boolean; grid: array[1..2, 1..3] of byte;

procedure skip_ahead;
begin i := i + 2 end;

function first_square_above(limit: integer): integer;
var i: integer;
begin
  for i := 1 to limit do
    if i * i > limit then exit(i);
  first_square_above := -1
end;

begin
  for i := 1 to 3 do; write(i, ' ');
  for i := 9 to 3 do; write(i, ' ');
  for i := 3 downto 1 do; writeln(i);
  n := 3; for i := 1 to n do begin n := 10; write(i) end;
  i := 2; for i := i + 1 to i + 3 do write(i);
  for i := 1 to 10 do begin write(' ', i); skip_ahead end;
  writeln;
  for b := 253 to 255 do write(b, ' ');
  for b := 2 downto 0 do write(b, ' ');
  for c := 'c' downto 'a' do write(c);
  for d := tue to high(day) do write(' ', d);
  for flag := false to true do write(' ', flag);
  writeln;
  first := low(int64); for k := first to first + 1 do write(k, ' ');
  first := high(int64); for k := first downto first - 1 do write(k, ' ');
  for k := first - 1 to first do write(k, ' ');
  writeln;
  for i := 1 to 4 do begin
    if i = 2 then continue;
    j := 0;
    repeat
      inc(j);
      if j = 2 then continue;
      if j > i then break;
      write(i, j, ' ')
    until j >= 3;
    while true do if i > 0 then break
  end;
  writeln(first_square_above(50), ' ', first_square_above(0));
  n := 0;
again:
  inc(n);
  for i := 1 to 5 do
    if (n = 3) and (i = 4) or (n > 5) then goto done;
  goto again;
done:
  writeln(n, i);
  for i := -3 to 12 do
    case i * 2 of
      -6..-3, 24: write('a');
      0: ;
      2, 4, 6: case i of 1: write('b') else write('c') end;
      10..18: write('d')
    otherwise write('-'); write('-')
    end;
  writeln;
  for i := 1 to 2 do for j := 1 to 3 do grid[i, j] := 10 * i + j;
  for b in grid[2] do write(b, ' ');
  flag := (n > 1) and not (i = 0) or (j div (n - 3) = 1);
  writeln(flag, ' ', ord(flag xor (n = 3)))
end.
