local buckets, size = {}, 0
for i = 1, 1021 do buckets[i] = false end

local function toggle(bucket, key)
  local link, previous = buckets[bucket], nil
  while link and link.key ~= key do previous, link = link, link.next end
  if not link then
    buckets[bucket] = { key = key, next = buckets[bucket] }
    size = size + 1
  else
    if previous then previous.next = link.next else buckets[bucket] = link.next end
    size = size - 1
  end
end

local seed, total = 1, 0
for _ = 1, 6000000 do
  seed = seed * 16807 % 2147483647
  local key = seed % 16000
  toggle(key % 1021 + 1, key)
  total = total + size
end
print(string.format("%d", total))
