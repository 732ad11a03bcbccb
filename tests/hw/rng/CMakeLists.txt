dicecache_test(rng SOURCES rng_test.cpp small_generators_test.cpp LIBRARIES dicecache::policy LABELS core)
