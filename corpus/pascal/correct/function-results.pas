{ A function's result of any type may stand wherever a value of that type may. }
{$mode objfpc}
uses sysutils;
type
  letters = set of char;
  item = record count: longint; short: string[10]; long: ansistring; used: letters end;
  row = array[1..3] of longint;
  numbers = array of longint;
  code = array[1..4] of char;
  rewriter = function(s: string): string;
  overlay = record case byte of 0: (whole: word); 1: (first: byte); 2: (signed: smallint) end;

function an_item: item;
begin result.count := 1; result.short := 'abc'; result.long := 'long'; result.used := ['a'..'c'] end;
function a_row: row; begin result[1] := 1; result[2] := 2; result[3] := 3 end;
function ending_in(n: longint): numbers; begin result := nil; setlength(result, n); if n > 0 then result[n - 1] := n end;
function a_set: letters; begin result := ['x'] end;
function a_code: code; begin result := 'wxyz' end;
function long(n: longint): ansistring; begin result := inttostr(n) end;
function short(s: string): string; begin short := s end;
function letter(c: char): char; begin letter := c end;
function a_rewriter: rewriter; begin a_rewriter := @short end;

procedure list(const values: array of longint);
var value: longint;
begin for value in values do write(value, ' '); writeln end;

procedure last_item(items: array of item);
begin items[0].long := 'changed'; writeln(items[high(items)].long) end;

procedure all_kinds(const l: ansistring; const s: string; const k: letters; const z: code);
begin writeln(l, s, 'x' in k, z) end;

var c: char; i: longint; q: qword; rows: array of numbers; both: overlay; s: string;
begin
  writeln(an_item.count, an_item.short[2], an_item.long[2], 'b' in an_item.used, a_row[2], a_code[2]);
  writeln(ending_in(3)[2], length(ending_in(4)), high(ending_in(0)), long(123)[2], a_rewriter()('g'));
  list(a_row); list(copy(ending_in(3), 1, 2)); list([an_item.count, a_row[3]]); list(an_item.count);
  last_item([an_item, an_item]); last_item(an_item);
  all_kinds(short('a'), long(1), a_set + ['y'], a_code);
  all_kinds(letter('c'), a_code, [letter('z')], 'ab' + letter('c') + 'd');
  an_item; a_row; ending_in(1); a_set; long(1); inttostr(3);
  with an_item do writeln(long, short);
  for c in a_set + ['a'] do write(c);
  for c in long(45) do write(c);
  for i in ending_in(2) do write(i);
  writeln(a_set = ['x'], letter('x') in a_set, a_code < 'x', long(1) = short('1'), ending_in(0) = nil);
  s := 'Q'; s := s + lowercase(s[1]) + upcase(letter('r')); writeln(s, upcase(s[2]) = '', upcase(s[2]) <> s);
  rows := [ending_in(1), ending_in(2), nil]; rows := copy(rows, 1, 2); list(rows[0]);
  writeln(format('%d %s %s %.2f %s', [1, long(2), 'x', 1.5, short('q')]));
  for q := high(qword) - 1 to high(qword) do write(q, ' ');
  for q := 0 to high(qword) do if q = 2 then break;
  both.signed := -2; writeln(q, ' ', both.whole, ' ', both.first)
end.
