dicecache_test(export
  SOURCES export_test.cpp
  LABELS slow_tools)
target_compile_definitions(export_test PRIVATE
                           DICECACHE_TEST_CACHE="${CMAKE_CURRENT_BINARY_DIR}/../rtl/cache")

dicecache_test(verilog SOURCES verilog_test.cpp LIBRARIES dicecache::cli)
