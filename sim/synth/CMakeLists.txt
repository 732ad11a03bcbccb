find_package(nlohmann_json REQUIRED)
find_package(TBB REQUIRED)

dicecache_library(synth flow.cpp netlist.cpp synth_report.cpp synth_tools.cpp synthesis.cpp)
target_link_libraries(dicecache_synth
  PUBLIC dicecache::io
  PRIVATE dicecache::report dicecache::rtl_design fmt::fmt TBB::tbb
          $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
# The time goes into the tools that it starts, so optimizing it only slows the build.
target_compile_options(dicecache_synth PRIVATE -O0)
