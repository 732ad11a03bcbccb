find_package(GTest QUIET)
find_package(rapidcheck QUIET)
find_program(DICECACHE_PYTHON python3)
set(missing "")
if(NOT TARGET GTest::gmock)
  list(APPEND missing "GoogleTest with GoogleMock")
endif()
if(NOT rapidcheck_FOUND)
  list(APPEND missing RapidCheck)
endif()
if(NOT DICECACHE_PYTHON)
  list(APPEND missing "Python 3")
endif()
foreach(library ZLIB LZMA ZSTD BZIP2 LEMON)
  if(NOT DICECACHE_HAS_${library})
    list(APPEND missing ${library})
  endif()
endforeach()
list(JOIN missing ", " missing)
string(COMPARE EQUAL "${missing}" "" found)
dicecache_choose(DICECACHE_TESTS ${found} "the tests are not built" "provide ${missing}" has_tests)
if(NOT has_tests)
  return()
endif()
include(GoogleTest)

# For scripts/sanitize.
add_custom_target(core_tests)
add_custom_target(unit_tests)
add_dependencies(unit_tests dicecache)

# dicecache_test(NAME SOURCES file... LIBRARIES target... [LABELS label...]) makes the program
# NAME_test, whose tests have the label NAME too. Label those that drive large external tools
# slow_tools, and those that need neither the program nor SystemC core.
function(dicecache_test name)
  cmake_parse_arguments(PARSE_ARGV 1 ARG "" "" "SOURCES;LIBRARIES;LABELS")
  add_executable(${name}_test ${ARG_SOURCES})
  target_link_libraries(${name}_test PRIVATE ${ARG_LIBRARIES} dicecache::test_support
                        GTest::gtest_main)
  dicecache_share_headers(dicecache_test_support ${name}_test)
  # Most of a test's cost is in compiling it.
  dicecache_optimize_less(${name}_test)
  gtest_discover_tests(${name}_test DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES
                       PROPERTIES LABELS ${name} TIMEOUT 600)
  if(ARG_LABELS)
    # gtest_discover_tests cannot pass on a list, so CTest sets the labels after discovery.
    set(script ${CMAKE_CURRENT_BINARY_DIR}/${name}_labels.cmake)
    file(WRITE ${script}
         "set_tests_properties(\${${name}_test_TESTS} PROPERTIES LABELS \"${name};${ARG_LABELS}\")\n")
    set_property(DIRECTORY APPEND PROPERTY TEST_INCLUDE_FILES ${script})
  endif()
  if(NOT "slow_tools" IN_LIST ARG_LABELS)
    add_dependencies(unit_tests ${name}_test)
  endif()
  if("core" IN_LIST ARG_LABELS)
    add_dependencies(core_tests ${name}_test)
  endif()
endfunction()

foreach(folder support hw tb rtl/formal rtl/units sim slurm fuzz manual install release layout bench)
  add_subdirectory(${folder})
endforeach()
