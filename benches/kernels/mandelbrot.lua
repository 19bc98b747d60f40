local total = 0
for row = 0, 999 do
  local cy = row / 500 - 1.0
  for column = 0, 999 do
    local cx = column / 500 - 1.5
    local x, y, steps = 0.0, 0.0, 0
    while steps < 200 and x * x + y * y <= 4.0 do
      x, y = x * x - y * y + cx, 2.0 * x * y + cy
      steps = steps + 1
    end
    total = total + steps
  end
end
print(string.format("%d", total))
