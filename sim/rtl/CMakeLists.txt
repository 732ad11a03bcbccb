dicecache_library(rtl_design design.cpp)
target_link_libraries(dicecache_rtl_design PUBLIC dicecache::io fmt::fmt)
target_compile_definitions(dicecache_rtl_design
  PRIVATE DICECACHE_RTL_SOURCE="${PROJECT_SOURCE_DIR}/rtl")

find_package(Threads REQUIRED)
dicecache_library(rtl
  artifact_cache.cpp devices.cpp shim.cpp variants.cpp verilated_controller.cpp)
target_link_libraries(dicecache_rtl
  PUBLIC dicecache::rtl_design dicecache::tb PRIVATE Threads::Threads ${CMAKE_DL_LIBS})
