# Which policy for a 1 MiB L2 behind split L1s? Give your own program with --trace.
workload: zipf:lines=65536,writes=0.3
length: 1000000
warmup: 200000
inner:
  - l1i:size=32KiB:ways=8:refs=instr:latency=4
  - l1d:size=48KiB:ways=12:refs=data:latency=5
size: 1MiB
ways: 16
latency: 14
outer:
  - l3:size=30MiB:ways=12:latency=50:policy=srrip
memory-latency: 200
engine: fast
seeds: 4
policy: [random, mark, plru, srrip, lru, opt]
