# A folder of PC,ADDRESS traces, each of what reaches 64 sampled sets of a 16-way last level.
# Give your own folder with --trace.
traces: [pc-address]
sets: 64
ways: 16
seeds: 4
policies: [random, mark, srrip, lru, opt]
