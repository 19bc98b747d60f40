var i: integer;
begin
  for i := 1 to 9 do begin
    if odd(i) then begin
      writeln(i)
  end;
  writeln('done')
end.
