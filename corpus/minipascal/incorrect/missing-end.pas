program p;
begin
  while false do begin write(1);
end.
