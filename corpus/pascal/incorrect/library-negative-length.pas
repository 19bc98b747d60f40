var a: array of integer; n: integer;
begin
  n := -1;
  setlength(a, n)
end.
