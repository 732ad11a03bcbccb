find_package(nlohmann_json REQUIRED)

dicecache_test(export
  SOURCES export_test.cpp
  LIBRARIES dicecache::test_support nlohmann_json::nlohmann_json
  LABELS slow_tools)
target_compile_definitions(export_test PRIVATE
                           DICECACHE_TEST_CACHE="${CMAKE_CURRENT_BINARY_DIR}/../rtl/cache")
# The time goes into the tools that they start.
target_compile_options(export_test PRIVATE -O0)
add_dependencies(export_test dicecache)

dicecache_test(verilog SOURCES verilog_test.cpp LIBRARIES dicecache::export)
