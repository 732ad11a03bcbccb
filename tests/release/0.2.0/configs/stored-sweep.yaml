# The release ran this into ../sweep. The budget chooses the policies, and admits no predicting one.
traces: [program.lackey]
workloads: ['zipf:lines=60,writes=0.3']
length: 500
inner:
  - l1i:sets=1:ways=2:refs=instr
  - l1d:sets=1:ways=2:refs=data:policy=mark
sets: 3
ways: 4
latency: 10
outer:
  - l3:sets=4:latency=30
seeds: 2
max-state-bits: 2
max-states: 1000
