dicecache_library(trace
  byte_source.cpp detection.cpp line_patterns.cpp open_source.cpp reference_gate.cpp
  text_decoding.cpp text_formats.cpp text_trace.cpp workload.cpp)
target_link_libraries(dicecache_trace PUBLIC dicecache::policy PRIVATE fmt::fmt)
