dicecache_test(units SOURCES lockstep_test.cpp LIBRARIES dicecache::tb LABELS slow_tools)
