{ Short strings, sets of characters and a `case` with ranges: the tokens of a few lines. }
program Scanner;
type
  Kind = (Keyword, Name, Number, Symbol, Quoted);
const
  Lines: array[1..4] of string = (
    'while count <= 1000 do begin total := total + price[count] * 12; count := count + 1 end;',
    'if (left_edge > 42) and (name <> ''nobody'') then writeln(''found '', name) else retry(3);',
    'for index := 1 to 65535 do table[index mod 256] := table[index div 256] - offset2;',
    'repeat next := (next * 75 + 74) mod 65537 until next = first');
  Keywords: array[1..8] of string[7] = ('begin', 'do', 'else', 'end', 'for', 'if', 'then', 'while');
  Letters = ['a'..'z', 'A'..'Z', '_'];
  Digits = ['0'..'9'];
var
  counts: array[Kind] of longint;
  sum: int64;

function Classify(const spelling: string): Kind;
var
  i: integer;
begin
  for i := low(Keywords) to high(Keywords) do
    if spelling = Keywords[i] then exit(Keyword);
  Classify := Name
end;

procedure Scan(const line: string);
var
  at: integer;
  value: longint;
  spelling: string;
begin
  at := 1;
  while at <= length(line) do
    case line[at] of
      ' ', #9: inc(at);
      'a'..'z', 'A'..'Z', '_':
        begin
          spelling := '';
          while (at <= length(line)) and (line[at] in Letters + Digits) do
          begin
            spelling := spelling + line[at];
            inc(at)
          end;
          inc(counts[Classify(spelling)])
        end;
      '0'..'9':
        begin
          value := 0;
          while (at <= length(line)) and (line[at] in Digits) do
          begin
            value := value * 10 + ord(line[at]) - ord('0');
            inc(at)
          end;
          sum := sum + value;
          inc(counts[Number])
        end;
      '''':
        begin
          repeat inc(at) until line[at] = '''';
          inc(at);
          inc(counts[Quoted])
        end;
      ':', '<', '>':
        begin
          inc(at);
          if line[at] in ['=', '>'] then inc(at);
          inc(counts[Symbol])
        end
    else
      inc(at);
      inc(counts[Symbol])
    end
end;

var
  i: longint;
  each: Kind;
begin
  for i := 0 to 300000 do Scan(Lines[1 + i mod 4]);
  for each := low(Kind) to high(Kind) do writeln(each, ' ', counts[each]);
  writeln(sum)
end.
