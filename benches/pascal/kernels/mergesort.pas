{ A local array that is declared for the largest case: a merge sort, as a course teaches it. }
program MergeSort;
const
  Size = 100000;
type
  Numbers = array[1..Size] of longint;
var
  all: Numbers;
  seed, sum: int64;
  pass, i: longint;

procedure Merge(var a: Numbers; first, middle, last: longint);
var
  merged: Numbers;
  i, j, k: longint;
begin
  i := first; j := middle + 1;
  for k := first to last do
    if (j > last) or (i <= middle) and (a[i] <= a[j]) then
    begin
      merged[k] := a[i]; inc(i)
    end
    else
    begin
      merged[k] := a[j]; inc(j)
    end;
  for k := first to last do a[k] := merged[k]
end;

procedure Sort(var a: Numbers; first, last: longint);
var
  middle: longint;
begin
  if first < last then
  begin
    middle := (first + last) div 2;
    Sort(a, first, middle);
    Sort(a, middle + 1, last);
    Merge(a, first, middle, last)
  end
end;

begin
  seed := 1; sum := 0;
  for pass := 1 to 20 do
  begin
    for i := 1 to Size do
    begin
      seed := seed * 48271 mod 2147483647;
      all[i] := seed
    end;
    Sort(all, 1, Size);
    for i := 1 to Size do sum := (sum * 31 + all[i]) mod 1000000007
  end;
  writeln(sum)
end.
