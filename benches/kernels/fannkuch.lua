local N = 10
local order, turns, row = {}, {}, {}
for i = 1, N do order[i], turns[i] = i, 0 end

local function flip()
  for i = 1, N do row[i] = order[i] end
  local flips = 0
  while row[1] ~= 1 do
    local i, j = 1, row[1]
    while i < j do
      row[i], row[j] = row[j], row[i]
      i, j = i + 1, j - 1
    end
    flips = flips + 1
  end
  return flips
end

-- Moves to the next permutation, or returns false after the last one.
local function advance()
  for r = 2, N do
    local first = order[1]
    for i = 1, r - 1 do order[i] = order[i + 1] end
    order[r] = first
    turns[r] = turns[r] + 1
    if turns[r] < r then return true end
    turns[r] = 0
  end
  return false
end

local total, most = 0, 0
repeat
  local flips = flip()
  total = total + flips
  if flips > most then most = flips end
until not advance()
print(string.format("%d\n%d", total, most))
