program p; var w: word;
begin
  readln(w)
end.
