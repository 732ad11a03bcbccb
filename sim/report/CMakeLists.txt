find_package(nlohmann_json REQUIRED)

dicecache_library(report
  format.cpp guard_report.cpp json_document.cpp json_report.cpp policy_table.cpp ratio_report.cpp
  run_parameters.cpp run_table.cpp statistics.cpp text_table.cpp
  levels/level_figures.cpp levels/level_json.cpp levels/level_table.cpp)
target_link_libraries(dicecache_report
  PUBLIC dicecache::analysis dicecache::engine
  PRIVATE $<BUILD_INTERFACE:Boost::headers> fmt::fmt $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
