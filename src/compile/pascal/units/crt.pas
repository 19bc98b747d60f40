{ The screen and the keyboard. Off a terminal the screen's routines do nothing, and keys are bytes of the input. }
unit crt;

interface

const
  Black = 0;
  Blue = 1;
  Green = 2;
  Cyan = 3;
  Red = 4;
  Magenta = 5;
  Brown = 6;
  LightGray = 7;
  DarkGray = 8;
  LightBlue = 9;
  LightGreen = 10;
  LightCyan = 11;
  LightRed = 12;
  LightMagenta = 13;
  Yellow = 14;
  White = 15;
  Blink = 128;

  BW40 = 0;
  CO40 = 1;
  BW80 = 2;
  CO80 = 3;
  Mono = 7;
  Font8x8 = 256;
  C40 = CO40;
  C80 = CO80;

type
  TCrtCoord = 1..255;

procedure ClrScr; external 'crt.clear';
procedure ClrEol; external 'crt.clear.line';
procedure InsLine; external 'crt.insert.line';
procedure DelLine; external 'crt.delete.line';
procedure GotoXY(x, y: TCrtCoord); external 'crt.goto';
function WhereX: TCrtCoord; external 'crt.column';
function WhereY: TCrtCoord; external 'crt.row';
procedure CursorOn; external '1 crt.cursor';
procedure CursorBig; external '1 crt.cursor';
procedure CursorOff; external '0 crt.cursor';

procedure Window(left, top, right, bottom: byte); external 'crt.window';
function WindMinX: longword; external '0 crt.measure';
function WindMinY: longword; external '1 crt.measure';
function WindMaxX: longword; external '2 crt.measure';
function WindMaxY: longword; external '3 crt.measure';
function WindMin: word; external '1 crt.measure 256 mul.i 0 crt.measure add.i 257 sub.i';
function WindMax: word; external '3 crt.measure 256 mul.i 2 crt.measure add.i 257 sub.i';
function ScreenWidth: longint; external '4 crt.measure';
function ScreenHeight: longint; external '5 crt.measure';

procedure TextColor(colour: byte); external 'crt.foreground';
procedure TextBackground(colour: byte); external 'crt.background';
procedure HighVideo; external '1 crt.brightness';
procedure LowVideo; external '0 crt.brightness';
procedure NormVideo; external '7 crt.colours.set';
function TextAttr: byte; external 'crt.colours';
procedure assign_TextAttr(colours: byte); external 'crt.colours.set';

function ReadKey: char; external 'crt.key';
function KeyPressed: boolean; external 'crt.pressed';
procedure Delay(milliseconds: word); external 'crt.delay';

{ A terminal has no use for these. }
procedure TextMode(mode: word); external 'pop';
function LastMode: word; external '3';
procedure Sound(hertz: word); external 'pop';
procedure NoSound; external '0 pop';
function CheckBreak: boolean; external '0';
procedure assign_CheckBreak(isOn: boolean); external 'pop';
function CheckEof: boolean; external '0';
procedure assign_CheckEof(isOn: boolean); external 'pop';
function CheckSnow: boolean; external '0';
procedure assign_CheckSnow(isOn: boolean); external 'pop';
function DirectVideo: boolean; external '0';
procedure assign_DirectVideo(isOn: boolean); external 'pop';

implementation

end.
