program p(input, output); var f: file of integer; t: text; i: integer; c: char;
begin
  reset(f)
end.
