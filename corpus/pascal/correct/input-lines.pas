{ Lines end in LF, CR or both, and a string takes what fits of one. }
program lines;
type colour = (red, light_green, blue);
var short: string[4]; long: ansistring; c: char; shade: colour; k: longint;
  letters: array[1..4] of char; terminated: array[0..3] of char;
begin
  for k := 1 to 4 do begin readln(long); write('<', long, '>') end;
  writeln;
  for k := 1 to 3 do begin read(short); write('<', short, '>', eoln, ' ') end;
  for k := 1 to 3 do begin read(c); write(ord(c), ' ') end;
  writeln;
  letters := 'xxxx'; readln(letters); writeln(ord(letters[3]), letters[4]);
  read(terminated); readln(c); writeln(terminated[2], ord(terminated[3]), c);
  read(shade); write(shade:13, '|'); readln(shade); writeln(shade:1);
  write(seekeoln, ' '); write(seekeof, ' '); readln(long); writeln(long);
  writeln(eof, ' ', seekeof, ' ', eof, ' ', eoln);
  readln(long); writeln(length(long))
end.
