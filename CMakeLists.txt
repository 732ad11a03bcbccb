cmake_minimum_required(VERSION 3.22)
project(dicecache VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "A cache controller that trades memory for randomness")

option(DICECACHE_TESTS "Build the tests and benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(DICECACHE_WERROR "Treat compiler warnings in the source as errors" OFF)
option(DICECACHE_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

if(DICECACHE_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all
                      -fno-omit-frame-pointer -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()

function(dicecache_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wconversion
                         $<$<BOOL:${DICECACHE_WERROR}>:-Werror>)
endfunction()

# dicecache_library(NAME SOURCE...) makes the target dicecache::NAME.
function(dicecache_library name)
  add_library(dicecache_${name} STATIC ${ARGN})
  add_library(dicecache::${name} ALIAS dicecache_${name})
  target_include_directories(dicecache_${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  dicecache_warnings(dicecache_${name})
endfunction()

add_subdirectory(hw)
add_subdirectory(tb)
add_subdirectory(sim)

# scripts/run sets this where the tests' libraries are absent. It is dropped from the cache, so
# that the next configuration has the tests again.
set(skip_tests ${DICECACHE_SKIP_TESTS_ONCE})
unset(DICECACHE_SKIP_TESTS_ONCE CACHE)
if(DICECACHE_TESTS AND NOT skip_tests)
  enable_testing()
  add_subdirectory(tests)
endif()
