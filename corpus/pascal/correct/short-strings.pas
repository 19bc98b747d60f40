type
  tiny = string[5];
  code = array[1..4] of char;
const
  digits = '0123456789ABCDEF';
  names: array[boolean] of tiny = ('no', 'yes');
var
  s, t: string; small: tiny; c: code; zero_based: array[0..7] of char; long: ansistring;
  list: array[1..2] of string[20]; i, error: integer; x: real;

function reversed(s: string): string;
var i: integer; r: string;
begin
  r := '';
  for i := 1 to length(s) do r := s[i] + r;
  reversed := r
end;

function cut(s: tiny): tiny;
begin cut := s + '!' end;

procedure exchange(var a, b: char);
var kept: char;
begin kept := a; a := b; b := kept end;

procedure append_twice(var target: string; const part: string);
begin target := target + part + part end;

begin
  s := 'abcdefghijkl'; small := s; writeln(small, ' ', length(small), ' ', cut(s), ' ', cut('ab'));
  writeln(reversed(s), ' ', reversed(reversed('xy') + 'z')[1]);
  exchange(s[1], s[12]); exchange(s[7], s[8]); writeln(s);
  t := 'ab'; t := t + '-' + t + t[1]; writeln(t);
  t := 'ab'; append_twice(t, t); writeln(t);
  list[1] := 'one'; list[2] := 'two'; i := 1; list[i] := list[i] + list[2] + list[1]; writeln(list[1]);
  s := stringofchar('a', 200); long := s + s; writeln(length(s + s), ' ', length(long));
  long := s; long := long + s; s := long; writeln(length(long), ' ', length(s));
  s := 'hello'; dec(s[0]); write(s, ' '); s[0] := chr(2); writeln(s);
  for i := 10 to 16 do write(digits[i]);
  writeln(' ', names[s < 'hf'], names[s = ''], names[s <> 'he'], names['b' > s]);
  c := 'ab'; zero_based := 'abc'; s := c; t := zero_based; writeln(length(s), length(t), ' ', c = 'ab');
  str(12345678, small); write(small, ' '); str(-7:4, s); write(s, ' '); str(2.5:6:2, s); write(s, ' ');
  str(true:6, s); write(s); str(false, s); writeln(s);
  val('123', i, error); write(i, ' ', error, ' '); val('12x', i, error); write(error, ' ');
  val('1.5e2', x, error); writeln(x:0:1);
  s := 'abcdef'; delete(s, 2, 2); insert('XYZ', s, 3); small := 'abcd'; insert('123', small, 2);
  writeln(s, ' ', small, ' ', pos('Z', s), ' ', concat(s, '+', small), ' ', upcase(s));
  case small of 'a'..'b': writeln('early'); 'z': writeln('last') else writeln('other') end
end.
