program p;
type int = integer; ref = ^int; table = array[-1..1] of ref;
var t: table; pp: ^ref;
begin { prefix and suffix }
  new(t[-1]); ^t[-1] := 6; (* same cell *) write(t[-1]^);
  t[0] := nil;
  new(pp); pp^ := t[-1]; write(pp^^ + 1); write(t[0] = nil);
  dispose(t[-1])
end.
