program widths;
var r: double; s: single; text: string; w: longint;
begin
  r := -2.5; s := 0.1; text := 'abc';
  for w := -1 to 5 do writeln(12:w, '|', text:w, '|', 'a':w, '|', true:w, '|', r:w:1, '|', r:w);
  writeln(r, s, r:12, s:12, r:30);
  writeln(high(qword):22, low(int64):22, 1:300)
end.
