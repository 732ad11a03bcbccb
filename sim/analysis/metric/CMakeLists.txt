target_sources(dicecache_analysis PRIVATE servers.cpp space.cpp tasks.cpp)
