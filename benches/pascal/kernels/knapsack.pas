{ Global arrays of two dimensions, as in a contest: a knapsack, and then all shortest paths. }
program Knapsack;
const
  Items = 200; Capacity = 5000; Towns = 250;
var
  best: array[0..Items, 0..Capacity] of longint;
  road: array[1..Towns, 1..Towns] of longint;
  weight, worth: array[1..Items] of longint;
  pass, i, j, k: longint;
  seed: int64;

function Next(bound: longint): longint;
begin
  seed := seed * 48271 mod 2147483647;
  Next := 1 + seed mod bound
end;

function Max(a, b: longint): longint;
begin
  if a > b then Max := a else Max := b
end;

begin
  seed := 1;
  for pass := 1 to 50 do
  begin
    for i := 1 to Items do
    begin
      weight[i] := Next(100); worth[i] := Next(1000)
    end;
    for i := 1 to Items do
      for j := 0 to Capacity do
        if j >= weight[i] then best[i, j] := Max(best[i - 1, j], best[i - 1, j - weight[i]] + worth[i])
        else best[i, j] := best[i - 1, j];
    writeln(best[Items, Capacity])
  end;
  for pass := 1 to 6 do
  begin
    for i := 1 to Towns do
      for j := 1 to Towns do road[i, j] := Next(10000);
    for k := 1 to Towns do
      for i := 1 to Towns do
        for j := 1 to Towns do
          if road[i, k] + road[k, j] < road[i, j] then road[i, j] := road[i, k] + road[k, j];
    writeln(road[1, Towns])
  end
end.
