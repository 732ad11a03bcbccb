target_sources(dicecache_io PRIVATE line_patterns.cpp workload.cpp)
