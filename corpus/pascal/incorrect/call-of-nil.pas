var action: procedure(n: integer);
begin
  action := nil;
  action(1)
end.
