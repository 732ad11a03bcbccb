find_package(nlohmann_json REQUIRED)

dicecache_test(sweep
  SOURCES recommendation_test.cpp sweep_levels_test.cpp sweep_resume_test.cpp sweep_test.cpp
  LIBRARIES dicecache::test_support nlohmann_json::nlohmann_json)
# The time goes into the program that they start, so optimizing the tests only slows the build.
target_compile_options(sweep_test PRIVATE -O0)
add_dependencies(sweep_test dicecache)

add_subdirectory(page)
