{ The part of Free Pascal's `strutils` that Pila has. }
unit strutils;

interface

function LeftStr(const s: ansistring; count: int64): ansistring; external 'text.first';
function RightStr(const s: ansistring; count: int64): ansistring; external 'text.last';
function MidStr(const s: ansistring; from, count: int64): ansistring; external 'text.part';
function AnsiLeftStr(const s: ansistring; count: int64): ansistring; external 'text.first';
function AnsiRightStr(const s: ansistring; count: int64): ansistring; external 'text.last';
function AnsiMidStr(const s: ansistring; from, count: int64): ansistring; external 'text.part';

function PosEx(const part, whole: ansistring; from: int64 = 1): int64; external 'text.find';
function RPos(const part, whole: ansistring): int64; external 'text.find.last';
function ContainsStr(const whole, part: ansistring): boolean; external '0 text.contains';
function ContainsText(const whole, part: ansistring): boolean; external '1 text.contains';
function AnsiContainsStr(const whole, part: ansistring): boolean; external '0 text.contains';
function AnsiContainsText(const whole, part: ansistring): boolean; external '1 text.contains';
function StartsStr(const part, whole: ansistring): boolean; external '0 text.starts';
function StartsText(const part, whole: ansistring): boolean; external '1 text.starts';
function AnsiStartsStr(const part, whole: ansistring): boolean; external '0 text.starts';
function AnsiStartsText(const part, whole: ansistring): boolean; external '1 text.starts';
function EndsStr(const part, whole: ansistring): boolean; external '0 text.ends';
function EndsText(const part, whole: ansistring): boolean; external '1 text.ends';
function AnsiEndsStr(const part, whole: ansistring): boolean; external '0 text.ends';
function AnsiEndsText(const part, whole: ansistring): boolean; external '1 text.ends';

function ReplaceStr(const s, old, new: ansistring): ansistring; external '1 text.replace';
function ReplaceText(const s, old, new: ansistring): ansistring; external '3 text.replace';
function AnsiReplaceStr(const s, old, new: ansistring): ansistring; external '1 text.replace';
function AnsiReplaceText(const s, old, new: ansistring): ansistring; external '3 text.replace';
function ReverseString(const s: ansistring): ansistring; external 'text.reverse';
function AnsiReverseString(const s: ansistring): ansistring; external 'text.reverse';
function DupeString(const s: ansistring; count: longint): ansistring; external 'text.repeat';
function DelChars(const s: ansistring; c: char): ansistring; external 'text.without';
function DelSpace(const s: ansistring): ansistring; external '32 text.without';
function DelSpace1(const s: ansistring): ansistring; external 'text.squeeze';
function PadLeft(const s: ansistring; width: longint): ansistring; external '32 pad.left';
function PadRight(const s: ansistring; width: longint): ansistring; external '32 pad.right';
function PadCenter(const s: ansistring; width: int64): ansistring; external 'pad.center';
function IfThen(condition: boolean; const ifTrue: ansistring; const ifFalse: ansistring = ''): ansistring; overload;
  external 'text.choose';

function IntToBin(value, digits: longint): ansistring; external '2 -32 str.base';
function IntToBin(value: int64; digits: longint): ansistring; external '2 -64 str.base';
function Dec2Numb(value: longint; digits, base: byte): ansistring; external '32 str.base';
function Numb2Dec(const s: ansistring; base: byte): longint; external 'text.in.base';
function Hex2Dec(const s: ansistring): longint; external '16 text.in.base';

implementation

end.
