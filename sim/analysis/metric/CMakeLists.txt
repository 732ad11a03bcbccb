target_sources(dicecache_analysis PRIVATE servers.cpp space.cpp task_forecast.cpp tasks.cpp)
