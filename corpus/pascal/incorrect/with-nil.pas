type node = record value: integer end;
var p: ^node;
begin
  p := nil;
  with p^ do writeln('not reached')
end.
