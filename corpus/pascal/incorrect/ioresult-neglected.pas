program p; var f: text;
begin {$I-} close(f); {$I+}
  writeln
end.
