{ Dynamic arrays that are resized, replaced or shared while a loop indexes them. }
program HotDynamicArrays;
{$mode objfpc}
type
  TRow = array of integer;
var
  a, b: TRow;
  rows: array of TRow;
  pass, i, j: integer;
  sum: int64;

procedure Grow(var row: TRow);
begin
  setlength(row, length(row) + 1)
end;

procedure Shift(var target: TRow; const source: array of integer);
var
  i: integer;
begin
  for i := 1 to high(source) do target[i] := (source[i - 1] + i) mod 1000
end;

begin
  sum := 0;
  setlength(rows, 6, 40);
  for pass := 1 to 400 do
  begin
    a := nil;
    setlength(a, 10);
    for i := 0 to 99 do
    begin
      if i > high(a) then Grow(a);
      a[i] := i + pass;
      sum := sum + length(a)
    end;
    b := a;
    for i := 0 to 98 do b[i + 1] := (a[i] + b[i + 1]) mod 997;
    Shift(a, b);
    for i := 0 to 5 do
      for j := 0 to 39 do
      begin
        rows[i, j] := (rows[i, j] + rows[5 - i, 39 - j] + a[j]) mod 1009;
        if (j = 30) and (i = pass mod 50) then rows[i] := copy(a, 0, 50)
      end;
    sum := sum + a[99] + rows[2, 35]
  end;
  writeln(sum)
end.
