{ Large local arrays start as zero in every call, however little of them the call before has used. }
program HotLocalArrays;
type
  Row = array[0..2999] of longint;
var
  sum: int64;
  i: longint;

function Total(var row: Row): longint;
var
  i, sum: longint;
begin
  sum := 0;
  for i := low(row) to high(row) do sum := sum + row[i];
  Total := sum
end;

procedure Use(n: longint);
var
  row: Row;
  bytes: array[0..4999] of byte;
  at: longint;
begin
  at := n * 37 mod 2990;
  sum := sum + row[at] + bytes[at];
  row[at] := 1; row[at + 9] := 2; bytes[at + 1] := 4;
  sum := sum + row[at + 9] + row[at + 1] + bytes[at + 1] + bytes[at + 2];
  if n mod 3 = 0 then sum := sum + row[(at + 1500) mod 3000] + bytes[4999];
  if n mod 4999 = 0 then
  begin
    writeln(Total(row), ' ', bytes[at + 1] + bytes[at + 2000]);
    fillchar(bytes, sizeof(bytes), 7);
    for at := low(row) to high(row) do row[at] := 100
  end
end;

begin
  sum := 0;
  for i := 1 to 30000 do Use(i);
  writeln(sum)
end.
