{ An open array, var parameters and recursion. }
program Quicksort;
const
  Size = 500000;
var
  numbers: array[0..Size - 1] of longint;
  seed, sum: int64;
  pass, i: longint;

function Next: longint;
begin
  seed := seed * 48271 mod 2147483647;
  Next := seed
end;

procedure Swap(var x, y: longint);
var
  kept: longint;
begin
  kept := x; x := y; y := kept
end;

procedure Sort(var a: array of longint; left, right: longint);
var
  i, j, pivot: longint;
begin
  i := left; j := right; pivot := a[(left + right) div 2];
  repeat
    while a[i] < pivot do inc(i);
    while a[j] > pivot do dec(j);
    if i <= j then
    begin
      Swap(a[i], a[j]); inc(i); dec(j)
    end
  until i > j;
  if left < j then Sort(a, left, j);
  if i < right then Sort(a, i, right)
end;

begin
  seed := 1; sum := 0;
  for pass := 1 to 5 do
  begin
    for i := 0 to Size - 1 do numbers[i] := Next;
    Sort(numbers, 0, Size - 1);
    for i := 0 to Size - 1 do sum := (sum * 31 + numbers[i]) mod 1000000007
  end;
  writeln(sum)
end.
