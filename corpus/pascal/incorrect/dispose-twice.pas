var p: ^integer;
begin
  new(p); dispose(p);
  dispose(p)
end.
