dicecache_library(rtl_design design.cpp)
target_link_libraries(dicecache_rtl_design PUBLIC dicecache::io fmt::fmt)
target_compile_definitions(dicecache_rtl_design
  PRIVATE DICECACHE_RTL_SOURCE="${PROJECT_SOURCE_DIR}/rtl")
