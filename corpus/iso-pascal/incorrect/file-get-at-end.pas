program p(input, output); var f: file of integer; t: text; i: integer; c: char;
begin rewrite(f); write(f, 1); reset(f); get(f);
  get(f)
end.
