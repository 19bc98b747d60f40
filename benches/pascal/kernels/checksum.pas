{ Bit operations on bytes and unsigned words: two checksums of a buffer. }
program Checksum;
var
  table: array[byte] of longword;
  buffer: array[0..65535] of byte;

procedure MakeTable;
var
  i, bit: integer;
  entry: longword;
begin
  for i := 0 to 255 do
  begin
    entry := i;
    for bit := 1 to 8 do
      if odd(entry) then entry := (entry shr 1) xor $EDB88320 else entry := entry shr 1;
    table[i] := entry
  end
end;

function Crc(const data: array of byte): longword;
var
  i: longint;
  state: longword;
begin
  state := $FFFFFFFF;
  for i := 0 to high(data) do state := table[(state xor data[i]) and $FF] xor (state shr 8);
  Crc := state xor $FFFFFFFF
end;

function Adler(const data: array of byte): longword;
var
  i: longint;
  a, b: longword;
begin
  a := 1; b := 0;
  for i := 0 to high(data) do
  begin
    a := (a + data[i]) mod 65521;
    b := (b + a) mod 65521
  end;
  Adler := (b shl 16) or a
end;

var
  pass, i: longint;
  sum: longword;
begin
  MakeTable;
  sum := 0;
  for pass := 1 to 600 do
  begin
    for i := low(buffer) to high(buffer) do buffer[i] := (buffer[i] + i + sum shr (i and 15)) and $FF;
    sum := Crc(buffer) xor Adler(buffer)
  end;
  writeln(sum)
end.
