dicecache_test(options SOURCES run_parameters_test.cpp
  LIBRARIES dicecache::cli)
