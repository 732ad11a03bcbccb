dicecache_test(rng SOURCES rng_test.cpp settings_test.cpp LIBRARIES dicecache::policy)
