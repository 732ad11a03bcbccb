# The programs need Clang, so only scripts/fuzz builds them. The objects give scripts/lint their flags.
option(DICECACHE_FUZZ "Link the libFuzzer programs, as scripts/fuzz does" OFF)
find_package(fmt REQUIRED)

# dicecache_fuzzer(NAME [SOURCE...]) takes NAME_fuzzer.cpp, and what it needs beside the libraries.
function(dicecache_fuzzer name)
  add_library(${name}_fuzz_target OBJECT EXCLUDE_FROM_ALL ${name}_fuzzer.cpp)
  target_link_libraries(${name}_fuzz_target PUBLIC dicecache::io fmt::fmt)
  dicecache_warnings(${name}_fuzz_target)
  if(DICECACHE_FUZZ)
    add_executable(${name}_fuzzer ${ARGN})
    target_link_libraries(${name}_fuzzer PRIVATE ${name}_fuzz_target)
    target_link_options(${name}_fuzzer PRIVATE -fsanitize=fuzzer)
  endif()
endfunction()

dicecache_fuzzer(spellings ${PROJECT_SOURCE_DIR}/sim/cli/options/values.cpp)
dicecache_fuzzer(trace)
