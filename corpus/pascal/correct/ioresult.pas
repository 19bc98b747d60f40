(* Under {$I-} an error waits for `ioresult`, and until then files do nothing. *)
program errors;
var t: text; f: file of longint; x: longint; c: char;
procedure report; var code: word; begin code := ioresult; write(code, ' ') end;
begin
  {$I-}
  reset(t); report; close(t); report; write(t, 1); report; read(f, x); report; erase(f); report;
  read(output, c); report; write(input, c); report; flush(input); report;
  reset(t); writeln('never written'); read(x); report; report;
  read(x); writeln(x);
  assign(t, ''); rewrite(t); flush(output); writeln(t, 'through another variable'); flush(t);
  close(input); read(c); report;
  reset(input); report;
  writeln
end.
