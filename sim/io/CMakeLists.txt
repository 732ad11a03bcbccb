dicecache_library(io
  child_process.cpp descriptor.cpp signal_cleanup.cpp output_file.cpp scratch_folder.cpp shell.cpp tool.cpp)
target_link_libraries(dicecache_io PUBLIC dicecache::policy)
