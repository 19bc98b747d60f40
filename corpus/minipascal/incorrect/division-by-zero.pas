program p; var zero: integer;
begin write(7 div 2); write(7 div zero) end.
