{$mode objfpc}{$H+}
uses sysutils, strutils;

procedure pictures(const picture: string);
const
  values: array[1..7] of double = (0, 1234.5, -1234.567, 0.5, 2.001, -0.004, 1e20);
var
  x: double;
begin
  write(picture, ' ');
  for x in values do
    write('[', FormatFloat(picture, x), ']');
  writeln;
end;

procedure styles(x: double);
var
  style: TFloatFormat;
begin
  write(FloatToStr(x));
  for style := ffGeneral to ffNumber do
    write(' [', FloatToStrF(x, style, 15, 2), '|', FloatToStrF(x, style, 4, 0), ']');
  writeln;
  writeln(Format('%f|%.0f|%9.3f|%e|%.3e|%g|%.4g|%n', [x, x, x, x, x, x, x, x]));
end;

var
  n: longint;
  moment: TDateTime;
  year, month, day: word;
begin
  writeln(Format('%d|%5d|%-5d|%.3d|%u|%.4x|%x|%*d|%0:d%%', [1, 2, 3, -5, -1, 255, int64(-1), 4, 9]));
  writeln(Format('%s|%5s|%-5s|%.2s', ['ab', 'c', 'de', 'fgh']));
  styles(0);
  styles(-1234.567);
  styles(0.00001);
  styles(0.0000012345);
  styles(1e15);
  styles(99.996);
  pictures('0');
  pictures('#.##');
  pictures('0.0#');
  pictures('#,##0.00');
  pictures('00-00');
  pictures('0.00E+00');
  pictures('"No. "0.0;(0.0);none');

  writeln(IntToHex(255, 4), ' ', IntToHex(-1, 2), ' ', BoolToStr(true), ' ', BoolToStr(false, true), ' ', IntToBin(5, 8));
  writeln(StrToInt(' $10'), ' ', StrToIntDef('1 ', -1), ' ', StrToInt('3000000000'), ' ', StrToFloat(' 1e3 '): 0: 1);
  writeln(TryStrToInt('12', n), n, TryStrToInt('x', n));
  writeln('[', Trim(#9' a b '), '][', TrimLeft(' a '), '][', TrimRight(' a '), ']', QuotedStr('it''s'));
  writeln(CompareStr('a', 'd'), ' ', CompareStr('a', 'abc'), ' ', CompareText('a', '_'), ' ', SameText('Ab', 'aB'));
  writeln(StringReplace('aAa', 'a', 'bb', []), ' ', StringReplace('aAa', 'a', '', [rfReplaceAll]), ' ', ReplaceText('aAa', 'A', '.'));
  writeln('[', PadLeft('a', 3), '][', PadCenter('a', 4), '][', PadCenter('ab', 5), ']', ReverseString('abc'), RPos('b', 'abcb'));

  moment := EncodeDate(2024, 2, 29) + EncodeTime(18, 1, 46, 272);
  DecodeDate(moment + 366, year, month, day);
  writeln(year, ' ', month, ' ', day, ' ', DayOfWeek(moment), ' ', IsLeapYear(1900), ' ', DateTimeToStr(moment));
  writeln(FormatDateTime('dddd, d mmm yyyy "at" hh:mm:ss.zzz', moment), FormatDateTime(' dd/mm/yy h AM/PM', moment));
end.
