# Four cache banks, with made-up latencies between them in cycles: dicecache metric banks.yaml
points: [north, east, south, west]
distances:
  - 0 2 5 4
  - 2 0 3 5
  - 5 3 0 2
  - 4 5 2 0

# Two copies of a line. One must move to each bank that asks for it.
servers: [north, south]
requests: [east, north, east, west, south, west, north, east, north, south]

# One copy. Each row is what a burst of accesses costs with the line in each bank.
start: north
traversal: harmonic
tasks:
  - 2 1 0 1
  - 2 1 0 1
  - 4 2 0 2
  - 1 2 1 0
  - 0 1 2 1
  - 0 1 2 1
