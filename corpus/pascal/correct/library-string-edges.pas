{ Positions and counts at and beyond the ends of short and long strings, and arguments that overlap their target. }
var
  short: string[8];
  long, other: ansistring;
  i: integer;
begin
  for i := -1 to 7 do
  begin
    short := 'abcde';
    long := short;
    other := long;
    write(i: 2, ' ', copy(short, i, 2), '|', copy(long, i, 2), '|', copy(long, 2, i), '|', pos('d', long, i));
    insert('WXYZ', short, i);
    insert('WXYZ', long, i);
    write(' ', short, '|', long);
    delete(short, i, 3);
    delete(long, 2, i);
    writeln(' ', short, '|', long, '|', other);
  end;
  long := 'abc';
  insert(long, long, 2);
  long := copy(long, 2, 4) + long;
  long := long + long;
  other := long;
  other[1] := '*';
  setlength(long, 5);
  writeln(long, ' ', other, ' ', long < other, ' ', pos('', long));
  short := 'abc';
  short := short + short + short;
  writeln(short, ' ', upcase(short), ' ', lowercase('AbC'), stringofchar('-', 3), space(2), hexstr(255, 3), binstr(5, 4));
end.
