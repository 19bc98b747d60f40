program p; var q: ^integer;
begin dispose(q) end.
