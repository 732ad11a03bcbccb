find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)

dicecache_test(synth
  SOURCES synth_test.cpp tools_test.cpp
  LIBRARIES dicecache::rtl_design dicecache::rtl_location dicecache::synth dicecache::test_support
            fmt::fmt nlohmann_json::nlohmann_json
  LABELS slow_tools)
target_compile_definitions(synth_test PRIVATE DICECACHE_PROGRAM="$<TARGET_FILE:dicecache>")
# The time goes into the tools that they start, so optimizing the tests only slows the build.
target_compile_options(synth_test PRIVATE -O0)
add_dependencies(synth_test dicecache)
