program p;
begin x := 1; (* never closed } write(y) end.
