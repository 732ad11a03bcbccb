# The main policies on the SystemC model, while gzip searches for matches.
trace: gzip.lackey
size: 16KiB
ways: 8
line: 64
engine: systemc
seeds: 4
policy:
  - random
  - ai:i=2
  - mark
  - equitable
  - equitable-guided
  - lru
  - guarded-drrip
  - opt
