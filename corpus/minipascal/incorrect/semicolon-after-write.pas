program p; var n: integer;
begin
  if n = 0 then write(1)
  n := 2
end.
