-- A node is { value, left, right }.
local function build(depth)
  if depth == 0 then return { depth } end
  return { depth, build(depth - 1), build(depth - 1) }
end

local function sum(tree)
  if not tree then return 0 end
  return tree[1] + sum(tree[2]) + sum(tree[3])
end

local total = 0
for _ = 1, 400 do total = total + sum(build(14)) end
print(string.format("%d", total))
