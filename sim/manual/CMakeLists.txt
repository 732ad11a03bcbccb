# The man page and the bash completion, made from the table of commands and options.
target_sources(dicecache_cli PRIVATE bash_completion.cpp man_page.cpp)
add_executable(dicecache_write_manual main.cpp)
target_link_libraries(dicecache_write_manual PRIVATE dicecache::cli)
dicecache_optimize_less(dicecache_write_manual)
dicecache_warnings(dicecache_write_manual)

add_custom_command(OUTPUT dicecache.1 dicecache.bash
  COMMAND dicecache_write_manual dicecache.1 dicecache.bash
  DEPENDS dicecache_write_manual
  COMMENT "Writing the man page and the bash completion"
  VERBATIM)
add_custom_target(dicecache_manual ALL DEPENDS dicecache.1 dicecache.bash)
if(DICECACHE_INSTALL)
  # Building the program alone is then enough for `cmake --install`.
  add_dependencies(dicecache dicecache_manual)
endif()
