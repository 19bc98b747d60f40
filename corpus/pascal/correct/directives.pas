{$mode objfpc}{$H+}{$APPTYPE CONSOLE}{$A+,B-,D+}
{$define verbose}
{$I settings}
var small: byte;
begin
  {$ifdef verbose} writeln('verbose'); {$else} no Pascal at all {$endif}
  {$if defined(windows)} writeln('windows')
  {$elseif defined(included) and (FPC_FULLVERSION >= 30000)} writeln(greeting)
  {$endif};
  small := 255;
  {$push}{$R-} small := small + 2; {$pop}
  {$ifopt R+} writeln(small, ' ', sizeof(integer)) {$endif}
end.
