program p; var q, r: ^integer;
begin new(q); r := q; dispose(q); dispose(r) end.
