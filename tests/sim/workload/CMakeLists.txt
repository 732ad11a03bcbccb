dicecache_test(workload SOURCES workload_test.cpp LABELS core)
