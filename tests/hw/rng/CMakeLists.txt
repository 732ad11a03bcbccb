dicecache_test(rng SOURCES rng_test.cpp LIBRARIES dicecache::policy LABELS core)
