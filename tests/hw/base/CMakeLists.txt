dicecache_test(base SOURCES settings_test.cpp LIBRARIES dicecache::policy LABELS core)
