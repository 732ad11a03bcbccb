dicecache_test(tb SOURCES checks_test.cpp LIBRARIES dicecache::tb)
