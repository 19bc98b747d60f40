program HotProductOverflows;
var
  i, step, last: int64;
begin
  step := 40000000000000;
  last := 0;
  for i := 1 to 300000 do
  begin
    if i mod 100000 = 0 then writeln(last);
    last := i * step
  end
end.
