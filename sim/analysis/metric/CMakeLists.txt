# Its time goes into GMP, so it is built with the commands.
target_sources(dicecache_cli PRIVATE servers.cpp space.cpp task_forecast.cpp tasks.cpp)
