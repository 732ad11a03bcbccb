find_package(GTest REQUIRED)
include(GoogleTest)

# dicecache_test(NAME SOURCES file... LIBRARIES target...) makes the program NAME_test.
function(dicecache_test name)
  cmake_parse_arguments(PARSE_ARGV 1 ARG "" "" "SOURCES;LIBRARIES")
  add_executable(${name}_test ${ARG_SOURCES})
  target_link_libraries(${name}_test PRIVATE ${ARG_LIBRARIES} GTest::gmock GTest::gtest_main)
  target_compile_definitions(${name}_test PRIVATE DICECACHE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  gtest_discover_tests(${name}_test DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES
                       PROPERTIES LABELS ${name} TIMEOUT 600)
endfunction()

foreach(folder policy rng hw tb engine trace cli bench)
  add_subdirectory(${folder})
endforeach()
