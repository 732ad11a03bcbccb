find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)

dicecache_library(test_support process.cpp temp_dir.cpp)
target_link_libraries(dicecache_test_support
  PUBLIC dicecache::io fmt::fmt GTest::gmock nlohmann_json::nlohmann_json)
target_compile_definitions(dicecache_test_support
  PUBLIC DICECACHE_PROGRAM="${PROJECT_BINARY_DIR}/dicecache"
         DICECACHE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
dicecache_optimize_less(dicecache_test_support)
target_precompile_headers(dicecache_test_support PRIVATE
  <algorithm> <filesystem> <fstream> <random> <span> <fmt/format.h> <gmock/gmock.h>
  <nlohmann/json_fwd.hpp>)
