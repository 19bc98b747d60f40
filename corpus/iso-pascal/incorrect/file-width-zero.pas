program p(input, output); var f: file of integer; t: text; i: integer; c: char;
begin i := 0;
  write(1:i)
end.
