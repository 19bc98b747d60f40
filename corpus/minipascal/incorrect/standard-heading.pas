program p(input, output);
begin end.
