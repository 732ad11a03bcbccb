dicecache_test(workload SOURCES workload_test.cpp LIBRARIES dicecache::trace LABELS core)
