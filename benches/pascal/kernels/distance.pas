{ Indexes into long strings and dynamic arrays: the edit distance of two texts. }
program Distance;
{$mode objfpc}{$H+}
uses math;
var
  seed: int64;

function MakeText(size: integer): string;
var
  i: integer;
begin
  setlength(Result, size);
  for i := 1 to size do
  begin
    seed := seed * 48271 mod 2147483647;
    Result[i] := chr(ord('a') + seed mod 4)
  end
end;

function EditDistance(const a, b: string): integer;
var
  above, row, spare: array of integer;
  i, j: integer;
begin
  setlength(above, length(b) + 1);
  setlength(row, length(b) + 1);
  for j := 0 to high(above) do above[j] := j;
  for i := 1 to length(a) do
  begin
    row[0] := i;
    for j := 1 to length(b) do
      row[j] := min(min(above[j], row[j - 1]) + 1, above[j - 1] + ord(a[i] <> b[j]));
    spare := above; above := row; row := spare
  end;
  Result := above[length(b)]
end;

var
  pass: integer;
  first, second: string;
begin
  seed := 1;
  for pass := 1 to 12 do
  begin
    first := MakeText(3000);
    second := MakeText(3000);
    writeln(EditDistance(first, second))
  end
end.
