program factorial;
var n: integer;

function fact(k: integer): integer;
begin
  if k <= 1 then fact := 1
  else fact := k * fact(k - 1)
end;

begin
  readln(n);
  writeln(n, '! = ', fact(n))
end.
