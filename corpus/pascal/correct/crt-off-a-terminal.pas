{ Off a terminal nothing is drawn, nothing waits, and keys are the bytes of the input. }
program keys;
uses crt;
var n: integer;
begin
  clrscr; gotoxy(10, 5); clreol; delay(60000);
  textcolor(yellow + blink); textbackground(blue); writeln(textattr);
  lowvideo; writeln(textattr);
  normvideo; writeln(textattr);
  write(readkey); readln(n); writeln(n);
  repeat until keypressed;
  while keypressed do write(ord(readkey), ' ');
  repeat until keypressed;
  writeln(ord(readkey))
end.
