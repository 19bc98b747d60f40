unit Journal;
interface
var entries: integer = 10;
procedure note(const what: ansistring);
implementation
procedure note(const what: ansistring);
begin inc(entries); writeln(entries, ': ', what); flush(output) end;
initialization
  note('journal opens')
finalization
  note('journal closes')
end.
