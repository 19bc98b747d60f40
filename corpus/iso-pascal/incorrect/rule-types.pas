program p;
type a = 1.0..2.0;
  b = array[real] of char;
  c = file of record log: text end;
  d = 1..'z';
  e = 5..1;
  f = set of integer;
begin end.
