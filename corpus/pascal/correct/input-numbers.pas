{ Numbers are whole words. At the end of the input an integer is 0. }
program numbers;
var i: int64; u: qword; r: double; c: char; k: longint;
begin
  for k := 1 to 9 do begin read(i); write(i, ' ') end;
  writeln;
  read(u); writeln(u);
  for k := 1 to 6 do begin read(r); write(r:0:3, ' ') end;
  writeln;
  {$I-}
  for k := 1 to 4 do begin i := 7; read(i); write(ioresult, ':', i, ' ') end;
  read(u); write(ioresult, ' ');
  read(r); writeln(ioresult);
  {$I+}
  read(i, c); writeln(i, ' ', ord(c), ' ', eof);
  read(r); read(i); read(c); writeln(r:0:1, ' ', i, ' ', ord(c), ' ', eof)
end.
