local n
n = 6
print(n * 7)
