program p(input, output); var f: file of integer; t: text; i: integer; c: char;
begin readln;
  readln
end.
