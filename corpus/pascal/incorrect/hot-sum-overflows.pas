program HotSumOverflows;
var
  a: array[1..1000] of longint;
  pass, i: longint;
begin
  for pass := 1 to 400 do
  begin
    if pass mod 100 = 0 then writeln(a[1000]);
    for i := 1 to 1000 do
      a[i] := pass * 7000000 + i * 30000
  end
end.
