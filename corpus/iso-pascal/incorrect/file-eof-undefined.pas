program p(input, output); var f: file of integer; t: text; i: integer; c: char;
begin if
  eof(f) then
end.
