{ A value parameter keeps its value, whatever happens to the argument during the call. }
{$mode objfpc}
type
  row = array[1..3] of longint;
  name = string[10];
  person = record first: ansistring; marks: array of longint end;
  numbers = array of longint;
var
  shared_row: row; shared_name: name; shared_text: ansistring; shared_person: person; shared_numbers: numbers;
  link: ^row; i: longint;

procedure spoil;
begin
  shared_row[1] := -1; shared_name := 'spoilt'; shared_text := 'spoilt'; shared_person.first := 'spoilt';
  shared_numbers := nil
end;

procedure spoil_indirectly;
begin spoil end;

procedure reset_all;
begin
  shared_row[1] := 1; shared_name := 'Ada'; shared_text := copy('Lovelace!', 1, 8);
  shared_person.first := shared_text + '?'; setlength(shared_numbers, 2); shared_numbers[1] := 9
end;

procedure show(r: row; n: name; t: ansistring; p: person; d: numbers; o: array of longint);
begin
  spoil_indirectly;
  writeln(r[1], ' ', n, ' ', t, ' ', p.first, ' ', d[1], ' ', o[0])
end;

procedure through_reference(r: row; var element: longint);
begin element := 50; writeln(r[2]) end;

procedure through_character(n: name; var c: char);
begin c := '*'; writeln(n) end;

procedure through_pointer(r: row);
begin link^[3] := 70; writeln(r[3]) end;

procedure change(r: row; n: name; t: ansistring; p: person; o: array of longint);
begin
  r[1] := 2; n[1] := 'E'; t[1] := 'M'; p.first[1] := 'N'; o[0] := 3;
  writeln(r[1], ' ', n, ' ', t, ' ', p.first, ' ', o[0])
end;

procedure lengthen(var s: string);
begin s := s + ' King' end;

procedure emptied(out t: ansistring);
begin write('[', t, ']'); t := 'filled' end;

function total(const values: array of longint): longint;
var value: longint;
begin
  result := 0;
  for value in values do result += value
end;

function joined(words: array of ansistring): ansistring;
var i: longint;
begin
  result := '';
  for i := 0 to high(words) do begin words[i] := words[i] + '.'; result := result + words[i] end
end;

procedure shout(var letters: array of char);
var i: longint;
begin for i := 0 to high(letters) do letters[i] := upcase(letters[i]) end;

var letters: array[5..7] of char;
begin
  reset_all; show(shared_row, shared_name, shared_text, shared_person, shared_numbers, shared_row);
  shared_row[2] := 5; through_reference(shared_row, shared_row[2]);
  shared_name := 'Ada'; through_character(shared_name, shared_name[2]); writeln(shared_name);
  new(link); link^[3] := 7; through_pointer(link^);
  reset_all; change(shared_row, shared_name, shared_text, shared_person, shared_row);
  writeln(shared_row[1], ' ', shared_name, ' ', shared_text, ' ', shared_person.first);
  lengthen(shared_name); writeln(shared_name);
  emptied(shared_text); writeln(shared_text);
  i := 4;
  writeln(total([]), ' ', total([1, i, 3 * i]), ' ', total(i), ' ', total(shared_numbers), ' ', total(shared_row));
  writeln(joined(['a', shared_text, shared_name]), ' ', shared_text);
  letters := 'abc'; shout(letters[6]); write(letters, ' '); shout(letters); writeln(letters)
end.
