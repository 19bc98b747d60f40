program p;
procedure down(n: integer); begin down(n + 1) end;
begin down(0) end.
