local N = 500
local a, b, rows, seed = {}, {}, {}, 1
for i = 1, N + 1 do
  local row = {}
  for j = 1, N + 1 do row[j] = 0 end
  rows[i] = row
end

local function invent(text)
  for i = 1, N do
    seed = seed * 16807 % 2147483647
    text[i] = seed % 20
  end
end

local function compare()
  for i = 1, N do
    local above, row, letter = rows[i], rows[i + 1], a[i]
    for j = 1, N do
      if letter == b[j] then
        row[j + 1] = above[j] + 1
      else
        local up, left = above[j + 1], row[j]
        row[j + 1] = up > left and up or left
      end
    end
  end
end

local total = 0
for _ = 1, 700 do
  invent(a)
  invent(b)
  compare()
  total = total + rows[N + 1][N + 1]
end
print(string.format("%d", total))
