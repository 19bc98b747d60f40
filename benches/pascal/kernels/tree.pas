{ Pointers, new and dispose: a binary search tree. }
program Tree;
type
  Link = ^Node;
  Node = record
    key: longint;
    left, right: Link
  end;
var
  root: Link;
  seed, sum: int64;
  pass, i: longint;

procedure Add(var tree: Link; key: longint);
begin
  if tree = nil then
  begin
    new(tree);
    tree^.key := key; tree^.left := nil; tree^.right := nil
  end
  else if key < tree^.key then Add(tree^.left, key)
  else if key > tree^.key then Add(tree^.right, key)
end;

function Has(tree: Link; key: longint): boolean;
begin
  while (tree <> nil) and (tree^.key <> key) do
    if key < tree^.key then tree := tree^.left else tree := tree^.right;
  Has := tree <> nil
end;

function Height(tree: Link): longint;
var
  left, right: longint;
begin
  if tree = nil then exit(0);
  left := Height(tree^.left); right := Height(tree^.right);
  if left > right then Height := left + 1 else Height := right + 1
end;

procedure Clear(var tree: Link);
begin
  if tree <> nil then
  begin
    Clear(tree^.left); Clear(tree^.right);
    dispose(tree);
    tree := nil
  end
end;

begin
  seed := 1; sum := 0; root := nil;
  for pass := 1 to 100 do
  begin
    for i := 1 to 10000 do
    begin
      seed := seed * 48271 mod 2147483647;
      Add(root, seed mod 50000)
    end;
    for i := 1 to 10000 do
      if Has(root, 5 * i) then inc(sum);
    sum := sum + Height(root);
    Clear(root)
  end;
  writeln(sum)
end.
