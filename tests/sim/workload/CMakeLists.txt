find_package(fmt REQUIRED)

dicecache_test(workload SOURCES workload_test.cpp LIBRARIES dicecache::trace fmt::fmt)
