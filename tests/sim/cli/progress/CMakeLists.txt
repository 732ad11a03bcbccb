dicecache_test(progress SOURCES long_run_watch_test.cpp progress_line_test.cpp
  LIBRARIES dicecache::cli)
