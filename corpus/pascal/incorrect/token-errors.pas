var año: integer;
begin
  año := 1;
  writeln("hello");
  writeln('open);
end.
