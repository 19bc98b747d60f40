program p; var q, r: ^integer;
begin new(q); dispose(q); new(r); write(q = r); q^ := 1 end.
