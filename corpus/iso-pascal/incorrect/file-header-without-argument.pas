program p(data); var data: text;
begin
  reset(data)
end.
