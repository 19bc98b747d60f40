program stale(output);
var p, q: ^integer;
begin new(p); q := p; dispose(p); if q = nil then writeln end.
