var c: char;
begin
  c := 'ñ';
  writeln(ord(c), ' ', length('año'), ' ', c)
end.
