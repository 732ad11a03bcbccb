find_package(fmt REQUIRED)

dicecache_test(trace SOURCES text_trace_test.cpp workload_test.cpp LIBRARIES dicecache::trace fmt::fmt)
