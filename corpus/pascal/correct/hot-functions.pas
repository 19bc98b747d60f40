{ Inlined functions whose rare arms first run late, while operands wait for them. }
program HotFunctions;
{$mode objfpc}
type
  TPair = record
    low, high: integer
  end;
  TStep = function(n: integer): double;
var
  table: array[0..15] of double;
  flags: array[0..15] of boolean;
  steps: array[0..1] of TStep;
  i: integer;
  sum: double;

function Split(n: integer): TPair;
begin
  Result.low := n mod 10;
  if n > 150000 then exit(Split(n div 7));
  Result.high := n div 10
end;

function Half(n: integer): double;
begin
  if n mod 70001 = 70000 then
  begin
    writeln('rare ', n);
    exit(-1)
  end;
  Result := n / 2
end;

function Root(n: integer): double;
var
  i: integer;
begin
  for i := 1 to 9 do
    if i * i >= n mod 100 then exit(i);
  Result := round(sqrt(n))
end;

begin
  steps[0] := @Half; steps[1] := @Root;
  sum := 0;
  for i := 1 to 200000 do
  begin
    table[i and 15] := Split(i).high + Half(Split(i).low + i) * 2;
    flags[i and 15] := (Half(i) > 9) and (Root(i) < 5) or flags[(i + 1) and 15] and odd(i);
    sum := sum + table[(i + 3) and 15] + ord(flags[i and 15]) + steps[ord(i > 120000)](i)
  end;
  writeln(sum:0:1)
end.
