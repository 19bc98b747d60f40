program p; var i: integer;
function twice(n: integer): integer; begin twice := 2 * n end;
begin end.
