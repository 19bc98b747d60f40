function sign(n: integer): string;
begin if n < 0 then sign := '-' end;
begin write(sign(-1)); write(sign(1)) end.
