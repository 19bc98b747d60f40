var q: qword; k: int64;
begin
  q := high(qword);
  k := q
end.
