program none(output);
function half(n: integer): integer;
begin if not odd(n) then half := n div 2 end;
begin writeln(half(3)) end.
