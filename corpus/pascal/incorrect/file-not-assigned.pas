program p; var f: text;
begin
  rewrite(f)
end.
