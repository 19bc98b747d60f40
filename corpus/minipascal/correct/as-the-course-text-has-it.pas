program p;
type ref = ^integer;
var p: ref; n: integer;
procedure nothing; var begin end;
begin
  n := 2
  new(p)
  ^p := n + 1
  if (^p > n) then begin write(n); end else begin nothing(); end
  dispose(p)
end
