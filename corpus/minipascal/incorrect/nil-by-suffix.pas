program p; var q: ^integer;
begin write(q^) end.
