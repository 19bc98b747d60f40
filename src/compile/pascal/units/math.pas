{ The part of Free Pascal's `math` that Pila has. The compiler itself knows `Min` and `Max`. }
unit math;

interface

type
  Float = extended;
  TValueSign = -1..1;
  TValueRelationship = -1..1;
  TRoundToRange = -37..37;

const
  NegativeValue = -1;
  ZeroValue = 0;
  PositiveValue = 1;
  LessThanValue = -1;
  EqualsValue = 0;
  GreaterThanValue = 1;
  MinSingle = 1.1754943508e-38;
  MaxSingle = 3.4028234664e+38;
  MinDouble = 2.2250738585072014e-308;
  MaxDouble = 1.7976931348623157e+308;

function Infinity: double; external '1.0e308 10.0 mul.r';
function NegInfinity: double; external '-1.0e308 10.0 mul.r';
function NaN: double; external '1.0e308 10.0 mul.r 0.0 mul.r';
function IsNan(x: double): boolean; external 'dup ne.r';
function IsInfinite(x: double): boolean; external 'abs.r 1.7976931348623157e308 gt.r';

function Power(base, exponent: Float): Float; external 'power';
function IntPower(base: Float; exponent: longint): Float; external 'to.real power';
function Log10(x: Float): Float; external 'log10';
function Log2(x: Float): Float; external 'log2';
function LogN(base, x: Float): Float; external 'log.base';
function LnXP1(x: Float): Float; external '1.0 add.r ln';
function Hypot(x, y: Float): Float; external 'hypot';

function Tan(x: Float): Float; external 'tan';
function Cot(x: Float): Float; external 'tan reciprocal';
function Cotan(x: Float): Float; external 'tan reciprocal';
function Sec(x: Float): Float; external 'cos reciprocal';
function Secant(x: Float): Float; external 'cos reciprocal';
function Csc(x: Float): Float; external 'sin reciprocal';
function Cosecant(x: Float): Float; external 'sin reciprocal';
function ArcSin(x: Float): Float; external 'arcsin';
function ArcCos(x: Float): Float; external 'arccos';
function ArcTan2(y, x: Float): Float; external 'arctan2';
function Sinh(x: Float): Float; external 'sinh';
function Cosh(x: Float): Float; external 'cosh';
function Tanh(x: Float): Float; external 'tanh';
function ArcSinh(x: Float): Float; external 'arcsinh';
function ArcCosh(x: Float): Float; external 'arccosh';
function ArcTanh(x: Float): Float; external 'arctanh';
function DegToRad(degrees: Float): Float; external '0.017453292519943295 mul.r';
function RadToDeg(radians: Float): Float; external '57.29577951308232 mul.r';

function Floor(x: Float): longint; external 'floor.r to.int';
function Floor64(x: Float): int64; external 'floor.r to.int';
function Ceil(x: Float): longint; external 'ceil.r to.int';
function Ceil64(x: Float): int64; external 'ceil.r to.int';
function RoundTo(x: single; place: TRoundToRange): single; external 'to.real round.to';
function RoundTo(x: double; place: TRoundToRange): double; external 'to.real round.to';
function RoundTo(x: extended; place: TRoundToRange): extended; external 'to.real round.to';
function SimpleRoundTo(x: single; place: TRoundToRange = -2): single; external 'to.real round.away.to';
function SimpleRoundTo(x: double; place: TRoundToRange = -2): double; external 'to.real round.away.to';
function SimpleRoundTo(x: extended; place: TRoundToRange = -2): extended; external 'to.real round.away.to';
function FMod(x, y: double): double; external 'rem.r';
function FMod(x, y: extended): extended; external 'rem.r';
procedure DivMod(dividend: longint; divisor: word; var quotient, remainder: word); external 'div.rem';
procedure DivMod(dividend: longint; divisor: word; var quotient, remainder: smallint); external 'div.rem';
procedure DivMod(dividend, divisor: longword; var quotient, remainder: longword); external 'div.rem';
procedure DivMod(dividend, divisor: longint; var quotient, remainder: longint); external 'div.rem';

function Sign(x: int64): TValueSign; external '-1 1 clamp.i';
function Sign(x: double): TValueSign; external 'sign.r';
function IsZero(x: double): boolean; external '0.0 0.0 compare.r 0 eq.i';
function SameValue(a, b: double; tolerance: double = 0): boolean; external 'compare.r 0 eq.i';
function CompareValue(a, b: int64): TValueRelationship; external 'sub.c -1 1 clamp.i';
function CompareValue(a, b: double; tolerance: double = 0): TValueRelationship; external 'compare.r';
function InRange(x, low, high: int64): boolean; external 'between.i';
function InRange(x, low, high: double): boolean; external 'between.r';
function EnsureRange(x, low, high: int64): int64; external 'clamp.i';
function EnsureRange(x, low, high: double): double; external 'clamp.r';
function IfThen(condition: boolean; ifTrue: int64; ifFalse: int64 = 0): int64; overload; external 'choose.i';
function IfThen(condition: boolean; ifTrue: double; ifFalse: double = 0): double; overload; external 'choose.r';

function Sum(const values: array of single): Float; external '0 statistic.r';
function Sum(const values: array of double): Float; external '0 statistic.r';
function Sum(const values: array of extended): Float; external '0 statistic.r';
function SumInt(const values: array of longint): int64; external '0 statistic.i';
function SumInt(const values: array of int64): int64; external '0 statistic.i';
function MinIntValue(const values: array of longint): longint; external '1 statistic.i';
function MaxIntValue(const values: array of longint): longint; external '2 statistic.i';
function MinValue(const values: array of longint): longint; external '1 statistic.i';
function MinValue(const values: array of single): single; external '1 statistic.r';
function MinValue(const values: array of double): double; external '1 statistic.r';
function MinValue(const values: array of extended): extended; external '1 statistic.r';
function MaxValue(const values: array of longint): longint; external '2 statistic.i';
function MaxValue(const values: array of single): single; external '2 statistic.r';
function MaxValue(const values: array of double): double; external '2 statistic.r';
function MaxValue(const values: array of extended): extended; external '2 statistic.r';
function SumOfSquares(const values: array of double): Float; external '3 statistic.r';
function SumOfSquares(const values: array of extended): Float; external '3 statistic.r';
function Norm(const values: array of double): Float; external '3 statistic.r sqrt';
function Norm(const values: array of extended): Float; external '3 statistic.r sqrt';
function Mean(const values: array of longint): Float; external 'mean.i';
function Mean(const values: array of int64): Float; external 'mean.i';
function Mean(const values: array of single): Float; external '4 statistic.r';
function Mean(const values: array of double): Float; external '4 statistic.r';
function Mean(const values: array of extended): Float; external '4 statistic.r';
function Variance(const values: array of double): Float; external '5 statistic.r';
function Variance(const values: array of extended): Float; external '5 statistic.r';
function StdDev(const values: array of double): Float; external '5 statistic.r sqrt';
function StdDev(const values: array of extended): Float; external '5 statistic.r sqrt';
function PopnVariance(const values: array of double): Float; external '6 statistic.r';
function PopnVariance(const values: array of extended): Float; external '6 statistic.r';
function PopnStdDev(const values: array of double): Float; external '6 statistic.r sqrt';
function PopnStdDev(const values: array of extended): Float; external '6 statistic.r sqrt';

function RandomRange(from, upTo: int64): int64; external 'random.between';
function RandG(mean, deviation: Float): Float; external 'random.normal';

implementation

end.
