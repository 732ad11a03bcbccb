dicecache_library(workload line_patterns.cpp workload.cpp)
target_link_libraries(dicecache_workload PUBLIC dicecache::policy PRIVATE fmt::fmt)
