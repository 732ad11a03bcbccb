target_sources(dicecache_cli PRIVATE
  flow.cpp netlist.cpp synth_report.cpp synth_tools.cpp synthesis.cpp)
