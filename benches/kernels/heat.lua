local N = 200

local function plate()
  local rows = {}
  for i = 1, N do
    local row = {}
    for j = 1, N do row[j] = i == 1 and 100.0 or 0.0 end
    rows[i] = row
  end
  return rows
end

local function spread(from, into)
  for i = 2, N - 1 do
    local above, row, below, result = from[i - 1], from[i], from[i + 1], into[i]
    for j = 2, N - 1 do result[j] = 0.25 * (above[j] + below[j] + row[j - 1] + row[j + 1]) end
  end
end

local a, b = plate(), plate()
for _ = 1, 5000 do
  spread(a, b)
  spread(b, a)
end
local total = 0.0
for i = 1, N do total = total + a[i][i] end
print(string.format("%d", math.floor(total * 1e9)))
