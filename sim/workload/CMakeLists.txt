target_sources(dicecache_trace PRIVATE line_patterns.cpp workload.cpp)
