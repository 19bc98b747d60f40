program allowed(output);
label 1, 2;
type
  kinds = (one, two, three);
  inner = record case boolean of true: (i: integer); false: (c: char) end;
  outer = record case kind: kinds of one, two: (part: inner); three: () end;
  nothing = record end;
var r, copy: outer; p: ^outer; f: file of outer; g, h: text; i: integer; empty, other: nothing;

{ The parameter is the whole of the inner record, so its own variant may change. }
procedure switch(var it: inner);
begin it.i := 1; it.c := 'x' end;

procedure drop(value: outer);
begin dispose(p); write(value.part.c) end;

begin
  r.kind := one; switch(r.part);
  { Both values of the tag select one variant. }
  r.kind := two; copy := r; write(copy.part.c);
  new(p); p^ := r; drop(p^);
  new(p, three); p^.kind := three;
  with p^ do goto 1;
1: dispose(p, three);
  rewrite(f); f^ := r; put(f); reset(f); write(f^.part.c); read(f, copy); write(copy.part.c);
  g^ := 'g'; h^ := 'h'; h^ := g^;
  for i := 1 to 9 do if i = 4 then goto 2;
2: other := empty;
  writeln(i:1)
end.
