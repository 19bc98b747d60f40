procedure last(const a: array of integer);
begin writeln(a[length(a)]) end;
begin
  last([1, 2, 3])
end.
