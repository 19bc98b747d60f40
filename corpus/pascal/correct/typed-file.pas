{ Keeps records in a file, changes one in place, and reads them back. }
program Warehouse;

type
  Article = record
    name: string[12];
    units: integer;
    price: real
  end;

var
  stock: file of Article;
  item: Article;

procedure Add(name: string; units: integer; price: real);
begin
  item.name := name;
  item.units := units;
  item.price := price;
  write(stock, item)
end;

begin
  assign(stock, 'stock.dat');
  rewrite(stock);
  Add('nails', 500, 0.02);
  Add('hammers', 12, 8.5);
  Add('ladders', 3, 41);
  close(stock);

  reset(stock);
  seek(stock, 1);
  read(stock, item);
  item.units := item.units - 5;
  seek(stock, filepos(stock) - 1);
  write(stock, item);

  seek(stock, 0);
  while not eof(stock) do begin
    read(stock, item);
    with item do writeln(name:12, units:5, units * price:9:2)
  end;
  writeln(filesize(stock), ' articles of ', sizeof(Article), ' bytes');
  close(stock)
end.
