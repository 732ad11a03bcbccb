# Policies and sizes for the last level, behind split L1s and an L2. Give your own programs with --trace.
workloads: ['zipf:lines=1000000,writes=0.3']
length: 4000000
warmup: 2000000
inner:
  - {name: l1i, size: 32KiB, ways: 8, refs: instr, latency: 4}
  - {name: l1d, size: 32KiB, ways: 8, refs: data, latency: 4}
  - {name: l2, size: 256KiB, ways: 8, latency: 12}
sizes: [4MiB, 8MiB, 20MiB]
ways: 16
latency: 40
memory-latency: 200
seeds: 2
policies: [random, mark, nru, srrip, lru, opt]
