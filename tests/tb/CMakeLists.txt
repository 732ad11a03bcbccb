dicecache_test(tb SOURCES checks_test.cpp jump_test.cpp LIBRARIES dicecache::tb)
