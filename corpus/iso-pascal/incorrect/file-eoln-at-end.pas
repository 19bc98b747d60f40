program p(input, output); var f: file of integer; t: text; i: integer; c: char;
begin if
  eoln then
end.
