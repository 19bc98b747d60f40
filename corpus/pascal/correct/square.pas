var n: integer;

function square(k: integer): longint;
begin
  square := k * k
end;

begin
  n := 7;
  writeln(square(n) + 1)
end.
