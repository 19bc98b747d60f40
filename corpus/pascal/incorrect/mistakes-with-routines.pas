program p;
const limit = 10;
var n: integer; big: longint; table: array[1..3] of integer;
procedure swap(var a, b: integer); begin end;
procedure look(const n: integer); begin n := 1; exit(1) end;
procedure later(a: integer); forward;
procedure later(b: integer); begin end;
begin
  swap(n);
  swap(n, 5);
  swap(n, big);
  n := look(1);
  limit := 5;
  readln('Age? ', n);
  writeln(table)
end.
