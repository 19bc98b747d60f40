program p; var a: array[1..4] of longint;
begin
  fillchar(a[2], sizeof(a), 1)
end.
