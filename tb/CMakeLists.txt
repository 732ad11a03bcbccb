find_package(fmt REQUIRED)

dicecache_library(tb
  axi_memory.cpp bench.cpp monitor.cpp overlap/overlap_scoreboard.cpp overlap/overlapping_memory.cpp
  protocol_checker.cpp scoreboard.cpp trace_driver.cpp)
target_link_libraries(dicecache_tb PUBLIC dicecache::hw fmt::fmt)
# Keeps bench.cpp's sc_main in a program that makes no bench.
target_link_options(dicecache_tb INTERFACE LINKER:--undefined=sc_main)
