{ Long strings, built a character at a time and counted in a hash table of linked records. }
program Words;
{$mode objfpc}{$H+}
const
  Buckets = 65521;
type
  PEntry = ^TEntry;
  TEntry = record
    key: string;
    count: integer;
    next: PEntry
  end;
var
  table: array[0..Buckets - 1] of PEntry;
  seed: int64;
  distinct: integer;

function Next(bound: integer): integer;
begin
  seed := seed * 48271 mod 2147483647;
  Result := seed mod bound
end;

function MakeWord: string;
var
  i: integer;
begin
  Result := '';
  for i := 0 to 2 + Next(6) do Result := Result + chr(ord('a') + Next(4))
end;

function Hash(const key: string): integer;
var
  i: integer;
begin
  Result := 0;
  for i := 1 to length(key) do Result := (Result * 131 + ord(key[i])) mod Buckets
end;

procedure Count(const key: string);
var
  entry: PEntry;
  bucket: integer;
begin
  bucket := Hash(key);
  entry := table[bucket];
  while (entry <> nil) and (entry^.key <> key) do entry := entry^.next;
  if entry = nil then
  begin
    new(entry);
    entry^.key := key; entry^.count := 0; entry^.next := table[bucket];
    table[bucket] := entry;
    inc(distinct)
  end;
  inc(entry^.count)
end;

var
  i: integer;
  entry, best: PEntry;
begin
  seed := 1;
  for i := 1 to 1500000 do Count(MakeWord);
  best := nil;
  for i := 0 to Buckets - 1 do
  begin
    entry := table[i];
    while entry <> nil do
    begin
      if (best = nil) or (entry^.count > best^.count) then best := entry;
      entry := entry^.next
    end
  end;
  writeln(distinct, ' ', best^.key, ' ', best^.count)
end.
