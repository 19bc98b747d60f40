program p; var r: real;
begin
  readln(r)
end.
