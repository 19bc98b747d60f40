program p;
{ A `var` parameter names a global, a parent's variable, an element and a heap cell that the loop also uses. }
var g: integer; v: array[-2..2] of integer; q: ^integer;
procedure parent;
var mine: integer;
  procedure mix(var n: integer);
  var i: integer;
  begin
    while i < 4000 do begin
      n := n + 1;
      g := (g + n) mod 1009; mine := (mine + n) mod 1013; v[i mod 5 - 2] := (v[0] + n) mod 1019; q^ := (q^ + n) mod 1021;
      i := i + 1
    end;
    write(g + mine + v[-2] + v[0] + q^)
  end;
begin mix(g); mix(mine); mix(v[0]); mix(^q) end;
begin new(q); parent end.
