program p(output);
var the_count: integer;
const last = 9;
begin
  case last of
    1..2: the_count := $ff
    else writeln()
  end
end.
