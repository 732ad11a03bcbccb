find_path(XXHASH_INCLUDE_DIR xxhash.h REQUIRED)

# The folders trace and workload add their sources to this target.
dicecache_library(io
  child_process.cpp descriptor.cpp digest.cpp signal_cleanup.cpp output_file.cpp scratch_folder.cpp
  shell.cpp tool.cpp)
target_include_directories(dicecache_io SYSTEM PRIVATE ${XXHASH_INCLUDE_DIR})
target_link_libraries(dicecache_io PUBLIC dicecache::policy PRIVATE fmt::fmt)
if(DICECACHE_SANITIZE)
  # -Og cannot inline all that xxHash would demand.
  set_source_files_properties(digest.cpp PROPERTIES COMPILE_DEFINITIONS XXH_NO_INLINE_HINTS=1)
endif()
