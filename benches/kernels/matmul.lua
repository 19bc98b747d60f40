local N = 150

local function matrix(step)
  local m = {}
  for i = 0, N - 1 do
    local row = {}
    for j = 0, N - 1 do row[j + 1] = (i * step + j * j) % 17 / 1200 end
    m[i + 1] = row
  end
  return m
end

local function multiply(x, y, product)
  for i = 1, N do
    local from, into = x[i], product[i]
    for j = 1, N do
      local sum = 0.0
      for k = 1, N do sum = sum + from[k] * y[k][j] end
      into[j] = sum
    end
  end
end

local a, b, c = matrix(3), matrix(5), matrix(0)
for _ = 1, 50 do
  multiply(a, b, c)
  multiply(c, b, a)
end
local trace = 0.0
for i = 1, N do trace = trace + a[i][i] end
print(string.format("%d", math.floor(trace * 1e12)))
