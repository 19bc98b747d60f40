{ The width and precision in which Free Pascal works each expression out. }
var b: byte; w: word; i: integer; l: longint; c: cardinal; q: qword; x: real; s: single;
procedure kind(n: byte); begin write('byte ') end;
procedure kind(n: longint); begin write('longint ') end;
procedure kind(n: cardinal); begin write('cardinal ') end;
procedure kind(n: int64); begin write('int64 ') end;
procedure kind(n: qword); begin write('qword ') end;
procedure kind(n: single); begin write('single ') end;
procedure kind(n: double); begin write('double ') end;
procedure kind(n: extended); begin write('extended ') end;
begin
  b := 200; w := 3; i := -8; l := 100000; c := 5; q := 7; x := 0.1; s := 2;
  kind(i + i); kind(b + w); kind(b - w); kind(q + l); kind(q div l); kind(b and b); kind(c or l); kind(b shl 1); writeln;
  kind(l / l); kind(l * 0.5); kind(l * 0.1); kind(x * 2); kind(sqrt(s)); kind(sqrt(l)); kind(1 / 3); writeln;
  writeln(l * l, ' ', sqr(l), ' ', i shr 1, ' ', 1 shl (l - 99969), ' ', 1 shl 31, ' ', not b, ' ', not 200);
  writeln(byte(i), ' ', shortint(b), ' ', hi(b), ' ', lo(l), ' ', swap(w), ' ', round(2.5), ' ', round(x * 35));
  x := 1 / 3.0; writeln(x, ' ', sizeof(x) * 25 + b - 300); x := 0.1;
  { The constant has more bits than the variable. }
  writeln(x = 0.1, ' ', x > 0.1, ' ', x <= 0.1, ' ', 0.1 < x, ' ', s = 2.0)
end.
