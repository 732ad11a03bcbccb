dicecache_test(rtl
  SOURCES cosim_test.cpp predicting_test.cpp
  LIBRARIES dicecache::policy
  LABELS slow_tools)
target_compile_definitions(rtl_test PRIVATE DICECACHE_TEST_CACHE="${CMAKE_CURRENT_BINARY_DIR}/cache")

dicecache_test(rtl_cache SOURCES artifact_cache_test.cpp LIBRARIES dicecache::tb)
