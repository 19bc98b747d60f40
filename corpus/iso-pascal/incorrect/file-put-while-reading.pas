program p(input, output); var f: file of integer; t: text; i: integer; c: char;
begin rewrite(f); reset(f); f^ := 1;
  put(f)
end.
