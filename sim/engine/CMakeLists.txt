find_package(TBB REQUIRED)

dicecache_library(engine
  belady.cpp event_log.cpp fast_engine.cpp future.cpp job.cpp job_group.cpp run.cpp run_files.cpp
  scheduler.cpp worker.cpp)
target_link_libraries(dicecache_engine PUBLIC dicecache::rtl dicecache::tb dicecache::io TBB::tbb)
