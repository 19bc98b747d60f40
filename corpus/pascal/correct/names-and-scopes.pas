{$mode objfpc}{$H+}
program names;
uses math;
type
  colour = (red, green = 5, blue);
  point = record x, y: integer end;
  grid = array of array of integer;
  measure = function(n: integer): integer;
const
  corners: array[boolean] of point = ((x: 1; y: 2), (x: 3));
  vowels = ['a', 'e'] + ['i'];
  root = sqrt(16) + exp(0);
var points: array[1..2] of point; i: integer; g: grid; f: measure; word: string; c: char;

function origin: point; begin origin.x := 10; with origin do y := 20 end;
function twice(n: integer): integer; begin twice := n; twice := twice + Result end;
function max(const a, b: string): string; overload; begin if a > b then exit(a); Result := b end;
procedure greet(const whom: string = 'world'; times: integer = 1); begin writeln(whom, times) end;

begin
  i := 1;
  with points[i], corners[true] do begin i := 2; points[1].y := x end;
  i := 1;
  with points[i] do begin i := 2; x := 7 end;
  writeln(points[1].x, points[1].y, points[2].x, ' ', origin.y, ' ', root:0:1, ' ', ord(blue));
  f := @twice;
  writeln(f(4), ' ', max('a', 'b'), ' ', math.max(1, 2), ' ', system.length('abc'), ' ', assigned(f));
  greet; greet('you'); greet('all', 3);
  g := [[1], [2, 3]];
  for i in g[1] do write(i);
  g[0] := concat(g[0], g[1], [4]);
  for i in g[0] do write(i);
  for c in vowels do write(c);
  for word in ['if', 'then', 'zoo'] do
    case word of 'if', 'else': write(' 1'); 'p'..'u': write(' 2') else write(' 3') end;
  writeln
end.
