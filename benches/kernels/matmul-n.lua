local n, rounds = io.read("*n", "*n")

local function matrix(step)
  local m = {}
  for i = 0, n - 1 do
    local row = {}
    for j = 0, n - 1 do row[j + 1] = (i * step + j * j) % 17 / 1200 end
    m[i + 1] = row
  end
  return m
end

local a, b, c = matrix(3), matrix(5), matrix(0)
local trace = 0.0
for round = rounds, 1, -1 do
  for i = 1, n do
    local from, into = a[i], c[i]
    for j = 1, n do
      local sum = 0.0
      for k = 1, n do sum = sum + from[k] * b[k][j] end
      into[j] = sum
    end
    trace = trace + into[i]
  end
  a[round % n + 1][1] = c[1][round % n + 1]
end
print(string.format("%d", math.floor(trace * 1e12)))
