find_package(nlohmann_json REQUIRED)

dicecache_test(cli
  SOURCES advice_test.cpp awkward_traces_test.cpp classify_test.cpp convert_test.cpp
          instruction_set_test.cpp instructions_test.cpp
          levels_test.cpp options_test.cpp overlap_test.cpp predicting_test.cpp results_test.cpp
          wave_test.cpp
  LIBRARIES dicecache::test_support nlohmann_json::nlohmann_json)
# The time goes into the program that they start, so optimizing the tests only slows the build.
target_compile_options(cli_test PRIVATE -O0)
add_dependencies(cli_test dicecache)

add_subdirectory(options)
add_subdirectory(progress)
