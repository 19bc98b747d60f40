var q, r: qword;
begin
  q := 1; r := 2;
  writeln(q - r)
end.
