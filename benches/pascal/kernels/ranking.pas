{ Procedure values, and records with short strings: a merge sort by several orders. }
program Ranking;
{$mode objfpc}
const
  Size = 50000;
type
  TStudent = record
    name: string[15];
    year: integer;
    mark: double
  end;
  TOrder = function(const a, b: TStudent): boolean;
var
  students, spare: array[1..Size] of TStudent;
  seed: int64;

function Next(bound: integer): integer;
begin
  seed := seed * 48271 mod 2147483647;
  Result := seed mod bound
end;

function ByName(const a, b: TStudent): boolean;
begin
  Result := a.name <= b.name
end;

function ByYear(const a, b: TStudent): boolean;
begin
  Result := a.year <= b.year
end;

function ByMark(const a, b: TStudent): boolean;
begin
  Result := a.mark >= b.mark
end;

procedure Sort(first, last: integer; precedes: TOrder);
var
  middle, i, j, k: integer;
begin
  if first >= last then exit;
  middle := (first + last) div 2;
  Sort(first, middle, precedes);
  Sort(middle + 1, last, precedes);
  i := first; j := middle + 1;
  for k := first to last do
    if (j > last) or (i <= middle) and precedes(students[i], students[j]) then
    begin
      spare[k] := students[i]; inc(i)
    end
    else
    begin
      spare[k] := students[j]; inc(j)
    end;
  for k := first to last do students[k] := spare[k]
end;

var
  i, j: integer;
begin
  seed := 1;
  for i := 1 to Size do
    with students[i] do
    begin
      name := '';
      for j := 0 to 4 + Next(8) do name := name + chr(ord('a') + Next(26));
      year := 1 + Next(5);
      mark := Next(1001) / 128
    end;
  for i := 1 to 10 do
  begin
    Sort(1, Size, @ByName); Sort(1, Size, @ByMark); Sort(1, Size, @ByYear);
    with students[i * 4000] do writeln(name, ' ', year, ' ', mark:0:7)
  end
end.
