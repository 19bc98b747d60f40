var n: integer;
begin
  readln(n);
  if n > 0 then
    writeln('positive');
  else
    writeln('not positive')
end.
