var k: int64;
begin
  k := 3037000500;
  writeln(k * k)
end.
