dicecache_test(progress SOURCES long_run_watch_test.cpp progress_line_test.cpp
  LIBRARIES dicecache::cli dicecache::report)
target_compile_options(progress_test PRIVATE -O0)
