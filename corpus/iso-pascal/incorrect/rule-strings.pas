program p(input, output);
var five: packed array[1..5] of char; loose: array[1..5] of char; fromzero: packed array[0..4] of char;
begin
  five := 'four';
  loose := 'hello';
  fromzero := 'hello';
  if five = 'four' then;
  five := 'he' + 'llo';
  write(loose);
  read(five)
end.
