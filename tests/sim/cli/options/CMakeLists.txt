find_package(nlohmann_json REQUIRED)

dicecache_test(options SOURCES run_parameters_test.cpp
  LIBRARIES dicecache::cli dicecache::report dicecache::sweep dicecache::test_support
            nlohmann_json::nlohmann_json)
target_compile_options(options_test PRIVATE -O0)
