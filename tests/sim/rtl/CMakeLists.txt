find_package(nlohmann_json REQUIRED)

dicecache_test(rtl
  SOURCES cosim_test.cpp
  LIBRARIES dicecache::policy dicecache::test_support nlohmann_json::nlohmann_json
  LABELS slow_tools)
target_compile_definitions(rtl_test PRIVATE DICECACHE_TEST_CACHE="${CMAKE_CURRENT_BINARY_DIR}/cache")
# The time goes into the program that they start.
target_compile_options(rtl_test PRIVATE -O0)
add_dependencies(rtl_test dicecache)

dicecache_test(rtl_cache SOURCES artifact_cache_test.cpp LIBRARIES dicecache::rtl dicecache::test_support)
