program SearchTree;
{ Inserts numbers below 256 until a 0, then writes them in order, once each, and frees the tree. }
type tree = ^node; node = array[0..1] of tree;
var root: tree; n: integer;

{ A digital tree: the path to a leaf spells an 8-bit key, high bit first. }
procedure insert(var t: tree; key, weight: integer);
begin
  if t = nil then begin new(t); t^[0] := nil; t^[1] := nil end;
  if weight > 0 then insert(t^[key div weight mod 2], key, weight div 2)
end;

procedure drain(t: tree; key, weight: integer);
begin
  if t <> nil then begin
    if weight = 0 then write(key);
    drain(t^[0], key, weight div 2);
    drain(t^[1], key + weight, weight div 2);
    dispose(t)
  end
end;

begin
  root := nil;
  read(n);
  while n <> 0 do begin insert(root, n, 128); read(n) end;
  drain(root, 0, 128)
end.
