{ Strings that are appended to, written and compared while another variable shares them, or when they are full. }
program HotStrings;
{$mode objfpc}{$H+}
var
  long, kept: string;
  short: string[11];
  tiny: string[3];
  pass, i: integer;
  sum: int64;

function Marked(s: string; at: integer): string;
begin
  if at <= length(s) then s[at] := '#';
  Result := s
end;

begin
  sum := 0;
  for pass := 1 to 1500 do
  begin
    long := ''; short := ''; tiny := '';
    for i := 1 to pass mod 70 do
    begin
      long := long + chr(ord('a') + i mod 26);
      long := long + long[1 + i div 2];
      short := short + long[i];
      tiny := tiny + short[length(short)];
      if i mod 9 = 0 then kept := long;
      long[i] := upcase(long[i]);
      sum := sum + ord(kept = long) + 2 * ord(short = tiny) + 4 * ord(Marked(long, 20) = long) + length(tiny)
    end;
    for i := 1 to length(kept) do sum := sum + ord(kept[i])
  end;
  writeln(sum, ' ', long, ' ', kept, ' ', short, ' ', tiny)
end.
