{ Temporary files, their buffer variables, and the line end that every text has at its end. }
program buffers(input, output);
type shape = record case boolean of true: (radius: real); false: (width, height: integer) end;
var numbers: file of integer; shapes: file of shape; s: shape; t: text; i: integer; r: real; c: char;

function depth(n: integer): integer;
var own: file of integer; below: integer;
begin
  rewrite(own); write(own, n);
  if n > 0 then below := depth(n - 1);
  reset(own); depth := own^
end;

begin
  rewrite(numbers); writeln(eof(numbers));
  for i := 1 to 3 do begin numbers^ := i * i; put(numbers) end;
  reset(numbers); numbers^ := 7;
  while not eof(numbers) do begin read(numbers, i); write(i:2) end;
  writeln(depth(3):2);

  rewrite(shapes); s.radius := 0.5; write(shapes, s); s.width := 2; s.height := 3; write(shapes, s);
  reset(shapes); write(shapes^.radius:3:1); get(shapes); writeln(shapes^.width:2, shapes^.height:2);

  rewrite(t); write(t, 'a'); page(t); t^ := 'b'; put(t);
  reset(t);
  while not eof(t) do begin if eoln(t) then write('$'); write(ord(t^):3); get(t) end;
  writeln;

  read(i, c, r); writeln(i:1, c, r:5:1, input^);
  readln; read(c); writeln(c, eoln, eof); readln; writeln(eof)
end.
