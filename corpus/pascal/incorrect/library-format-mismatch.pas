{$mode objfpc}
uses sysutils;
begin
  writeln(Format('%d %d', [1, 2.5]))
end.
