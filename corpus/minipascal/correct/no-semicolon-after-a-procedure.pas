program p;
var n: integer;
procedure outer;
  procedure inner;
  begin n := n + 1 end
begin inner; inner end
procedure last;
begin outer; write(n) end
begin n := 0; last; last end.
