function(dicecache_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wconversion
                         $<$<BOOL:${DICECACHE_WERROR}>:-Werror>)
  if(CMAKE_UNITY_BUILD)
    # GCC takes the files of a unity build for headers, where this warning would make sense.
    target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  endif()
endfunction()

# Lowers a Release build's optimization, for code that does not run once a reference. -Og takes
# about half of -O3's time to compile, and less than -O0 does.
function(dicecache_optimize_less target)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-Og>)
endfunction()

# dicecache_share_headers(OWNER TARGET...) lends the targets the headers that OWNER precompiles.
# GCC reads the headers afresh where a target's flags do not match; other compilers would stop.
function(dicecache_share_headers owner)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    foreach(target IN LISTS ARGN)
      target_precompile_headers(${target} REUSE_FROM ${owner})
    endforeach()
  endif()
endfunction()

# dicecache_library(NAME SOURCE...) makes the target dicecache::NAME.
function(dicecache_library name)
  add_library(dicecache_${name} STATIC ${ARGN})
  add_library(dicecache::${name} ALIAS dicecache_${name})
  set_target_properties(dicecache_${name} PROPERTIES EXPORT_NAME ${name})
  # Another project's warning flags are not meant for these headers.
  if(NOT PROJECT_IS_TOP_LEVEL)
    set(system SYSTEM)
  endif()
  target_include_directories(dicecache_${name} ${system}
                             PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  dicecache_warnings(dicecache_${name})
  # Keeps the source folder's name out of __FILE__, which SystemC's reports give.
  target_compile_options(dicecache_${name} PRIVATE "-fmacro-prefix-map=${PROJECT_SOURCE_DIR}/=")
endfunction()

# Lets another project link the library into a shared one, from C++17 on.
function(dicecache_embeddable target)
  target_compile_features(${target} INTERFACE cxx_std_17)
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  # Keeps the inlining that -fPIC would forbid.
  target_compile_options(${target} PRIVATE -fno-semantic-interposition)
endfunction()
