dicecache_test(sweep
  SOURCES recommendation_test.cpp sweep_levels_test.cpp sweep_resume_test.cpp sweep_test.cpp)

add_subdirectory(page)
