{ Long strings and dynamic arrays are freed as soon as nothing refers to them: all this fits in 4 MiB. }
{$mode objfpc}{$H+}
type
  words = array of string;
  entry = record key: string; values: words end;
  link = ^node;
  node = record item: entry; next: link end;
const
  defaults: array[1..2] of entry = ((key: 'one'; values: ('a', 'b')), (key: 'two'; values: nil));

function padded(n: longint): string;
begin str(n, result); result := result + stringofchar('.', 1000) end;

function make(n: longint): entry;
var i: longint;
begin
  result.key := padded(n);
  setlength(result.values, 3);
  for i := 0 to 2 do result.values[i] := padded(n + i);
  if odd(n) then exit;
  result.values := copy(result.values, 1, 2)
end;

function weight(e: entry; extra: array of string): longint;
var local: entry; w: string;
begin
  local := e; e.key := e.key + '!'; extra[0] := extra[0] + '!';
  result := length(e.key) + length(extra[0]);
  for w in local.values do inc(result, length(w))
end;

var
  i, sum: longint; p: link; e: entry; grid: array of array of string; a, b: words; s, t: string;
begin
  sum := 0;
  for i := 1 to 5000 do begin
    new(p); p^.item := make(i); e := p^.item; dispose(p);
    sum := (sum + weight(e, [padded(i), e.key]) + length(make(i).key)) mod 1000000;
    setlength(grid, 2, 2); grid[1, 1] := padded(i); grid := nil
  end;
  writeln(sum);
  a := defaults[1].values; b := a; b[0] := 'shared'; writeln(a[0], ' ', defaults[1].values[0]);
  setlength(b, 2); b[0] := 'own'; writeln(a[0], ' ', length(defaults[2].values), ' ', defaults[2].key);
  insert('new', b, 1); delete(b, 0, 1); b := copy(b); writeln(b[0], b[1], ' ', high(b), ' ', b = nil);
  s := 'abc'; t := s; t[2] := 'X'; writeln(s, t);
  s := s + s; s := t + s + s; s := s + '-' + s[1] + s; writeln(s);
  s := copy(s, 2, 5); insert(s, s, 3); writeln(s)
end.
