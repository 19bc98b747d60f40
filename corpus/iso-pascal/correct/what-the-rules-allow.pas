{ Programs that come close to a rule and keep it. }
program p(output);
label 1, 2;
type t = char;
  cell = packed record pair: array[1..2] of integer end;
var i: integer; c: cell; small: 1..3; name: packed array[1..3] of char;

{ A heading is no part of its block, and a result's type none of the parameter list. }
function code(x: t): integer; type t = integer; var y: t; begin y := ord(x); code := y end;
function first(t: integer): t; begin first := chr(t) end;

{ A pointer may name a type that follows it, even if an outer one has that name. }
procedure point;
type link = ^t; t = integer;
var p: link;
begin new(p); p^ := 7; writeln(p^:1); dispose(p) end;

{ An assignment in an inner procedure counts, and a required name may be declared anew. }
function outer: integer;
var abs: integer;
  procedure inner; begin outer := abs end;
begin abs := 3; inner end;

procedure clear(var n: integer); begin n := 0 end;
procedure leave; begin goto 2 end;

begin
  writeln(code('A'):1, first(66), outer:1);
  point;
  { The array is a component of a packed record, but is not packed itself. }
  clear(c.pair[1]);
  i := 1000;
  writeln(i in [-5..5, 1000], -3 in [-i..0], i in []);
  { Errors that never happen. }
  if i < 0 then begin small := 9; i := 1 div 0 end;
  for small := 7 to 5 do writeln('never');
  name := 'abc';
  writeln(name < 'abd', name:2);
  i := 0;
  1: begin i := i + 1; if i < 3 then goto 1 end;
  leave;
  i := 0;
  2: writeln(i:1)
end.
