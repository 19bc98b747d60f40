{ A hundred lines of coursework: a class's marks in a sorted list, with a report. }
program Marks;
const
  Subjects = 4;
  Names: array[1..8] of string[12] = ('Ana', 'Bruno', 'Carmen', 'Diego', 'Elena', 'Felipe', 'Gloria', 'Hugo');
type
  Grade = (Fail, Pass, Good, Excellent);
  Student = record
    name: string[12];
    marks: array[1..Subjects] of integer;
    failed: set of 1..Subjects
  end;
  List = ^Node;
  Node = record
    data: Student;
    next: List
  end;

function Average(const s: Student): real;
var
  i, sum: integer;
begin
  sum := 0;
  for i := 1 to Subjects do
    sum := sum + s.marks[i];
  Average := sum / Subjects
end;

function GradeOf(const s: Student): Grade;
begin
  case trunc(Average(s)) of
    0..4: GradeOf := Fail;
    5, 6: GradeOf := Pass;
    7, 8: GradeOf := Good
  else
    GradeOf := Excellent
  end
end;

procedure Enrol(number: integer; var s: Student);
var
  i: integer;
begin
  s.name := Names[number];
  s.failed := [];
  for i := 1 to Subjects do
  begin
    s.marks[i] := 2 + number * 5 mod 7 + number * i mod 3;
    if s.marks[i] < 5 then
      include(s.failed, i)
  end
end;

procedure InsertInOrder(var first: List; const s: Student);
var
  added: List;
begin
  if (first <> nil) and (Average(first^.data) >= Average(s)) then
    InsertInOrder(first^.next, s)
  else
  begin
    new(added);
    added^.data := s;
    added^.next := first;
    first := added
  end
end;

procedure Report(each: List);
var
  i: integer;
begin
  while each <> nil do
  begin
    with each^ do
    begin
      write(upcase(data.name):12);
      for i := 1 to Subjects do
        if i in data.failed then
          write(data.marks[i]:3, '*')
        else
          write(data.marks[i]:3, ' ');
      writeln(Average(data):6:2, ' ', GradeOf(data))
    end;
    each := each^.next
  end
end;

var
  all: List;
  s: Student;
  i: integer;
begin
  all := nil;
  for i := low(Names) to high(Names) do
  begin
    Enrol(i, s); InsertInOrder(all, s)
  end;
  Report(all)
end.
