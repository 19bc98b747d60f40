{ What `val` takes, and where it finds the first mistake. }
type
  Colour = (red, green, blue);

procedure try_all(const text: string);
var
  signed: int64;
  unsigned: qword;
  x: double;
  code: word;
begin
  write('[', text, ']');
  val(text, signed, code);
  write(' ', signed, '/', code);
  val(text, unsigned, code);
  write(' ', unsigned, '/', code);
  val(text, x, code);
  writeln(' ', x: 10, '/', code);
end;

var
  small: smallint;
  hue: Colour;
  code: integer;
  text: string;
begin
  try_all('');
  try_all(' 12');
  try_all('12 ');
  try_all('+5');
  try_all('-1');
  try_all('-');
  try_all('9223372036854775808');
  try_all('18446744073709551616');
  try_all('$fF');
  try_all('0x1f');
  try_all('%101');
  try_all('&8');
  try_all('.5');
  try_all('5.');
  try_all('1e');
  try_all('1E-2');
  try_all('1,5');
  try_all('-Inf');
  val('$FFFF', small, code);
  writeln(small, '/', code);
  val('GREEN', hue, code);
  writeln(hue, '/', code);
  val('grey', hue, code);
  writeln(code);
  str(blue: 7, text);
  writeln(text, '|');
  str(-42: 5, text);
  writeln(text, '|');
end.
