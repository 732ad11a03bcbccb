# Version 0.1.0 stored out/, and wrote expected.json. Later builds must merge it with the same
# synthesis figures, so never make these files again.
workload: cycle:lines=k+1
length: 50
sets: 2
ways: 2
address-bits: 16
policies: [fifo, mark]
seeds: 1
synth: true
