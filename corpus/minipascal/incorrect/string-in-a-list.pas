program p; var x: integer;
begin write("x"); write('x is ', x) end.
