{ What every program may use, as far as a heading can describe it. The compiler itself knows the basic types, and the
  routines that take values of any type.

  After `external` come the instructions that follow the arguments. A number among them is pushed. }
unit system;

interface

type
  TDateTime = double;
  TDate = TDateTime;
  TTime = TDateTime;

const
  DirectorySeparator = '/';
  fmClosed = $D7B0;
  fmInput = $D7B1;
  fmOutput = $D7B2;
  fmInOut = $D7B3;

function Sin(x: extended): extended; external 'sin';
function Cos(x: extended): extended; external 'cos';
function ArcTan(x: extended): extended; external 'arctan';
function Exp(x: extended): extended; external 'exp';
function Ln(x: extended): extended; external 'ln';
function Int(x: extended): extended; external 'int.r';
function Frac(x: extended): extended; external 'frac.r';

function PopCnt(bits: byte): byte; external '0 bit.count';
function PopCnt(bits: word): word; external '0 bit.count';
function PopCnt(bits: longword): longword; external '0 bit.count';
function PopCnt(bits: qword): qword; external '0 bit.count';
function BsfDWord(bits: longword): longword; external '1 bit.count';
function BsfQWord(bits: qword): longword; external '1 bit.count';
function BsrDWord(bits: longword): longword; external '2 bit.count';
function BsrQWord(bits: qword): longword; external '2 bit.count';

function Random: extended; external 'random.r';
function Random(bound: longint): longint; external 'random.i';
function Random(bound: int64): int64; external 'random.wide';
procedure Randomize; external 'clock.seed seed.set';
function RandSeed: longword; external 'seed.get';
procedure assign_RandSeed(seed: longword); external 'seed.set';

function Pos(const part, whole: ansistring; from: int64 = 1): int64; external 'text.find';
function UpCase(c: char): char; external 'char.upper';
function UpCase(const s: ansistring): ansistring; external 'text.upper';
function LowerCase(c: char): char; external 'char.lower';
function LowerCase(const s: ansistring): ansistring; external 'text.lower';
function StringOfChar(c: char; count: int64): ansistring; external 'char.repeat';
function Space(count: byte): ansistring; external 'text.spaces';
function HexStr(value: longint; digits: byte): ansistring; external '16 -32 str.base';
function HexStr(value: int64; digits: byte): ansistring; external '16 -64 str.base';
function HexStr(value: qword; digits: byte): ansistring; external '16 -64 str.base';
function OctStr(value: longint; digits: byte): ansistring; external '8 -32 str.base';
function OctStr(value: int64; digits: byte): ansistring; external '8 -64 str.base';
function OctStr(value: qword; digits: byte): ansistring; external '8 -64 str.base';
function BinStr(value: longint; digits: byte): ansistring; external '2 -32 str.base';
function BinStr(value: int64; digits: byte): ansistring; external '2 -64 str.base';
function BinStr(value: qword; digits: byte): ansistring; external '2 -64 str.base';

function IOResult: word; external 'io.result';
function FileMode: byte; external 'file.mode';
procedure assign_FileMode(mode: byte); external 'file.mode.set';
function ParamCount: longint; external 'arguments.count';
function ParamStr(index: longint): ansistring; external 'arguments.text';
function ExitCode: longint; external 'exit.code';
procedure assign_ExitCode(status: longint); external 'exit.code.set';

implementation

end.
