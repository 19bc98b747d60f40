var total, i: integer;
begin
  total := 0;
  for i := 1 to 300 do total := total + i
end.
