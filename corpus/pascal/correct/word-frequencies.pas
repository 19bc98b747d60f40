{ Counts the words of its input in a binary search tree, and lists the commonest first. }
program WordFrequencies;

type
  Tree = ^Node;
  Node = record
    spelling: string[30];
    count: longint;
    left, right: Tree
  end;

var
  root: Tree;
  ranking: array of Tree;

procedure Tally(var branch: Tree; const spelling: string);
begin
  if branch = nil then begin
    new(branch);
    branch^.spelling := spelling;
    branch^.count := 1;
    branch^.left := nil;
    branch^.right := nil
  end
  else if spelling < branch^.spelling then Tally(branch^.left, spelling)
  else if spelling > branch^.spelling then Tally(branch^.right, spelling)
  else inc(branch^.count)
end;

procedure TallyLine(line: string);
var
  spelling: string;
  c: char;
begin
  spelling := '';
  for c in line + ' ' do
    if c in ['A'..'Z', 'a'..'z'] then
      spelling := spelling + lowercase(c)
    else if spelling <> '' then begin
      Tally(root, spelling);
      spelling := ''
    end
end;

{ Visits the words in alphabetical order, and puts each after those that are at least as common. }
procedure Rank(branch: Tree);
var
  place: longint;
begin
  if branch = nil then exit;
  Rank(branch^.left);
  place := length(ranking);
  setlength(ranking, place + 1);
  while (place > 0) and (ranking[place - 1]^.count < branch^.count) do begin
    ranking[place] := ranking[place - 1];
    dec(place)
  end;
  ranking[place] := branch;
  Rank(branch^.right)
end;

var
  line: string;
  entry: Tree;
begin
  root := nil;
  while not eof do begin
    readln(line);
    TallyLine(line)
  end;
  Rank(root);
  for entry in ranking do
    with entry^ do
      if count > 1 then writeln(spelling:10, count:3, ' ', stringofchar('*', count))
end.
