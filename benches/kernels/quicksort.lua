local N = 100000

local function sort(v, low, high)
  local i, j, pivot = low, high, v[low]
  while i <= j do
    while v[i] < pivot do i = i + 1 end
    while v[j] > pivot do j = j - 1 end
    if i <= j then
      v[i], v[j] = v[j], v[i]
      i, j = i + 1, j - 1
    end
  end
  if low < j then sort(v, low, j) end
  if i < high then sort(v, i, high) end
end

local data, seed, check = {}, 1, 0
for _ = 1, 30 do
  for i = 1, N do
    seed = seed * 16807 % 2147483647
    data[i] = seed
  end
  sort(data, 1, N)
  for i = 1, N, 100 do check = (check * 31 + data[i]) % 1000000007 end
end
print(string.format("%d", check))
