program HotDynamicArrayShrinks;
var
  a: array of longint;
  pass, i: longint;
begin
  for pass := 1 to 400 do
  begin
    setlength(a, 1300 - pass);
    if pass mod 100 = 0 then writeln(a[999]);
    for i := 0 to 999 do
      a[i] := a[i] + i
  end
end.
