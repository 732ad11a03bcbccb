dicecache_library(engine
  caveats.cpp engine.cpp run.cpp run_files.cpp short_period.cpp
  fast/access_loop.cpp fast/access_queue.cpp fast/fast_engine.cpp fast/halved_keys.cpp
  fast/key_queue.cpp fast/narrow_store.cpp fast/repeat_filter.cpp fast/vector_steps.cpp
  joint/joint_simulation.cpp joint/lru_stacks.cpp joint/stack_store.cpp
  joint/lanes/lane_dice.cpp joint/lanes/lane_form.cpp joint/lanes/lane_store.cpp
  joint/lanes/seed_lanes.cpp
  levels/dealing.cpp levels/follower.cpp levels/hierarchy.cpp levels/inclusive.cpp
  levels/inner_levels.cpp levels/level.cpp levels/sieve.cpp levels/stack.cpp levels/tier.cpp
  observe/classification.cpp observe/classifier.cpp observe/event_log.cpp
  opt/belady.cpp opt/cheapest_plan.cpp opt/narrow_optimum.cpp opt/next_uses.cpp
  opt/wide_optimum.cpp
  schedule/crew.cpp schedule/job.cpp schedule/job_group.cpp schedule/local_jobs.cpp
  schedule/read_ahead.cpp schedule/scheduler.cpp schedule/worker.cpp
  wide/wide_lines.cpp wide/wide_store.cpp)
target_link_libraries(dicecache_engine PUBLIC dicecache::tb TBB::tbb)

find_path(LEMON_INCLUDE_DIR lemon/capacity_scaling.h)
dicecache_optional(LEMON LEMON_INCLUDE_DIR "opt cannot weigh miss costs" "install LEMON (liblemon-dev)")
dicecache_tell(dicecache_engine LEMON)
if(DICECACHE_HAS_LEMON)
  target_sources(dicecache_engine PRIVATE opt/cheapest_flow.cpp)
  target_include_directories(dicecache_engine SYSTEM PRIVATE ${LEMON_INCLUDE_DIR})
  target_compile_definitions(dicecache_engine PRIVATE LEMON_ONLY_TEMPLATES)
endif()

target_link_libraries(dicecache_engine PRIVATE hwy::hwy)
# They include themselves.
set_source_files_properties(fast/access_loop.cpp fast/vector_steps.cpp levels/dealing.cpp
                            joint/stack_store.cpp joint/lanes/lane_store.cpp
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
