local read, write = io.read, io.write
for _ = 1, read("*n") do write(read("*n"), "\n") end
