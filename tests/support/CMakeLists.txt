dicecache_library(test_support process.cpp temp_dir.cpp)
target_link_libraries(dicecache_test_support PRIVATE dicecache::io)
target_compile_definitions(dicecache_test_support
  PUBLIC DICECACHE_PROGRAM="${PROJECT_BINARY_DIR}/dicecache")
