program p; var zero: integer;
begin write(-7 mod 2); write(7 mod zero) end.
