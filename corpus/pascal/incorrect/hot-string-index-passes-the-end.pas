program HotStringIndexPassesTheEnd;
{$H+}
var
  s: string;
  pass, i, count: longint;
begin
  s := stringofchar('x', 900);
  count := 0;
  for pass := 1 to 1000 do
  begin
    if pass mod 300 = 0 then writeln(count);
    for i := pass downto 1 do
      if s[i] = 'x' then inc(count)
  end
end.
