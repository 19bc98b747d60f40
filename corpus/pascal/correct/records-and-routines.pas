{$mode objfpc}
type
  kind = (circle, box);
  point = record x, y: longint end;
  shape = record
    centre: point; name: string[7]; seen: boolean;
    case form: kind of
      circle: (radius: real);
      box: (corner: point; filled: boolean)
  end;
  operation = function(a, b: longint): longint;
  named_operation = record name: char; apply: operation end;

function add(a, b: longint): longint; begin add := a + b end;
function times(a, b: longint): longint; begin times := a * b end;

const
  origin: point = (x: 0; y: -1);
  samples: array[1..2] of shape = (
    (centre: (x: 1; y: 2); name: 'wheel'; seen: true; form: circle; radius: 1.5),
    (centre: (x: 3; y: 4); name: 'crate'; seen: false; form: box; corner: (x: 5; y: 6); filled: true));
  operations: array[0..1] of named_operation = ((name: '+'; apply: @add), (name: '*'; apply: @times));
  flags: array[1..2, 1..9] of byte = ((1, 0, 0, 0, 0, 0, 0, 0, 2), (3, 0, 0, 0, 0, 0, 0, 4, 5));

function moved(p: point; by: longint = 10): point;
begin result := p; with result do begin x += by; y -= by end end;

function ticket: longint;
const last: longint = 100;
var step: longint = 5;
begin inc(last, step); step := 0; ticket := last end;

procedure toggle(var flag: boolean);
  procedure inner; begin flag := not flag end;
begin inner end;

procedure toggle_twice_more(var flag: boolean);
begin toggle(flag); toggle(flag); toggle(flag) end;

function fold(f: operation; const values: array of longint): longint;
var i: longint;
begin
  result := values[0];
  for i := 1 to high(values) do result := f(result, values[i])
end;

function depth(n: longint): longint;
var count: longint; trail: array[1..3] of longint;
  procedure descend(k: longint);
    procedure note; begin inc(count); trail[1 + k mod 3] := n end;
  begin if k > 0 then begin note; descend(k - 1) end end;
begin
  count := 0; trail[2] := 0; descend(n);
  if n > 0 then result := count + depth(n - 1) + trail[2] else result := 0
end;

var
  i: longint; s: shape; p: ^shape; marks: array[-3..20] of boolean; f: operation; bits: array of boolean;
begin
  for s in samples do
    with s, centre do begin
      write(name, ' ', x, y, ' ', seen, ' ', form, ' ');
      if form = circle then writeln(radius:0:1) else writeln(corner.x, corner.y, ' ', filled)
    end;
  i := 1; with samples[i] do begin i := 2; writeln(name) end;
  new(p); p^ := samples[2]; with p^ do begin corner := moved(moved(corner), 1); toggle(seen) end;
  writeln(p^.corner.x, ' ', p^.corner.y, ' ', p^.seen, ' ', moved(origin).y); dispose(p); p := nil; dispose(p);
  writeln(ticket, ' ', ticket, ' ', flags[1, 9], flags[2, 1], flags[2, 8], ' ', depth(4));
  fillchar(marks, sizeof(marks), 0);
  for i := -3 to 20 do if i mod 5 = 0 then toggle_twice_more(marks[i]);
  for i := -3 to 20 do write(ord(marks[i]));
  setlength(bits, 10); toggle(bits[9]); writeln(' ', bits[8], ' ', bits[9]);
  for i := 0 to 1 do with operations[i] do writeln(name, ' ', apply(3, 4), ' ', fold(apply, [1, 2, 3, 4]));
  f := nil; write(assigned(f), ' '); f := @times; writeln(assigned(f), ' ', f = @times, ' ', f(f(2, 3), 7))
end.
