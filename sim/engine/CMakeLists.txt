find_package(TBB REQUIRED)
find_path(LEMON_INCLUDE_DIR lemon/capacity_scaling.h REQUIRED)

dicecache_library(engine
  belady.cpp cheapest_plan.cpp event_log.cpp fast_engine.cpp future.cpp job.cpp job_group.cpp
  run.cpp run_files.cpp scheduler.cpp worker.cpp)
target_link_libraries(dicecache_engine PUBLIC dicecache::rtl dicecache::tb dicecache::io TBB::tbb)
target_include_directories(dicecache_engine SYSTEM PRIVATE ${LEMON_INCLUDE_DIR})
target_compile_definitions(dicecache_engine PRIVATE LEMON_ONLY_TEMPLATES)
