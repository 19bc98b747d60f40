local last = 100000 - 1
local composite, primes = { false }, 0
for _ = 1, 1000 do
  for i = 2, last do composite[i] = false end
  for i = 2, last do
    if not composite[i] then
      primes = primes + 1
      for j = i + i, last, i do composite[j] = true end
    end
  end
end
print(string.format("%d", primes))
