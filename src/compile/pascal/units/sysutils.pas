{ The part of Free Pascal's `sysutils` that Pila has. The compiler itself knows `Format`. }
unit sysutils;

interface

type
  TFloatFormat = (ffGeneral, ffExponent, ffFixed, ffNumber, ffCurrency);
  TReplaceFlags = set of (rfReplaceAll, rfIgnoreCase);
  TSysCharSet = set of char;
  TBytes = array of byte;
  TStringArray = array of ansistring;
  TFileName = ansistring;

const
  EmptyStr = '';
  PathDelim = '/';
  HoursPerDay = 24;
  MinsPerHour = 60;
  SecsPerMin = 60;
  MSecsPerSec = 1000;
  MinsPerDay = 1440;
  SecsPerDay = 86400;
  MSecsPerDay = 86400000;
  fmOpenRead = 0;
  fmOpenWrite = 1;
  fmOpenReadWrite = 2;

function IntToStr(value: int64): ansistring; external '0 str.i';
function IntToStr(value: qword): ansistring; external '0 str.u';
function UIntToStr(value: qword): ansistring; external '0 str.u';
function IntToHex(value, digits: longint): ansistring; external '16 32 str.base';
function IntToHex(value: int64; digits: longint): ansistring; external '16 64 str.base';
function IntToHex(value: qword; digits: longint): ansistring; external '16 64 str.base';
function IntToHex(value: byte): ansistring; external '2 16 8 str.base';
function IntToHex(value: shortint): ansistring; external '2 16 8 str.base';
function IntToHex(value: word): ansistring; external '4 16 16 str.base';
function IntToHex(value: smallint): ansistring; external '4 16 16 str.base';
function IntToHex(value: longword): ansistring; external '8 16 32 str.base';
function IntToHex(value: longint): ansistring; external '8 16 32 str.base';
function IntToHex(value: int64): ansistring; external '16 16 64 str.base';
function IntToHex(value: qword): ansistring; external '16 16 64 str.base';
function BoolToStr(value: boolean; useWords: boolean = false): ansistring; external 'boolean.to.text';
function BoolToStr(value: boolean; const ifTrue, ifFalse: ansistring): ansistring; external 'text.choose';
function FloatToStr(value: int64): ansistring; external 'to.real 0 15 0 8 real.to.text';
function FloatToStr(value: single): ansistring; external '0 15 0 4 real.to.text';
function FloatToStr(value: double): ansistring; external '0 15 0 8 real.to.text';
function FloatToStr(value: extended): ansistring; external '0 15 0 10 real.to.text';
function FloatToStrF(value: single; style: TFloatFormat; precision, digits: longint): ansistring;
  external '4 real.to.text';
function FloatToStrF(value: double; style: TFloatFormat; precision, digits: longint): ansistring;
  external '8 real.to.text';
function FloatToStrF(value: extended; style: TFloatFormat; precision, digits: longint): ansistring;
  external '10 real.to.text';
function FormatFloat(const picture: ansistring; value: extended): ansistring; external 'format.r';

function StrToInt(const s: ansistring): longint; external '-4 text.to.int';
function StrToInt64(const s: ansistring): int64; external '-8 text.to.int';
function StrToDWord(const s: ansistring): longword; external '4 text.to.int';
function StrToQWord(const s: ansistring): qword; external '8 text.to.int';
function StrToUInt64(const s: ansistring): qword; external '8 text.to.int';
function StrToIntDef(const s: ansistring; fallback: longint): longint; external '-4 text.to.int.or';
function StrToInt64Def(const s: ansistring; fallback: int64): int64; external '-8 text.to.int.or';
function StrToQWordDef(const s: ansistring; fallback: qword): qword; external '8 text.to.int.or';
function TryStrToInt(const s: ansistring; out value: longint): boolean; external '-4 text.try.int';
function TryStrToInt64(const s: ansistring; out value: int64): boolean; external '-8 text.try.int';
function TryStrToQWord(const s: ansistring; out value: qword): boolean; external '8 text.try.int';
function StrToFloat(const s: ansistring): extended; external 'text.to.real';
function StrToFloatDef(const s: ansistring; fallback: extended): extended; external 'text.to.real.or';
function TryStrToFloat(const s: ansistring; out value: single): boolean; external '4 text.try.real';
function TryStrToFloat(const s: ansistring; out value: double): boolean; external '8 text.try.real';
function TryStrToFloat(const s: ansistring; out value: extended): boolean; external '10 text.try.real';
function StrToBool(const s: ansistring): boolean; external 'text.to.boolean';

function UpperCase(const s: ansistring): ansistring; external 'text.upper';
function LowerCase(const s: ansistring): ansistring; external 'text.lower';
function AnsiUpperCase(const s: ansistring): ansistring; external 'text.upper';
function AnsiLowerCase(const s: ansistring): ansistring; external 'text.lower';
function Trim(const s: ansistring): ansistring; external '3 text.trim';
function TrimLeft(const s: ansistring): ansistring; external '1 text.trim';
function TrimRight(const s: ansistring): ansistring; external '2 text.trim';
function LeftStr(const s: ansistring; count: longint): ansistring; external 'text.first';
function RightStr(const s: ansistring; count: longint): ansistring; external 'text.last';
function QuotedStr(const s: ansistring): ansistring; external 'text.quote';
function StringReplace(const s, old, new: ansistring; flags: TReplaceFlags): ansistring; external 'text.replace';
function CompareStr(const a, b: ansistring): longint; external '0 text.collate';
function CompareText(const a, b: ansistring): longint; external '1 text.collate';
function AnsiCompareStr(const a, b: ansistring): longint; external 'text.compare';
function AnsiCompareText(const a, b: ansistring): longint; external '2 text.collate -1 1 clamp.i';
function SameStr(const a, b: ansistring): boolean; external 'text.equal';
function SameText(const a, b: ansistring): boolean; external '1 text.collate 0 eq.i';
function AnsiSameStr(const a, b: ansistring): boolean; external 'text.equal';
function AnsiSameText(const a, b: ansistring): boolean; external '1 text.collate 0 eq.i';
function AnsiPos(const part, whole: ansistring): int64; external '1 text.find';

function Now: TDateTime; external 'clock.now';
function Date: TDateTime; external 'clock.now int.r';
function Time: TDateTime; external 'clock.now frac.r';
function GetTickCount64: qword; external 'clock.ticks';
function GetTickCount: longword; external 'clock.ticks';
procedure Sleep(milliseconds: longword); external 'clock.sleep';
function IsLeapYear(year: word): boolean; external 'date.leap';
function DayOfWeek(moment: TDateTime): longint; external 'date.weekday';
function EncodeDate(year, month, day: word): TDateTime; external 'date.encode';
function EncodeTime(hour, minute, second, millisecond: word): TDateTime; external 'time.encode';
procedure DecodeDate(moment: TDateTime; out year, month, day: word); external 'date.decode';
procedure DecodeTime(moment: TDateTime; out hour, minute, second, millisecond: word); external 'time.decode';
function DateToStr(moment: TDateTime): ansistring; external '1 date.to.text';
function TimeToStr(moment: TDateTime): ansistring; external '2 date.to.text';
function DateTimeToStr(moment: TDateTime): ansistring; external '3 date.to.text';
function FormatDateTime(const picture: ansistring; moment: TDateTime): ansistring; external 'date.format';

function FileExists(const path: ansistring): boolean; external 'path.is.file';
function DirectoryExists(const path: ansistring): boolean; external 'path.is.folder';
function DeleteFile(const path: ansistring): boolean; external 'path.delete';
function RenameFile(const old, new: ansistring): boolean; external 'path.rename';
function CreateDir(const path: ansistring): boolean; external 'folder.create';
function RemoveDir(const path: ansistring): boolean; external 'folder.remove';
function ExtractFilePath(const path: ansistring): ansistring; external '0 text.path.part';
function ExtractFileName(const path: ansistring): ansistring; external '1 text.path.part';
function ExtractFileExt(const path: ansistring): ansistring; external '2 text.path.part';

implementation

end.
