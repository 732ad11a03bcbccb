# The released examples are built by tests/install, which has the installed tree.
foreach(name Runs Interface Tools Breakage)
  string(TOLOWER release.${name} test)
  add_test(NAME ${test} COMMAND ${DICECACHE_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/release_test.py
                                --verbose ${name})
  set_tests_properties(${test} PROPERTIES LABELS "release;slow_tools" TIMEOUT 600 ENVIRONMENT
    "DICECACHE_PROGRAM=$<TARGET_FILE:dicecache>;XDG_CACHE_HOME=${CMAKE_CURRENT_BINARY_DIR}/cache")
endforeach()
