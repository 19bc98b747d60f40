local N = 12
local file, rising, falling, solutions = {}, {}, {}, 0
for i = 1, 2 * N do file[i], rising[i], falling[i] = false, false, false end

local function place(row)
  if row > N then
    solutions = solutions + 1
    return
  end
  for c = 1, N do
    if not (file[c] or rising[row + c] or falling[row - c + N]) then
      file[c], rising[row + c], falling[row - c + N] = true, true, true
      place(row + 1)
      file[c], rising[row + c], falling[row - c + N] = false, false, false
    end
  end
end

for _ = 1, 6 do place(1) end
print(string.format("%d", solutions))
