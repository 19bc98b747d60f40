local N = 100

local function attract(p, q)
  local dx, dy = q.x - p.x, q.y - p.y
  local pull = 0.001 / (dx * dx + dy * dy + 1.0)
  p.vx = p.vx + dx * pull * q.mass
  p.vy = p.vy + dy * pull * q.mass
  q.vx = q.vx - dx * pull * p.mass
  q.vy = q.vy - dy * pull * p.mass
end

local function move(p)
  p.x = p.x + 0.01 * p.vx
  p.y = p.y + 0.01 * p.vy
end

local swarm = {}
for i = 0, N - 1 do
  swarm[i + 1] = { x = i % 10.0, y = i * i % 13.0, vx = 0.0, vy = 0.0, mass = 1.0 + i % 3 }
end
for _ = 1, 15000 do
  for i = 1, N do
    local p = swarm[i]
    for j = i + 1, N do attract(p, swarm[j]) end
    move(p)
  end
end
local spread = 0.0
for _, p in ipairs(swarm) do spread = spread + p.x * p.x + p.y * p.y end
print(string.format("%d", math.floor(spread * 1e6)))
