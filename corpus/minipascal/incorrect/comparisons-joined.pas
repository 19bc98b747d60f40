program p; var n: integer;
begin if 0 < n and n < 9 then write(n) end.
